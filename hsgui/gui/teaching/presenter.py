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

# The main window's actions whose shortcuts also work while presenting.
SHARED_ACTIONS = (
    *("play", "forward", "back", "rewind", "end", "faster", "slower", "replay", "seed", "extend", "branch"),
    *("follow", "landings", "seeds", "pin", "pin-previous", "unpin", "undo", "redo", "whole", "present", "quit"),
    *("slow-motion", "stage-forward", "stage-back", "next-kept", "next-best", "next-crowded", "restore"),
)


def _large_pointer(scale: float) -> QCursor:
    """Draw an arrow that can be seen from the back of a hall."""
    side = min(128, round(44 * scale))
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    corners = (0.05, 0.05), (0.9, 0.42), (0.55, 0.55), (0.42, 0.9)  # as shares of the side, with the tip first
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor("white"), side / 16, j=Qt.PenJoinStyle.RoundJoin))
        painter.setBrush(QColor(VERMILLION))
        painter.drawPolygon([QPointF(x * side, y * side) for x, y in corners])
    tip = side // 20
    return QCursor(pixmap, tip, tip)


class Presenter(QWidget):
    """The full-screen window of presenter mode. It shows the slide, or a black curtain over it."""

    closed = Signal()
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
        self._session = session
        self._make_slide = partial(Slide, session, guide, actions, theme)
        self._text_size = 1.0
        self.slide: Slide | None = None  # it is made once the window has its size
        self.curtain = self._make_curtain()
        self._refit_timer = QTimer(self, singleShot=True, interval=0)  # so that several changes make one new slide
        self._refit_timer.timeout.connect(self._fit_slide)
        self.addActions([actions[name] for name in SHARED_ACTIONS])
        self._key_commands = self._commands_by_key(guide)
        ClickerKeys(self, self.keyPressEvent)
        session.playing_changed.connect(self._lift_curtain)

    def _make_curtain(self) -> QWidget:
        curtain = QWidget(self)
        curtain.setStyleSheet("background: black;")
        curtain.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        curtain.setCursor(Qt.CursorShape.BlankCursor)
        curtain.hide()
        return curtain

    def _commands_by_key(self, guide: Guide) -> dict[int, Callable[[], object]]:
        """Return the keys that only presenter mode has. They are not shortcuts, which would take keys from a field."""
        black_out = partial(self.blank, True)
        enlarge_text = partial(self.text_resized.emit, 1)
        return {
            Qt.Key.Key_Escape: self.close,
            Qt.Key.Key_PageDown: guide.advance,
            Qt.Key.Key_PageUp: guide.retreat,
            Qt.Key.Key_B: black_out,
            Qt.Key.Key_Period: black_out,
            Qt.Key.Key_Return: guide.reveal,
            Qt.Key.Key_Enter: guide.reveal,
            Qt.Key.Key_Plus: enlarge_text,
            Qt.Key.Key_Equal: enlarge_text,
            Qt.Key.Key_Minus: partial(self.text_resized.emit, -1),
        }

    def set_text_size(self, size: float) -> None:
        """Set the size of the slide's text, as a multiple of its usual size."""
        self._text_size = size
        self._refit_timer.start()

    def blank(self, blank: bool) -> None:
        """Pause and make the screen black, or with False show the slide again."""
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
        """Run the key's command. While the screen is black, a key other than Escape only brings the slide back."""
        if event.key() not in self._key_commands:
            event.ignore()
        elif self.curtain.isVisible() and event.key() != Qt.Key.Key_Escape:
            self.blank(False)
        else:
            self._session.attempt(self._key_commands[event.key()])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.curtain.resize(self.size())
        self._refit_timer.start()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.closed.emit()

    @Slot()
    def _fit_slide(self) -> None:
        """Show a slide of the window's size and text size. A slide cannot change either, so it may be made anew."""
        if self.slide is None or self.slide.text_size != self._text_size or self.slide.size() != self.size():
            if self.slide is not None:
                self.slide.hide()
                self.slide.deleteLater()
            self.slide = self._make_slide(self.size(), self._text_size)
            self.slide.setParent(self)
            self.setCursor(_large_pointer(self.slide.look.scale))
        self.slide.show()
        self.curtain.raise_()
        self.setFocus()  # or a button would take the arrow keys
