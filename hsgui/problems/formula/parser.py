"""The grammar. Only brackets and functions recurse, so the limit on nesting also bounds Python's stack."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce

from hsgui.problems.formula.cursor import CLOSERS, RELATIONS, Cursor
from hsgui.problems.formula.names import INVERSES, PAIRED, RECIPROCALS, REDUCTIONS, VARIADIC, Naming
from hsgui.problems.formula.source import Source
from hsgui.problems.formula.tokens import Token, tokens
from hsgui.problems.formula.tree import Comparison, Count, Node, Number, apply, constant
from hsgui.problems.formula.variables import Variables

MAX_DEPTH = 100
_TOO_DEEP = f"nested more than {MAX_DEPTH} deep"
_FUNCTIONS = ("function", "√", "∑", "∏")
_OPERANDS = ("number", "name", *_FUNCTIONS, *CLOSERS)


def _brackets_with_commas(found: list[Token]) -> set[int]:
    """Where they open. A comma tells max(x, y) from max(x), and mod(x, 2) from y mod (x + 2)."""
    opened, lists = [], set()
    for place, token in enumerate(found):
        if token.kind in CLOSERS:
            opened.append(place)
        elif opened and token.kind in CLOSERS.values():
            opened.pop()
        elif opened and token.kind == ",":
            lists.add(opened[-1])
    return lists


class Parser(Cursor):
    def __init__(self, source: Source, naming: Naming, start: int = 0) -> None:
        super().__init__(source, tokens(source, naming, start))
        self.variables = Variables(self, naming)
        self._lists = _brackets_with_commas(self.tokens)
        self._depth = 0
        self._within = ""  # the innermost enclosure: "|", "," for a list of arguments, or anything else

    def formula(self) -> Node:
        node = self._sum()
        self._finish()
        return node

    def comparisons(self) -> list[Comparison]:
        left, found = self._sum(), []
        while relation := self.accept(*RELATIONS):
            found.append(Comparison(left, relation.kind, self._sum()))
            left = found[-1].right
        if self.peek().kind == ",":
            raise self.error("give each constraint on its own, and write a decimal as 0.5", self.peek())
        self._finish()
        if not found:
            raise self.error_since("a constraint needs <=, >= or =, as in x + y <= 1", self.tokens[0])
        return found

    def _finish(self) -> None:
        if self.peek().kind != "end":
            raise self.unexpected()

    @contextmanager
    def _nested(self, token: Token, within: str) -> Iterator[None]:
        if self._depth == MAX_DEPTH:
            raise self.error(_TOO_DEEP, token)
        outer, self._within, self._depth = self._within, within, self._depth + 1
        yield
        self._within, self._depth = outer, self._depth - 1

    def _apply(self, first: Token, operation: str, *operands: Node) -> Node:
        return self._finite(first, apply(operation, *operands))

    def _finite(self, first: Token, node: Node) -> Node:
        if math.isinf(constant(node) or 0.0):
            raise self.error_since("this is too large: numbers end near 1.8e308", first)
        return node

    def _sum(self) -> Node:
        first, node = self.peek(), self._product()
        while sign := self.accept("+", "-"):
            node = self._apply(first, sign.kind, node, self._product())
        return node

    def _product(self, argument: bool = False) -> Node:
        """An `argument` without brackets ends at any operator or function: sin 2x cos y / 2."""
        first, node = self.peek(), self._power()
        while True:
            if argument and (self.peek().kind in _FUNCTIONS or not self._factor_follows()):
                return node
            if self._remainder_follows() or self.peek().kind in ("*", "/", "%"):
                operation = self.take().text.replace("%", "mod")
            elif not self._factor_follows():
                return node
            elif self.peek().kind == "number" and self.previous.kind not in (*CLOSERS.values(), "|"):
                raise self.error(f"an operator such as * or ^ is missing before {self.shown(self.peek())}", self.peek())
            else:
                operation = "*"
            node = self._apply(first, operation, node, self._power())

    def _remainder_follows(self) -> bool:
        return self.peek().text == "mod" and self.place + 1 not in self._lists

    def _factor_follows(self) -> bool:
        if self.peek().kind != "|" or self._within != "|":
            return self.peek().kind in (*_OPERANDS, "|")
        # Between bars, a bar after a value closes them, unless two will close together later: |x - 2|y||.
        if self.peek(1).kind not in _OPERANDS:
            return False
        ahead = 2
        while self.peek(ahead).kind not in ("|", "end"):
            ahead += 1
        return self.peek(ahead + 1).kind == "|" and self.peek(ahead + 2).kind not in (*_OPERANDS, "|")

    def _negative(self) -> bool:
        negative = False
        while sign := self.accept("+", "-"):
            negative ^= sign.kind == "-"
        return negative

    def _power(self) -> Node:
        """Powers group from the right and bind tighter than a sign: -2^-3^2 is -(2^(-(3^2)))."""
        tower = [(self._negative(), self.peek(), self._atom())]
        while caret := self.accept("^"):
            if len(tower) > MAX_DEPTH:
                raise self.error(_TOO_DEEP, caret)
            tower.append((self._negative(), self.peek(), self._atom()))
        exponent = None
        for negative, first, base in reversed(tower):
            node = base if exponent is None else self._apply(first, "^", base, exponent)
            exponent = node = apply("neg", node) if negative else node
        return node

    def _atom(self) -> Node:
        token = self.peek()
        if token.kind not in (*_OPERANDS, "|"):
            if token.kind != "end":
                raise self.error(f"a value is missing before {self.shown(token)}", token)
            if not self.place:
                raise self.error("there is nothing to read; try x^2 + y^2", token)
            raise self.error(f"a value is missing after {self.shown(self.previous)}", self.previous)
        self.take()
        if token.kind == "number":
            return self._number(token)
        if token.kind == "name":
            return self.variables.read(token)
        if token.kind in _FUNCTIONS:
            return self._function(token)
        with self._nested(token, token.kind):
            node = self._sum()
        self.close(token)
        return apply("abs", node) if token.kind == "|" else node

    def _decimal_comma(self, place: int) -> bool:
        """Whether the tokens from `place` on look like 0,5."""
        whole, comma, part = (self.peek(place - self.place + ahead) for ahead in range(3))
        spelled = self.source.text[whole.start : part.end]
        return comma.kind == "," and re.fullmatch(r"[0-9]+,[0-9]+(e[+-]?[0-9]+)?", spelled) is not None

    def _number(self, token: Token) -> Node:
        text = token.text
        if self._within != "," and self._decimal_comma(self.place - 1):
            self.take()
            part = self.take().text
            if re.fullmatch(r"[1-9]\d{0,2},\d{3}", f"{text},{part}"):
                raise self.error_since(f"this is ambiguous: write {text}.{part} or {text}{part}", token)
            text += "." + part
        return self._finite(token, Number(float(text)))

    def _function(self, token: Token) -> Node:
        name = {"∑": "sum", "∏": "prod"}.get(token.kind, token.text)
        if name in REDUCTIONS and not (name in VARIADIC and self.place in self._lists):
            return self._reduction(token, name)
        if name == "len":
            if not (self.accept("(") and self.accept(self.variables.naming.vector) and self.accept(")")):
                raise self.error("write len(x), or n, for the number of variables", token)
            return Count("n")
        if name == "√":
            if self.peek().kind in CLOSERS:
                return self._apply(token, "sqrt", self._atom())
            with self._nested(token, self._within):
                return self._apply(token, "sqrt", self._power())
        if name == "frac":
            return self._apply(token, "/", self._braced(token), self._braced(token))
        base = self._script(token) if name == "log" and self.accept("_") else None
        exponent = self._script(token) if self.accept("^") else None
        if exponent is not None and constant(exponent) == -1:
            if name not in INVERSES:
                raise self.error_since("this is ambiguous: name the inverse function, or divide", token)
            name, exponent = INVERSES[name], None
        if name == "sqrt" and self.peek().kind == "[" and self.peek(3).kind == "{":
            raise self.error("write another root as a power: x^(1/3)", token, self.peek(2))
        node = self._call(token, name, self._arguments(token, name) + ([] if base is None else [base]))
        return node if exponent is None else self._apply(token, "^", node, exponent)

    def _braced(self, token: Token) -> Node:
        if self.peek().kind != "{":
            raise self.error("write frac{a}{b} for a fraction, or mod(x, 1) for a fractional part", token)
        return self._atom()

    def _script(self, token: Token) -> Node:
        with self._nested(token, self._within):
            return apply("neg", self._atom()) if self._negative() else self._atom()

    def _arguments(self, token: Token, name: str) -> list[Node]:
        opener = self.accept(*CLOSERS)
        if not opener:
            if self.peek().kind not in (*_OPERANDS, "|", "-"):
                raise self.error(f"{self.shown(token)} needs an argument in brackets", token)
            with self._nested(token, self._within):
                return [self._product(argument=True)]
        listed, doubtful = name in (*PAIRED, *VARIADIC, "log"), None
        with self._nested(opener, "," if listed else "("):
            found = [self._sum()]
            while self.accept(","):
                if self._decimal_comma(self.place - 2):
                    doubtful = (self.tokens[self.place - 2], self.peek())
                found.append(self._sum())
        self.close(opener)
        # max(0,5) can only be two arguments; max(x, 0,5) and log(2,5) can be read either way.
        if doubtful and (len(found) > 2 or name == "log"):
            raise self.error("this is ambiguous: write a decimal point, or a space after the comma", *doubtful)
        return found

    def _call(self, token: Token, name: str, arguments: list[Node]) -> Node:
        if name in VARIADIC and len(arguments) > 1:
            return reduce(lambda a, b: self._apply(token, name, a, b), arguments)
        if name == "log" and len(arguments) == 2:
            if (base := constant(arguments[1])) in (2, 10):
                return apply(f"log{base:g}", arguments[0])
            return apply("/", *(apply("ln", argument) for argument in arguments))
        wanted = 2 if name in (*PAIRED, *VARIADIC) else 1
        if len(arguments) != wanted:
            takes = "one argument" if wanted == 1 else "two arguments"
            raise self.error_since(f"{self.shown(token)} takes {takes}, not {len(arguments)}", token)
        if name in RECIPROCALS:
            return self._apply(token, "/", Number(1.0), apply(RECIPROCALS[name], *arguments))
        if name == "square":
            return self._apply(token, "^", *arguments, Number(2.0))
        return self._apply(token, "ln" if name == "log" else PAIRED.get(name, name), *arguments)

    def _reduction(self, token: Token, name: str) -> Node:
        # sum(x)^2 squares the sum, as in code; ∑(x - 1)^2 sums the squares, as in print.
        called = token.kind == "function" and self.peek().kind in CLOSERS
        called &= self.touching or name not in ("sum", "prod")
        limits = self.variables.limits(token)
        self.variables.ranges.append(limits)
        if called:
            body = self._atom()
        else:
            with self._nested(token, self._within):
                body = self._product()
        if name == "norm":
            return apply("sqrt", self.variables.reduce("+", apply("^", body, Number(2.0)), token))
        node = self.variables.reduce(REDUCTIONS[name], body, token)
        if name != "mean":
            return node
        spare = node.last.offset - node.first + 1
        if not node.last.origin:
            return apply("/", node, Number(float(spare)))
        terms = apply("+" if spare > 0 else "-", Count("n"), Number(float(abs(spare)))) if spare else Count("n")
        return apply("/", node, terms)
