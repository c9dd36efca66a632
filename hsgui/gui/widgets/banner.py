"""A strip across the window for news that must not interrupt a run."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QFrame, QHBoxLayout, QProgressBar

from hsgui.gui.widgets.basic import button, label, line_up, restyle, tool


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.message = label(wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedWidth(180)
        self.progress.setAccessibleName("Progress")
        self._act: Callable[[], Any] = lambda: None
        self.offer = button("Offer", lambda: self._act())
        parts = self.message, self.progress, self.offer, tool("close", "#7C8898", "Dismiss", self.hide, 16)
        line_up(QHBoxLayout(self), *parts, stretching=self.message, gap=6, margins=(14, 5, 8, 5))
        self.hide()

    def say(self, text: str, error: bool = False, offer: tuple[str, Callable[[], Any]] | None = None) -> None:
        self.message.setText(text)
        restyle(self, "error", error)
        self.progress.hide()
        self.offer.setVisible(offer is not None)
        if offer is not None:
            self.offer.setText(offer[0])
            self.offer.setAccessibleName(offer[0])
            self._act = offer[1]
        self.show()

    def show_progress(self, share: float) -> None:
        self.progress.setValue(round(100 * share))
        self.progress.show()
