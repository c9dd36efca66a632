"""A run at one moment, frozen, so that it can cross to another thread."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.algorithms.core.narration import Trial
from hsgui.algorithms.core.search import NOBODY, TRAIL_LENGTH
from hsgui.algorithms.core.tracing import LOST_TO_RIVAL
from hsgui.engine.run import Run
from hsgui.problems.function import LEAST_INFEASIBLE
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats


def frozen(*parts: np.ndarray) -> np.ndarray:
    """Return a read-only copy of the parts, joined."""
    if parts[0].dtype.names is None:
        joined = np.concatenate(parts)  # releases the GIL, so that copying a huge memory does not stall the window
        joined.flags.writeable = False
        return joined
    # Records go by bytes, since numpy copies them slowly, field by field.
    content = b"".join(part.tobytes() for part in parts)
    return np.frombuffer(content, parts[0].dtype).reshape(sum(map(len, parts)), *parts[0].shape[1:])


class Verdicts(NamedTuple):
    """What has become of a run's candidates so far."""

    kept: int  # how many entered the memory
    refused: tuple[int, ...]  # how many did not, for each reason
    points: Floats  # the latest that were refused although they beat their rival
    reasons: np.ndarray  # why each of those points was refused
    ages: np.ndarray  # how many evaluations ago each was refused


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A read-only copy of a watched run at the end of one generation. The window draws these, and never the run.

    A trial is one candidate's making, evaluation and fate. The champion is the best point evaluated so far, which
    some methods do not keep in the memory.
    """

    algorithm: Algorithm
    problem: Problem
    generation: int
    nfev: int
    sign: float  # a value times this is a cost, of which less is better
    memory: Floats  # [member, variable]
    values: Floats  # of the members
    archive: Floats  # the points that the method keeps outside its memory
    velocities: Floats | None  # of the members, for a method that has them
    previous: Floats  # the memory before this generation
    best: int  # a member's index
    worst: int
    champion: Floats
    champion_value: float
    objective: float  # the champion's value without any penalty
    violation: float  # the champion's
    trail: Floats  # successive champions, oldest first
    rejected: Floats  # recently rejected candidates, oldest first
    trial_count: int  # evaluations in this generation
    featured: tuple[Trial, ...]  # the generation's first trial of each kind of move
    history: np.ndarray  # rows of `kernels.SAMPLE`, up to and including this moment
    feasible: Any  # an array with a flag for each member, or None if the problem has no constraints
    radius: float  # of the neighbourhood that the latest trial was judged in
    verdicts: Verdicts
    bandwidth: Floats  # of the latest generation, for each variable
    landings: Floats | None = None  # where the next candidate might fall, if that was asked for
    finished: bool = False

    def value_of(self, member: int) -> float:
        """Return a member's value for people to read. It is a `Violation` if only that ranks the member."""
        return self.problem.as_shown(float(self.values[member]))

    @property
    def champion_is_feasible(self) -> bool:
        return self.violation <= self.problem.tolerances.feasibility

    def best_cost_curve(self) -> tuple[np.ndarray, Floats]:
        """Return the counts of evaluations in the history, and the champion's cost at each."""
        return self.history["nfev"], self.history["best"]

    def outcome(self) -> "Snapshot":
        """Return this moment as the end of a run, without the last trials, so that only the result is drawn."""
        return replace(self, finished=True, featured=(), rejected=self.rejected[:0], velocities=None, trial_count=0)

    @cached_property
    def order(self) -> np.ndarray:
        """The members' indices from best to worst. Among equals, the one that the run calls its worst comes last."""
        members = np.arange(len(self.values))
        goes_last = (members == self.worst) & (members != self.best)
        return np.lexsort((goes_last, self.sign * self.values))


