"""The error for a word or a character that the lexer does not know, with advice on what to write."""

import difflib
import re
from collections.abc import Set

from hsgui.formula.errors import FormulaError
from hsgui.formula.text.source import Source
from hsgui.formula.tokens.naming import Naming
from hsgui.formula.tokens.words import CODE_FUNCTIONS, CONSTANTS, FUNCTIONS, SYNONYMS
from hsgui.support.checks import quoted

WORD_OR_METHOD = re.compile(r"\.?[^\W\d]\w*")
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
_CHARACTER_ADVICE = {"!": ": there is no factorial", "&": ": multiply conditions to join them"}
_COMPARED_LETTERS = 40  # of a long word, when looking for one like it
_LEAST_LIKENESS = 0.75  # on difflib's scale from 0 to 1


def unknown_name_error(source: Source, start: int, naming: Naming, defined: Set[str]) -> FormulaError:
    """Return the error for the unknown word or character that begins at `start`."""
    word = WORD_OR_METHOD.match(source.text, start)
    if word:
        shown = quoted(source.excerpt(*word.span()))
        return source.error(f"unknown name {shown}: {_advice(source, word, naming, defined)}", *word.span())
    if source.text.startswith(("!=", "~="), start):
        return source.error("the comparisons are <, <=, >, >= and =", start, start + 2)
    shown = quoted(source.excerpt(start, start + 1))
    return source.error(f"unexpected {shown}{_CHARACTER_ADVICE.get(source.text[start], '')}", start, start + 1)


def _advice(source: Source, found: re.Match[str], naming: Naming, defined: Set[str]) -> str:
    """Return what to tell someone who typed this unknown word."""
    text = source.text
    word = found[0]
    end = found.end()
    if word in _ADVICE and not (word == "lambda" and source.notation.latex):
        return _ADVICE[word]
    if word.startswith("."):
        return "the methods are .sum(), .prod(), .mean(), .min(), .max() and .dot()"
    if source.excerpt(*found.span()).startswith("\\") and word not in _GREEK:
        return "this LaTeX command has no meaning in a formula"
    if "%" in text[text.rfind("\n", 0, end) + 1 : end]:
        return "% is the remainder here; start a comment with #"
    has_bracket = text.startswith("(", end)
    if has_bracket and re.search(rf"\b{word}\([^()]*\) *[=:]", text):
        return _ADVICE["def"]
    is_called = has_bracket and len(word) > 1
    others = CODE_FUNCTIONS if is_called else (*CONSTANTS, *naming.letters)
    if nearest := _nearest(word, sorted({*FUNCTIONS, *SYNONYMS, *others}), sorted(defined)):
        return f"did you mean {nearest!r}?"
    return "there is no such function; write out what it does" if is_called else naming.advice


def _nearest(word: str, known: list[str], defined: list[str]) -> str | None:
    """Return the name that `word` is most likely a misspelling of, if any."""
    candidates = [name for name in defined if name.lower() == word]
    candidates += [name for name in known if sorted(name) == sorted(word)]  # two letters swapped
    candidates += difflib.get_close_matches(word[:_COMPARED_LETTERS], [*known, *defined], n=1, cutoff=_LEAST_LIKENESS)
    return candidates[0] if candidates else None
