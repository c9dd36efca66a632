"""Fitting a sketch and its labels into a box, and painting it.

Callouts have rows of their own above and below the drawing, so they cannot cover it or each other whatever its shape.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base import strokes
from hsgui.gui.plots.designs.lettering import Lettering
from hsgui.gui.plots.designs.parts import Projection, paint_parts
from hsgui.gui.plots.designs.sketch import Callout, Label, Point, Side, Sketch, Tag
from hsgui.support.arrays import Floats

_LEADER_ROOM = 0.55  # between the drawing and a row of callouts, in lines of type
_LOW_ROOM = 200
_SMALLEST_TYPE = 10
_ARROWHEAD = 7


class _Attempt(NamedTuple):
    """A set of tags, and the letterings in which to try them."""

    tags: list[Tag]
    letterings: list[Lettering]
    clearance: float  # the clear space around each tag, in lines of type


def _letterings(look: Look, room: QRectF) -> list[Lettering]:
    """Return ways to write the labels, the preferred first."""
    largest = min(max(round(min(room.width() / 42, room.height() / 22) / look.scale), 12), 15)
    ways = [
        Lettering(look, size, stacked) for size in range(largest, _SMALLEST_TYPE - 1, -1) for stacked in (False, True)
    ]
    if room.height() < look.px(_LOW_ROOM):  # small type on one line leaves the drawing more height
        ways.sort(key=lambda way: way.stacked)
    return ways


def _anchor(callout: Callout) -> Point:
    """Return where a callout's leader starts: the middle of a level dimension, or the nearer end of an upright one."""
    first, second = callout.line
    if first[1] == second[1]:
        return (first[0] + second[0]) / 2, first[1]
    return first if (first[1] - second[1]) * callout.side.value > 0 else second


def _value_only(tag: Tag) -> Tag:
    return tag._replace(label=tag.label._replace(name="", unit=""))


def _steady_width(label: Label, lettering: Lettering) -> float:
    """Return a width that does not change with a variable's digits, so that the drawing keeps still during a run."""
    if label.is_variable:
        all_digits = "0.0000" if label.value.startswith("0") else "0.000"
        label = label._replace(value=max(all_digits, label.value, key=len))
    return lettering.size_of(label).width() + lettering.padding


def _rows(callouts: Sequence[Callout], lettering: Lettering, width: float) -> list[list[Callout]]:
    """Deal callouts, from left to right, into as few rows as will hold them."""
    ordered = sorted(callouts, key=lambda callout: _anchor(callout)[0])
    rows: list[list[Callout]] = []
    for count in range(1, len(ordered) + 1):
        rows = [ordered[first::count] for first in range(count)]
        if all(sum(_steady_width(callout.label, lettering) for callout in row) <= width for row in rows):
            break
    return rows


def _spread(boxes: Sequence[QRectF], room: QRectF, gap: float) -> None:
    """Move a row of boxes sideways until they are apart and within the room."""
    edge = room.left()
    for box in boxes:
        box.moveLeft(max(box.left(), edge))
        edge = box.right() + gap
    edge = room.right()
    for box in reversed(boxes):
        box.moveRight(min(box.right(), edge))
        edge = box.left() - gap


