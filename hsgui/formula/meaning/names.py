"""What a name stands for."""

from hsgui.formula.arithmetic.index import Index, N
from hsgui.formula.arithmetic.nodes import Count, Node, Number, Variable
from hsgui.formula.errors import Unreadable
from hsgui.formula.meaning.scope import Scope, blaming
from hsgui.formula.meaning.values import Array, Value, all_variables
from hsgui.formula.syntax.tree import Name
from hsgui.formula.tokens.words import CONSTANTS


def name_value(tree: Name, scope: Scope) -> Value:
    """Return the value of a name, before any subscript."""
    tokens = scope.tokens
    naming = scope.naming
    place = tree.extent.first
    is_defined_kind = tokens[place].kind == "defined"
    if is_defined_kind and tree.text in scope.names:
        return defined_value(tree.text, place, scope)
    name = tree.text.lower()
    if name == naming.vector and not _is_one_of_several_arguments(name, scope):
        if tokens[place + 1].kind not in ("_", "[", "number"):
            scope.usage.last_plain_x = place
        return all_variables()
    if name in naming.letters:
        return _variable(name, scope)
    if name == naming.vector + "i":
        counter = _counter_i(place, scope)
        if isinstance(counter, Count):
            scope.usage.counts_from_one = True
            scope.ranges.require_within(counter.index, N)
            return Variable(counter.index)
    if name in CONSTANTS:
        return Number(CONSTANTS[name], name)
    if name in ("n", "d", "dim"):
        return Count(N)
    if name == "i":
        return _counter_i(place, scope)
    if name == "x" and tokens.source.is_constraint and naming.declared == 1:
        return all_variables()  # a constraint need not know what pasted code calls its vector
    if is_defined_kind:
        raise Unreadable(f"{tokens.shown(place)} has no value here")
    raise Unreadable(f"unknown name {tokens.shown(place)}: {naming.advice}")


def defined_value(name: str, place: int, scope: Scope) -> Value:
    """Return the value that a statement or a loop gave the name, which is used at `place`."""
    scope.usage.unread.pop(name, None)
    value = scope.names.get(name)
    if value is None:
        raise scope.tokens.error(f"{name!r} has no value here: only sums, products and vectors outlast a loop", place)
    return value


def one_number(value: Value, scope: Scope) -> Node:
    """Return a value where one number is needed. A plain x is then the first variable, and any other vector fails."""
    if not isinstance(value, Array):
        return value
    program_uses_vector = scope.notation.program and (scope.ranges.over_all or scope.usage.has_subscripts)
    if not value.plain_x or scope.notation.bold or program_uses_vector:
        raise Unreadable("this is a vector, where one number is needed: put it in sum(...), or take one element")
    with blaming(scope, scope.usage.last_plain_x, scope.usage.last_plain_x):
        return scope.arrays.at(value, _variable(scope.naming.vector, scope).place)


def _is_one_of_several_arguments(name: str, scope: Scope) -> bool:
    """Return whether this is like the x of def f(x, y), which is one number."""
    naming = scope.naming
    return scope.notation.program and name in naming.letters and 1 < naming.declared == len(naming.letters)


def _variable(name: str, scope: Scope) -> Variable:
    """Return the single variable that a letter such as y stands for."""
    naming = scope.naming
    if name not in naming.letters:
        raise Unreadable(f"unknown name {name!r}: {naming.advice}")
    if name == naming.result:
        raise Unreadable(f"{name!r} names the result, so it cannot be a variable too")
    scope.usage.counts_from_one = True
    scope.ranges.need(naming.letters[name])
    return Variable(Index(naming.letters[name]))


def _counter_i(place: int, scope: Scope) -> Value:
    """Return the value of i, for the i or xi at `place`."""
    if "i" in scope.names:
        return defined_value("i", place, scope)
    tokens = scope.tokens
    first = place - 2 if place >= 2 and tokens[place - 1].kind == "_" else place  # all of x_i
    raise tokens.error(f"{tokens.shown(first, place)} has a meaning only inside sum(...) or prod(...)", first, place)
