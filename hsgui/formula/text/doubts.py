"""Doubts: the parts of a text that have two plausible readings.

A stage that meets one does not stop. It takes the reading of release 1.0.0 and returns the doubt beside its result. So
all the doubts of a text are found, and a saved formula can be respelled to keep the meaning that it had.
"""

from collections.abc import Sequence
from typing import NamedTuple

from hsgui.formula.errors import AmbiguousFormula
from hsgui.formula.text.source import Source


class Edit(NamedTuple):
    """Text to put in place of a span, which may be empty."""

    start: int
    end: int
    text: str


class Doubt(NamedTuple):
    """A span of `Source.text` that has two readings."""

    advice: str  # how to write each of them
    start: int
    end: int
    edits: tuple[Edit, ...]  # these spell out the reading of release 1.0.0
    settled: bool = False  # the notation made the other reading plain, and that one was taken


def use_new_reading(doubt: Doubt, source: Source, doubts: list[Doubt]) -> bool:
    """Return whether to take a reading that the notation makes plain, but that release 1.0.0 did not take.

    A cautious attempt does not take it. The doubt is added to `doubts` either way, as settled or as open.
    """
    settled = not source.guess.cautious
    doubts.append(doubt._replace(settled=settled))
    return settled


def ambiguity(source: Source, doubts: Sequence[Doubt]) -> AmbiguousFormula | None:
    """Return the error for the first open doubt, if any, with the text respelled to remove them all."""
    open_doubts = [doubt for doubt in doubts if not doubt.settled]
    if not open_doubts:
        return None
    edits = [_in_typed_text(edit, source) for doubt in open_doubts for edit in doubt.edits]
    as_released = source.typed
    for start, end, replacement in sorted(edits, reverse=True):
        as_released = as_released[:start] + replacement + as_released[end:]
    first = open_doubts[0]
    error = source.error("this is ambiguous: " + first.advice, first.start, first.end)
    return AmbiguousFormula(str(error), source.typed, error.start, error.end, as_released)


def _in_typed_text(edit: Edit, source: Source) -> Edit:
    """Move an edit from the plain text to what was typed. An insertion goes directly after the character before it."""
    if edit.start < edit.end:
        return Edit(*source.typed_span(edit.start, edit.end), edit.text)
    if edit.start == 0:
        return Edit(0, 0, edit.text)
    _, position = source.typed_span(edit.start - 1, edit.start)
    return Edit(position, position, edit.text)
