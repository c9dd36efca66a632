"""The Export menu's work."""

import traceback
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QApplication

from hsgui import files
from hsgui.checks import SettingError
from hsgui.gui.banner import Banner
from hsgui.gui.export import data, options
from hsgui.gui.export.dialogs import FilmDialog, PictureDialog
from hsgui.gui.export.films import write_film
from hsgui.gui.export.stills import picture, write_still
from hsgui.gui.export.studio import Shot, ranges_on
from hsgui.gui.export.task import Task
from hsgui.gui.export.work import Slow, Work
from hsgui.gui.scene_files import SceneFiles, ask_path, cause
from hsgui.gui.session import Session
from hsgui.scene.as_python import as_python
from hsgui.scene.compare import command
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene

if TYPE_CHECKING:
    from hsgui.gui.window import Window

TABLE_KINDS = {
    "summary": "Summary as CSV",
    "runs": "Every run as CSV",
    "curves": "Curves as CSV",
    "latex": "Summary as a LaTeX table",
}

EXPORTS = {  # the menu: each one's text and shortcut
    "picture": ("&Picture (PNG, SVG, PDF)…", "Ctrl+E"),
    "copy": ("&Copy the picture", "Ctrl+Shift+C"),
    "film": ("&Film (GIF, MP4)…", "Ctrl+Shift+E"),
    "generations": ("Every &generation as CSV…", ""),
    "memory": ("&Memory as CSV…", ""),
    "python": ("Scene as P&ython…", ""),
    **{kind: (f"{text}…", "") for kind, text in TABLE_KINDS.items()},
}
_FORMATS = options.STILLS | options.FILMS | {".csv": "CSV", ".py": "Python", ".tex": "LaTeX"}


def can_export(name: str, scene: Scene) -> bool:
    comparing = scene.view == "compare"
    if name in TABLE_KINDS:
        return comparing and {"runs": not scene.table, "curves": not scene.table and not scene.sweeps}.get(name, True)
    return {"film": not comparing, "generations": not comparing, "memory": scene.races}.get(name, True)


def _copy(frame: Frame, shot: Shot) -> Work[None]:
    QApplication.clipboard().setImage((yield from picture(frame, shot)))


def _write_python(path: Path, scene: Scene) -> Work[None]:
    files.write_text(path, (yield Slow(partial(as_python, scene))))


