"""The meaning of the functions of MATLAB and numpy that make vectors, measure them or run along them."""

from dataclasses import replace

from hsgui.formula.arithmetic.index import ONE, Index
from hsgui.formula.arithmetic.nodes import Count, Entry, Node, Number
from hsgui.formula.errors import Unreadable
from hsgui.formula.meaning.names import one_number
from hsgui.formula.meaning.reductions import AXES
from hsgui.formula.meaning.scope import Scope, assume_x_is_row
from hsgui.formula.meaning.values import PLACE, Array, Orientation, Value, element, index_of, node_of

_NEEDS_VECTOR = "this takes a vector, such as x"
_FILLINGS = {"ones": 1.0, "ones_like": 1.0, "zeros": 0.0, "zeros_like": 0.0}


def vector_function_value(name: str, arguments: list[Value], scope: Scope) -> Value:
    """Return the value of one of `words.VECTOR_FUNCTIONS`, given as many arguments as it takes."""
    first, *others = arguments
    if name == "repmat" and any(index_of(copies) != ONE for copies in others):
        raise Unreadable("this can only repeat a row once for each point, as in repmat(v, size(x, 1), 1)")
    if name in ("array", "repmat"):
        return first
    if name == "range":
        start, stop = arguments[:2] if others else (Number(0.0), first)
        step = arguments[2] if len(arguments) == 3 else Number(1.0)
        return scope.arrays.stepping(start, step, stop, includes_last=False)
    if name == "linspace":
        low, high, count = (one_number(argument, scope) for argument in arguments)
        return _evenly_spaced(low, high, count, scope)
    if name in ("ones", "zeros"):
        return _filled(Number(_FILLINGS[name]), arguments, scope)
    if name == "size" and (others or not scope.notation.python):
        return size_value(first, others[0] if others else None, scope)
    if name == "len" and isinstance(first, Array) and first.rows and scope.notation.python:
        return node_of(first.rows)
    if not isinstance(first, Array) or first.rows:
        raise Unreadable(_NEEDS_VECTOR)
    return _of_vector(name, replace(first, plain_x=False), others, scope)


def _of_vector(name: str, vector: Array, others: list[Value], scope: Scope) -> Value:
    """Return the value of a function whose first argument must be a vector."""
    arrays = scope.arrays
    if name in ("len", "size"):
        return arrays.count(vector.length)
    if name in ("ones_like", "zeros_like"):
        return replace(vector, element=Number(_FILLINGS[name]))
    if name == "dot":
        return arrays.dot(vector, others[0])
    if name == "sumsqr":
        square = element(arrays.combined("^", vector, Number(2.0)))
        return arrays.reduced("+", replace(vector, element=square))
    if name == "diff":
        difference = element(arrays.combined("-", arrays.at(vector, PLACE + 1), vector.element))
        return arrays.vector(difference, vector.length - 1, vector.orientation)
    if others and element(others[0]).value not in AXES:
        raise Unreadable("the second argument can only be an axis")
    return arrays.accumulated("+" if name == "cumsum" else "*", vector)


def size_value(array: Value, axis: Value | None, scope: Scope) -> Value:
    """Return MATLAB's size or numpy's shape: the length along one axis, or a list of both."""
    arrays = scope.arrays
    if not isinstance(array, Array):
        raise Unreadable(_NEEDS_VECTOR)
    if axis is None:
        assume_x_is_row(scope)
        return arrays.listed([[node_of(array.rows or ONE), arrays.count(array.length)]], Orientation.LIKE_X)
    number = element(axis).value
    if number == (0 if scope.notation.python else 1):
        # size(x, 1) is n for a single point, but 1 for code that takes a row for each point.
        return arrays.count(array.rows or (ONE if scope.guess.x_is_row else array.length))
    if number not in ((1, -1) if scope.notation.python else (2,)):
        raise Unreadable("there is no such axis")
    if number != -1 and not array.rows:
        assume_x_is_row(scope)
    return arrays.count(array.length)


def _filled(filling: Node, arguments: list[Value], scope: Scope) -> Value:
    """Return ones(...) or zeros(...). The sizes are its arguments, or a list as in ones(size(x))."""
    shape = element(arguments[0])
    has_listed_sizes = isinstance(shape, Entry) and len(arguments) == 1
    sizes = [index_of(size) for size in (shape.operands if has_listed_sizes else arguments)]
    lengths = [size for size in sizes if size != ONE]
    if not lengths:
        return filling
    is_square_matrix = scope.notation.matlab and len(sizes) == 1
    if len(lengths) > 1 or lengths[0] is None or is_square_matrix:
        raise Unreadable("this can only make a vector of a whole length, such as ones(1, n)")
    if has_listed_sizes or not scope.notation.matlab:
        return scope.arrays.vector(filling, lengths[0])
    return scope.arrays.vector(filling, lengths[0], Orientation.ROW if sizes[0] == ONE else Orientation.COLUMN)


def _evenly_spaced(start: Node, stop: Node, count: Node, scope: Scope) -> Value:
    """Return linspace(start, stop, count)."""
    length = index_of(count)
    if length is None:
        raise Unreadable("the number of points must be whole")
    scope.ranges.require(length - Index(2), "there must be two points or more")
    combined = scope.arrays.combined
    share = combined("/", Count(PLACE - 1), node_of(length - 1))
    point = combined("+", start, combined("*", combined("-", stop, start), share))
    return scope.arrays.vector(element(point), length, Orientation.ROW if scope.notation.matlab else Orientation.LIKE_X)
