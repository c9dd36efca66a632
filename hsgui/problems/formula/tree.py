"""A formula as it was read."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from hsgui.problems.formula.operations import OPERATIONS


class Index(NamedTuple):
    """A 1-based place among the variables: 3 is ("", 3), i + 1 is ("i", 1) and n - 1 is ("n", -1)."""

    origin: str
    offset: int

    def __str__(self) -> str:
        if not self.origin:
            return str(self.offset)
        return f"{self.origin}{self.offset:+}" if self.offset else self.origin


class Number(NamedTuple):
    value: float
    name: str = ""  # of a constant such as pi


class Variable(NamedTuple):
    place: Index


class Count(NamedTuple):
    name: Literal["i", "n"]


# A long sum is a tree thousands deep, so these two have no recursive equality, hash or repr.
@dataclass(frozen=True, eq=False, repr=False)
class Apply:
    operation: str  # a key of OPERATIONS
    operands: tuple["Node", ...]
    value: float | None  # where it is constant


@dataclass(frozen=True, eq=False, repr=False)
class Reduce:
    """`body` for i from `first` to `last`, combined. Each has an i of its own, so none depends on an outer one."""

    operation: str  # +, *, min or max
    body: "Node"
    first: int
    last: Index


Node = Number | Variable | Count | Apply | Reduce


class Comparison(NamedTuple):
    left: Node
    relation: str  # ≤, ≥ or =
    right: Node


def constant(node: Node) -> float | None:
    return node.value if isinstance(node, Number | Apply) else None


def apply(operation: str, *operands: Node) -> Apply:
    values = [constant(operand) for operand in operands]
    if None in values:
        return Apply(operation, operands, None)
    with np.errstate(all="ignore"):
        return Apply(operation, operands, float(OPERATIONS[operation](*values)))


def bottom_up(root: Node) -> Iterator[Node]:
    """Every node after its operands, without recursion. A constant part counts as one node."""
    order, waiting = [], [root]
    while waiting:
        node = waiting.pop()
        order.append(node)
        if isinstance(node, Reduce):
            waiting.append(node.body)
        elif isinstance(node, Apply) and node.value is None:
            waiting += node.operands
    return reversed(order)
