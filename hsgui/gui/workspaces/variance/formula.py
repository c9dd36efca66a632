"""Lemma 1.1's factor and Theorem 1's terms, with the current numbers in them."""

import math

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from hsgui.algorithms.core.narration import Role
from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.plots.charts.legend import Key, Legend
from hsgui.gui.widgets.basic import line_up, row
from hsgui.gui.widgets.typeset import Typeset
from hsgui.support.numerals import digits_to_tell_apart, shown

LEMMA = r"q=\frac{m-1}{m}\cdot\mathrm{HMCR}\cdot\left(1+\frac{k^2\cdot\mathrm{PAR}}{3}\right)"
# Where each stage's factor begins and ends among the pieces of the worked formula.
_PIECES_OF_FACTORS = {Role.MEMORY: (1, 2), Role.RANDOM: (3, 4), Role.PITCH: (5, 9)}
_FACTOR_NAMES = {Role.MEMORY: "copy", Role.RANDOM: "fraction copied", Role.PITCH: "pitch adjustment"}
_TERMS = (
    (r"H\cdot\mathrm{Var}(x)", "copy", Role.MEMORY),
    (r"H(1-H)\,\bar{x}^2", "mean is off centre", Role.OTHER),
    (r"H\cdot P\cdot bw^2/3", "pitch adjustment", Role.PITCH),
    (r"(1-H)\,a^2/3", "random selection", Role.RANDOM),
)
_WIDEST_ROW = "mean is off centre  0.0108  ·  80.9%"  # if it does not fit, every row gives only its share


class WorkedFactor(QWidget):
    """The formula for q with numbers. It is set here, as the general typesetter could not keep up with a slider."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.pieces: list[tuple[str, ...]] = []  # each is plain text, or a numerator and a denominator
        self.lit: Role | None = None  # the stage whose factor is lit
        self.setFixedHeight(look.px(54 if look.slide else 46))
        self.setAccessibleName("q with the current numbers")

    def show_settings(self, settings: VarianceSettings, hides_result: bool = False) -> None:
        q, k = theory.q_of(settings), settings.k if settings.adaptive else 0
        self.pieces = [
            ("= ",),
            (f"{settings.hms - 1}", f"{settings.hms}"),
            (" · ",),
            (f"{settings.hmcr:g}",),
            (" · ",),
            ("(",),
            ("1 + ",),
            (f"{k:g}² · {settings.par:g}", "3"),
            (")",),
            (" = ?" if hides_result else f" = {shown(q, max(5, digits_to_tell_apart(q, 1.0)))}",),
        ]
        self.update()

    def light(self, role: Role | None) -> None:
        """Light the factor that belongs to the stage of that colour."""
        if role != self.lit:
            self.lit = role
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        look, centred = self.look, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
        metrics = QFontMetricsF(look.font(16, bold=True))
        widths = [max(map(metrics.horizontalAdvance, piece)) + look.px(3) for piece in self.pieces]
        shrink, height = min(1.0, (self.width() - look.px(16)) / (sum(widths) or 1)), look.px(20)
        with QPainter(self) as painter:
            painter.translate(self.width() // 2, self.height() // 2)
            painter.scale(shrink, shrink)
            x = -sum(widths) / 2
            if self.lit in _PIECES_OF_FACTORS:
                first, end = _PIECES_OF_FACTORS[self.lit]
                box = QRectF(x + sum(widths[:first]), -height - 1, sum(widths[first:end]), 2 * height + 2)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(look.pen(look.role(self.lit), 2))
                painter.setBrush(tint(look.role(self.lit), 0.25))
                painter.drawRoundedRect(box.adjusted(-look.px(3), 0, look.px(3), 0), look.px(5), look.px(5))
            if look.slide:  # each factor is underlined in the colour that the key gives it
                for role, (first, end) in _PIECES_OF_FACTORS.items():
                    line = QRectF(x + sum(widths[:first]), height + look.px(3), sum(widths[first:end]), look.px(3))
                    painter.fillRect(line, QColor(look.role(role)))
            painter.setPen(look.pen(look.theme.ink))
            for piece, width in zip(self.pieces, widths, strict=True):
                painter.setFont(look.font(16, bold=piece is self.pieces[-1]))
                if len(piece) == 2:
                    painter.drawText(QRectF(x, -height, width, height), centred, piece[0])
                    painter.fillRect(QRectF(x, 0, width, max(1, look.px(1)) / shrink), QColor(look.theme.ink))
                    painter.drawText(QRectF(x, 1, width, height), centred, piece[1])
                else:
                    painter.save()
                    painter.scale(1, 2.2 if piece[0] in "()" else 1)
                    painter.drawText(QRectF(x, -height / 2 - look.scale, width, height), centred, piece[0])
                    painter.restore()
                x += width


class WorkedLemma(QWidget):
    """The formula for q in letters and then in numbers: side by side in the window, and with a key on a slide."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.factor = WorkedFactor(look)
        formula = Typeset(look, height=46, size=14 if look.printed else 16)
        formula.show_latex(LEMMA)
        formula.setMinimumWidth(look.px(150))
        if look.printed:
            line_up(QVBoxLayout(self), formula, self.factor)
            return
        if not look.slide:
            line_up(QHBoxLayout(self), row(formula, self.factor, stretching=-1))
            return
        key = Legend(look, centred=True)
        key.show_keys([Key(name, None, look.role(role), width=3) for role, name in _FACTOR_NAMES.items()])
        line_up(QVBoxLayout(self), formula, self.factor, key)


