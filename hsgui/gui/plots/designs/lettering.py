"""Measuring and writing one label: a quiet name, and a strong value with its unit."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QPainter

from hsgui.gui.appearance.look import VERMILLION, Look, tint
from hsgui.gui.plots.designs.sketch import Label

_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


class Lettering(NamedTuple):
    """The size of type and the layout in which a drawing's labels are written."""

    look: Look
    size: float
    stacked: bool = False  # the name stands over the value

    @property
    def line_height(self) -> float:
        return 1.2 * self.look.font(self.size).pixelSize()

    @property
    def padding(self) -> float:
        return 0.25 * self.line_height

    def _texts(self, label: Label) -> tuple[str, str]:
        has_colon = bool(label.name) and not self.stacked  # or "bar 1" would run into its value
        return f"{label.name}:" if has_colon else label.name, label.quantity

    def _widths(self, label: Label) -> tuple[float, float]:
        name, quantity = self._texts(label)
        return self.look.width_of(name, self.size), self.look.width_of(quantity, self.size, bold=True)

    def size_of(self, label: Label) -> QSizeF:
        name, quantity = self._widths(label)
        if self.stacked and name:
            return QSizeF(max(name, quantity) + 2 * self.padding, 2 * self.line_height)
        gap = self.padding if name else 0
        return QSizeF(name + gap + quantity + 2 * self.padding, 1.1 * self.line_height)

    def write(self, painter: QPainter, label: Label, box: QRectF, framed: bool = False) -> None:
        """Write a label in the box, on a backing that is red if it names a broken limit."""
        look = self.look
        theme = self.look.theme
        edge = look.pen(theme.error, 1.5) if label.broken else look.pen(theme.muted, alpha=0.6)
        painter.setPen(edge if framed or label.broken else Qt.PenStyle.NoPen)
        painter.setBrush(tint(theme.paper, 1))
        painter.drawRoundedRect(box, self.padding, self.padding)
        if label.broken:
            painter.setBrush(tint(VERMILLION, 0.14))
            painter.drawRoundedRect(box, self.padding, self.padding)

        name, quantity = self._texts(label)
        name_width, quantity_width = self._widths(label)
        if self.stacked and name:
            name_box = box.adjusted(0, 0, 0, -box.height() / 2)
            quantity_box = box.adjusted(0, box.height() / 2, 0, 0)
        else:
            name_box = QRectF(box.left() + self.padding, box.top(), name_width, box.height())
            quantity_box = QRectF(box.right() - self.padding - quantity_width, box.top(), quantity_width, box.height())
        if name:
            painter.setFont(look.font(self.size))
            painter.setPen(look.pen(theme.error if label.broken else theme.muted))
            painter.drawText(name_box, _CENTRED, name)
        painter.setFont(look.font(self.size, bold=True))
        painter.setPen(look.pen(theme.error if label.broken else theme.ink))
        painter.drawText(quantity_box, _CENTRED, quantity)
