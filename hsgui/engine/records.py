"""Full records of the generation that a watched run has just made, from which slow motion is built."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.narration import Trial, wins
from hsgui.algorithms.core.search import BY_HAND, MAX_DRAWS, NOBODY
from hsgui.algorithms.core.tracing import CROWDED, Question
from hsgui.engine.run import Run
from hsgui.engine.snapshot import Snapshot, featured_rows, traced_rows, trial_in
from hsgui.support.arrays import Floats


class Draw(NamedTuple):
    """One random decision. For `Question.WHICH_MEMBER`, the number is the member's index."""

    question: Question
    number: float
    probability: float

    @property
    def is_below(self) -> bool:
        """Whether the number fell below the probability, which makes the answer yes."""
        return self.number < self.probability


@dataclass(frozen=True, eq=False)
class TrialRecord:
    """One trial, with its random draws and the memory that it met."""

    trial: Trial
    nfev: int  # evaluations spent, its own included
    before: Snapshot  # the memory as the candidate found it
    after: Snapshot  # the same, with this one trial's outcome
    draws: tuple[Draw, ...]  # in the order in which they were made
    draws_before: tuple[int, ...]  # for each variable, how many of those came before it was set

    @property
    def met_neighbours(self) -> bool:
        """Whether a niching rule went on to look at the candidate's neighbours, since it had beaten its rival."""
        trial = self.trial
        has_rule = self.before.algorithm.narration.neighbours is not None
        return has_rule and trial.move != BY_HAND and wins(trial, trial.rival_value)

    @property
    def was_crowded(self) -> bool:
        """Whether a niching rule refused the candidate for having too many neighbours."""
        return self.trial.refusal == CROWDED

    def member_at(self, point: Floats) -> int | None:
        """Return the first member that stood at the point before the trial, if any did."""
        members = np.flatnonzero((self.before.memory == point).all(axis=1))
        return int(members[0]) if len(members) else None


def _with_member(snapshot: Snapshot, slot: int, point: np.ndarray, cost: float) -> Snapshot:
    """Return the snapshot with one member replaced."""
    memory = snapshot.memory.copy()
    memory[slot] = point
    values = snapshot.values.copy()
    values[slot] = snapshot.sign * cost
    costs = np.nan_to_num(snapshot.sign * values, nan=np.inf)
    return replace(snapshot, memory=memory, values=values, best=int(costs.argmin()), worst=int(costs.argmax()))


def _with_trial(snapshot: Snapshot, run: Run, row: int) -> Snapshot:
    """Return the snapshot with the trial in that row of the trace put in, if it was kept."""
    trace = run.search.trace
    record = trace.trials[row]
    if record["slot"] == NOBODY:
        return snapshot
    return _with_member(snapshot, record["slot"], trace.origins["value"][row], record["cost"])


def _draws_of(run: Run, row: int, latest: np.ndarray) -> tuple[tuple[Draw, ...], int]:
    """Return a trial's draws, and where in the log they begin. There are none if the log may lack some.

    `latest` has the rows of the trace that hold the latest generation's trials.
    """
    trials = run.search.trace.trials
    end = int(trials["draw_count"][row])
    is_first = trials["nfev"][row] == run.previous_nfev + 1
    start = 0 if is_first else int(trials["draw_count"][row - 1])
    log_was_full = end >= MAX_DRAWS
    start_is_unknown = row == latest[0] and not is_first  # the trace no longer holds the trial before
    if log_was_full or start_is_unknown:
        return (), end
    logged = run.search.draws[start:end].tolist()
    return tuple(Draw(Question(question), number, probability) for question, number, probability in logged), start


def trial_records(run: Run, earlier: Snapshot) -> list[TrialRecord]:
    """Describe the first trial of each kind in the latest generation.

    The run must have just made that generation, starting from the state that `earlier` shows.
    """
    trials = run.search.trace.trials
    rows = traced_rows(run)
    latest = rows[trials["generation"][rows] == run.generation]
    kept = latest[trials["slot"][latest] != NOBODY]
    # A generation may keep other trials in between, so put each into the memory in the order in which it was kept.
    unapplied = sorted(kept.tolist(), key=lambda row: trials["kept_at"][row])
    before = replace(earlier, featured=(), landings=None)
    records = []
    for row in featured_rows(run, latest).tolist():
        nfev = int(trials["nfev"][row])
        while unapplied and trials["kept_at"][unapplied[0]] < nfev:
            before = _with_trial(before, run, unapplied.pop(0))
        trial = trial_in(run, row)
        after = replace(_with_trial(before, run, row), featured=(trial,), previous=before.memory)
        draws, start = _draws_of(run, row, latest)
        draws_before = tuple(np.clip(trial.origins["draw_count"] - start, 0, len(draws)).tolist())
        records.append(
            TrialRecord(trial=trial, nfev=nfev, before=before, after=after, draws=draws, draws_before=draws_before)
        )
    return records
