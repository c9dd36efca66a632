"""A strip across the window for news that must not interrupt a run."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QFrame, QHBoxLayout, QProgressBar

from hsgui.gui.widgets.basic import button, label, line_up, restyle, tool

Offer = tuple[str, Callable[[], Any]]  # a button's text, and what it does


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.message = label(wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedWidth(180)
        self.progress.setAccessibleName("Progress")
        self._offers: tuple[Offer | None, Offer | None] = (None, None)
        self.offer = button("Offer", lambda: self._accept(0))
        self.second_offer = button("Second offer", lambda: self._accept(1))
        dismiss = tool("close", "#7C8898", "Dismiss", self.hide, 16)
        parts = self.message, self.progress, self.offer, self.second_offer, dismiss
        line_up(QHBoxLayout(self), *parts, stretching=self.message, gap=6, margins=(14, 5, 8, 5))
        self.hide()

    def say(
        self, text: str, error: bool = False, offer: Offer | None = None, second_offer: Offer | None = None
    ) -> None:
        self.message.setText(text)
        restyle(self, "error", error)
        self.progress.hide()
        self._offers = (offer, second_offer)
        for widget, offered in zip((self.offer, self.second_offer), self._offers, strict=True):
            widget.setVisible(offered is not None)
            if offered is not None:
                widget.setText(offered[0])
                widget.setAccessibleName(offered[0])
        self.show()

    def _accept(self, index: int) -> None:
        if (offered := self._offers[index]) is not None:
            _, act = offered
            act()

    def show_progress(self, share: float) -> None:
        self.progress.setValue(round(100 * share))
        self.progress.show()
