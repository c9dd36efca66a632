"""Formulas that users type."""

from functools import lru_cache

from hsgui import checks
from hsgui.problems.formula.code import fill_function, value_function
from hsgui.problems.formula.errors import FormulaError
from hsgui.problems.formula.reading import read
from hsgui.problems.formula.writing import latex, plain
from hsgui.problems.function import Constraints, Function, Instance

__all__ = ["FormulaError", "dimension_of", "typed_function"]


def dimension_of(text: str, constraints: tuple[str, ...] = ()) -> int:
    """The dimension to use when none is given."""
    reading = read(text, constraints)
    return max(reading.highest, 2 if reading.over_all or not reading.highest else 1)


@lru_cache(maxsize=64)
def typed_function(text: str, constraints: tuple[str, ...] = (), penalty: float = 1e6) -> Function:
    """Reads the formula. Nothing is compiled until it is evaluated."""
    reading, limits = read(text, constraints), None
    if reading.comparisons:
        ordered = sorted(reading.comparisons, key=lambda comparison: comparison.relation == "=")
        equalities = sum(comparison.relation == "=" for comparison in ordered)
        weight = checks.real("penalty", penalty, 0.0)
        limits = Constraints(fill_function(ordered), len(ordered) - equalities, equalities, weight)
    instance = Instance((-5.0, 5.0), note="; ".join(map(plain, reading.comparisons)))
    return Function(
        "formula",
        "Your formula",
        latex(reading.formula),
        value_function(reading.formula),
        lambda dim, folder: instance,
        ("typed",),
        min_dim=max(reading.highest, 1),
        constraints=limits,
    )
