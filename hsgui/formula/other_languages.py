"""Finding text that we can read, but that means something else in R, Julia, Mathematica or a spreadsheet.

These checks only look at a finished reading and never change it. A text that passes them means what it did in release
1.1.0, and so does one whose comment, such as `# Python`, confirms our reading.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from hsgui.formula import explanations
from hsgui.formula.arrays import Array, element
from hsgui.formula.errors import ForeignFormula
from hsgui.formula.goal import stated_goal
from hsgui.formula.habits import Habits
from hsgui.formula.names import CONSTANTS, REDUCTIONS
from hsgui.formula.parser import Parser
from hsgui.formula.source import mistake
from hsgui.formula.tokens import CLOSERS, VALUE_ENDS

PYTHON, MATLAB, TEXTBOOK = "Python", "MATLAB", "textbook"
_CONFIRMATION = re.compile(rf"#[ \t]*({PYTHON}|{MATLAB}|{TEXTBOOK})[ \t\r]*(?=#|$)", re.I | re.M)
_R_OPERATOR = re.compile(r"(?<=[\w)\]]) *(%[/*]?%)(?= *[\w(-])")


class Clash(NamedTuple):
    """A part of a text that another language reads differently."""

    cause: str
    ours: str  # the notation whose reading we take
    first: int  # the places of its first and last tokens
    last: int


class _Clashes(Habits):
    def __init__(self, parser: Parser, beside_python: bool) -> None:
        super().__init__(parser.source, parser.tokens)
        self.parser = parser
        if beside_python:
            self.surely_python = True

    def all(self) -> Iterator[Clash]:
        yield from self._goal()
        for place, token in enumerate(self.tokens):
            if self.is_square_subscript(place):
                yield from self._subscript(place)
            elif token.kind in ("function", "enumerate") and self.at(place + 1).kind in CLOSERS:
                yield from self._call(place)
            elif token.kind in ("%", "//", "/", "*", "^", ":"):
                yield from self._operator(place)
            else:
                yield from self._value(place)
        yield from self._vector_products()
        if self.looks_like_spreadsheet:
            yield from self._spreadsheet_powers()

    def _goal(self) -> Iterator[Clash]:
        """A formula that begins as min x^2 + y^2 or max 3x + 2y."""
        word, end = self.tokens[0], len(self.tokens) - 1
        if self.source.label != "formula" or word.kind != "function" or word.text not in ("min", "max"):
            return
        if stated_goal(self.source.code, "max"):  # max_x x^2, where x would be an index
            yield Clash(explanations.GOAL_MAX, TEXTBOOK, 0, 0)
        if self.notation.code or not self.is_aggregate(0) or self.at(1).kind == "_":
            return
        bracketed = self.at(1).kind in CLOSERS and not self.gap(1)
        has_another = any(self.at(place).text in ("min", "max") for place in self.level(1))  # max x - min x
        if has_another or (bracketed and self.closers[1] < end - 1):
            return
        operand = self._outside_sums(end if bracketed else self._end_of_first_term())
        if any(self.tokens[place].text in ("i", "xi") for place in operand):
            return
        of_vector = any(map(self.is_whole_vector, operand))
        of_sizes = self.at(1).kind == "|" or self.at(1).text == "abs"
        if of_vector and not self.parser.has_y and (bracketed or of_sizes):
            return
        of_other_vector = self.has_list or any(isinstance(value, Array) for value in self.parser.helpers.values())
        if word.text == "max" and not of_other_vector:
            yield Clash(explanations.GOAL_MAX, TEXTBOOK, 0, 0)
        elif word.text == "min" and of_vector:  # the least of one number is that number, so both readings agree
            yield Clash(explanations.GOAL_MIN, TEXTBOOK, 0, 0)

    def _end_of_first_term(self) -> int:
        signs = (place for place in self.level(1) if self._is_binary(place, "+", "-"))
        return next(signs, len(self.tokens) - 1)

    def _outside_sums(self, end: int) -> list[int]:
        """Return the places from 1 to `end` that no later sum, mean, norm or the like takes in."""
        places = []
        for place in range(1, end):
            token = self.tokens[place]
            if token.kind in ("∑", "∏", "‖") or (token.text in REDUCTIONS and self.at(place + 1).kind not in CLOSERS):
                break
            callers = [caller for caller in self.callers(place) if caller > 0 and self.is_aggregate(caller)]
            if not any(self.tokens[caller].text in REDUCTIONS for caller in callers):
                places.append(place)
        return places

    def _is_binary(self, place: int, *kinds: str) -> bool:
        return self.at(place).kind in kinds and self.at(place - 1).kind in VALUE_ENDS

    def _subscript(self, opener: int) -> Iterator[Clash]:
        if self.surely_python:
            return
        span = opener - 1, self.closers[opener]
        has_range = any(self._is_binary(place, ":") for place in range(opener, self.closers[opener]))
        negative = self.at(opener + 1).kind == "-"
        if has_range and self.notation.python:
            has_sum = any(self._is_binary(place, "+", "-") for place in self.level(opener + 1))
            yield Clash(
                explanations.SLICE + (explanations.R_SLICE if has_sum and self.could_be_r else ""), PYTHON, *span
            )
        elif negative:
            if self.could_be_r and self.may_be_aggregated(opener):
                yield Clash(explanations.LEFT_OUT, PYTHON, *span)
        elif self.at(opener - 1).kind == ")" and self.at((self.enclosure(opener - 2) or 0) - 1).text == "size":
            yield Clash(explanations.SIZE, MATLAB, *span)
        elif self.notation.from_zero and not self._has_python_range():
            yield Clash(explanations.SUBSCRIPT, PYTHON, *span)

    def _has_python_range(self) -> bool:
        return any(token.kind == "function" and token.text == "range" for token in self.tokens)

    def _call(self, place: int) -> Iterator[Clash]:
        name, opener = self.tokens[place].text, place + 1
        commas, span = self.inside(opener, ","), (place, self.closers[opener])
        if self._has_only_decimal_commas(opener):
            commas = []
        count = len(commas) + 1
        if self.is_mathematica_call(place) and (cause := explanations.MATHEMATICA_CALLS.get((name, count))):
            yield Clash(cause, PYTHON, *span)
        elif self.is_spreadsheet_call(place) and (
            cause := explanations.SPREADSHEET_CALLS.get((self.typed(place).lower(), count))
        ):
            if not self.surely_python:
                yield Clash(cause, PYTHON, *span)
        elif not (self.surely_python or self.parser.clause_in(opener + 1)):
            yield from self._plain_call(place, commas)

    def _has_only_decimal_commas(self, opener: int) -> bool:
        """Whether the bracket has commas, and all were read as decimal."""
        commas = self.inside(opener, ",")
        return bool(commas) and all(place in self.parser.decimal_commas for place in commas)

    def _plain_call(self, place: int, commas: list[int]) -> Iterator[Clash]:
        name, closer = self.tokens[place].text, self.closers[place + 1]
        within = range(place + 2, closer)
        if name == "log" and len(commas) == 1 and not self.is_spreadsheet_call(place):
            # Nobody takes the logarithm of a constant to a base that varies, so log(x, 2) has one plausible reading.
            if not (self._varies(range(place + 2, commas[0])) and not self._varies(range(commas[0], closer))):
                yield Clash(explanations.LOG_BASE, PYTHON, place, closer)
        elif name == "enumerate" and not commas:
            yield Clash(explanations.ENUMERATE, PYTHON, place, closer)
        elif name == "range" and len(commas) == 1 and re.search(r"\^|\blength\(", self.source.code):
            yield Clash(explanations.JULIA_RANGE, PYTHON, place, closer)
        elif name in ("sum", "prod") and commas and not self.has("for"):
            of_vector = any(self.is_whole_vector(each) or self.tokens[each].kind in ("helper", ":") for each in within)
            if self.typed(place).isupper() or (self.could_be_r and not of_vector):
                yield Clash(explanations.SECOND_TERM, MATLAB, place, closer)
        elif name in ("min", "max") and commas and self._takes_x_for_x1(place):
            yield Clash(explanations.EXTREME_OF_ALL, TEXTBOOK, place, closer)

    def _takes_x_for_x1(self, place: int) -> bool:
        """Whether a call outside any sum has a plain x, in a text that treats x as a vector elsewhere."""
        if not (self.could_be_r or self.looks_like_mathematica) or self.parser.has_y:
            return False
        plain = [each for each in range(place, self.closers[place + 1]) if self.is_whole_vector(each)]
        return self.has_aggregate and not all(map(self.may_be_aggregated, plain))

    def _varies(self, places: range) -> bool:
        """Whether any of these tokens names something other than a constant."""
        for token in (self.tokens[place] for place in places):
            value = self.parser.helpers.get(token.text)
            if token.kind == "helper" and (value is None or element(value).value is None):
                return True
            if token.kind == "name" and token.text not in CONSTANTS:
                return True
        return False

    def _operator(self, place: int) -> Iterator[Clash]:
        kind, typed = self.tokens[place].kind, self.typed(place)
        before, after = self.at(place - 1), self.at(place + 1)
        if self.surely_python:
            return
        if kind == "%" and self._may_be_percentage(place):
            yield Clash(explanations.PERCENT, PYTHON, place - 1, place)
        elif kind == "%" and self.looks_like_julia:
            yield Clash(explanations.REMAINDER, PYTHON, place, place)
        elif kind == "//" and self.typed(place + 1) == "N" and self.at(place + 2).kind == "stop":
            yield Clash(explanations.NUMERICAL, TEXTBOOK, place, place + 1)
        elif kind == "//" and self._is_whole_number(place - 1) and self._is_whole_number(place + 1):
            in_subscript = self.at(self.enclosure(place) or -1).kind == "["
            if not in_subscript and (before.kind == "number" or self.looks_like_julia):
                yield Clash(explanations.FRACTION, PYTHON, place - 1, place + 1)
        elif typed == "÷" and self.looks_like_julia:
            yield Clash(explanations.WHOLE_DIVISION, TEXTBOOK, place, place)
        elif typed == "⋅" and self.is_whole_vector(place + 1):
            if self.is_whole_vector(place - 1) or self.looks_like_julia:
                yield Clash(explanations.DOT, TEXTBOOK, place, place)
        elif kind in ("/", "^") and typed.isascii() and self.looks_like_julia:
            number = place + 1 + (after.kind == "-")
            if self.is_coefficient(number):
                yield Clash(explanations.COEFFICIENT, TEXTBOOK, place, number + 1)
        elif kind == ":" and self.could_be_r and self._has_loose_range_end(place):
            yield Clash(explanations.RANGE_ENDS, MATLAB, place, place)

    def _may_be_percentage(self, place: int) -> bool:
        """50% + y and 50% x, but not 7%2 or x % 2."""
        if self.gap(place):
            return False
        is_number = self.at(place - 1).kind == "number"
        return self.at(place + 1).kind in ("+", "-") or (is_number and bool(self.gap(place + 1)))

    def _is_whole_number(self, place: int) -> bool:
        """Whether the token is n or a whole number, other than a subscript or an exponent."""
        token = self.at(place)
        if token.kind == "name":
            return token.text in ("n", "d", "i")
        return token.text.isdecimal() and self.at(place - 1).kind not in ("name", "helper", "_", "^")

    def _has_loose_range_end(self, colon: int) -> bool:
        """Whether R, whose colon binds more tightly than arithmetic, would cut the range elsewhere."""
        opener = self.enclosure(colon)
        if opener is None or self.tokens[opener].kind != "(" or self.inside(opener, "="):
            return False
        if not any(self._is_binary(place, "+", "-", "*", "/") for place in self.level(opener + 1)):
            return False
        # These have an element for each variable as we read them, and not as R does.
        words = "".join(token.text for token in self.tokens[opener + 1 : self.closers[opener]])
        return not re.fullmatch(r"0:(?:n|d|len\(x\))-1|2:(?:n|d|len\(x\))\+1", words, re.I)

    def _value(self, place: int) -> Iterator[Clash]:
        token, typed = self.tokens[place], self.typed(place)
        touches = self.at(place + 1).kind if token.kind == "name" and not self.gap(place + 1) else ""
        if self.notation.latex:
            return
        if typed == "N" and touches == "[":
            yield Clash(explanations.NUMERICAL, TEXTBOOK, place, self.closers[place + 1])
        elif typed == "dim" and touches == "(" and self.at(place + 3).kind == ")" and self.is_whole_vector(place + 2):
            yield Clash(explanations.DIM, TEXTBOOK, place, place + 3)
        elif not self.looks_like_mathematica:
            return
        elif typed == "I" and token.kind == "name":
            yield Clash(explanations.IMAGINARY, TEXTBOOK, place, place)
        elif token.kind == "number" and re.search("E[-+]", typed):
            yield Clash(explanations.E_NOTATION, PYTHON, place, place)
        elif token.kind == "{" and self.at(place - 1).kind != "^" and self._has_only_decimal_commas(place):
            yield Clash(explanations.BRACED_LIST, TEXTBOOK, place, self.closers[place])

    def _vector_products(self) -> Iterator[Clash]:
        if not self.has_only_r_operators:
            return
        for place, end in self.parser.matrix_products:
            if self.may_be_aggregated(place) and not self._is_all_of_a_sum(place, end):
                yield Clash(explanations.VECTOR_PRODUCT, MATLAB, place, place)

    def _is_all_of_a_sum(self, place: int, end: int) -> bool:
        """Whether the product that ends before `end` is like sum(0.5*(1:n)*x), which is the same either way."""
        opener = self.enclosure(place)
        if opener is None or self.at(opener - 1).text != "sum":
            return False
        if any(self._is_binary(each, "+", "-") for each in self.level(opener + 1)):
            return False
        later = range(end, self.closers[opener])
        return not any(self.is_whole_vector(each) or self.tokens[each].kind in ("helper", ":") for each in later)

    def _spreadsheet_powers(self) -> Iterator[Clash]:
        for place, token in enumerate(self.tokens):
            is_sign = token.kind == "-" and not self._is_binary(place, "-")
            if not (is_sign or token.kind == "^"):
                continue
            caret = self._after_atom(place + 1)
            if self.at(caret).kind != "^":
                continue
            is_odd = re.fullmatch(r"\d*[13579]", self.at(caret + 1).text) and self.at(caret + 1).kind == "number"
            if not is_sign:
                yield Clash(explanations.POWER_CHAIN, TEXTBOOK, place, caret)
            elif not is_odd:
                yield Clash(explanations.NEGATED_BASE, TEXTBOOK, place, caret)

    def _after_atom(self, place: int) -> int:
        """Return the place after the number, variable, bracket or call that begins here, with any sign."""
        while self.at(place).kind in ("+", "-", "function"):
            place += 1
        if self.at(place).kind == "name" and self.at(place + 1).kind == "number":
            return place + 2
        return self.closers.get(place, place) + 1

    def r_operator_in_comment(self) -> tuple[int, int] | None:
        """Return where R's %% or the like was taken for the start of a MATLAB comment."""
        if self.surely_matlab or ".^" in self.source.code or not self.source.guess.comments:
            return None
        for line in re.finditer(r"^[^%#\n]*(?=%)", self.source.typed, re.M):
            if found := _R_OPERATOR.match(self.source.typed, len(line[0].rstrip()) + line.start()):
                return found.span(1)
        return None