def trial_in(run: Run, row: int) -> Trial:
    """Copy one row of a watched run's trace."""
    trace = run.search.trace
    record = trace.trials[row]
    ends = frozen(trace.arrows[row])  # [arrow, tail or head, variable]
    arrows = tuple((int(record["arrow_kinds"][k]), ends[k, 0], ends[k, 1]) for k in range(record["arrow_count"]))
    return Trial(
        origins=frozen(trace.origins[row]),
        value=run.problem.as_shown(run.sign * float(record["cost"])),
        rival=int(record["rival"]),
        rival_value=run.problem.as_shown(run.sign * float(record["rival_cost"])),
        slot=int(record["slot"]),
        move=int(record["move"]),
        radius=float(record["radius"]),
        facts=frozen(record["facts"]),
        sign=run.sign,
        arrows=arrows,
        refusal=int(record["refusal"]),
    )


def traced_rows(run: Run) -> np.ndarray:
    """Return the rows of the trace that hold trials, oldest first."""
    trials = run.search.trace.trials
    # The trace is a ring, whose row `next_row` is kept for the candidate being made.
    rows = (np.arange(1, len(trials)) + run.state["next_row"]) % len(trials)
    return rows[trials["generation"][rows] > 0]


def featured_rows(run: Run, latest: np.ndarray) -> np.ndarray:
    """Pick the first trial of each kind of move from the rows of one generation."""
    _, first_of_move = np.unique(run.search.trace.trials["move"][latest], return_index=True)
    return latest[np.sort(first_of_move)]


def _verdicts(run: Run) -> Verdicts:
    kept = int(run.state["kept_count"])
    refused = run.state["refusal_counts"].tolist()
    candidates = max(0, run.nfev - run.search.hms)
    refused[LOST_TO_RIVAL] = candidates - kept - sum(refused)  # all those for which the method gave no reason
    reasons, evaluations = run.search.trace.refused_notes.T
    used = evaluations > 0
    points = run.search.trace.refused_points[used]
    ages = run.nfev - evaluations[used]
    return Verdicts(kept=kept, refused=tuple(refused), points=points, reasons=reasons[used], ages=ages)


def _feasible_members(run: Run) -> np.ndarray | None:
    """Return whether each member is feasible, or None if the problem has no constraints."""
    if run.problem.ranked:
        return np.abs(run.search.costs) <= LEAST_INFEASIBLE
    return run.problem.feasible(run.search.memory) if run.problem.function.constraints else None


def history_of(run: Run) -> np.ndarray:
    """Return a read-only copy of the run's history so far, with one more row for this moment."""
    return frozen(run.history[: run.state["samples"]], run.sample())


def _trail(run: Run) -> Floats:
    """Return the latest champions, oldest first, from the ring that holds them."""
    improvements = int(run.state["improvements"])
    numbers = np.arange(max(0, improvements - TRAIL_LENGTH), improvements)
    return run.search.trace.trail[numbers % TRAIL_LENGTH]


def snapshot(run: Run) -> Snapshot:
    """Copy all that the window shows of a watched run."""
    s = run.search
    rows = traced_rows(run)
    latest = rows[s.trace.trials["generation"][rows] == run.generation]
    rejected = rows[s.trace.trials["slot"][rows] == NOBODY]
    return Snapshot(
        algorithm=run.algorithm,
        generation=run.generation,
        nfev=run.nfev,
        sign=run.sign,
        memory=frozen(s.memory),
        values=frozen(run.values),
        archive=frozen(run.archive),
        velocities=frozen(run.algorithm.velocities(run.own)) if run.algorithm.velocities else None,
        previous=frozen(s.trace.previous),
        best=int(run.state["best"]),
        worst=int(run.state["worst"]),
        champion=frozen(s.champion),
        champion_value=run.champion_value,
        objective=run.objective,
        violation=run.violation,
        trail=frozen(_trail(run)),
        rejected=frozen(s.trace.origins["value"][rejected]),
        trial_count=run.nfev - run.previous_nfev,
        featured=tuple(trial_in(run, row) for row in featured_rows(run, latest)),
        feasible=_feasible_members(run),
        problem=run.problem,
        history=history_of(run),
        radius=float(s.trace.trials["radius"][latest].max(initial=0)),
        verdicts=_verdicts(run),
        bandwidth=frozen(s.bandwidth),
    )
