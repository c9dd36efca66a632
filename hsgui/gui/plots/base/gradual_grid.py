"""Sampling a function of the user's, which may be slow, on ever finer grids."""

import time
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from hsgui.problems.user.python import PythonProblem
from hsgui.support import user_code
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError

SIDE = 257  # points along each side of the finest grid
_STRIDES = (128, 64, 32, 16, 8, 4, 2, 1)  # each grid in turn takes every so many of those points
_MOST_SECONDS = 30.0  # for one picture
_LONGEST_CALL_SECONDS = 5.0  # a function slower than this gets no picture


class GradualGrid:
    """A grid of a Python function's values, which is filled in a little at each call of `work`."""

    def __init__(
        self,
        problem: PythonProblem,
        variables: tuple[int, ...],
        through: tuple[float, ...],
        ranges: tuple[tuple[float, float], ...],
    ) -> None:
        self._problem = problem
        self._variables = list(variables)
        self._point = np.zeros(problem.dim) + (through or 0.0)
        self._ticks = [np.linspace(*ranges[0], SIDE)]  # the values of each variable, by column and then by row
        rows = 1
        if len(ranges) > 1:
            bottom, top = ranges[1]
            self._ticks.append(np.linspace(top, bottom, SIDE))
            rows = SIDE
        self._measured = np.full((rows, SIDE, 2), np.nan)
        self._known = np.zeros(self._measured.shape[:2], bool)
        self._seen: dict[bytes, tuple[float, float]] = {}  # a lattice has few distinct points
        self._cells = self._coarse_to_fine()
        self._seconds_spent = 0.0
        self.finished = False

    def _coarse_to_fine(self) -> Iterator[list[int]]:
        """Yield the row and column of each point that is still to be measured."""
        for stride in _STRIDES:
            yield from (np.argwhere(~self._known[::stride, ::stride]) * stride).tolist()

    def work(self, seconds: float) -> None:
        """Measure more points, for about that long."""
        started = time.perf_counter()
        try:
            with user_code.within(seconds + _LONGEST_CALL_SECONDS):
                for row, column in self._cells:
                    self._measured[row, column] = self._measure(row, column)
                    self._known[row, column] = True
                    if time.perf_counter() - started > seconds:
                        break
                else:
                    self.finished = True
        except SettingError:  # a call took too long
            self.finished = True
        self._seconds_spent += time.perf_counter() - started
        if self._seconds_spent > _MOST_SECONDS:
            self.finished = True

    def _measure(self, row: int, column: int) -> tuple[float, float]:
        """Return the objective and the violation at one point of the grid."""
        point = self._point.copy()
        problem = self._problem
        point[self._variables] = [ticks[index] for ticks, index in zip(self._ticks, (column, row), strict=False)]
        point = problem.snapped_point(point)
        key = point.tobytes()
        if key not in self._seen:
            try:
                self._seen[key] = problem.code.measure(problem.placement.unplaced(point))
            except (Exception, SystemExit):  # the run reports it, if it ever goes there
                self._seen[key] = np.nan, 0.0
        return self._seen[key]

    def measures(self) -> Floats | None:
        """Return the grid with its gaps interpolated, or None until the coarsest grid is done.

        Its shape is rows × columns × (objective, violation), with the top row first. One variable gets a single row.
        """
        if not self._known[:: _STRIDES[0], :: _STRIDES[0]].all():
            return None
        grid = self._measured[:: _STRIDES[0], :: _STRIDES[0]]
        with np.errstate(all="ignore"):
            for stride in _STRIDES[1:]:
                for axis in (0, 1):  # put the mean of each two neighbours between them
                    doubled = grid.repeat(2, axis).swapaxes(0, axis)
                    grid = (doubled[1:] / 2 + doubled[:-1] / 2).swapaxes(0, axis)
                grid = np.where(self._known[::stride, ::stride, None], self._measured[::stride, ::stride], grid)
        return grid


gradual_grid = lru_cache(maxsize=8)(GradualGrid)
