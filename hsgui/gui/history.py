"""Undo and redo for one workspace."""

from pathlib import Path

from hsgui.scene.model import Scene

_DEPTH = 200
_Entry = tuple[Scene, Path | None]


class History:
    """Each entry keeps the file that its scene belonged to, so that Save after an undo cannot overwrite another."""

    def __init__(self) -> None:
        self.path: Path | None = None
        self.left_at: Scene | None = None  # the scene when another workspace was last switched to
        self.set_aside: _Entry | None = None  # the user's own scene, while a lesson has the workspace
        self.past: list[_Entry] = []
        self.future: list[_Entry] = []

    def note(self, scene: Scene) -> None:
        self.past, self.future = [*self.past[-_DEPTH:], (scene, self.path)], []

    def replace(self, old: Scene, new: Scene, path: Path | None = None) -> None:
        """`new` is another document, and so not to be saved over the file of `old`."""
        if new != old:
            self.note(old)
        self.path = path

    def undo(self, present: Scene) -> Scene | None:
        return self._travel(self.past, self.future, present)

    def redo(self, present: Scene) -> Scene | None:
        return self._travel(self.future, self.past, present)

    def _travel(self, source: list[_Entry], destination: list[_Entry], present: Scene) -> Scene | None:
        if not source:
            return None
        destination.append((present, self.path))
        scene, self.path = source.pop()
        return scene
