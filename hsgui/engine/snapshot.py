"""A run at one moment, frozen, so that it can cross to another thread."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.algorithms.core.narration import Trial
from hsgui.algorithms.core.search import NOBODY, TRAIL_LENGTH
from hsgui.algorithms.core.tracing import OUTDONE
from hsgui.engine.run import Run
from hsgui.problems.function import LEAST_INFEASIBLE
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats


def frozen(*parts: np.ndarray) -> np.ndarray:
    """A read-only copy of the parts, joined."""
    if parts[0].dtype.names is None:
        joined = np.concatenate(parts)  # releases the GIL, so that copying a huge memory does not stall the window
        joined.flags.writeable = False
        return joined
    # Records go by bytes, since numpy copies them slowly, field by field.
    content = b"".join(part.tobytes() for part in parts)
    return np.frombuffer(content, parts[0].dtype).reshape(sum(map(len, parts)), *parts[0].shape[1:])


class Verdicts(NamedTuple):
    """What has become of a run's candidates so far."""

    kept: int
    refused: tuple[int, ...]  # by reason
    points: Floats  # the latest that were refused although they beat their rival
    reasons: np.ndarray  # for each of those
    ages: np.ndarray  # and how many evaluations ago


@dataclass(frozen=True, eq=False)
class Snapshot:
    algorithm: Algorithm
    problem: Problem
    generation: int
    nfev: int
    sign: float
    memory: Floats
    values: Floats
    archive: Floats
    velocities: Floats | None
    previous: Floats  # the memory before this generation
    best: int
    worst: int
    champion: Floats
    champion_value: float
    objective: float  # the champion's value without any penalty
    violation: float
    trail: Floats  # successive champions, oldest first
    rejected: Floats  # recently rejected candidates, oldest first
    trial_count: int  # evaluations in this generation
    featured: tuple[Trial, ...]  # the generation's first trial of each kind of move
    history: Any  # SAMPLE rows up to and including this moment
    feasible: Any  # for each member; None if the problem has no constraints
    radius: float  # of the neighbourhood that the latest trial was judged in
    verdicts: Verdicts
    bandwidth: Floats  # of the latest generation, for each variable
    landings: Floats | None = None  # where the next candidate might fall, if that was asked for
    finished: bool = False

    def value_of(self, member: int) -> float:
        return self.problem.as_shown(float(self.values[member]))

    @property
    def champion_is_feasible(self) -> bool:
        return self.violation <= self.problem.tolerances.feasibility

    def outcome(self) -> "Snapshot":
        """The end of a run, without the marks of its last trials."""
        return replace(self, finished=True, featured=(), rejected=self.rejected[:0], velocities=None, trial_count=0)

    @cached_property
    def order(self) -> np.ndarray:
        """Members from best to worst."""
        members = np.arange(len(self.values))
        return np.lexsort(((members == self.worst) & (members != self.best), self.sign * self.values))


def trial_in(run: Run, row: int) -> Trial:
    """Copy one row of a watched run's trace."""
    trace = run.search.trace
    record, arrows = trace.trials[row], frozen(trace.arrows[row])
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
        arrows=tuple((int(record["arrow_kinds"][k]), arrows[k, 0], arrows[k, 1]) for k in range(record["arrow_count"])),
        refusal=int(record["refusal"]),
    )


def traced_rows(run: Run) -> np.ndarray:
    """Return the rows of the trace that hold trials, oldest first."""
    trials = run.search.trace.trials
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
    refused[OUTDONE] = candidates - kept - sum(refused)
    reasons, evaluations = run.search.trace.refused_notes.T
    used = evaluations > 0
    points = run.search.trace.refused_points[used]
    return Verdicts(kept, tuple(refused), points, reasons[used], run.nfev - evaluations[used])


def _feasible(run: Run) -> np.ndarray | None:
    if run.problem.ranked:
        return np.abs(run.search.costs) <= LEAST_INFEASIBLE
    return run.problem.feasible(run.search.memory) if run.problem.function.constraints else None


def history_of(run: Run) -> np.ndarray:
    return frozen(run.history[: run.state["samples"]], run.sample())


def snapshot(run: Run) -> Snapshot:
    s, state, problem = run.search, run.state, run.problem
    rows = traced_rows(run)
    generations, slots = s.trace.trials["generation"][rows], s.trace.trials["slot"][rows]
    latest = rows[generations == state["generation"]]
    improvements = int(state["improvements"])
    return Snapshot(
        algorithm=run.algorithm,
        generation=int(state["generation"]),
        nfev=run.nfev,
        sign=run.sign,
        memory=frozen(s.memory),
        values=frozen(run.values),
        archive=frozen(run.solutions()[0][s.hms :] if run.algorithm.archived else s.memory[:0]),
        velocities=frozen(run.algorithm.velocities(run.own)) if run.algorithm.velocities else None,
        previous=frozen(s.trace.previous),
        best=int(state["best"]),
        worst=int(state["worst"]),
        champion=frozen(s.champion),
        champion_value=run.best_value,
        objective=run.objective,
        violation=run.violation,
        trail=frozen(s.trace.trail[np.arange(max(0, improvements - TRAIL_LENGTH), improvements) % TRAIL_LENGTH]),
        rejected=frozen(s.trace.origins["value"][rows[slots == NOBODY]]),
        trial_count=run.nfev - int(state["previous_nfev"]),
        featured=tuple(trial_in(run, row) for row in featured_rows(run, latest)),
        feasible=_feasible(run),
        problem=problem,
        history=history_of(run),
        radius=float(s.trace.trials["radius"][latest].max(initial=0)),
        verdicts=_verdicts(run),
        bandwidth=frozen(s.bandwidth),
    )
