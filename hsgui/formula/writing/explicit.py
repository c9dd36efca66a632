"""Writing a formula in full, as one line of ASCII that leaves nothing implied and can itself be typed as a formula."""

from typing import NamedTuple

from hsgui.formula.arithmetic.index import Index
from hsgui.formula.arithmetic.nodes import Apply, Comparison, Entry, Node, Reduce, Span, Variable, bottom_up
from hsgui.formula.writing.pieces import COMPARISONS, Binding, Piece, count_or_number, reduction_name


class _Operator(NamedTuple):
    """How an operator is written, how tightly it binds, and how tightly each side must bind to need no brackets."""

    sign: str
    binding: Binding
    left: Binding
    right: Binding


_OPERATORS = {
    "+": _Operator(" + ", Binding.SUM, left=Binding.SUM, right=Binding.PRODUCT),
    "-": _Operator(" - ", Binding.SUM, left=Binding.SUM, right=Binding.PRODUCT),
    "*": _Operator("*", Binding.PRODUCT, left=Binding.SIGNED, right=Binding.POWER),
    "/": _Operator("/", Binding.PRODUCT, left=Binding.SIGNED, right=Binding.POWER),
    "^": _Operator("^", Binding.POWER, left=Binding.ATOM, right=Binding.ATOM),
}


def _bracketed(piece: Piece, binding: Binding) -> str:
    """Return a piece's text, in brackets unless it binds at least this tightly."""
    return piece.text if piece.binding >= binding else f"({piece.text})"


def _subscript(place: Index) -> str:
    return f"_{place}" if str(place).isalpha() or str(place).isdigit() else f"_{{{place}}}"


def _limits(span: Span) -> str:
    return f"{span.counter} = {span.first}..{span.last}"


def _piece(node: Node, parts: list[Piece]) -> Piece:
    """Write one node, given its written operands."""
    listed = ", ".join(part.text for part in parts)
    if isinstance(node, Variable):
        return Piece("x" + _subscript(node.place))
    if isinstance(node, Entry):
        return Piece(f"[{listed}]{_subscript(node.place)}")
    if isinstance(node, Reduce):
        return Piece(f"{reduction_name(node)}({listed}, {_limits(node.span)})")
    if not isinstance(node, Apply):
        return count_or_number(node)
    if node.operation == "neg":
        return Piece("-" + _bracketed(parts[0], Binding.POWER), Binding.SIGNED)
    if node.operation in _OPERATORS:
        sign, binding, left, right = _OPERATORS[node.operation]
        signed = binding == Binding.PRODUCT and parts[0].binding == Binding.SIGNED
        return Piece(
            _bracketed(parts[0], left) + sign + _bracketed(parts[1], right), Binding.SIGNED if signed else binding
        )
    if node.operation in COMPARISONS:
        return Piece(f"({parts[0].text} {node.operation} {parts[1].text})")
    return Piece(f"{node.operation}({listed})")


def explicit(root: Node) -> str:
    """Write a formula in full."""
    stack: list[Piece] = []
    for node in bottom_up(root, into_constants=True):
        operands = [stack.pop() for _ in node.operands][::-1]
        stack.append(_piece(node, operands))
    return stack[0].text


def explicit_comparison(comparison: Comparison) -> str:
    """Write a constraint in full."""
    left, relation, right, each = comparison
    text = f"{explicit(left)} {relation.replace('≤', '<=').replace('≥', '>=')} {explicit(right)}"
    return f"{text} for {_limits(each)}" if each else text
