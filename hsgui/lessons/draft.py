"""A lesson being written, with its undo history."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hsgui.lessons.lesson import MOST_STEPS, Lesson, Step
from hsgui.support import checks

_State = tuple[Lesson, int, object]  # with the step in hand, and which document it is


class Draft:
    def __init__(self) -> None:
        self.lesson, self.index = Lesson("My lesson", ()), 0
        self.past: list[_State] = []
        self.future: list[_State] = []
        self.saved = self.lesson
        self._typing: object = None
        self._document = object()

    @property
    def step(self) -> Step | None:
        return self.lesson.steps[self.index] if self.lesson.steps else None

    def take(self, lesson: Lesson, index: int = 0, typing: object = None) -> None:
        """Edits with the same `typing` undo as one."""
        if (lesson, lesson.path) != (self.lesson, self.lesson.path):
            if typing is None or typing != self._typing:
                self.past.append((self.lesson, self.index, self._document))
            self.future, self._typing = [], typing
        self.lesson, self.index = lesson, max(0, min(index, len(lesson.steps) - 1))

    def open(self, lesson: Lesson, index: int = 0) -> None:
        self.take(lesson, index)
        self._document = object()

    def saved_as(self, path: Path, version: str | None = None) -> None:
        """Its earlier states belong to that file too."""
        self.lesson = self.saved = replace(self.lesson, path=path, version=version)
        for states in (self.past, self.future):
            states[:] = [
                (replace(each, path=path, version=version) if which is self._document else each, index, which)
                for each, index, which in states
            ]

    def add(self, step: Step) -> None:
        checks.count("the number of steps", len(self.lesson.steps) + 1, 1, MOST_STEPS)
        at = self.index + bool(self.lesson.steps)
        self._splice(at, at, [step], at)

    def change(self, step: Step, key: str | None = None) -> None:
        step = step.without_stale_slider_values(self.step)
        self._splice(self.index, self.index + 1, [step], self.index, key and (self.index, key))

    def delete(self) -> None:
        self._splice(self.index, self.index + 1, [], self.index)

    def move(self, offset: int) -> None:
        first = min(self.index, self.index + offset)
        if 0 <= first < len(self.lesson.steps) - 1:
            self._splice(first, first + 2, self.lesson.steps[first : first + 2][::-1], self.index + offset)

    def undo(self) -> None:
        self._travel(self.past, self.future)

    def redo(self) -> None:
        self._travel(self.future, self.past)

    def _splice(self, start: int, end: int, new: Sequence[Step], index: int, typing: object = None) -> None:
        steps = self.lesson.steps
        self.take(replace(self.lesson, steps=(*steps[:start], *new, *steps[end:])), index, typing)

    def _travel(self, source: list[_State], destination: list[_State]) -> None:
        if source:
            destination.append((self.lesson, self.index, self._document))
            (self.lesson, self.index, self._document), self._typing = source.pop(), None
