"""Labelled text boxes that show why a value was refused, and the text of lists and ranges of numbers."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QGridLayout, QLineEdit, QWidget

from hsgui.gui.widgets.labels import label, restyle
from hsgui.gui.widgets.tab_order import release_focus
from hsgui.support.checks import SettingError

Commit = Callable[[Any], None]  # uses a field's new value, or raises SettingError to refuse it

# A field's grid. The middle column is left for a slider, a dial or a button.
_NAME_COLUMN = 0
MIDDLE_COLUMN = 1
_ENTRY_COLUMN = 2
_BUTTON_COLUMN = 3
_HELP_ROW = 1
_ERROR_ROW = 2


class TextBox(QLineEdit):
    """A box in which Enter uses the text, and Escape discards what was typed."""

    escaped = Signal()

    @property
    def is_refused(self) -> bool:
        return bool(self.property("bad"))  # the style sheet marks the box by this property

    @property
    def has_unused_text(self) -> bool:
        """Whether its text is still being typed, or was refused."""
        return self.isModified() or self.is_refused

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() == Qt.Key.Key_Escape:
            event.accept()
            self.escaped.emit()
            release_focus(self)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.accept()
            if not self.is_refused:
                release_focus(self)  # so that Space plays again


def finish_typing() -> None:
    """Use any text that is being typed, as leaving its box would. Call this while the box's scene is still on show."""
    box = QApplication.focusWidget()
    if isinstance(box, TextBox):
        box.editingFinished.emit()


class Field(QWidget):
    """A name and a text box, with a line of help and any error beneath them.

    Numbers are typed as text, so that 0,02 and 1e-6 are read the same way in every locale.
    """

    keeps_refused_text = False  # even while other things are edited; for text that took effort to type

    def __init__(
        self, name: str, commit: Commit, help: str = "", width: int | None = 76, entry: TextBox | None = None
    ) -> None:
        """`width` is that of the box in pixels. With None, the box takes all the room that the name leaves."""
        super().__init__()
        self._commit = commit
        self._accepted_text = ""  # the value in use, which Escape brings back
        self.entry = entry or TextBox()
        self.entry.escaped.connect(self.revert)
        self.entry.setAccessibleName(name)
        self.entry.setAccessibleDescription(help)
        self.entry.editingFinished.connect(self._submit_typed_text)
        self.name = label(name, "name")
        self.error = label("", "error", wrap=True)
        self.error.hide()
        self.help = label(help, "help", wrap=True)
        self.grid = QGridLayout(self)
        self._lay_out(width)
        self.help.setVisible(bool(help))

    def _lay_out(self, entry_width: int | None) -> None:
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setHorizontalSpacing(8)
        self.grid.setVerticalSpacing(1)
        self.grid.addWidget(self.name, 0, _NAME_COLUMN)
        self.grid.addWidget(self.entry, 0, _ENTRY_COLUMN)
        self._place_text_lines(last_column=_ENTRY_COLUMN)
        if entry_width:
            self.grid.setColumnStretch(MIDDLE_COLUMN, 1)
            self.entry.setFixedWidth(entry_width)
            self.entry.setAlignment(Qt.AlignmentFlag.AlignRight)
        else:
            self.grid.setColumnStretch(_ENTRY_COLUMN, 1)

    def _place_text_lines(self, last_column: int) -> None:
        """Make the help and the error reach from the name to that column."""
        row_span = 1
        column_span = last_column + 1
        self.grid.addWidget(self.help, _HELP_ROW, _NAME_COLUMN, row_span, column_span)
        self.grid.addWidget(self.error, _ERROR_ROW, _NAME_COLUMN, row_span, column_span)

    def add_before_box(self, widget: QWidget) -> None:
        """Put a small widget just to the left of the text box."""
        self.grid.addWidget(widget, 0, MIDDLE_COLUMN, alignment=self.entry.alignment())

    def add_button(self, button: QWidget) -> None:
        """Put a small button at the end of the row. The lines of text below reach under it."""
        self.grid.addWidget(button, 0, _BUTTON_COLUMN)
        self._place_text_lines(last_column=_BUTTON_COLUMN)
        self.grid.setHorizontalSpacing(5)
        QWidget.setTabOrder(self.entry, button)

    def show_value(self, value: object) -> None:
        """Show the value that is now in use, unless the user is typing in the box."""
        text = number_text(value) if isinstance(value, float) else str(value)
        has_changed = text != self._accepted_text
        self._accepted_text = text
        drops_refused_text = self.error.isVisibleTo(self) and not self.entry.hasFocus() and not self.keeps_refused_text
        if (has_changed or drops_refused_text) and not self.entry.isModified():
            self.revert()

    @Slot()
    def revert(self) -> None:
        """Show the value in use, in place of any typed text and its error."""
        self.entry.setText(self._accepted_text)
        self.entry.setCursorPosition(0)
        self.show_error(None)

    def show_error(self, error: SettingError | None) -> None:
        """Show the error beneath the box, and mark the box. None clears both."""
        self.error.setText(str(error or ""))
        self.error.setVisible(error is not None)
        restyle(self.entry, "bad", error is not None)

    def try_value(self, value: object) -> bool:
        """Use the value, or show why it is refused. Return whether it was used. The box's text is left alone."""
        try:
            self._commit(value)
        except SettingError as error:
            self.show_error(error)
            return False
        self.show_error(None)
        return True

    def submit(self, value: object) -> None:
        """End any typing and try the value. If it is used, the box shows it as the scene now holds it."""
        self.entry.setModified(False)
        if self.try_value(value):
            self.revert()

    @Slot()
    def _submit_typed_text(self) -> None:
        if self.entry.isModified():
            self.submit(self.entry.text())


_LIST_SEPARATOR = re.compile(
    r"""
      \s*;\s*          # a semicolon
    | ,?\s+(?:to\s+)?  # spaces, perhaps after a comma or around "to"
    | ,(?=[-−])        # a comma before a minus sign
    """,
    re.VERBOSE,
)
_RANGE_SEPARATOR = re.compile(r";|(?<=[])])\s*,")  # a semicolon, or a comma after a closing bracket


def split_list(text: str) -> list[str]:
    """Split a list of numbers at semicolons, spaces or "to".

    A comma separates only where it cannot be a decimal comma.
    """
    without_brackets = text.strip().strip("[]()").strip()
    words = _LIST_SEPARATOR.split(without_brackets)
    if len(words) == 1:
        commas_separate = without_brackets.count(",") > 1 or "." in without_brackets
        if commas_separate:
            words = without_brackets.split(",")
    return [word for word in words if word]


def split_range(text: str) -> list[str]:
    """Split a range into its ends. There should be two, so a lone comma must be what separates them."""
    ends = split_list(text)
    return ends[0].split(",") if len(ends) == 1 else ends


def split_ranges(text: str) -> list[list[str]]:
    """Split text such as "0 to 1; 2 to 5" or "[0, 1], [2, 5]" into the ends of each range."""
    return [split_range(part) for part in _RANGE_SEPARATOR.split(text) if part.strip()]


def number_text(number: float) -> str:
    """Write a number for a text box: with any digits that a user typed, but without rounding noise."""
    return f"{number:.12g}"


def range_text(low: float, high: float) -> str:
    return f"{number_text(low)} to {number_text(high)}"


def ranges_text(ranges: Sequence[Sequence[float]]) -> str:
    """Write the ranges with semicolons between them, or just one if they are all alike."""
    texts = [range_text(low, high) for low, high in ranges]
    if len(set(texts)) == 1:
        return texts[0]
    return "; ".join(texts)
