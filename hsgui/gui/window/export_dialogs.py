"""Asking how a picture or a film should be. The window stays in use meanwhile, so the timeline can still be moved."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFormLayout, QLineEdit, QVBoxLayout, QWidget

from hsgui.gui.appearance.look import DARK, LIGHT, Theme
from hsgui.gui.export import options
from hsgui.gui.export.figure_panels import figure_panels
from hsgui.gui.export.options import Clip, PageSize, Size
from hsgui.gui.export.renderer import PictureOptions
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.basic import Choice, button, column, label, line_up, restyle, row
from hsgui.gui.widgets.windows import Dialog
from hsgui.scene.views import TimelineScene
from hsgui.support.checks import SettingError


class _Text(QLineEdit):
    """Read when the dialog is confirmed, with any complaint shown beneath it."""

    def __init__(self, name: str, text: str) -> None:
        super().__init__(text)
        self.setAccessibleName(name)
        self.error = label("", "error", wrap=True)
        self.error.hide()
        self.textChanged.connect(lambda: self.complain(""))

    def complain(self, message: str) -> None:
        self.error.setText(message)
        self.error.setVisible(bool(message))
        self.setAccessibleDescription(message)
        restyle(self, "bad", bool(message))

    def read(self, reader: Callable[[str], Any]) -> Any:
        try:
            value = reader(self.text())
        except SettingError as error:
            self.complain(str(error))
            self.setFocus()
            raise
        self.complain("")
        return value


class PictureDialog(Dialog):
    """It is kept between uses, and so remembers what was chosen."""

    confirmed = Signal()
    size_name = "Size in pixels"

    def __init__(
        self,
        window: QWidget,
        title: str = "Export a picture",
        formats: Mapping[str, str] = options.STILLS,
        size: Size = options.STILL_SIZE,
    ) -> None:
        super().__init__(window)
        self.setWindowTitle(title)
        self.setAccessibleName(title)
        self._suffixes, self._size = list(formats), size
        self._format = Choice("Format", lambda suffix: self._show_note(), formats.items())
        self._theme = Choice("Theme", lambda _: None, enumerate(("As in the window", "Light", "Dark")))
        self._form = QFormLayout()
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.addRow("Format", self._format)
        self._size_text = self._add_text(self.size_name, f"{size[0]} × {size[1]}")
        self._form.addRow("Theme", self._theme)
        self._add_rows()
        self.note = label("", "help", wrap=True)
        self.note.setFixedWidth(320)
        self._save = button("Save…", self._confirm, primary=True)
        column = line_up(QVBoxLayout(self), self.note, gap=12, margins=(18, 16, 18, 14))
        column.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        column.insertLayout(0, self._form)
        column.addWidget(row(QWidget(), button("Close", self.reject), self._save))

    @property
    def suffix(self) -> str:
        return self._suffixes[self._format.currentIndex()]

    def picture_options(self, window_theme: Theme) -> PictureOptions:
        return PictureOptions(self._size, (window_theme, LIGHT, DARK)[self._theme.currentIndex()])

    def present(self) -> None:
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

    def _add_text(self, name: str, text: str, *beside: QWidget) -> _Text:
        entry = _Text(name, text)
        self._form.addRow(name, column(row(entry, *beside), entry.error))
        return entry

    def _add_rows(self) -> None:
        """For subclasses."""

    def _explanation(self) -> str:
        vector = "" if self.suffix == ".png" else " Lines and text stay sharp at any size."
        return f"The frame on screen, zoomed as it is there.{vector}"

    def _show_note(self, error: str = "") -> None:
        self.note.setText(error or self._explanation())
        restyle(self.note, "kind", "error" if error else "help")

    def _read(self) -> None:
        self._size = self._size_text.read(options.read_size)

    @Slot()
    def _confirm(self) -> None:
        try:
            self._read()
        except SettingError as error:
            shown = any(entry.error.text() == str(error) for entry in self.findChildren(_Text))
            self._show_note("" if shown else str(error))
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
        self.panel = ""  # or none, for all of them
        self._other_size_text = self._size_text.text()  # one panel and all of them each keep a size
        self._size_text.setText(options.FIGURE_SIZE)
        self._size_text.textChanged.connect(lambda: self._show_note())
        self._shows_all = False
        self._theme.show_value(1)  # paper is white
        for pair in pairwise([self._panels, self._format, self._size_text, self._theme, self._dpi]):
            self.setTabOrder(*pair)
        session.scene_changed.connect(self._follow_scene)

    def present_panel(self, panel: str) -> None:
        """Show the dialog with that panel chosen, or else the scene's main one."""
        self._choose(panel or next(iter(figure_panels(self._session.scene))))
        self._follow_scene()
        self.present()
        self._panels.setFocus()

    def picture_options(self, window_theme: Theme) -> PictureOptions:
        return PictureOptions.of_still(self._figure_size, super().picture_options(window_theme).theme, self.panel)

    def _add_rows(self) -> None:
        self._panels = Choice("Panel", self._choose)
        self._form.insertRow(0, "Panel", self._panels)
        self._dpi = self._add_text("Resolution in dpi", str(options.DPI))

    def _choose(self, panel: str) -> None:
        self.panel = panel
        if self._shows_all != (not panel):
            self._shows_all = not panel
            text = self._size_text.text()
            self._size_text.setText(self._other_size_text)
            self._other_size_text = text
        self._show_note()

    @Slot()
    def _follow_scene(self) -> None:
        titles = figure_panels(self._session.scene)
        self._panels.offer({"": [*titles.items(), ("", "All panels together")]})
        if self.panel and self.panel not in titles:
            self._choose(next(iter(titles)))
        self._panels.show_value(self.panel)

    def _explanation(self) -> str:
        return (
            "With a size in cm, mm or in, the type is 8 to 10 pt and curves differ without colour. "
            "Use the figure at that size. A size with no unit is in pixels."
        )

    def _show_note(self, error: str = "") -> None:
        has_dpi = self.suffix == ".png" and options.has_unit(self._size_text.text())
        self._form.setRowVisible(self._form.rowCount() - 1, has_dpi)
        super()._show_note(error)

    def _read(self) -> None:
        size = self._size_text.read(options.read_still_size)
        if isinstance(size, PageSize) and self.suffix == ".png":
            size = self._dpi.read(size.for_png)
        self._figure_size = size


