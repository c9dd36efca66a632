"""The `phase` panel: a map of Lemma 1.1's growth factor q over k and PAR, with a point to drag.

The line q = 1 divides it into a region where the variance shrinks and one where it grows.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt, Signal, Slot
from PySide6.QtGui import QMouseEvent, QPainter

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import VERMILLION, Look, rgba, tint
from hsgui.gui.panels.panel import Mode, Panel, StageContext
from hsgui.gui.panels.pins import PIN_COLOURS
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.base.canvas import Canvas
from hsgui.gui.plots.base.labels import Labels
from hsgui.gui.plots.base.rank_colours import image_of
from hsgui.gui.plots.charts.chart import DASHED
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.workspaces.variance.lab_panel import mean_colour
from hsgui.scene.views import VarianceScene
from hsgui.support.arrays import Floats
from hsgui.support.numerals import digits_to_tell_apart, shown

_CELLS = 72  # along each side of the map
_LABEL_STEP = 3  # labels are placed by looking only at every third cell
_LINE_WEIGHT = 12  # covering a point of the line q = 1 is as bad as covering this many cells
_USUAL_LARGEST_K = 3.0  # the axis goes further if a marked setting needs it


class MarkedSetting(NamedTuple):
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


class _Region(NamedTuple):
    """One side of the line q = 1."""

    grows: bool
    text: str
    corner: Qt.AlignmentFlag  # where the text goes


_REGIONS = (
    _Region(grows=False, text="shrinks: q < 1", corner=Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignLeft),
    _Region(grows=True, text="grows: q > 1", corner=Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight),
)


def _colours_of(q: Floats, look: Look) -> Floats:
    """Return an RGBA colour for each q: warm above 1, cool below, and stronger the further it is from 1."""
    distance_from_one = np.abs(np.log(np.maximum(q, 1e-9)))
    strength = np.tanh(distance_from_one**0.6)[..., None] * 0.75 + 0.05
    paper = np.array(rgba(look.theme.paper))
    full_colour = np.where(q[..., None] > 1, rgba(VERMILLION), rgba(look.theme.accent))
    return paper + strength * (full_colour - paper)


class PhaseMap(Canvas):
    """The map itself. A click or a drag on it chooses k and PAR."""

    dragged = Signal(float, float)  # k, PAR

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Phase map")
        self.settings = VarianceSettings()
        self.marked: Sequence[MarkedSetting] = ()
        self.across.name("k")
        self.up.name("PAR")
        self.up.setWidth(look.px(50))
        self.viewport().setCursor(Qt.CursorShape.CrossCursor)

    def show_settings(self, settings: VarianceSettings, marked: Sequence[MarkedSetting]) -> None:
        """Colour the map for the HMS and HMCR of `settings`, and put a point at each of `marked`."""
        self.settings = settings
        self.marked = marked
        largest_k = max([_USUAL_LARGEST_K, *(np.ceil(each.settings.k) for each in marked)])
        self.show_ranges([(0, largest_k), (0, 1)])
        self.redraw()

    def draw(self, painter: QPainter) -> None:
        look = self.look
        q = self._q_of_cells()
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(self.area, image_of(_colours_of(q, look)))
        boundary = self._boundary(self.settings)
        strokes.curve(painter, look, look.pen(look.theme.ink, 2), boundary)
        for region in _REGIONS:
            self._label_region(painter, region, cells=(q > 1) == region.grows, boundary=boundary)
        if self.pointer is not None:
            k, par = self._setting_at(self.pointer)
            q_here = float(theory.growth_factor(self.settings.hms, self.settings.hmcr, par, k))
            strokes.tag(painter, look, f"k = {k:g}, PAR = {par:g}\nq = {shown(q_here)}", self.pointer, self.area)

    def _q_of_cells(self) -> Floats:
        """Return q at the centre of each cell, in rows from the top down."""
        centres = (np.arange(_CELLS) + 0.5) / _CELLS
        _, largest_k = self.ranges[0]
        pars = centres[::-1, None]
        return np.asarray(theory.growth_factor(self.settings.hms, self.settings.hmcr, pars, centres * largest_k))

    def _label_region(self, painter: QPainter, region: _Region, cells: np.ndarray, boundary: Floats) -> None:
        """Name a region, and mark the settings that lie in it. `cells` is true for each cell that it holds."""
        labels = self._labels_kept_off(~cells)
        labels.avoid_discs(np.repeat(boundary, _LINE_WEIGHT, axis=0), self.look.px(4))
        if cells.any():
            self._name_region(painter, labels, region)
        for each in self.marked:
            if (each.q > 1) == region.grows:
                self._mark(painter, labels, each)
        labels.draw(painter, self.area.adjusted(-1, -1, 1, 1))

    def _labels_kept_off(self, cells: np.ndarray) -> Labels:
        """Return labels that avoid those cells, since a label in the other region would seem to belong to it."""
        rows, columns = np.nonzero(cells[::_LABEL_STEP, ::_LABEL_STEP])
        indices = np.column_stack([columns, rows]) * _LABEL_STEP
        shares = (indices + 0.5) / _CELLS  # of the map's width and height
        labels = Labels(self.look)
        labels.avoid_discs(shares * (self.area.width(), self.area.height()), self.look.px(7))
        return labels

    def _boundary(self, settings: VarianceSettings) -> Floats:
        """Return the pixel positions of the line on which q = 1."""
        pars = np.linspace(0, 1, 80)[1:] ** 2  # closer together near 0, where the line bends
        return self.to_pixels([(theory.critical_k(settings.hms, settings.hmcr, par), par) for par in pars])

    def _name_region(self, painter: QPainter, labels: Labels, region: _Region) -> None:
        """Say in a corner what the variance does there. The line may cross the words, so they have a backing."""
        look = self.look
        inside = self.area.adjusted(look.px(8), look.px(5), -look.px(8), -look.px(5))
        text = f"variance\n{region.text}" if inside.height() > look.px(120) else region.text
        painter.setFont(look.font(17 if inside.width() > look.px(360) else 13, bold=True))
        box: QRectF = painter.boundingRect(inside, region.corner, text)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(look.theme.paper, 0.6))
        painter.drawRoundedRect(box.adjusted(-look.px(4), -look.px(1), look.px(4), look.px(1)), look.px(4), look.px(4))
        painter.setPen(look.pen(look.theme.ink))
        painter.drawText(inside, region.corner, text)
        along = np.linspace(box.left(), box.right(), 5)
        labels.avoid_discs(np.column_stack([along, np.full(5, box.center().y())]), box.height() / 2)

    def _mark(self, painter: QPainter, labels: Labels, setting: MarkedSetting) -> None:
        """Put a point at the setting. If its HMS or HMCR is not the map's, it also gets its own line of q = 1."""
        look = self.look
        settings = setting.settings
        if (settings.hms, settings.hmcr) != (self.settings.hms, self.settings.hmcr):
            boundary = self._boundary(settings)
            strokes.curve(painter, look, look.pen(setting.colour, 2, DASHED), boundary)
            near_the_top = boundary[-8]
            labels.add(f"q = 1 for HMS {settings.hms}, HMCR {settings.hmcr:g}", near_the_top, setting.colour)
        spot = self.to_pixels((settings.k, settings.par))
        marker = markers.Marker("circle", 7, fill=setting.colour, edge=look.theme.ink, width=2)
        markers.stamp(painter, look, marker, spot)
        labels.avoid(spot, large=True)
        if look.slide or len(self.marked) > 1:
            labels.add(setting.label, spot, setting.colour)

    def _setting_at(self, pixel: np.ndarray) -> tuple[float, float]:
        """Return the k and the PAR at a pixel, rounded and kept within the map."""
        k, par = np.clip(self.to_data(pixel), self.ranges[:, 0], self.ranges[:, 1]).round(2)
        return float(k), float(par)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.dragged.emit(*self._setting_at(self.pixel_under(event)))


