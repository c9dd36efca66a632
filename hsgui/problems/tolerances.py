"""By how much a point may break its constraints and still count as feasible."""

from typing import Any, NamedTuple

from hsgui.problems.function import EQUALITY_TOLERANCE, FEASIBILITY_TOLERANCE
from hsgui.support import checks
from hsgui.support.compiling import compiled

_SMALLEST_UNIT = 1e-60  # stands in for a tolerance of 0, which nothing can be divided by


class Tolerances(NamedTuple):
    """A problem's two tolerances.

    Kernels compare every violation with the constant FEASIBILITY_TOLERANCE. A problem with another tolerance therefore
    gives them *scaled* violations, which pass that test exactly when the true ones are within its own tolerance.
    """

    feasibility: float = FEASIBILITY_TOLERANCE  # on the sum of all violations
    equality: float = EQUALITY_TOLERANCE  # taken off each |h| before it is added to that sum

    def replaced(self, feasibility: float | None, equality: float | None) -> "Tolerances":
        """Return these tolerances with any that are given in their place."""
        return Tolerances(
            feasibility=self.feasibility if feasibility is None else feasibility,
            equality=self.equality if equality is None else equality,
        )

    def scaled(self, violation: float) -> float:
        """Convert a true violation to the one that a kernel is given."""
        return rescaled(violation, self.feasibility, FEASIBILITY_TOLERANCE)

    def unscaled(self, violation: float) -> float:
        """Convert a kernel's violation back to the constraints' own units."""
        return rescaled(violation, FEASIBILITY_TOLERANCE, self.feasibility)


DEFAULT_TOLERANCES = Tolerances()


def read_tolerance(name: str, value: Any) -> float | None:
    """Check a tolerance that the user gave. None stands for the default."""
    if value is None:
        return None
    return checks.real(name, value, 0)


@compiled
def just_beyond(tolerance: float) -> float:
    """Return a violation that is only just too large for this tolerance."""
    return tolerance * (1 + 1e-12) + 1e-300  # the second term is for a tolerance of 0


@compiled
def rescaled(violation: float, old_tolerance: float, new_tolerance: float) -> float:
    """Scale a violation in proportion to the tolerances. Rounding never changes whether it is feasible."""
    if old_tolerance == new_tolerance:
        return violation
    scaled = violation * (max(new_tolerance, _SMALLEST_UNIT) / max(old_tolerance, _SMALLEST_UNIT))
    if violation <= old_tolerance:
        return min(scaled, new_tolerance)
    least = just_beyond(new_tolerance)
    return least if scaled < least else scaled  # NaN stays NaN
