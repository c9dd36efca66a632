"""The values that an assignment gives its names. Wherever a name is used later, its value takes its place."""

from dataclasses import replace

from hsgui.formula.arithmetic.index import Index
from hsgui.formula.errors import Unreadable
from hsgui.formula.meaning.expressions import evaluate
from hsgui.formula.meaning.loops import close_as_vector, loop_of, open_sum
from hsgui.formula.meaning.names import defined_value, one_number
from hsgui.formula.meaning.operators import elementwise
from hsgui.formula.meaning.ranges import Loop
from hsgui.formula.meaning.scope import Scope
from hsgui.formula.meaning.values import PLACE, Array, Value, index_of
from hsgui.formula.syntax.statements import ELEMENTS_IN_ORDER, Assignment, ElementAssignment, VectorDefinition


def assigned_values(statement: Assignment, scope: Scope) -> dict[str, Value]:
    """Return the value of each name in a = 2, a, b = x, or s += a."""
    values = [evaluate(tree, scope) for tree in statement.values]
    if statement.operator:
        place = statement.extent.first
        before = defined_value(scope.tokens[place].text, place, scope)
        values[0] = elementwise(scope, statement.operator, before, values[0])
    count = len(statement.names)
    vector = values[0]
    if count > 1 and len(values) == 1 and isinstance(vector, Array) and vector.length.fixed in (None, count):
        scope.usage.has_subscripts = True
        scope.ranges.require(vector.length - count, "this has too few values to unpack")
        values = scope.arrays.items(replace(vector, length=Index(count)))
    if len(values) != count:
        raise Unreadable(f"there are {count} names here, but not as many values")
    return dict(zip(statement.names, values, strict=True))


def defined_vector(statement: VectorDefinition, scope: Scope) -> Array:
    """Return the vector that w_i = ... defines."""
    loop = loop_of(statement.limits, scope, evaluate)
    item = one_number(evaluate(statement.element, open_sum(loop, scope)), scope)
    return close_as_vector(loop, item, scope)


def vector_so_far(statement: ElementAssignment, loop: Loop, scope: Scope) -> Array:
    """Return the vector that w(i) = ... has filled by a general step of the loop."""
    place = index_of(evaluate(statement.subscript, scope))
    if place is not None and scope.notation.from_zero:
        place += 1
    if place != loop.index:
        raise scope.tokens.error(ELEMENTS_IN_ORDER, statement.extent.first, statement.subscript.extent.last)
    item = evaluate(statement.element, scope)
    if isinstance(item, Array):
        raise Unreadable("an element is one number, not a vector")
    return Array(scope.arrays.replaced(item, {loop.counter: PLACE}), loop.index)
