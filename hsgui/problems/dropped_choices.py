"""Telling the user about choices that a variable can never take."""

from collections.abc import Sequence

from hsgui.support.cautions import Caution

_MOST_CHOICES_NAMED = 5


def dropped_choices_caution(name: str, dropped: Sequence[float], low: float, high: float, is_python: bool) -> Caution:
    """Explain why the variable `name`, with the bounds `low` and `high`, never takes the `dropped` values."""
    listed = ", ".join(f"{value:.12g}" for value in dropped[:_MOST_CHOICES_NAMED])
    if len(dropped) > _MOST_CHOICES_NAMED:
        listed += f" and {len(dropped) - _MOST_CHOICES_NAMED:,} more"
    reasons = []
    if any(not low <= value <= high for value in dropped):
        remedy = "widen them, or give None for them" if is_python else "widen them"
        reasons.append(f"its bounds are {low:g} to {high:g} ({remedy})")
    if any(low <= value <= high for value in dropped):
        reasons.append("it must be a whole number")
    return Caution("dropped choices", f"{name} never takes {listed} from its choices, because {' and '.join(reasons)}")
