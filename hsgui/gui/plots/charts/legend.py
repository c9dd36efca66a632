"""A title with a key to the markers and lines beside it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.charts.chart import SOLID
from hsgui.gui.widgets.layouts import line_up

_MOST_ROWS = 5  # on screen
_TITLE_TYPE = 13
_KEY_TYPE = 12


class Key(NamedTuple):
    """One entry of a legend: a text, after a sample of its marker or its line."""

    text: str
    marker: markers.Marker | None = None
    colour: str = ""  # of a line, which runs behind any marker
    style: Qt.PenStyle = SOLID
    width: float = 2


class _PlacedKey(NamedTuple):
    """A key with its left edge in pixels, and its row."""

    key: Key
    left: float
    row: int


class Legend(QWidget):
    """A title followed by keys, which wrap onto as many rows as they need."""

    arranged = Signal()  # its keys or its height may have changed

    def __init__(self, look: Look, title: str = "", centred: bool = False) -> None:
        super().__init__()
        self.look = look
        self.title = title
        self.centred = centred
        self.keys: Sequence[Key] = ()
        self._reserved: Sequence[Key] = ()
        self._places: list[_PlacedKey] = []
        self._title_lines = [title]
        self._row_height = 15 if look.printed else 20
        self._fit()

    def show_keys(self, keys: Sequence[Key], title: str | None = None) -> None:
        """Show the keys, and change the title if one is given."""
        title = self.title if title is None else title
        if (keys, title) != (self.keys, self.title):
            self.keys = keys
            self.title = title
            self._fit()
            self.update()

    @property
    def rows_in_use(self) -> int:
        """How many rows hold keys now. Room may be reserved for more."""
        return 1 + max((place.row for place in self._places), default=0)

    def reserve(self, keys: Sequence[Key]) -> None:
        """Keep room for those keys, so that the plot does not move when some of them come and go."""
        if keys != self._reserved:
            self._reserved = keys
            self._fit()

    def _lines(self, text: str, room: float, size: float, bold: bool = False) -> list[str]:
        """Break a text that is too long for print. On screen it is cut short, so that the plot keeps its place."""
        if not self.look.printed:
            return [text]
        lines: list[str] = []
        for word in text.split(" "):
            if lines and self.look.width_of(f"{lines[-1]} {word}", size, bold) <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def _sample_width(self, key: Key) -> int:
        """Return the room for a key's line or marker. In print a line is long enough to show its dashes."""
        if not self.look.printed:
            return self.look.px(22)
        if key.colour:
            return 34
        return 20 if key.marker else 0

    def _key_width(self, key: Key) -> float:
        """Return the room for a key's sample, its text and the gap after it."""
        return self.look.width_of(key.text, _KEY_TYPE) + self._sample_width(key) + self.look.px(9)

    def _arranged(self, keys: Sequence[Key]) -> Iterator[_PlacedKey]:
        """Yield the place of each key. This also places the title."""
        margin = self.look.px(4 if self.look.printed else 12)
        self._title_lines = self._lines(self.title, self.width() - 2 * margin, _TITLE_TYPE, bold=True)
        rows, ends = self._rows(keys, margin)
        is_centred = self.centred and len(self._title_lines) == 1
        indents = [max(0, self.width() - end) / 2 if is_centred else 0 for end in ends]
        self._title_left = margin + indents[0]
        first_row = len(self._title_lines) - 1  # the keys begin on the title's last line
        for number, (row, indent) in enumerate(zip(rows, indents, strict=True), start=first_row):
            for key, left in row:
                yield _PlacedKey(key, left + indent, number)

    def _rows(self, keys: Sequence[Key], margin: int) -> tuple[list[list[tuple[Key, float]]], list[float]]:
        """Break the keys into rows. Return each row's keys with their left edges, and each row's right edge."""
        look = self.look
        title_width = look.width_of(self._title_lines[-1], _TITLE_TYPE, bold=True)
        rows: list[list[tuple[Key, float]]] = [[]]
        ends = [margin + (title_width + look.px(12) if self.title else 0)]
        whole = sum(map(self._key_width, keys))
        fit_only_below_title = ends[0] + whole > self.width() >= margin + whole
        if look.printed and self.title and fit_only_below_title:  # keep them together
            rows.append([])
            ends.append(margin)
        for key in keys:
            first, *rest = self._lines(key.text, self.width() - 2 * margin - self._sample_width(key), _KEY_TYPE)
            for part in (key._replace(text=first), *map(Key, rest)):
                width = self._key_width(part)
                if ends[-1] + width > self.width() and ends[-1] > margin:
                    rows.append([])
                    ends.append(margin)
                rows[-1].append((part, ends[-1]))
                ends[-1] += width
        return rows, ends

    def _fit(self) -> None:
        """Place the keys, and take the height that they or the reserved ones need."""
        reserved = list(self._arranged(() if self.look.printed else self._reserved))
        self._places = list(self._arranged(self.keys))  # last, as this also places the title
        rows = 1 + max((place.row for place in (*reserved, *self._places)), default=len(self._title_lines) - 1)
        if not self.look.printed:
            rows = min(rows, _MOST_ROWS)
        self.setFixedHeight(self.look.px(6 + self._row_height * rows) if self.title or self.keys else 1)
        self.arranged.emit()
        self.setAccessibleName(", ".join([self.title, *(key.text for key in self.keys)]).strip(", "))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _middle_of(self, row: int) -> int:
        return self.look.px((3 if self.look.printed else 5) + self._row_height * (row + 0.5))

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        is_strong = look.slide or look.printed or (self.centred and self.title)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(look.pen(look.theme.ink))
            for row, line in enumerate(self._title_lines):
                self._write(painter, self._title_left, self._middle_of(row), line, _TITLE_TYPE, bold=True)
            for key, x, row in self._places:
                y = self._middle_of(row)
                self._draw_sample(painter, key, x, y)
                painter.setPen(look.pen(look.theme.ink if is_strong else look.theme.muted))
                self._write(painter, x + self._sample_width(key), y, key.text)

    def _draw_sample(self, painter: QPainter, key: Key, left: float, y: float) -> None:
        """Draw a key's stretch of line, and its marker at a size that fits the row."""
        look = self.look
        right = left + self._sample_width(key) - look.px(4)
        if key.colour:
            painter.setPen(look.pen(key.colour, key.width, key.style))
            painter.drawLine(QPointF(left + look.px(1), y), QPointF(right, y))
        if key.marker is not None:
            if look.printed:
                radius = min(key.marker.radius, 6 if key.marker.shape == "ring" else 8)
            else:
                radius = min(key.marker.radius * 0.85, 7.5)
            small = key.marker._replace(radius=radius, width=min(key.marker.width, 2))
            markers.stamp(painter, look, small, ((left + right) / 2 + look.px(1), y))

    def _write(
        self, painter: QPainter, left: float, middle: float, text: str, size: float = _KEY_TYPE, bold: bool = False
    ) -> None:
        box = QRectF(left, middle - self.look.px(10), self.width() - left, self.look.px(20))
        painter.setFont(self.look.font(size, bold))
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, self.look.fitted(text, box.width(), size, bold))


class Titled(QWidget):
    """Any widget under a legend."""

    def __init__(self, look: Look, title: str, body: QWidget) -> None:
        super().__init__()
        self.legend = Legend(look, title)
        self.column = line_up(QVBoxLayout(self), self.legend, body, stretching=body)
