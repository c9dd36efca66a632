"""A title with a key to the markers and lines beside it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots import markers
from hsgui.gui.plots.chart import SOLID
from hsgui.gui.widgets.basic import line_up


class Key(NamedTuple):
    text: str
    marker: markers.Marker | None = None
    colour: str = ""  # of a line, which runs behind any marker
    style: Qt.PenStyle = SOLID
    width: float = 2


class Legend(QWidget):
    def __init__(self, look: Look, title: str = "", centred: bool = False) -> None:
        super().__init__()
        self.look, self.title, self.centred = look, title, centred
        self.keys: Sequence[Key] = ()
        self._reserved: Sequence[Key] = ()
        self._places: list[tuple[Key, float, int]] = []
        self._fit()

    def show_keys(self, keys: Sequence[Key], title: str | None = None) -> None:
        title = self.title if title is None else title
        if (keys, title) != (self.keys, self.title):
            self.keys, self.title = keys, title
            self._fit()
            self.update()

    def reserve(self, keys: Sequence[Key]) -> None:
        """Keep room for those keys, so that the plot does not move when some of them come and go."""
        if keys != self._reserved:
            self._reserved = keys
            self._fit()

    def _arranged(self, keys: Sequence[Key]) -> Iterator[tuple[Key, float, int]]:
        """Yield each key with its left edge and its row."""
        look = self.look
        margin = look.px(12)
        widths = [look.width_of(key.text, 12) + look.px(31) for key in keys]
        x = margin + (look.width_of(self.title, 13, True) + margin if self.title else 0)
        rows: list[list[tuple[Key, float]]] = [[]]
        ends = [x]
        for key, width in zip(keys, widths, strict=True):
            if ends[-1] + width > self.width() and ends[-1] > margin:
                rows.append([])
                ends.append(margin)
            rows[-1].append((key, ends[-1]))
            ends[-1] += width
        self._title_left = margin + (max(0, self.width() - ends[0]) / 2 if self.centred else 0)
        for number, (row, end) in enumerate(zip(rows, ends, strict=True)):
            for key, left in row:
                yield key, left + (max(0, self.width() - end) / 2 if self.centred else 0), number

    def _fit(self) -> None:
        reserved = list(self._arranged(self._reserved))
        self._places = list(self._arranged(self.keys))  # last, as this also places the title
        rows = 1 + max((row for _, _, row in (*reserved, *self._places)), default=0)
        self.setFixedHeight(self.look.px(6 + 20 * min(rows, 5)) if self.title or self.keys else 1)
        self.setAccessibleName(", ".join([self.title, *(key.text for key in self.keys)]).strip(", "))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(look.pen(look.theme.ink))
            self._write(painter, self._title_left, look.px(5), self.title, 13, True)
            for key, x, row in self._places:
                y = look.px(15 + 20 * row)
                if key.colour:
                    painter.setPen(look.pen(key.colour, key.width, key.style))
                    painter.drawLine(QPointF(x + look.px(1), y), QPointF(x + look.px(18), y))
                if key.marker is not None:
                    small = key.marker._replace(
                        radius=min(key.marker.radius * 0.85, 7.5), width=min(key.marker.width, 2)
                    )
                    markers.stamp(painter, look, small, (x + look.px(10), y))
                painter.setPen(
                    look.pen(look.theme.ink if look.slide or (self.centred and self.title) else look.theme.muted)
                )
                self._write(painter, x + look.px(22), y - look.px(10), key.text)

    def _write(
        self, painter: QPainter, left: float, top: float, text: str, size: float = 12, bold: bool = False
    ) -> None:
        box = QRectF(left, top, self.width() - left, self.look.px(20))
        painter.setFont(self.look.font(size, bold))
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, self.look.fitted(text, box.width(), size, bold))


class Titled(QWidget):
    """Any widget under a legend."""

    def __init__(self, look: Look, title: str, body: QWidget) -> None:
        super().__init__()
        self.legend = Legend(look, title)
        self.column = line_up(QVBoxLayout(self), self.legend, body, stretching=body)
