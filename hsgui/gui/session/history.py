"""Undo and redo for one workspace."""

from pathlib import Path
from typing import NamedTuple

from hsgui.scene.model import Scene
from hsgui.support.undo import UndoStack

_DEPTH = 200


class FiledScene(NamedTuple):
    """A scene and the file that it belongs to, so that Save after an undo cannot overwrite another scene."""

    scene: Scene
    path: Path | None


class History:
    """A workspace's undo stack, the file of its scene, and the scene that a lesson has set aside."""

    def __init__(self) -> None:
        self.path: Path | None = None
        self.left_at: Scene | None = None  # the scene when another workspace was last switched to
        self.set_aside: FiledScene | None = None  # the user's own scene, while a lesson has the workspace
        self._own_stack: UndoStack[FiledScene] = UndoStack(_DEPTH)
        self.stack = self._own_stack  # each step of a lesson has one of its own

    def note(self, scene: Scene) -> None:
        """Remember the scene that an edit is about to replace."""
        self.stack.note(FiledScene(scene, self.path))

    def replace(self, old: Scene, new: Scene) -> None:
        """Make way for another document, which is not to be saved over the file of `old`."""
        if new != old:
            self.note(old)
        self.path = None

    def begin_lesson(self, present: Scene) -> None:
        """Make way for a lesson's step. Undo stops at its start, or its words would stand over another scene."""
        if self.set_aside is None:
            self.note(present)
            self.set_aside = FiledScene(present, self.path)
        self.stack = UndoStack(_DEPTH)
        self.path = None

    def end_lesson(self, present: Scene) -> Scene:
        """Return the scene that was set aside. The lesson's is then one undo away."""
        assert self.set_aside is not None
        self.stack = self._own_stack
        self.note(present)
        scene, self.path = self.set_aside
        self.set_aside = None
        return scene

    def forget(self, path: Path) -> None:
        """Detach every scene from that file, since another now belongs to it."""

        def detached(entry: FiledScene) -> FiledScene:
            return entry._replace(path=None) if entry.path == path else entry

        if self.path == path:
            self.path = None
        if self.set_aside is not None:
            self.set_aside = detached(self.set_aside)
        self.stack.update_each(detached)
        self._own_stack.update_each(detached)

    def undo(self, present: Scene) -> Scene | None:
        """Return the scene before this one, if there is one, and go back to its file."""
        return self._go_to(self.stack.undo(FiledScene(present, self.path)))

    def redo(self, present: Scene) -> Scene | None:
        """Return the scene that was last undone, if there is one, and go on to its file."""
        return self._go_to(self.stack.redo(FiledScene(present, self.path)))

    def _go_to(self, entry: FiledScene | None) -> Scene | None:
        if entry is None:
            return None
        self.path = entry.path
        return entry.scene
