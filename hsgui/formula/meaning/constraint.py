"""The meaning of one constraint's text: its comparisons, each perhaps for every i."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from hsgui.formula.arithmetic.nodes import Comparison, Node, Span
from hsgui.formula.meaning.arrays import Arrays
from hsgui.formula.meaning.expressions import evaluate
from hsgui.formula.meaning.findings import Findings, findings_of
from hsgui.formula.meaning.kinds import names_for_parser
from hsgui.formula.meaning.loops import loop_of, open_sum, run_over
from hsgui.formula.meaning.names import one_number
from hsgui.formula.meaning.ranges import Loop, Ranges
from hsgui.formula.meaning.scope import Scope, Usage, blaming
from hsgui.formula.meaning.values import Array, Value
from hsgui.formula.syntax.constraints import Chain, parse_constraint
from hsgui.formula.tokens.naming import Naming
from hsgui.formula.tokens.token import Tokens


class ConstraintMeaning(NamedTuple):
    """A constraint as arithmetic, with what the later checks need to know."""

    comparisons: tuple[Comparison, ...]
    findings: Findings


def constraint_meaning(tokens: Tokens, naming: Naming, names: Mapping[str, Node], sums: int) -> ConstraintMeaning:
    """Return the comparisons of a constraint.

    `names` are those that the formula shares with it, and `sums` is how many the texts before it have.
    """
    scope = Scope(tokens, naming, Arrays(Ranges(), sums), Usage(), names)
    parsed = parse_constraint(tokens, names_for_parser(scope))
    scope.usage.doubts += parsed.doubts
    scope.usage.decimal_commas |= parsed.decimal_commas
    limits = loop_of(parsed.tree.limits, scope, evaluate)
    comparisons = []
    for chain in parsed.tree.chains:
        loop = replace(limits, counter=scope.ranges.new_loop().counter, needs=[])
        with blaming(scope, *chain.extent):
            comparisons += _comparisons(chain, loop, scope)
    return ConstraintMeaning(tuple(comparisons), findings_of(scope))


def _comparisons(chain: Chain, loop: Loop, scope: Scope) -> list[Comparison]:
    """Return the comparison of each side of a chain with the next."""
    inner = open_sum(loop, scope)
    values = [evaluate(side, inner) for side in chain.sides]
    sides, span = _closed(values, loop, scope)
    sides = [scope.arrays.with_counters_renamed(side, loop.counter) for side in sides]
    return [
        Comparison(left, relation, right, each=span if left.free or right.free else None)
        for left, relation, right in zip(sides, chain.relations, sides[1:], strict=False)
    ]


def _closed(values: list[Value], loop: Loop, scope: Scope) -> tuple[list[Node], Span | None]:
    """Close a chain's loop. Return its sides at a general step, and the span of i if anything depends on i.

    Vectors are compared element by element, but a plain x alone is the first variable.
    """
    vectors = [value for value in values if isinstance(value, Array)]
    by_element = any(scope.notation.bold or not vector.plain_x for vector in vectors)
    if by_element:
        for vector in vectors[1:]:
            scope.ranges.same_length(vectors[0].length, vector.length)
        run_over(loop, vectors[0], scope)
        sides = [scope.arrays.at(value, loop.index) if isinstance(value, Array) else value for value in values]
    else:
        sides = [one_number(value, scope) for value in values]
    if not loop.needs and not any(side.free for side in sides):
        scope.ranges.drop()
        return sides, None
    return sides, scope.ranges.close(within_n=not by_element)._replace(counter="i")
