"""The meaning of operators, ranges and lists, given the values of their parts."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from hsgui.formula.arithmetic.nodes import Number
from hsgui.formula.errors import Unreadable
from hsgui.formula.meaning.names import one_number
from hsgui.formula.meaning.scope import MatrixProduct, Scope
from hsgui.formula.meaning.values import Array, Orientation, Value, element
from hsgui.formula.syntax.tree import Binary, ListOf, Unary

_UNARY_OPERATIONS = {"-": "neg", "√": "sqrt", "|": "abs"}
_MIRRORED = {">": "<", ">=": "<="}


def elementwise(scope: Scope, operation: str, *values: Value) -> Value:
    """Apply an operation element by element. Beside a y, the x of (1:5)*x is one variable."""
    if scope.tokens.has_y and any(isinstance(value, Array) and value.length.fixed for value in values):
        values = tuple(one_number(value, scope) if _is_plain_x(value) else value for value in values)
    return scope.arrays.combined(operation, *values)


def _is_plain_x(value: Value) -> bool:
    return isinstance(value, Array) and value.plain_x


def unary_value(tree: Unary, operand: Value, scope: Scope) -> Value:
    """Return the value of -a, √a, |a| or a', given that of a."""
    if tree.operator == "'":
        return scope.arrays.transposed(operand) if isinstance(operand, Array) else operand
    return elementwise(scope, _UNARY_OPERATIONS[tree.operator], operand)


def binary_value(tree: Binary, left: Value, right: Value, scope: Scope) -> Value:
    """Return the value of two sides joined by an operator, given theirs."""
    operator = tree.operator
    if operator in _MIRRORED:
        return elementwise(scope, _MIRRORED[operator], right, left)
    if operator == "//":
        return elementwise(scope, "floor", elementwise(scope, "/", left, right))
    if operator == "@":
        return scope.arrays.dot(left, right)
    if operator == "*" and _is_matrix_product(left, right, scope):
        scope.usage.matrix_products.append(MatrixProduct(tree.operator_place, tree.extent.last + 1))
        return scope.arrays.dot(left, right)
    return elementwise(scope, "*" if operator == ".*" else operator, left, right)


def _is_matrix_product(left: Value, right: Value, scope: Scope) -> bool:
    """Return whether a*b is like MATLAB's x*x'. Vectors that are not rows or columns multiply element by element."""
    if not (isinstance(left, Array) and isinstance(right, Array)):
        return False
    if left.orientation == right.orientation == Orientation.LIKE_X:
        return False
    if scope.tokens.has_y and (left.plain_x or right.plain_x):
        return False
    could_be_row_times_column = (
        left.orientation not in (Orientation.COLUMN, right.orientation) and right.orientation is not Orientation.ROW
    )
    if not (left.rows or right.rows or could_be_row_times_column):
        raise Unreadable("write .* to multiply element by element, or a row times a column for their sum")
    return True


def root_value(degree: Value, radicand: Value, scope: Scope) -> Value:
    """Return a root. A cube root is defined for negative numbers too."""
    if element(degree).value == 3:
        return elementwise(scope, "cbrt", radicand)
    return elementwise(scope, "^", radicand, elementwise(scope, "/", Number(1.0), degree))


def range_value(parts: Sequence[Value], scope: Scope) -> Array:
    """Return MATLAB's a:b or a:step:b, which is a row."""
    step = parts[1] if len(parts) == 3 else Number(1.0)
    numbers = scope.arrays.stepping(parts[0], step, parts[-1], includes_last=True)
    return replace(numbers, orientation=Orientation.ROW)


def list_value(tree: ListOf, items: Sequence[Value], scope: Scope) -> Array:
    """Return a list or a matrix, given the values of its items row by row."""
    remaining = iter(items)
    rows = [list(islice(remaining, len(row))) for row in tree.rows]
    orientation = Orientation.ROW if scope.notation.matlab or len(rows) > 1 else Orientation.LIKE_X
    if len(rows) == 1 and not scope.notation.matlab:
        lists = [item for item in items if isinstance(item, Array) and item.length.fixed and not item.rows]
        if len(lists) == len(items):  # numpy's [[1, 2], [3, 4]]
            rows = [scope.arrays.items(row) for row in lists]
    return scope.arrays.listed([[one_number(item, scope) for item in row] for row in rows], orientation)
