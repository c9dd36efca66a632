"""Undo and redo for one workspace."""

from pathlib import Path

from hsgui.scene.model import Scene

_DEPTH = 200
_State = tuple[Scene, Path | None]


class History:
    """Each entry keeps the file that its scene belonged to, so that Save after an undo cannot overwrite another."""

    def __init__(self) -> None:
        self.path: Path | None = None
        self.left_at: Scene | None = None  # the scene when another workspace was last switched to
        self.set_aside: _State | None = None  # the user's own scene, while a lesson has the workspace
        self.past: list[_State] = []
        self.future: list[_State] = []
        self._own_past: list[_State] = []

    def note(self, scene: Scene) -> None:
        self.past, self.future = [*self.past[-_DEPTH:], (scene, self.path)], []

    def replace(self, old: Scene, new: Scene) -> None:
        """`new` is another document, and so not to be saved over the file of `old`."""
        if new != old:
            self.note(old)
        self.path = None

    def begin_lesson(self, present: Scene) -> None:
        """Make way for a lesson's step. Undo stops at its start, or its words would stand over another scene."""
        if self.set_aside is None:
            self.note(present)
            self.set_aside, self._own_past = (present, self.path), self.past
        self.past, self.future, self.path = [], [], None

    def end_lesson(self, present: Scene) -> Scene:
        """The scene that was set aside. The lesson's is then one undo away."""
        assert self.set_aside is not None
        self.past = self._own_past
        self.note(present)
        (scene, self.path), self.set_aside = self.set_aside, None
        return scene

    def forget(self, path: Path) -> None:
        """Another scene now belongs to that file."""

        def freed(entry: _State) -> _State:
            return entry[0], None if entry[1] == path else entry[1]

        self.path = None if self.path == path else self.path
        self.set_aside = self.set_aside and freed(self.set_aside)
        self.past, self.future, self._own_past = (
            list(map(freed, entries)) for entries in (self.past, self.future, self._own_past)
        )

    def undo(self, present: Scene) -> Scene | None:
        return self._travel(self.past, self.future, present)

    def redo(self, present: Scene) -> Scene | None:
        return self._travel(self.future, self.past, present)

    def _travel(self, source: list[_State], destination: list[_State], present: Scene) -> Scene | None:
        if not source:
            return None
        destination.append((present, self.path))
        scene, self.path = source.pop()
        return scene
