"""Tokens, and the sequence of them that later stages read. A "place" is the position of a token in that sequence."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from hsgui.formula.errors import FormulaError
from hsgui.formula.text.doubts import Edit
from hsgui.formula.text.notation import Notation
from hsgui.formula.text.source import Source
from hsgui.support.checks import quoted

# Groups of token kinds.
CLOSER_OF = {"(": ")", "[": "]", "{": "}"}
OPENERS = tuple(CLOSER_OF)
CLOSERS = tuple(CLOSER_OF.values())
BARS = ("|", "‖")
RELATIONS = ("≤", "≥", "=")
NAMES = ("name", "defined")
FUNCTION_KINDS = ("function", "√", "∑", "∏")
VALUE_STARTS = ("number", *NAMES, *FUNCTION_KINDS, *OPENERS)  # a bar may start a value too, but may also end one
VALUE_ENDS = ("number", *NAMES, "method", "'", *BARS, "end", *CLOSERS)


class Token(NamedTuple):
    """A number, name or symbol, which stands at `Source.text[start:end]`.

    The kind of a keyword or a symbol is its usual spelling: "^" for ** too, "≤" for < too, and "," for a semicolon.
    The other kinds are:

        number, function, method, axis
        name      a variable, or a name of the language such as pi, n or i
        defined   a name that the text itself gives a value
        heading   what stands before a formula, such as f(x) = or lambda x:
        block     the heading of the main function, which statements follow
        local     the heading of a function that the main one calls
        ;         the end of a statement
        stop      the end of the text
    """

    kind: str
    text: str
    start: int
    end: int

    def replaced_by(self, text: str) -> Edit:
        """Return the edit that puts `text` in this token's place."""
        return Edit(self.start, self.end, text)


@dataclass(frozen=True)
class Tokens:
    """The tokens of one text, the last of which is a "stop", and the questions that can be asked of them."""

    source: Source
    items: tuple[Token, ...]

    def __getitem__(self, place: int) -> Token:
        return self.items[place]

    def __iter__(self) -> Iterator[Token]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    @property
    def notation(self) -> Notation:
        return self.source.notation

    @property
    def stop(self) -> int:
        """The place of the final "stop"."""
        return len(self.items) - 1

    @cached_property
    def closers(self) -> dict[int, int]:
        """For the place of each opening bracket, that of its closing one, or of the "stop" if it has none."""
        closers = {}
        opened = []
        for place, token in enumerate(self.items):
            if token.kind in OPENERS:
                opened.append(place)
            elif opened and token.kind in CLOSERS:
                closers[opened.pop()] = place
        return closers | dict.fromkeys(opened, self.stop)

    @cached_property
    def has_y(self) -> bool:
        """Whether a y is used. Beside a y, a plain x is likely to be one variable, and not the vector of them all."""
        return any(token.kind == "name" and token.text == "y" for token in self.items)

    def at(self, place: int) -> Token:
        """Return the token there, or the final "stop" for a place outside the text."""
        return self.items[place] if 0 <= place < len(self.items) else self.items[-1]

    def has(self, *kinds: str) -> bool:
        return any(token.kind in kinds for token in self.items)

    def gap(self, place: int) -> str:
        """Return the white space before a token."""
        return self.source.text[self.items[place - 1].end : self.items[place].start]

    def after(self, place: int) -> int:
        """Return the place after a token, or after the whole bracket that it opens."""
        return self.closers.get(place, place) + 1

    def level(self, start: int) -> Iterator[int]:
        """Yield the places from `start` to the end of its bracket, passing over what inner brackets hold."""
        place = start
        while place < self.stop and self.items[place].kind not in CLOSERS:
            yield place
            place = self.after(place)

    def inside(self, opener: int, *kinds: str) -> list[int]:
        """Return where tokens of these kinds stand directly within a bracket."""
        return [place for place in self.level(opener + 1) if self.items[place].kind in kinds]

    def typed(self, place: int) -> str:
        """Return a token as it was typed."""
        token = self.at(place)
        return self.source.excerpt(token.start, token.end)

    def shown(self, first: int, last: int | None = None) -> str:
        """Quote one token, or those from `first` to `last`, for a message."""
        return quoted(self.source.excerpt(*self._span(first, last)))

    def error(self, cause: str, first: int, last: int | None = None) -> FormulaError:
        """Return an error that marks one token, or those from `first` to `last`."""
        return self.source.error(cause, *self._span(first, last))

    def _span(self, first: int, last: int | None) -> tuple[int, int]:
        return self.at(first).start, self.at(first if last is None else last).end
