"""The `lemma` panel: Lemma 1.1's growth factor q, in letters and with the current numbers."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt, Slot
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from hsgui.algorithms.core.narration import Role
from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots.base.enlarged_widget import Enlarged
from hsgui.gui.plots.charts.legend import Key, Legend
from hsgui.gui.widgets.layouts import line_up, row
from hsgui.gui.widgets.typeset import Typeset
from hsgui.gui.workspaces.variance.lab_panel import hides_verdicts
from hsgui.playback.story.model import Moment
from hsgui.scene.views import VarianceScene
from hsgui.support.numerals import digits_to_tell_apart, shown

LEMMA = r"q=\frac{m-1}{m}\cdot\mathrm{HMCR}\cdot\left(1+\frac{k^2\cdot\mathrm{PAR}}{3}\right)"
_FRACTION_LINE_HEIGHT = 20  # pixels, of a numerator or a denominator
_BRACKET_STRETCH = 2.2  # makes a bracket as tall as a fraction
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


class _Factor(NamedTuple):
    """The part of q that comes from one stage of a generation."""

    name: str
    pieces: slice  # of `WorkedFactor.pieces`


_FACTORS = {
    Role.MEMORY: _Factor("copy", slice(1, 2)),
    Role.RANDOM: _Factor("fraction copied", slice(3, 4)),
    Role.PITCH: _Factor("pitch adjustment", slice(5, 9)),
}


def _left_and_width(factor: _Factor, widths: list[float]) -> tuple[float, float]:
    """Return where a factor stands in a formula that is centred on 0, and whose pieces have those widths."""
    left = -sum(widths) / 2 + sum(widths[: factor.pieces.start])
    return left, sum(widths[factor.pieces])


class WorkedFactor(QWidget):
    """The formula for q with numbers. It draws itself, since `Typeset` is too slow to follow a slider."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.pieces: list[tuple[str, ...]] = []  # each is plain text, or a numerator and a denominator
        self.lit: Role | None = None  # the stage whose factor is lit
        self.setFixedHeight(look.px(54 if look.slide else 46))
        self.setAccessibleName("q with the current numbers")

    def show_settings(self, settings: VarianceSettings, hides_result: bool = False) -> None:
        """Put the settings' numbers into the formula. With `hides_result`, q itself is a question mark."""
        q = theory.q_of(settings)
        k = settings.k if settings.adaptive else 0
        result = "?" if hides_result else shown(q, max(5, digits_to_tell_apart(q, 1.0)))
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
            (f" = {result}",),
        ]
        self.update()

    def light(self, role: Role | None) -> None:
        """Highlight the factor of the stage that has that role, or with None no factor."""
        if role != self.lit:
            self.lit = role
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        metrics = QFontMetricsF(look.font(16, bold=True))
        widths = [max(map(metrics.horizontalAdvance, piece)) + look.px(3) for piece in self.pieces]
        scale_to_fit = min(1.0, (self.width() - look.px(16)) / (sum(widths) or 1))
        with QPainter(self) as painter:
            painter.translate(self.width() // 2, self.height() // 2)
            painter.scale(scale_to_fit, scale_to_fit)
            if self.lit in _FACTORS:
                self._draw_highlight(painter, self.lit, widths)
            if look.slide:
                self._draw_underlines(painter, widths)
            self._draw_pieces(painter, widths, bar_thickness=max(1, look.px(1)) / scale_to_fit)

    def _draw_highlight(self, painter: QPainter, role: Role, widths: list[float]) -> None:
        look = self.look
        height = look.px(_FRACTION_LINE_HEIGHT)
        left, width = _left_and_width(_FACTORS[role], widths)
        box = QRectF(left, -height - 1, width, 2 * height + 2)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(look.pen(look.role(role), 2))
        painter.setBrush(tint(look.role(role), 0.25))
        painter.drawRoundedRect(box.adjusted(-look.px(3), 0, look.px(3), 0), look.px(5), look.px(5))

    def _draw_underlines(self, painter: QPainter, widths: list[float]) -> None:
        """Underline each factor in the colour that the key gives it."""
        look = self.look
        top = look.px(_FRACTION_LINE_HEIGHT) + look.px(3)
        for role, factor in _FACTORS.items():
            left, width = _left_and_width(factor, widths)
            painter.fillRect(QRectF(left, top, width, look.px(3)), QColor(look.role(role)))

    def _draw_pieces(self, painter: QPainter, widths: list[float], bar_thickness: float) -> None:
        """Draw the formula from left to right, with its result in bold."""
        look = self.look
        height = look.px(_FRACTION_LINE_HEIGHT)
        painter.setPen(look.pen(look.theme.ink))
        x = -sum(widths) / 2
        for piece, width in zip(self.pieces, widths, strict=True):
            painter.setFont(look.font(16, bold=piece is self.pieces[-1]))
            match piece:
                case (numerator, denominator):
                    painter.drawText(QRectF(x, -height, width, height), _CENTRED, numerator)
                    painter.fillRect(QRectF(x, 0, width, bar_thickness), QColor(look.theme.ink))
                    painter.drawText(QRectF(x, 1, width, height), _CENTRED, denominator)
                case (text,):
                    painter.save()
                    painter.scale(1, _BRACKET_STRETCH if text in ("(", ")") else 1)
                    painter.drawText(QRectF(x, -height / 2 - look.scale, width, height), _CENTRED, text)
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
        key.show_keys([Key(factor.name, colour=look.role(role), width=3) for role, factor in _FACTORS.items()])
        line_up(QVBoxLayout(self), formula, self.factor, key)


def _lemma_height(look: Look) -> int:
    """Return the height that a `WorkedLemma` needs, in pixels before scaling."""
    if look.slide:
        return 128
    return 100 if look.printed else 46


class LemmaPanel(Panel[VarianceScene]):
    """Shows the worked formula. In slow motion it highlights the factor of the stage that is being told."""

    def __init__(self, context: StageContext) -> None:
        self._holder = Enlarged(context.look, WorkedLemma, width=330, height=_lemma_height(context.look))
        super().__init__(context, self._holder)
        self._settings = VarianceSettings()
        self._lit: Role | None = None
        self._hides_result = False
        self._holder.rebuilt.connect(self._draw)

    @property
    def factor(self) -> WorkedFactor:
        return self._holder.content.factor

    def show_scene(self, scene: VarianceScene) -> None:
        self._settings = scene.variance
        if scene.variance.selection:  # HS and EHS both run then, and the lemma is about EHS
            self._settings = replace(scene.variance, bandwidth="adaptive")
        self._hides_result = hides_verdicts(scene)
        self._draw()
        remark = "the factor, with no f" if self._settings.adaptive else "a fixed bw counts as k = 0"
        self.legend.show_keys([], f"Lemma 1.1: {remark}")

    def show_moment(self, moment: Moment | None) -> None:
        self._lit = moment.stage.role if moment else None
        self.factor.light(self._lit)

    @Slot()
    def _draw(self) -> None:
        self.factor.show_settings(self._settings, self._hides_result)
        self.factor.light(self._lit)
