"""Giving a name a value. Wherever the name is used, what it stands for takes its place."""

from dataclasses import replace

from hsgui.formula.arrays import PLACE, Array, Value, element, index_of
from hsgui.formula.errors import Unreadable
from hsgui.formula.index import ONE
from hsgui.formula.names import Naming
from hsgui.formula.parser import Parser
from hsgui.formula.ranges import Loop
from hsgui.formula.source import Source
from hsgui.formula.statements import equals_sign
from hsgui.formula.tokens import CLOSERS, Token
from hsgui.formula.tree import Variable


class Assignments(Parser):
    def __init__(self, source: Source, tokens: list[Token], naming: Naming) -> None:
        super().__init__(source, tokens, naming, sums=0)
        self.last: tuple[str, Token, Token] | None = None  # the name that was last assigned, and where
        self.loop: Loop | None = None
        self.filling: set[str] = set()  # the vectors that the loop sets one element at a time

    def targets(self, start: int) -> list[str]:
        """The names that a statement assigns."""
        before = self.tokens[start : equals_sign(self, start) or start]
        names = [token.text for token in before if token.kind == "helper"]
        return (
            names[:1]
            if names and before[0].kind == "helper" and "," not in (each.kind for each in before[:2])
            else names
        )

    def assignment(self, first: Token) -> None:
        names, sign = self.targets(self.place), equals_sign(self, self.place) or 0
        subscript = self.place + 1 if first.kind == "helper" and self.peek(1).kind in ("_", *CLOSERS) else None
        slots = [token.text for token in self.tokens[self.place : sign] if token.kind in ("helper", "~")]
        with self.blaming(first):
            if subscript:
                values: list[Value] = [self._elements(first, subscript, sign)]
            else:
                self.filling -= {*names}
                values = self._values(first, sign, len(slots))
        for name, value in zip(names if subscript else slots, values, strict=True):
            self.helpers[name], self.last = value, (name, first, self.previous)
            if element(value).varies and not isinstance(element(value), Variable):
                self.unread[name] = first

    def _values(self, first: Token, sign: int, count: int) -> list[Value]:
        self.place = sign + 1
        values = [self.expression()]
        if self.tokens[sign].kind == "+=":
            values = [self.combined(first, self.tokens[sign].text[0], self.helper(first.text, first), values[0])]
        while count > 1 and self.accept(","):
            values.append(self.expression())
        if count > len(values) == 1 and isinstance(array := values[0], Array) and array.length.fixed in (None, count):
            self.subscripts = True
            self.ranges.require(array.length - count, "this has too few values to unpack")
            values = self.arrays.items(replace(array, length=ONE * count))
        if len(values) != count:
            raise Unreadable(f"there are {count} names here, but not as many values")
        return values

    def _elements(self, first: Token, subscript: int, sign: int) -> Array:
        """w_i = ... in print, and w(i) = ... in a loop."""
        if self.loop is None:
            self.place = sign + 1
            if [token.text for token in self.tokens[subscript:sign] if token.kind in ("name", "helper", "number")] != [
                "i"
            ]:
                raise Unreadable("elements can be set only all at once: as w_i = ..., or one at each step of a loop")
            loop = self.ranges.new_loop()
            loop.first = ONE
            with self.counting(loop):
                value = self.one(self.expression())
            return Array(self.arrays.replaced(value, {loop.counter: PLACE}), self.ranges.close().last)
        self.place, loop = subscript + 1, self.loop
        place = index_of(self.expression())
        if (
            place is None
            or place + self.notation.from_zero != loop.index
            or self.place != sign - 1
            or self.tokens[sign].kind != "="
        ):
            raise Unreadable("a loop can set a vector's elements only in order, from the first")
        self.place = sign + 1
        if isinstance(item := self.expression(), Array):
            raise Unreadable("an element is one number, not a vector")
        self.filling.add(first.text)
        return Array(self.arrays.replaced(item, {loop.counter: PLACE}), loop.index)
