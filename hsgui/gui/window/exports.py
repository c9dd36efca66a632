"""The Export menu's steps."""

import inspect
import traceback
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QPoint, Qt, Slot
from PySide6.QtWidgets import QApplication, QMenu

from hsgui.commands import compare as command
from hsgui.gui.appearance.look import LIGHT
from hsgui.gui.export import data
from hsgui.gui.export.figure_panels import figure_panels
from hsgui.gui.export.films import write_film
from hsgui.gui.export.handout import write_handout
from hsgui.gui.export.options import FILMS, STILLS
from hsgui.gui.export.renderer import PictureOptions
from hsgui.gui.export.steps import Slow, Steps
from hsgui.gui.export.stills import picture, write_still
from hsgui.gui.export.web_page import write_page
from hsgui.gui.runtime.job import Job
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.file_dialog import ask_path, cause
from hsgui.gui.window.export_dialogs import FigureDialog, FilmDialog, PictureDialog
from hsgui.gui.window.pages import Pages
from hsgui.gui.window.scene_files import SceneFiles
from hsgui.lessons.lesson import Lesson
from hsgui.playback.compare import StudyFrame
from hsgui.playback.frame import Frame
from hsgui.scene.as_python import as_python
from hsgui.scene.model import Scene
from hsgui.scene.views import CompareScene
from hsgui.studies import study_file
from hsgui.support import files
from hsgui.support.checks import SettingError
from hsgui.support.user_code import explained

TABLE_KINDS = {
    "summary": "Summary as CSV",
    "runs": "Every run as CSV",
    "curves": "Curves as CSV",
    "latex": "Summary as a LaTeX table",
    "study": "The study, with its results",
    "ioh": "For IOHanalyzer",
}

EXPORTS = {  # the menu: each one's text and shortcut
    "picture": ("&Picture (PNG, SVG, PDF)…", "Ctrl+E"),
    "figure": ("One panel as a figu&re…", ""),
    "copy": ("&Copy the picture", "Ctrl+Shift+C"),
    "film": ("&Film (GIF, MP4)…", "Ctrl+Shift+E"),
    "generations": ("Every &generation as CSV…", ""),
    "memory": ("&Memory as CSV…", ""),
    "python": ("Scene as P&ython…", ""),
    **{kind: (f"{text}…", "") for kind, text in TABLE_KINDS.items()},
}
LESSON_EXPORTS = {"page": "&Web page…", "handout": "&Handout…", "answers": "Handout with &answers…"}
_FORMATS = STILLS | FILMS | {".html": "Web page", ".csv": "CSV", ".py": "Python", ".tex": "LaTeX"}
_FORMATS |= {".zip": "IOHanalyzer files", ".study": "A study"}


def can_export(scene: Scene, name: str) -> bool:
    """Return whether that entry of the menu suits the scene. Whatever has a picture has figures."""
    return ("picture" if name == "figure" else name) in scene.exports


def _attempt(job: Callable[[], Any]) -> tuple[Any, BaseException | None]:
    try:
        return job(), None
    except BaseException as error:  # the user's code may even call sys.exit
        return None, error


def _copy(frame: Frame, options: PictureOptions) -> Steps[None]:
    QApplication.clipboard().setImage((yield from picture(frame, options)))


def _write_python(path: Path, scene: Scene) -> Steps[None]:
    files.write_text(path, (yield Slow(partial(as_python, scene))))


