"""One run of one algorithm: a pure function of its problem and its plan, however it is chunked."""

import math
import time
import weakref
from bisect import bisect_right
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hsgui.algorithms.core.search import Search, State, dtype_of, new_search
from hsgui.engine import kernels
from hsgui.engine.driver import Driver, VariantDriver
from hsgui.engine.packing import Bytes, in_each, packed, size_of
from hsgui.engine.plan import Move, Plan
from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.problem import BOUNDARIES, Problem, per_variable
from hsgui.problems.spec import Intervals
from hsgui.problems.variables import place_of, value_at_place
from hsgui.support.arrays import Floats
from hsgui.support.checks import MAX_EVALUATIONS, SettingError
from hsgui.support.numerals import variable
from hsgui.support.rng import stream

Marks = NDArray[np.int64]
NO_MARKS: Marks = np.zeros(0, np.int64)
# With the algorithm's own state and the random stream, these decide the next generation.
_DECIDING = "memory", "costs", "candidate", "bandwidth", "variance", "mean", "champion", "state"
_stream = lru_cache(maxsize=1024)(stream)
_MANY = 200  # an unwatched run in an app is one of about so many
_RECENT_TRIALS = 40
_RECENT_REFUSALS = 120
_FIRST_CHUNK_COORDINATES = 5000  # before the speed of the objective is known
_MOST_TRACED_COORDINATES = 20_000


class Checkpoint(NamedTuple):
    arrays: Bytes
    python: Any  # the state of a user's variant


class Ends(NamedTuple):
    """How runs ended, a row for each."""

    costs: Floats
    points: Floats
    feasible: NDArray[np.bool_]
    curves: Floats  # the best cost at each mark


def start_box(problem: Problem, start: Intervals | None) -> Floats:
    """Drawn in to the allowed values. One range for all variables does not move a fixed one."""
    bounds = problem.bounds
    if start is None:
        return np.array(bounds)
    box = np.where(np.diff(bounds) == 0, bounds, per_variable("start", start, problem.dim))
    slack = problem.lattice.counts != 0
    if (((box[:, 0] < bounds[:, 0]) | (box[:, 1] > bounds[:, 1])) & ~slack).any():
        raise SettingError("start must lie within the bounds")
    for j in np.flatnonzero(slack).tolist():
        first, last = (place_of(problem.lattice, j, end) for end in np.clip(box[j], *bounds[j]))
        if math.ceil(first) > last or box[j, 0] > bounds[j, 1] or box[j, 1] < bounds[j, 0]:
            raise SettingError(f"start holds no allowed value of {variable(j)}")
        box[j] = [value_at_place(problem.lattice, j, place) for place in (math.ceil(first), math.floor(last))]
    return box


def start_points(problem: Problem, hms: int) -> Floats:
    if len(problem.x0) > hms:
        raise SettingError(f"x0 has {len(problem.x0):,} points, and the memory (hms) room for {hms:,}")
    return problem.x0


