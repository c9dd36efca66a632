"""A picture over its key, which folds to its first rows where height is scarce."""

from PySide6.QtCore import Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QToolButton, QVBoxLayout, QWidget

from hsgui.gui.plots.charts.legend import Legend
from hsgui.gui.widgets.control import as_control
from hsgui.gui.widgets.layouts import line_up

_MARGIN = 6  # of a legend, whose height is this and its rows
_ROW = 20
_HEIGHT_FOR_PICTURE = 280  # only height beyond this goes to further rows of the key
_BUTTON_WIDTH = 56


class FoldingKey(QWidget):
    """Holds a picture and its key. Rows of the key that lack room are hidden until a button is clicked."""

    def __init__(self, picture: QWidget, key: Legend) -> None:
        super().__init__()
        self._key = key
        self._may_fold = False
        self._is_opened = False
        self._key_frame = QWidget()  # it shows the top of the key, and cuts off the rest
        key.setParent(self._key_frame)
        key.arranged.connect(self._fit_height)
        self.button = as_control(QToolButton(self._key_frame), "Whole key")
        self.button.setProperty("kind", "small")
        self.button.setFixedSize(key.look.px(_BUTTON_WIDTH), key.look.px(_ROW))
        self.button.clicked.connect(self._toggle)
        line_up(QVBoxLayout(self), picture, self._key_frame, stretching=picture)
        self._fit()

    def allow_folding(self, allowed: bool) -> None:
        self._may_fold = allowed
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    @Slot()
    def _toggle(self) -> None:
        self._is_opened = not self._is_opened
        self._fit_height()

    def _fit(self) -> None:
        self._key.resize(self.width() - (self.button.width() if self._may_fold else 0), self._key.height())
        self._fit_height()

    @Slot()
    def _fit_height(self) -> None:
        look = self._key.look
        rows = max(1, (self.height() - look.px(_HEIGHT_FOR_PICTURE)) // look.px(2 * _ROW))
        allowed = look.px(_MARGIN + _ROW * rows)
        is_too_tall = self._may_fold and self._key.height() > allowed
        height = allowed if is_too_tall and not self._is_opened else self._key.height()
        self._key_frame.setFixedHeight(height)
        self.button.setVisible(is_too_tall and (self._is_opened or self._key.rows_in_use > rows))
        self.button.setText("Less" if self._is_opened else "More…")
        self.button.move(self._key.width(), height - self.button.height() - 1)
