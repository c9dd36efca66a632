"""Showing how a formula was read, in LaTeX or plain text. What is too long or deep to take in becomes an ellipsis."""

from typing import NamedTuple

from hsgui.problems.formula.tree import Apply, Comparison, Count, Node, Number, Reduce, Variable

# How tightly a piece holds together. The body of an OPEN one, such as ∑ x, would swallow a factor that followed.
SUM, SIGNED, OPEN, PRODUCT, POWER, ATOM = range(6)
# ziamath's time doubles with each bracket, fraction or exponent around a symbol, so that is what a symbol costs.
_BUDGET = 700
_MAX_LEAVES = 120
_MAX_LEVEL = 7
_MAX_DEPTH = 30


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


class _Plain:
    ellipsis, brackets = "…", ("(", ")")

    def __init__(self) -> None:
        self._leaves = self._cost = 0

    @property
    def _spent(self) -> bool:
        return self._leaves >= _MAX_LEAVES or self._cost >= _BUDGET

    def write(self, node: Node, depth: int = 0, level: int = 0) -> Piece:
        """`depth` counts the nodes above, and `level` those of them that enclose this one visibly."""
        if self._spent or ((depth >= _MAX_DEPTH or level >= _MAX_LEVEL) and isinstance(node, Apply | Reduce)):
            self._cost += 2**level
            return Piece(self.ellipsis)
        if isinstance(node, Reduce):
            return self.reduction(node, self.write(node.body, depth + 1, level + _loose(node.body)))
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

    def leaf(self, node: Number | Variable | Count) -> Piece:
        if isinstance(node, Variable):
            return Piece(f"x[{node.place}]" if node.place.origin else f"x{node.place}")
        return Piece(node.name or repr(node.value).removesuffix(".0") if isinstance(node, Number) else node.name)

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
        if (node.first, node.last) == (1, ("n", 0)):
            return Piece(f"{name}({body.text})")
        return Piece(f"{name}_{{i={node.first}}}^{{{node.last}}}({body.text})", OPEN)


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

    def leaf(self, node: Number | Variable | Count) -> Piece:
        if isinstance(node, Variable):
            return Piece(f"x_{{{node.place}}}")
        if isinstance(node, Count) or node.name:
            return Piece(r"\pi " if node.name == "pi" else node.name)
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
        limits = f"_{{i={node.first}}}^{{{node.last}}}" if sign else rf"_{{{node.first}\le i\le {node.last}}}"
        return Piece(f"{sign or _NAMES[node.operation]}{limits} {self.held(body, OPEN)}", OPEN)


def latex(node: Node) -> str:
    return _Latex().write(node).text.strip()


def plain(comparison: Comparison) -> str:
    return f"{_Plain().write(comparison.left).text} {comparison.relation} {_Plain().write(comparison.right).text}"
