"""Vectors and matrices, each held as the formula of its general element, so that none is ever built."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce

from hsgui.formula.errors import Unreadable
from hsgui.formula.index import ONE, Index, N, named
from hsgui.formula.ranges import Ranges, beyond, check_limit
from hsgui.formula.tree import Apply, Count, Entry, Node, Number, Reduce, Span, Variable, bottom_up
from hsgui.support.checks import MAX_VARIABLES

MAX_SUMS = 100  # each is a loop, and the time to compile grows faster than their number
MAX_SIZE = 30_000  # nodes; no text of the greatest length has as many, unless its names multiply it
_TOO_LONG = "with every name written out, this is too long"
ALONG, DOWN = "along", "down"  # the counters of an element's column and row
PLACE = named(ALONG)
# How a vector lies, for MATLAB's products. Whether x is a row or a column is unknown: only that x' is the other.
_TURNED = {"row": "column", "column": "row", "given": "turned", "turned": "given"}


@dataclass(frozen=True)
class Array:
    element: Node
    length: Index
    rows: Index | None = None
    lie: str = "given"
    bare: bool = False  # made from a plain x, which outside a sum is the first variable


Value = Node | Array


def element(value: Value) -> Node:
    return value.element if isinstance(value, Array) else value


def node_of(index: Index) -> Node:
    if index.fixed is not None:
        return Number(float(index.fixed)) if index.fixed >= 0 else Apply("neg", Number(float(-index.fixed)))
    if index.denominator == 1:
        return Count(index)
    return Apply("floor", Apply("/", Count(index * index.denominator), Number(float(index.denominator))))


def index_of(root: Value, limit: bool = False) -> Index | None:
    """`root` as a subscript, if it can be one. An upper `limit` may be a fraction of n, rounded down."""
    if isinstance(root, Array):
        return None
    if limit and isinstance(root, Apply) and root.operation in ("floor", "trunc") and root.value is None:
        root = root.operands[0]
    stack: list[Index] = []
    for node in bottom_up(root):
        if node.value is not None and node.value.is_integer():
            stack.append(Index(int(node.value)))
        elif isinstance(node, Count):
            stack.append(node.index)
        elif not isinstance(node, Apply) or node.value is not None:
            return None
        elif node.operation == "neg":
            stack.append(stack.pop() * -1)
        elif len(node.operands) == 2 and (result := _linear(node.operation, stack.pop(-2), stack.pop())) is not None:
            stack.append(result)
        else:
            return None
    modest = stack[0].denominator <= (MAX_VARIABLES if limit else 1)
    return stack[0] if modest and stack[0].steepness <= MAX_VARIABLES else None


def _linear(operation: str, left: Index, right: Index) -> Index | None:
    if operation in ("+", "-"):
        return left + right if operation == "+" else left - right
    if operation == "*" and not (left.terms and right.terms):
        return left * right.offset if left.terms else right * left.offset
    return left * (Fraction(1) / right.offset) if operation == "/" and right.offset and not right.terms else None


def _applied(operation: str, *operands: Node) -> Node:
    """Python's i + 1, where i counts from 0, is shown as the counter itself."""
    first, step = operands[0], operands[-1].value
    if operation in ("+", "-") and isinstance(first, Count) and first.free and step in range(1, MAX_VARIABLES):
        return Count(first.index + int(step or 0) * (1 if operation == "+" else -1))
    return Apply(operation, *operands)


def _entry(items: Sequence[Node], place: Index) -> Node:
    return items[place.fixed - 1] if place.fixed and 0 < place.fixed <= len(items) else Entry(items, place)


