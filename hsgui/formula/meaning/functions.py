"""The meaning of a call of one of our functions, or of a numpy method, given the values of its parts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from hsgui.formula.arithmetic.nodes import Number
from hsgui.formula.errors import Unreadable
from hsgui.formula.meaning.arrays import Arrays
from hsgui.formula.meaning.operators import elementwise
from hsgui.formula.meaning.reductions import Arguments, called_reduction, sorted_arguments
from hsgui.formula.meaning.scope import Scope, blaming
from hsgui.formula.meaning.values import Array, Value, element
from hsgui.formula.meaning.vector_functions import size_value, vector_function_value
from hsgui.formula.syntax.tree import Call, Extent, MethodCall
from hsgui.formula.tokens.words import INVERSES, PAIRED, RECIPROCALS, REDUCTIONS, VARIADIC, VECTOR_FUNCTIONS, arity

_IN_WORDS = {1: "one argument", 2: "two arguments", 3: "three arguments"}


def call_value(tree: Call, parts: Sequence[Value], scope: Scope) -> Value:
    """Return the value of a call. `parts` are those of its base and exponent, if it has them, and of its arguments."""
    values = list(parts)
    base = values.pop(0) if tree.base else None
    exponent = values.pop(0) if tree.exponent else None
    name = tree.name
    callee = tree.extent.first
    if tree.exponent and exponent and element(exponent).value == -1:  # sin^-1
        if name not in INVERSES:
            cause = "this is ambiguous: name the inverse function, or divide"
            raise scope.tokens.error(cause, callee, tree.exponent.extent.last)
        name = INVERSES[name]
        exponent = None
    arguments, axis = sorted_arguments(tree.arguments, values)
    if axis is not None and name not in ("cumsum", "cumprod", "diff"):
        raise Unreadable(f"{scope.tokens.shown(callee)} takes no axis")
    if base is not None:
        arguments.append(base)
    _check_count(name, len(arguments), callee, scope)
    if name in VECTOR_FUNCTIONS:
        value = vector_function_value(name, arguments, scope)
    else:
        value = _of_each_element(name, arguments, scope.arrays)
    return value if exponent is None else elementwise(scope, "^", value, exponent)


def _check_count(name: str, count: int, callee: int, scope: Scope) -> None:
    """Raise Unreadable if the function does not take this many arguments."""
    fewest, most = arity(name)
    if fewest <= count <= most:
        return
    if fewest == most:
        takes = _IN_WORDS[fewest]
    elif count < fewest:
        takes = f"at least {_IN_WORDS[fewest]}"
    else:
        takes = f"at most {_IN_WORDS[most]}"
    raise Unreadable(f"{scope.tokens.shown(callee)} takes {takes}, not {count}")


def _of_each_element(name: str, arguments: list[Value], arrays: Arrays) -> Value:
    """Apply a function element by element. One that is no operation itself is put in terms of those that are."""
    combined = arrays.combined
    first = arguments[0]
    one = Number(1.0)
    if name in VARIADIC:
        return reduce(lambda a, b: combined(name, a, b), arguments)
    if name == "log" and len(arguments) == 2:
        base = arguments[1]
        if element(base).value in (2, 10):
            return combined(f"log{element(base).value:g}", first)
        return combined("/", combined("ln", first), combined("ln", base))
    if name == "round" and len(arguments) == 2:
        scale = combined("^", Number(10.0), arguments[1])
        return combined("/", combined("round", combined("*", first, scale)), scale)
    if name in RECIPROCALS:
        return combined("/", one, combined(RECIPROCALS[name], first))
    if name == "square":
        return combined("^", first, Number(2.0))
    if name == "log1p":
        return combined("ln", combined("+", one, first))
    if name == "expm1":
        return combined("-", combined("exp", first), one)
    return combined("ln" if name == "log" else PAIRED.get(name, name), *arguments)


def method_value(tree: MethodCall, value: Value, parts: Sequence[Value], scope: Scope) -> Value:
    """Return the value of v.sum(), v.T or the like, given that of v and those of the arguments."""
    arguments, axis = sorted_arguments(tree.arguments, parts)
    if tree.name == "t":  # numpy's transpose leaves a vector as it is
        if not isinstance(value, Array):
            return value
        return replace(scope.arrays.transposed(value), orientation=value.orientation)
    if tree.name == "size":
        return vector_function_value("len", [value], scope)
    if tree.name == "shape":
        return size_value(value, arguments[0] if arguments else None, scope)
    if tree.name in REDUCTIONS:
        call = Extent(tree.place, tree.extent.last)
        loop = scope.ranges.open(scope.ranges.new_loop())
        with blaming(scope, *call):
            return called_reduction(tree.name, call, loop, Arguments([value, *arguments], axis), scope)
    if tree.name == "dot" and len(arguments) != 1:
        raise Unreadable("this takes one vector")
    if tree.name == "cumsum" and arguments:
        raise Unreadable("this takes no argument")
    return vector_function_value(tree.name, [value, *arguments], scope)
