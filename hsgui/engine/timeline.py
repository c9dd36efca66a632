"""Going to any moment of a run, by restoring the nearest checkpoint and replaying, so that memory stays bounded."""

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
_MOST_VARIANT_CHECKPOINTS = 64  # each of these also holds a copy of the variant's Python state
_CHECKPOINT_BYTES = 48 * 2**20  # for all of a timeline's checkpoints
_LEAST_SPACING = 256  # evaluations between checkpoints
_HISTORY_DENSITY = 400  # for this and the next, see `thinning_marks`
_OBSERVATION_DENSITY = 50
_NEVER = MAX_EVALUATIONS + 1
Observer = Callable[[Run], np.ndarray]


@cache
def thinning_marks(density: int, first: int = 1, last: int = MAX_EVALUATIONS) -> Marks:
    """Return counts of evaluations from `first` to `last`, further and further apart, at which to take records.

    Every count is marked at first. Later there are `density` marks each time that the count grows by a factor of e.
    """
    marks = [first]
    while marks[-1] < last:
        marks.append(min(last, marks[-1] + max(1, marks[-1] // density)))
    return np.array(marks, np.int64)


class Timeline:
    """A watched run that can be moved to any position, which is a count of evaluations.

    In idle moments a second run goes ahead and saves checkpoints, so that a jump forward is quick too.
    """

    def __init__(self, problem: Problem, plan: Plan, observe: Observer | None = None) -> None:
        """`observe` describes the run in a vector, and is called at moments that thin out as the run goes on."""
        self.problem = problem
        self.plan = plan
        self.run = self._new_run()
        self.run.begin()

        first = self.run.checkpoint()
        # Both are keyed by the evaluations spent at the checkpoint.
        self._checkpoints: dict[int, Checkpoint] = {self.run.nfev: first}
        self._generation_starts: dict[int, int] = {self.run.nfev: 0}  # of the generation that ends at each
        most = _MOST_VARIANT_CHECKPOINTS if plan.config.variant else _MOST_CHECKPOINTS
        self._capacity = max(1, min(most, _CHECKPOINT_BYTES // first.arrays.nbytes))
        self._run_ahead: Run | None = None
        self._done_looking_ahead = not self._worth_looking_ahead

        self._observe = observe
        self._observation_marks = thinning_marks(_OBSERVATION_DENSITY, plan.config.hms)
        self._observed_at: list[int] = []
        self._observations: list[np.ndarray] = []
        self._observe_if_due(self.run)

    def branch(self, plan: Plan) -> "Timeline":
        """Return a timeline of another plan, which starts with all that this one has done that is true of both."""
        other = copy(self)
        other._observed_at = list(self._observed_at)
        other._observations = list(self._observations)
        other.run = self._new_run()
        other.run.restore(self.run.checkpoint())
        other.run.history.view(np.uint8)[:] = self.run.history.view(np.uint8)  # numpy copies records slowly
        other._switch_to(plan)
        return other

    def _switch_to(self, plan: Plan) -> None:
        """Take on another plan, and forget all that came after the two plans part."""
        shared = self.plan.agrees_until(plan)
        self.plan = plan
        self._run_ahead = None
        self._done_looking_ahead = not self._worth_looking_ahead
        self.run.follow(plan)
        self._keep_checkpoints_until(shared)
        still_true = bisect_right(self._observed_at, shared)
        del self._observed_at[still_true:]
        del self._observations[still_true:]
        if self.run.nfev > shared:
            self.run.restore(self._checkpoints[max(self._checkpoints)])

    def _keep_checkpoints_until(self, position: int) -> None:
        """Drop the checkpoints after `position`, and thin out the rest if they fill more than half the room."""
        kept = [nfev for nfev in sorted(self._checkpoints) if nfev <= position]
        if len(kept) > self._capacity // 2 + 1:
            spacing = self._spacing
            first_in_interval = {nfev // spacing: nfev for nfev in reversed(kept)}
            kept = list(first_in_interval.values())
        self._checkpoints = {nfev: self._checkpoints[nfev] for nfev in kept}
        self._generation_starts = {nfev: self._generation_starts[nfev] for nfev in kept}

    def is_at(self, position: int) -> bool:
        """Return whether the run stands at the end of the generation that spends evaluation number `position`."""
        run = self.run
        return not self._is_past(position) and (run.nfev >= position or run.finished)

    def approach(self, position: int, seconds: float) -> None:
        """Work toward `position` for about `seconds`."""
        nearest = max(nfev for nfev, start in self._generation_starts.items() if start < position)
        # The very next generation is run even if a checkpoint holds its end, since only running it logs its draws.
        if self._is_past(position) or self._generation_starts[nearest] > self.run.nfev:
            self.run.restore(self._checkpoints[nearest])
        self._advance(self.run, position, seconds)

    def look_ahead(self, seconds: float) -> bool:
        """Spend about `seconds` saving checkpoints beyond the last. Return false if no more are needed."""
        if self._done_looking_ahead:
            return False
        if self._run_ahead is None:
            self._run_ahead = self._new_run()
            self._run_ahead.history = self.run.history
            self._run_ahead.restore(self._checkpoints[max(self._checkpoints)])
        self._advance(self._run_ahead, self.plan.budget, seconds)
        return True

    def observed(self) -> tuple[list[int], np.ndarray]:
        """Return the positions at which the run was observed, up to where it stands, and the observations."""
        count = bisect_right(self._observed_at, self.run.nfev)
        return self._observed_at[:count], np.array(self._observations[:count])

    def _next_observation(self) -> int:
        """Return the position at which an observation is next due."""
        if self._observe is None:
            return _NEVER
        if not self._observed_at:
            return 0
        index = np.searchsorted(self._observation_marks, self._observed_at[-1], side="right")
        return int(self._observation_marks[index]) if index < len(self._observation_marks) else _NEVER

    def _observe_if_due(self, run: Run) -> None:
        if self._observe is not None and run.nfev >= self._next_observation():
            self._observed_at.append(run.nfev)
            self._observations.append(self._observe(run))

    def _is_past(self, position: int) -> bool:
        """Return whether the run's latest generation began with evaluation number `position` already spent."""
        return self.run.generation > 0 and self.run.previous_nfev >= position

    @property
    def _worth_looking_ahead(self) -> bool:
        """Whether to run ahead unasked. The user's own code never does: it may be slow, print, or fail."""
        return self._capacity > 1 and self.problem.function.python is None and self.plan.config.variant is None

    @property
    def _spacing(self) -> int:
        """The evaluations from one checkpoint to the next."""
        return max(_LEAST_SPACING, self.plan.budget // self._capacity + 1)

    def _new_run(self) -> Run:
        return Run(self.problem, self.plan, thinning_marks(_HISTORY_DENSITY, self.plan.config.hms), watched=True)

    def _advance(self, run: Run, position: int, seconds: float) -> None:
        """Advance a run toward `position` for about `seconds`, stopping early for a checkpoint or an observation."""
        checkpoint_due = max(self._checkpoints) + self._spacing
        next_stop = max(min(checkpoint_due, self._next_observation()), run.nfev + 1)
        run.advance_briefly(min(position, next_stop), seconds)
        self._observe_if_due(run)
        if run.nfev >= checkpoint_due:
            self._checkpoints[run.nfev] = run.checkpoint()
            self._generation_starts[run.nfev] = run.previous_nfev
        self._done_looking_ahead |= run.finished
