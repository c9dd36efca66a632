"""Cutting a text into numbers, names and symbols."""

import difflib
import re
from typing import NamedTuple

from hsgui.formula.errors import FormulaError
from hsgui.formula.heading import Heading, spelled
from hsgui.formula.names import CODE_FUNCTIONS, CONSTANTS, FUNCTIONS, KEYWORDS, SYNONYMS, Naming, bare
from hsgui.formula.source import Source
from hsgui.support.checks import quoted

_NUMBER = re.compile(r"(?:[0-9]+(?:\.(?!\*(?!\*)|[/^]|\.(?![*/^]))[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]+)?")
_SYMBOL = re.compile(r"\*\*|//|[-+*/<>=:]=|=[<>]|\.[*/^']|\.\.\.?|[-+*/^%()\[\]{}|⟦⟧‖,;:<>=√∑∏'@]|~(?!=)|_(?!_)")
_KINDS = {"**": "^", ".^": "^", ".*": "*", "./": "/", ".'": "'", ";": ",", "==": "=", ":=": "=", "...": ".."}
_KINDS |= dict.fromkeys(("<", "<=", "=<"), "≤") | dict.fromkeys((">", ">=", "=>"), "≥") | dict.fromkeys("⟦⟧", "|")
_KINDS |= dict.fromkeys(("+=", "-=", "*=", "/="), "+=")
_PHRASE = re.compile(
    r"(?P<axis>axis *=)|(?P<for>for +(?:all|each|every)\b)|(?P<stop>\.(?=\s*$))"
    r"|\.(?P<method>sum|prod|mean|min|max|dot|cumsum|size|shape|t)\b"
)
_TRANSPOSE = re.compile(r"\^ *(?:(?:t|top)\b|\{ *(?:t|top) *\})")
_WORD = re.compile(r"\.?[^\W\d]\w*")
_PIECEWISE = "write a function of several cases with where(condition, a, b), or with factors such as (x > 0)"
_ADVICE = {
    **dict.fromkeys("jk", "the index of a sum is i, unless its limits name another, as in sum_{j=1}^{n}"),
    **dict.fromkeys(("or", "not"), "all constraints must hold, so they cannot be alternatives"),
    **dict.fromkeys(("if", "else", "elseif", "elif", "switch", "otherwise", "begin"), _PIECEWISE),
    **dict.fromkeys(("rand", "randn", "random", "normrnd"), "a formula cannot draw random numbers"),
    **dict.fromkeys(
        ("def", "function", "lambda"),
        "paste one function alone; it may call others that are written as def or function",
    ),
    **dict.fromkeys(("minimize", "minimise", "maximize", "maximise"), "give the formula alone; the goal is a setting"),
    **dict.fromkeys(("ifelse", "piecewise"), _PIECEWISE),
    **dict.fromkeys(("pmax", "pmin"), "write max(a, b) or min(a, b); within a sum they compare element by element"),
    **dict.fromkeys(("seq_along", "seq_len", "eachindex"), "write (1:n); within sum(...), i counts from 1 by itself"),
    "total": "write sum(...) for Mathematica's Total, or give this name a value",
    "average": "write mean(x), or mean([a, b]) for several values",
    "rem": "write a - b*trunc(a/b), or mod(a, b) for a remainder with the sign of b",
    **dict.fromkeys(("while", "break", "continue"), "only for loops that run to their end can be read"),
    **dict.fromkeys(("none", "nargin"), "give each argument but the first a number as its value"),
    "over": "write a fraction as \\frac{a}{b}",
    "mathbb": "give the formula alone; the bounds are a setting",
}
_GREEK = ("alpha", "beta", "gamma", "delta", "epsilon", "theta", "lambda", "mu", "sigma", "tau", "phi", "omega")
CLOSERS = {"(": ")", "[": "]", "{": "}"}
RELATIONS = ("≤", "≥", "=")
FUNCTION_KINDS = ("function", "√", "∑", "∏")
OPERANDS = ("number", "name", "helper", *FUNCTION_KINDS, *CLOSERS)
VALUE_ENDS = ("number", "name", "helper", "method", "'", "|", "‖", "end", *CLOSERS.values())


