"""The meaning of sums, products, means, norms and extremes."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from hsgui.formula.arithmetic.nodes import Number
from hsgui.formula.errors import Unreadable
from hsgui.formula.meaning.loops import loop_of, open_sum, run_over
from hsgui.formula.meaning.ranges import Loop
from hsgui.formula.meaning.scope import Evaluate, Scope, assume_x_is_row
from hsgui.formula.meaning.values import Array, Orientation, Value, element
from hsgui.formula.syntax.tree import Argument, Extent, Norm, Reduction
from hsgui.formula.text.doubts import Doubt, Edit, use_new_reading
from hsgui.formula.tokens.token import CLOSERS
from hsgui.formula.tokens.words import REDUCTIONS

AXES = (-1, 0, 1, 2)  # numpy's and MATLAB's together


class Arguments(NamedTuple):
    """The values of a call's arguments."""

    positional: list[Value]
    axis: Value | None  # if one was marked as such


def sorted_arguments(arguments: Sequence[Argument], values: Sequence[Value]) -> Arguments:
    """Set the value of any `axis=` apart from those of the other arguments."""
    positional = []
    axis = None
    for argument, value in zip(arguments, values, strict=True):
        if argument.is_axis:
            axis = value
        else:
            positional.append(value)
    return Arguments(positional, axis)


def reduction_value(tree: Reduction, scope: Scope, evaluate: Evaluate) -> Value:
    """Return the value of sum(...), ∑ ... or the like."""
    loop = loop_of(tree.limits, scope, evaluate)
    if tree.clause:
        loop = loop_of(tree.clause, scope, evaluate)
    inner = open_sum(loop, scope)
    values = [evaluate(argument.value, inner) for argument in tree.arguments]
    if tree.is_call:
        return called_reduction(tree.name, tree.extent, loop, sorted_arguments(tree.arguments, values), scope)
    if tree.name == "norm":
        return _norm(loop, values[0], None, scope)
    return _closed(tree.name, loop, values[0], scope)


def norm_value(tree: Norm, vector: Value, order: Value | None, scope: Scope) -> Value:
    """Return the value of ‖v‖."""
    if not isinstance(vector, Array):
        cause = "a norm is of a vector; write |...| for the size of one number"
        raise scope.tokens.error(cause, tree.extent.first, tree.closer)
    return _norm(scope.ranges.open(scope.ranges.new_loop()), vector, order, scope)


def called_reduction(name: str, call: Extent, loop: Loop, arguments: Arguments, scope: Scope) -> Value:
    """Close the loop of sum(...), v.sum() or the like, and return its value. `call` begins at its name."""
    body, *options = arguments.positional
    order = options.pop(0) if name == "norm" and options else None
    axis = _axis(name, call.first, options, arguments.axis, scope)
    along_rows = axis in ((-1, 1) if scope.notation.python else (2,))
    if along_rows and axis != -1:
        assume_x_is_row(scope)
    if isinstance(body, Array):
        if body.rows and name != "norm":
            scope.ranges.drop()
            return _of_matrix(name, body, along_rows, axis is not None, scope)
    elif loop.counter not in body.free and not loop.first:
        has_axis = axis is not None
        if (body.varies or has_axis) and _is_its_one_term(name, call, has_axis, scope):
            scope.ranges.drop()
            return scope.arrays.combined("abs", body) if name == "norm" else body
    return _norm(loop, body, order, scope) if name == "norm" else _closed(name, loop, body, scope)


def _axis(name: str, callee: int, options: list[Value], marked: Value | None, scope: Scope) -> int | None:
    """Return the axis of a reduction, if it has one. `options` are its arguments after the vector and any order."""
    if options and name == "sum" and _may_be_pythons_own_sum(callee, scope):
        raise Unreadable("Python's own sum takes a first term here, and numpy's an axis: leave it out")
    given = options if marked is None else [marked, *options]
    if not given:
        return None
    number = element(given[0]).value
    if len(given) > 1 or number is None or number not in AXES:
        advice = "add its terms with +" if name == "sum" else "list its terms in square brackets"
        raise Unreadable(f"{scope.tokens.shown(callee)} takes one vector, and perhaps an axis: {advice}")
    return int(number)


