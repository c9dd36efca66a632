"""The meaning of subscripts and slices, which count from 1 in print and in MATLAB, and from 0 in Python."""

from hsgui.formula.arithmetic.index import ONE, Index
from hsgui.formula.arithmetic.nodes import Number, Running
from hsgui.formula.errors import Unreadable
from hsgui.formula.meaning.arrays import Choice
from hsgui.formula.meaning.scope import Evaluate, Scope, assume_x_is_row, blaming
from hsgui.formula.meaning.values import Array, Orientation, Value, element, index_of, node_of
from hsgui.formula.syntax.expressions import NUMBER_TAKES_NO_SUBSCRIPT, RUNNING_TAKES_NO_SUBSCRIPT
from hsgui.formula.syntax.subscripts import SUBSCRIPT_ADVICE
from hsgui.formula.syntax.tree import Colon, Extent, Position, Slice, Subscripted
from hsgui.formula.text.doubts import Doubt
from hsgui.formula.tokens.token import CLOSERS

_WHERE_COUNTING_STARTS = (
    "a subscript counts from 0 in Python, and from 1 in print, R and Julia: begin with lambda x:, or write x_{...}"
)


def axis_length(array: Array, number: int, by_row: bool) -> Index:
    """Return the length of the axis that a subscript runs along, given how many subscripts come before it."""
    return array.rows if array.rows and by_row and number == 0 else array.length


def subscripted_value(tree: Subscripted, array: Value, scope: Scope, evaluate: Evaluate) -> Value:
    """Return the element or the part of `array` that the subscripts pick."""
    if not isinstance(array, Array):
        cause = RUNNING_TAKES_NO_SUBSCRIPT if isinstance(array, Running) else NUMBER_TAKES_NO_SUBSCRIPT
        first, last = tree.value.extent
        raise scope.tokens.error(f"{scope.tokens.shown(first, last)} {cause}", first, last + 1)
    scope.usage.has_subscripts = True
    choices: list[Choice] = []
    for number, subscript in enumerate(tree.subscripts):
        length = axis_length(array, number, tree.by_row)
        inner = scope._replace(end=length)
        with blaming(scope, tree.extent.first, subscript.extent.last):
            if isinstance(subscript, Colon):
                choices.append(None)
            elif isinstance(subscript, Slice):
                choices.append(_slice(subscript, length, inner, evaluate))
            else:
                choices.append(_choice(tree, subscript, evaluate(subscript.value, inner), length, scope))
    if choices == [None] and not array.rows:  # x[:], or MATLAB's x(:), which is a column
        return Array(array.element, array.length, orientation=array.orientation if tree.square else Orientation.COLUMN)
    if array.rows and tree.square and len(choices) == 1:  # A[0] is a row
        choices.append(None)
    return scope.arrays.picked(array, *_one_for_each_axis(array, choices, scope))


def _one_for_each_axis(array: Array, choices: list[Choice], scope: Scope) -> list[Choice]:
    """Check the number of subscripts. Of two on a vector, as in x(:, 2) or x(1, 2), drop the one that picks its row."""
    if len(choices) == (2 if array.rows else 1):
        return choices
    if array.rows or len(choices) > 2:
        raise Unreadable("a matrix takes two subscripts, and a vector one")
    first, second = choices
    if array.orientation is Orientation.ROW and first not in (None, ONE):
        raise Unreadable("this has one row: keep a matrix's line breaks, or put ; between its rows")
    if first is None:
        assume_x_is_row(scope)
    if None in choices:
        scope.usage.has_colon_pair = True
    for whole_axis in (None, ONE):
        if whole_axis in choices:
            return [second if first == whole_axis else first]
    raise Unreadable("this is one vector, so one of two subscripts must be 1 or a colon")


def _choice(tree: Subscripted, subscript: Position, value: Value, length: Index, scope: Scope) -> Choice:
    """Return what one subscript picks, counted from 1."""
    from_zero = tree.square and _square_counts_from_zero(tree, subscript, value, length, scope)
    if isinstance(value, Array) and not value.plain_x:
        places = scope.arrays.combined("+", value, Number(1.0)) if from_zero else value
        return Array(element(places), value.length, value.rows)
    place = index_of(value)
    if place is None:
        raise Unreadable(SUBSCRIPT_ADVICE)
    if place.fixed is not None and place.fixed < 0:
        return length + place + 1  # x[-1] is the last, as in Python
    if from_zero or (place.fixed is not None and _has_x0(scope)):
        return place + 1
    if place.fixed == 0 and not scope.notation.program:
        # The text will be read again with x0 as the first variable, or refused. Until then any place will do.
        last = subscript.extent.last
        if scope.tokens[last + 1].kind in CLOSERS:
            last += 1
        scope.usage.x0 = scope.usage.x0 or Extent(tree.extent.first, last)
        return ONE
    if place.counters:
        scope.usage.counts_from_one = True
    return place


def _has_x0(scope: Scope) -> bool:
    return scope.naming.from_zero or scope.guess.from_zero


def _square_counts_from_zero(tree: Subscripted, subscript: Position, value: Value, length: Index, scope: Scope) -> bool:
    """Return whether a subscript in square brackets counts from 0. Where that is in doubt, it does not."""
    if scope.notation.from_zero or (isinstance(value, Array) and scope.notation.python):
        return True
    place = index_of(value)
    if place is None or place.counters or place == length or (place.fixed is not None and place.fixed <= 0):
        return False
    # Release 1.0.0 counted x[1] from 1 unless there was an x[0], and x[n-1] from 1 even then.
    if scope.naming.python:
        return True
    if _has_x0(scope):
        if not _is_n_minus_number(subscript, scope):
            return True
    elif not scope.notation.python:
        return False
    tokens = scope.tokens
    assert tree.opener is not None
    closer = tokens[tree.extent.last]
    edits = (tokens[tree.opener].replaced_by("_{"), closer.replaced_by("}"))
    scope.usage.doubts.append(Doubt(_WHERE_COUNTING_STARTS, tokens[tree.extent.first].start, closer.end, edits))
    return False


def _is_n_minus_number(subscript: Position, scope: Scope) -> bool:
    """Return whether a subscript is typed as n-1 or the like."""
    typed = scope.tokens.items[subscript.extent.first : subscript.extent.last + 1]
    if [token.kind for token in typed] != ["name", "-", "number"]:
        return False
    name, _, number = typed
    return name.text in ("i", "n", "d", "dim") and name.text not in scope.naming.letters and number.text.isdecimal()


def _slice(tree: Slice, length: Index, scope: Scope, evaluate: Evaluate) -> Array:
    """Return the places, counted from 1, that a Python slice picks."""
    start, stop, step = (None if part is None else evaluate(part, scope) for part in (tree.start, tree.stop, tree.step))
    is_falling = step is not None and (element(step).value or 0) < 0

    def from_front(given: Value | None, default: Index) -> Value:
        if given is None:
            return node_of(default)
        counts_from_back = (element(given).value or 0) < 0
        return scope.arrays.combined("+", node_of(length), given) if counts_from_back else given

    first = from_front(start, length - 1 if is_falling else Index(0))
    last = from_front(stop, Index(-1) if is_falling else length)
    places = scope.arrays.stepping(first, step or Number(1.0), last, includes_last=False)
    return Array(element(scope.arrays.combined("+", places, Number(1.0))), places.length)
