"""LaTeX, as Wikipedia and papers have it, respelled as the plain notation."""

import re

from hsgui.formula.notation import VECTOR_FONTS, blanks

_SIZES = [size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")]
_SPACES = ("left", "right", "limits", "nolimits", "quad", "qquad", "displaystyle", "textstyle", "rm", "nonumber")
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
_SCRIPT = r"(?:\d+|[a-zA-Z](?![a-zA-Z])|\{[^{}]*\})"
_RAISED_FIRST = re.compile(rf"((?<=\\sum|\\pro)d? *\^{_SCRIPT}|\^(?:\d+|\{{[^{{}}]*\}}))(_{_SCRIPT})")


def _unwrapped(found: re.Match[str]) -> str:
    """The word alone, where it stood. Braces around a longer one would make a value of it."""
    whole, word = found[0], found["word"] or ""
    before = found.start("word") - found.start() if word else 0
    text = (" " * before + word.replace(":", " ")).ljust(len(whole))
    if found["outer"] and not (found["closer"] and len(word.strip()) > 1):
        return "{" + text[1:-1] + (found["closer"] or text[-1])
    return text


def _lowered_first(found: re.Match[str]) -> str:
    stem, _, raised = found[1].partition("^")
    return f"{stem}{found[2]}^{raised}"


def pieces(text: str) -> list[tuple[int, int]]:
    """The braces of each outermost {\\displaystyle ...}."""
    found, opened = list[tuple[int, int]](), []
    for brace in re.finditer(r"(?<!\\)[{}]", text):
        if brace[0] == "{":
            opened.append(brace.start())
        elif opened:
            start = opened.pop()
            argument = re.search(r"(?:[_^]|\\[a-zA-Z]*(?:frac|sqrt))\s*$", text[max(start - 12, 0) : start])
            if not opened and _STYLE.match(text, start) and not argument and (found or text[start - 1 : start] != "}"):
                found.append((start, brace.start()))
    return found


def without_layout(text: str) -> str:
    """Of the same length. Pieces of one formula follow each other: their braces would make factors of them."""
    letters = list(text)
    if (found := pieces(text)) and not text[: found[0][0]].strip(" \n$"):
        for start, end in found:
            letters[start] = letters[end] = " "
    text = _FONT.sub(_unwrapped, _LAYOUT.sub(lambda layout: blanks(layout[0]), "".join(letters)))
    text = re.sub(r"(?<![_^])\{( *[a-zA-Z] *)\}(?= *_)", r" \1 ", text)
    return _RAISED_FIRST.sub(_lowered_first, text)
