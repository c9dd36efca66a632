"""Showing how a formula was read, in LaTeX or plain text. What is too long or deep to take in becomes an ellipsis."""

from typing import ClassVar, NamedTuple

from hsgui.formula.index import ONE, N
from hsgui.formula.tree import Apply, Comparison, Count, Entry, Node, Number, Reduce, Variable

# How tightly a piece holds together. The body of an OPEN one, such as ∑ x, would swallow a factor that followed.
SUM, SIGNED, OPEN, PRODUCT, POWER, ATOM = range(6)
# ziamath's time doubles with each bracket, fraction or exponent around a symbol, so that is what a symbol costs.
_BUDGET = 700
_MAX_LEAVES = 120
_MAX_LEVEL = 7
_MAX_DEPTH = 30
_MAX_ITEMS = 6
COMPARISONS = ("<", "<=", "==")


class Piece(NamedTuple):
    text: str
    binding: int = ATOM


def _spine(node: Node, operations: tuple[str, ...]) -> list[tuple[str, Node]]:
    """a + b - c as [("", a), ("+", b), ("-", c)]."""
    rest = []
    while isinstance(node, Apply) and node.operation in operations:
        rest.append((node.operation, node.operands[1]))
        node = node.operands[0]
    return [("", node), *reversed(rest)]


def _loose(node: Node) -> bool:
    """Whether it is likely to need brackets."""
    return isinstance(node, Reduce) or (isinstance(node, Apply) and node.operation in ("+", "-", "neg"))


def _digits(value: float) -> tuple[str, int]:
    mantissa, _, exponent = repr(value).partition("e")
    return mantissa.removesuffix(".0"), int(exponent or 0)


def count_or_number(node: Node) -> Piece:
    if isinstance(node, Count):
        return Piece(text := str(node.index), ATOM if text.isalpha() else SUM)
    assert isinstance(node, Number)
    return Piece(node.name or repr(node.value).removesuffix(".0"), SIGNED if node.value < 0 else ATOM)


class _Plain:
    ellipsis, brackets = "…", ("(", ")")
    signs: ClassVar[dict[str, str]] = {}

    def __init__(self) -> None:
        self._leaves = self._cost = 0

    @property
    def _spent(self) -> bool:
        return self._leaves >= _MAX_LEAVES or self._cost >= _BUDGET

    def write(self, node: Node, depth: int = 0, level: int = 0) -> Piece:
        """`depth` counts the nodes above, and `level` those of them that enclose this one visibly."""
        if self._spent or ((depth >= _MAX_DEPTH or level >= _MAX_LEVEL) and node.operands):
            self._cost += 2**level
            return Piece(self.ellipsis)
        if isinstance(node, Reduce):
            return self.reduction(node, self.write(node.body, depth + 1, level + _loose(node.body)))
        if isinstance(node, Entry):
            items = [self.write(item, depth + 1, level + 1).text for item in node.operands[:_MAX_ITEMS]]
            return self.entry(", ".join(items + [self.ellipsis] * (len(node.operands) > _MAX_ITEMS)), str(node.place))
        if not isinstance(node, Apply):
            self._leaves, self._cost = self._leaves + 1, self._cost + 2**level
            return self.leaf(node)
        operation = node.operation
        if operation in ("+", "-"):
            (_, first), *rest = self._chain(node, ("+", "-"), depth, level)
            return Piece(first.text + "".join(f" {sign} {self.held(term, OPEN)}" for sign, term in rest), SUM)
        if operation in ("*", "min", "max", "hypot"):
            pieces = [piece for _, piece in self._chain(node, (operation,), depth, level)]
            return self.product(pieces) if operation == "*" else self.call(operation, pieces)
        level += operation != "neg" or _loose(node.operands[0])
        pieces = [self.write(operand, depth + 1, level) for operand in node.operands]
        if operation == "neg":
            return Piece("-" + self.held(pieces[0], PRODUCT), SIGNED)
        if operation in COMPARISONS:
            return Piece(
                f"{pieces[0].text} {self.signs.get(operation, operation)} {pieces[1].text}".join(self.brackets)
            )
        if operation == "/":
            return self.quotient(*pieces)
        return self.power(*pieces) if operation == "^" else self.call(operation, pieces)

    def _chain(self, node: Node, operations: tuple[str, ...], depth: int, level: int) -> list[tuple[str, Piece]]:
        pieces: list[tuple[str, Piece]] = []
        for operation, operand in _spine(node, operations):
            spent, enclosed = self._spent, operations[0].isalpha() or _loose(operand)
            pieces.append((operation, self.write(operand, depth + 1, level + enclosed)))
            if spent and len(pieces) > 1:
                break
        return pieces

    def held(self, piece: Piece, binding: int) -> str:
        return piece.text if piece.binding >= binding else piece.text.join(self.brackets)

    def factors(self, pieces: list[Piece]) -> list[str]:
        first = pieces[0].text if pieces[0].binding == SIGNED else self.held(pieces[0], PRODUCT)
        return [first, *(self.held(piece, PRODUCT) for piece in pieces[1:])]

    def leaf(self, node: Node) -> Piece:
        if isinstance(node, Variable):
            return Piece(f"x[{node.place}]" if node.place.terms else f"x{node.place}")
        return count_or_number(node)

    def entry(self, items: str, place: str) -> Piece:
        return Piece(f"[{items}]_{{{place}}}", POWER)

    def product(self, pieces: list[Piece]) -> Piece:
        return Piece("·".join(self.factors(pieces)), SIGNED if pieces[0].binding == SIGNED else PRODUCT)

    def quotient(self, above: Piece, below: Piece) -> Piece:
        return Piece(f"{self.held(above, PRODUCT)}/{self.held(below, POWER)}", OPEN)

    def power(self, base: Piece, exponent: Piece) -> Piece:
        return Piece(f"{self.held(base, ATOM)}^{self.held(exponent, ATOM)}", POWER)

    def call(self, name: str, pieces: list[Piece]) -> Piece:
        return Piece(f"{name}({', '.join(piece.text for piece in pieces)})")

    def reduction(self, node: Reduce, body: Piece) -> Piece:
        name = {"+": "sum", "*": "prod"}.get(node.operation, node.operation)
        counter, first, last = node.span
        if node.span == ("i", ONE, N) and node.body.free:
            return Piece(f"{name}({body.text})")
        return Piece(f"{name}({body.text}, {counter} = {first}..{last})")


