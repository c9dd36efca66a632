"""Lines, arrows and labels, in pixel coordinates."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from hsgui.gui.appearance.look import Look, tint
from hsgui.support.arrays import Floats

# Qt walks the whole length of a dashed line, even where it is clipped away.
_REACH = 8000.0
_NEAR_THE_SCREEN = QRectF(QPointF(-_REACH / 4, -_REACH / 4), QPointF(_REACH, _REACH))
_PIECE = 12
_FEW = 100  # points, which take less time to draw than to thin


@contextmanager
def faded(painter: QPainter, opacity: float) -> Iterator[None]:
    """Draw more faintly for a while. Fades within fades multiply."""
    before = painter.opacity()
    painter.setOpacity(before * opacity)
    try:
        yield
    finally:
        painter.setOpacity(before)


def polygon(points: Floats) -> QPolygonF:
    result = create_qpolygonf(len(points))
    if len(points):
        np.maximum(np.minimum(points, _REACH), -_REACH, out=ndarray_from_qpolygonf(result))
    return result


def _part_within(tail: Floats, head: Floats, box: QRectF) -> QLineF | None:
    """Return the part of a line that is in the box, with its direction kept."""
    (x, y), (dx, dy) = map(float, tail), (float(head[0] - tail[0]), float(head[1] - tail[1]))
    if not math.isfinite(x + y + dx + dy):
        return None
    start, end = 0.0, 1.0
    for origin, delta, low, high in ((x, dx, box.left(), box.right()), (y, dy, box.top(), box.bottom())):
        if delta:
            near, far = sorted(((low - origin) / delta, (high - origin) / delta))
            start, end = max(start, near), min(end, far)
        elif not low <= origin <= high:
            return None
    return QLineF(x + start * dx, y + start * dy, x + end * dx, y + end * dy) if start <= end else None


def line(
    painter: QPainter,
    pen: QPen,
    tail: Floats | Sequence[float],
    head: Floats | Sequence[float],
    within: QRectF = _NEAR_THE_SCREEN,
) -> None:
    """Draw the part of a straight line that is within the box."""
    if (segment := _part_within(np.asarray(tail), np.asarray(head), within)) is not None:
        painter.setPen(pen)
        painter.drawLine(segment)


def thinned(points: Floats, pixels: float = 2.0) -> Floats:
    """A curve of rising x, reduced to the extremes of each few columns of pixels."""
    if len(points) < _FEW or np.isnan(points[0, 0]):
        return points
    starts = np.flatnonzero(np.diff(points[:, 0] // pixels, prepend=-np.inf))
    if 2 * len(starts) >= len(points):
        return points
    y = points[:, 1]
    ends = np.append(starts[1:], len(y)) - 1
    low, high, falling = np.minimum.reduceat(y, starts), np.maximum.reduceat(y, starts), y[starts] > y[ends]
    columns = [points[starts, 0], np.where(falling, high, low), points[ends, 0], np.where(falling, low, high)]
    return np.column_stack(columns).reshape(-1, 2)


def corners(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Without the points along a level stretch, which are most of a convergence curve."""
    kept, changes = np.ones(len(y), bool), y[1:] != y[:-1]
    kept[1:-1] = changes[1:] | changes[:-1]
    return x[kept], y[kept]


def _simplified(points: Floats) -> Floats:
    """Fewer points, with no visible change."""
    for every in (16, 4) if len(points) > _FEW else ():
        few = np.concatenate([points[:-1:every], points[-1:]])
        if np.abs(np.interp(points[:, 0], few[:, 0], few[:, 1]) - points[:, 1]).max() < 0.3:
            return few
    return points


def _unbroken(points: Floats) -> list[Floats]:
    known = np.isfinite(points)
    if known.all():
        return [points] * (len(points) > 1)
    edges = np.flatnonzero(np.diff(known.all(axis=1), prepend=False, append=False))
    return [points[start:end] for start, end in edges.reshape(-1, 2) if end - start > 1]


def curve(painter: QPainter, look: Look, pen: QPen, points: Floats) -> None:
    """A polyline that breaks where a value is missing."""
    painter.setPen(pen)
    for part in map(_simplified, _unbroken(points)):
        whole = polygon(part)
        if look.vector or pen.widthF() <= 1 or pen.style() != Qt.PenStyle.SolidLine or pen.color().alpha() < 255:
            painter.drawPolyline(whole)
        else:  # the time to stroke a wide line grows much faster than its length
            for first in range(0, len(part) - 1, _PIECE):
                painter.drawPolyline(whole.mid(first, _PIECE + 1))


def band(painter: QPainter, colour: QColor, lower: Floats, upper: Floats) -> None:
    known = np.isfinite(lower).all(axis=1) & np.isfinite(upper).all(axis=1)
    if not known.any():  # an empty polygon is an error in a PDF
        return
    every = max(1, int(known.sum()) // 300)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # too faint an edge to be worth the time
    painter.drawPolygon(polygon(np.concatenate([lower[known][::every], upper[known][::every][::-1]])))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def arrow(painter: QPainter, look: Look, colour: str, tail: Floats, head: Floats, width: float = 2.5) -> None:
    length = math.hypot(*(head - tail))
    if not 2 < length < math.inf:
        return
    along = (head - tail) / length * min(look.px(4 + 3 * width), length)
    across = np.array([-along[1], along[0]]) * 0.42
    line(painter, look.pen(colour, width), tail, head - along * 0.8)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon(polygon(np.array([head, head - along + across, head - along - across])))


def tag(
    painter: QPainter, look: Look, text: str, at: Sequence[float] | Floats, within: QRectF, edge: str | None = None
) -> None:
    """A small label beside a point, kept inside `within`. It may have several lines."""
    x, y = map(float, at)
    if not within.adjusted(-1, -1, 1, 1).contains(QPointF(x, y)):
        return
    (width, height), gap = tag_size(look, text, edge), look.px(10)
    left = x + gap if x + gap + width <= within.right() else max(within.left(), x - gap - width)
    top = y - gap - height if y - gap - height >= within.top() else min(y + gap, within.bottom() - height)
    draw_tag(painter, look, text, QRectF(left, top, width, height), edge)


def wrapped_height(font: QFont, text: str, width: float) -> float:
    """Return the height of a text whose lines are broken to fit the width."""
    return QFontMetricsF(font).boundingRect(QRectF(0, 0, max(width, 1), 1e4), Qt.TextFlag.TextWordWrap, text).height()


def tag_size(look: Look, text: str, edge: str | None) -> tuple[float, float]:
    size = QFontMetricsF(look.font(12, bold=edge is not None)).size(0, text)
    return size.width() + look.px(10), size.height() + look.px(4)


def draw_tag(painter: QPainter, look: Look, text: str, box: QRectF, edge: str | None) -> None:
    painter.setPen(look.pen(edge or look.theme.line, 1.2))
    painter.setBrush(tint(look.theme.paper, 0.93))
    painter.drawRoundedRect(box, look.px(4), look.px(4))
    painter.setFont(look.font(12, bold=edge is not None))
    painter.setPen(look.pen(look.theme.ink))
    painter.drawText(box.adjusted(look.px(5), 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)
