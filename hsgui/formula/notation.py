"""Telling MATLAB, Python and LaTeX apart, and blanking out what is no part of the arithmetic.

Blanks take the place of what goes, so that everything else keeps its column.
"""

import re
from typing import NamedTuple

VECTOR_FONTS = "mathbf|mathbfit|boldsymbol|bold|bf|bm|pmb|symbf|vec|overrightarrow|underline"

_MATLAB_PROGRAM = re.compile(r"^[ \t]*function\b[^=\n(]*=|(?:^|[=;])[ \t]*@ *\(|(?:^|;)[ \t]*for[ (]+\w+ *=", re.M)
_PYTHON_PROGRAM = re.compile(
    r"\bdef\s+\w+\s*\(|(?<!\\)\blambda\s[\w\s,=.*+-]*:(?!=)|\breturn\b|(?:^|;)[ \t]*for\b[\w ,()]+\bin\b.*:", re.M
)
# 2.*x and 1./x are Python too.
_MATLAB = re.compile(
    r"(?<!\d)\.[*/]|\.\^|\( *:|[:(] *end\b|(?<![\w.])(?:size|numel|length) *\(|(?:\(|(?<![\w)\]])\[) *\w+ *: *[\w(]"
)
_PYTHON = re.compile(r"\b(?:np|numpy|math)\.|\w\[[^\[\]]*:|\baxis\s*=|\.(?:size|shape|sum)\b")
_GENERATOR = re.compile(r"(?<!\{)\bfor\s[\w\s,()]{1,200}\bin\b")
_ROUND_SUBSCRIPT = re.compile(r"\bx+\(\d+\)", re.I)

_PYTHON_COMMENT = re.compile(r'r?"""[\s\S]*?"""|' r"r?'''[\s\S]*?'''|#.*")
_MATLAB_COMMENT = re.compile(r"^[ \t]*%\{[ \t]*$[\s\S]*?^[ \t]*%\}|%.*", re.M)
_PLAIN_COMMENT = re.compile(r"(?:^|(?<=;))[ \t]*%.*", re.M)  # where % cannot be a remainder
_CHECK = re.compile(
    r"(?<!\S)if\b[^\n;]{0,200}?[\s,](?:[ \t]*raise\b.*|[ \t]*error *\(.*?\)[\s;,]*end\b)|(?:^|(?<=[\s;]))assert\b.*",
    re.M,
)
_STATEMENT = re.compile(r"\breturn\b|\b(?!x\b)\w+ *[-+*]?=(?!=)")
_IDLE = re.compile(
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


class Notation(NamedTuple):
    matlab: bool
    python: bool
    program: bool  # a function or a loop, where nothing is implied: no product without a sign, and no decimal comma
    from_zero: bool  # Python beyond doubt, so that x[1] is the second variable
    like_matlab: bool  # MATLAB, or at least x(1)
    latex: bool
    bold: bool  # LaTeX that marks x as a vector
    defaults: bool  # a MATLAB function whose later arguments are optional

    @property
    def code(self) -> bool:
        return self.matlab or self.python


def blanks(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def notation_of(text: str) -> Notation:
    matlab_program = bool(_MATLAB_PROGRAM.search(text))
    python_program = not matlab_program and bool(_PYTHON_PROGRAM.search(text))
    from_zero = python_program or (not matlab_program and bool(_GENERATOR.search(text)))
    matlab = matlab_program or (not from_zero and bool(_MATLAB.search(text)))
    return Notation(
        matlab,
        from_zero or (not matlab_program and bool(_PYTHON.search(text))),
        matlab_program or python_program,
        from_zero,
        matlab or (not from_zero and bool(_ROUND_SUBSCRIPT.search(text))),
        bool(re.search(r"\\[a-zA-Z]", text)),
        bool(re.search(rf"\\(?:{VECTOR_FONTS})\b", text)),
        matlab_program and "nargin" in text,
    )


def without_comments(typed: str, percent: bool) -> tuple[str, tuple[int, int] | None]:
    """Also where a comment seems to have swallowed code, as it does if the line breaks are lost on the way.

    In a MATLAB function % always starts a comment; elsewhere only if `percent`.
    """
    text = re.sub("[\r\u2028\u2029]", "\n", typed.replace("\r\n", " \n"))
    one_line, swallowed = "\n" not in text.strip(), []

    def blank(comment: re.Match[str]) -> str:
        if one_line and comment[0][-1] not in "\"'" and _STATEMENT.search(comment[0]):
            swallowed.append(comment.span())
        return blanks(comment[0])

    text = _PYTHON_COMMENT.sub(blank, text)
    notation = notation_of(text)
    if (notation.matlab and notation.program) or (percent and notation.like_matlab and not notation.python):
        text = _MATLAB_COMMENT.sub(blank, text)
    elif percent:
        text = _PLAIN_COMMENT.sub(blank, text)
    return _CHECK.sub(blank, text), swallowed[0] if swallowed else None


def arithmetic_only(text: str, notation: Notation) -> str:
    """Without imports, conversions and the marks of a continued line."""

    def joined(found: re.Match[str]) -> str:
        if not found["dots"]:
            return " " * len(found[0])
        ends_line, one_sided = found[0].endswith("\n"), bool(found["before"]) != bool(found["after"])
        # Anything else leaves terms out, as in x1 + ... + xn.
        continued = (
            (ends_line or notation.matlab) if one_sided else (ends_line and notation.matlab and not found["after"])
        )
        return found["before"].ljust(len(found[0])) if continued else found[0]

    text = _IDLE.sub(lambda found: blanks(found[0]), text)
    text = _DEFAULT.sub(lambda found: blanks(found[1]) + found[2] + ";  ", text)
    return _CONTINUED.sub(joined, text) if "..." in text or "\\" in text else text
