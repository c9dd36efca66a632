"""Going to any moment of a run: the nearest checkpoint, then replay, so that memory stays bounded."""

from bisect import bisect_right
from collections.abc import Callable
from copy import copy
from functools import cache

import numpy as np

from hsgui.engine.plan import Plan
from hsgui.engine.run import Checkpoint, Marks, Run
from hsgui.problems.problem import Problem
from hsgui.support.checks import MAX_EVALUATIONS

_MOST_CHECKPOINTS = 512
_CHECKPOINT_BYTES = 48 * 2**20
_HISTORY_DENSITY = 400
_OBSERVATION_DENSITY = 50
Observer = Callable[[Run], np.ndarray]


@cache
def thinning_marks(density: int, first: int = 1, last: int = MAX_EVALUATIONS) -> Marks:
    """Every evaluation at first, then `density` marks each time that the count grows by a factor of e."""
    marks = [first]
    while marks[-1] < last:
        marks.append(min(last, marks[-1] + max(1, marks[-1] // density)))
    return np.array(marks, np.int64)


class Timeline:
    """A watched run that can be rewound. A second run goes ahead in idle moments, to lay checkpoints."""

    def __init__(self, problem: Problem, plan: Plan, observe: Observer | None = None) -> None:
        """`observe` describes the run in a vector, and is called at moments that thin out as the run goes on."""
        self.problem, self.plan, self._observe = problem, plan, observe
        self.run = self._new_run()
        self.run.begin()
        self._checkpoints: dict[int, Checkpoint] = {self.run.nfev: self.run.checkpoint()}
        size = self._checkpoints[self.run.nfev].arrays.nbytes
        self._capacity = max(1, min(_MOST_CHECKPOINTS // (8 if plan.config.variant else 1), _CHECKPOINT_BYTES // size))
        self._began: dict[int, int] = {self.run.nfev: 0}
        self._ahead: Run | None = None
        self._seen_the_end = not self._worth_looking_ahead
        self._moments = thinning_marks(_OBSERVATION_DENSITY, plan.config.hms)
        self._observed_at: list[int] = []
        self._observations: list[np.ndarray] = []
        self._look_at(self.run)

    def branch(self, plan: Plan) -> "Timeline":
        """A timeline of `plan` that takes over the part of this run which it shares."""
        other = copy(self)
        other.run, other._observed_at, other._observations = (
            self._new_run(),
            [*self._observed_at],
            [*self._observations],
        )
        other.run.restore(self.run.checkpoint())
        other.run.history.view(np.uint8)[:] = self.run.history.view(np.uint8)
        other._adopt(plan)
        return other

    def _adopt(self, plan: Plan) -> None:
        shared = self.plan.agrees_until(plan)
        self.plan, self._ahead, self._seen_the_end = plan, None, not self._worth_looking_ahead
        self.run.follow(plan)
        kept = [nfev for nfev in sorted(self._checkpoints) if nfev <= shared]
        if len(kept) > self._capacity // 2 + 1:
            spacing = self._spacing
            kept = list({nfev // spacing: nfev for nfev in reversed(kept)}.values())
        self._checkpoints = {nfev: self._checkpoints[nfev] for nfev in kept}
        self._began = {nfev: self._began[nfev] for nfev in kept}
        still_true = bisect_right(self._observed_at, shared)
        del self._observed_at[still_true:], self._observations[still_true:]
        if self.run.nfev > shared:
            self.run.restore(self._checkpoints[max(kept)])

    def is_at(self, position: int) -> bool:
        """Whether the run stands at the end of the generation that spends evaluation number `position`."""
        run = self.run
        return not self._is_past(position) and (run.nfev >= position or run.finished)

    def approach(self, position: int, seconds: float) -> None:
        """Work toward `position` for about `seconds`."""
        nearest = max(nfev for nfev, began in self._began.items() if began < position)
        # The very next generation is run even if a checkpoint holds its end, since only running it logs its draws.
        if self._is_past(position) or self._began[nearest] > self.run.nfev:
            self.run.restore(self._checkpoints[nearest])
        self._push(self.run, position, seconds)

    def look_ahead(self, seconds: float) -> bool:
        """Lay checkpoints beyond those laid so far. False when there is nothing more to learn."""
        if self._seen_the_end:
            return False
        if self._ahead is None:
            self._ahead = self._new_run()
            self._ahead.history = self.run.history
            self._ahead.restore(self._checkpoints[max(self._checkpoints)])
        self._push(self._ahead, self.plan.budget, seconds)
        return True

    def observed(self) -> tuple[list[int], np.ndarray]:
        """The observations up to where the run stands, and the evaluation counts at which they were made."""
        count = bisect_right(self._observed_at, self.run.nfev)
        return self._observed_at[:count], np.array(self._observations[:count])

    def _next_observation(self) -> int:
        if self._observe is None or not self._observed_at:
            return MAX_EVALUATIONS + 1 if self._observe is None else 0
        later = self._moments[np.searchsorted(self._moments, self._observed_at[-1], side="right") :]
        return int(later[0]) if len(later) else MAX_EVALUATIONS + 1

    def _look_at(self, run: Run) -> None:
        if self._observe is not None and run.nfev >= self._next_observation():
            self._observed_at.append(run.nfev)
            self._observations.append(self._observe(run))

    def _is_past(self, position: int) -> bool:
        return bool(self.run.state["generation"] > 0 and self.run.state["previous_nfev"] >= position)

    @property
    def _worth_looking_ahead(self) -> bool:
        """The user's own code runs only when asked to: it may be slow, print, or fail."""
        return self._capacity > 1 and self.problem.function.python is None and self.plan.config.variant is None

    @property
    def _spacing(self) -> int:
        return max(256, self.plan.budget // self._capacity + 1)

    def _new_run(self) -> Run:
        return Run(self.problem, self.plan, thinning_marks(_HISTORY_DENSITY, self.plan.config.hms), watched=True)

    def _push(self, run: Run, position: int, seconds: float) -> None:
        due = max(self._checkpoints) + self._spacing
        run.advance_briefly(min(position, max(min(due, self._next_observation()), run.nfev + 1)), seconds)
        self._look_at(run)
        if run.nfev >= due:
            self._checkpoints[run.nfev] = run.checkpoint()
            self._began[run.nfev] = int(run.state["previous_nfev"])
        self._seen_the_end |= run.finished
