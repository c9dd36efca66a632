"""Drawing a scene's panels on a hidden stage, from which every exported picture is taken."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial

from PIL import Image
from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt
from PySide6.QtGui import QColor, QImage, QPaintDevice, QPainter
from PySide6.QtWidgets import QAbstractScrollArea, QSplitter, QWidget

from hsgui.gui.appearance import style
from hsgui.gui.appearance.look import POINTS_PER_PIXEL, Look, Theme
from hsgui.gui.export.options import POINTS_IN, PageSize, Size
from hsgui.gui.export.steps import Slow, Steps
from hsgui.gui.panels.panel import Mode
from hsgui.gui.plots.base.canvas import Canvas
from hsgui.gui.plots.tables.selectable_table import SelectableTable
from hsgui.gui.runtime.application import dispose
from hsgui.gui.runtime.job import Job
from hsgui.gui.workspaces.registry import workspace_of
from hsgui.playback.frame import Frame
from hsgui.scene.model import Scene
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError

_POLL_SECONDS = 0.002
_SLIDE_SCALE = 1.32
_DESIGN_SIZE = (1150, 680)  # a picture of this size has type and lines at their size on screen
_TIGHTEST_SIZE = (1000, 562)  # the least room in which everything fits; a small picture needs its type large
_PANEL_SIZE = (560, 400)  # the design size of one panel alone
_LEAST_PANEL_SCALE = 0.8
_MOST_TABLE_SHARE = 0.48  # of the height that a table shares with plots
_LAYOUT_PASSES = 4  # a layout passes its changes on one level at a time


@dataclass(frozen=True, eq=False)
class PictureOptions:
    """What a picture shows of a frame, and at what size."""

    size: Size
    theme: Theme
    ranges: Floats | None = None  # the part of the map in view; None leaves it to the scene
    panel: str = ""  # the one to draw alone, if any
    page: PageSize | None = None  # of a figure, whose `size` is then the room in which it is laid out

    @classmethod
    def of_still(cls, size: Size | PageSize, theme: Theme, panel: str = "") -> "PictureOptions":
        """Return the options of a picture whose size is in pixels, or of a figure whose size is on paper."""
        if not isinstance(size, PageSize):
            return cls(size, theme, panel=panel)
        room = int(size.width / POINTS_PER_PIXEL), int(size.height / POINTS_PER_PIXEL)
        return cls(room, theme, panel=panel, page=size)


def as_pillow(image: QImage) -> Image.Image:
    """Copy a Qt image into an RGB image of the Pillow library."""
    rgb = image.convertToFormat(QImage.Format.Format_RGB888)
    return Image.frombytes("RGB", (rgb.width(), rgb.height()), rgb.constBits(), "raw", "RGB", rgb.bytesPerLine())


@contextmanager
def painting(device: QPaintDevice) -> Iterator[QPainter]:
    """Yield a painter on the device, and raise SettingError if it fails. Qt itself would fail silently."""
    painter = QPainter()
    if not painter.begin(device):
        raise SettingError("the picture could not be started")
    try:
        yield painter
    finally:
        ended = painter.end()
    if not ended:
        raise SettingError("the picture could not be finished")


def _fit(size: Size, reference: Size) -> float:
    """Return the largest factor by which `reference` can be enlarged and still fit in `size`."""
    return min(side / reference_side for side, reference_side in zip(size, reference, strict=True))


def _scale_for(size: Size) -> float:
    """Return the scale of type and lines in a picture of all the panels.

    They grow with a large picture. In a small one they keep their size on screen for as long as everything fits.
    """
    proportional = _fit(size, _DESIGN_SIZE)
    readable = min(_fit(size, _TIGHTEST_SIZE), 1.0)
    return round(max(proportional, readable), 2)


def _look_for(options: PictureOptions, vector: bool, slide: bool) -> Look:
    if options.page is not None:  # even a PNG is drawn as vectors, which stay sharp at any dpi
        return Look(options.theme, vector=True, printed=True)
    if options.panel:
        scale = max(_fit(options.size, _PANEL_SIZE), _LEAST_PANEL_SCALE)
        return Look(options.theme, scale=round(scale, 2), vector=vector)
    scale = _SLIDE_SCALE if slide else _scale_for(options.size)
    return Look(options.theme, scale=scale, vector=vector, slide=slide)


def _rounded_up_cm(points: float) -> float:
    """Convert a length to centimetres, rounded up to a whole millimetre."""
    millimetres = 10 * points / POINTS_IN["cm"]
    return math.ceil(millimetres - 1e-6) / 10  # an error of rounding must not add a millimetre


class Renderer:
    """A hidden stage with a scene's panels. Give it a frame with `show`, and then call `image` or `paint`.

    `vector` is for drawing into SVG or PDF, and `slide` lays the panels out as in presenter mode.
    """

    def __init__(self, scene: Scene, options: PictureOptions, vector: bool = False, slide: bool = False) -> None:
        self.options = options
        look = _look_for(options, vector, slide)
        self.stage = workspace_of(scene).stage(look, Mode.PRESENT if slide else Mode.EXPORT)
        self.stage.motion.runs_by_itself = False
        self.stage.show_scene(scene)
        self._style_stage(look)
        self.stage.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.stage.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.stage.setFixedSize(*options.size)
        self.stage.show()

    def _style_stage(self, look: Look) -> None:
        """Give the stage the export's colours, thin dividers and no scroll bars."""
        theme = self.options.theme
        padding = look.px(2 if look.printed else 10)
        # The application's palette is of the window's theme, which may be the other one.
        overrides = f"QWidget {{ color: {theme.ink}; }} QTableView {{ padding: 0 {padding}px; }}"
        self.stage.setStyleSheet(overrides + style.style_sheet(theme))
        for splitter in self.stage.findChildren(QSplitter):
            splitter.setHandleWidth(max(1, look.px(1)))
        for area in self.stage.findChildren(QAbstractScrollArea):
            area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def close(self) -> None:
        dispose(self.stage)

    def show(self, frame: Frame, seconds: float = math.inf) -> Steps[None]:
        """Put the frame on the stage, and finish everything that is drawn late or gradually.

        Members and cameras move on by so many `seconds`, which by default brings them to rest.
        """
        stage = self.stage
        ranges = self.options.ranges
        if ranges is not None:
            frame = replace(frame, scene=frame.scene.with_display(follow=False))
        stage.frame = None
        stage.show_scene(frame.scene)
        stage.show_frame(frame)
        stage.catch_up()
        self._lay_out()
        stage.motion.advance(seconds)
        if ranges is not None and stage.maps is not None and stage.maps.panes:
            stage.maps.panes[0].map.show_ranges(ranges)
        if stage.look.printed:
            for canvas in stage.findChildren(Canvas):
                canvas.fit_for_print()
                self._lay_out()
        if not stage.look.slide:
            for table in stage.findChildren(SelectableTable):
                self._make_room_for(table)
                table.show_whole()
        yield from self._finish_jobs()
        self._lay_out()
        if self.options.page is not None:
            self._check_room(self.options.page)

    def _finish_jobs(self) -> Steps[None]:
        """Wait for whatever the panels are computing in the background, such as a map's backdrop."""
        while pending := [job for job in self.stage.findChildren(Job) if job.pending]:
            yield Slow(partial(time.sleep, _POLL_SECONDS))
            for job in pending:
                job.poll(rested=True)

    def _check_room(self, page: PageSize) -> None:
        """Raise SettingError if parts of a figure would be cut off, since its type may not shrink."""
        least = self.stage.minimumSizeHint()
        if least.width() <= self.stage.width() and least.height() <= self.stage.height():
            return
        width = _rounded_up_cm(max(page.width, (least.width() + 1) * POINTS_PER_PIXEL))
        height = _rounded_up_cm(max(page.height, (least.height() + 1) * POINTS_PER_PIXEL))
        subject = "this panel needs" if self.options.panel else "all the panels together need"
        remedy = "" if self.options.panel else ", or one panel"
        raise SettingError(f"in type of 8 pt, {subject} at least {width:g}x{height:g}cm: choose a larger size{remedy}")

    def _make_room_for(self, table: SelectableTable) -> None:
        """Give a table under plots the height that it needs, up to nearly half."""
        for splitter in self.stage.findChildren(QSplitter):
            lowest = splitter.widget(splitter.count() - 1)
            if lowest is not None and lowest.isAncestorOf(table):
                height = min(table.whole_height, round(_MOST_TABLE_SHARE * splitter.height()))
                splitter.setSizes([splitter.height() - height, height])
        self._lay_out()

    def _lay_out(self) -> None:
        """Let Qt finish laying out the stage now, without an event loop."""
        for _ in range(_LAYOUT_PASSES):
            QCoreApplication.sendPostedEvents(None, QEvent.Type.MetaCall)
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)

    def paint(self, device: QPaintDevice, scale: float = 1.0, top: float = 0.0) -> None:
        """Fill the device, and draw the stage on it from `top` down, enlarged by `scale`."""
        with painting(device) as painter:
            painter.fillRect(0, 0, device.width(), device.height(), QColor(self.options.theme.paper))
            painter.translate(0, top)
            painter.scale(scale, scale)
            self.stage.render(painter, QPoint(), renderFlags=QWidget.RenderFlag.DrawChildren)

    def image(self) -> QImage:
        """Return what the stage shows, as pixels."""
        page = self.options.page
        width, height = page.pixels if page else self.options.size
        # With an alpha channel, text gets no coloured fringes, which suit only the screen that they were made for.
        image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
        if image.isNull():
            raise SettingError("there is not enough memory for a picture of this size")
        self.paint(image, scale=POINTS_PER_PIXEL * page.dpi / POINTS_IN["in"] if page else 1.0)
        return image
