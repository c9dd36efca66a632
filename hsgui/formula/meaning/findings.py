"""What was learnt about a formula or a constraint, besides its arithmetic."""

from typing import NamedTuple

from hsgui.formula.meaning.scope import MatrixProduct, NameValues, Scope
from hsgui.formula.syntax.tree import Extent
from hsgui.formula.text.doubts import Doubt
from hsgui.formula.tokens.token import Tokens


class Findings(NamedTuple):
    """The final state of a text's `Ranges`, `Arrays` and `Usage`, where each field is explained."""

    tokens: Tokens
    names: NameValues
    least: int
    most: int
    over_all: bool
    sums: int
    counts_from_one: bool
    has_subscripts: bool
    x0: Extent | None
    matrix_products: tuple[MatrixProduct, ...]
    decimal_commas: frozenset[int]
    doubts: tuple[Doubt, ...]


def findings_of(scope: Scope) -> Findings:
    """Return what the evaluation of a whole text has recorded."""
    usage = scope.usage
    return Findings(
        tokens=scope.tokens,
        names=scope.names,
        least=scope.ranges.least,
        most=scope.ranges.most,
        over_all=scope.ranges.over_all,
        sums=scope.arrays.sums,
        counts_from_one=usage.counts_from_one,
        has_subscripts=usage.has_subscripts,
        x0=usage.x0,
        matrix_products=tuple(usage.matrix_products),
        decimal_commas=frozenset(usage.decimal_commas),
        doubts=tuple(usage.doubts),
    )