class Exports(QObject):
    """What is exported is what was on screen when the file's name was asked for. One export runs at a time."""

    def __init__(self, pages: Pages, session: Session, files: SceneFiles, banner: Banner) -> None:
        super().__init__(pages)
        self._pages, self._session, self._files, self._banner = pages, session, files, banner
        self._running: tuple[Steps[None], Job] | None = None
        self._doing = self._done = self._failure = ""  # what the banner says of that export
        self._folder: Path | None = None
        pages.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        pages.customContextMenuRequested.connect(self._show_panel_menu)

    @property
    def busy(self) -> bool:
        return self._running is not None

    @cached_property
    def picture_dialog(self) -> PictureDialog:
        dialog = PictureDialog(self._pages.window())
        dialog.confirmed.connect(lambda: self._session.attempt(self._ask_picture))
        return dialog

    @cached_property
    def figure_dialog(self) -> FigureDialog:
        dialog = FigureDialog(self._pages.window(), self._session)
        dialog.confirmed.connect(lambda: self._session.attempt(self._ask_figure))
        return dialog

    @cached_property
    def film_dialog(self) -> FilmDialog:
        dialog = FilmDialog(self._pages.window(), self._session)
        dialog.confirmed.connect(lambda: self._session.attempt(self._ask_film))
        return dialog

    def begin(self, name: str) -> None:
        scene = self._session.scene
        if not can_export(scene, name):
            raise SettingError(f"this {scene.view} scene has no {name} to export")
        if name in TABLE_KINDS:
            suffix = {"latex": ".tex", "study": ".study", "ioh": ".zip"}.get(name, ".csv")
            self._ask(TABLE_KINDS[name], "table" if name == "latex" else name, suffix, partial(self.write_table, name))
        elif self._occupied():
            return
        elif name == "figure" or (
            name == "picture" and isinstance(scene, CompareScene)
        ):  # a study is bound for a paper
            self.figure_dialog.present_panel(next(iter(self._panels_on_show()), ""))
        elif name in ("picture", "film"):
            (self.picture_dialog if name == "picture" else self.film_dialog).present()
        elif name == "copy":
            steps = _copy(self._frame(), self._options(self.picture_dialog))
            self._start(steps, "Copying the picture…", "Copied the picture.", "Could not copy the picture")
        elif name == "generations":
            self._ask_and_write("Every generation as CSV", name, ".csv", partial(data.write_generations, scene=scene))
        elif name == "memory":
            frame: Frame[Any] = self._frame()  # of a race, since no other scene offers this export
            self._ask_and_write("Memory as CSV", name, ".csv", partial(data.write_memory, frame=frame))
        else:
            self._ask_and_write("Scene as Python", "scene", ".py", partial(_write_python, scene=scene))

    def begin_lesson(self, lesson: Lesson | None, kind: str) -> None:
        if lesson is None:
            raise SettingError("open a lesson first")
        name = lesson.path.stem if lesson.path else "lesson"
        if kind == "page":
            self._ask_and_write("Save the web page", name, ".html", partial(write_page, lesson=lesson, theme=LIGHT))
        else:
            write = partial(write_handout, lesson=lesson, answers=kind == "answers")
            self._ask_and_write("Save the handout", name + "-answers" * (kind == "answers"), ".pdf", write)

    def cancel(self) -> None:
        if self.busy:
            self._stop()
            self._banner.say("The export was cancelled, and nothing was written.")

    def close(self) -> None:
        """The window is closing."""
        self.cancel()
        for dialog in self._pages.window().findChildren(PictureDialog):
            dialog.close()

    def write_table(self, kind: str, path: Path) -> None:
        frame = self._session.frame
        displaced = None
        try:
            if not isinstance(frame, StudyFrame) or kind not in frame.scene.exports:
                raise SettingError("there are no results to export yet")
            if kind == "study":
                displaced = study_file.export(path, frame.scene, frame.content.results, frame.reuse)
            else:
                files.check_writable(path)
                command.write(kind, path, frame.scene, frame.content)
        except (OSError, SettingError) as error:
            self._banner.say(f"Could not write {path}: {cause(error)}", error=True)
        else:
            aside = "" if displaced is None else f". The file that had that name is now {displaced.name}."
            self._banner.say(f"Wrote {path}{aside}")

    def _panels_on_show(self) -> list[str]:
        """Return the names of the visible panels that can be figures, with the main plot first."""
        panels = self._pages.current.stage.panels
        suitable = figure_panels(self._session.scene)
        visible = [name for name in panels if name in suitable and panels[name].isVisible()]
        return sorted(visible, key=lambda name: name in ("score", "tally"))

    @Slot(QPoint)
    def _show_panel_menu(self, at: QPoint) -> None:
        """Offer to export the panel at that point. Between panels, offer each of them."""
        stage = self._pages.current.stage
        if not stage.rect().contains(stage.mapFrom(self._pages, at)):
            return
        names = self._panels_on_show()
        pointed = [
            name for name in names if stage.panels[name].rect().contains(stage.panels[name].mapFrom(self._pages, at))
        ]
        titles = figure_panels(self._session.scene)
        menu = QMenu(self._pages)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for name in pointed or names:
            menu.addAction(f"Export “{titles[name]}” as a figure…", partial(self._begin_figure, name))
        menu.popup(self._pages.mapToGlobal(at))

    def _begin_figure(self, panel: str) -> None:
        if not self._occupied():
            self.figure_dialog.present_panel(panel)

    def _frame(self) -> Frame:
        frame = self._session.frame
        if frame is None:
            raise SettingError("there is nothing to export yet")
        if isinstance(frame.scene, CompareScene) and not frame.position and not frame.scene.table:
            raise SettingError("there are no results to export yet: press Start")
        return frame

    def _options(self, dialog: PictureDialog) -> PictureOptions:
        """With the map zoomed as it is on screen, unless a presentation has left the window behind."""
        page = self._pages.current
        ranges = None if page.covered or page.stage.maps is None else page.stage.maps.ranges
        return replace(dialog.picture_options(page.stage.look.theme), ranges=ranges)

    def _ask_picture(self) -> None:
        dialog, frame = self.picture_dialog, self._frame()
        write = partial(write_still, frame=frame, options=self._options(dialog))
        self._ask_and_write("Save the picture", frame.scene.view, dialog.suffix, write)

    def _ask_figure(self) -> None:
        dialog, frame = self.figure_dialog, self._frame()
        write = partial(write_still, frame=frame, options=self._options(dialog))
        self._ask_and_write("Save the figure", dialog.panel or frame.scene.view, dialog.suffix, write)

    def _ask_film(self) -> None:
        dialog, scene = self.film_dialog, self._session.scene
        assert dialog.clip is not None
        options = replace(self._options(dialog), ranges=None) if scene.display.follow else self._options(dialog)
        write = partial(write_film, scene=scene, options=options, clip=dialog.clip)
        self._ask_and_write("Save the film", scene.view, dialog.suffix, write)

    def _ask(self, title: str, name: str, suffix: str, act: Callable[[Path], None]) -> None:
        def chosen(path: Path) -> None:
            self._folder = path.parent
            act(path)

        start = (self._folder or self._files.folder) / f"{name}{suffix}"
        ask_path(self._pages.window(), title, f"{_FORMATS[suffix]} (*{suffix})", start, True, chosen)

    def _ask_and_write(self, title: str, name: str, suffix: str, write: Callable[[Path], Steps[None]]) -> None:
        def steps(path: Path) -> Steps[None]:
            # A picture or a film takes its format from the name, so that no file is other than it says.
            for formats in (STILLS, FILMS):
                if suffix in formats and path.suffix.lower() != suffix:
                    raise SettingError(f"the name of a {formats[suffix]} file must end in {suffix}")
            files.check_writable(path)
            yield from write(path)

        def start(path: Path) -> None:
            self._start(steps(path), f"Writing {path.name}…", f"Wrote {path}", f"Could not write {path}")

        self._ask(title, name, suffix, start)

    def _occupied(self) -> bool:
        if self.busy:
            self._doing = "Another export is still being written. Wait for it, or cancel it."
            self._banner.say(self._doing, offer=("Cancel", self.cancel))
        return self.busy

    def _start(self, steps: Steps[None], doing: str, done: str, failure: str) -> None:
        if self._occupied():
            return
        self._doing, self._done, self._failure = doing, done, failure
        self._running = steps, Job(self, "export")
        self._running[1].done.connect(self._resume)
        self._running[1].ask(partial(_attempt, lambda: None))
        self._banner.say(doing, offer=("Cancel", self.cancel))

    def _stop(self) -> None:
        """The draft goes at once. A step under way on the other thread ends unheard."""
        if self._running is not None:
            (steps, job), self._running = self._running, None
            job.done.disconnect(self._resume)
            job.deleteLater()
            # Ctrl-C closes the window from within whatever Python was doing, which may be the export itself.
            if inspect.getgeneratorstate(steps) != inspect.GEN_RUNNING:
                steps.close()

    @Slot(object)
    def _resume(self, outcome: tuple[Any, BaseException | None]) -> None:
        assert self._running is not None
        (steps, job), (result, failure) = self._running, outcome
        try:
            step = steps.send(result) if failure is None else steps.throw(failure)
        except StopIteration:
            self._stop()
            self._banner.say(self._done)
        except BaseException as error:
            self._stop()
            if reason := explained(error) or (isinstance(error, OSError | SettingError) and cause(error)):
                self._banner.say(f"{self._failure}: {reason}", error=True)
            else:
                self._session.failed.emit(traceback.format_exc())
        else:
            job.ask(partial(_attempt, step.job))
            if step.share is not None and self._banner.message.text() == self._doing:  # other news is left to stand
                self._banner.show_progress(step.share)
