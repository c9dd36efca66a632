"""What the other seeds came to, as a sentence over a bar."""

import re
from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import GREEN, Look
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene
from hsgui.scene.other_seeds import SEEDS, OtherSeeds


class TallyBars(QWidget):
    def __init__(self, look: Look, size: float) -> None:
        super().__init__()
        self.look, self._size = look, size
        self.seeds = OtherSeeds(0)
        self._lines = self._rows = 1
        self.by_colour = False  # racers are told apart by colour alone, as headings beside it name them
        self.setAccessibleName("Tally")
        self._fit()

    def show_seeds(self, seeds: OtherSeeds) -> None:
        old, self.seeds = self.seeds, seeds
        if seeds.tallies != old.tallies:
            self.setAccessibleDescription("; ".join(each.text for each in seeds.tallies))
            self._fit()
        if (seeds.tallies, seeds.current) != (old.tallies, old.current):
            self.update()

    def reserve(self, rows: int, by_colour: bool) -> None:
        if (rows, by_colour) != (self._rows, self.by_colour):
            self._rows, self._lines, self.by_colour = rows, 1, by_colour
            self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.oldSize().width() != self.width():
            self._lines = 1
            self._fit()

    def _fit(self) -> None:
        """It grows to hold the longest sentence so far and does not shrink, so that nothing jumps during a drag."""
        metrics, room = (
            QFontMetricsF(self.look.font(self._size, True)),
            self.rect().adjusted(0, 0, -self.look.px(26), 999),
        )
        for each in [each for each in self.seeds.tallies[: self._rows] if not (each.counts and self.by_colour)]:
            needed = metrics.boundingRect(QRectF(room), Qt.TextFlag.TextWordWrap, each.text).height()
            self._lines = min(4, max(self._lines, round(needed / metrics.height())))
        self.setFixedHeight(
            self._rows * (round(self._lines * metrics.height()) + self.look.px(17 + 3 * self.by_colour))
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        look, height = self.look, self.height() / self._rows
        with QPainter(self) as painter:
            painter.setOpacity(1 if self.seeds.current else 0.45)
            painter.setFont(look.font(self._size, True))
            painter.setPen(look.pen(look.theme.ink))
            for line, (text, shares, _, counts) in enumerate(self.seeds.tallies[: self._rows]):
                box = QRectF(look.px(12), line * height, self.width() - look.px(26), height - look.px(14))
                if counts and self.by_colour:
                    self._draw_counts(painter, box, text, counts)
                else:
                    painter.drawText(box, Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignBottom, text)
                left, top = box.left(), box.bottom() + look.px(2)
                if shares:
                    painter.fillRect(QRectF(left, top, box.width(), look.px(7)), QColor(look.theme.line))
                for racer, share in shares:
                    colour = GREEN if len(shares) == len(self.seeds.tallies) == 1 else look.series(racer)
                    painter.fillRect(QRectF(left, top, share * box.width(), look.px(7)), QColor(colour))
                    left += share * box.width()

    def _draw_counts(self, painter: QPainter, box: QRectF, text: str, counts: tuple[int, ...]) -> None:
        look, ties = self.look, re.search(r"\d+ ties?$", text)
        lead = text.partition(":")[0].removesuffix(" of the optimum") + (f", with {ties[0]}" if ties else "")
        longest = max(look.width_of(each, 14) for each in (lead, "Wins, with 200 ties"))
        needed = longest + look.px(54) * len(counts)
        look = replace(look, scale=look.scale * min(1.0, box.width() / needed))  # rather than let them run together
        box.setWidth(min(box.width(), needed))
        painter.setFont(look.font(14))
        painter.setPen(look.pen(look.theme.ink))
        painter.drawText(QPointF(box.left(), box.bottom() - look.px(2)), lead)
        painter.setFont(look.font(22, True))
        for racer, count in enumerate(counts):
            painter.setPen(look.pen(look.series(racer)))
            right = (
                box.right()
                - (len(counts) - 1 - racer) * look.px(54)
                - painter.fontMetrics().horizontalAdvance(str(count))
            )
            painter.drawText(QPointF(right, box.bottom() - look.px(2)), str(count))


class TallyPanel(Panel):
    leads = shows_seeds = True

    def __init__(self, context: StageContext, row_for_each: bool = False) -> None:
        self.bars = TallyBars(context.look, 15)
        self._row_for_each = row_for_each
        super().__init__(context, self.bars, "Other seeds")
        self.column.setStretchFactor(self.bars, 0)
        self.column.addStretch(1)

    def show_scene(self, scene: Scene) -> None:
        self.setVisible(scene.wants_seeds)
        by_colour = self.look.slide and bool({"map", "score"} & set(scene.slide_panels))
        arrivals = self.look.slide and len(scene.entrants) > 1 and scene.problem.build().optimum is not None
        self.bars.reserve(len(scene.entrants) if self._row_for_each else 1 + arrivals, by_colour)

    def show_frame(self, frame: Frame) -> None:
        seeds = frame.seeds or OtherSeeds(0)
        self.bars.show_seeds(seeds)
        title = f"Over {SEEDS} seeds" if seeds.count == SEEDS else f"Over {seeds.count} of {SEEDS} seeds so far"
        remark = "".join(each.rule for each in seeds.tallies) if seeds.current else "updating…"
        title = f"{title}, {remark}" if remark else title
        self.legend.show_keys([], title if frame.seeds else " ")
