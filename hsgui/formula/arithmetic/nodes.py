"""The tree of a formula's arithmetic. A long sum is a tree thousands deep, so nothing here recurses."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hsgui.formula.arithmetic.index import Index
from hsgui.formula.arithmetic.operations import OPERATIONS


class Node:
    """Any part of the arithmetic. A node never changes, so several may share one operand."""

    value: float | None = None  # if it is constant

    def __init__(self, operands: Sequence["Node"] = (), places: Sequence[Index] = ()) -> None:
        self.operands = tuple(operands)
        self.places = tuple(places)  # its subscripts and limits
        parts = [*(operand.free for operand in operands), *(place.counters for place in places)]
        self.free: frozenset[str] = frozenset().union(*parts)  # the counters that it changes with
        self.varies: bool = any(operand.varies for operand in operands)  # whether it changes with the variables
        # A part that is shared counts each time, as it does in the machine code.
        self.size: int = 1 + sum(operand.size for operand in operands)
        self.sums: int = sum(operand.sums for operand in operands)


class Number(Node):
    """A number that was typed, or a constant such as pi."""

    value: float

    def __init__(self, value: float, name: str = "") -> None:
        super().__init__()
        self.value = value
        self.name = name  # if it is a constant


class Variable(Node):
    """One of the problem's variables, such as x_2 or x_{i+1}."""

    def __init__(self, place: Index) -> None:
        super().__init__(places=[place])
        self.place = place  # counted from 1
        self.varies = True


class Count(Node):
    """n, a counter, or a whole number made of them."""

    def __init__(self, index: Index) -> None:
        super().__init__(places=[index])
        self.index = index


class Apply(Node):
    """An operator or a function applied to its operands. If they are all constant, so is this."""

    def __init__(self, operation: str, *operands: Node) -> None:
        super().__init__(operands)
        self.operation = operation  # a key of OPERATIONS
        values = [operand.value for operand in operands]
        if None not in values:
            with np.errstate(all="ignore"):
                self.value = float(OPERATIONS[operation](*values))


class Entry(Node):
    """The one of a list's items that a counter picks. A matrix is listed row by row."""

    def __init__(self, items: Sequence[Node], place: Index) -> None:
        super().__init__(items, [place])
        self.place = place


class Span(NamedTuple):
    """A counter and the limits that it runs between, both included."""

    counter: str
    first: Index
    last: Index

    @property
    def length(self) -> Index:
        return self.last - self.first + 1


class Reduce(Node):
    """`body` at every step of `span`, combined by +, *, min or max."""

    def __init__(self, operation: str, body: Node, span: Span) -> None:
        super().__init__([body], [span.first, span.last])
        self.operation = operation
        self.body = body
        self.span = span
        self.free -= {span.counter}
        self.sums += 1


class Running(Node):
    """Stands, while a for loop is read, for what a name held at the step before. It is in no finished tree."""

    def __init__(self, symbol: str) -> None:
        super().__init__()
        self.free = frozenset([symbol])


class Comparison(NamedTuple):
    """One constraint."""

    left: Node
    relation: str  # ≤, ≥ or =
    right: Node
    each: Span | None = None  # where there is one for every i

    @property
    def excess(self) -> Node:
        """The difference of the sides: at most 0 where an inequality holds, and 0 where an equality does."""
        return Apply("-", self.right, self.left) if self.relation == "≥" else Apply("-", self.left, self.right)


def bottom_up(root: Node, into_constants: bool = False) -> Iterator[Node]:
    """Yield every node after its operands. A constant part counts as one node, unless `into_constants`."""
    order = []
    waiting = [root]
    while waiting:
        node = waiting.pop()
        order.append(node)
        if into_constants or node.value is None:
            waiting += node.operands
    return reversed(order)
