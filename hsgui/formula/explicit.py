"""A reading in full, as one line of ASCII that leaves nothing implied and can itself be typed as a formula."""

from hsgui.formula.index import Index
from hsgui.formula.tree import Apply, Comparison, Entry, Node, Reduce, Span, Variable, bottom_up
from hsgui.formula.writing import ATOM, COMPARISONS, POWER, PRODUCT, SIGNED, SUM, Piece, count_or_number

# How each is written, how tightly it binds, and how tightly its two sides must.
_OPERATORS = {
    "+": (" + ", SUM, SUM, PRODUCT),
    "-": (" - ", SUM, SUM, PRODUCT),
    "*": ("*", PRODUCT, SIGNED, POWER),
    "/": ("/", PRODUCT, SIGNED, POWER),
    "^": ("^", POWER, ATOM, ATOM),
}


def _held(piece: Piece, binding: int) -> str:
    return piece.text if piece.binding >= binding else f"({piece.text})"


def _subscript(place: Index) -> str:
    return f"_{place}" if str(place).isalpha() or str(place).isdigit() else f"_{{{place}}}"


def _limits(span: Span) -> str:
    return f"{span.counter} = {span.first}..{span.last}"


def _piece(node: Node, parts: list[Piece]) -> Piece:
    listed = ", ".join(part.text for part in parts)
    if isinstance(node, Variable):
        return Piece("x" + _subscript(node.place))
    if isinstance(node, Entry):
        return Piece(f"[{listed}]{_subscript(node.place)}")
    if isinstance(node, Reduce):
        name = {"+": "sum", "*": "prod"}.get(node.operation, node.operation)
        return Piece(f"{name}({listed}, {_limits(node.span)})")
    if not isinstance(node, Apply):
        return count_or_number(node)
    if node.operation == "neg":
        return Piece("-" + _held(parts[0], POWER), SIGNED)
    if node.operation in _OPERATORS:
        sign, binding, left, right = _OPERATORS[node.operation]
        signed = binding == PRODUCT and parts[0].binding == SIGNED
        return Piece(_held(parts[0], left) + sign + _held(parts[1], right), SIGNED if signed else binding)
    if node.operation in COMPARISONS:
        return Piece(f"({parts[0].text} {node.operation} {parts[1].text})")
    return Piece(f"{node.operation}({listed})")


def explicit(root: Node) -> str:
    stack: list[Piece] = []
    for node in bottom_up(root, into_constants=True):
        stack.append(_piece(node, [stack.pop() for _ in node.operands][::-1]))
    return stack[0].text


def explicit_comparison(comparison: Comparison) -> str:
    left, relation, right, each = comparison
    text = f"{explicit(left)} {relation.replace('≤', '<=').replace('≥', '>=')} {explicit(right)}"
    return f"{text} for {_limits(each)}" if each else text
