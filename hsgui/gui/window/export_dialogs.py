"""The dialogs that ask for the format and the size of a picture, a figure or a film.

The window stays in use while one is open, so the timeline can still be moved.
"""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise
from typing import TypeVar

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFormLayout, QLineEdit, QVBoxLayout, QWidget

from hsgui.gui.appearance.look import DARK, LIGHT, Theme
from hsgui.gui.export import options
from hsgui.gui.export.figure_panels import figure_panels
from hsgui.gui.export.options import Clip, PageSize, Size
from hsgui.gui.export.renderer import PictureOptions
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.buttons import button
from hsgui.gui.widgets.choosers import Choice
from hsgui.gui.widgets.labels import label, restyle
from hsgui.gui.widgets.layouts import column, line_up, row
from hsgui.gui.widgets.windows import Dialog
from hsgui.scene.views import TimelineScene
from hsgui.support.checks import SettingError

T = TypeVar("T")

_THEMES = {"As in the window": None, "Light": LIGHT, "Dark": DARK}


class _EntryError(SettingError):
    """The text in an entry is wrong, and the reason is already shown beneath it."""


class _Entry(QLineEdit):
    """A text box that is read when the dialog is confirmed, and shows any error beneath itself."""

    def __init__(self, name: str, text: str) -> None:
        super().__init__(text)
        self.setAccessibleName(name)
        self.error = label("", "error", wrap=True)
        self.error.hide()
        self.textChanged.connect(lambda: self._show_error(""))

    def _show_error(self, message: str) -> None:
        self.error.setText(message)
        self.error.setVisible(bool(message))
        self.setAccessibleDescription(message)
        restyle(self, "bad", bool(message))

    def read(self, reader: Callable[[str], T]) -> T:
        """Return what `reader` makes of the text. If it refuses the text, show why and raise _EntryError."""
        try:
            value = reader(self.text())
        except SettingError as error:
            self._show_error(str(error))
            self.setFocus()
            raise _EntryError(str(error)) from error
        self._show_error("")
        return value


class PictureDialog(Dialog):
    """Asks for a picture's format, size and theme. It is kept between uses, and so remembers what was chosen."""

    confirmed = Signal()  # every entry has been read without error
    size_name = "Size in pixels"

    def __init__(
        self,
        window: QWidget,
        title: str = "Export a picture",
        formats: Mapping[str, str] = options.STILLS,
        size: Size = options.STILL_SIZE,
    ) -> None:
        """Offer `formats`, which are names by suffix, and suggest `size`."""
        super().__init__(window)
        self.setWindowTitle(title)
        self.setAccessibleName(title)
        self._suffixes = list(formats)
        self._size = size
        self._make_form(formats)
        self.note = label("", "help", wrap=True)
        self.note.setFixedWidth(320)
        save = button("Save…", self._confirm, primary=True)
        layout = line_up(QVBoxLayout(self), self.note, gap=12, margins=(18, 16, 18, 14))
        layout.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        layout.insertLayout(0, self._form)
        layout.addWidget(row(QWidget(), button("Close", self.reject), save))

    def _make_form(self, formats: Mapping[str, str]) -> None:
        self._format = Choice("Format", lambda suffix: self._show_note(), formats.items())
        self._theme = Choice("Theme", lambda _: None, [(theme, name) for name, theme in _THEMES.items()])
        self._form = QFormLayout()
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.addRow("Format", self._format)
        width, height = self._size
        self._size_entry = self._add_entry(self.size_name, f"{width} × {height}")
        self._form.addRow("Theme", self._theme)
        self._add_own_rows()

    @property
    def suffix(self) -> str:
        """The suffix of the chosen format."""
        return self._suffixes[self._format.currentIndex()]

    def picture_options(self, window_theme: Theme) -> PictureOptions:
        """Return the options as the user last confirmed them."""
        return PictureOptions(self._size, self._chosen_theme(window_theme))

    def _chosen_theme(self, window_theme: Theme) -> Theme:
        return list(_THEMES.values())[self._theme.currentIndex()] or window_theme

    def present(self) -> None:
        """Show the dialog in front, and give it the keyboard."""
        self._show_note()
        self.show()
        self.raise_()
        self.activateWindow()
        self._format.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._confirm()
        else:
            super().keyPressEvent(event)

    def _add_entry(self, name: str, text: str, *beside: QWidget) -> _Entry:
        entry = _Entry(name, text)
        self._form.addRow(name, column(row(entry, *beside), entry.error))
        return entry

    def _add_own_rows(self) -> None:
        """Add the rows that a subclass has beyond the format, the size and the theme."""

    def _explanation(self) -> str:
        """Return the note that stands under the form while there is no error."""
        vector = "" if self.suffix == ".png" else " Lines and text stay sharp at any size."
        return f"The frame on screen, zoomed as it is there.{vector}"

    def _show_note(self, error: str = "") -> None:
        self.note.setText(error or self._explanation())
        restyle(self.note, "kind", "error" if error else "help")

    def _read_entries(self) -> None:
        """Take in what was typed. Raise SettingError if any of it is wrong."""
        self._size = self._size_entry.read(options.read_size)

    @Slot()
    def _confirm(self) -> None:
        try:
            self._read_entries()
        except _EntryError:
            self._show_note()
        except SettingError as error:
            self._show_note(str(error))
        else:
            self.accept()
            self.confirmed.emit()


