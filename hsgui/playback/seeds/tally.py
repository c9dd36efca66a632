"""What the runs of many seeds add up to: wins, successes, median results and peaks held.

Each kind of tally is data, with a value for each racer. Its `text` says the same in complete sentences.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from hsgui.analysis.batch.measures import SIGNIFICANCE
from hsgui.support.numerals import counted, digits_to_tell_apart, shown

_SMALLEST_P_SHOWN = 0.001
_MOST_DIGITS = 8
_NO_BREAK = "\N{NO-BREAK SPACE}"


def sign_test(wins: int, losses: int) -> float:
    """Return the two-sided p-value of the exact binomial test that a win and a loss are equally likely."""
    from scipy.special import bdtr  # scipy.stats has the whole test, but takes five times as long to import

    if wins == losses:
        return 1.0
    return min(1.0, 2 * float(bdtr(min(wins, losses), wins + losses, 0.5)))


def p_value_in_words(p: float) -> str:
    """Return words such as "p = 0.03" or "p < 0.001", which no line break can split."""
    words = f"p < {_SMALLEST_P_SHOWN}" if p < _SMALLEST_P_SHOWN else f"p = {shown(p, 2)}"
    return words.replace(" ", _NO_BREAK)


def _listed(labels: Sequence[str], values: Sequence[object]) -> str:
    """List each value with its racer. Semicolons part them, since a label may hold a comma."""
    return "; ".join(f"{value} for {label}" for label, value in zip(labels, values, strict=True))


@dataclass(frozen=True)
class Wins:
    """How often each racer alone ended with the best result of a seed."""

    labels: tuple[str, ...]
    runs: int
    counts: tuple[int, ...]
    ties_at_optimum: int  # ties in which the leaders ended nearer to the optimum than `floor`
    floor: float
    # The sign test of the two racers with most wins. With more racers it needs no correction, since it asks only
    # whether the first is really first (Hung and Fithian, "Rank verification for exponential families", 2019).
    p: float

    @property
    def ties(self) -> int:
        return self.runs - sum(self.counts)

    @property
    def about_ties(self) -> str:
        """Say how many ties there were, and why. Without ties it is empty."""
        if not self.ties:
            return ""
        who = "both" if len(self.labels) == 2 else "two or more"
        at_optimum = f"within {shown(self.floor)} of the best possible f"
        if self.ties_at_optimum == self.ties:
            where = at_optimum
        elif self.ties_at_optimum:
            where = f"{at_optimum}, or with the same f"
        else:
            where = "with the same f"
        return f"{counted(self.ties, 'tie')}: {who} ended {where}."

    @property
    def about_luck(self) -> str:
        """Say whether the leader's number of wins is more than luck. If nobody won, it is empty."""
        if not any(self.counts):
            return ""
        subject = "The difference in wins" if len(self.labels) == 2 else "The lead over second place"
        verdict = "is more than luck" if self.p < SIGNIFICANCE else "could be luck"
        return f"{subject} {verdict} ({p_value_in_words(self.p)})."

    @property
    def remarks(self) -> str:
        return f"{self.about_ties} {self.about_luck}".strip()

    @property
    def text(self) -> str:
        return f"Wins in {counted(self.runs, 'run')}: {_listed(self.labels, self.counts)}. {self.remarks}"


@dataclass(frozen=True)
class Successes:
    """How many runs of each racer ended feasible and near the optimum."""

    labels: tuple[str, ...]
    runs: int
    counts: tuple[int, ...]
    threshold: float | None  # how near in f; None if the optimum is unknown, so that being feasible is enough
    goal: str  # the words that complete "runs that end ..."
    is_minimum_zero: bool = False

    @property
    def heading(self) -> str:
        """A short name for the count. Where the minimum is 0, the threshold is simply a value of f."""
        if self.threshold is not None and self.is_minimum_zero:
            return f"Runs with f\N{NO-BREAK SPACE}≤\N{NO-BREAK SPACE}{shown(self.threshold)}"
        return f"Runs {self.goal}"

    @property
    def text(self) -> str:
        if len(self.labels) == 1:
            return f"{self.counts[0]} of {self.runs} runs end {self.goal}."
        return f"Runs that end {self.goal}, out of {self.runs}: {_listed(self.labels, self.counts)}."


@dataclass(frozen=True)
class Medians:
    """The result of each racer's middle run. None stands for an infeasible result."""

    labels: tuple[str, ...]
    values: tuple[float | None, ...]
    bests: tuple[float | None, ...]  # of each racer's best run
    digits: int = 4  # enough to show how far they are from the optimum

    @property
    def numerals(self) -> list[str]:
        """Return the medians as text, with enough digits to tell them apart."""
        known = sorted(value for value in self.values if value is not None)
        needed = max(map(digits_to_tell_apart, known, known[1:]), default=0)
        digits = min(max(needed, self.digits), _MOST_DIGITS)
        return [result_in_words(value, digits) for value in self.values]

    @property
    def text(self) -> str:
        if len(self.labels) == 1:
            best = result_in_words(self.bests[0], self.digits)
            return f"The median result is {self.numerals[0]}, and the best is {best}."
        return f"Median result: {_listed(self.labels, self.numerals)}."


def result_in_words(value: float | None, digits: int = 4) -> str:
    """Return a run's result as text. None stands for an infeasible one."""
    return "infeasible" if value is None else shown(value, digits)


@dataclass(frozen=True)
class PeaksHeld:
    """How many of the problem's peaks each racer held at the end of its runs."""

    labels: tuple[str, ...]
    runs: int
    peaks: int
    means: tuple[float, ...]
    complete: tuple[int, ...]  # the runs that held every peak

    @property
    def shares(self) -> list[float]:
        """Each racer's mean, as a share of all the peaks."""
        return [mean / max(1, self.peaks) for mean in self.means]

    @property
    def numerals(self) -> list[str]:
        """The means as text."""
        return [self._numeral(mean) for mean in self.means]

    def _numeral(self, mean: float) -> str:
        """Return a mean with enough decimals that it reads as all the peaks, or as none, only if every run agrees."""
        extremes = (0, self.peaks)
        decimals = 1
        while mean not in extremes and round(mean, decimals) in extremes:
            decimals += 1
        return f"{mean:.{decimals}f}"

    def average_in_words(self, racer: int) -> str:
        return f"{self.labels[racer]} ends with {self.numerals[racer]} of {counted(self.peaks, 'peak')} on average"

    @property
    def text(self) -> str:
        return " ".join(
            f"{self.average_in_words(racer)}, and all of them in {complete} of {self.runs} runs."
            for racer, complete in enumerate(self.complete)
        )


Tally: TypeAlias = Wins | Successes | Medians | PeaksHeld
