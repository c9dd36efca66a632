"""Moving through the tokens, for the parser."""

from collections.abc import Iterator
from contextlib import contextmanager

from hsgui.formula.errors import FormulaError, Unreadable
from hsgui.formula.source import Source
from hsgui.formula.tokens import CLOSERS, RELATIONS, Token
from hsgui.support.checks import quoted

MAX_DEPTH = 100
TOO_DEEP = f"nested more than {MAX_DEPTH} deep"
_MISPLACED = {
    **dict.fromkeys(("≤", "≥"), "a comparison belongs among the constraints or the bounds, not in the formula"),
    "=": "an equation belongs among the constraints, not in the formula",
    ",": "only one value can stand here; a decimal is written as 0.5 or 0,5, with no space",
    "..": "no terms can be left out: write them all, or use sum(...); to continue a line, keep the line breaks",
    "in": "give the formula alone; the bounds are a setting",
    "for": "a sum can have one loop, in its brackets: sum(a**2 for a in x), or sum(x_i^2, i = 1..n)",
    "inf": "infinity can only be the order of a norm",
    "axis": "only sums, products, means, norms, min and max take an axis",
    "end": "this ends nothing, and is not in a subscript such as x(2:end)",
}


class Cursor:
    def __init__(self, source: Source, tokens: list[Token]) -> None:
        self.source, self.notation, self.tokens, self.place = source, source.notation, tokens, 0
        self.stops: set[int] = set()  # where a space or a line break ends a value
        self.within = ""  # the innermost enclosure: a bar, or how it takes commas
        self._depth = 0
        self.closers: dict[int, int] = {}
        opened = []
        for place, token in enumerate(tokens):
            if token.kind in CLOSERS:
                opened.append(place)
            elif opened and token.kind in CLOSERS.values():
                self.closers[opened.pop()] = place
        self.closers |= dict.fromkeys(opened, len(tokens) - 1)

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.place + ahead, len(self.tokens) - 1)]

    @property
    def previous(self) -> Token:
        return self.tokens[self.place - 1]

    def gap(self, place: int) -> str:
        """The space before a token."""
        return self.source.text[self.tokens[place - 1].end : self.tokens[place].start]

    @property
    def touching(self) -> bool:
        return not self.gap(self.place)

    def level(self, start: int) -> Iterator[int]:
        """The places from `start` to the end of its bracket, passing over what inner brackets hold."""
        while start < len(self.tokens) - 1 and self.tokens[start].kind not in CLOSERS.values():
            yield start
            start = self.closers.get(start, start) + 1

    def inside(self, opener: int, *kinds: str) -> list[int]:
        """Where such tokens stand directly within a bracket."""
        return [place for place in self.level(opener + 1) if self.tokens[place].kind in kinds]

    def take(self) -> Token:
        token = self.peek()
        self.place += token.kind != "stop"
        return token

    def accept(self, *kinds: str) -> Token | None:
        return self.take() if self.peek().kind in kinds else None

    def close(self, opener: Token) -> None:
        if self.accept(CLOSERS.get(opener.kind, opener.kind)):
            return
        unclosed = not any(self.tokens[place].kind in CLOSERS.values() for place in range(self.place, len(self.tokens)))
        if self.peek().kind in ("stop", ";") or (unclosed and self.peek().kind in (*RELATIONS, ",")):
            raise self.error(f"this {self.shown(opener)} is never closed", opener)
        if self.peek().kind in CLOSERS.values():
            raise self.error(f"{self.shown(self.peek())} does not match {self.shown(opener)}", self.peek())
        raise self.unexpected()

    @contextmanager
    def nested(self, token: Token, within: str | None = None, spare: int = 0) -> Iterator[None]:
        """Only what passes through here recurses, so the limit on nesting also bounds Python's stack."""
        if self._depth >= MAX_DEPTH + spare:
            raise self.error(TOO_DEEP, token)
        outer, self.within = self.within, self.within if within is None else within
        self._depth += 1
        yield
        self.within, self._depth = outer, self._depth - 1

    @contextmanager
    def blaming(self, first: Token) -> Iterator[None]:
        try:
            yield
        except Unreadable as cause:
            raise self.error_since(str(cause), first) from None

    def shown(self, first: Token, last: Token | None = None) -> str:
        return quoted(self.source.excerpt(first.start, (last or first).end))

    def error(self, cause: str, first: Token, last: Token | None = None) -> FormulaError:
        return self.source.error(cause, first.start, (last or first).end)

    def error_since(self, cause: str, first: Token) -> FormulaError:
        return self.error(cause, first, self.previous)

    def unexpected(self) -> FormulaError:
        """For a token that cannot follow a complete value."""
        token = self.peek()
        if token.kind in CLOSERS.values():
            return self.error(f"this {self.shown(token)} was never opened", token)
        if (
            token.kind == ","
            and not self.within
            and any(each.kind in ("≤", "≥", "in") for each in self.tokens[self.place :])
        ):
            return self.error("give the formula alone; constraints and bounds are settings of their own", token)
        return self.error(_MISPLACED.get(token.kind, f"unexpected {self.shown(token)}"), token)

    def missing(self) -> FormulaError:
        """For a token that cannot begin a value."""
        token = self.peek()
        if token.kind in ("..", "inf", "axis", "end"):
            return self.unexpected()
        if token.kind not in ("stop", ";"):
            return self.error(f"a value is missing before {self.shown(token)}", token)
        if not self.place or self.previous.kind == ";":
            return self.error("there is nothing to read; try x^2 + y^2", token)
        return self.error(f"a value is missing after {self.shown(self.previous)}", self.previous)
