"""What the window adds to a tally: the pins' tallies, a note on any inherited memory size, and a button to study."""

from collections.abc import Mapping

from PySide6 import QtGui
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QToolButton, QVBoxLayout, QWidget

from hsgui.engine.plan import AlgorithmConfig
from hsgui.gui.appearance.look import Look
from hsgui.gui.panels.panel import StageContext
from hsgui.gui.panels.pins import reference_strokes
from hsgui.gui.plots.base.strokes import wrapped_height
from hsgui.gui.widgets.control import as_control
from hsgui.gui.widgets.labels import in_native_keys
from hsgui.gui.widgets.layouts import line_up
from hsgui.scene.paper_settings import inheritance_in_words
from hsgui.scene.race_study import can_be_studied, study_of
from hsgui.scene.views import LandscapeScene, RaceScene

# Sizes in pixels, before scaling.
_MARGIN = 12
_ROW_HEIGHT = 18
_LINE_LENGTH = 18
_TEXT_SIZE = 12


class StudyButton(QToolButton):
    """Turns the race into a study, and starts it."""

    def __init__(self, context: StageContext) -> None:
        super().__init__()
        self._context = context
        as_control(self, "Study this race")
        self.setProperty("kind", "small")
        self.setStyleSheet("margin-top: 5px;")  # in line with the heading's words
        self.setToolTip(in_native_keys("Run these settings as a study, with statistics, figures and tables (Ctrl+T)"))
        self.clicked.connect(self._study)

    def show_scene(self, scene: RaceScene) -> None:
        self.setText("Study this race ›" if len(scene.configs) > 1 else "Study this ›")
        self.setEnabled(can_be_studied(scene))

    def _study(self) -> None:
        self._context.ask_edit(study_of, "study")
        self._context.start()


class ReferenceTallies(QWidget):
    """A row for each pinned or previous setting: its line, its label and its tally."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self._scene: RaceScene = LandscapeScene()
        self._tallies: Mapping[AlgorithmConfig, str] = {}
        self.setAccessibleName("Tallies of the pinned and previous settings")

    @property
    def rows(self) -> list[tuple[str, str]]:
        """Each row's label and tally. A tally that is not ready is an ellipsis."""
        return [(name, self._tallies.get(config, "…")) for config, name in self._scene.references().items()]

    def show_scene(self, scene: RaceScene) -> None:
        self._scene = scene
        self.setFixedHeight(self.look.px(_ROW_HEIGHT) * len(scene.references()))
        self._refresh()

    def show_tallies(self, tallies: Mapping[AlgorithmConfig, str]) -> None:
        if tallies != self._tallies:
            self._tallies = tallies
            self._refresh()

    def _refresh(self) -> None:
        text = "\n".join(f"{name}: {tally}" for name, tally in self.rows)
        self.setAccessibleDescription(text)
        self.setToolTip(QtGui.Qt.convertFromPlainText(text))  # a narrow panel cuts the rows short
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        left = look.px(_MARGIN)
        text_left = left + look.px(_LINE_LENGTH + 5)
        box = QRectF(text_left, 0, self.width() - text_left - left, look.px(_ROW_HEIGHT))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for (name, tally), stroke in zip(self.rows, reference_strokes(look, self._scene), strict=True):
                middle = box.center().y()
                painter.setPen(look.pen(stroke.colour, 2, stroke.style))
                painter.drawLine(QPointF(left, middle), QPointF(left + look.px(_LINE_LENGTH), middle))
                self._write(painter, box, name, tally)
                box.translate(0, box.height())

    def _write(self, painter: QPainter, box: QRectF, name: str, tally: str) -> None:
        """Write the label and then the tally. Where room is short, the label is cut first, to a third of the box."""
        look = self.look
        gap = look.px(8)
        tally = look.whole_clauses(tally, 2 / 3 * box.width() - gap, _TEXT_SIZE, bold=True)
        room_for_name = max(box.width() - look.width_of(tally, _TEXT_SIZE, bold=True) - gap, box.width() / 3)
        name = look.fitted(name, room_for_name, _TEXT_SIZE)
        painter.setFont(look.font(_TEXT_SIZE))
        painter.setPen(look.pen(look.theme.muted))
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, name)
        rest = box.adjusted(look.width_of(name, _TEXT_SIZE) + gap - 1, 0, 0, 0)
        painter.setFont(look.font(_TEXT_SIZE, bold=True))
        painter.setPen(look.pen(look.theme.ink))
        painter.drawText(rest, Qt.AlignmentFlag.AlignVCenter, look.fitted(tally, rest.width(), _TEXT_SIZE, bold=True))


class _Remark(QWidget):
    """A paragraph of wrapped text. A wrapping QLabel would make the whole panel ask for far too much height."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self._text = ""

    def text(self) -> str:
        return self._text

    def show_text(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.setAccessibleName(text)
            self._fit_height()
            self.update()
        self.setVisible(bool(text))

    def _text_box(self) -> QRectF:
        margin = self.look.px(_MARGIN)
        return QRectF(self.rect()).adjusted(margin, self.look.px(2), -margin, 0)

    def _fit_height(self) -> None:
        height = wrapped_height(self.look.font(_TEXT_SIZE), self._text, round(self._text_box().width()))
        self.setFixedHeight(round(height) + self.look.px(4))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_height()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self.look.font(_TEXT_SIZE))
            painter.setPen(self.look.pen(self.look.theme.ink))
            painter.drawText(self._text_box(), Qt.TextFlag.TextWordWrap, self._text)


class TallyNotes(QWidget):
    """What goes beneath the tally. Its `study` button goes in the heading."""

    def __init__(self, context: StageContext) -> None:
        super().__init__()
        self.study = StudyButton(context)
        self.references = ReferenceTallies(context.look)
        self.inheritance = _Remark(context.look)
        line_up(QVBoxLayout(self), self.references, self.inheritance)

    def show_scene(self, scene: RaceScene) -> None:
        self.study.show_scene(scene)
        self.references.show_scene(scene)
        text = "" if scene.display.hidden else inheritance_in_words(scene, scene.configs)
        self.inheritance.show_text(text)
