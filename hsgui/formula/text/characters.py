"""Respelling typographic characters and LaTeX commands, such as ², × and \\cdot, as plain ones."""

import re
import unicodedata
from typing import NamedTuple

from hsgui.formula.text import latex

_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱˣʸᶻ", "0123456789+-()nixyz", strict=True))
_LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉₊₋₌ₙᵢ", "0123456789+-=ni", strict=True))
_RESPELLED = {
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("·×⋅∙•∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    **dict.fromkeys("$\u200b\u2061\u2062\ufeff", " "),
    "Σ": "∑",
    "Π": "∏",
    "π": "pi",
    "∣": "|",
    "ˆ": "^",
    **dict.fromkeys("…⋯", "..."),
    "’": "'",
    "∥": "‖",
    "∞": " inf ",
    "∀": " for ",
    "⌊": " floor(",
    "⌈": " ceil(",
    **dict.fromkeys("⌋⌉", ")"),
}
_PIECE = re.compile(
    rf"(?P<raised>[{''.join(_RAISED)}]+)|(?P<lowered>[{''.join(_LOWERED)}]+)"
    r"|\\[dt]?frac *(?P<above>\d) *(?P<below>[\da-zA-Z])"
    rf"|{latex.COMMAND}|(?P<comma>\{{,\}})"
    r"|(?P<module>(?<![a-zA-Z_.])(?i:math|np|numpy)\.(?:linalg\.)?(?=[a-zA-Z]))|.",
    re.DOTALL,
)


class Respelled(NamedTuple):
    """A text in plain characters."""

    text: str
    origins: tuple[tuple[int, int], ...]  # for each character, the span of the original text that it came from


def respelled(text: str) -> Respelled:
    """Respell a whole text, and record where each new character came from."""
    parts = []
    origins: list[tuple[int, int]] = []
    for piece in _PIECE.finditer(text):
        part = _plain_piece(piece)
        parts.append(part)
        origins += [piece.span()] * len(part)
    return Respelled("".join(parts), tuple(origins))


def _plain_piece(piece: re.Match[str]) -> str:
    """Respell one character, LaTeX command, module prefix, or run of raised or lowered characters."""
    if piece["raised"]:
        return f"^({''.join(_RAISED[c] for c in piece[0])})"
    if piece["lowered"]:
        return f"_({''.join(_LOWERED[c] for c in piece[0])})"
    if piece["above"]:
        return f" frac{{{piece['above']}}}{{{piece['below']}}}"
    if piece["command"]:
        return latex.COMMANDS.get(piece["command"], " " + piece["command"])
    if piece["comma"]:
        return ","
    if piece["module"]:
        return " "
    return _plain_character(piece[0])


def _plain_character(character: str) -> str:
    if character not in _RESPELLED:
        usual = unicodedata.normalize("NFKC", character)  # for italic and full-width letters, as pasted from a PDF
        if len(usual) == 1:
            character = usual
    return _RESPELLED.get(character, character)
