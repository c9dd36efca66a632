"""Cutting the tokens into statements, whether or not the text has kept its line breaks."""

from hsgui.formula.cursor import Cursor
from hsgui.formula.source import Source
from hsgui.formula.tokens import CLOSERS, OPERANDS, VALUE_ENDS, Token

_ASSIGNS = ("=", "+=")


def equals_sign(cursor: Cursor, place: int, several: bool = True) -> int | None:
    """Where it stands, if an assignment begins at `place`. `several` allows a, b = ..."""
    tokens = cursor.tokens
    if tokens[place].kind in ("[", "(") and several and cursor.notation.code:
        names = [tokens[each].kind for each in cursor.level(place + 1)]
        place = cursor.closers[place] + 1 if names and set(names) <= {"helper", ",", "~"} else len(tokens)
    elif tokens[place].kind == "helper":
        while several and tokens[place + 1].text == "," and tokens[place + 2].kind == "helper":
            place += 2
        place += 1 + (tokens[place + 1].kind == "_")
        if tokens[place - 1].kind == "_" or (tokens[place].kind in CLOSERS and not cursor.gap(place)):
            place = cursor.closers.get(place, place) + 1
    else:
        return None
    return place if place < len(tokens) and tokens[place].kind in _ASSIGNS and tokens[place].text != "==" else None


class _Splitter(Cursor):
    def statements(self) -> list[Token]:
        found: list[Token] = []
        start, place, assigns = 0, 0, equals_sign(self, 0)
        while self.tokens[place].kind != "stop":
            token = self.tokens[place]
            separates = token.text == ";" or self._separates(start, place, assigns)
            if separates or (place > start and self._begins(start, place, assigns)):
                word = token.kind if token.kind in ("where", ":") else ";"
                found.append(Token(";", word, token.start, token.end if separates else token.start))
                start = place = place + separates
                assigns = equals_sign(self, start)
                continue
            end = min(self.closers.get(place, place) + 1, len(self.tokens) - 1)
            found += self.tokens[place:end]
            place = end
        return [*found, self.tokens[-1]]

    def _separates(self, start: int, place: int, assigns: int | None) -> bool:
        kind, following = self.tokens[place].kind, self.tokens[place + 1].kind
        in_for = self.tokens[start].kind == "for"
        if kind == ":":
            return (in_for and self.notation.python) or (place == start and place > 0)
        if kind != ",":
            return kind in ("where", "and")
        if (assigns or 0) > place or (in_for and self.notation.python):
            return False
        return in_for or following in ("stop", "where", "and", "end", "for") or equals_sign(self, place + 1) is not None

    def _begins(self, start: int, place: int, assigns: int | None) -> bool:
        token, before, gap = self.tokens[place], self.tokens[place - 1], self.gap(place)
        if token.kind in ("for", "end", "return") or before.kind in ("block", "local", "end"):
            return True
        if before.kind not in VALUE_ENDS or not gap or (assigns or 0) >= place:
            return False
        new_line = "\n" in gap
        if equals_sign(self, place, several=new_line or self.notation.code) is not None:
            return self.tokens[start].kind != "for" or place > start + 3
        if not new_line or self.notation.latex:
            return False
        if self.notation.program:
            return True
        if token.kind not in (*OPERANDS, "|", "+", "-"):
            return False
        if assigns and self.tokens[start].text in self._line(place):
            return True
        named = assigns or (self.tokens[start].kind == "heading" and self.tokens[start].text)
        if token.kind not in ("+", "-") and (named or self.notation.code):
            cause = "write * if this line is a factor of the last, or end that one with a semicolon"
            self.source.doubt(cause, token.start, token.end, (before.end, token.start, " "))
        return False

    def _line(self, start: int) -> list[str]:
        end = start + 1
        while end < len(self.tokens) and "\n" not in self.gap(end):
            end += 1
        return [token.text for token in self.tokens[start:end]]


def separated(source: Source, tokens: list[Token]) -> list[Token]:
    """With a token of the kind ";" wherever a statement ends. Its text is ":" or "where" if that is what ended it."""
    return _Splitter(source, tokens).statements()
