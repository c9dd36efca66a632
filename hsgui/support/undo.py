"""Undo and redo, for states of any kind."""

from collections.abc import Callable
from typing import Generic, TypeVar

State = TypeVar("State")


class UndoStack(Generic[State]):
    """The states before and after the present one, which its owner keeps."""

    def __init__(self, depth: int | None = None) -> None:
        """`depth` is the most states that can be gone back to."""
        self.past: list[State] = []  # the latest is last
        self.future: list[State] = []  # the next is last
        self._depth = depth

    def note(self, left: State) -> None:
        """Remember the state that an edit has just left. What had been undone can no longer be redone."""
        self.past.append(left)
        self.future.clear()
        if self._depth is not None:
            del self.past[: -self._depth]

    def drop_latest(self) -> None:
        """Forget the state that was noted last."""
        self.past.pop()

    def undo(self, present: State) -> State | None:
        """Return the state before the present one, or None if there is none."""
        if not self.past:
            return None
        self.future.append(present)
        return self.past.pop()

    def redo(self, present: State) -> State | None:
        """Return the state that was last undone, or None if there is none."""
        if not self.future:
            return None
        self.past.append(present)
        return self.future.pop()

    def update_each(self, change: Callable[[State], State]) -> None:
        """Replace every remembered state by what `change` makes of it."""
        self.past = [change(state) for state in self.past]
        self.future = [change(state) for state in self.future]
