"""A lesson being written, with its undo history."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from hsgui.lessons.lesson import MOST_STEPS, Lesson, Step
from hsgui.support import checks
from hsgui.support.undo import UndoStack


class _State(NamedTuple):
    """What an undo goes back to."""

    lesson: Lesson
    step_index: int
    document: object  # the same for all the states of one opened lesson


class Draft:
    """The lesson in the editor, and which of its steps is selected."""

    def __init__(self) -> None:
        self.lesson = Lesson("My lesson", ())
        self.index = 0
        self.saved = self.lesson
        self.stack: UndoStack[_State] = UndoStack()
        self._typing: object = None
        self._document = object()

    @property
    def step(self) -> Step | None:
        """The selected step, unless the lesson has none."""
        return self.lesson.steps[self.index] if self.lesson.steps else None

    def take(self, lesson: Lesson, index: int = 0, typing: object = None) -> None:
        """Go on with an edited lesson, and select a step. Edits in a row with the same `typing` undo as one."""
        if (lesson, lesson.path) != (self.lesson, self.lesson.path):
            if typing is None or typing != self._typing:
                self.stack.note(self._state())
            self._typing = typing
        self.lesson = lesson
        self.index = max(0, min(index, len(lesson.steps) - 1))

    def open(self, lesson: Lesson, index: int = 0) -> None:
        """Go on with another lesson. Undo brings the present one back."""
        self.take(lesson, index)
        self._document = object()

    def saved_as(self, path: Path, version: str | None = None) -> None:
        """Note that the lesson has been saved. Its earlier states then belong to that file too."""

        def in_that_file(state: _State) -> _State:
            if state.document is not self._document:
                return state
            return state._replace(lesson=replace(state.lesson, path=path, version=version))

        self.lesson = replace(self.lesson, path=path, version=version)
        self.saved = self.lesson
        self.stack.update_each(in_that_file)

    def add(self, step: Step) -> None:
        """Insert a step after the selected one, and select it."""
        checks.count("the number of steps", len(self.lesson.steps) + 1, 1, MOST_STEPS)
        place = self.index + 1 if self.lesson.steps else 0
        self._splice(place, place, [step], selected=place)

    def change(self, step: Step, key: str | None = None) -> None:
        """Replace the selected step. Typing in the field that `key` names undoes as one edit."""
        step = step.without_stale_slider_values(self.step)
        typing = None if key is None else (self.index, key)
        self._splice(self.index, self.index + 1, [step], selected=self.index, typing=typing)

    def delete(self) -> None:
        """Remove the selected step."""
        self._splice(self.index, self.index + 1, [], selected=self.index)

    def move(self, offset: int) -> None:
        """Swap the selected step with the one after it (1) or before it (-1)."""
        first = min(self.index, self.index + offset)
        if 0 <= first < len(self.lesson.steps) - 1:
            swapped = [self.lesson.steps[first + 1], self.lesson.steps[first]]
            self._splice(first, first + 2, swapped, selected=self.index + offset)

    def undo(self) -> None:
        self._go_to(self.stack.undo(self._state()))

    def redo(self) -> None:
        self._go_to(self.stack.redo(self._state()))

    def _splice(self, start: int, end: int, new: Sequence[Step], selected: int, typing: object = None) -> None:
        """Put `new` in place of the steps from `start` to just before `end`."""
        steps = self.lesson.steps
        self.take(replace(self.lesson, steps=(*steps[:start], *new, *steps[end:])), selected, typing)

    def _state(self) -> _State:
        return _State(self.lesson, self.index, self._document)

    def _go_to(self, state: _State | None) -> None:
        if state is not None:
            self.lesson, self.index, self._document = state
            self._typing = None
