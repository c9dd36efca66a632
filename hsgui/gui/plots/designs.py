"""Drawings of designs. Each takes the variables and the constraints' values, and marks those that are broken."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen

from hsgui.gui.appearance.look import SKY, VERMILLION, Look, tint
from hsgui.gui.plots import markers, strokes
from hsgui.numerals import shown
from hsgui.problems import network, truss
from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.native import Floats

_DOWN = np.array([0, 1])
_NODES = np.array([(1, -0.85), (1, 0), (0, 0), (1, 1), (0, 1), (1, 2), (0, 2)])


class Drawing:
    """Draws in the design's own units, which are fitted into a box with y running down."""

    def __init__(self, painter: QPainter, look: Look, box: QRectF, corners: tuple[float, float, float, float]) -> None:
        left, top, right, bottom = corners
        self.painter, self.look = painter, look
        self.scale = min(box.width() / (right - left), box.height() / (bottom - top))
        self._origin = np.array(box.center().toTuple()) - self.scale * np.array([left + right, top + bottom]) / 2

    def at(self, point: Floats | tuple[float, float]) -> Floats:
        return self._origin + self.scale * np.asarray(point)

    def colour(self, g: float) -> str:
        return self.look.theme.accent if g <= FEASIBILITY_TOLERANCE else VERMILLION

    def bar(self, ends: Floats, pixels: float, colour: str) -> None:
        pen = QPen(tint(colour, 1), max(1.5, pixels), c=Qt.PenCapStyle.RoundCap)
        strokes.line(self.painter, pen, self.at(ends[0]), self.at(ends[1]))

    def write(self, text: str, centre: Floats, broken: bool = False, backed: bool = False) -> None:
        look, painter = self.look, self.painter
        painter.setFont(look.font(13, bold=broken))
        box = QRectF(painter.fontMetrics().boundingRect(text)).adjusted(-4, -1, 4, 1)
        box.moveCenter(QPointF(*centre))
        if backed:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(tint(look.theme.paper, 0.9))
            painter.drawRoundedRect(box, 4, 4)
        painter.setPen(look.pen(look.theme.error if broken else look.theme.ink))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)


