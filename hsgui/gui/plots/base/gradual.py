"""Sampling a function of the user's, which may be slow, on ever finer grids."""

import time
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from hsgui.problems.user.python import PythonProblem
from hsgui.support import user_code
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError

SIDE = 257
_STRIDES = (128, 64, 32, 16, 8, 4, 2, 1)
_MOST_SECONDS = 30.0  # for one picture
_LONGEST_CALL_SECONDS = 5.0  # a function slower than this gets none


class GradualGrid:
    """`measures` holds the objective and the violation, with the top row first; one variable gets a single row."""

    def __init__(
        self,
        problem: PythonProblem,
        variables: tuple[int, ...],
        through: tuple[float, ...],
        ranges: tuple[tuple[float, float], ...],
    ) -> None:
        self._problem, self._variables = problem, list(variables)
        self._point = np.zeros(problem.dim) + (through or 0.0)
        self._ticks = [np.linspace(*ranges[0], SIDE), *(np.linspace(high, low, SIDE) for low, high in ranges[1:])]
        self._measured = np.full((SIDE if ranges[1:] else 1, SIDE, 2), np.nan)
        self._known = np.zeros(self._measured.shape[:2], bool)
        self._seen: dict[bytes, tuple[float, float]] = {}  # a lattice has few distinct points
        self._cells, self._spent, self.finished = self._coarse_to_fine(), 0.0, False

    def _coarse_to_fine(self) -> Iterator[list[int]]:
        for stride in _STRIDES:
            yield from (np.argwhere(~self._known[::stride, ::stride]) * stride).tolist()

    def work(self, seconds: float) -> None:
        started = time.perf_counter()
        try:
            with user_code.within(seconds + _LONGEST_CALL_SECONDS):
                for row, column in self._cells:
                    self._measured[row, column], self._known[row, column] = self._measure(row, column), True
                    if time.perf_counter() - started > seconds:
                        break
                else:
                    self.finished = True
        except SettingError:
            self.finished = True
        self._spent += time.perf_counter() - started
        self.finished |= self._spent > _MOST_SECONDS

    def _measure(self, row: int, column: int) -> tuple[float, float]:
        point, problem = self._point.copy(), self._problem
        point[self._variables] = [ticks[index] for ticks, index in zip(self._ticks, (column, row), strict=False)]
        key = (point := problem.snapped_point(point)).tobytes()
        if key not in self._seen:
            try:
                self._seen[key] = problem.code.measure(problem.placement.unplaced(point))
            except (Exception, SystemExit):  # the run reports it, if it ever goes there
                self._seen[key] = np.nan, 0.0
        return self._seen[key]

    def measures(self) -> Floats | None:
        """With the gaps interpolated. None until the coarsest grid is done."""
        if not self._known[:: _STRIDES[0], :: _STRIDES[0]].all():
            return None
        grid = self._measured[:: _STRIDES[0], :: _STRIDES[0]]
        with np.errstate(all="ignore"):
            for stride in _STRIDES[1:]:
                for axis in (0, 1):
                    doubled = grid.repeat(2, axis).swapaxes(0, axis)
                    grid = (doubled[1:] / 2 + doubled[:-1] / 2).swapaxes(0, axis)
                grid = np.where(self._known[::stride, ::stride, None], self._measured[::stride, ::stride], grid)
        return grid


gradual_grid = lru_cache(maxsize=8)(GradualGrid)
