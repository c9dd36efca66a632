"""The first stage as a whole: from typed text to a Source."""

import re
from dataclasses import dataclass

from hsgui.formula.errors import FormulaError, error_at
from hsgui.formula.guess import Guess
from hsgui.formula.text import latex
from hsgui.formula.text.blanking import arithmetic_only, without_comments
from hsgui.formula.text.characters import respelled
from hsgui.formula.text.goal import without_minimize
from hsgui.formula.text.notation import Notation, notation_of

FORMULA = "formula"  # the label of a formula; that of a constraint is "constraint 1" or the like


@dataclass(frozen=True)
class Source:
    """A formula or a constraint in plain characters, each of which can be traced back to what was typed.

    Later stages count their positions in `text`.
    """

    typed: str
    label: str  # what its errors call it
    guess: Guess
    notation: Notation
    code: str  # as typed, with its comments blanked out
    cased: str  # its arithmetic alone, in plain characters
    text: str  # the same in lower case
    origins: tuple[tuple[int, int], ...]  # for each character of `text`, its span in `typed`

    @property
    def is_constraint(self) -> bool:
        return self.label != FORMULA

    def typed_span(self, start: int, end: int) -> tuple[int, int]:
        """Return where `text[start:end]` stands in what was typed."""
        if start >= len(self.origins):
            return len(self.typed), len(self.typed)
        typed_start, _ = self.origins[start]
        _, typed_end = self.origins[max(start, end - 1)]
        return typed_start, typed_end

    def excerpt(self, start: int, end: int) -> str:
        """Return `text[start:end]` as it was typed."""
        return self.typed[slice(*self.typed_span(start, end))]

    def has_module_prefix(self, start: int) -> bool:
        """Return whether np. or the like was typed before the name that begins at `start`."""
        typed_start, _ = self.typed_span(start, start)
        return self.typed[:typed_start].endswith(".")

    def error(self, cause: str, start: int, end: int) -> FormulaError:
        """Return an error that marks `text[start:end]`."""
        return error_at(cause, self.label, self.typed, *self.typed_span(start, end))


def source_of(typed: str, label: str, guess: Guess) -> Source:
    """Reduce typed text to its arithmetic, in plain characters."""
    code, swallowed = without_comments(typed, guess.percent_comments)
    if swallowed:
        cause = "this comment may have swallowed code: keep the line breaks, or leave the comment out"
        raise error_at(cause, label, typed, *swallowed)
    notation = notation_of(code)
    text = without_minimize(code) if label == FORMULA and not notation.program else code
    text = arithmetic_only(text, notation)
    if notation.latex or "<math" in text:
        _refuse_doubled_formula(text, label, typed)
        text = latex.without_layout(text)
    cased, origins = respelled(text)
    return Source(
        typed=typed,
        label=label,
        guess=guess,
        notation=notation,
        code=code,
        cased=cased,
        text="".join(letter.lower()[0] for letter in cased),  # a few capitals become two characters in lower case
        origins=origins,
    )


def _refuse_doubled_formula(text: str, label: str, typed: str) -> None:
    """Raise FormulaError if the formula comes twice, as drawn and then as LaTeX, as it does when copied from a page."""
    groups = latex.styled_groups(text)
    if not groups:
        return
    start, _ = groups[0]
    if re.fullmatch(r"[^\\]*[^-+*/=(\s$>]\s+", text[:start]):
        raise error_at("paste only the LaTeX, from {\\displaystyle on", label, typed, 0, start)