def check_other_languages(parser: Parser, beside_python: bool = False) -> None:
    """Raise ForeignFormula if the text that `parser` read could mean something else in another language.

    `beside_python` is for the constraints of a formula that is surely Python.
    """
    source, clashes = parser.source, _Clashes(parser, beside_python)
    found = [
        (clash.cause, clash.ours, source.typed_span(parser.tokens[clash.first].start, parser.tokens[clash.last].end))
        for clash in clashes.all()
    ]
    if span := clashes.r_operator_in_comment():
        found.append((f"{explanations.R_OPERATORS}; for a MATLAB comment write # in place of %", MATLAB, span))
    confirmed = confirmations(source.typed)
    found = [(cause, ours, span) for cause, ours, span in found if ours.lower() not in confirmed]
    if not found:
        return
    cause, _, (start, end) = found[0]
    error = mistake(f"this is ambiguous: {cause}", source.label, source.typed, start, end)
    comments = [f"# {ours}" for ours in dict.fromkeys(ours for _, ours, _ in found)]
    as_released = "\n".join([source.typed, *comments, ""])
    raise ForeignFormula(str(error), source.typed, start, end, as_released)


def confirmations(typed: str) -> set[str]:
    """Return the notations, in lower case, that comments such as `# Python` name."""
    return {name.lower() for name in _CONFIRMATION.findall(typed)}
