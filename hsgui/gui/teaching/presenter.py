"""The window on the projector. It holds the slide, and takes the clicker's keys."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QPointF, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QAction, QCloseEvent, QColor, QCursor, QKeyEvent, QPainter, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import VERMILLION, Theme
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.clicker import ClickerKeys
from hsgui.gui.teaching.guide import Guide
from hsgui.gui.teaching.slide import Slide

SHARED_ACTIONS = (
    *("play", "forward", "back", "rewind", "end", "faster", "slower", "replay", "seed", "extend", "branch"),
    *("follow", "landings", "seeds", "pin", "pin-previous", "unpin", "undo", "redo", "whole", "present", "quit"),
    *("slow-motion", "stage-forward", "stage-back", "next-kept", "next-best", "next-crowded", "restore"),
)


def _large_pointer(scale: float) -> QCursor:
    side = min(128, round(44 * scale))
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    corners = (0.05, 0.05), (0.9, 0.42), (0.55, 0.55), (0.42, 0.9)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor("white"), side / 16, j=Qt.PenJoinStyle.RoundJoin))
        painter.setBrush(QColor(VERMILLION))
        painter.drawPolygon([QPointF(x * side, y * side) for x, y in corners])
    return QCursor(pixmap, side // 20, side // 20)


class Presenter(QWidget):
    left = Signal()
    text_resized = Signal(int)  # by so many notches
    blanked = Signal(bool)

    def __init__(
        self, window: QWidget, session: Session, guide: Guide, theme: Theme, actions: Mapping[str, QAction]
    ) -> None:
        super().__init__(window, Qt.WindowType.Window)
        self.setObjectName("stage")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Presenting — hsgui")
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._make = partial(Slide, session, guide, actions)
        self._session, self._theme, self._text_size = session, theme, 1.0
        self.slide: Slide | None = None
        self.curtain = QWidget(self)
        self.curtain.setStyleSheet("background: black;")
        self.curtain.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.curtain.setCursor(Qt.CursorShape.BlankCursor)
        self.curtain.hide()
        self._resized = QTimer(self, singleShot=True, interval=0)
        self._resized.timeout.connect(self._fit)
        self.addActions([actions[name] for name in SHARED_ACTIONS])
        # These are not shortcuts, which would take keys from a field.
        key = Qt.Key
        self._keys: dict[int, Callable[[], object]] = {
            key.Key_Escape: self.close,
            key.Key_PageDown: guide.advance,
            key.Key_PageUp: guide.retreat,
            **dict.fromkeys((key.Key_B, key.Key_Period), partial(self.blank, True)),
            **dict.fromkeys((key.Key_Return, key.Key_Enter), guide.reveal),
            **dict.fromkeys((key.Key_Plus, key.Key_Equal), partial(self.text_resized.emit, 1)),
            key.Key_Minus: partial(self.text_resized.emit, -1),
        }
        ClickerKeys(self, self.keyPressEvent)
        session.playing_changed.connect(self._lift_curtain)

    def set_text_size(self, size: float) -> None:
        self._text_size = size
        self._resized.start()

    def blank(self, blank: bool) -> None:
        if blank:
            self._session.pause()
        self.curtain.setVisible(blank)
        self.curtain.raise_()
        self.blanked.emit(blank)

    @Slot(bool)
    def _lift_curtain(self, playing: bool) -> None:
        if playing:
            self.blank(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in self._keys:
            event.ignore()
        elif self.curtain.isVisible() and event.key() != Qt.Key.Key_Escape:
            self.blank(False)
        else:
            self._session.attempt(self._keys[event.key()])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.curtain.resize(self.size())
        self._resized.start()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.left.emit()

    @Slot()
    def _fit(self) -> None:
        if self.slide is None or (self.slide.text_size, self.slide.size()) != (self._text_size, self.size()):
            if self.slide is not None:
                self.slide.hide()
                self.slide.deleteLater()
            self.slide = self._make(self._theme, self.size(), self._text_size)
            self.slide.setParent(self)
            self.setCursor(_large_pointer(self.slide.look.scale))
        self.slide.show()
        self.curtain.raise_()
        self.setFocus()  # or a button would take the arrow keys
