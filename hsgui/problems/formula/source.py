"""Typed or pasted text, respelled in plain characters that each remember where they came from."""

import re
import unicodedata

from hsgui.problems.formula.errors import FormulaError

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
    "…": "...",
    "⌊": " floor(",
    "⌈": " ceil(",
    **dict.fromkeys("⌋⌉", ")"),
}
_COMMANDS = {"sum": "∑", "prod": "∏", "cdot": "*", "times": "*", "div": "/"}
_COMMANDS |= {"le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ldots": "...", "dots": "..."}
_COMMANDS |= {"lfloor": " floor(", "lceil": " ceil(", "rfloor": ")", "rceil": ")"}
_COMMANDS |= dict.fromkeys(("left", "right", "limits", ",", ";", "!", " "), " ")
_PIECE = re.compile(
    rf"(?P<raised>[{''.join(_RAISED)}]+)|(?P<lowered>[{''.join(_LOWERED)}]+)|\\(?P<command>[a-zA-Z]+|[,;! ])"
    r"|(?P<module>(?<![a-zA-Z_.])(?i:math|np|numpy)\.(?:linalg\.)?(?=[a-zA-Z]))|.",
    re.DOTALL,
)


def _plain(character: str) -> str:
    if character not in _RESPELLED and len(usual := unicodedata.normalize("NFKC", character)) == 1:
        character = usual  # italic and full-width letters, as pasted from a PDF
    return _RESPELLED.get(character, character.lower())


class Source:
    def __init__(self, typed: str, label: str) -> None:
        self.typed, self.label = typed, label
        self._spans: list[tuple[int, int]] = []
        parts = []
        for piece in _PIECE.finditer(typed):
            if piece["raised"]:
                part = f"^({''.join(_RAISED[c] for c in piece[0])})"
            elif piece["lowered"]:
                part = f"_({''.join(_LOWERED[c] for c in piece[0])})"
            elif piece["command"]:
                part = _COMMANDS.get(piece["command"], " " + piece["command"].lower())
            else:
                part = " " if piece["module"] else _plain(piece[0])
            parts.append(part)
            self._spans += [piece.span()] * len(part)
        self.text = "".join(parts)

    def _typed_span(self, start: int, end: int) -> tuple[int, int]:
        if start >= len(self._spans):
            return len(self.typed), len(self.typed)
        return self._spans[start][0], self._spans[max(start, end - 1)][1]

    def excerpt(self, start: int, end: int) -> str:
        return self.typed[slice(*self._typed_span(start, end))]

    def error(self, cause: str, start: int, end: int) -> FormulaError:
        """`start` and `end` are places in `text`."""
        return mistake(cause, self.label, self.typed, *self._typed_span(start, end))


def mistake(cause: str, label: str, typed: str, start: int, end: int) -> FormulaError:
    line, column = typed.count("\n", 0, start), start - typed.rfind("\n", 0, start)
    place = f"line {line + 1}, column {column}" if line else f"column {column}"
    return FormulaError(f"{label}, {place}: {cause}", typed, start, end)
