"""Drawing formulas and numbers larger when a slide gives them much room."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Generic, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look

Content = TypeVar("Content", bound=QWidget)
_LARGEST = 2.0
_STEP = 0.2  # so that a small change of size builds nothing anew
_MOST_STRETCH = 1.3  # of the content's height, beyond which its parts would drift apart


class Enlarged(QWidget, Generic[Content]):
    """Holds a widget, and on a slide builds it anew at the largest scale that fits.

    The content is in no layout, so that its size cannot change the room from which that size was chosen.
    """

    rebuilt = Signal()  # the new content must be told what to show

    def __init__(self, look: Look, build: Callable[[Look], Content], width: float, height: float) -> None:
        """`width` and `height` are what the content needs at a scale of 1."""
        super().__init__()
        self._look = look
        self._build = build
        self._needed_width = look.px(width)
        self._needed_height = look.px(height)
        self._growth = 1.0
        self.content = build(look)
        self.content.setParent(self)
        self.setMinimumHeight(self._needed_height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Build the content again if another scale now fits, and place it a little above the middle."""
        growth = 1.0
        if self._look.slide:
            fitting = min(self.width() / self._needed_width, self.height() / self._needed_height)
            growth = min(max(1.0, _STEP * math.floor(fitting / _STEP)), _LARGEST)
        if growth != self._growth:
            self._growth = growth
            self.content.hide()
            self.content.deleteLater()
            self.content = self._build(replace(self._look, scale=round(self._look.scale * growth, 2)))
            self.content.setParent(self)
            self.content.show()
            self.rebuilt.emit()
        height = min(self.height(), round(_MOST_STRETCH * growth * self._needed_height))
        self.content.setGeometry(0, (self.height() - height) // 3, self.width(), height)
