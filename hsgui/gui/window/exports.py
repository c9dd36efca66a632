"""The Export menu's commands: each asks for its options and its file, and then has the file written."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, QPoint, Qt, Slot
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from hsgui.commands import compare as command
from hsgui.gui.appearance.look import LIGHT
from hsgui.gui.export import csv_files
from hsgui.gui.export.figure_panels import figure_panels
from hsgui.gui.export.film.film_file import write_film
from hsgui.gui.export.lesson.handout import write_handout
from hsgui.gui.export.lesson.web_page import write_page
from hsgui.gui.export.options import FILMS, STILLS
from hsgui.gui.export.renderer import PictureOptions
from hsgui.gui.export.steps import Slow, Steps
from hsgui.gui.export.still.still_file import picture, write_still
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.file_dialog import ask_path, cause
from hsgui.gui.window.export_dialogs import FigureDialog, FilmDialog, PictureDialog
from hsgui.gui.window.export_runner import ExportRunner, Messages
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


class _TableExport(NamedTuple):
    """One way to export the results of a study."""

    title: str
    stem: str  # of the file name that is suggested
    suffix: str


class MenuEntry(NamedTuple):
    """The text of an export in the menu, and its shortcut."""

    text: str
    keys: str = ""


_TABLE_EXPORTS = {
    "summary": _TableExport("Summary as CSV", "summary", ".csv"),
    "runs": _TableExport("Every run as CSV", "runs", ".csv"),
    "curves": _TableExport("Curves as CSV", "curves", ".csv"),
    "latex": _TableExport("Summary as a LaTeX table", "table", ".tex"),
    "study": _TableExport("The study, with its results", "study", ".study"),
    "ioh": _TableExport("For IOHanalyzer", "ioh", ".zip"),
}
EXPORTS = {
    "picture": MenuEntry("&Picture (PNG, SVG, PDF)…", "Ctrl+E"),
    "figure": MenuEntry("One panel as a figu&re…"),
    "copy": MenuEntry("&Copy the picture", "Ctrl+Shift+C"),
    "film": MenuEntry("&Film (GIF, MP4)…", "Ctrl+Shift+E"),
    "generations": MenuEntry("Every &generation as CSV…"),
    "memory": MenuEntry("&Memory as CSV…"),
    "python": MenuEntry("Scene as P&ython…"),
    **{name: MenuEntry(f"{table.title}…") for name, table in _TABLE_EXPORTS.items()},
}
LESSON_EXPORTS = {"page": "&Web page…", "handout": "&Handout…", "answers": "Handout with &answers…"}
_FORMAT_NAMES = {  # by suffix, for the file dialog
    **STILLS,
    **FILMS,
    ".html": "Web page",
    ".csv": "CSV",
    ".py": "Python",
    ".tex": "LaTeX",
    ".zip": "IOHanalyzer files",
    ".study": "A study",
}
_MINOR_PANELS = ("score", "tally")  # these are offered as figures after the plots

_Writer = Callable[[Path], Steps[None]]


def can_export(scene: Scene, name: str) -> bool:
    """Return whether that entry of the menu suits the scene. Whatever has a picture has figures."""
    return ("picture" if name == "figure" else name) in scene.exports


def _copy_picture(frame: Frame, options: PictureOptions) -> Steps[None]:
    image = yield from picture(frame, options)
    QApplication.clipboard().setImage(image)


def _write_python(path: Path, scene: Scene) -> Steps[None]:
    program = yield Slow(partial(as_python, scene))
    files.write_text(path, program)


def _check_and_write(path: Path, suffix: str, write: _Writer) -> Steps[None]:
    """Write the file, unless it cannot be written or its name belies the format that was chosen."""
    # A picture or a film takes its format from the name, so that no file is other than it says.
    for formats in (STILLS, FILMS):
        if suffix in formats and path.suffix.lower() != suffix:
            raise SettingError(f"the name of a {formats[suffix]} file must end in {suffix}")
    files.check_writable(path)
    yield from write(path)


class Exports(QObject):
    """Exports pictures, films, data and lessons. An export shows what was on screen when its file was asked for."""

    def __init__(self, pages: Pages, session: Session, files: SceneFiles, banner: Banner) -> None:
        super().__init__(pages)
        self._pages = pages
        self._session = session
        self._files = files
        self._banner = banner
        self._runner = ExportRunner(self, session, banner)
        self._last_folder: Path | None = None
        pages.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        pages.customContextMenuRequested.connect(self._show_panel_menu)

    @property
    def busy(self) -> bool:
        """Whether an export is being written."""
        return self._runner.busy

    @cached_property
    def picture_dialog(self) -> PictureDialog:
        dialog = PictureDialog(self._pages.window())
        dialog.confirmed.connect(lambda: self._session.attempt(self._save_picture))
        return dialog

    @cached_property
    def figure_dialog(self) -> FigureDialog:
        dialog = FigureDialog(self._pages.window(), self._session)
        dialog.confirmed.connect(lambda: self._session.attempt(self._save_figure))
        return dialog

    @cached_property
    def film_dialog(self) -> FilmDialog:
        dialog = FilmDialog(self._pages.window(), self._session)
        dialog.confirmed.connect(lambda: self._session.attempt(self._save_film))
        return dialog

    def begin(self, name: str) -> None:
        """Begin one of EXPORTS, by opening its first dialog. Raise SettingError if it does not suit the scene."""
        scene = self._session.scene
        if not can_export(scene, name):
            raise SettingError(f"this {scene.view} scene has no {name} to export")
        if name in _TABLE_EXPORTS:  # these are written at once, so another export does not hold them up
            table = _TABLE_EXPORTS[name]
            self._ask_for_path(table.title, table.stem, table.suffix, partial(self.write_table, name))
            return
        if self._runner.refuse_if_busy():
            return
        if name == "picture" and isinstance(scene, CompareScene):
            name = "figure"  # a picture of a study is usually meant for a paper
        if name == "figure":
            main_panel = next(iter(self._panels_on_show()), "")
            self.figure_dialog.present_panel(main_panel)
        elif name == "picture":
            self.picture_dialog.present()
        elif name == "film":
            self.film_dialog.present()
        elif name == "copy":
            self._copy_to_clipboard()
        elif name == "generations":
            write_generations = partial(csv_files.write_generations, scene=scene)
            self._ask_and_write("Every generation as CSV", name, ".csv", write_generations)
        elif name == "memory":
            frame: Frame[Any] = self._frame_to_export()  # of a race, since no other scene offers this export
            self._ask_and_write("Memory as CSV", name, ".csv", partial(csv_files.write_memory, frame=frame))
        else:
            self._ask_and_write("Scene as Python", "scene", ".py", partial(_write_python, scene=scene))

    def begin_lesson(self, lesson: Lesson | None, kind: str) -> None:
        """Begin one of LESSON_EXPORTS, by asking for its file."""
        if lesson is None:
            raise SettingError("open a lesson first")
        stem = lesson.path.stem if lesson.path else "lesson"
        if kind == "page":
            self._ask_and_write("Save the web page", stem, ".html", partial(write_page, lesson=lesson, theme=LIGHT))
            return
        has_answers = kind == "answers"
        if has_answers:
            stem += "-answers"
        self._ask_and_write(
            "Save the handout", stem, ".pdf", partial(write_handout, lesson=lesson, answers=has_answers)
        )

    def close(self) -> None:
        """Cancel any export and close the dialogs, because the window is closing."""
        self._runner.cancel()
        for dialog in self._pages.window().findChildren(PictureDialog):
            dialog.close()

    def write_table(self, kind: str, path: Path) -> None:
        """Write the results of the study on show, and say in the banner how that went."""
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
        return sorted(visible, key=lambda name: name in _MINOR_PANELS)

    @Slot(QPoint)
    def _show_panel_menu(self, at: QPoint) -> None:
        """Offer to export the panel at that point. Between panels, offer each of them."""

        def is_pointed_at(widget: QWidget) -> bool:
            return widget.rect().contains(widget.mapFrom(self._pages, at))

        stage = self._pages.current.stage
        if not is_pointed_at(stage):
            return
        names = self._panels_on_show()
        pointed_at = [name for name in names if is_pointed_at(stage.panels[name])]
        titles = figure_panels(self._session.scene)
        menu = QMenu(self._pages)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for name in pointed_at or names:
            menu.addAction(f"Export “{titles[name]}” as a figure…", partial(self._begin_figure, name))
        menu.popup(self._pages.mapToGlobal(at))

    def _begin_figure(self, panel: str) -> None:
        if not self._runner.refuse_if_busy():
            self.figure_dialog.present_panel(panel)

    def _frame_to_export(self) -> Frame:
        """Return the frame on screen. Raise SettingError if there is none, or if it is a study with no results."""
        frame = self._session.frame
        if frame is None:
            raise SettingError("there is nothing to export yet")
        if isinstance(frame.scene, CompareScene) and not frame.position and not frame.scene.table:
            raise SettingError("there are no results to export yet: press Start")
        return frame

    def _options(self, dialog: PictureDialog) -> PictureOptions:
        """Return the dialog's options, with the map zoomed as it is in the window.

        Behind a presentation the window's map is out of date, so the zoom is then left to the scene.
        """
        page = self._pages.current
        ranges = None if page.covered or page.stage.maps is None else page.stage.maps.ranges
        return replace(dialog.picture_options(page.stage.look.theme), ranges=ranges)

    def _copy_to_clipboard(self) -> None:
        steps = _copy_picture(self._frame_to_export(), self._options(self.picture_dialog))
        messages = Messages(
            doing="Copying the picture…", done="Copied the picture.", failed="Could not copy the picture"
        )
        self._runner.start(steps, messages)

    def _save_picture(self) -> None:
        dialog = self.picture_dialog
        frame = self._frame_to_export()
        write = partial(write_still, frame=frame, options=self._options(dialog))
        self._ask_and_write("Save the picture", frame.scene.view, dialog.suffix, write)

    def _save_figure(self) -> None:
        dialog = self.figure_dialog
        frame = self._frame_to_export()
        write = partial(write_still, frame=frame, options=self._options(dialog))
        self._ask_and_write("Save the figure", dialog.panel or frame.scene.view, dialog.suffix, write)

    def _save_film(self) -> None:
        dialog = self.film_dialog
        scene = self._session.scene
        assert dialog.clip is not None
        options = self._options(dialog)
        if scene.display.follow:  # the camera moves during the film
            options = replace(options, ranges=None)
        write = partial(write_film, scene=scene, options=options, clip=dialog.clip)
        self._ask_and_write("Save the film", scene.view, dialog.suffix, write)

    def _ask_for_path(self, title: str, stem: str, suffix: str, act: Callable[[Path], None]) -> None:
        """Open a file dialog that suggests `stem` and `suffix` as the name, and call `act` with the user's choice."""

        def take_choice(path: Path) -> None:
            self._last_folder = path.parent
            act(path)

        suggested = (self._last_folder or self._files.folder) / f"{stem}{suffix}"
        file_filter = f"{_FORMAT_NAMES[suffix]} (*{suffix})"
        ask_path(self._pages.window(), title, file_filter, suggested, saving=True, act=take_choice)

    def _ask_and_write(self, title: str, stem: str, suffix: str, write: _Writer) -> None:
        """Ask for a file, and then write it in the background."""

        def start(path: Path) -> None:
            messages = Messages(doing=f"Writing {path.name}…", done=f"Wrote {path}", failed=f"Could not write {path}")
            self._runner.start(_check_and_write(path, suffix, write), messages)

        self._ask_for_path(title, stem, suffix, start)
