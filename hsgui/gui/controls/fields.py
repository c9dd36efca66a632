"""Fields that take a value, and show beside themselves why one was refused."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QGridLayout, QLineEdit, QWidget

from hsgui.gui.widgets.basic import label, restyle
from hsgui.gui.widgets.tab_order import release_focus
from hsgui.support.checks import SettingError

Commit = Callable[[Any], None]  # raises SettingError to refuse


class TextBox(QLineEdit):
    """A box in which Enter uses the text, and Escape takes it back."""

    escaped = Signal()

    @property
    def has_unused_text(self) -> bool:
        """Whether its text is still being typed, or was refused."""
        return self.isModified() or bool(self.property("bad"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() == Qt.Key.Key_Escape:
            event.accept()
            self.escaped.emit()
            release_focus(self)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.accept()
            if not self.property("bad"):
                release_focus(self)  # so that Space plays again


def finish_typing() -> None:
    """Use any text that is being typed, as leaving its box would. Call this while the box's scene is still on show."""
    if isinstance(box := QApplication.focusWidget(), TextBox):
        box.editingFinished.emit()


class Field(QWidget):
    """A name and a text box. Numbers are text, so that 0,02 and 1e-6 are read the same way in every locale."""

    keeps_refused_text = False  # even while other things are edited; for text that took effort to type

    def __init__(
        self, name: str, commit: Commit, help: str = "", width: int | None = 76, entry: TextBox | None = None
    ) -> None:
        super().__init__()
        self._commit, self._shown = commit, ""
        self.entry = entry or TextBox()
        self.entry.escaped.connect(self.revert)
        self.entry.setAccessibleName(name)
        self.entry.setAccessibleDescription(help)
        self.entry.editingFinished.connect(self._typed)
        self.name = label(name, "name")
        self.error = label("", "error", wrap=True)
        self.error.hide()
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setHorizontalSpacing(8)
        self.grid.setVerticalSpacing(1)
        self.grid.addWidget(self.name, 0, 0)
        self.grid.addWidget(self.entry, 0, 2)
        self.grid.addWidget(self.error, 2, 0, 1, 3)
        self.grid.setColumnStretch(1 if width else 2, 1)
        if width:
            self.entry.setFixedWidth(width)
            self.entry.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.help = label(help, "help", wrap=True)
        self.grid.addWidget(self.help, 1, 0, 1, 3)
        self.help.setVisible(bool(help))

    def show_value(self, value: object) -> None:
        """What is being typed is left alone."""
        text = f"{value:.12g}" if isinstance(value, float) else str(value)
        changed, self._shown = text != self._shown, text
        abandoned = self.error.isVisibleTo(self) and not self.entry.hasFocus() and not self.keeps_refused_text
        if (changed or abandoned) and not self.entry.isModified():
            self.revert()

    @Slot()
    def revert(self) -> None:
        self.entry.setText(self._shown)
        self.entry.setCursorPosition(0)
        self.complain(None)

    def complain(self, error: SettingError | None) -> None:
        self.error.setText(str(error or ""))
        self.error.setVisible(error is not None)
        restyle(self.entry, "bad", error is not None)

    def offer(self, value: object) -> bool:
        try:
            self._commit(value)
        except SettingError as error:
            self.complain(error)
            return False
        self.complain(None)
        return True

    def submit(self, value: object) -> None:
        self.entry.setModified(False)
        if self.offer(value):
            self.revert()

    @Slot()
    def _typed(self) -> None:
        if self.entry.isModified():
            self.submit(self.entry.text())


def split_list(text: str) -> list[str]:
    """Numbers separated by semicolons, spaces or "to". A comma separates only where it cannot be a decimal comma."""
    words = re.split(r"\s*;\s*|,?\s+(?:to\s+)?|,(?=[-−])", text.strip().strip("[]()").strip())
    if len(words) == 1 and (words[0].count(",") > 1 or "." in words[0]):
        words = words[0].split(",")
    return [word for word in words if word]


def split_range(text: str) -> list[str]:
    """Two numbers, so a lone comma must be what separates them."""
    ends = split_list(text)
    return ends[0].split(",") if len(ends) == 1 else ends


def range_text(low: float, high: float) -> str:
    return f"{low:.12g} to {high:.12g}"


def split_ranges(text: str) -> list[list[str]]:
    return [split_range(part) for part in re.split(r";|(?<=[])])\s*,", text) if part.strip()]


def ranges_text(ranges: Sequence[Sequence[float]]) -> str:
    texts = [range_text(low, high) for low, high in ranges]
    return "; ".join(texts[:1] if len(set(texts)) == 1 else texts)
