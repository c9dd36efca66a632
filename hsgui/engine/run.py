"""One run of one algorithm. It depends only on its problem and its plan, and not on the steps in which it is made."""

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
from hsgui.algorithms.user.variant_state import RunState
from hsgui.engine import kernels
from hsgui.engine.driver import Driver, VariantDriver
from hsgui.engine.packing import Bytes, packed, part_of_each, size_of
from hsgui.engine.plan import Move, Plan
from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.problem import BOUNDARIES, Problem, per_variable
from hsgui.problems.spec import Intervals
from hsgui.problems.variables import place_of, value_at_place
from hsgui.support.arrays import Floats
from hsgui.support.checks import MAX_EVALUATIONS, SettingError
from hsgui.support.numerals import variable
from hsgui.support.rng import stream

Marks = NDArray[np.int64]  # counts of evaluations, in order, at which a row of history is written
NO_MARKS: Marks = np.zeros(0, np.int64)
# These fields of a search, with the algorithm's own state and the random stream, decide the next generation.
_DECIDING_FIELDS = "memory", "costs", "candidate", "bandwidth", "variance", "mean", "champion", "state"
_cached_stream = lru_cache(maxsize=1024)(stream)
_USUAL_BATCH = 200  # in the app, an unwatched run is one of about this many, which makes compiling worth more
_RECENT_TRIALS = 40  # that a watched run's trace holds, or more if one generation has more
_RECENT_REFUSALS = 120
_MOST_TRACED_COORDINATES = 20_000
# A chunk is the evaluations that `advance_briefly` makes in one call. Later ones go by the speed that it has measured.
_FIRST_CHUNK_COORDINATES = 5000
_LEAST_FIRST_CHUNK = 16
_SECONDS_BETWEEN_INTERRUPTS = 0.05  # Python hears Ctrl+C only between calls of machine code


class Checkpoint(NamedTuple):
    """A copy of a run's state, from which `Run.restore` lets it go on."""

    arrays: Bytes
    python: RunState | None  # the state of a user's variant


class Ends(NamedTuple):
    """How some runs ended. Each array has a row for each run."""

    costs: Floats  # of the best point
    points: Floats  # the best point
    feasible: NDArray[np.bool_]  # whether that is feasible
    curves: Floats  # the best cost at each mark


def start_box(problem: Problem, start: Intervals | None) -> Floats:
    """Return the (low, high) of each variable in which the initial memory is drawn.

    A fixed variable stays fixed, whatever `start` says. A discrete one has its range narrowed to allowed values.
    """
    bounds = problem.bounds
    if start is None:
        return np.array(bounds)
    is_fixed = np.diff(bounds) == 0
    box = np.where(is_fixed, bounds, per_variable("start", start, problem.dim))
    is_discrete = problem.lattice.counts != 0
    is_outside = (box[:, 0] < bounds[:, 0]) | (box[:, 1] > bounds[:, 1])
    if (is_outside & ~is_discrete).any():
        raise SettingError("start must lie within the bounds")
    for j in np.flatnonzero(is_discrete).tolist():
        box[j] = _allowed_range(problem, j, box[j])
    return box


def _allowed_range(problem: Problem, j: int, interval: Floats) -> list[float]:
    """Return the lowest and the highest allowed value of discrete variable j within a (low, high)."""
    low, high = interval
    lower_bound, upper_bound = problem.bounds[j]
    first, last = (place_of(problem.lattice, j, end) for end in np.clip(interval, lower_bound, upper_bound))
    if math.ceil(first) > last or low > upper_bound or high < lower_bound:
        raise SettingError(f"start holds no allowed value of {variable(j)}")
    return [value_at_place(problem.lattice, j, place) for place in (math.ceil(first), math.floor(last))]


def start_points(problem: Problem, hms: int) -> Floats:
    """Return the user's points for the initial memory. Raise SettingError if they do not all fit."""
    if len(problem.x0) > hms:
        raise SettingError(f"x0 has {len(problem.x0):,} points, and the memory (hms) room for {hms:,}")
    return problem.x0


