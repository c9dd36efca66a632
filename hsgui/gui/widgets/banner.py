"""A strip across the window for news that must not interrupt a run."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QHBoxLayout, QProgressBar, QPushButton

from hsgui.gui.widgets.buttons import button, icon_button
from hsgui.gui.widgets.labels import label, restyle
from hsgui.gui.widgets.layouts import line_up

Offer = tuple[str, Callable[[], object]]  # a button's text, and what it does
_DISMISS_COLOUR = "#7C8898"


class Banner(QFrame):
    """Shows one message, with an optional progress bar and up to two buttons that offer an action."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.message = label(wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedWidth(180)
        self.progress.setAccessibleName("Progress")
        self._actions: dict[QPushButton, Callable[[], object]] = {}  # for the buttons that are on show
        self.offer: QPushButton = button("Offer", lambda: self._accept(self.offer))
        self.second_offer: QPushButton = button("Second offer", lambda: self._accept(self.second_offer))
        dismiss = icon_button("close", _DISMISS_COLOUR, "Dismiss", self.hide, size=16)
        parts = self.message, self.progress, self.offer, self.second_offer, dismiss
        line_up(QHBoxLayout(self), *parts, stretching=self.message, gap=6, margins=(14, 5, 8, 5))
        self.hide()

    def say(
        self, text: str, error: bool = False, offer: Offer | None = None, second_offer: Offer | None = None
    ) -> None:
        """Show a message in place of the one before, with a button for each offer."""
        self.message.setText(text)
        restyle(self, "error", error)
        self.progress.hide()
        self._actions = {}
        self._show_offer(self.offer, offer)
        self._show_offer(self.second_offer, second_offer)
        self.show()

    def _show_offer(self, widget: QPushButton, offer: Offer | None) -> None:
        widget.setVisible(offer is not None)
        if offer is not None:
            text, action = offer
            widget.setText(text)
            widget.setAccessibleName(text)
            self._actions[widget] = action

    def _accept(self, widget: QPushButton) -> None:
        if widget in self._actions:
            self._actions[widget]()

    def show_progress(self, share: float) -> None:
        """Show the progress bar, filled to a share from 0 to 1."""
        self.progress.setValue(round(100 * share))
        self.progress.show()
