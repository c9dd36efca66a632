"""A stage out of sight, on which exports are drawn."""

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


@dataclass(frozen=True, eq=False)
class PictureOptions:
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
    rgb = image.convertToFormat(QImage.Format.Format_RGB888)
    return Image.frombytes("RGB", (rgb.width(), rgb.height()), rgb.constBits(), "raw", "RGB", rgb.bytesPerLine())


@contextmanager
def painting(device: QPaintDevice) -> Iterator[QPainter]:
    """Left to itself, a painter that fails draws nothing and says nothing."""
    painter = QPainter()
    if not painter.begin(device):
        raise SettingError("the picture could not be started")
    try:
        yield painter
    finally:
        ended = painter.end()
    if not ended:
        raise SettingError("the picture could not be finished")


def _scale_for(size: Size) -> float:
    roomy, tight = (min(size[0] / width, size[1] / height) for width, height in (_DESIGN_SIZE, _TIGHTEST_SIZE))
    return round(max(roomy, min(tight, 1.0)), 2)


def _look_for(options: PictureOptions, vector: bool, slide: bool) -> Look:
    if options.page is not None:  # even a PNG is drawn as vectors, which stay sharp at any dpi
        return Look(options.theme, vector=True, printed=True)
    if options.panel:
        scale = min(side / usual for side, usual in zip(options.size, _PANEL_SIZE, strict=True))
        return Look(options.theme, round(max(scale, 0.8), 2), vector)
    return Look(options.theme, _SLIDE_SCALE if slide else _scale_for(options.size), vector, slide)


class Renderer:
    def __init__(self, scene: Scene, options: PictureOptions, vector: bool = False, slide: bool = False) -> None:
        self.options = options
        look = _look_for(options, vector, slide)
        self.stage = workspace_of(scene).stage(look, Mode.PRESENT if slide else Mode.EXPORT)
        self.stage.motion.runs_by_itself = False
        self.stage.show_scene(scene)
        # The application's palette is of the window's theme, which may be the other one.
        padding = look.px(2 if look.printed else 10)
        own = f"QWidget {{ color: {options.theme.ink}; }} QTableView {{ padding: 0 {padding}px; }}"
        self.stage.setStyleSheet(own + style.style_sheet(options.theme))
        for splitter in self.stage.findChildren(QSplitter):
            splitter.setHandleWidth(max(1, look.px(1)))
        self.stage.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.stage.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        for area in self.stage.findChildren(QAbstractScrollArea):
            area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.stage.setFixedSize(*options.size)
        self.stage.show()

    def close(self) -> None:
        dispose(self.stage)

    def show(self, frame: Frame, seconds: float = math.inf) -> Steps[None]:
        """Put the frame on the stage, and finish everything that is drawn late or gradually.

        Members and cameras move on by so many `seconds`, which by default brings them to rest.
        """
        stage, ranges = self.stage, self.options.ranges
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
        for canvas in stage.findChildren(Canvas) if stage.look.printed else ():
            canvas.fit_for_print()
            self._lay_out()
        for grid in () if stage.look.slide else stage.findChildren(SelectableTable):
            self._make_room_for(grid)
            grid.show_whole()
        while pending := [job for job in stage.findChildren(Job) if job.pending]:
            yield Slow(partial(time.sleep, _POLL_SECONDS))
            for job in pending:
                job.poll(rested=True)
        self._lay_out()
        if self.options.page is not None:
            self._check_room(self.options.page)

    def _check_room(self, page: PageSize) -> None:
        """Raise SettingError if parts of a figure would be cut off, since its type may not shrink."""
        least = self.stage.minimumSizeHint()
        if least.width() <= self.stage.width() and least.height() <= self.stage.height():
            return
        needs = (
            max(page.width, (least.width() + 1) * POINTS_PER_PIXEL),
            max(page.height, (least.height() + 1) * POINTS_PER_PIXEL),
        )
        width, height = (math.ceil(10 * side / POINTS_IN["cm"] - 1e-6) / 10 for side in needs)
        subject = "this panel needs" if self.options.panel else "all the panels together need"
        remedy = "" if self.options.panel else ", or one panel"
        raise SettingError(f"in type of 8 pt, {subject} at least {width:g}x{height:g}cm: choose a larger size{remedy}")

    def _make_room_for(self, grid: SelectableTable) -> None:
        """A table under plots takes the height that it needs, up to nearly half."""
        for splitter in self.stage.findChildren(QSplitter):
            if (lowest := splitter.widget(splitter.count() - 1)) is not None and lowest.isAncestorOf(grid):
                height = min(grid.whole_height, round(0.48 * splitter.height()))
                splitter.setSizes([splitter.height() - height, height])
        self._lay_out()

    def _lay_out(self) -> None:
        for _ in range(4):  # a layout passes its changes on one level at a time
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
        # With an alpha channel, text gets no coloured fringes, which suit only the screen that they were made for.
        page = self.options.page
        image = QImage(*(page.pixels if page else self.options.size), QImage.Format.Format_ARGB32_Premultiplied)
        if image.isNull():
            raise SettingError("there is not enough memory for a picture of this size")
        self.paint(image, POINTS_PER_PIXEL * page.dpi / 72 if page else 1.0)
        return image
