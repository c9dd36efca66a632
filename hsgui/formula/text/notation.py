"""Telling whether a text is MATLAB, Python, LaTeX or plain mathematics."""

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


class Notation(NamedTuple):
    """The conventions that a text follows. A short text may follow several, or none."""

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
        """Whether it is MATLAB or Python."""
        return self.matlab or self.python


def notation_of(text: str) -> Notation:
    """Recognise the notation of a text by the marks that are typical of each."""
    matlab_program = bool(_MATLAB_PROGRAM.search(text))
    python_program = not matlab_program and bool(_PYTHON_PROGRAM.search(text))
    from_zero = python_program or (not matlab_program and bool(_GENERATOR.search(text)))
    matlab = matlab_program or (not from_zero and bool(_MATLAB.search(text)))
    return Notation(
        matlab=matlab,
        python=from_zero or (not matlab_program and bool(_PYTHON.search(text))),
        program=matlab_program or python_program,
        from_zero=from_zero,
        like_matlab=matlab or (not from_zero and bool(_ROUND_SUBSCRIPT.search(text))),
        latex=bool(re.search(r"\\[a-zA-Z]", text)),
        bold=bool(re.search(rf"\\(?:{VECTOR_FONTS})\b", text)),
        defaults=matlab_program and "nargin" in text,
    )
