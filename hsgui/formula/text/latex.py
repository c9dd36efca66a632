"""Respelling LaTeX, as Wikipedia and papers have it, in the plain notation."""

import re

from hsgui.formula.text.blanking import blanks
from hsgui.formula.text.notation import VECTOR_FONTS

_SIZES = [size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")]
_SPACES = ("left", "right", "limits", "nolimits", "quad", "qquad", "displaystyle", "textstyle", "rm", "nonumber")
# The plain spelling of each command.
COMMANDS = {
    **{"sum": "∑", "prod": "∏", "cdot": "*", "times": "*", "ast": "*", "div": "/", "bmod": " mod "},
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("ldots", "dots", "cdots", "dotsc"), "..."),
    **dict.fromkeys(("tfrac", "cfrac"), " frac"),
    **{"lfloor": " floor(", "lceil": " ceil(", "rfloor": ")", "rceil": ")", "{": "{", "}": "}", "lt": "<", "gt": ">"},
    **{
        "vert": "|",
        "mid": "|",
        "lvert": "⟦",
        "rvert": "⟧",
        "left|": "⟦",
        "right|": "⟧",
        "infty": " inf ",
        "forall": " for ",
    },
    **dict.fromkeys(("|", "Vert", "lVert", "rVert"), "‖"),
    **dict.fromkeys((*_SPACES, *_SIZES, "left.", "right.", *",;:! \\[]()"), " "),
}
COMMAND = r"\\(?P<command>(?:left|right)[|.]|[a-zA-Z]+|[,;:! \\\[\](){}|])"

_STYLE = re.compile(r"\{\s*\\(?:display|text)style\b")
_LAYOUT = re.compile(
    r"\\(?:begin|end)\s*\{(?:align|equation|split|gather|multline)\w*\*?\}|\\(?:label|tag)\{[^{}]*\}"
    r"|</?math\b[^<>]*>|\{\}|[&~]"
)
_FONT = re.compile(
    r"(?P<outer>(?<![_^}])(?<!frac)(?<!frac )\{)?"
    rf"\\(?:operatorname\*?|math(?:rm|it|sf)|text(?:rm|it|bf)?|mbox|{VECTOR_FONTS})(?![a-zA-Z])"
    r"(?: *\{(?P<word>[a-zA-Z0-9 :,.]*)\}(?P<closer>(?(outer)\}?)))?"
)
_TAKES_ARGUMENT = re.compile(r"(?:[_^]|\\[a-zA-Z]*(?:frac|sqrt))\s*$")
_LONGEST_COMMAND = 12  # characters: how far before a brace to look for a command that takes it as an argument
_SCRIPT = r"(?:\d+|[a-zA-Z](?![a-zA-Z])|\{[^{}]*\})"
_RAISED_FIRST = re.compile(rf"((?<=\\sum|\\pro)d? *\^{_SCRIPT}|\^(?:\d+|\{{[^{{}}]*\}}))(_{_SCRIPT})")


def _without_font(found: re.Match[str]) -> str:
    """Blank out a font command, and leave its word where it stood.

    Outer braces go too if the word has several letters, since they would make a value of it.
    """
    whole = found[0]
    word = found["word"] or ""
    before = found.start("word") - found.start() if word else 0
    text = (" " * before + word.replace(":", " ")).ljust(len(whole))
    if found["outer"] and not (found["closer"] and len(word.strip()) > 1):
        return "{" + text[1:-1] + (found["closer"] or text[-1])
    return text


def _lowered_first(found: re.Match[str]) -> str:
    """Respell x^2_i as x_i^2."""
    stem, _, raised = found[1].partition("^")
    return f"{stem}{found[2]}^{raised}"


def styled_groups(text: str) -> list[tuple[int, int]]:
    """Return where the two braces of each outermost {\\displaystyle ...} stand."""
    groups: list[tuple[int, int]] = []
    opened = []
    for brace in re.finditer(r"(?<!\\)[{}]", text):
        if brace[0] == "{":
            opened.append(brace.start())
        elif opened:
            start = opened.pop()
            is_argument = _TAKES_ARGUMENT.search(text[max(start - _LONGEST_COMMAND, 0) : start])
            is_second_argument = not groups and text[start - 1 : start] == "}"
            if not opened and _STYLE.match(text, start) and not is_argument and not is_second_argument:
                groups.append((start, brace.start()))
    return groups


def without_layout(text: str) -> str:
    """Blank out fonts, alignment and labels, and put each subscript before its exponent. The length stays the same."""
    letters = list(text)
    groups = styled_groups(text)
    if groups and not text[: groups[0][0]].strip(" \n$"):
        # These are pieces of one formula, and their braces would make factors of them.
        for start, end in groups:
            letters[start] = letters[end] = " "
    text = _LAYOUT.sub(lambda layout: blanks(layout[0]), "".join(letters))
    text = _FONT.sub(_without_font, text)
    text = re.sub(r"(?<![_^])\{( *[a-zA-Z] *)\}(?= *_)", r" \1 ", text)  # the braces of {x}_i
    return _RAISED_FIRST.sub(_lowered_first, text)