_FENCES = {
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor "),
    "ceil": (r"\left\lceil ", r"\right\rceil "),
    "sqrt": (r"\sqrt{", "}"),
    "cbrt": (r"\sqrt[3]{", "}"),
}
_NAMES = {name: "\\" + name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "ln", "min", "max")}
_NAMES |= {"asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan", "log2": r"\log_{2}", "log10": r"\log_{10}"}


class _Latex(_Plain):
    ellipsis, brackets = r"\ldots ", (r"\left(", r"\right)")
    signs: ClassVar[dict[str, str]] = {"<=": r"\le", "==": "="}

    def entry(self, items: str, place: str) -> Piece:
        return Piece(rf"\left[{items}\right]_{{{place.replace('*', '')}}}", POWER)

    def leaf(self, node: Node) -> Piece:
        if isinstance(node, Variable):
            return Piece(f"x_{{{node.place.written(times='')}}}")
        if not isinstance(node, Number) or node.name or node.value < 0:
            text, binding = count_or_number(node)
            return Piece(r"\pi " if text == "pi" else text.replace("*", ""), binding)
        mantissa, exponent = _digits(node.value)
        if not exponent:
            return Piece(mantissa)
        return (
            Piece(f"10^{{{exponent}}}", POWER)
            if mantissa == "1"
            else Piece(rf"{mantissa}\cdot 10^{{{exponent}}}", PRODUCT)
        )

    def product(self, pieces: list[Piece]) -> Piece:
        first, *rest = self.factors(pieces)
        binding = SIGNED if pieces[0].binding == SIGNED else PRODUCT
        if pieces[-1].binding == OPEN:
            rest[-1], binding = pieces[-1].text, min(binding, OPEN)
        # Side by side, 2 and 3 would read as 23, and 2 and 1/2 as two and a half.
        text = first + "".join((r"\cdot " if f[0].isdigit() or f.startswith(r"\frac") else r"\,") + f for f in rest)
        return Piece(text, binding)

    def quotient(self, above: Piece, below: Piece) -> Piece:
        return Piece(rf"\frac{{{above.text}}}{{{below.text}}}", POWER)

    def power(self, base: Piece, exponent: Piece) -> Piece:
        return Piece(f"{self.held(base, ATOM)}^{{{exponent.text}}}", POWER)

    def call(self, name: str, pieces: list[Piece]) -> Piece:
        inside = ", ".join(piece.text for piece in pieces)
        if name in _FENCES:
            return Piece(inside.join(_FENCES[name]), POWER if name in ("sqrt", "cbrt") else ATOM)
        # Not an atom, so that (sin(x))² cannot be taken for sin(x²).
        return Piece(_NAMES.get(name, rf"\mathrm{{{name}}}") + inside.join(self.brackets), POWER)

    def reduction(self, node: Reduce, body: Piece) -> Piece:
        sign = {"+": r"\sum", "*": r"\prod"}.get(node.operation)
        counter, first, last = node.span
        limits = f"_{{{counter}={first}}}^{{{last}}}" if sign else rf"_{{{first}\le {counter}\le {last}}}"
        return Piece(f"{sign or _NAMES[node.operation]}{limits} {self.held(body, OPEN)}", OPEN)


def latex(node: Node) -> str:
    return _Latex().write(node).text.strip()


def plain(comparison: Comparison) -> str:
    left, relation, right, each = comparison
    text = f"{_Plain().write(left).text} {relation} {_Plain().write(right).text}"
    return f"{text} for i = {each.first}..{each.last}" if each else text
