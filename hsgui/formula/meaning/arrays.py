"""Arithmetic on numbers, vectors and matrices. It knows nothing of the text, and so raises Unreadable."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce

from hsgui.formula.arithmetic.index import ONE, Index, named
from hsgui.formula.arithmetic.nodes import Apply, Count, Entry, Node, Reduce, Span, Variable, bottom_up
from hsgui.formula.errors import TOO_LARGE, Unreadable
from hsgui.formula.meaning.ranges import Ranges, check_limit, out_of_range
from hsgui.formula.meaning.values import ALONG, DOWN, PLACE, Array, Orientation, Value, element, index_of, node_of
from hsgui.support.checks import MAX_VARIABLES

MAX_SUMS = 100  # each is a loop, and the time to compile grows faster than their number
MAX_SIZE = 30_000  # nodes; no text of the greatest length has as many, unless its names multiply it
_MAX_REBUILT = 10 * MAX_SIZE  # nodes, in all the substitutions of one text
_TOO_LONG = "with every name written out, this is too long"

Choice = Index | Array | None  # what a subscript picks along one axis: one place, a vector of places, or all


@dataclass
class Arrays:
    """Builds the arithmetic of one text, proves its subscripts to be in range, and keeps it within the size limits."""

    ranges: Ranges
    sums: int = 0  # how many have been built
    rebuilt: int = 0  # how many nodes substitutions have visited

    def _checked(self, node: Node) -> Node:
        if math.isinf(node.value or 0.0):
            raise Unreadable(TOO_LARGE)
        if max(self.sums, node.sums) > MAX_SUMS:
            raise Unreadable(f"the limit is {MAX_SUMS} sums and products")
        if node.size > MAX_SIZE:
            raise Unreadable(_TOO_LONG)
        return node

    def combined(self, operation: str, *values: Value) -> Value:
        """Apply an operation element by element."""
        node = self._checked(_applied(operation, *map(element, values)))
        arrays = [value for value in values if isinstance(value, Array)]
        if not arrays:
            return node
        orientations = {array.orientation for array in arrays}
        row_counts = [array.rows for array in arrays if array.rows]
        has_opposites = any(orientation.transposed in orientations for orientation in orientations)
        if has_opposites or (row_counts and Orientation.UNLIKE_X in orientations):
            raise Unreadable("this combines a row with a column: transpose one of them")
        return Array(
            node,
            length=reduce(self.ranges.same_length, (array.length for array in arrays)),
            rows=reduce(self.ranges.same_length, row_counts) if row_counts else None,
            orientation=Orientation.ROW if row_counts and Orientation.ROW in orientations else min(orientations),
            plain_x=all(array.plain_x for array in arrays),
        )

    def replaced(self, root: Node, symbols: Mapping[str, Index], counters: Mapping[str, str] | None = None) -> Node:
        """Return `root` with other indexes in place of `symbols`. `counters` also renames those that its sums bind."""
        done: dict[int, Node] = {}
        waiting = [root]
        while waiting:
            node = waiting[-1]
            is_unaffected = node.free.isdisjoint(symbols) and not (counters and node.sums)
            if id(node) in done or is_unaffected:
                done.setdefault(id(waiting.pop()), node)
            elif missing := [operand for operand in node.operands if id(operand) not in done]:
                waiting += missing
            else:
                operands = [done[id(operand)] for operand in node.operands]
                places = [place.replaced(symbols) for place in node.places]
                done[id(waiting.pop())] = _rebuilt(node, operands, places, counters or {})
        self.rebuilt += len(done)
        if self.rebuilt > _MAX_REBUILT:
            raise Unreadable(_TOO_LONG)
        return done[id(root)]

    def at(self, vector: Array, place: Index) -> Node:
        """Return the element at a place that is known to be in range."""
        if vector.rows:
            raise Unreadable("this is a matrix: take one row of it, or sum along one")
        return self.replaced(vector.element, {ALONG: place})

    def items(self, vector: Array) -> list[Value]:
        """Return the elements of a vector of fixed length."""
        return [self.at(vector, Index(place + 1)) for place in range(vector.length.fixed or 0)]

    def picked(self, array: Array, *choices: Choice) -> Value:
        """Return the element or the part of an array that one choice for each axis picks."""
        lengths = {DOWN: array.rows, ALONG: array.length} if array.rows else {ALONG: array.length}
        places = {}
        kept = {}  # the new length of each axis from which several places are picked
        for (axis, length), choice in zip(lengths.items(), choices, strict=True):
            if isinstance(choice, Index):
                self.ranges.require_within(choice, length)
                if choice.factor("n"):
                    self.ranges.over_all = True
                places[axis] = choice
            else:
                chosen = choice or Array(Count(PLACE), length)
                places[axis] = self._place_within(chosen, length)
                kept[axis] = chosen.length
        if len(kept) == 2:
            places[DOWN] = places[DOWN].replaced({ALONG: named(DOWN)})
            return Array(self.replaced(array.element, places), kept[ALONG], kept[DOWN], array.orientation)
        node = self.replaced(array.element, places)
        if DOWN in kept:
            orientation = Orientation.COLUMN if array.orientation is Orientation.ROW else array.orientation
            return Array(node, kept[DOWN], orientation=orientation)
        return Array(node, kept[ALONG], orientation=array.orientation) if kept else node

    def _place_within(self, subscripts: Array, length: Index) -> Index:
        """Return the general element of a vector of subscripts, and require all of them to be from 1 to `length`."""
        place = None if subscripts.rows else index_of(subscripts.element)
        if place is None:
            raise Unreadable("a vector of subscripts must be a range, such as 2:n")
        for margin in (place - 1, length - place):
            self.ranges.require_throughout(Span(ALONG, ONE, subscripts.length), margin, out_of_range(length))
        return place

    def transposed(self, array: Array) -> Array:
        if not array.rows:
            return replace(array, orientation=array.orientation.transposed, plain_x=False)
        node = self.replaced(array.element, {ALONG: named(DOWN), DOWN: PLACE})
        return Array(node, length=array.rows, rows=array.length, orientation=array.orientation)

    def reduction(self, operation: str, body: Node, span: Span) -> Node:
        """Return the sum, product, min or max of `body` over a span."""
        self.sums += 1
        return self._checked(Reduce(operation, body, span))

    def reduced(self, operation: str, array: Array) -> Value:
        """Reduce a vector to one number, or each row of a matrix to one."""
        loop = self.ranges.open(replace(self.ranges.new_loop(), first=ONE, last=array.length))
        body = self.replaced(array.element, {ALONG: loop.index, DOWN: PLACE})
        node = self.reduction(operation, body, self.ranges.close())
        if not array.rows:
            return node
        orientation = Orientation.COLUMN if array.orientation is Orientation.ROW else Orientation.LIKE_X
        return Array(node, array.rows, orientation=orientation)

    def accumulated(self, operation: str, vector: Array) -> Array:
        """Return the running sums or products of a vector."""
        loop = self.ranges.new_loop()
        node = self.reduction(operation, self.at(vector, loop.index), Span(loop.counter, ONE, PLACE))
        return replace(vector, element=node, plain_x=False)

    def dot(self, left: Value, right: Value) -> Value:
        """Return the matrix product, or the plain product if either side is one number."""
        if not (isinstance(left, Array) and isinstance(right, Array)):
            return self.combined("*", left, right)
        if left.rows and right.rows:
            raise Unreadable("two matrices cannot be multiplied here")
        orientation = left.orientation if right.rows else right.orientation
        if right.rows:
            right = self.transposed(right)
        terms = self.combined("*", *(replace(side, orientation=Orientation.LIKE_X) for side in (left, right)))
        assert isinstance(terms, Array)
        result = self.reduced("+", terms)
        return replace(result, orientation=orientation) if isinstance(result, Array) else result

    def count(self, length: Index) -> Node:
        """Return a length as a number."""
        self.ranges.require(length, "this can have a negative length")
        return node_of(length)

    def stepping(self, first: Value, step: Value, last: Value, includes_last: bool) -> Array:
        """Return the vector of whole numbers from `first` to `last`, as MATLAB's colon or Python's range gives it."""
        start = index_of(first)
        step_index = index_of(step)
        stride = None if step_index is None else step_index.fixed
        stop = index_of(last, is_upper_limit=True)
        if start is None or stop is None or not stride or abs(stride) > MAX_VARIABLES:
            raise Unreadable("a range runs in whole steps between whole numbers, as from 2 to n - 1")
        if stride < 0 and stop.denominator > 1:
            raise Unreadable("a falling range must end at a whole number")
        check_limit(start)
        if not includes_last:
            stop -= 1 if stride > 0 else -1
        length = (stop - start) * Fraction(1, stride) + 1
        return self.vector(Count(start + (PLACE - 1) * stride), length)

    def vector(self, node: Node, length: Index, orientation: Orientation = Orientation.LIKE_X) -> Array:
        """Return the vector with this general element. Its length is rounded down, and must not be zero."""
        if length.fixed is not None:
            length = Index(length.fixed)
        check_limit(length)
        self.ranges.require_not_empty(length)
        return Array(node, length, orientation=orientation)

    def listed(self, rows: list[list[Node]], orientation: Orientation) -> Array:
        """Return the vector or matrix whose items are given one by one."""
        items = [item for row in rows for item in row]
        width = len(rows[0])
        if any(len(row) != width for row in rows):
            raise Unreadable("the rows of this matrix differ in length")
        if len(items) > MAX_VARIABLES:
            raise Unreadable(f"a list can have at most {MAX_VARIABLES:,} items")
        if len(items) == 1:
            return Array(items[0], ONE, orientation=orientation)
        if len(rows) > 1 and width > 1:
            node = self._checked(Entry(items, (named(DOWN) - 1) * width + PLACE))
            return Array(node, length=Index(width), rows=Index(len(rows)), orientation=orientation)
        if width == 1 and orientation is Orientation.ROW:
            orientation = Orientation.COLUMN
        return Array(self._checked(Entry(items, PLACE)), Index(len(items)), orientation=orientation)

    def with_counters_renamed(self, root: Node, outer_counter: str = "") -> Node:
        """Call each sum's counter i, or j if the sum changes with an outer counter. `outer_counter` becomes i too."""
        sums = [node for node in bottom_up(root) if isinstance(node, Reduce)] if root.sums else []
        inner = {node.span.counter for node in sums if node.free}
        if any(node.free & inner for node in sums):
            raise Unreadable("sums that use an outer sum's index can be nested only two deep")
        letters = {node.span.counter: "j" if node.span.counter in inner else "i" for node in sums}
        letters[outer_counter] = "i"
        return self.replaced(root, {counter: named(letter) for counter, letter in letters.items()}, letters)


def _applied(operation: str, *operands: Node) -> Node:
    """Apply an operation. A counter plus a whole number stays an index, so Python's i + 1 is shown as our i."""
    first = operands[0]
    step = operands[-1].value
    if operation in ("+", "-") and isinstance(first, Count) and first.free and step and step in range(1, MAX_VARIABLES):
        return Count(first.index + int(step) if operation == "+" else first.index - int(step))
    return Apply(operation, *operands)


def _rebuilt(node: Node, operands: list[Node], places: list[Index], counters: Mapping[str, str]) -> Node:
    """Return a node like this one, with other operands and indexes."""
    if isinstance(node, Apply):
        return Apply(node.operation, *operands)
    if isinstance(node, Reduce):
        return Reduce(node.operation, operands[0], Span(counters.get(node.span.counter, node.span.counter), *places))
    if isinstance(node, Entry):
        return _entry(operands, places[0])
    return Variable(places[0]) if isinstance(node, Variable) else node_of(places[0])


def _entry(items: Sequence[Node], place: Index) -> Node:
    """Return the item itself where the place is a number, and otherwise a node that picks it."""
    return items[place.fixed - 1] if place.fixed and 0 < place.fixed <= len(items) else Entry(items, place)
