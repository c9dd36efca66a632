"""What tuning achieved: the user's settings beside the tuned ones, on the same seeds."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from hsgui.analysis.batch.measures import SIGNIFICANCE
from hsgui.analysis.batch.statistics import standings
from hsgui.analysis.seeds import SeedRuns, succeeded
from hsgui.playback.seeds.tally import p_value_in_words, result_in_words, sign_test
from hsgui.support.arrays import Floats
from hsgui.support.numerals import counted, digits_to_tell_apart
from hsgui.tuning.losses import Goal

_MOST_DIGITS = 10
_FEWEST_DIFFERING_PAIRS = 6  # with fewer pairs that differ, no sign test can be significant


class Measure(Enum):
    """A way to sum up the runs of one setting."""

    SUCCESSES = auto()
    MEDIAN = auto()
    PEAKS_HELD = auto()


@dataclass(frozen=True)
class Comparison:
    """One measure before and after tuning. A median is None if it is infeasible."""

    measure: Measure
    before: float | None
    after: float | None
    out_of: int  # the seeds, or the peaks
    wins: int  # the seeds on which the tuned settings did better by this measure
    losses: int

    @property
    def p(self) -> float:
        """The p-value of the exact sign test. For successes, that is McNemar's test."""
        return sign_test(self.wins, self.losses)

    @property
    def is_beyond_chance(self) -> bool:
        return self.p < SIGNIFICANCE

    @property
    def change(self) -> str:
        """Return words such as "from 40 to 135 of 200"."""
        if self.measure is Measure.SUCCESSES:
            return f"from {self.before} to {self.after} of {self.out_of}"
        if self.measure is Measure.PEAKS_HELD:
            return f"from {self.before:.2f} to {self.after:.2f} of {self.out_of}"
        digits = 4
        if self.before is not None and self.after is not None:
            digits = min(digits_to_tell_apart(self.before, self.after), _MOST_DIGITS)
        return f"from {result_in_words(self.before, digits)} to {result_in_words(self.after, digits)}"

    @property
    def text(self) -> str:
        names = {Measure.SUCCESSES: "Successes", Measure.MEDIAN: "Median result", Measure.PEAKS_HELD: "Peaks held"}
        return f"{names[self.measure]}: {self.change}"


def _paired(measure: Measure, summaries: list[float | None], out_of: int, merits: Floats) -> Comparison:
    """Count the seeds on which the tuned settings did better, and worse.

    `summaries` has the measure before tuning and after it. `merits` has a row for each of those, a column for each
    seed, and is higher where better.
    """
    before, after = summaries
    merits_before, merits_after = merits
    wins = int((merits_after > merits_before).sum())
    losses = int((merits_after < merits_before).sum())
    return Comparison(measure, before=before, after=after, out_of=out_of, wins=wins, losses=losses)


def _median_result(runs: SeedRuns) -> float | None:
    """Return the result of the middle run, as the tally picks it, or None if that run is infeasible."""
    middle = np.lexsort((runs.costs, ~runs.feasible))[round((runs.count - 1) / 2)]
    if not runs.feasible[middle]:
        return None
    return float(-runs.costs[middle] if runs.problem.maximize else runs.costs[middle])


def compare(goal: Goal, before: SeedRuns, after: SeedRuns) -> dict[Measure, Comparison]:
    """Compare two finished sets of runs by each measure that applies. The one that was tuned for comes first."""
    pair = before, after
    if goal.peaks is not None:
        held = np.array([each.held for each in pair])
        peaks = _paired(Measure.PEAKS_HELD, held.mean(axis=1).tolist(), len(goal.peaks.points), held)
        return {Measure.PEAKS_HELD: peaks}
    costs = np.array([each.costs for each in pair])
    feasible = np.array([each.feasible for each in pair])
    places = standings(goal.problem, costs, feasible, goal.floor)
    median = _paired(Measure.MEDIAN, [_median_result(each) for each in pair], before.count, -places)
    if goal.problem.optimum is None:
        return {Measure.MEDIAN: median}
    reached = succeeded(goal.problem, costs, feasible, goal.threshold)
    successes = _paired(Measure.SUCCESSES, reached.sum(axis=1).tolist(), before.count, reached.astype(float))
    return {Measure.SUCCESSES: successes, Measure.MEDIAN: median}