class _Share(QWidget):
    def __init__(self, look: Look, name: str, colour: str) -> None:
        super().__init__()
        self.look, self.name, self.colour = look, name, colour
        self.value = self.share = math.nan

    def paintEvent(self, event: QPaintEvent) -> None:
        look, box = self.look, QRectF(self.rect())
        with QPainter(self) as painter:
            box.setTop(max(0, box.center().y() - look.px(12)))
            box.setHeight(min(box.height(), look.px(24)))
            groove = QRectF(0, box.bottom() - look.px(6), box.width(), look.px(5))
            painter.fillRect(groove, QColor(look.theme.line))
            known = math.isfinite(self.share)
            groove.setWidth(box.width() * self.share if known else 0)
            painter.fillRect(groove, QColor(self.colour))
            painter.setFont(look.font(12))
            painter.setPen(look.pen(look.theme.ink))
            text = f"{shown(self.value, 3)}  ·  {self.share:.1%}" if known else "0" if self.value == 0 else "–"
            if known and look.width_of(_WIDEST_ROW, 12) > box.width():
                text = f"{self.share:.1%}"
            painter.drawText(box, self.name)
            painter.drawText(box, Qt.AlignmentFlag.AlignRight, text)


class TermShares(QWidget):
    """How much each term of eq. 5 contributes to the next generation."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.shares = [_Share(look, name, look.role(role)) for _, name, role in _TERMS]
        grid = QGridLayout(self)
        grid.setContentsMargins(look.px(8), 0, look.px(16), look.px(6))
        grid.setVerticalSpacing(look.px(3))
        grid.setColumnStretch(1, 1)
        for line, ((latex, _, _), share) in enumerate(zip(_TERMS, self.shares, strict=True)):
            formula = Typeset(look, height=22, size=14)
            formula.setFixedWidth(look.px(106))
            formula.show_latex(latex)
            grid.addWidget(formula, line, 0)
            grid.addWidget(share, line, 1)
        key = Legend(look, centred=True)
        key.show_keys([Key("m is HMS, H is HMCR, P is PAR; the range is ±a")])
        grid.addWidget(key, len(_TERMS), 0, 1, 2)

    def show_terms(self, terms: theory.Terms | None) -> None:
        """Show each term's value and share. With None the terms are only named."""
        for index, share in enumerate(self.shares):
            share.value = math.nan if terms is None else terms[index]
            share.share = share.value / sum(terms) if terms and sum(terms) else math.nan
            share.update()