def _may_be_pythons_own_sum(callee: int, scope: Scope) -> bool:
    source = scope.tokens.source
    token = scope.tokens[callee]
    if "**" not in source.text or scope.notation.matlab or token.kind == "method":
        return False
    return not (source.has_module_prefix(token.start) or (scope.notation.program and "import *" in source.typed))


def _is_its_one_term(name: str, call: Extent, has_axis: bool, scope: Scope) -> bool:
    """Return whether the sum of one number is that number, as in code, and not n times it, as in print."""
    tokens = scope.tokens
    if scope.usage.has_colon_pair and not has_axis:
        raise Unreadable("a subscript such as x(:, 1) is one variable here: write x for all of them")
    if scope.notation.program:
        if scope.naming.declared > 1:
            raise Unreadable("each argument of this function is one variable: give the others values, as in a = 2")
        return True
    closer = tokens[call.last]
    if has_axis or name not in ("sum", "prod", "norm") or closer.kind not in CLOSERS:
        return has_axis
    advice = f"{tokens.shown(call.first)} has one number in it, not a vector: leave it out, or end it with , i = 1..n"
    if re.search(r"\[ *- *\d+ *\]", tokens.source.text):
        advice += "; x[-1] is the last variable, so write x(2:n) for R's x[-1]"
    if scope.usage.matrix_products:
        advice += "; a*b is a dot product, so write a.*b for R's a*b"
    doubt = Doubt(advice, tokens[call.first].start, closer.end, (Edit(closer.start, closer.start, ", i = 1..n"),))
    if scope.notation.code:
        return use_new_reading(doubt, tokens.source, scope.usage.doubts)
    scope.usage.doubts.append(doubt)
    return False


def _closed(name: str, loop: Loop, body: Value, scope: Scope) -> Value:
    """Close the loop of a sum, product, mean, min or max, and return its value."""
    arrays = scope.arrays
    # With a fixed upper limit, a plain x is not x_i, and so stays as it is: sum_{i=1}^{5} cos(i x).
    has_fixed_limit = loop.last is not None and not loop.last.terms
    keeps_x = isinstance(body, Array) and body.plain_x and has_fixed_limit
    term = element(body)
    if isinstance(body, Array) and not keeps_x:
        run_over(loop, body, scope)
        term = arrays.at(body, loop.index)
    span = scope.ranges.close(within_n=not isinstance(body, Array))
    node = arrays.reduction(REDUCTIONS[name], term, span)
    total = replace(body, element=node) if isinstance(body, Array) and keeps_x else node
    return arrays.combined("/", total, arrays.count(span.length)) if name == "mean" else total


def _norm(loop: Loop, body: Value, order: Value | None, scope: Scope) -> Value:
    """Close the loop of a norm, and return its value."""
    combined = scope.arrays.combined
    power = 2.0 if order is None else element(order).value
    if power is None or not power >= 1:
        raise Unreadable("the order of a norm is a number, 1 or more, or inf")
    if power == 2:
        return combined("sqrt", _closed("sum", loop, combined("^", body, Number(2.0)), scope))
    sizes = combined("abs", body)
    if power in (1, math.inf):
        return _closed("sum" if power == 1 else "max", loop, sizes, scope)
    total = _closed("sum", loop, combined("^", sizes, Number(power)), scope)
    return combined("^", total, combined("/", Number(1.0), Number(power)))


def _of_matrix(name: str, matrix: Array, along_rows: bool, has_axis: bool, scope: Scope) -> Value:
    """Reduce each row or each column of a matrix. With no axis, MATLAB takes the columns and numpy takes everything."""
    if along_rows:
        return _of_each_row(name, matrix, scope)
    of_columns = _of_each_row(name, scope.arrays.transposed(matrix), scope)
    assert isinstance(of_columns, Array)
    if not has_axis and not scope.notation.matlab:
        return _of_each_row(name, of_columns, scope)
    return scope.arrays.transposed(of_columns) if of_columns.orientation is Orientation.COLUMN else of_columns


def _of_each_row(name: str, array: Array, scope: Scope) -> Value:
    total = scope.arrays.reduced(REDUCTIONS[name], array)
    return scope.arrays.combined("/", total, scope.arrays.count(array.length)) if name == "mean" else total