class Sheet:
    """A sketch laid out in a room. `rivals` are all the sketches of a race, which share one scale."""

    def __init__(self, look: Look, sketch: Sketch, room: QRectF, rivals: Sequence[Sketch] = ()) -> None:
        self._look = look
        self._sketch = sketch
        self._room = room
        self._sketches = rivals or [sketch]
        self._frame = sketch.frame(rivals)
        tags = self._choose_lettering()
        self.callouts = [placed for side in Side for placed in self._place_callouts(side)]
        self.tags = self._place_tags(tags)

    def _choose_lettering(self) -> list[Tag]:
        """Take the first lettering that fits, and return the tags. They lose their names if nothing else will do."""
        letterings = _letterings(self._look, self._room)
        named = self._sketch.tags
        smallest = [way for way in letterings if way.size == _SMALLEST_TYPE]
        attempts = [_Attempt(named, letterings, clearance=0.5), _Attempt(named, smallest, clearance=0.0)]
        if named:
            smaller_than_slides_allow = Lettering(replace(self._look, slide=False), _SMALLEST_TYPE, stacked=True)
            unnamed = [_value_only(tag) for tag in named]
            attempts.append(_Attempt(unnamed, [*letterings, smaller_than_slides_allow], clearance=0.0))
        for tags, ways, clearance in attempts:
            for lettering in ways:
                rows = self._use(lettering)
                if rows <= 1 and self._are_apart(tags, clearance * lettering.line_height):
                    return tags
        return attempts[-1].tags

    def _use(self, lettering: Lettering) -> int:
        """Fit the drawing between callouts in that lettering, and return the most rows that they need on one side."""
        self.lettering = lettering
        row_counts = {side: max(len(self._rows_of(sketch, side)) for sketch in self._sketches) for side in Side}
        self.projection = Projection.fitting(self._frame, self._room_for_parts(row_counts))
        return max(row_counts.values())

    @property
    def _row_height(self) -> float:
        return self.lettering.size_of(Label("name", "value")).height() + self._look.px(2)

    def _rows_of(self, sketch: Sketch, side: Side) -> list[list[Callout]]:
        callouts = [callout for callout in sketch.callouts if callout.side is side]
        return _rows(callouts, self.lettering, self._room.width())

    def _room_for_parts(self, row_counts: dict[Side, int]) -> QRectF:
        leader = _LEADER_ROOM * self.lettering.line_height
        above, below = (row_counts[side] * self._row_height + leader for side in (Side.ABOVE, Side.BELOW))
        beside = self._look.px(4)
        return self._room.adjusted(beside, above, -beside, -below)

    def _place_callouts(self, side: Side) -> Iterator[tuple[Callout, QRectF]]:
        _, bottom, _, top = self._sketch.extent
        edge = self.projection.pixel((0, top if side is Side.ABOVE else bottom)).y()
        for number, row in enumerate(self._rows_of(self._sketch, side)):
            distance = _LEADER_ROOM * self.lettering.line_height + (number + 0.5) * self._row_height
            boxes = [QRectF(QPointF(), self.lettering.size_of(callout.label)) for callout in row]
            for callout, box in zip(row, boxes, strict=True):
                box.moveCenter(QPointF(self.projection.pixel(_anchor(callout)).x(), edge - side.value * distance))
            _spread(boxes, self._room, self.lettering.padding)
            yield from zip(row, boxes, strict=True)

    def _box_of(self, tag: Tag, label: Label) -> QRectF:
        size = self.lettering.size_of(label)
        centre = self.projection.pixel(tag.at)
        gap = self._look.px(2)
        left = centre.x() - size.width() / 2 + tag.toward[0] * (size.width() / 2 + gap)
        top = centre.y() - size.height() / 2 - tag.toward[1] * (size.height() / 2 + gap)
        left = min(max(left, self._room.left()), self._room.right() - size.width())
        top = min(max(top, self._room.top()), self._room.bottom() - size.height())
        return QRectF(QPointF(left, top), size)

    def _are_apart(self, tags: Sequence[Tag], clearance: float) -> bool:
        """Whether the tags fit. With any clearance, one beside a part must also not be pushed onto it by the edge."""
        boxes = []
        for tag in tags:
            widest = tag.label._replace(value=max(tag.widest_value, tag.label.value, key=len))
            box = self._box_of(tag, widest)
            if clearance and any(tag.toward) and box.contains(self.projection.pixel(tag.at)):
                return False
            boxes.append(box.adjusted(0, 0, clearance, clearance))
        return not any(first.intersects(second) for first, second in combinations(boxes, 2))

    def _place_tags(self, tags: Sequence[Tag]) -> list[tuple[Tag, QRectF]]:
        """In a room too small even for bare values, a tag that would cover another is left out."""
        placed: list[tuple[Tag, QRectF]] = []
        for tag in tags:
            box = self._box_of(tag, tag.label)
            if not any(box.intersects(other) for _, other in (*placed, *self.callouts)):
                placed.append((tag, box))
        return placed

    def paint(self, painter: QPainter) -> None:
        paint_parts(painter, self._look, self._sketch, self.projection)
        for callout, box in self.callouts:
            self._paint_callout(painter, callout, box)
        for callout, box in self.callouts:
            self.lettering.write(painter, callout.label, box)
        for tag, box in self.tags:
            self.lettering.write(painter, tag.label, box, tag.framed)

    def _paint_callout(self, painter: QPainter, callout: Callout, box: QRectF) -> None:
        """Paint the line from a label to what it names, ending in a dot or at a dimension line."""
        look = self._look
        colour = look.theme.error if callout.label.broken else look.theme.ink
        anchor = self.projection.pixel(_anchor(callout))
        inset = min(look.px(8), box.width() / 2)
        x = min(max(anchor.x(), box.left() + inset), box.right() - inset)
        painter.setPen(look.pen(colour, alpha=0.55))
        painter.drawLine(anchor, QPointF(x, box.bottom() if callout.side is Side.ABOVE else box.top()))
        if callout.end is None:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour))
            painter.drawEllipse(anchor, 2 * look.scale, 2 * look.scale)
            return
        measured = self.projection.pixels(np.array([callout.start, callout.end]))
        ends = self.projection.pixels(np.array(callout.line))
        painter.drawLines([QLineF(*point, *end) for point, end in zip(measured, ends, strict=True)])
        self._paint_dimension_line(painter, ends, colour)

    def _paint_dimension_line(self, painter: QPainter, ends: Floats, colour: str) -> None:
        """Paint a line with two arrowheads. They point in from outside if there is no room between its ends."""
        length = math.dist(*ends)
        if length == 0:
            return
        head = _ARROWHEAD * self._look.scale * min(self.lettering.size / 13, 1)
        along = (ends[1] - ends[0]) / length * head
        across = 0.3 * np.array([-along[1], along[0]])
        inward = 1 if length > 2.4 * head else -1
        strokes.line(painter, self._look.pen(colour), ends[0], ends[1])
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        for tip, base in ((ends[0], ends[0] + inward * along), (ends[1], ends[1] - inward * along)):
            painter.drawPolygon(strokes.polygon(np.array([tip, base + across, base - across])))
