"""q over k and PAR, with a point to drag."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import VERMILLION, Look, rgba, tint
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.base.canvas import Canvas
from hsgui.gui.plots.base.labels import Labels
from hsgui.gui.plots.base.rank_colours import image_of
from hsgui.gui.plots.charts.chart import DASHED
from hsgui.support.arrays import Floats
from hsgui.support.numerals import digits_to_tell_apart, shown

_CELLS = 72
_EVERY = 3  # of the cells, for placing labels
_LINE_WEIGHT = 12  # covering a point of the line q = 1 is as bad as covering this many cells
_LARGEST_K = 3.0


class Setting(NamedTuple):
    """A setting that is marked on the map, in the colour of its curve."""

    settings: VarianceSettings
    colour: str

    @property
    def q(self) -> float:
        settings = self.settings
        return float(theory.growth_factor(settings.hms, settings.hmcr, settings.par, settings.k))

    @property
    def label(self) -> str:
        return f"k = {self.settings.k:g}\nq = {shown(self.q, digits_to_tell_apart(self.q, 1.0))}"


class PhaseMap(Canvas):
    dragged = Signal(float, float)  # k, PAR

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Phase map")
        self.settings = VarianceSettings()
        self.marked: Sequence[Setting] = ()
        self.across.name("k")
        self.up.name("PAR")
        self.up.setWidth(look.px(50))
        self.viewport().setCursor(Qt.CursorShape.CrossCursor)

    def show_settings(self, settings: VarianceSettings, marked: Sequence[Setting]) -> None:
        """Colour the map for the HMS and HMCR of `settings`, and put a point at each of `marked`."""
        self.settings = settings
        self.marked = marked
        largest_k = max([_LARGEST_K, *(np.ceil(each.settings.k) for each in marked)])
        self.show_ranges([(0, largest_k), (0, 1)])
        self.redraw()

    def draw(self, painter: QPainter) -> None:
        look, settings, area = self.look, self.settings, self.area
        centres = (np.arange(_CELLS) + 0.5) / _CELLS
        q = theory.growth_factor(settings.hms, settings.hmcr, centres[::-1, None], centres * self.ranges[0, 1])
        strength = np.tanh(np.abs(np.log(np.maximum(q, 1e-9))) ** 0.6)[..., None] * 0.75 + 0.05
        paper, cold, hot = (np.array(rgba(c)) for c in (look.theme.paper, look.theme.accent, VERMILLION))
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(
            area, image_of(paper + strength * (np.where(np.asarray(q)[..., None] > 1, hot, cold) - paper))
        )
        strokes.curve(painter, look, look.pen(look.theme.ink, 2), self._boundary(settings))
        align = Qt.AlignmentFlag
        grows = np.asarray(q) > 1
        for is_growing, verdict, corner in (
            (False, "shrinks: q < 1", align.AlignBottom | align.AlignLeft),
            (True, "grows: q > 1", align.AlignTop | align.AlignRight),
        ):
            labels = self._labels_kept_off(grows != is_growing)
            labels.avoid_discs(np.repeat(self._boundary(settings), _LINE_WEIGHT, axis=0), look.px(4))
            if (grows == is_growing).any():
                self._name_region(painter, labels, verdict, corner)
            for each in self.marked:
                if (each.q > 1) == is_growing:
                    self._mark(painter, labels, each)
            labels.draw(painter, area.adjusted(-1, -1, 1, 1))
        if self.pointer is not None:
            k, par = self._setting_at(self.pointer)
            here = float(theory.growth_factor(settings.hms, settings.hmcr, par, k))
            strokes.tag(painter, look, f"k = {k:g}, PAR = {par:g}\nq = {shown(here)}", self.pointer, area)

    def _labels_kept_off(self, cells: np.ndarray) -> Labels:
        """Return labels that avoid those cells, since a label in the other region would seem to belong to it."""
        rows, columns = np.nonzero(cells[::_EVERY, ::_EVERY])
        shares = (np.column_stack([columns, rows]) * _EVERY + 0.5) / _CELLS
        labels = Labels(self.look)
        labels.avoid_discs(shares * (self.area.width(), self.area.height()), self.look.px(7))
        return labels

    def _boundary(self, settings: VarianceSettings) -> Floats:
        """Return the pixel positions of the line on which q = 1."""
        pars = np.linspace(0, 1, 80)[1:] ** 2
        return self.to_pixels([(theory.critical_k(settings.hms, settings.hmcr, par), par) for par in pars])

    def _name_region(self, painter: QPainter, labels: Labels, verdict: str, corner: Qt.AlignmentFlag) -> None:
        """Say in a corner what the variance does there. The line may cross the words, so they have a backing."""
        look = self.look
        inside = self.area.adjusted(look.px(8), look.px(5), -look.px(8), -look.px(5))
        text = f"variance\n{verdict}" if inside.height() > look.px(120) else verdict
        painter.setFont(look.font(17 if inside.width() > look.px(360) else 13, bold=True))
        box: QRectF = painter.boundingRect(inside, corner, text)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(look.theme.paper, 0.6))
        painter.drawRoundedRect(box.adjusted(-look.px(4), -look.px(1), look.px(4), look.px(1)), look.px(4), look.px(4))
        painter.setPen(look.pen(look.theme.ink))
        painter.drawText(inside, corner, text)
        along = np.linspace(box.left(), box.right(), 5)
        labels.avoid_discs(np.column_stack([along, np.full(5, box.center().y())]), box.height() / 2)

    def _mark(self, painter: QPainter, labels: Labels, setting: Setting) -> None:
        """Put a point at the setting. If its HMS or HMCR is not the map's, it also gets its own line of q = 1."""
        look, settings = self.look, setting.settings
        if (settings.hms, settings.hmcr) != (self.settings.hms, self.settings.hmcr):
            boundary = self._boundary(settings)
            strokes.curve(painter, look, look.pen(setting.colour, 2, DASHED), boundary)
            labels.add(f"q = 1 for HMS {settings.hms}, HMCR {settings.hmcr:g}", boundary[-8], setting.colour)
        spot = self.to_pixels((settings.k, settings.par))
        markers.stamp(painter, look, markers.Marker("circle", 7, setting.colour, look.theme.ink, 2), spot)
        labels.avoid(spot, large=True)
        if look.slide or len(self.marked) > 1:
            labels.add(setting.label, spot, setting.colour)

    def _setting_at(self, pixel: np.ndarray) -> tuple[float, float]:
        k, par = np.clip(self.to_data(pixel), self.ranges[:, 0], self.ranges[:, 1]).round(2)
        return float(k), float(par)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.dragged.emit(*self._setting_at(self.pixel_under(event)))
