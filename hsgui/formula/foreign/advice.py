"""Advice for a text that cannot be read because it is R, Julia, Mathematica or a spreadsheet's."""

import re

from hsgui.formula.errors import FormulaError, error_at
from hsgui.formula.foreign.clashes import confirmations
from hsgui.formula.foreign.clues import is_surely_python
from hsgui.formula.foreign.explanations import MAXIMISE, PYTHON, R_OPERATORS, SLICE
from hsgui.formula.text.blanking import blanks
from hsgui.formula.text.goal import stated_goal
from hsgui.formula.text.notation import notation_of
from hsgui.formula.text.source import FORMULA

_SPREADSHEET = (
    "this is a spreadsheet's formula: leave out the =, and call the cells x1, x2, ...; where a spreadsheet reads -a^2"
    " as (-a)^2 and a^b^c as (a^b)^c, add those brackets, since here they are -(a^2) and a^(b^c)"
)
# Each is matched from the start of a formula, and its group is what the error marks.
_OPENINGS = {
    r"\s*(=)": _SPREADSHEET,
    r"\s*(?:\w+\s*(?:<-|=)\s*)?(function\s*(?:\w+\s*)?\(\s*\w+\s*\))(?![^\n]*=)": (
        "give only the body of an R or Julia function, with = in place of <-, and without braces, return or end"
    ),
    r"[^_]*((?:min|max)[a-z\\}]*_\{[^,=]*?x\}? *(?:\\in\b|∈))": (
        "give the formula alone; the goal and the bounds are settings"
    ),
    r"[\s\S]*?\b(s\.t\.|subject to)": "give the formula alone; the constraints are a setting",
    r"\s*\w+\s*(<-)\s": "write = in place of R's <-",
    r"\s*(\w+\s*->)": "leave out Julia's x ->, or write f(x) =",
    r"\s*(\w+\[\w+_[^\]]*\])": "write Mathematica's f[x_, y_] := as f(x, y) =",
}
# These hold only if the reading failed at the match.
_AT_THE_FAULT = {
    r"%[/*]?%": R_OPERATORS,
    r"(?<=\d)%(?=\s*(?:$|[*/^),;]))": "write a percentage such as 50% as (50/100); here % is a remainder, mod(a, b)",
    r"(?<=[\w)\] ])\.[-+(]": "leave out Julia's dot: here +, - and every function work on each element",
    r"\babs2?\s*,": "write Julia's sum(abs2, x) as sum(x^2), and sum(abs, x) as sum(abs(x))",
    r"(?i:pi)\(\)": "write pi without brackets",
    r"(?:ArcTan\[|\batan\()[^\n]*,": (
        "write atan2(y, x) for the angle of the point (x, y), which is Mathematica's ArcTan[x, y] or Julia's atan(y, x)"
    ),
    r"(?:Sum|Product)\[[^\n]*,\s*\{\s*\w+\s*,": "write Mathematica's Sum[a, {i, 1, n}] as sum(a, i = 1..n)",
    r"\[\s*-\s*(?:[nd]|length\(\w+\))\s*\]": (
        "x[-n] is every variable except the last in R, but the first in Python: write x(1:n-1) for R, or x_1 for Python"
    ),
    r"\bin\s+\w+\s*:\s*[\w(]": "write Julia's sum(a for i in 1:n) as sum(a, i = 1..n)",
    r"\bc\((?=[-\d. ]+,)": "write R's c(1, 2) as [1, 2]",
    r"\bX\d+:X\d+\b|\$[A-Z]\$\d+|\b[A-WYZ]\d+\b": (
        "if this is a spreadsheet's cell, call the cells x1, x2, ..., and write a range of them as x(1:3);"
        " a product needs * and a power ^"
    ),
}
_CLOSED_SLICE = re.compile(r"\w\[[^\[\]:]+:[^\[\]]+\]")


def with_advice(error: FormulaError, label: str) -> FormulaError:
    """Return an error that names the other language, if one explains why the text was refused, or else `error`."""
    typed = error.source
    code = re.sub("#.*", lambda comment: blanks(comment[0]), typed)
    if label == FORMULA:
        if span := stated_goal(code, "max"):
            return error_at(MAXIMISE, label, typed, *span)
        for pattern, advice in _OPENINGS.items():
            if found := re.match(pattern, code):
                return error_at(advice, label, typed, *found.span(1))
    notation = notation_of(code)
    if is_surely_python(code) or notation.latex or (notation.matlab and notation.program):
        return error
    for pattern, advice in _AT_THE_FAULT.items():
        for found in re.finditer(pattern, code):
            if found.start() <= error.end and error.start <= found.end():
                return error_at(advice, label, typed, *found.span())
    # Read as Python's, R's ranges are often too short, or empty.
    for found in _CLOSED_SLICE.finditer(code):
        if error.start <= found.start() < error.end and PYTHON.lower() not in confirmations(typed):
            return error_at(f"this is ambiguous: {SLICE}", label, typed, *found.span())
    return error
