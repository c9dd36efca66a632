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

# Coordinates are kept within this, because Qt walks the whole length of a dashed line, even where it is clipped away.
_FARTHEST = 8000.0
_NEAR_THE_SCREEN = QRectF(QPointF(-_FARTHEST / 4, -_FARTHEST / 4), QPointF(_FARTHEST, _FARTHEST))
_SEGMENTS_AT_ONCE = 12  # of a wide curve
_UNSEEN_ERROR = 0.3  # pixels by which a simplified curve may stray
_BAND_POINTS = 300  # about as many as each edge of a band is reduced to
_SHORTEST_ARROW = 2  # pixels
_TAG_TYPE = 12
_FEW_POINTS = 100  # so few take less time to draw than to thin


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
    """Convert an array of points to Qt's type, bringing in any that are far off the screen."""
    result = create_qpolygonf(len(points))
    if len(points):
        np.maximum(np.minimum(points, _FARTHEST), -_FARTHEST, out=ndarray_from_qpolygonf(result))
    return result


def _part_within(tail: Floats, head: Floats, box: QRectF) -> QLineF | None:
    """Return the part of a line that is in the box, with its direction kept."""
    x, y = map(float, tail)
    dx = float(head[0] - tail[0])
    dy = float(head[1] - tail[1])
    if not math.isfinite(x + y + dx + dy):
        return None
    start = 0.0  # this and `end` are shares of the way from the tail to the head
    end = 1.0
    for origin, delta, low, high in ((x, dx, box.left(), box.right()), (y, dy, box.top(), box.bottom())):
        if delta:
            near, far = sorted(((low - origin) / delta, (high - origin) / delta))
            start = max(start, near)
            end = min(end, far)
        elif not low <= origin <= high:
            return None
    if start <= end:
        return QLineF(x + start * dx, y + start * dy, x + end * dx, y + end * dy)
    return None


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
    """Reduce a curve of rising x to its highest and lowest point in each strip that is `pixels` wide."""
    if len(points) < _FEW_POINTS or np.isnan(points[0, 0]):
        return points
    starts = np.flatnonzero(np.diff(points[:, 0] // pixels, prepend=-np.inf))
    if 2 * len(starts) >= len(points):
        return points
    y = points[:, 1]
    ends = np.append(starts[1:], len(y)) - 1
    low = np.minimum.reduceat(y, starts)
    high = np.maximum.reduceat(y, starts)
    falling = y[starts] > y[ends]
    first_y = np.where(falling, high, low)
    last_y = np.where(falling, low, high)
    return np.column_stack([points[starts, 0], first_y, points[ends, 0], last_y]).reshape(-1, 2)


def corners(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Return a curve without the points inside its level stretches, which are most of a convergence curve."""
    kept = np.ones(len(y), bool)
    changes = y[1:] != y[:-1]
    kept[1:-1] = changes[1:] | changes[:-1]
    return x[kept], y[kept]


def _simplified(points: Floats) -> Floats:
    """Return every 16th or every 4th point of a curve if that looks the same, and otherwise all of them."""
    if len(points) <= _FEW_POINTS:
        return points
    for every in (16, 4):
        few = np.concatenate([points[:-1:every], points[-1:]])
        errors = np.interp(points[:, 0], few[:, 0], few[:, 1]) - points[:, 1]
        if np.abs(errors).max() < _UNSEEN_ERROR:
            return few
    return points


def _unbroken_parts(points: Floats) -> list[Floats]:
    """Split a curve where a value is missing, and return the parts that have at least two points."""
    known = np.isfinite(points)
    if known.all():
        return [points] if len(points) > 1 else []
    edges = np.flatnonzero(np.diff(known.all(axis=1), prepend=False, append=False))
    return [points[start:end] for start, end in edges.reshape(-1, 2) if end - start > 1]


def curve(painter: QPainter, look: Look, pen: QPen, points: Floats) -> None:
    """Draw a line through the points, with a break wherever a value is missing."""
    painter.setPen(pen)
    for part in map(_simplified, _unbroken_parts(points)):
        whole = polygon(part)
        if look.vector or pen.widthF() <= 1 or pen.style() != Qt.PenStyle.SolidLine or pen.color().alpha() < 255:
            painter.drawPolyline(whole)
        else:  # the time to stroke a wide line grows much faster than its length
            for first in range(0, len(part) - 1, _SEGMENTS_AT_ONCE):
                painter.drawPolyline(whole.mid(first, _SEGMENTS_AT_ONCE + 1))


def band(painter: QPainter, colour: QColor, lower: Floats, upper: Floats) -> None:
    """Fill the area between two curves."""
    known = np.isfinite(lower).all(axis=1) & np.isfinite(upper).all(axis=1)
    if not known.any():  # an empty polygon is an error in a PDF
        return
    every = max(1, int(known.sum()) // _BAND_POINTS)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # too faint an edge to be worth the time
    outline = np.concatenate([lower[known][::every], upper[known][::every][::-1]])
    painter.drawPolygon(polygon(outline))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def arrow(painter: QPainter, look: Look, colour: str, tail: Floats, head: Floats, width: float = 2.5) -> None:
    """Draw an arrow from `tail` to `head`, unless it is too short to be seen."""
    length = math.dist(head, tail)  # numpy would warn if both ends were infinitely high
    if not _SHORTEST_ARROW < length < math.inf:
        return
    head_length = min(look.px(4 + 3 * width), length)
    along = (head - tail) / length * head_length
    across = np.array([-along[1], along[0]]) * 0.42  # half the width of the arrowhead
    line(painter, look.pen(colour, width), tail, head - along * 0.8)  # the shaft ends just inside the arrowhead
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon(polygon(np.array([head, head - along + across, head - along - across])))


def tag(
    painter: QPainter, look: Look, text: str, at: Sequence[float] | Floats, within: QRectF, edge: str | None = None
) -> None:
    """Draw a tag beside a point: a small framed label, which may have several lines.

    It goes above the point and to its right, or to the other side where it would not fit `within` the box.
    """
    x, y = map(float, at)
    if not within.adjusted(-1, -1, 1, 1).contains(QPointF(x, y)):
        return
    width, height = tag_size(look, text, edge)
    gap = look.px(10)
    left = x + gap if x + gap + width <= within.right() else max(within.left(), x - gap - width)
    top = y - gap - height if y - gap - height >= within.top() else min(y + gap, within.bottom() - height)
    draw_tag(painter, look, text, QRectF(left, top, width, height), edge)


def wrapped_height(font: QFont, text: str, width: float) -> float:
    """Return the height of a text whose lines are broken to fit the width."""
    return QFontMetricsF(font).boundingRect(QRectF(0, 0, max(width, 1), 1e4), Qt.TextFlag.TextWordWrap, text).height()


def tag_size(look: Look, text: str, edge: str | None) -> tuple[float, float]:
    """Return the width and height of a tag. One whose edge has a colour is in bold type."""
    size = QFontMetricsF(look.font(_TAG_TYPE, bold=edge is not None)).size(0, text)
    return size.width() + look.px(10), size.height() + look.px(4)


def draw_tag(painter: QPainter, look: Look, text: str, box: QRectF, edge: str | None) -> None:
    """Draw a tag that fills the box."""
    painter.setPen(look.pen(edge or look.theme.line, 1.2))
    painter.setBrush(tint(look.theme.paper, 0.93))
    painter.drawRoundedRect(box, look.px(4), look.px(4))
    painter.setFont(look.font(_TAG_TYPE, bold=edge is not None))
    painter.setPen(look.pen(look.theme.ink))
    painter.drawText(box.adjusted(look.px(5), 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)
