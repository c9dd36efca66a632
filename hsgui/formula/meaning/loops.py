"""Opening the loop of a sum, a generator or a `for`, and giving its names their values."""

from dataclasses import replace
from typing import NamedTuple

from hsgui.formula.arithmetic.index import ONE, Index
from hsgui.formula.arithmetic.nodes import Count, Node
from hsgui.formula.errors import Unreadable
from hsgui.formula.meaning.ranges import DIFFERENT_LENGTHS, Loop, shortest
from hsgui.formula.meaning.scope import Evaluate, Scope, blaming
from hsgui.formula.meaning.values import PLACE, Array, Value, index_of
from hsgui.formula.syntax.loops import LIMITS_ADVICE
from hsgui.formula.syntax.tree import Enumerate, Generator, Iterated, Iteration, Limits, Zip


class Step(NamedTuple):
    """An open loop, and the values that its names have at a general step."""

    loop: Loop
    values: dict[str, Value]


def loop_of(limits: Limits, scope: Scope, evaluate: Evaluate) -> Loop:
    """Return a loop, not yet open, with any limits that were typed."""
    loop = replace(scope.ranges.new_loop(), name=limits.counter)
    for bound in limits.bounds:
        with blaming(scope, *bound.extent):
            limit = _limit(evaluate(bound.value, scope), is_upper=bound.role == "last") + bound.shift
            if bound.role == "first":
                loop.first = limit
            elif bound.role == "last":
                loop.last = limit
            elif limit - 1 != loop.first:
                raise Unreadable("an index rises in steps of 1")
    return loop


def _limit(value: Value, is_upper: bool = False) -> Index:
    limit = index_of(value, is_upper)
    if limit is None:
        raise Unreadable(LIMITS_ADVICE)
    return limit


def open_sum(loop: Loop, scope: Scope) -> Scope:
    """Open a sum's loop, and return the scope of its body, in which its counter has a value.

    A sum with no limits leaves i as it is if the text has an i of its own.
    """
    scope.ranges.open(loop)
    if loop.name == "i" and not loop.first and _has_own_i(scope):
        return scope
    return scope.with_names({loop.name: Count(loop.index)})


def _has_own_i(scope: Scope) -> bool:
    return "i" in scope.names and any(token.kind == "defined" and token.text == "i" for token in scope.tokens)


def run_over(loop: Loop, vector: Array, scope: Scope) -> None:
    """Keep a loop within a vector. This goes before its other needs, so that the vector gives the loop its length."""
    earlier = loop.needs
    loop.needs = []
    scope.ranges.require_within(loop.index, vector.length)
    loop.needs += earlier


def open_iteration(iteration: Iteration, scope: Scope, evaluate: Evaluate) -> Step:
    """Open the loop of a `for`."""
    vectors = _vectors(iteration.over, iteration.extent.first, scope, evaluate)
    with blaming(scope, *iteration.extent):
        if len(iteration.names) != len(vectors):
            raise Unreadable(f"this loop gives {len(vectors)} values at each step, not {len(iteration.names)}")
        length = shortest([vector.length for vector in vectors])
        loop = scope.ranges.open(replace(scope.ranges.new_loop(), first=ONE, last=length))
        for vector in vectors:
            scope.ranges.require(vector.length - length, DIFFERENT_LENGTHS)
        if any(vector.rows for vector in vectors):
            raise Unreadable("a loop cannot run over a matrix: loop over the numbers of its rows")
        values = [scope.arrays.at(vector, loop.index) for vector in vectors]
    return Step(loop, dict(zip(iteration.names, values, strict=True)))


def _vectors(over: Iterated, first: int, scope: Scope, evaluate: Evaluate) -> list[Array]:
    """Return the vector that each name of a loop runs over. `first` is the place of its `for`."""
    if isinstance(over, Zip):
        return [vector for part in over.parts for vector in _vectors(part, first, scope, evaluate)]
    if isinstance(over, Enumerate):
        vectors = _vectors(over.inner, first, scope, evaluate)
        start = Index(0)
        if over.start is not None:
            with blaming(scope, first, over.start.extent.last):
                start = _limit(evaluate(over.start, scope))
        return [replace(vectors[0], element=Count(PLACE + start - 1), rows=None), *vectors]
    value = evaluate(over, scope)
    if not isinstance(value, Array):
        raise scope.tokens.error("a loop runs over a vector or a range, not over one number", first, over.extent.last)
    return [value]


def generator_value(tree: Generator, scope: Scope, evaluate: Evaluate) -> Array:
    """Return the vector that `a**2 for a in x` makes."""
    loop, values = open_iteration(tree.iteration, scope, evaluate)
    item = evaluate(tree.item, scope.with_names(values))
    if isinstance(item, Array):
        raise Unreadable("each step of this loop must give one number, not a vector")
    return close_as_vector(loop, item, scope)


def close_as_vector(loop: Loop, item: Node, scope: Scope) -> Array:
    """Close a loop that starts at 1, and return the vector of what `item` is at each step."""
    general_element = scope.arrays.replaced(item, {loop.counter: PLACE})
    return Array(general_element, scope.ranges.close().last)
