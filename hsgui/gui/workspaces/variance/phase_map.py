"""q over k and PAR, with a point to drag."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import VERMILLION, Look, rgba
from hsgui.gui.plots import markers, strokes
from hsgui.gui.plots.backdrop import image_of
from hsgui.gui.plots.canvas import Canvas
from hsgui.numerals import shown

_CELLS = 72
_LARGEST_K = 3.0


class PhaseMap(Canvas):
    dragged = Signal(float, float)  # k, PAR

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Phase map")
        self.settings = VarianceSettings()
        self.across.name("k")
        self.up.name("PAR")
        self.up.setWidth(look.px(50))
        self.viewport().setCursor(Qt.CursorShape.CrossCursor)

    def show_settings(self, settings: VarianceSettings) -> None:
        self.settings = settings
        self.show_ranges([(0, max(_LARGEST_K, np.ceil(settings.k))), (0, 1)])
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
        pars = np.linspace(0, 1, 80)[1:] ** 2
        boundary = self.to_pixels([(theory.critical_k(settings.hms, settings.hmcr, par), par) for par in pars])
        strokes.curve(painter, look, look.pen(look.theme.ink, 2), boundary)
        painter.setFont(look.font(12, bold=True))
        inside = area.adjusted(look.px(6), look.px(2), -look.px(6), -look.px(2))
        painter.drawText(inside, Qt.AlignmentFlag.AlignBottom, "shrinks")
        if np.max(q) > 1:
            painter.drawText(inside, Qt.AlignmentFlag.AlignRight, "grows")
            painter.drawText(QRectF(QPointF(*boundary[-1]) + QPointF(look.px(6), 2), area.size()), "q = 1")
        if settings.adaptive or settings.selection:
            handle = markers.Marker("circle", 7, look.theme.paper, look.theme.ink, 2.5)
            markers.stamp(painter, look, handle, self.to_pixels((settings.k, settings.par)))
        if self.pointer is not None:
            k, par = self._setting_at(self.pointer)
            here = float(theory.growth_factor(settings.hms, settings.hmcr, par, k))
            strokes.tag(painter, look, f"k = {k:g}, PAR = {par:g}\nq = {shown(here)}", self.pointer, area)

    def _setting_at(self, pixel: np.ndarray) -> tuple[float, float]:
        k, par = np.clip(self.to_data(pixel), self.ranges[:, 0], self.ranges[:, 1]).round(2)
        return float(k), float(par)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.dragged.emit(*self._setting_at(self.pixel_under(event)))