class Exports(QObject):
    """What is exported is what was on screen when the file's name was asked for. One export runs at a time."""

    def __init__(self, window: "Window", session: Session, files: SceneFiles, banner: Banner) -> None:
        super().__init__(window)
        self._window, self._session, self._files, self._banner = window, session, files, banner
        self._task: Task | None = None
        self._doing = self._done = self._failure = ""  # what the banner says of that task
        self._folder: Path | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None

    @cached_property
    def picture_dialog(self) -> PictureDialog:
        dialog = PictureDialog(self._window)
        dialog.confirmed.connect(lambda: self._window.attempt(self._ask_picture))
        return dialog

    @cached_property
    def film_dialog(self) -> FilmDialog:
        dialog = FilmDialog(self._window, self._session)
        dialog.confirmed.connect(lambda: self._window.attempt(self._ask_film))
        return dialog

    def begin(self, name: str) -> None:
        scene = self._session.scene
        if not can_export(name, scene):
            raise SettingError(f"this {scene.view} scene has no {name} to export")
        if name in TABLE_KINDS:
            suffix = ".tex" if name == "latex" else ".csv"
            self._ask(TABLE_KINDS[name], "table" if name == "latex" else name, suffix, partial(self.write_table, name))
        elif self._occupied():
            return
        elif name in ("picture", "film"):
            (self.picture_dialog if name == "picture" else self.film_dialog).present()
        elif name == "copy":
            work = _copy(self._frame(), self._shot(self.picture_dialog))
            self._start(work, "Copying the picture…", "Copied the picture.", "Could not copy the picture")
        elif name == "generations":
            self._ask_and_write("Every generation as CSV", name, ".csv", partial(data.write_generations, scene=scene))
        elif name == "memory":
            self._ask_and_write("Memory as CSV", name, ".csv", partial(data.write_memory, frame=self._frame()))
        else:
            self._ask_and_write("Scene as Python", "scene", ".py", partial(_write_python, scene=scene))

    def cancel(self) -> None:
        if self._task is not None:
            task, self._task = self._task, None
            task.cancel()
            self._banner.say("The export was cancelled, and nothing was written.")

    def close(self) -> None:
        """The window is closing."""
        self.cancel()
        for dialog in self._window.findChildren(PictureDialog):
            dialog.close()

    def write_table(self, kind: str, path: Path) -> None:
        frame = self._session.frame
        try:
            if frame is None or frame.scene.view != "compare":
                raise SettingError("there are no results to export yet")
            command.write(kind, path, frame.scene, frame.content)
        except (OSError, SettingError) as error:
            self._banner.say(f"Could not write {path}: {cause(error)}", error=True)
        else:
            self._banner.say(f"Wrote {path}")

    def _frame(self) -> Frame:
        frame = self._session.frame
        if frame is None:
            raise SettingError("there is nothing to export yet")
        if frame.scene.view == "compare" and not frame.position and not frame.scene.table:
            raise SettingError("there are no results to export yet: press Start")
        return frame

    def _shot(self, dialog: PictureDialog) -> Shot:
        page = self._window.page  # under a presentation it is not kept up to date
        return replace(dialog.shot(self._window.look.theme), ranges=None if page.covered else ranges_on(page.stage))

    def _ask_picture(self) -> None:
        dialog, frame = self.picture_dialog, self._frame()
        write = partial(write_still, frame=frame, shot=self._shot(dialog))
        self._ask_and_write("Save the picture", frame.scene.view, dialog.suffix, write)

    def _ask_film(self) -> None:
        dialog, scene = self.film_dialog, self._session.scene
        assert dialog.stretch is not None
        shot = replace(self._shot(dialog), ranges=None) if scene.display.follow else self._shot(dialog)
        write = partial(write_film, scene=scene, shot=shot, stretch=dialog.stretch)
        self._ask_and_write("Save the film", scene.view, dialog.suffix, write)

    def _ask(self, title: str, name: str, suffix: str, act: Callable[[Path], None]) -> None:
        def chosen(path: Path) -> None:
            self._folder = path.parent
            act(path)

        start = (self._folder or self._files.folder) / f"{name}{suffix}"
        ask_path(self._window, title, f"{_FORMATS[suffix]} (*{suffix})", start, True, chosen)

    def _ask_and_write(self, title: str, name: str, suffix: str, write: Callable[[Path], Work[None]]) -> None:
        def work(path: Path) -> Work[None]:
            # A picture or a film takes its format from the name, so that no file is other than it says.
            for formats in (options.STILLS, options.FILMS):
                if suffix in formats and path.suffix.lower() != suffix:
                    raise SettingError(f"the name of a {formats[suffix]} file must end in {suffix}")
            files.check_writable(path)
            yield from write(path)

        def start(path: Path) -> None:
            self._start(work(path), f"Writing {path.name}…", f"Wrote {path}", f"Could not write {path}")

        self._ask(title, name, suffix, start)

    def _occupied(self) -> bool:
        if self.busy:
            self._doing = "Another export is still being written. Wait for it, or cancel it."
            self._banner.say(self._doing, offer=("Cancel", self.cancel))
        return self.busy

    def _start(self, work: Work[None], doing: str, done: str, failure: str) -> None:
        if self._occupied():
            return
        self._doing, self._done, self._failure = doing, done, failure
        self._task = Task(self, work)
        self._task.progressed.connect(self._show_progress)
        self._task.finished.connect(self._finish)
        self._task.failed.connect(self._fail)
        self._banner.say(doing, offer=("Cancel", self.cancel))

    @Slot(float)
    def _show_progress(self, share: float) -> None:
        if self._banner.message.text() == self._doing:  # other news is left to stand
            self._banner.show_progress(share)

    @Slot()
    def _finish(self) -> None:
        self._task = None
        self._banner.say(self._done)

    @Slot(object)
    def _fail(self, error: Exception) -> None:
        self._task = None
        if isinstance(error, OSError | SettingError):
            self._banner.say(f"{self._failure}: {cause(error)}", error=True)
        else:
            self._window.report_failure("".join(traceback.format_exception(error)))