class Run:
    """A search in progress. Call `begin`, and then `advance` or `finish`.

    The search minimises a cost, which is the objective's value times `sign`. Its champion is the best point evaluated
    so far. All its state lies in one block of bytes, so a checkpoint is one copy.
    """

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
        """Set up a run, without evaluating anything.

        A row of `history` is written as each of `marks` is passed. A `watched` run keeps a trace of its latest trials,
        for the window. `compiled` allows machine code. `targets` is the number of values that `log_targets` will be
        given. A `quiet` run keeps a user's variant from printing.
        """
        self.problem = problem
        self.algorithm = plan.config.algorithm
        self.marks = marks
        self.history = np.zeros(len(marks), kernels.SAMPLE)
        self.sign = -1.0 if problem.maximize else 1.0

        itself = weakref.proxy(self)  # so that a run is freed at once, and not by the collector
        self._evaluator = problem.evaluator(lambda: itself.halt(), (lambda: itself.nfev) if watched else None)
        self._pack(self._new_search(plan, watched, targets))
        # The same record as `search.state`, read by key, which in Python is several times quicker than by attribute.
        self.state: Any = np.asarray(self.search.state).view(dtype_of(State))[()]
        self.state["sign"] = self.sign
        self.follow(plan)
        self._start_box = start_box(problem, plan.start)
        self._start_points = start_points(problem, plan.config.hms)

        self._batch_of_one = kernels.Batch(self._block, np.zeros((0, 0), np.uint8))
        self._driver = self._new_driver(compiled, quiet)
        self._driver.reseed(plan.seed)
        expected_evaluations = plan.budget if watched else plan.budget * _USUAL_BATCH
        self._driver.prepare(dict(plan.config.settings), expected_evaluations, marks, self.history, self._batch_of_one)
        self._chunk = max(_LEAST_FIRST_CHUNK, _FIRST_CHUNK_COORDINATES // problem.dim) if self.is_fast else 1

    def _new_search(self, plan: Plan, watched: bool, targets: int) -> Search:
        """Return an empty search, with room for a trace if the run is watched."""
        problem = self.problem
        trace_rows = 0
        refusal_rows = 0
        if watched:
            most_rows = _MOST_TRACED_COORDINATES // problem.dim
            wanted = max(_RECENT_TRIALS, self.algorithm.trials(dict(plan.config.settings)))
            trace_rows = 1 + min(wanted, most_rows)  # one row is for the candidate being made
            if self.algorithm.narration.neighbours:
                refusal_rows = min(_RECENT_REFUSALS, most_rows)
        search = new_search(
            self._evaluator.native,
            problem.bounds,
            plan.config.hms,
            stream(plan.seed),
            traced=trace_rows,
            lattice=problem.lattice,
            traced_refusals=refusal_rows,
        )
        search.state.boundary = BOUNDARIES.index(problem.rules.boundary)
        return search._replace(targets=np.zeros((targets, 3)))

    def _pack(self, search: Search) -> None:
        """Move all that changes during the run into one block, and set `search` and `own` to views of it."""
        own = self.algorithm.own_state(search.hms, search.dim) if self.algorithm.own_state else None
        deciding = tuple(getattr(search, name) for name in _DECIDING_FIELDS)
        views, self._block = packed((deciding, own, search.rng, search.trace))
        deciding_views, self.own, rng, trace = views
        fields = dict(zip(_DECIDING_FIELDS, deciding_views, strict=True))
        self.search: Search = search._replace(**fields, rng=rng, trace=trace)
        # `sample_candidates` restores only this part, so that the random stream goes on and the trace is kept.
        self._deciding_bytes = self._block[: size_of((deciding, own))]

    def _new_driver(self, compiled: bool, quiet: bool) -> Driver:
        variant = self.plan.config.variant
        if variant is None:
            return Driver(self.algorithm, self.search, self.own, compiled)
        return VariantDriver(variant, self.search, compiled=compiled, quiet=quiet, code=self.problem.function.python)

    @property
    def is_fast(self) -> bool:
        """Whether the algorithm and the objective are both machine code."""
        return self._driver.is_fast and not self.problem.function.python

    def follow(self, plan: Plan) -> None:
        """Go on by another plan, which must agree with the run so far."""
        self.plan = plan
        self.state["budget"] = plan.budget
        self.state["horizon"] = plan.evaluations
        self._change_times = [change.at for change in plan.config.changes]
        self._move_times = [move.at for move in plan.config.moves]
        self._event_times = sorted({*self._change_times, *self._move_times})
        # `_parameters` keeps its result until the number of changes in force differs.
        self._changes_in_force: int | None = None
        self._kept_parameters: Any = None

    def aim_for(self, value: float, stop: bool = False) -> None:
        """Have `state["target_nfev"]` note when the best first reaches `value`. With `stop`, the run ends there."""
        self.state["target_cost"] = self.sign * value
        self.state["stop_at_target"] = stop

    def log_targets(self, values: Floats) -> None:
        """Have `search.targets` note when each of these values is first reached."""
        self.search.targets[:, 0] = self.sign * values

    def halt(self) -> None:
        """End the run at once, by taking its budget away. This is how a Python objective's exception stops a kernel."""
        self.state["budget"] = 0

    @property
    def is_halted(self) -> bool:
        return bool(self.state["budget"] == 0)

    @property
    def nfev(self) -> int:
        """The evaluations spent."""
        return int(self.state["nfev"])

    @property
    def previous_nfev(self) -> int:
        """The evaluations that were spent when the latest generation began."""
        return int(self.state["previous_nfev"])

    @property
    def generation(self) -> int:
        """The number of generations made."""
        return int(self.state["generation"])

    @property
    def finished(self) -> bool:
        return bool(self.state["nfev"] >= self.state["budget"])

    @property
    def champion(self) -> Floats:
        """The best point so far. This is a view, which changes as the run goes on."""
        return self.search.champion

    @property
    def champion_value(self) -> float:
        """The best point's value, with any penalty."""
        value = self.state["champion_objective"] if self.problem.ranked else self.sign * self.state["champion_cost"]
        return float(value) + 0.0  # adding 0.0 turns -0.0 into 0.0

    @property
    def violation(self) -> float:
        """The best point's total violation, in the constraints' own units."""
        return self.problem.tolerances.unscaled(float(self.state["champion_violation"]))

    @property
    def feasible(self) -> bool:
        """Whether the best point is feasible."""
        return self.violation <= self.problem.tolerances.feasibility

    @property
    def objective(self) -> float:
        """The best value, without any penalty."""
        return self.champion_value if self.violation == 0 else float(self.state["champion_objective"])

    @property
    def memory(self) -> Floats:
        """The members. This is a view, which changes as the run goes on."""
        return self.search.memory

    @property
    def values(self) -> Floats:
        """The members' values, in the objective's own sign."""
        return self.sign * self.search.costs + 0.0

    @property
    def archive(self) -> Floats:
        """The points that the algorithm keeps outside its memory. Most algorithms keep none."""
        if self.algorithm.archived is None:
            return self.search.memory[:0]
        points, _ = self.algorithm.archived(self.own)
        return points

    def best_cost_curve(self) -> tuple[np.ndarray, Floats]:
        """Return the counts of evaluations in the history and at present, and the champion's cost at each."""
        rows = self.history[: self.state["samples"]]
        return np.append(rows["nfev"], self.nfev), np.append(rows["best"], self.state["champion_cost"])

    def solutions(self) -> tuple[Floats, Floats]:
        """Return the points that the run offers as optima, and their values: the memory, then any archive."""
        if self.algorithm.archived is None:
            return self.search.memory.copy(), self.values
        points, costs = self.algorithm.archived(self.own)
        return np.concatenate([self.search.memory, points]), np.concatenate([self.values, self.sign * costs])

    def begin(self) -> None:
        """Draw the initial memory, and evaluate it."""
        self._begin(self.history, self._batch_of_one)
        self._evaluator.check()

    def _begin(self, history: np.ndarray, batch: kernels.Batch) -> None:
        self._driver.call(kernels.begin, self._start_box, self._start_points, self.marks, history, batch)

    def reseed(self, blank: Checkpoint, seed: int) -> None:
        """Become a new run with another seed, without the cost of making one. `blank` is from before `begin`."""
        self.restore(blank)
        self.search.rng[:] = _cached_stream(seed)
        self._driver.reseed(seed)

    def finish_each(self, blank: Checkpoint, seeds: range) -> tuple[Bytes, Ends]:
        """Make a whole run for each seed. Return the arrays of each one's last checkpoint, and how each ended.

        `blank` is a checkpoint from before `begin`. The plan may have no moves by hand, and no variant. No Python runs
        between one seed and the next, as it would take the interpreter from the window's painting.
        """
        states = np.tile(blank.arrays, (len(seeds), 1))
        streams = part_of_each(states, self._block, self.search.rng)
        streams[:] = [_cached_stream(seed) for seed in seeds]
        batch = kernels.Batch(self._block, states)
        history = np.zeros(len(seeds) * len(self.marks), kernels.SAMPLE)
        self._begin(history, batch)
        for start, end in pairwise([0, *self._change_times, self.plan.budget]):
            parameters = self._driver.parameters(self.plan.config.options_at(start))
            self._driver.advance(parameters, end, self.marks, history, batch)
        self._evaluator.check()
        return states, self._ends(states, history)

    def end(self) -> Ends:
        """Return how this run has ended, as `Ends` with one row."""
        return self._ends(self._block[np.newaxis], self.history)

    def _ends(self, states: Bytes, history: np.ndarray) -> Ends:
        state = part_of_each(states, self._block, np.asarray(self.state))
        return Ends(
            costs=state["champion_cost"],
            points=part_of_each(states, self._block, self.search.champion),
            feasible=state["champion_violation"] <= FEASIBILITY_TOLERANCE,
            curves=history["best"].reshape(len(states), len(self.marks)),
        )

    def advance(self, until: int) -> None:
        """Run whole generations until at least `until` evaluations, or the budget, are spent."""
        while self.nfev < until and not self.finished:
            move = self._due_move() if self._move_times else None
            if move is not None:
                point = np.array(move.to, dtype=float)
                self._driver.call(kernels.move_by_hand, move.member - 1, point, self.marks, self.history)
            else:
                stop = self._next_stop(until)
                self._driver.advance(self._parameters(), stop, self.marks, self.history, self._batch_of_one)
            self._evaluator.check()

    def _next_stop(self, until: int) -> int:
        """Return `until`, or the time of the next change or move if that comes first."""
        upcoming = bisect_right(self._event_times, self.nfev)
        if upcoming < len(self._event_times):
            return int(min(until, self._event_times[upcoming]))
        return int(until)

    def _due_move(self) -> Move | None:
        """Return the next move by hand, if its time has come. Moves are made in order, each as a generation."""
        pending = self.plan.config.moves[int(self.state["hand_moves"]) :]
        return pending[0] if pending and pending[0].at <= self.nfev else None

    def sample_candidates(self, variables: tuple[int, ...], count: int) -> Floats:
        """Return `count` points where the next generation's candidates might fall, with a column for each variable.

        It makes that generation many times with other random numbers. The run must be watched, and is left as it was.
        """
        saved = self.checkpoint()
        self.state["budget"] += MAX_EVALUATIONS  # so that even a finished run makes a whole generation
        self.search.rng[:] = stream(self.nfev)
        landed = np.zeros((count, len(variables)))
        self._driver.call(
            kernels.sampling_loop(self.algorithm.generation),
            self._parameters(),
            self.own,
            self._deciding_bytes,
            self._deciding_bytes.copy(),
            np.array(variables, np.int64),
            landed,
            uses_algorithm=True,
        )
        self.restore(saved)
        return landed

    def advance_briefly(self, until: int, seconds: float) -> None:
        """Go toward `until` for about `seconds` at most, so that the caller can stay responsive."""
        started = time.perf_counter()
        nfev_before = self.nfev
        self.advance(min(until, nfev_before + self._chunk))
        made = self.nfev - nfev_before
        rate = made / max(time.perf_counter() - started, 1e-6)  # a coarse clock may show no time at all
        affordable = rate * seconds
        # Part of a chunk is a poor measure of the speed, so it counts only if even that took too long.
        if made >= self._chunk or made > affordable:
            self._chunk = max(1, int(affordable))

    def finish(self) -> None:
        """Run to the end, in steps short enough for Ctrl+C to be heard."""
        while not self.finished:
            self.advance_briefly(self.plan.budget, _SECONDS_BETWEEN_INTERRUPTS)

    def sample(self) -> np.ndarray:
        """Return an array with one row of history, for this moment."""
        rows = np.zeros(1, kernels.SAMPLE)
        self._driver.call(kernels.take_sample, rows[0])
        return rows

    def checkpoint(self) -> Checkpoint:
        """Return a copy of the run's state. It does not include the history."""
        return Checkpoint(self._block.copy(), self._driver.save())

    def restore(self, checkpoint: Checkpoint) -> None:
        """Go back or on to a checkpoint, but keep the budget of the present plan."""
        self._block[:] = checkpoint.arrays
        self._driver.restore(checkpoint.python)
        self.state["budget"] = self.plan.budget

    def _parameters(self) -> Any:
        """Return the `p` for the next generation, with every change that is in force by now."""
        changes_in_force = bisect_right(self._change_times, self.nfev)
        if changes_in_force != self._changes_in_force:
            self._kept_parameters = self._driver.parameters(self.plan.config.options_at(self.nfev))
            self._changes_in_force = changes_in_force
        return self._kept_parameters
