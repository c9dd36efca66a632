"""Blanking out the parts of pasted code that are not arithmetic: comments, imports, checks and conversions.

Spaces take the place of what goes, so that everything else keeps its column.
"""

import re
from typing import NamedTuple

from hsgui.formula.text.notation import Notation, notation_of

_PYTHON_COMMENT = re.compile(r'r?"""[\s\S]*?"""|' r"r?'''[\s\S]*?'''|#.*")
_MATLAB_COMMENT = re.compile(r"^[ \t]*%\{[ \t]*$[\s\S]*?^[ \t]*%\}|%.*", re.M)
_PLAIN_COMMENT = re.compile(r"(?:^|(?<=;))[ \t]*%.*", re.M)  # where % cannot be a remainder
# An assert, or an if that only raises an error.
_CHECK = re.compile(
    r"(?<!\S)if\b[^\n;]{0,200}?[\s,](?:[ \t]*raise\b.*|[ \t]*error *\(.*?\)[\s;,]*end\b)|(?:^|(?<=[\s;]))assert\b.*",
    re.M,
)
_STATEMENT = re.compile(r"\breturn\b|\b(?!x\b)\w+ *[-+*]?=(?!=)")
# Code fences, prompts, printing, decorators, imports, conversions, annotations, and the "min" of "min f(x) =".
_NO_EFFECT = re.compile(
    r"^[ \t]*(?:```\w*|>>>?|(?:print|disp)\(.*\);?$|@(?:\w+\.)?(?:n?jit|staticmethod)\b(?:\(.*?\))?)|```"
    r"|\bfrom +[\w.]+ +import +(?:\*|\w+(?:, *\w+)*)|\bimport +[\w.]+(?: +as +\w+)?"
    r"|, *(?:dtype|keepdims) *= *[\w.]+|(?<=[,\s])ord *=(?=[ \w.]+[,)])|\.astype\([\w.]+\)"
    r"|(?<=[\w)\]])\.(?:flatten|ravel|copy|tolist|item)\(\)|(?<=\w): *(?:float|int|np\.ndarray)(?= *=)"
    r"|(?<![^\s$])\\?min(?:imi[sz]e)?(?: |\\[,; ]|\\quad)+(?=f *\([^()]*\) *=)",
    re.M,
)
# Only x is ever passed, so the other arguments always take these defaults.
_DEFAULT = re.compile(
    r"(\bif[ (]*nargin *(?:< *[2-9]|<= *[1-9]|== *1)\b *\)?)((?:(?!\b(?:if|for|else))[\s\S])*?)\bend\b(?! *[-+)])"
)
_CONTINUED = re.compile(
    r"\\[ \t]*\n|(?P<before>[-+*/^,=(]?)[ \t]*(?P<dots>\.\.\.[ \t]*\n?)(?=\s*(?P<after>[-+*/^,)]?))"
)


class Uncommented(NamedTuple):
    """A text with its comments blanked out."""

    text: str
    swallowed: tuple[int, int] | None  # a comment that seems to hold code, as it does if line breaks were lost


def blanks(text: str) -> str:
    """Return as many spaces as the text has characters, but keep its line breaks."""
    return re.sub(r"[^\n]", " ", text)


def without_comments(typed: str, percent_comments: bool) -> Uncommented:
    """Blank out comments, and checks that only raise an error.

    In a MATLAB function % always starts a comment; elsewhere only if `percent_comments`.
    """
    text = re.sub("[\r\u2028\u2029]", "\n", typed.replace("\r\n", " \n"))
    is_one_line = "\n" not in text.strip()
    swallowed = []

    def blank(comment: re.Match[str]) -> str:
        is_docstring = comment[0][-1] in "\"'"
        if is_one_line and not is_docstring and _STATEMENT.search(comment[0]):
            swallowed.append(comment.span())
        return blanks(comment[0])

    text = _PYTHON_COMMENT.sub(blank, text)
    notation = notation_of(text)
    if (notation.matlab and notation.program) or (percent_comments and notation.like_matlab and not notation.python):
        text = _MATLAB_COMMENT.sub(blank, text)
    elif percent_comments:
        text = _PLAIN_COMMENT.sub(blank, text)
    text = _CHECK.sub(blank, text)
    return Uncommented(text, swallowed[0] if swallowed else None)


def arithmetic_only(text: str, notation: Notation) -> str:
    """Blank out imports, conversions, tests of `nargin` and the marks of a continued line."""
    text = _NO_EFFECT.sub(lambda found: blanks(found[0]), text)
    text = _DEFAULT.sub(lambda found: blanks(found[1]) + found[2] + ";  ", text)
    if "..." not in text and "\\" not in text:
        return text
    return _CONTINUED.sub(lambda found: _joined(found, notation), text)


def _joined(mark: re.Match[str], notation: Notation) -> str:
    """Blank out a backslash or dots that continue a line. Dots that leave terms out, as in x1 + ... + xn, stay."""
    if not mark["dots"]:
        return " " * len(mark[0])
    ends_line = mark[0].endswith("\n")
    has_operator_on_one_side = bool(mark["before"]) != bool(mark["after"])
    if has_operator_on_one_side:
        continues = ends_line or notation.matlab
    else:
        continues = ends_line and notation.matlab and not mark["after"]
    return mark["before"].ljust(len(mark[0])) if continues else mark[0]
