"""What the names that a for loop changes hold after it, as the sums, products and vectors that it builds.

A loop's body is evaluated once, for a general step. Each name that it sets starts as a `Running` node, which stands for
its value at the step before. If s ends as Running(s) + term, then the loop adds the sum of the terms to s.
"""

from collections.abc import Mapping, Set
from dataclasses import replace
from typing import NamedTuple

from hsgui.formula.arithmetic.nodes import Apply, Node, Running, Span
from hsgui.formula.errors import Unreadable
from hsgui.formula.meaning.arrays import Arrays
from hsgui.formula.meaning.scope import NameValues, Scope
from hsgui.formula.meaning.values import Array, Value, element

_REDUCTION_OF = {"+": "+", "-": "+", "*": "*", "/": "*", "min": "min", "max": "max"}
_INVERSE_OF = {"+": "-", "*": "/"}
_NEUTRAL_START = {"+": 0, "*": 1}
_CANNOT_BUILD = (
    "a loop can only add to a name, multiply it, or keep its min or max, by what does not build on the last step"
)


class _Update(NamedTuple):
    """One thing that a step does to a name: s + term, or max(s, term)."""

    operation: str
    term: Node


def values_after_loop(symbols: Mapping[str, str], before: NameValues, filled: Set[str], scope: Scope) -> NameValues:
    """Close a for loop, and return the value of each name that it sets, or None where that does not outlast it.

    `symbols` has the symbol of each name's `Running` node, `filled` the names that were set one element at a time, and
    `scope` the values at the end of the body.
    """
    span = scope.ranges.close()
    running = {*symbols.values()}
    after: dict[str, Value | None] = {}
    for name, symbol in symbols.items():
        value = scope.names[name]
        if name in filled and isinstance(value, Array):
            after[name] = _whole_vector(before.get(name), value, span, running)
        elif value is not None and symbol in element(value).free:
            after[name] = _total(before.get(name), value, span, running, symbol, scope.arrays)
        else:
            after[name] = None
    return after


def _whole_vector(before: Value | None, so_far: Array, span: Span, running: set[str]) -> Array:
    """Return the vector that w(i) = ... has filled by the end of the loop."""
    if so_far.element.free & running or isinstance(before, Running):
        raise Unreadable(_CANNOT_BUILD)
    if isinstance(before, Array) and before.length != span.last:
        raise Unreadable("this loop must set every element of its vector")
    return Array(so_far.element, span.last)


def _total(before: Value | None, value: Value, span: Span, running: set[str], symbol: str, arrays: Arrays) -> Value:
    """Return the final value of a name that each step builds on: for s = s + term, its first value plus the sum."""
    start, updates = _updates(element(value), running, symbol)
    if before is None:
        raise Unreadable("a name that this loop builds on needs a value before the loop")
    if not isinstance(start, Running) or len({_REDUCTION_OF[update.operation] for update in updates}) != 1:
        raise Unreadable(_CANNOT_BUILD)
    # Several updates become one: s - a + b is s - (a - b).
    operation, terms = updates[0]
    reduction = _REDUCTION_OF[operation]
    for update in updates[1:]:
        joined_by = reduction if update.operation == operation else _INVERSE_OF[reduction]
        terms = element(arrays.combined(joined_by, terms, update.term))
    node = arrays.reduction(reduction, terms, span)
    total = replace(value, element=node) if isinstance(value, Array) else node
    if not isinstance(before, Array) and operation in _NEUTRAL_START and before.value == _NEUTRAL_START[operation]:
        return total
    return arrays.combined(operation, before, total)


def _updates(node: Node, running: set[str], symbol: str) -> tuple[Node, list[_Update]]:
    """Take a name's value at the end of a step apart, into what it starts from and the updates in their order."""
    updates = []
    while isinstance(node, Apply) and node.operation in _REDUCTION_OF:
        left, right = node.operands
        builds_on_left = symbol in left.free
        term = right if builds_on_left else left
        if term.free & running or (not builds_on_left and node.operation in ("-", "/")):
            raise Unreadable(_CANNOT_BUILD)
        updates.append(_Update(node.operation, term))
        node = left if builds_on_left else right
    return node, updates[::-1]