class Run:
    """Call `begin`, then `advance`. A row of `history` is written as each of `marks` evaluations is passed."""

    def __init__(
        self,
        problem: Problem,
        plan: Plan,
        marks: Marks = NO_MARKS,
        watched: bool = False,
        compiled: bool = True,
        targets: int = 0,
        quiet: bool = False,
    ) -> None:
        """A `quiet` run keeps a user's variant from printing."""
        self.problem, self.algorithm = problem, plan.config.algorithm
        self.marks, self.history = marks, np.zeros(len(marks), kernels.SAMPLE)
        self.sign = -1.0 if problem.maximize else 1.0
        traced = traced_refusals = 0
        if watched:
            wanted = max(_RECENT_TRIALS, self.algorithm.trials(dict(plan.config.settings)))
            traced = 1 + min(wanted, _MOST_TRACED_COORDINATES // problem.dim)
            if self.algorithm.narration.neighbours:
                traced_refusals = min(_RECENT_REFUSALS, _MOST_TRACED_COORDINATES // problem.dim)
        itself = weakref.proxy(self)  # so that a run is freed at once, and not by the collector
        self._evaluator = problem.evaluator(lambda: itself.halt(), (lambda: itself.nfev) if watched else None)
        s = new_search(
            self._evaluator.native,
            problem.bounds,
            plan.config.hms,
            stream(plan.seed),
            traced,
            problem.lattice,
            traced_refusals,
        )
        s = s._replace(targets=np.zeros((targets, 3)))
        s.state.boundary = BOUNDARIES.index(problem.rules.boundary)
        own = self.algorithm.own_state(s.hms, s.dim) if self.algorithm.own_state else None
        deciding = tuple(getattr(s, name) for name in _DECIDING)
        (arrays, self.own, rng, trace), self._live = packed((deciding, own, s.rng, s.trace))
        self._deciding = self._live[: size_of((deciding, own))]
        self.search: Search = s._replace(**dict(zip(_DECIDING, arrays, strict=True)), rng=rng, trace=trace)
        self._alone = kernels.Batch(self._live, np.zeros((0, 0), np.uint8))
        # The same record, read by key, which in Python is several times quicker than by attribute.
        self.state: Any = np.asarray(self.search.state).view(dtype_of(State))[()]
        self.state["sign"] = self.sign
        self.follow(plan)
        self._start = start_box(problem, plan.start), start_points(problem, plan.config.hms)
        if (variant := plan.config.variant) is None:
            self._driver = Driver(self.algorithm, self.search, self.own, compiled)
        else:
            self._driver = VariantDriver(variant, self.search, compiled, quiet, problem.function.python)
        self._driver.reseed(plan.seed)
        self._driver.prepare(
            dict(plan.config.settings),
            plan.budget * (1 if watched else _MANY),
            0,
            self.marks,
            self.history,
            self._alone,
        )
        self._chunk = max(16, _FIRST_CHUNK_COORDINATES // problem.dim) if self.is_fast else 1

    @property
    def is_fast(self) -> bool:
        """Whether it is all machine code."""
        return self._driver.is_fast and not self.problem.function.python

    def follow(self, plan: Plan) -> None:
        """Go on by a plan that agrees with the run so far."""
        self.plan = plan
        self.state["budget"], self.state["horizon"] = plan.budget, plan.evaluations
        self._change_times = [change.at for change in plan.config.changes]
        self._moves = [move.at for move in plan.config.moves]
        self._stops = sorted({*self._change_times, *self._moves})
        self._packed: tuple[int, Any] = (-1, None)

    def aim_for(self, value: float, stop: bool = False) -> None:
        """Note when the best first reaches `value`, and perhaps stop there."""
        self.state["target_cost"], self.state["stop_at_target"] = self.sign * value, stop

    def log_targets(self, values: Floats) -> None:
        """Have `search.targets` note when each is first reached."""
        self.search.targets[:, 0] = self.sign * values

    def halt(self) -> None:
        self.state["budget"] = 0

    @property
    def nfev(self) -> int:
        return int(self.state["nfev"])

    @property
    def finished(self) -> bool:
        return bool(self.state["nfev"] >= self.state["budget"])

    @property
    def best_value(self) -> float:
        """With any penalty."""
        return (
            float(self.state["champion_objective"] if self.problem.ranked else self.sign * self.state["champion_cost"])
            + 0.0
        )

    @property
    def violation(self) -> float:
        """The best point's total violation, in the constraints' own units."""
        return self.problem.tolerances.unscaled(float(self.state["champion_violation"]))

    @property
    def feasible(self) -> bool:
        return self.violation <= self.problem.tolerances.feasibility

    @property
    def objective(self) -> float:
        """The best value, without any penalty."""
        return self.best_value if self.violation == 0 else float(self.state["champion_objective"])

    @property
    def values(self) -> Floats:
        return self.sign * self.search.costs + 0.0

    def solutions(self) -> tuple[Floats, Floats]:
        """The points that the run offers as optima, and their values: the memory, then any archive."""
        if self.algorithm.archived is None:
            return self.search.memory.copy(), self.values
        points, costs = self.algorithm.archived(self.own)
        return np.concatenate([self.search.memory, points]), np.concatenate([self.values, self.sign * costs])

    def begin(self) -> None:
        self._driver.call(kernels.begin, *self._start, self.marks, self.history, self._alone)
        self._evaluator.check()

    def reseed(self, blank: Checkpoint, seed: int) -> None:
        """Become a new Run with another seed. `blank` is a checkpoint from before `begin`."""
        self.restore(blank)
        self.search.rng[:] = _stream(seed)
        self._driver.reseed(seed)

    def finish_each(self, blank: Checkpoint, seeds: range) -> tuple[Bytes, Ends]:
        """A whole run for each seed, and the arrays of each one's last checkpoint. No hand moves, and no variants.

        There is no Python for a single run, as it would take the interpreter from the window's painting.
        """
        states = np.tile(blank.arrays, (len(seeds), 1))
        in_each(states, self._live, self.search.rng)[:] = list(map(_stream, seeds))
        batch, history = kernels.Batch(self._live, states), np.zeros(len(seeds) * len(self.marks), kernels.SAMPLE)
        self._driver.call(kernels.begin, *self._start, self.marks, history, batch)
        for start, end in pairwise([0, *self._change_times, self.plan.budget]):
            self._driver.advance(
                self._driver.parameters(self.plan.config.options_at(start)), end, self.marks, history, batch
            )
        self._evaluator.check()
        return states, self._ends(states, history)

    def end(self) -> Ends:
        return self._ends(self._live[None], self.history)

    def _ends(self, states: Bytes, history: np.ndarray) -> Ends:
        state = in_each(states, self._live, np.asarray(self.state))
        return Ends(
            state["champion_cost"],
            in_each(states, self._live, self.search.champion),
            state["champion_violation"] <= FEASIBILITY_TOLERANCE,
            history["best"].reshape(len(states), len(self.marks)),
        )

    def advance(self, until: int) -> None:
        """Run whole generations until at least `until` evaluations, or the budget, are spent."""
        while self.nfev < until and not self.finished:
            if self._moves and (move := self._due_move()) is not None:
                self._driver.call(
                    kernels.move_by_hand, move.member - 1, np.array(move.to, dtype=float), self.marks, self.history
                )
            else:
                upcoming = bisect_right(self._stops, self.nfev)
                stop = int(min([until, *self._stops[upcoming : upcoming + 1]]))
                self._driver.advance(self._parameters(), stop, self.marks, self.history, self._alone)
            self._evaluator.check()

    def _due_move(self) -> Move | None:
        """Moves are made in order, each as a generation of its own, once its moment has been reached."""
        pending = self.plan.config.moves[int(self.state["hand_moves"]) :]
        return pending[0] if pending and pending[0].at <= self.nfev else None

    def sample_candidates(self, variables: tuple[int, ...], count: int) -> Floats:
        """Where the next generation's candidates might fall, from repeating it with other random numbers.

        It needs a watched run, and leaves it exactly as it was.
        """
        saved, landed = self.checkpoint(), np.zeros((count, len(variables)))
        self.state["budget"] += MAX_EVALUATIONS
        self.search.rng[:] = stream(self.nfev)
        arguments = self._parameters(), self.own, self._deciding, self._deciding.copy(), np.array(variables, np.int64)
        self._driver.call(kernels.sampling_loop(self.algorithm.generation), *arguments, landed, uses_algorithm=True)
        self.restore(saved)
        return landed

    def advance_briefly(self, until: int, seconds: float) -> None:
        """Go toward `until` for about `seconds` at most, so that the caller can stay responsive."""
        started, before = time.perf_counter(), self.nfev
        self.advance(min(until, before + self._chunk))
        rate = (self.nfev - before) / max(time.perf_counter() - started, 1e-6)
        if self.nfev - before >= self._chunk or rate * seconds < self.nfev - before:
            self._chunk = max(1, int(rate * seconds))

    def finish(self) -> None:
        """Run to the end, in slices short enough for Ctrl-C to be heard."""
        while not self.finished:
            self.advance_briefly(self.plan.budget, 0.05)

    def sample(self) -> np.ndarray:
        """One row of history for this moment."""
        rows = np.zeros(1, kernels.SAMPLE)
        self._driver.call(kernels.take_sample, rows[0])
        return rows

    def checkpoint(self) -> Checkpoint:
        return Checkpoint(self._live.copy(), self._driver.save())

    def restore(self, checkpoint: Checkpoint) -> None:
        self._live[:] = checkpoint.arrays
        self._driver.restore(checkpoint.python)
        self.state["budget"] = self.plan.budget

    def _parameters(self) -> Any:
        in_force = bisect_right(self._change_times, self.nfev)
        if self._packed[0] != in_force:
            self._packed = in_force, self._driver.parameters(self.plan.config.options_at(self.nfev))
        return self._packed[1]