class FigureDialog(PictureDialog):
    """Asks for one panel, and for its size on paper."""

    size_name = "Size"

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window, "Export a figure", {".pdf": "PDF"} | options.STILLS)
        self._session = session
        self._figure_size: Size | PageSize = self._size
        self.panel = ""  # the chosen panel's name, or empty for all the panels together
        # One panel and all of them each keep a size. The entry holds the one in use, and the other waits here.
        self._other_size_text = self._size_entry.text()
        self._size_is_for_all = False
        self._size_entry.setText(options.FIGURE_SIZE)
        self._size_entry.textChanged.connect(lambda: self._show_note())
        self._theme.show_value(LIGHT)  # paper is white
        for pair in pairwise([self._panels, self._format, self._size_entry, self._theme, self._dpi]):
            self.setTabOrder(*pair)
        session.scene_changed.connect(self._follow_scene)

    def present_panel(self, panel: str) -> None:
        """Show the dialog with that panel chosen, or else the scene's main one."""
        self._choose_panel(panel or next(iter(figure_panels(self._session.scene))))
        self._follow_scene()
        self.present()
        self._panels.setFocus()

    def picture_options(self, window_theme: Theme) -> PictureOptions:
        return PictureOptions.of_still(self._figure_size, self._chosen_theme(window_theme), self.panel)

    def _add_own_rows(self) -> None:
        self._panels = Choice("Panel", self._choose_panel)
        self._form.insertRow(0, "Panel", self._panels)
        self._dpi = self._add_entry("Resolution in dpi", str(options.DPI))

    def _choose_panel(self, panel: str) -> None:
        self.panel = panel
        wants_all = not panel
        if wants_all != self._size_is_for_all:
            self._size_is_for_all = wants_all
            text = self._size_entry.text()
            self._size_entry.setText(self._other_size_text)
            self._other_size_text = text
        self._show_note()

    @Slot()
    def _follow_scene(self) -> None:
        """Offer the panels of the scene on show. If the chosen one is not among them, choose the first."""
        titles = figure_panels(self._session.scene)
        self._panels.offer({"": [*titles.items(), ("", "All panels together")]})
        if self.panel and self.panel not in titles:
            self._choose_panel(next(iter(titles)))
        self._panels.show_value(self.panel)

    def _explanation(self) -> str:
        return (
            "With a size in cm, mm or in, the type is 8 to 10 pt and curves differ without colour. "
            "Use the figure at that size. A size with no unit is in pixels."
        )

    def _show_note(self, error: str = "") -> None:
        needs_dpi = self.suffix == ".png" and options.has_unit(self._size_entry.text())
        dpi_row = self._form.rowCount() - 1
        self._form.setRowVisible(dpi_row, needs_dpi)
        super()._show_note(error)

    def _read_entries(self) -> None:
        size = self._size_entry.read(options.read_still_size)
        if isinstance(size, PageSize) and self.suffix == ".png":
            size = self._dpi.read(size.for_png)
        self._figure_size = size


class FilmDialog(PictureDialog):
    """Asks also for the part of the run to film, the film's length and its frame rate."""

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window, "Export a film", options.FILMS, options.FILM_SIZE)
        self._session = session
        self._unit = ""  # of the timeline's positions
        self._timeline: tuple[str, int, int] | None = None  # the view, and its first and last positions
        self.clip: Clip | None = None  # as last confirmed
        session.scene_changed.connect(self._follow_scene)

    def present(self) -> None:
        self._follow_scene()
        super().present()

    def _add_own_rows(self) -> None:
        self._start = self._add_position_entry("From", lambda: self._take_position(self._start))
        self._end = self._add_position_entry("To", lambda: self._take_position(self._end))
        self._seconds = self._add_entry("Seconds", f"{options.SECONDS:g}")
        self._fps = self._add_entry("Frames a second", str(options.FPS))

    def _add_position_entry(self, name: str, take_position: Callable[[], None]) -> _Entry:
        """Add an entry for one end of the clip, with a button that calls `take_position`."""
        here = button("Here", take_position)
        here.setAccessibleName(f"{name} here")
        here.setToolTip("The present position of the timeline")
        return self._add_entry(name, "", here)

    def _take_position(self, entry: _Entry) -> None:
        entry.setText(f"{self._session.scene.position:,}")

    @Slot()
    def _follow_scene(self) -> None:
        """Suggest the whole run when the timeline changes. Until then, the clip that was chosen stays."""
        scene = self._session.scene
        if not isinstance(scene, TimelineScene):
            self.hide()
            return
        first, last = scene.position_range()
        timeline = (scene.view, first, last)
        if timeline != self._timeline:
            self._timeline = timeline
            self._unit = scene.position_unit
            self._start.setText(f"{first:,}")
            self._end.setText(f"{last:,}")
            self._show_note()

    def _explanation(self) -> str:
        try:
            options.check_encoder(self.suffix)
        except SettingError as error:
            return str(error)
        return f"From and To are in {self._unit}. Move the timeline and press Here to take its position."

    def _read_entries(self) -> None:
        super()._read_entries()
        options.check_encoder(self.suffix)
        seconds = self._seconds.read(options.read_seconds)
        fps = self._fps.read(partial(options.read_fps, suffix=self.suffix))
        # The start is first read alone, so that an error appears under the entry that caused it.
        read_clip = partial(Clip.read, self._session.scene, self.suffix)
        start = self._start.read(read_clip).start
        self.clip = self._end.read(lambda end: read_clip(start, end, seconds, fps))
