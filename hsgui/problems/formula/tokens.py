"""Cutting a formula into its heading, numbers, names and symbols."""

import difflib
import re
from typing import NamedTuple

from hsgui.checks import MAX_VARIABLES, quoted
from hsgui.problems.formula.errors import FormulaError
from hsgui.problems.formula.names import CONSTANTS, FUNCTIONS, SYNONYMS, Naming, bare
from hsgui.problems.formula.source import Source

_NUMBER = re.compile(r"(?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]+)?")
_SYMBOL = re.compile(r"\*\*|[<>=]=|=[<>]|\.[*/^]|[-+*/^%()\[\]{}|,;:<>=√∑∏]|_(?!_)")
_SYMBOLS = {"**": "^", ".^": "^", ".*": "*", "./": "/", ";": ",", "==": "="}
_SYMBOLS |= dict.fromkeys(("<", "<=", "=<"), "≤") | dict.fromkeys((">", ">=", "=>"), "≥")
_WORD = re.compile(r"\.?[^\W\d]\w*")
_HEADING = re.compile(r"\s*([^\W\d]\w*)(?:(?<=_)[({]\w+[)}])?\s*(?:\(((?:[^()=]|_\(\w+\))*)\)\s*)?:?=(?![=<>])")
_ADVICE = {
    **dict.fromkeys("jk", "the index of a sum is i"),
    **dict.fromkeys(("and", "or"), "give each constraint on its own; all of them must hold"),
}


class Token(NamedTuple):
    kind: str  # number, function, name, end, or the symbol itself
    text: str
    start: int
    end: int


def heading(source: Source) -> tuple[Naming, int]:
    """What a leading `f(a, b) =` or `z =` declares, and where the formula proper starts."""
    found = _HEADING.match(source.text)
    if not found or found[1] in FUNCTIONS:
        return Naming(), 0
    if found[2] is None:
        return Naming(result=found[1]), found.end()
    if "..." in found[2] or not found[2].strip():
        return Naming(), found.end()
    letters: dict[str, int] = {}
    start = found.start(2)
    for part in re.split("[,;]", found[2]):
        name, span = bare(part), (start + len(part) - len(part.lstrip()), start + len(part))
        if not re.fullmatch(r"[^\W\d]\w{0,39}", name) or not name[0].isalpha() or name in FUNCTIONS | {*SYNONYMS}:
            raise source.error(f"{quoted(part.strip())} cannot be the name of a variable", *span)
        if name in letters:
            raise source.error(f"{quoted(name)} is listed twice; letter case does not count", *span)
        if len(letters) == MAX_VARIABLES:
            raise source.error(f"the limit is {MAX_VARIABLES:,} variables", *span)
        letters[name] = len(letters) + 1
        start += len(part) + 1
    for base in (0, 1):
        if list(letters) == [f"x{j + base}" for j in range(len(letters))]:
            return Naming(declared=len(letters), from_zero=base == 0), found.end()
    vector = name if len(letters) == 1 and name.isalpha() else "x"
    return Naming(letters, vector, len(letters)), found.end()


def _unknown(source: Source, naming: Naming, start: int) -> FormulaError:
    found = _WORD.match(source.text, start)
    if not found:
        return source.error(f"unexpected {quoted(source.excerpt(start, start + 1))}", start, start + 1)
    word, known = found[0], sorted({*FUNCTIONS, *SYNONYMS, *CONSTANTS, *naming.letters})
    nearest = [name for name in known if sorted(name) == sorted(word)]  # two letters swapped
    nearest = nearest or difflib.get_close_matches(word[:40], known, n=1, cutoff=0.66)
    advice = f"did you mean {nearest[0]!r}?" if nearest and len(word) > 1 else variables_advice(naming)
    return source.error(
        f"unknown name {quoted(source.excerpt(*found.span()))}: {_ADVICE.get(word, advice)}", *found.span()
    )


def variables_advice(naming: Naming) -> str:
    if naming.letters == Naming().letters and not naming.declared:
        return "the variables are x, y, z or x1, x2, ...; to use other names, begin with f(a, b) ="
    return "it is not among the variables listed before the = sign"


def _run_together(source: Source, naming: Naming, start: int) -> list[Token]:
    """The names in a run of letters, such as xy or xsinx."""
    text, place, run = source.text, start, []
    while text[place : place + 1].isalpha():
        found = naming.pattern.match(text, place)
        if not found:
            raise _unknown(source, naming, start)
        name = SYNONYMS.get(bare(found[0]), bare(found[0]))
        run.append(Token("function" if name in FUNCTIONS else "name", name, *found.span()))
        place = found.end()
    if len(run) > 1:
        # Left unchecked, a misspelling would pass for a product: sine(x) for sin(e x), or maxx(y) for max(x y).
        short = [token.text for token in run if token.text in ("e", "n", "i", "d") and token.text not in naming.letters]
        ends_in_argument = run[-1].kind == "name" and any(token.kind == "function" for token in run)
        if len(short) > 1 or "d" in short or (ends_in_argument and (short or text.startswith("(", place))):
            raise _unknown(source, naming, start)
    if not run or (run[-1].kind == "function" and re.compile(r"\d+\(").match(text, place)):  # log3(x)
        raise _unknown(source, naming, start)
    return run


def tokens(source: Source, naming: Naming, start: int = 0) -> list[Token]:
    text, place, found = source.text, start, []
    while place < len(text):
        if text[place].isspace():
            place += 1
            continue
        if number := _NUMBER.match(text, place):
            found.append(Token("number", number[0], *number.span()))
        elif symbol := _SYMBOL.match(text, place):
            kind = _SYMBOLS.get(symbol[0], symbol[0])
            found.append(Token(kind, kind, *symbol.span()))
        else:
            found += _run_together(source, naming, place)
        place = found[-1].end
    return [*found, Token("end", "", place, place)]