class Arrays:
    """The arithmetic of one text, within the limits on its size."""

    def __init__(self, ranges: Ranges, sums: int) -> None:
        self.ranges, self.sums = ranges, sums
        self._rebuilt = 0

    def checked(self, node: Node) -> Node:
        if math.isinf(node.value or 0.0):
            raise Unreadable("this is too large: numbers end near 1.8e308")
        if max(self.sums, node.sums) > MAX_SUMS:
            raise Unreadable(f"the limit is {MAX_SUMS} sums and products")
        if node.size > MAX_SIZE:
            raise Unreadable(_TOO_LONG)
        return node

    def combined(self, operation: str, *values: Value) -> Value:
        """Element by element."""
        node = self.checked(_applied(operation, *map(element, values)))
        arrays = [value for value in values if isinstance(value, Array)]
        if not arrays:
            return node
        lies, rows = {array.lie for array in arrays}, [array.rows for array in arrays if array.rows]
        if {"row", "column"} <= lies or {"given", "turned"} <= lies or (rows and "turned" in lies):
            raise Unreadable("this combines a row with a column: transpose one of them")
        return Array(
            node,
            reduce(self.ranges.same_length, (array.length for array in arrays)),
            reduce(self.ranges.same_length, rows) if rows else None,
            "row" if rows and "row" in lies else min(lies, key=("given", "turned", "row", "column").index),
            all(array.bare for array in arrays),
        )

    def replaced(self, root: Node, symbols: Mapping[str, Index], counters: Mapping[str, str] | None = None) -> Node:
        """With other indexes in place of `symbols`. `counters` also renames those that sums bind."""
        done: dict[int, Node] = {}
        waiting = [root]
        while waiting:
            node = waiting[-1]
            if id(node) in done or (node.free.isdisjoint(symbols) and not (counters and node.sums)):
                done.setdefault(id(waiting.pop()), node)
            elif missing := [operand for operand in node.operands if id(operand) not in done]:
                waiting += missing
            else:
                operands = [done[id(operand)] for operand in node.operands]
                places = [place.replaced(symbols) for place in node.places]
                done[id(waiting.pop())] = _rebuilt(node, operands, places, counters or {})
        self._rebuilt += len(done)
        if self._rebuilt > 10 * MAX_SIZE:
            raise Unreadable(_TOO_LONG)
        return done[id(root)]

    def at(self, array: Array, place: Index) -> Node:
        """For a place that is known to be in range."""
        if array.rows:
            raise Unreadable("this is a matrix: take one row of it, or sum along one")
        return self.replaced(array.element, {ALONG: place})

    def items(self, array: Array) -> list[Value]:
        """Of a vector of fixed length."""
        return [self.at(array, Index(place + 1)) for place in range(array.length.fixed or 0)]

    def picked(self, array: Array, *choices: Index | Array | None) -> Value:
        """One choice for each axis: a place, a vector of places, or None for all."""
        axes = [(DOWN, array.rows), (ALONG, array.length)] if array.rows else [(ALONG, array.length)]
        wide = [axis for (axis, _), choice in zip(axes, choices, strict=True) if not isinstance(choice, Index)]
        places, lengths = {}, []
        for (axis, length), choice in zip(axes, choices, strict=True):
            if isinstance(choice, Index):
                self.ranges.require_within(choice, length)
                self.ranges.over_all |= bool(choice.factor("n"))
                places[axis] = choice
                continue
            choice = choice or Array(Count(PLACE), length)
            if choice.rows or (place := index_of(choice.element)) is None:
                raise Unreadable("a vector of subscripts must be a range, such as 2:n")
            for spare in (place - 1, length - place):
                self.ranges.require_throughout(Span(ALONG, ONE, choice.length), spare, beyond(length))
            places[axis] = place.replaced({ALONG: named(axis)}) if len(wide) == 2 else place
            lengths.append(choice.length)
        node = self.replaced(array.element, places)
        if not wide:
            return node
        lie = _TURNED[array.lie] if wide == [DOWN] and array.lie == "row" else array.lie
        return Array(node, lengths[-1], lengths[0] if len(wide) == 2 else None, lie)

    def transposed(self, array: Array) -> Array:
        if not array.rows:
            return replace(array, lie=_TURNED[array.lie], bare=False)
        node = self.replaced(array.element, {ALONG: named(DOWN), DOWN: PLACE})
        return Array(node, array.rows, array.length, array.lie)

    def reduction(self, operation: str, body: Node, span: Span) -> Node:
        self.sums += 1
        return self.checked(Reduce(operation, body, span))

    def reduced(self, operation: str, array: Array) -> Value:
        """A vector to one number, or each row of a matrix to one."""
        loop = self.ranges.open(self.ranges.new_loop())
        loop.first, loop.last = ONE, array.length
        body = self.replaced(array.element, {ALONG: loop.index, DOWN: PLACE})
        node = self.reduction(operation, body, self.ranges.close())
        return Array(node, array.rows, lie="column" if array.lie == "row" else "given") if array.rows else node

    def accumulated(self, operation: str, array: Array) -> Array:
        loop = self.ranges.new_loop()
        node = self.reduction(operation, self.at(array, loop.index), Span(loop.counter, ONE, PLACE))
        return replace(array, element=node, bare=False)

    def dot(self, left: Array, right: Array) -> Value:
        if left.rows and right.rows:
            raise Unreadable("two matrices cannot be multiplied here")
        lie = (left if right.rows else right).lie
        right = self.transposed(right) if right.rows else right
        terms = self.combined("*", replace(left, lie="given"), replace(right, lie="given"))
        assert isinstance(terms, Array)
        result = self.reduced("+", terms)
        return replace(result, lie=lie) if isinstance(result, Array) else result

    def count(self, length: Index) -> Node:
        self.ranges.require(length, "this can have a negative length")
        return node_of(length)

    def stepping(self, first: Value, step: Value, last: Value, included: bool, lie: str = "given") -> Array:
        start, stride, stop = index_of(first), index_of(step), index_of(last, limit=True)
        if start is None or stop is None or stride is None or not stride.fixed or abs(stride.fixed) > MAX_VARIABLES:
            raise Unreadable("a range runs in whole steps between whole numbers, as from 2 to n - 1")
        if stride.fixed < 0 and stop.denominator > 1:
            raise Unreadable("a falling range must end at a whole number")
        check_limit(start)
        stop -= 0 if included else 1 if stride.fixed > 0 else -1
        length = (stop - start) * Fraction(1, stride.fixed) + 1
        return self.vector(Count(start + (PLACE - 1) * stride.fixed), length, lie)

    def vector(self, node: Node, length: Index, lie: str = "given") -> Array:
        length = length if length.fixed is None else Index(length.fixed)
        check_limit(length)
        self.ranges.require_filled(length)
        return Array(node, length, lie=lie)

    def listed(self, rows: list[list[Node]], lie: str) -> Array:
        items, width = [item for row in rows for item in row], len(rows[0])
        if any(len(row) != width for row in rows):
            raise Unreadable("the rows of this matrix differ in length")
        if len(items) > MAX_VARIABLES:
            raise Unreadable(f"a list can have at most {MAX_VARIABLES:,} items")
        if len(items) == 1:
            return Array(items[0], ONE, lie=lie)
        if len(rows) == 1 or width == 1:
            lie = "column" if len(rows) > 1 and lie == "row" else lie
            return Array(self.checked(Entry(items, PLACE)), Index(len(items)), lie=lie)
        node = self.checked(Entry(items, (named(DOWN) - 1) * width + PLACE))
        return Array(node, Index(width), Index(len(rows)), lie)

    def lettered(self, root: Node, each: str = "") -> Node:
        """With its counters called i, or j where the sum changes with an outer one. `each` is a counter outside it."""
        sums = [node for node in bottom_up(root) if isinstance(node, Reduce)] if root.sums else []
        inner = {node.span.counter for node in sums if node.free}
        if any(node.free & inner for node in sums):
            raise Unreadable("sums that use an outer sum's index can be nested only two deep")
        letters = {node.span.counter: "j" if node.span.counter in inner else "i" for node in sums} | {each: "i"}
        return self.replaced(root, {counter: named(letter) for counter, letter in letters.items()}, letters)


def _rebuilt(node: Node, operands: list[Node], places: list[Index], counters: Mapping[str, str]) -> Node:
    if isinstance(node, Apply):
        return Apply(node.operation, *operands)
    if isinstance(node, Reduce):
        return Reduce(node.operation, operands[0], Span(counters.get(node.span.counter, node.span.counter), *places))
    if isinstance(node, Entry):
        return _entry(operands, places[0])
    return Variable(places[0]) if isinstance(node, Variable) else node_of(places[0])


def all_variables() -> Array:
    return Array(Variable(PLACE), N, bare=True)
