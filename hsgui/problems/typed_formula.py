"""Making a test function of a formula that the user typed."""

from functools import lru_cache
from pathlib import Path

from hsgui.formula.code import fill_function, value_function
from hsgui.formula.index import Index
from hsgui.formula.reading import read
from hsgui.formula.tree import Apply, Comparison, Number, Reduce
from hsgui.formula.writing import latex, plain
from hsgui.problems.function import EQUALITY_TOLERANCE, Constraints, Function, Instance
from hsgui.support import checks


def typed_function(
    text: str, constraints: tuple[str, ...] = (), penalty: float = 1e6, dim: int | None = None
) -> Function:
    """Reads the formula. Nothing is compiled until it is evaluated.

    A constraint with an i is one for each i, and so the function is for `dim` variables only. Without a `dim` it serves
    for any number, and such a constraint is a single one: the total by which they are broken, which is charged alike.
    """
    counted = any(comparison.each for comparison in _function(text, constraints, penalty, None)[1])
    return _function(text, constraints, penalty, dim if counted else None)[0]


@lru_cache(maxsize=64)
def _function(
    text: str, constraints: tuple[str, ...], penalty: float, dim: int | None
) -> tuple[Function, list[Comparison]]:
    reading, limits = read(text, constraints), None
    if reading.comparisons:
        comparisons = reading.comparisons if dim else list(map(_totalled, reading.comparisons))
        inequalities = [comparison for comparison in comparisons if comparison.relation != "="]
        equalities = [comparison for comparison in comparisons if comparison.relation == "="]
        counts = (sum(_count(comparison, dim or 0) for comparison in kind) for kind in (inequalities, equalities))
        limits = Constraints(
            fill_function(inequalities + equalities), next(counts), next(counts), checks.real("penalty", penalty, 0.0)
        )
    instance = Instance((-5.0, 5.0), note="; ".join(map(plain, reading.comparisons)))

    def instantiate(wanted: int, folder: Path | None) -> Instance:
        if dim not in (None, wanted):  # the machine code would write past the room made for its constraints
            raise ValueError(f"this function was made for {dim} variables, not {wanted}")
        return instance

    function = Function(
        "formula",
        "Your formula",
        latex(reading.formula),
        value_function(reading.formula),
        instantiate,
        ("typed",),
        min_dim=max(reading.least, 1),
        max_dim=reading.most,
        constraints=limits,
    )
    return function, reading.comparisons


def _count(comparison: Comparison, dim: int) -> int:
    if comparison.each is None:
        return 1
    steps = comparison.each.last - comparison.each.first + 1
    return max(steps.replaced({"n": Index(dim)}).fixed or 0, 0)


def _totalled(comparison: Comparison) -> Comparison:
    if comparison.each is None:
        return comparison
    excess, zero = comparison.excess, Number(0.0)
    if comparison.relation == "=":
        excess = Apply("-", Apply("abs", excess), Number(EQUALITY_TOLERANCE))
    return Comparison(Reduce("+", Apply("max", excess, zero), comparison.each), "≤", zero)
