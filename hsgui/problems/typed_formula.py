"""Making a test function of a formula that the user typed."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from hsgui.formula.arithmetic.index import Index
from hsgui.formula.arithmetic.nodes import Apply, Comparison, Number, Reduce
from hsgui.formula.machine_code.functions import fill_function, value_function
from hsgui.formula.reading import read
from hsgui.formula.writing.display import latex, plain
from hsgui.problems.function import EQUALITY_TOLERANCE, Constraints, Function, Instance
from hsgui.support import checks

_DEFAULT_BOUNDS = (-5.0, 5.0)


class _Built(NamedTuple):
    """A formula's test function, and whether any of its constraints is one for each i."""

    function: Function
    has_indexed_constraint: bool


def typed_function(
    text: str, constraints: tuple[str, ...] = (), penalty: float = 1e6, dim: int | None = None
) -> Function:
    """Read a formula and its constraints, and return their test function. Nothing is compiled until it is evaluated.

    A constraint with an i is one for each i, and so the function is for `dim` variables only. Without a `dim` it serves
    for any number, and such a constraint is a single one: the total by which they are broken, which is charged alike.
    """
    for_any_dim = _build(text, constraints, penalty, None)
    if not for_any_dim.has_indexed_constraint:
        return for_any_dim.function
    return _build(text, constraints, penalty, dim).function


@lru_cache(maxsize=64)
def _build(text: str, constraints: tuple[str, ...], penalty: float, dim: int | None) -> _Built:
    """Make the test function for `dim` variables, or for any number if that is None."""
    reading = read(text, constraints)
    instance = Instance(_DEFAULT_BOUNDS, note="; ".join(map(plain, reading.comparisons)))

    def instantiate(wanted: int, folder: Path | None) -> Instance:
        if dim not in (None, wanted):  # the machine code would write past the room made for its constraints
            raise ValueError(f"this function was made for {dim} variables, not {wanted}")
        return instance

    function = Function(
        name="formula",
        title="Your formula",
        latex=latex(reading.formula),
        value=value_function(reading.formula),
        instance=instantiate,
        traits=("typed",),
        min_dim=max(reading.least, 1),
        max_dim=reading.most,
        constraints=_constraints(reading.comparisons, penalty, dim) if reading.comparisons else None,
    )
    return _Built(function, has_indexed_constraint=any(comparison.each for comparison in reading.comparisons))


def _constraints(comparisons: list[Comparison], penalty: float, dim: int | None) -> Constraints:
    """Return the comparisons as a function's constraints, with the inequalities first."""
    if not dim:
        comparisons = [_totalled(comparison) for comparison in comparisons]
    inequalities = [comparison for comparison in comparisons if comparison.relation != "="]
    equalities = [comparison for comparison in comparisons if comparison.relation == "="]
    return Constraints(
        fill=fill_function(inequalities + equalities),
        inequalities=sum(_count(comparison, dim or 0) for comparison in inequalities),
        equalities=sum(_count(comparison, dim or 0) for comparison in equalities),
        penalty=checks.real("penalty", penalty, 0.0),
    )


def _count(comparison: Comparison, dim: int) -> int:
    """Return how many constraints a comparison makes with this many variables."""
    if comparison.each is None:
        return 1
    steps = comparison.each.length.replaced({"n": Index(dim)})
    return max(steps.fixed or 0, 0)


def _totalled(comparison: Comparison) -> Comparison:
    """Turn a comparison for each i into one: that the total by which they are broken is at most 0."""
    if comparison.each is None:
        return comparison
    excess = comparison.excess
    if comparison.relation == "=":
        excess = Apply("-", Apply("abs", excess), Number(EQUALITY_TOLERANCE))
    zero = Number(0.0)
    return Comparison(Reduce("+", Apply("max", excess, zero), comparison.each), "≤", zero)