def _uses_k(settings: VarianceSettings) -> bool:
    """Return whether EHS runs under these settings, so that they have a place on the map."""
    return settings.adaptive or settings.selection


class PhasePanel(Panel[VarianceScene]):
    """Marks the present and the pinned settings on the map, and turns a drag on it into an edit."""

    def __init__(self, context: StageContext) -> None:
        self.map = PhaseMap(context.look)
        super().__init__(context, self.map)
        self.map.dragged.connect(self._drag)
        self.setMinimumWidth(self.look.px(290))

    def show_scene(self, scene: VarianceScene) -> None:
        settings = scene.variance
        distinct_pins = dict.fromkeys(scene.visible_pins)
        marked = [MarkedSetting(pin, colour) for pin, colour in zip(distinct_pins, PIN_COLOURS, strict=False)]
        marked.append(MarkedSetting(settings, mean_colour(self.look)))
        self.map.show_settings(settings, [each for each in marked if _uses_k(each.settings)])
        if self.context.mode is Mode.WINDOW:
            hint = "drag the point" if _uses_k(settings) else "click to try EHS"
            self.legend.show_keys([], f"Phase map: {hint}")
        else:
            boundary = Key("q = 1", colour=self.look.theme.ink)
            self.legend.show_keys([boundary], f"Lemma 1.1, for HMS {settings.hms:,} and HMCR {settings.hmcr:g}")

    @Slot(float, float)
    def _drag(self, k: float, par: float) -> None:
        def with_point(scene: VarianceScene) -> VarianceScene:
            return scene.with_setting("bandwidth", "adaptive").with_setting("k", k).with_setting("par", par)

        self.ask_edit(with_point, gesture="k")