class Token(NamedTuple):
    kind: str  # number, function, name, helper (a name that the text defines), a keyword or symbol, or "stop"
    text: str
    start: int
    end: int


def variables_advice(naming: Naming) -> str:
    if naming.letters == Naming().letters and not naming.declared:
        others = "to use other names, begin with f(a, b) =, and to name a constant, end with: where a = 2"
        return f"the variables are x, y, z or x1, x2, ...; {others}"
    return "it is not among the variables listed at the start, and nothing gives it a value"


class Lexer:
    def __init__(self, source: Source, heading: Heading, helpers: set[str]) -> None:
        self.source, self.heading, self.naming, self.helpers = source, heading, heading.naming, helpers
        self._locals = {local.start: (name, local.end) for name, local in heading.functions.items()}
        forms = (re.sub(r"_(\w+)$", r"_(?:\1|[({]\1[)}])", name) for name in sorted(helpers, key=len, reverse=True))
        self._helper = re.compile("|".join(form + r"(?!\d)" * form[-1].isdigit() for form in forms) or "(?!)")

    def tokens(self) -> list[Token]:
        heading = self.heading
        found = self._between(0, heading.start)
        for name, start, end in heading.defaults:
            found += [Token(kind, text, start, start) for kind, text in ((",", ";"), ("helper", name), ("=", "="))]
            found += self._between(start, end)
        if heading.kind:
            found.append(Token(",", ";", heading.start, heading.start))
            found.append(Token(heading.kind, self.naming.result, heading.start, heading.end))
        end = len(self.source.text)
        return [*found, *self._between(heading.end, end), Token("stop", "", end, end)]

    def _between(self, place: int, end: int) -> list[Token]:
        text, found = self.source.text, []
        while place < end:
            if text[place].isspace():
                place += 1
                continue
            if place in self._locals:
                name, heading_end = self._locals[place]
                found += [Token(",", ";", place, place), Token("local", name, place, heading_end)]
            elif number := _NUMBER.match(text, place):
                found.append(Token("number", number[0], *number.span()))
            elif (turn := _TRANSPOSE.match(text, place)) and not self._knows("t"):
                found.append(Token("'", "'", *turn.span()))
            elif symbol := _SYMBOL.match(text, place):
                found.append(Token(_KINDS.get(symbol[0], symbol[0]), symbol[0], *symbol.span()))
            elif (phrase := _PHRASE.match(text, place)) and phrase.lastgroup:
                kind, word = (",", ";") if phrase["stop"] else (phrase.lastgroup, phrase[phrase.lastgroup])
                found.append(Token(kind, word, *phrase.span()))
            else:
                found += self._code_word(place) or self._run_together(place)
            place = found[-1].end
        return found

    def _knows(self, letter: str) -> bool:
        return letter in self.naming.letters or not self.helpers.isdisjoint((letter, letter.upper()))

    def _code_word(self, start: int) -> list[Token]:
        source, letters = self.source, self.naming.letters
        if not (found := _WORD.match(source.text, start, start + 80)):
            return []
        word, called = found[0], source.text.startswith("(", found.end())
        if word in self.heading.functions:
            return [Token("function", word, *found.span())]
        if bare(word) in letters or (not source.notation.code and all(letter in letters for letter in word)):
            return []
        if source.cased[slice(*found.span())] in self.helpers and not (called and word in CODE_FUNCTIONS):
            return []
        command = source.excerpt(*found.span()).startswith("\\")  # \int and \dot are not Python's
        if (word in CODE_FUNCTIONS and not command) or (word == "where" and called):
            return [Token("function", CODE_FUNCTIONS.get(word, word), *found.span())]
        if word in KEYWORDS:
            return [Token(KEYWORDS[word], word, *found.span())]
        return [Token("name", "dim", *found.span())] if word == "dim" else []

    def _name(self, place: int) -> Token | None:
        """The longest that is known. MATLAB code often calls a number `sum`."""
        source = self.source
        known, helper = self.naming.pattern.match(source.text, place), self._helper.match(source.cased, place)
        name = SYNONYMS.get(bare(known[0]), bare(known[0])) if known else ""
        called = known and name in FUNCTIONS and source.text.startswith("(", known.end())
        if helper and (not known or helper.end() > known.end() or (helper.end() == known.end() and not called)):
            return Token("helper", spelled(helper[0]), *helper.span())
        if known and known[0] in ("min", "max") and source.in_module(place):
            return Token("function", "a" + name, *known.span())  # numpy's second argument is an axis
        return known and Token("function" if name in FUNCTIONS else "name", name, *known.span())

    def _run_together(self, start: int) -> list[Token]:
        """The names in a run of letters, such as xy or xsinx."""
        source, place, run = self.source, start, []
        text, letters = source.text, self.naming.letters
        while text[place : place + 1].isalpha():
            if not (token := self._name(place)):
                raise self._unknown(start)
            run.append(token)
            place = token.end
        if not run or (run[-1].kind == "function" and re.compile(r"\d+\(").match(text, place)):  # log3(x)
            raise self._unknown(start)
        if source.notation.program and (
            len(run) > 1 or (re.match(r"\w", text[place : place + 1]) and run[0].text != "x")
        ):
            raise self._unknown(start)
        if len(run) > 1:
            # Left unchecked, a misspelling would pass for a product: sine(x) for sin(e x), or maxx(y) for max(x y).
            short = [each.text for each in run if each.kind == "name" and each.text in {*"enid"} - {*letters}]
            ends_in_argument = run[-1].kind != "function" and any(token.kind == "function" for token in run)
            if len(short) > 1 or "d" in short or (ends_in_argument and (short or text.startswith("(", place))):
                raise self._unknown(start)
            if source.notation.like_matlab or source.notation.python:
                self._doubt_doubling(run)
        return run

    def _doubt_doubling(self, run: list[Token]) -> None:
        """Much MATLAB code calls its vector xx."""
        start, end = run[0].start, run[-1].end
        if self.source.text[start:end] == "xx":
            cause = "xx may be x times x, or a name: write x*x, or begin with f(xx) ="
            self.source.doubt(cause, start, end, (start, end, "x x"))

    def _unknown(self, start: int) -> FormulaError:
        source = self.source
        if not (found := _WORD.match(source.text, start)):
            advice = {"!": ": there is no factorial", "&": ": multiply conditions to join them"}
            cause = f"unexpected {quoted(source.excerpt(start, start + 1))}{advice.get(source.text[start], '')}"
            if source.text.startswith(("!=", "~="), start):
                return source.error("the comparisons are <, <=, >, >= and =", start, start + 2)
            return source.error(cause, start, start + 1)
        shown = quoted(source.excerpt(*found.span()))
        return source.error(f"unknown name {shown}: {self._advice(found[0], found.end())}", *found.span())

    def _advice(self, word: str, end: int) -> str:
        text = self.source.text
        if word in _ADVICE and not (word == "lambda" and self.source.notation.latex):
            return _ADVICE[word]
        if word[0] == ".":
            return "the methods are .sum(), .prod(), .mean(), .min(), .max() and .dot()"
        if self.source.excerpt(end - len(word), end).startswith("\\") and word not in _GREEK:
            return "this LaTeX command has no meaning in a formula"
        if "%" in text[text.rfind("\n", 0, end) + 1 : end]:
            return "% is the remainder here; start a comment with #"
        called = len(word) > 1 and text.startswith("(", end)
        if text.startswith("(", end) and re.search(rf"\b{word}\([^()]*\) *[=:]", text):
            return _ADVICE["def"]
        known = sorted({*FUNCTIONS, *SYNONYMS, *(CODE_FUNCTIONS if called else (*CONSTANTS, *self.naming.letters))})
        nearest = [name for name in sorted(self.helpers) if name.lower() == word]
        nearest += [name for name in known if sorted(name) == sorted(word)]  # two letters swapped
        nearest += difflib.get_close_matches(word[:40], [*known, *sorted(self.helpers)], n=1, cutoff=0.75)
        if nearest:
            return f"did you mean {nearest[0]!r}?"
        return "there is no such function; write out what it does" if called else variables_advice(self.naming)