class FilmDialog(PictureDialog):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window, "Export a film", options.FILMS, options.FILM_SIZE)
        self._session = session
        self._unit = ""  # of the timeline's positions
        self._timeline: tuple[str, int, int] | None = None
        self.clip: Clip | None = None
        session.scene_changed.connect(self._follow_scene)

    def present(self) -> None:
        self._follow_scene()
        super().present()

    def _add_rows(self) -> None:
        self._ends: list[_Text] = []
        for index, name in enumerate(("From", "To")):
            here = button("Here", partial(self._take_position, index))
            here.setAccessibleName(f"{name} here")
            here.setToolTip("The present position of the timeline")
            self._ends.append(self._add_text(name, "", here))
        self._seconds = self._add_text("Seconds", f"{options.SECONDS:g}")
        self._fps = self._add_text("Frames a second", str(options.FPS))

    def _take_position(self, index: int) -> None:
        self._ends[index].setText(f"{self._session.scene.position:,}")

    @Slot()
    def _follow_scene(self) -> None:
        """A clip that was chosen is kept for as long as the timeline is the same."""
        scene = self._session.scene
        if not isinstance(scene, TimelineScene):
            self.hide()
        elif (timeline := (scene.view, *scene.timeline())) != self._timeline:
            self._timeline = timeline
            self._unit = scene.position_unit
            for entry, end in zip(self._ends, timeline[1:], strict=True):
                entry.setText(f"{end:,}")
            self._show_note()

    def _explanation(self) -> str:
        try:
            options.check_encoder(self.suffix)
        except SettingError as error:
            return str(error)
        return f"From and To are in {self._unit}. Move the timeline and press Here to take its position."

    def _read(self) -> None:
        super()._read()
        options.check_encoder(self.suffix)
        read = partial(Clip.read, self._session.scene, self.suffix)
        seconds = self._seconds.read(options.read_seconds)
        fps = self._fps.read(partial(options.read_fps, suffix=self.suffix))
        start = self._ends[0].read(read).start
        self.clip = self._ends[1].read(lambda end: read(start, end, seconds, fps))
