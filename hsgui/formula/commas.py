"""Whether a comma between two digits is a decimal comma or a separator. Where both are plausible, it is neither."""

import re

from hsgui.formula.cursor import Cursor
from hsgui.formula.source import Edit, Source
from hsgui.formula.tokens import CLOSERS, OPERANDS, VALUE_ENDS, Token

# How an enclosure takes commas. In any other, they can only be decimal.
SEPARATED = "separated"  # a list, a subscript, or the arguments of a function that needs several
AXIS = "axis"  # sum(x, 2)
OPTION = "option"  # norm(x, 1) and round(x, 3)
MODULE = " in a module"  # np.sum


class Commas(Cursor):
    def __init__(self, source: Source, tokens: list[Token]) -> None:
        super().__init__(source, tokens)
        self.lists_fit = False  # whether a vector could stand here
        self.decimal_commas: set[int] = set()  # their places

    def between_digits(self, place: int) -> bool:
        """Whether the comma at `place` could be that of 0,5."""
        whole, comma, part = self.tokens[place - 1 : place + 2] if place else [self.tokens[0]] * 3
        if comma.text != "," or whole.kind != "number" or part.kind != "number" or self.notation.program:
            return False
        before = self.tokens[place - 2 - (self.tokens[place - 2].kind == "_")]
        subscript = before.kind in ("name", "helper") and not self.gap(place - 1) and place > 1
        return not subscript and bool(re.fullmatch(r"\d+,\d+(e[+-]?\d+)?", self.source.text[whole.start : part.end]))

    def listed_commas(self, opener: int) -> list[int]:
        """Those that are not between bars. They tell max(x, y) from max(x), and mod(x, 2) from y mod (x + 2)."""
        if self.tokens[opener].kind not in CLOSERS:
            return []
        found, bars = [], 0
        for place in self.inside(opener, ",", "|", "for"):
            if self.tokens[place].kind == "for":
                break
            bars += self.tokens[place].kind == "|"
            found += [place] * (self.tokens[place].kind == "," and not bars % 2)
        return found

    def all_decimal(self, commas: list[int]) -> bool:
        return all(self.between_digits(place) and place - 2 not in commas for place in commas)

    def both_readings(self, place: int) -> tuple[str, int, int]:
        whole, _, part = self.tokens[place - 1 : place + 2]
        decimal, separate = f"{whole.text}.{part.text}", f"{whole.text}, {part.text}"
        return f"write {decimal} for one number, or {separate} with a space for two", whole.start, part.end

    def respelled(self, place: int, text: str) -> Edit:
        return self.tokens[place].start, self.tokens[place].end, text

    def separates(self, commas: list[int], plainly: bool) -> bool:
        """For commas that could all be decimal, and could all separate."""
        doubt, edits = self.both_readings(commas[0]), [self.respelled(place, ".") for place in commas]
        if plainly:
            return self.source.departs(*doubt, *edits)
        self.source.doubt(*doubt, *edits)
        return False

    def number(self, token: Token) -> float:
        """The one just taken, with any decimal comma."""
        if self.peek().kind != "," or self.within == SEPARATED or not self.between_digits(self.place):
            return float(token.text)
        part = self.peek(1).text
        if self.peek(2).kind in (")", ",") and re.fullmatch("[1-9]", part) and self.within.startswith((AXIS, OPTION)):
            plainly = self.notation.matlab or self.within.endswith(MODULE)
            usual = part in "12" or self.within == OPTION + MODULE
            if plainly or usual or self.within.startswith(OPTION):
                if self.separates([self.place], plainly and usual):
                    return float(token.text)
                self.place += 2
                return float(f"{token.text}.{part}")
        self.place += 2
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", f"{token.text},{part}"):
            raise self.error_since(f"this is ambiguous: write {token.text}.{part} or {token.text}{part}", token)
        self.decimal_commas.add(self.place - 2)
        return float(f"{token.text}.{part}")

    def check_arguments(self, commas: list[int], name: str, of_vectors: bool) -> None:
        """For a function of two or more. max(0,5) can only have two, but max(x, 0,5) and log(2,5) read either way."""
        for place in filter(self.between_digits, commas):
            cause, start, end = self.both_readings(place)
            if (len(commas) > 1 or name == "log") and not self.notation.code:
                raise self.source.error(f"this is ambiguous: {cause}", start, end)
            if name in ("min", "max") and of_vectors and len(commas) == 1:
                # With one argument it runs over the variables. Nobody means x - 0 or x * 0 as the first of two.
                idle = self.tokens[place - 1].text == "0" and self.tokens[place - 2].kind in ("+", "-", "*", "^")
                doubt = (cause, start, end, self.respelled(place, ", "))
                if idle or self.source.guess.cautious:
                    self.source.doubt(*doubt)
                else:
                    self.source.departs(*doubt)  # in doubt only if the text has decimal commas elsewhere

    def is_list(self, opener: int) -> bool:
        """Whether a bracket holds several values. The spaces that separate MATLAB's become stops."""
        square, commas = self.tokens[opener].kind == "[", self.inside(opener, ",")
        if square and (spaces := self._spaces(opener)):
            self.stops.update(spaces)
            return True
        if not commas:
            return False
        if not square and not self._is_point(opener):
            return self.notation.python and self.notation.program
        if self.all_decimal(commas):
            return self.lists_fit and self.separates(commas, self.notation.like_matlab or self.notation.python)
        tight = [place for place in commas if self.between_digits(place)]
        spaced = any(self.gap(place + 1) or self.tokens[place].text == ";" for place in commas)
        if tight and spaced and not self.notation.code:
            cause, start, end = self.both_readings(tight[0])
            raise self.source.error(f"this is ambiguous: {cause}", start, end)
        return True

    def _is_point(self, opener: int) -> bool:
        """x - (1, 2), or np.array((1, 2))."""
        numbers = all(self.tokens[place].kind in ("number", ",", "-") for place in self.level(opener + 1))
        follows = self.tokens[opener - 1].kind in (("+", "-", "(", ",") if self.notation.python else ("+", "-"))
        return self.lists_fit and numbers and follows and self.tokens[opener].kind == "("

    def _spaces(self, opener: int) -> list[int]:
        tokens, closer = self.tokens, self.closers[opener]
        spaces = [
            place
            for place in self.level(opener + 1)
            if tokens[place - 1].kind in VALUE_ENDS
            and self.gap(place)
            and (tokens[place].kind in OPERANDS or (tokens[place].kind in ("+", "-") and not self.gap(place + 1)))
        ]
        if not spaces or self.notation.python or self.notation.latex:
            return []
        numbers = [place for place in spaces if tokens[place].kind == tokens[place - 1].kind == "number"]
        if self.notation.program or any(tokens[place - 2].kind not in ("^", "_") for place in numbers):
            return spaces
        if not (self.notation.like_matlab and self.lists_fit):
            return []
        cause = "write commas between the items of a list, or round brackets for one value"
        edits = self.respelled(opener, "{"), self.respelled(closer, "}")
        return spaces if self.source.departs(cause, tokens[opener].start, tokens[closer].end, *edits) else []