@dataclass(frozen=True)
class Report:
    """The outcome of a tuning: whether its settings are adopted, and the sentences that explain why."""

    seeds: int  # on which the result was checked; 0 if it was not
    search_runs: int
    comparisons: tuple[Comparison, ...] = ()  # none if the search ended on the user's own settings
    success: str = ""  # the words that complete "runs that end ..."
    moved: Comparison | None = None  # the deciding measure, with the optimum elsewhere
    was_stopped: bool = False
    has_new_settings: bool = True  # whether the search ended anywhere but on the user's own
    failures: tuple[str, ...] = ()  # the user's line, for each setting with which their variant raised an error

    @classmethod
    def unchecked(cls, has_new_settings: bool) -> "Report":
        """Return the report of a tuning that was ended before its check."""
        return cls(seeds=0, search_runs=0, was_stopped=True, has_new_settings=has_new_settings)

    @property
    def deciding(self) -> Comparison | None:
        """The measure that was tuned for. If it shows too little, as when every run succeeds, the median decides."""
        if not self.comparisons:
            return None
        goal = self.comparisons[0]
        fallback = self.comparisons[-1]  # the median, or the goal again if nothing else was measured
        if goal.wins + goal.losses >= _FEWEST_DIFFERING_PAIRS or goal.wins < goal.losses:
            return goal
        has_clear_gain = fallback.is_beyond_chance and fallback.wins > fallback.losses
        return fallback if has_clear_gain or goal.wins == goal.losses else goal

    @property
    def is_adopted(self) -> bool:
        """Whether the tuned settings take the place of the user's. They do unless the check found them no better."""
        deciding = self.deciding
        return self.has_new_settings and (deciding is None or deciding.wins > deciding.losses)

    @property
    def is_clear_gain(self) -> bool:
        """Whether the tuned settings are adopted, and their gain is more than luck."""
        return self.is_adopted and self.deciding is not None and self.deciding.is_beyond_chance

    @property
    def headline(self) -> str:
        if not self.is_adopted:
            return "Stopped before it found better settings" if self.was_stopped else "No better settings were found"
        if self.deciding is None:
            return "Stopped, with the best settings so far"
        return self.deciding.text if self.is_clear_gain else f"{self.deciding.text}, which is within chance"

    @property
    def sentences(self) -> list[str]:
        """All that follows the headline."""
        found = [*self._about_the_check(), *self._about_moving()]
        if self.was_stopped and self.is_adopted and self.comparisons:
            found.append(f"The search was stopped after {counted(self.search_runs, 'run')}.")
        if self.failures:
            skipped = counted(len(self.failures), "setting")
            found.append(f"The search left out {skipped} with which your code failed, first at {self.failures[0]}")
        return found

    @property
    def definition(self) -> str:
        """Say what a success is. If the report counts none, it is empty."""
        counts_successes = any(each.measure is Measure.SUCCESSES for each in self.comparisons)
        return f"A success ends {self.success}." if counts_successes else ""

    def _about_the_check(self) -> list[str]:
        """Say what the check on new seeds found, or why there was none."""
        deciding = self.deciding
        if deciding is None and self.is_adopted:
            return ["They have not been checked on new seeds."]
        if deciding is None and self.was_stopped:
            return ["Your settings stay."]
        if deciding is None:
            return [f"Your settings stay, because none did better in a search of {counted(self.search_runs, 'run')}."]
        where = f"on {self.seeds} seeds that the search never saw"
        if not self.is_adopted:
            return [f"Your settings stay, because the best that it found did no better {where}.", f"{deciding.text}."]
        verdict = "is more than luck" if deciding.is_beyond_chance else "could be luck"
        found = [f"Measured {where}, the gain {verdict} ({p_value_in_words(deciding.p)})."]
        return found + [f"{each.text}." for each in self.comparisons if each is not deciding]

    def _about_moving(self) -> list[str]:
        """Say whether the gain remains with the optimum elsewhere, if that was tried."""
        moved = self.moved
        if moved is None:
            return []
        if not self.is_clear_gain:
            verdict = "With the optimum moved"
        elif moved.wins <= moved.losses:
            verdict = "The gain is lost when the optimum is moved"
        elif moved.is_beyond_chance:
            verdict = "A gain remains when the optimum is moved"
        else:
            verdict = "When the optimum is moved, the gain is within chance"
        return [f"{verdict}: {moved.change}."]
