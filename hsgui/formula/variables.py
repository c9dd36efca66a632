"""What a name stands for."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from hsgui.formula.arrays import Array, Arrays, Value, all_variables
from hsgui.formula.commas import Commas
from hsgui.formula.errors import Unreadable
from hsgui.formula.index import Index, N
from hsgui.formula.names import CONSTANTS, Naming
from hsgui.formula.ranges import Ranges
from hsgui.formula.source import GuessAgain, Source
from hsgui.formula.tokens import Token, variables_advice
from hsgui.formula.tree import Count, Node, Number, Variable


class Variables(Commas):
    def __init__(self, source: Source, tokens: list[Token], naming: Naming, sums: int) -> None:
        super().__init__(source, tokens)
        self.naming, self.ranges = naming, Ranges()
        self.arrays = Arrays(self.ranges, sums)
        self.helpers: dict[str, Value | None] = {}  # None, for what a loop left behind
        self.unread: dict[str, Token] = {}
        self.from_one = False  # whether x, y, z or x_i is used, which count from 1 whatever else does
        self.subscripts = False  # whether a variable is named by its number
        self.zero: tuple[Token, Token] | None = None  # where x0 stands
        self.matrix_products: list[tuple[int, int]] = []  # the place of each such *, and where its operand ends
        self._first_axis = False
        self._plain_x = tokens[0]
        self.has_y = any(token.kind == "name" and token.text == "y" for token in tokens)

    def expression(self) -> Value:
        raise NotImplementedError

    def combined(self, first: Token, operation: str, *values: Value) -> Value:
        with self.blaming(first):
            if self.has_y and any(isinstance(value, Array) and value.length.fixed for value in values):
                # Beside a y, the x of (1:5)*x is one variable.
                values = tuple(self.one(value) if getattr(value, "bare", False) else value for value in values)
            return self.arrays.combined(operation, *values)

    def one(self, value: Value) -> Node:
        """As a single number."""
        if not isinstance(value, Array):
            return value
        in_code = self.notation.program and (self.ranges.over_all or self.subscripts)
        if not value.bare or self.notation.bold or in_code:
            raise Unreadable("this is a vector, where one number is needed: put it in sum(...), or take one element")
        try:
            return self.arrays.at(value, self._letter(self.naming.vector).place)
        except Unreadable as cause:
            raise self.error(str(cause), self._plain_x) from None

    def _letter(self, name: str) -> Variable:
        if name not in self.naming.letters:
            raise Unreadable(f"unknown name {name!r}: {variables_advice(self.naming)}")
        if name == self.naming.result:
            raise Unreadable(f"{name!r} names the result, so it cannot be a variable too")
        self.from_one = True
        self.ranges.need(self.naming.letters[name])
        return Variable(Index(self.naming.letters[name]))

    def named(self, token: Token) -> Value:
        """The value of the name just taken, before any subscript."""
        naming, name = self.naming, token.text.lower()
        if token.kind == "helper" and token.text in self.helpers:
            return self.helper(token.text, token)
        scalar_in_code = self.notation.program and name in naming.letters and 1 < naming.declared == len(naming.letters)
        if name == naming.vector and not scalar_in_code:
            self._plain_x = self._plain_x if self.peek().kind in ("_", "[", "number") else token
            return all_variables()
        with self.blaming(token):
            if name in naming.letters:
                return self._letter(name)
            if name == naming.vector + "i" and isinstance(counter := self._i(token), Count):
                self.from_one = True
                self.ranges.require_within(counter.index, N)
                return Variable(counter.index)
        if name in CONSTANTS:
            return Number(CONSTANTS[name], name)
        if name in ("n", "d", "dim"):
            return Count(N)
        if name == "i":
            return self._i(token)
        if name == "x" and self.source.label != "formula" and naming.declared == 1:
            return all_variables()  # a constraint need not know what pasted code calls its vector
        if token.kind == "helper":
            raise self.error(f"{self.shown(token)} has no value here", token)
        raise self.error(f"unknown name {self.shown(token)}: {variables_advice(naming)}", token)

    def helper(self, name: str, token: Token) -> Value:
        self.unread.pop(name, None)
        if (value := self.helpers.get(name)) is None:
            raise self.error(f"{name!r} has no value here: only sums, products and vectors outlast a loop", token)
        return value

    def _i(self, token: Token) -> Value:
        if "i" not in self.helpers:
            first = self.tokens[self.place - 3] if self.place > 2 and self.peek(-2).kind == "_" else token
            raise self.error_since(f"{self.shown(first, token)} has a meaning only inside sum(...) or prod(...)", first)
        return self.helper("i", token)

    @contextmanager
    def bound(self, values: Mapping[str, Value]) -> Iterator[None]:
        hidden = {name: self.helpers.pop(name) for name in values if name in self.helpers}
        self.helpers |= values
        yield
        for name in values:
            del self.helpers[name]
        self.helpers |= hidden

    def first_axis(self, array: Array) -> Index:
        """size(x, 1) is n for a single point, but 1 for code that takes a row for each point."""
        self._first_axis = True
        return Index(1) if self.source.guess.rows else array.length

    def takes_rows(self) -> None:
        if not self.source.guess.rows and self._first_axis:
            raise GuessAgain(self.source.guess._replace(rows=True))
        self.source.guess = self.source.guess._replace(rows=True)
