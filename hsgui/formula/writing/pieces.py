"""A written part of a formula, and how tightly it holds together, which decides where brackets are needed."""

from enum import IntEnum, auto
from typing import NamedTuple

from hsgui.formula.arithmetic.nodes import Count, Node, Number, Reduce

COMPARISONS = ("<", "<=", "==")


class Binding(IntEnum):
    """How tightly a piece holds together, from the loosest up."""

    SUM = auto()
    SIGNED = auto()
    OPEN = auto()  # as ∑ x is, whose body would take in a factor that followed
    PRODUCT = auto()
    POWER = auto()
    ATOM = auto()


class Piece(NamedTuple):
    """The text of one node."""

    text: str
    binding: Binding = Binding.ATOM


def count_or_number(node: Node) -> Piece:
    """Write a Count or a Number as plain text."""
    if isinstance(node, Count):
        text = str(node.index)
        return Piece(text, Binding.ATOM if text.isalpha() else Binding.SUM)
    assert isinstance(node, Number)
    text = node.name or repr(node.value).removesuffix(".0")
    return Piece(text, Binding.SIGNED if node.value < 0 else Binding.ATOM)


def reduction_name(node: Reduce) -> str:
    """Return sum, prod, min or max."""
    return {"+": "sum", "*": "prod"}.get(node.operation, node.operation)
