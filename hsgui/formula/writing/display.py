"""Showing how a formula was read, in LaTeX or plain text. What is too long or deep to take in becomes an ellipsis."""

from typing import ClassVar

from hsgui.formula.arithmetic.index import ONE, N
from hsgui.formula.arithmetic.nodes import Apply, Comparison, Entry, Node, Number, Reduce, Span, Variable
from hsgui.formula.writing.pieces import COMPARISONS, Binding, Piece, count_or_number, reduction_name

# ziamath, which draws the LaTeX, takes twice as long for each bracket, fraction or exponent around a symbol. Their
# number is the symbol's level, and so it costs 2**level of this budget.
_BUDGET = 700
_MAX_LEAVES = 120
_MAX_VISIBLE_NESTING = 7
_MAX_TREE_DEPTH = 30
_MAX_ITEMS = 6  # of a list


def _flattened(node: Node, operations: tuple[str, ...]) -> list[tuple[str, Node]]:
    """Flatten a chain of these operations: a + b - c gives [("", a), ("+", b), ("-", c)]."""
    rest = []
    while isinstance(node, Apply) and node.operation in operations:
        rest.append((node.operation, node.operands[1]))
        node = node.operands[0]
    return [("", node), *reversed(rest)]


def _is_loose(node: Node) -> bool:
    """Return whether a node is likely to need brackets."""
    return isinstance(node, Reduce) or (isinstance(node, Apply) and node.operation in ("+", "-", "neg"))


def _mantissa_and_exponent(value: float) -> tuple[str, int]:
    mantissa, _, exponent = repr(value).partition("e")
    return mantissa.removesuffix(".0"), int(exponent or 0)


