"""Typed or pasted text, respelled in plain characters that each remember where they came from."""

import re
import unicodedata
from typing import NamedTuple

from hsgui.formula import latex
from hsgui.formula.errors import AmbiguousFormula, FormulaError
from hsgui.formula.goal import without_minimize
from hsgui.formula.notation import arithmetic_only, notation_of, without_comments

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
Edit = tuple[int, int, str]  # text to put in place of a span, which may be empty


class Guess(NamedTuple):
    """What one attempt at reading takes for granted."""

    comments: bool = False  # % starts a comment
    from_zero: bool = False  # x0 is the first variable
    rows: bool = False  # x is one row of a population, so that size(x, 1) is 1
    cautious: bool = False  # what would be read otherwise than in 1.0.0 is in doubt
    drop_unused: bool = False  # a function's unused arguments are no variables


class GuessAgain(Exception):
    def __init__(self, guess: Guess) -> None:
        self.guess = guess


def _plain(character: str) -> str:
    if character not in _RESPELLED and len(usual := unicodedata.normalize("NFKC", character)) == 1:
        character = usual  # italic and full-width letters, as pasted from a PDF
    return _RESPELLED.get(character, character)


def _respelled(piece: re.Match[str]) -> str:
    if piece["raised"]:
        return f"^({''.join(_RAISED[c] for c in piece[0])})"
    if piece["lowered"]:
        return f"_({''.join(_LOWERED[c] for c in piece[0])})"
    if piece["above"]:
        return f" frac{{{piece['above']}}}{{{piece['below']}}}"
    if piece["command"]:
        return latex.COMMANDS.get(piece["command"], " " + piece["command"])
    return "," if piece["comma"] else " " if piece["module"] else _plain(piece[0])


class Source:
    """`text` is in lower case, and `cased` is the same with its capitals. Places are counted in those."""

    def __init__(self, typed: str, label: str, guess: Guess) -> None:
        self.typed, self.label, self.guess = typed, label, guess
        self.departed = False
        self._doubt: FormulaError | None = None
        self._edits: list[Edit] = []
        self._spans: list[tuple[int, int]] = []
        parts = []
        for piece in _PIECE.finditer(self._arithmetic()):
            parts.append(_respelled(piece))
            self._spans += [piece.span()] * len(parts[-1])
        self.cased = "".join(parts)
        self.text = "".join(letter.lower()[0] for letter in self.cased)

    def _arithmetic(self) -> str:
        text, swallowed = without_comments(self.typed, self.guess.comments)
        if swallowed:
            cause = "this comment may have swallowed code: keep the line breaks, or leave the comment out"
            raise mistake(cause, self.label, self.typed, *swallowed)
        self.code = text  # as typed, without its comments
        self.notation = notation_of(text)
        if self.label == "formula" and not self.notation.program:
            text = without_minimize(text)
        text = arithmetic_only(text, self.notation)
        if not self.notation.latex and "<math" not in text:
            return text
        for start, _ in latex.pieces(text)[:1]:
            # Copied from the page itself, a formula comes twice: as it is drawn, and then as LaTeX.
            if re.fullmatch(r"[^\\]*[^-+*/=(\s$>]\s+", text[:start]):
                raise mistake("paste only the LaTeX, from {\\displaystyle on", self.label, self.typed, 0, start)
        return latex.without_layout(text)

    def typed_span(self, start: int, end: int) -> tuple[int, int]:
        """Return where `text[start:end]` stands in what was typed."""
        if start >= len(self._spans):
            return len(self.typed), len(self.typed)
        return self._spans[start][0], self._spans[max(start, end - 1)][1]

    def excerpt(self, start: int, end: int) -> str:
        return self.typed[slice(*self.typed_span(start, end))]

    def in_module(self, start: int) -> bool:
        """Whether np. or the like stands before this name."""
        return self.typed[: self.typed_span(start, start)[0]].endswith(".")

    def error(self, cause: str, start: int, end: int) -> FormulaError:
        return mistake(cause, self.label, self.typed, *self.typed_span(start, end))

    def doubt(self, cause: str, start: int, end: int, *edits: Edit) -> None:
        """Notes two readings. Reading goes on as in 1.0.0, which `edits` spell out, so that all doubts are found."""
        self._doubt = self._doubt or self.error("this is ambiguous: " + cause, start, end)
        for first, last, text in edits:
            before = self.typed_span(first - 1, first)[1] if first else 0
            self._edits.append((*self.typed_span(first, last), text) if first < last else (before, before, text))

    def departs(self, cause: str, start: int, end: int, *edits: Edit) -> bool:
        """Whether to take a reading that the notation makes plain, but that 1.0.0 did not take."""
        if self.guess.cautious:
            self.doubt(cause, start, end, *edits)
        self.departed = not self.guess.cautious
        return self.departed

    def ambiguity(self) -> AmbiguousFormula | None:
        if self._doubt is None:
            return None
        text = self.typed
        for start, end, replacement in sorted(self._edits, reverse=True):
            text = text[:start] + replacement + text[end:]
        return AmbiguousFormula(str(self._doubt), self.typed, self._doubt.start, self._doubt.end, text)


def mistake(cause: str, label: str, typed: str, start: int, end: int) -> FormulaError:
    line, column = typed.count("\n", 0, start), start - typed.rfind("\n", 0, start)
    place = f"line {line + 1}, column {column}" if line else f"column {column}"
    return FormulaError(f"{label}, {place}: {cause}", typed, start, end)
