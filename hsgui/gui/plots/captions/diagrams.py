"""The small diagram under a stage's sentence: a draw landing on its bar, two values side by side, and so on."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from hsgui.algorithms.core.narration import Role
from hsgui.gui.appearance.look import GREEN, VERMILLION, Look, tint
from hsgui.gui.plots.base import markers, strokes
from hsgui.playback.story.model import Contest, DrawDiagram, Factor, Headcount, Moment, Profile, Ruler
from hsgui.support.numerals import digits_to_tell_apart, shown

HEIGHT = 44
_WIDEST = 640
_MOST_NEIGHBOURS_DRAWN = 14
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


class _Chip(NamedTuple):
    """A short text in a tinted box."""

    text: str
    colour: str
    stands_out: bool


class DiagramPainter:
    """Draws the diagram of one moment, if its stage has one, within a box."""

    def __init__(self, painter: QPainter, look: Look, box: QRectF, moment: Moment) -> None:
        self._painter = painter
        self._look = look
        self._box = QRectF(box.left(), box.top(), min(box.width(), look.px(_WIDEST)), box.height())
        self._moment = moment
        self._colour = self._colour_of(moment.stage.role)

    def draw(self) -> None:
        match diagram := self._moment.stage.diagram:
            case DrawDiagram():
                self._draw_bar(diagram)
            case Ruler():
                self._draw_ruler(diagram)
            case Contest():
                self._draw_contest(diagram)
            case Headcount():
                self._draw_headcount(diagram)
            case Profile():
                self._draw_profile(diagram)
            case Factor():
                self._draw_factor(diagram)

    def _colour_of(self, role: Role | None) -> str:
        return self._look.theme.muted if role is None else self._look.role(role)

    def _write(self, box: QRectF, text: str, size: float = 13, bold: bool = False, muted: bool = False) -> None:
        theme = self._look.theme
        self._painter.setFont(self._look.font(size, bold))
        self._painter.setPen(self._look.pen(theme.muted if muted else theme.ink))
        self._painter.drawText(box, _CENTRED, text)

    def _fill(self, box: QRectF, colour: str, strength: float, outlined: bool = False) -> None:
        self._painter.setPen(self._look.pen(colour, 1.5) if outlined else Qt.PenStyle.NoPen)
        self._painter.setBrush(tint(colour, strength))
        self._painter.drawRoundedRect(box, self._look.px(3), self._look.px(3))

    def _track(self, low: str, high: str) -> QRectF:
        """Write the names of a bar's two ends, and return the room for the bar between them."""
        look = self._look
        box = self._box
        left, right = (look.width_of(text, 13) + look.px(10) for text in (low, high))
        track = QRectF(box.left() + left, box.bottom() - look.px(24), box.width() - left - right, look.px(22))
        self._write(QRectF(box.left(), track.top(), left, track.height()), low, muted=True)
        self._write(QRectF(track.right(), track.top(), right, track.height()), high, muted=True)
        return track

    def _pointer(self, track: QRectF, share: float, text: str) -> None:
        """Point down at a place on the bar, with its number beside the pointer."""
        look = self._look
        x = track.left() + min(max(share, 0.0), 1.0) * track.width()
        strokes.line(self._painter, look.pen(look.theme.ink, 2), (x, track.top()), (x, track.top() + look.px(5)))
        head = markers.Marker("down", radius=6.5, fill=look.theme.ink, edge=look.theme.paper)
        markers.stamp(self._painter, look, head, (x, track.top() - look.px(7)))
        width = look.width_of(text, 14, bold=True) + look.px(22)
        left = x if x + width < self._box.right() else x - width
        self._write(QRectF(left, track.top() - look.px(19), width, look.px(18)), text, 14, bold=True)

    def _draw_bar(self, draw: DrawDiagram) -> None:
        """Draw a bar from 0 to 1 that is split at the probability, and slide a pointer to the random number."""
        wording = draw.wording
        track = self._track("0", "1")
        split = track.left() + min(max(draw.probability, 0.0), 1.0) * track.width()
        below = QRectF(track.topLeft(), QPointF(split, track.bottom()))
        above = QRectF(QPointF(split, track.top()), track.bottomRight())
        threshold = f"{wording.name} {shown(draw.probability, 3)}".strip()
        landed = self._moment.eased(0.75, 1)
        is_below = draw.number < draw.probability

        def draw_side(side: QRectF, role: Role | None, is_hit: bool, texts: list[str]) -> None:
            """Fill one side of the bar, and write in it the first of the texts that fits."""
            if not side.width() >= 1:
                return
            strength = 0.18 + 0.27 * landed if is_hit else 0.18
            self._fill(side, self._colour_of(role), strength, outlined=is_hit and landed > 0)
            inside = next((text for text in texts if self._look.width_of(text, 13) < side.width() - 2), "")
            self._write(side, inside)
            if not inside and not is_hit:
                self._write_above(side, texts[-1], track, draw.number)

        with_threshold = f"below {threshold}: {wording.below}".rstrip(": ")
        draw_side(below, wording.below_role, is_below, [with_threshold, wording.below])
        draw_side(above, wording.above_role, not is_below, [wording.above])
        share = draw.number * self._moment.eased(0, 0.75)
        self._pointer(track, share, shown(draw.number, 2) if landed else "")

    def _write_above(self, side: QRectF, text: str, track: QRectF, number: float) -> None:
        """Name a side of the bar that is too narrow to hold its name."""
        width = self._look.width_of(text, 12)
        left = track.left() if side.left() == track.left() else track.right() - width
        pointer = track.left() + number * track.width()
        if not left - self._look.px(50) < pointer < left + width + self._look.px(10):
            self._write(QRectF(left, track.top() - self._look.px(17), width, self._look.px(16)), text, 12, muted=True)

    def _draw_ruler(self, ruler: Ruler) -> None:
        """Draw the range that a value can move in, and slide a pointer from its old place to its new one."""
        digits = min(digits_to_tell_apart(ruler.start, ruler.end), 10)
        track = self._track(shown(ruler.low, digits), shown(ruler.high, digits))
        self._fill(track, self._colour, 0.3, outlined=True)
        span = (ruler.high - ruler.low) or 1.0
        if ruler.start > ruler.low:
            x = track.left() + (ruler.start - ruler.low) / span * track.width()
            strokes.line(self._painter, self._look.pen(self._colour, 2), (x, track.top()), (x, track.bottom()))
        value = ruler.start + self._moment.slid * (ruler.end - ruler.start)
        self._pointer(track, (value - ruler.low) / span, shown(value, digits))

    def _chips(self, chips: list[_Chip], between: str = "") -> None:
        """Draw the chips side by side, as large as they fit, with a word between the first two."""
        look = self._look
        box = self._box
        gap = look.width_of(between, 15) + look.px(20)

        def width_of(chip: _Chip, size: float) -> float:
            return look.width_of(chip.text, size, bold=True) + look.px(20)

        size = 17.0
        while size > 11 and sum(width_of(chip, size) for chip in chips) + gap > box.width():
            size -= 1
        left = box.left()
        for index, chip in enumerate(chips):
            place = QRectF(left, box.bottom() - look.px(36), width_of(chip, size), look.px(32))
            self._fill(place, chip.colour, 0.28 if chip.stands_out else 0.1, outlined=chip.stands_out)
            self._write(place, chip.text, size, bold=True)
            if index == 0:
                self._write(QRectF(place.right(), place.top(), gap, place.height()), between, 15, muted=True)
            left = place.right() + gap

    def _draw_contest(self, contest: Contest) -> None:
        """Draw the two values that are compared. Halfway through the stage, the winner turns green."""
        decided = self._moment.progress > 0.5
        chips = []
        for name, value, won in zip(contest.names, contest.values, (contest.won, not contest.won), strict=True):
            stands_out = won and decided
            chips.append(_Chip(f"{name}: {value}", GREEN if stands_out else self._look.theme.muted, stands_out))
        self._chips(chips, "beats" if contest.won else "does not beat")

    def _draw_factor(self, factor: Factor) -> None:
        """Draw the factor by which the variance changes, in theory and as measured, as far as each is known."""
        chips = []
        if math.isfinite(factor.expected):
            chips.append(_Chip(f"variance, in theory × {shown(factor.expected)}", self._colour, stands_out=True))
        if math.isfinite(factor.measured):
            chips.append(_Chip(f"mean of many runs × {shown(factor.measured)}", self._colour, stands_out=False))
        self._chips(chips)

    def _draw_headcount(self, count: Headcount) -> None:
        """Draw a place for each neighbour that it takes to make a crowd, and fill them as they are counted."""
        look = self._look
        box = self._box
        counted = self._moment.counted(count.found)
        colour = VERMILLION if counted >= count.limit else GREEN
        room = int((box.width() - look.px(270)) / look.px(24))  # beside the words
        places = min(max(count.found, count.limit), _MOST_NEIGHBOURS_DRAWN, max(room, 0))
        y = box.bottom() - look.px(20)
        for place in range(places):
            edge = colour if place < counted else look.theme.muted
            marker = markers.Marker("circle", radius=9, fill=colour if place < counted else None, edge=edge, width=1.5)
            markers.stamp(self._painter, look, marker, (box.left() + look.px(12 + 24 * place), y))
        text = f"{counted:,} counted. There must be fewer than {count.limit:,}."
        width = look.width_of(text, 15, bold=True) + look.px(16)
        self._write(QRectF(box.left() + look.px(24 * places), y - look.px(10), width, look.px(20)), text, 15, bold=True)

    def _draw_profile(self, profile: Profile) -> None:
        """Draw the three values as a side view of the ground between the two ends."""
        look = self._look
        box = self._box
        values = np.array(profile.values)
        heights = np.nan_to_num((values - values.min()) / (np.ptp(values) or 1.0))
        xs = box.left() + box.width() * np.array([0.17, 0.5, 0.83])
        ys = box.bottom() - look.px(21) - heights * (box.height() - look.px(26))
        points = np.column_stack([xs, ys])
        strokes.curve(self._painter, look, look.pen(look.theme.muted, 2), points)
        dot = markers.Marker("circle", radius=4.5, fill=look.theme.ink, edge=look.theme.paper)
        markers.stamp(self._painter, look, dot, points)
        first, middle, last = profile.values
        digits = max(digits_to_tell_apart(middle, first), digits_to_tell_apart(middle, last))
        for x, name, value in zip(xs, profile.names, profile.values, strict=True):
            self._write(QRectF(x, box.bottom() - look.px(16), 0, look.px(16)), f"{name}: {shown(value, digits)}")
