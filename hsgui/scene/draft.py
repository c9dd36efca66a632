"""A lesson being written, with its undo history."""

from collections.abc import Sequence
from dataclasses import replace

from hsgui import checks
from hsgui.scene.lesson import MOST_STEPS, Lesson, Step


class Draft:
    def __init__(self) -> None:
        self.lesson, self.index = Lesson("My lesson", ()), 0
        self.past: list[tuple[Lesson, int]] = []
        self.future: list[tuple[Lesson, int]] = []
        self.saved = self.lesson
        self._typing: object = None

    @property
    def step(self) -> Step | None:
        return self.lesson.steps[self.index] if self.lesson.steps else None

    def take(self, lesson: Lesson, index: int = 0, typing: object = None) -> None:
        """Edits with the same `typing` undo as one."""
        if (lesson, lesson.path) != (self.lesson, self.lesson.path):
            if typing is None or typing != self._typing:
                self.past.append((self.lesson, self.index))
            self.future, self._typing = [], typing
        self.lesson, self.index = lesson, max(0, min(index, len(lesson.steps) - 1))

    def add(self, step: Step) -> None:
        checks.count("the number of steps", len(self.lesson.steps) + 1, 1, MOST_STEPS)
        at = self.index + bool(self.lesson.steps)
        self._splice(at, at, [step], at)

    def change(self, step: Step, key: str | None = None) -> None:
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

    def _travel(self, source: list[tuple[Lesson, int]], destination: list[tuple[Lesson, int]]) -> None:
        if source:
            destination.append((self.lesson, self.index))
            (self.lesson, self.index), self._typing = source.pop(), None
