"""The value of an expression: one number, as a node of arithmetic, or a vector or matrix of them."""

from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction

from hsgui.formula.arithmetic.index import Index, N, named
from hsgui.formula.arithmetic.nodes import Apply, Count, Node, Number, Variable, bottom_up
from hsgui.support.checks import MAX_VARIABLES

# The counters that an array's general element is written with.
ALONG = "along"  # its place in a vector, or its column in a matrix
DOWN = "down"  # its row in a matrix
PLACE = named(ALONG)


class Orientation(IntEnum):
    """Whether a vector is a row or a column, for MATLAB's products. Of x it is only known that x' is the other.

    Where vectors are combined, the result has the lowest of their orientations.
    """

    LIKE_X = 0
    UNLIKE_X = 1
    ROW = 2
    COLUMN = 3

    @property
    def transposed(self) -> "Orientation":
        return _TRANSPOSED[self]


_TRANSPOSED = {
    Orientation.LIKE_X: Orientation.UNLIKE_X,
    Orientation.UNLIKE_X: Orientation.LIKE_X,
    Orientation.ROW: Orientation.COLUMN,
    Orientation.COLUMN: Orientation.ROW,
}


@dataclass(frozen=True)
class Array:
    """A vector or a matrix, held as the formula of its general element, so that it is never built."""

    element: Node
    length: Index  # of the vector, or of each row
    rows: Index | None = None  # for a matrix
    orientation: Orientation = Orientation.LIKE_X
    plain_x: bool = False  # made from an x with no subscript, which outside a sum is the first variable


Value = Node | Array


def all_variables() -> Array:
    """Return the value of a plain x."""
    return Array(Variable(PLACE), N, plain_x=True)


def element(value: Value) -> Node:
    """Return an array's general element, or a number itself."""
    return value.element if isinstance(value, Array) else value


def node_of(index: Index) -> Node:
    """Return an index as arithmetic, rounded down if it is a fraction of n."""
    if index.fixed is not None:
        return Number(float(index.fixed)) if index.fixed >= 0 else Apply("neg", Number(float(-index.fixed)))
    if index.denominator == 1:
        return Count(index)
    return Apply("floor", Apply("/", Count(index * index.denominator), Number(float(index.denominator))))


def index_of(value: Value, is_upper_limit: bool = False) -> Index | None:
    """Return a value as a subscript, or None if it cannot be one. An upper limit may be a fraction of n."""
    if isinstance(value, Array):
        return None
    if is_upper_limit and isinstance(value, Apply) and value.operation in ("floor", "trunc") and value.value is None:
        value = value.operands[0]  # an upper limit is rounded down anyway
    stack: list[Index] = []
    for node in bottom_up(value):
        index = _index_of_node(node, stack)
        if index is None:
            return None
        stack.append(index)
    index = stack.pop()
    largest_denominator = MAX_VARIABLES if is_upper_limit else 1
    return index if index.denominator <= largest_denominator and index.steepness <= MAX_VARIABLES else None


def _index_of_node(node: Node, stack: list[Index]) -> Index | None:
    """Return the index that one node stands for, if any. Those of its operands are taken off `stack`."""
    if node.value is not None:
        return Index(int(node.value)) if node.value.is_integer() else None
    if isinstance(node, Count):
        return node.index
    if not isinstance(node, Apply):
        return None
    if node.operation == "neg":
        return stack.pop() * -1
    if len(node.operands) != 2:
        return None
    right = stack.pop()
    left = stack.pop()
    return _linear(node.operation, left, right)


def _linear(operation: str, left: Index, right: Index) -> Index | None:
    """Apply an operation to two indexes, unless the result would not be linear in n and the counters."""
    if operation == "+":
        return left + right
    if operation == "-":
        return left - right
    if operation == "*" and not (left.terms and right.terms):
        return left * right.offset if left.terms else right * left.offset
    if operation == "/" and right.offset and not right.terms:
        return left * (Fraction(1) / right.offset)
    return None
