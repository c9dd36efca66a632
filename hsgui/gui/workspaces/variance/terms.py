"""The `terms` panel: the four terms of Theorem 1, each with its share of the next generation's variance."""

import math
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt, Slot
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from hsgui.algorithms.core.narration import Role
from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import Look
from hsgui.gui.panels.panel import StageContext
from hsgui.gui.plots.base.enlarged_widget import Enlarged
from hsgui.gui.plots.charts.legend import Key, Legend
from hsgui.gui.widgets.typeset import Typeset
from hsgui.gui.workspaces.variance.lab_panel import LabPanel, exact_theory, hides_verdicts
from hsgui.playback.frame import Frame
from hsgui.scene.views import VarianceScene
from hsgui.support.numerals import shown


class _Term(NamedTuple):
    """How one term is shown."""

    latex: str
    name: str
    role: Role  # gives its colour


# In the order of `theory.Terms`.
_TERMS = (
    _Term(r"H\cdot\mathrm{Var}(x)", "copy", Role.MEMORY),
    _Term(r"H(1-H)\,\bar{x}^2", "mean is off centre", Role.OTHER),
    _Term(r"H\cdot P\cdot bw^2/3", "pitch adjustment", Role.PITCH),
    _Term(r"(1-H)\,a^2/3", "random selection", Role.RANDOM),
)
_WIDEST_ROW = "mean is off centre  0.0108  ·  80.9%"  # if it does not fit, every row gives only its share


class _ShareBar(QWidget):
    """One term's name, value and share, over a bar as long as that share."""

    def __init__(self, look: Look, name: str, colour: str) -> None:
        super().__init__()
        self.look = look
        self.name = name
        self.colour = colour
        self.value = math.nan
        self.share = math.nan

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        box = QRectF(self.rect())
        box.setTop(max(0, box.center().y() - look.px(12)))
        box.setHeight(min(box.height(), look.px(24)))
        track = QRectF(0, box.bottom() - look.px(6), box.width(), look.px(5))
        bar = QRectF(track)
        bar.setWidth(box.width() * self.share if math.isfinite(self.share) else 0)
        with QPainter(self) as painter:
            painter.fillRect(track, QColor(look.theme.line))
            painter.fillRect(bar, QColor(self.colour))
            painter.setFont(look.font(12))
            painter.setPen(look.pen(look.theme.ink))
            painter.drawText(box, self.name)
            painter.drawText(box, Qt.AlignmentFlag.AlignRight, self._numbers(box.width()))

    def _numbers(self, width: float) -> str:
        """Return the value and the share as text, for a row of that width."""
        if not math.isfinite(self.share):
            return "0" if self.value == 0 else "–"
        if self.look.width_of(_WIDEST_ROW, 12) > width:
            return f"{self.share:.1%}"
        return f"{shown(self.value, 3)}  ·  {self.share:.1%}"


class TermShares(QWidget):
    """How much each term of eq. 5 contributes to the next generation."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.bars = [_ShareBar(look, term.name, look.role(term.role)) for term in _TERMS]
        grid = QGridLayout(self)
        grid.setContentsMargins(look.px(8), 0, look.px(16), look.px(6))
        grid.setVerticalSpacing(look.px(3))
        grid.setColumnStretch(1, 1)
        for line, (term, bar) in enumerate(zip(_TERMS, self.bars, strict=True)):
            formula = Typeset(look, height=22, size=14)
            formula.setFixedWidth(look.px(106))
            formula.show_latex(term.latex)
            grid.addWidget(formula, line, 0)
            grid.addWidget(bar, line, 1)
        key = Legend(look, centred=True)
        key.show_keys([Key("m is HMS, H is HMCR, P is PAR; the range is ±a")])
        grid.addWidget(key, len(_TERMS), 0, 1, 2)

    def show_terms(self, terms: theory.Terms | None) -> None:
        """Show each term's value and share. With None the terms are only named."""
        total = 0.0 if terms is None else sum(terms)
        for index, bar in enumerate(self.bars):
            bar.value = math.nan if terms is None else terms[index]
            bar.share = bar.value / total if total else math.nan
            bar.update()


class TermsPanel(LabPanel):
    """Shows the terms at the generation on show."""

    def __init__(self, context: StageContext) -> None:
        self._holder = Enlarged(context.look, TermShares, width=290, height=134)
        super().__init__(context, self._holder, "Next variance = (m − 1)/m × the sum of:")
        self._holder.rebuilt.connect(self._draw_again)

    @Slot()
    def _draw_again(self) -> None:
        self.draw(self.scene.variance, self.frame)

    def draw(self, settings: VarianceSettings, frame: Frame[VarianceScene] | None) -> None:
        generation = min(frame.position if frame else 0, settings.generations)
        exact = exact_theory(settings)
        terms = theory.terms(settings, float(exact.variance[generation]), float(exact.mean_squared[generation]))
        self._holder.content.show_terms(None if hides_verdicts(self.scene) else terms)