class _Plain:
    """Writes one tree as plain text, until its budget is spent. `_Latex` overrides how each kind of node looks."""

    ellipsis = "…"
    brackets = ("(", ")")
    signs: ClassVar[dict[str, str]] = {}

    def __init__(self) -> None:
        self._leaves = 0
        self._cost = 0

    @property
    def _spent(self) -> bool:
        return self._leaves >= _MAX_LEAVES or self._cost >= _BUDGET

    def write(self, node: Node, depth: int = 0, level: int = 0) -> Piece:
        """Write a node. `depth` counts the nodes above it, and `level` those of them that enclose this one visibly."""
        if self._spent or ((depth >= _MAX_TREE_DEPTH or level >= _MAX_VISIBLE_NESTING) and node.operands):
            self._cost += 2**level
            return Piece(self.ellipsis)
        if isinstance(node, Reduce):
            body_level = level + 1 if _is_loose(node.body) else level
            return self.reduction(node, self.write(node.body, depth + 1, body_level))
        if isinstance(node, Entry):
            items = [self.write(item, depth + 1, level + 1).text for item in node.operands[:_MAX_ITEMS]]
            if len(node.operands) > _MAX_ITEMS:
                items.append(self.ellipsis)
            return self.entry(", ".join(items), str(node.place))
        if isinstance(node, Apply):
            return self._operation(node, depth, level)
        self._leaves += 1
        self._cost += 2**level
        return self.leaf(node)

    def _operation(self, node: Apply, depth: int, level: int) -> Piece:
        """Write an operator or a function with its operands."""
        operation = node.operation
        if operation in ("+", "-"):
            (_, first), *rest = self._chain(node, ("+", "-"), depth, level)
            return Piece(
                first.text + "".join(f" {sign} {self.bracketed(term, Binding.OPEN)}" for sign, term in rest),
                Binding.SUM,
            )
        if operation in ("*", "min", "max", "hypot"):
            pieces = [piece for _, piece in self._chain(node, (operation,), depth, level)]
            return self.product(pieces) if operation == "*" else self.call(operation, pieces)
        if operation != "neg" or _is_loose(node.operands[0]):
            level += 1
        pieces = [self.write(operand, depth + 1, level) for operand in node.operands]
        if operation == "neg":
            return Piece("-" + self.bracketed(pieces[0], Binding.PRODUCT), Binding.SIGNED)
        if operation in COMPARISONS:
            left, right = pieces
            return Piece(f"{left.text} {self.signs.get(operation, operation)} {right.text}".join(self.brackets))
        if operation == "/":
            return self.quotient(*pieces)
        return self.power(*pieces) if operation == "^" else self.call(operation, pieces)

    def _chain(self, node: Node, operations: tuple[str, ...], depth: int, level: int) -> list[tuple[str, Piece]]:
        """Write each operand of a chain, with the operation before it. One ellipsis stands for those left out."""
        is_call = operations[0].isalpha()
        pieces: list[tuple[str, Piece]] = []
        for operation, operand in _flattened(node, operations):
            was_spent = self._spent  # if so, this operand is written as the ellipsis
            operand_level = level + 1 if is_call or _is_loose(operand) else level
            pieces.append((operation, self.write(operand, depth + 1, operand_level)))
            if was_spent and len(pieces) > 1:
                break
        return pieces

    def bracketed(self, piece: Piece, binding: Binding) -> str:
        """Return a piece's text, in brackets unless it binds at least this tightly."""
        return piece.text if piece.binding >= binding else piece.text.join(self.brackets)

    def factors(self, pieces: list[Piece]) -> list[str]:
        """Return the texts of a product's factors. Only the first may keep its sign without brackets."""
        first = pieces[0].text if pieces[0].binding == Binding.SIGNED else self.bracketed(pieces[0], Binding.PRODUCT)
        return [first, *(self.bracketed(piece, Binding.PRODUCT) for piece in pieces[1:])]

    def leaf(self, node: Node) -> Piece:
        if isinstance(node, Variable):
            return Piece(f"x[{node.place}]" if node.place.terms else f"x{node.place}")
        return count_or_number(node)

    def entry(self, items: str, place: str) -> Piece:
        return Piece(f"[{items}]_{{{place}}}", Binding.POWER)

    def product(self, pieces: list[Piece]) -> Piece:
        return Piece(
            "·".join(self.factors(pieces)), Binding.SIGNED if pieces[0].binding == Binding.SIGNED else Binding.PRODUCT
        )

    def quotient(self, above: Piece, below: Piece) -> Piece:
        return Piece(f"{self.bracketed(above, Binding.PRODUCT)}/{self.bracketed(below, Binding.POWER)}", Binding.OPEN)

    def power(self, base: Piece, exponent: Piece) -> Piece:
        return Piece(f"{self.bracketed(base, Binding.ATOM)}^{self.bracketed(exponent, Binding.ATOM)}", Binding.POWER)

    def call(self, name: str, pieces: list[Piece]) -> Piece:
        return Piece(f"{name}({', '.join(piece.text for piece in pieces)})")

    def reduction(self, node: Reduce, body: Piece) -> Piece:
        name = reduction_name(node)
        counter, first, last = node.span
        if node.span == Span("i", ONE, N) and node.body.free:  # the counter in the body implies these limits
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
    """Writes one tree as LaTeX."""

    ellipsis = r"\ldots "
    brackets = (r"\left(", r"\right)")
    signs: ClassVar[dict[str, str]] = {"<=": r"\le", "==": "="}

    def entry(self, items: str, place: str) -> Piece:
        return Piece(rf"\left[{items}\right]_{{{place.replace('*', '')}}}", Binding.POWER)

    def leaf(self, node: Node) -> Piece:
        if isinstance(node, Variable):
            return Piece(f"x_{{{node.place.written(times='')}}}")
        if not isinstance(node, Number) or node.name or node.value < 0:
            text, binding = count_or_number(node)
            return Piece(r"\pi " if text == "pi" else text.replace("*", ""), binding)
        mantissa, exponent = _mantissa_and_exponent(node.value)
        if not exponent:
            return Piece(mantissa)
        if mantissa == "1":
            return Piece(f"10^{{{exponent}}}", Binding.POWER)
        return Piece(rf"{mantissa}\cdot 10^{{{exponent}}}", Binding.PRODUCT)

    def product(self, pieces: list[Piece]) -> Piece:
        text, *rest = self.factors(pieces)
        binding = Binding.SIGNED if pieces[0].binding == Binding.SIGNED else Binding.PRODUCT
        if pieces[-1].binding == Binding.OPEN:
            rest[-1] = pieces[-1].text  # nothing follows the last factor, so it needs no brackets
            binding = min(binding, Binding.OPEN)
        for factor in rest:
            # Side by side, 2 and 3 would read as 23, and 2 and 1/2 as two and a half.
            needs_dot = factor[0].isdigit() or factor.startswith(r"\frac")
            text += (r"\cdot " if needs_dot else r"\,") + factor
        return Piece(text, binding)

    def quotient(self, above: Piece, below: Piece) -> Piece:
        return Piece(rf"\frac{{{above.text}}}{{{below.text}}}", Binding.POWER)

    def power(self, base: Piece, exponent: Piece) -> Piece:
        return Piece(f"{self.bracketed(base, Binding.ATOM)}^{{{exponent.text}}}", Binding.POWER)

    def call(self, name: str, pieces: list[Piece]) -> Piece:
        inside = ", ".join(piece.text for piece in pieces)
        if name in _FENCES:
            return Piece(inside.join(_FENCES[name]), Binding.POWER if name in ("sqrt", "cbrt") else Binding.ATOM)
        # Not an atom, so that (sin(x))² cannot be taken for sin(x²).
        return Piece(_NAMES.get(name, rf"\mathrm{{{name}}}") + inside.join(self.brackets), Binding.POWER)

    def reduction(self, node: Reduce, body: Piece) -> Piece:
        sign = {"+": r"\sum", "*": r"\prod"}.get(node.operation)
        counter, first, last = node.span
        limits = f"_{{{counter}={first}}}^{{{last}}}" if sign else rf"_{{{first}\le {counter}\le {last}}}"
        return Piece(f"{sign or _NAMES[node.operation]}{limits} {self.bracketed(body, Binding.OPEN)}", Binding.OPEN)


def latex(node: Node) -> str:
    """Write a formula as LaTeX."""
    return _Latex().write(node).text.strip()


def plain(comparison: Comparison) -> str:
    """Write a constraint as plain text."""
    left, relation, right, each = comparison
    text = f"{_Plain().write(left).text} {relation} {_Plain().write(right).text}"
    return f"{text} for i = {each.first}..{each.last}" if each else text
