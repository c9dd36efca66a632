"""The evidence for a claim: case by case, two figures of ours and the same two from the paper."""

from typing import NamedTuple


class Figure(NamedTuple):
    """One number, and the algorithm or setting that gave it."""

    name: str
    value: float


class Comparison(NamedTuple):
    """The best figure among those that a claim favours, beside the best of their rivals."""

    favoured: Figure
    rival: Figure
    supports: bool | None  # None where the figures cannot decide, as when every method fails


class Case(NamedTuple):
    """One function or setting on which a claim is tested."""

    name: str
    ours: Comparison
    printed: Comparison | None = None  # None where the paper prints no numbers
    own_instance: bool = False  # our shift or rotation stands in for the paper's

    @property
    def is_counted(self) -> bool:
        """Whether both sides decide it. If not, it counts neither for the claim nor against it."""
        return self.ours.supports is not None and (self.printed is None or self.printed.supports is not None)


class Evidence(NamedTuple):
    """All the cases of one test."""

    favoured: str  # the heading of the favoured figures
    rival: str  # the heading of the rivals' figures
    cases: tuple[Case, ...]

    @property
    def counted_cases(self) -> list[Case]:
        return [case for case in self.cases if case.is_counted]

    @property
    def is_printed(self) -> bool:
        """Whether there are figures from the paper to show beside ours."""
        return any(case.printed is not None for case in self.cases)