def _vessel(painter: QPainter, look: Look, box: QRectF, x: Floats, g: Floats) -> None:
    shell, head, radius, length = x
    broken, reach = g > FEASIBILITY_TOLERANCE, max(radius + 4 * max(shell, head), 55)
    half = max(length / 2, 90) + reach
    sheet = Drawing(painter, look, box.adjusted(0, look.px(26), 0, -look.px(44)), (-half, -reach, half, reach))
    outline = QPainterPath()
    body = QRectF(
        QPointF(*sheet.at((-length / 2 - radius, -radius))), QPointF(*sheet.at((length / 2 + radius, radius)))
    )
    outline.addRoundedRect(body, sheet.scale * radius, sheet.scale * radius)
    painter.fillPath(outline, tint(VERMILLION if broken[2] else SKY, 0.2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for side in (-1, 1):  # walls are drawn four times too thick, to be seen
        sheet.bar(
            np.array([(-length / 2, side * radius), (length / 2, side * radius)]),
            4 * shell * sheet.scale,
            sheet.colour(g[0]),
        )
    for side in (-1, 1):
        painter.setPen(QPen(tint(sheet.colour(g[1]), 1), max(1.5, 4 * head * sheet.scale), c=Qt.PenCapStyle.FlatCap))
        painter.drawArc(
            QRectF(*sheet.at((side * length / 2 - radius, -radius)), *[2 * radius * sheet.scale] * 2),
            -90 * 16 * side,
            180 * 16,
        )
        strokes.line(
            painter,
            look.pen(look.theme.muted, 1, Qt.PenStyle.DashLine),
            sheet.at((side * length / 2, -radius)),
            sheet.at((side * length / 2, radius)),
        )
    top, bottom = sheet.at((0, -radius - 2 * shell)), sheet.at((0, radius + 2 * shell))
    sheet.write(f"radius {shown(radius)} in, length {shown(length)} in", top - _DOWN * look.px(14), bool(broken[3]))
    sheet.write(f"holds {1 / (1 + g[2]):.0%} of what it must", sheet.at((0, 0)), bool(broken[2]), backed=True)
    for line, (name, inches, thin) in enumerate((("shell", shell, broken[0]), ("heads", head, broken[1]))):
        sheet.write(
            f"{name} {shown(inches)} in{', too thin' * bool(thin)}",
            bottom + _DOWN * look.px(14 + 18 * line),
            bool(thin),
        )


def _truss(painter: QPainter, look: Look, box: QRectF, x: Floats, g: Floats) -> None:
    sheet = Drawing(
        painter, look, box.adjusted(look.px(10), look.px(14), -look.px(40), -look.px(58)), (-10, -370, 740, 10)
    )
    joints = np.array(truss.JOINTS) * (1, -1)
    strokes.line(painter, look.pen(look.theme.muted, 5), sheet.at((-8, -385)), sheet.at((-8, 25)))
    for bar, ends in enumerate(truss.BARS):
        sheet.bar(joints[list(ends)], 4.2 * x[bar] ** 0.5 * sheet.scale, sheet.colour(g[bar]))
    for bar, (start, end) in enumerate(truss.BARS):
        share = 0.5 if bar < 6 else 0.28
        middle = sheet.at(joints[start] + share * (joints[end] - joints[start]))
        sheet.write(shown(x[bar]), middle, bool(g[bar] > FEASIBILITY_TOLERANCE), backed=True)
    moves = np.append(g[10:].reshape(-1, 2).max(axis=1), (-1, -1))
    for joint, (place, excess) in enumerate(zip(map(sheet.at, joints), moves, strict=True)):
        too_far = bool(excess > FEASIBILITY_TOLERANCE)
        markers.stamp(
            painter,
            look,
            markers.Marker("circle", 6, VERMILLION if too_far else look.theme.paper, look.theme.ink, 1.5),
            place,
        )
        if joint in truss.LOADED:
            strokes.arrow(painter, look, look.theme.ink, place + _DOWN * look.px(8), place + _DOWN * look.px(36))
            sheet.write(f"{2 * (1 + g[11 + 2 * joint]):.2f} in down", place + _DOWN * look.px(47), too_far)


def _network(painter: QPainter, look: Look, box: QRectF, x: Floats, g: Floats) -> None:
    box = box.adjusted(look.px(44), look.px(18), -look.px(50), -look.px(22))
    width = min(2.4, 2.85 * box.width() / max(box.height(), 1))
    sheet, nodes = Drawing(painter, look, box, (0, -0.85, width, 2)), _NODES * (width, 1)
    for pipe, ends in enumerate(network.PIPES):
        start, end = nodes[list(ends)]
        thickness = x[pipe] * min(sheet.scale / 130, look.scale)
        sheet.bar(np.array([start, end]), thickness, look.theme.accent)
        aside = np.array([thickness / 2 + look.px(16), 0] if start[0] == end[0] else [0, -thickness / 2 - look.px(9)])
        sheet.write(f"{x[pipe]:g}″", sheet.at((start + end) / 2) + aside)
    for node, place in enumerate(map(sheet.at, nodes)):
        pressure = network.LEAST_PRESSURE * (1 - g[node - 1])
        low = bool(node and g[node - 1] > FEASIBILITY_TOLERANCE)
        badge = QRectF(0, 0, look.px(66 if node else 82), look.px(30))
        rounding = look.px(15 if node else 3)
        badge.moveCenter(QPointF(*place))
        painter.setPen(look.pen(VERMILLION if low else look.theme.ink, 2.5 if low else 1.3))
        for fill in (tint(look.theme.paper, 1), tint(VERMILLION if low else SKY, 0.25 if low or not node else 0)):
            painter.setBrush(fill)
            painter.drawRoundedRect(badge, rounding, rounding)
        sheet.write(
            "reservoir" if not node else f"{np.floor(10 * pressure) / 10:.1f} m" if pressure > 0 else "dry", place, low
        )


DRAWINGS: dict[str, tuple[Callable[[QPainter, Look, QRectF, Floats, Floats], None], str]] = {
    "pressure-vessel": (_vessel, "Walls are drawn four times too thick."),
    "truss-10": (_truss, "Areas in square inches. No joint may move more than 2 in."),
    "water-network": (_network, "Diameters in inches. Every node needs 30 m of pressure."),
}
