"""Finding text that we can read, but that means something else in R, Julia, Mathematica or a spreadsheet.

These checks only look at a finished reading and never change it. A text that passes them means what it did in release
1.1.0, and so does one whose comment, such as `# Python`, confirms our reading.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from hsgui.formula.errors import ForeignFormula, error_at
from hsgui.formula.foreign.calls import call_clashes, subscript_clashes, value_clashes
from hsgui.formula.foreign.clues import Clash, Clues
from hsgui.formula.foreign.explanations import MATLAB, PYTHON, R_OPERATORS, TEXTBOOK
from hsgui.formula.foreign.goals import goal_clashes
from hsgui.formula.foreign.operators import (
    operator_clashes,
    r_operator_in_comment,
    spreadsheet_power_clashes,
    vector_product_clashes,
)
from hsgui.formula.meaning.findings import Findings
from hsgui.formula.tokens.token import OPENERS

_CONFIRMATION = re.compile(rf"#[ \t]*({PYTHON}|{MATLAB}|{TEXTBOOK})[ \t\r]*(?=#|$)", re.I | re.M)


class _TypedClash(NamedTuple):
    """A clash, with its span in the text as it was typed."""

    cause: str
    ours: str
    span: tuple[int, int]


def check_other_languages(findings: Findings, beside_python: bool = False) -> None:
    """Raise ForeignFormula if a text that was read could mean something else in another language.

    `beside_python` is for the constraints of a formula that is surely Python.
    """
    tokens = findings.tokens
    source = tokens.source
    clues = Clues(findings, beside_python)
    found = [
        _TypedClash(clash.cause, clash.ours, source.typed_span(tokens[clash.first].start, tokens[clash.last].end))
        for clash in _clashes(clues)
    ]
    if span := r_operator_in_comment(clues):
        found.append(_TypedClash(f"{R_OPERATORS}; for a MATLAB comment write # in place of %", MATLAB, span))
    confirmed = confirmations(source.typed)
    found = [clash for clash in found if clash.ours.lower() not in confirmed]
    if not found:
        return
    error = error_at(f"this is ambiguous: {found[0].cause}", source.label, source.typed, *found[0].span)
    comments = [f"# {ours}" for ours in dict.fromkeys(clash.ours for clash in found)]
    as_released = "\n".join([source.typed, *comments, ""])
    raise ForeignFormula(str(error), source.typed, error.start, error.end, as_released)


def _clashes(clues: Clues) -> Iterator[Clash]:
    """Yield every clash in a text."""
    yield from goal_clashes(clues)
    for place, token in enumerate(clues.tokens):
        if clues.is_square_subscript(place):
            yield from subscript_clashes(clues, place)
        elif token.kind in ("function", "enumerate") and clues.tokens.at(place + 1).kind in OPENERS:
            yield from call_clashes(clues, place)
        elif token.kind in ("%", "//", "/", "*", "^", ":"):
            yield from operator_clashes(clues, place)
        else:
            yield from value_clashes(clues, place)
    yield from vector_product_clashes(clues)
    if clues.looks_like_spreadsheet:
        yield from spreadsheet_power_clashes(clues)


def confirmations(typed: str) -> set[str]:
    """Return the notations, in lower case, that comments such as `# Python` name."""
    return {name.lower() for name in _CONFIRMATION.findall(typed)}
