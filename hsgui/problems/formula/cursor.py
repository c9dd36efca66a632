"""Moving through the tokens, for the parser."""

from hsgui.checks import quoted
from hsgui.problems.formula.errors import FormulaError
from hsgui.problems.formula.source import Source
from hsgui.problems.formula.tokens import Token

CLOSERS = {"(": ")", "[": "]", "{": "}"}
RELATIONS = ("≤", "≥", "=")


class Cursor:
    def __init__(self, source: Source, tokens: list[Token]) -> None:
        self.source, self.tokens, self.place = source, tokens, 0

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.place + ahead, len(self.tokens) - 1)]

    @property
    def previous(self) -> Token:
        return self.tokens[self.place - 1]

    @property
    def touching(self) -> bool:
        """No space stands before the next token."""
        return self.previous.end == self.peek().start

    def take(self) -> Token:
        token = self.peek()
        self.place += token.kind != "end"
        return token

    def accept(self, *texts: str) -> Token | None:
        return self.take() if self.peek().text in texts else None

    def whole_number(self) -> int | None:
        text = self.peek().text
        return int(self.take().text) if text.isdecimal() and len(text) < 20 else None

    def close(self, opener: Token) -> None:
        if self.accept(CLOSERS.get(opener.kind, "|")):
            return
        if self.peek().kind in ("end", *RELATIONS):
            raise self.error(f"this {self.shown(opener)} is never closed", opener)
        if self.peek().kind in CLOSERS.values():
            raise self.error(f"{self.shown(self.peek())} does not match {self.shown(opener)}", self.peek())
        raise self.unexpected()

    def shown(self, first: Token, last: Token | None = None) -> str:
        return quoted(self.source.excerpt(first.start, (last or first).end))

    def error(self, cause: str, first: Token, last: Token | None = None) -> FormulaError:
        return self.source.error(cause, first.start, (last or first).end)

    def error_since(self, cause: str, first: Token) -> FormulaError:
        return self.error(cause, first, self.previous)

    def unexpected(self) -> FormulaError:
        """For a token that cannot follow a complete value."""
        token = self.peek()
        if token.kind in RELATIONS:
            return self.error("a comparison belongs among the constraints, not in the formula", token)
        if token.kind in CLOSERS.values():
            return self.error(f"this {self.shown(token)} was never opened", token)
        if token.kind == ",":
            return self.error(f"unexpected {self.shown(token)}: write a decimal as 0.5", token)
        return self.error(f"unexpected {self.shown(token)}", token)
