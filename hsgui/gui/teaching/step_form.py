"""The words of one step, in the lesson editor."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QLabel, QPlainTextEdit, QSizePolicy, QVBoxLayout, QWidget

from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import column, line_up
from hsgui.gui.widgets.typeset import is_valid
from hsgui.lessons.lesson import KINDS, Step
from hsgui.lessons.prose import pieces
from hsgui.support.checks import SettingError


class _Field(NamedTuple):
    """How the form shows one of a step's texts."""

    prompt: str
    stretch: int  # its share of the spare height; with 0 it keeps to one line
    kinds: tuple[str, ...] = KINDS  # the kinds of step that have it


_FIELDS = {  # by the name of the step's attribute
    "title": _Field("Title", stretch=0),
    "text": _Field("Text. Put LaTeX between $ and $.", stretch=4),
    "points": _Field("Points, one on each line", stretch=4, kinds=("recap",)),
    "math": _Field("Formula, in LaTeX", stretch=0),
    "question": _Field("Question", stretch=3, kinds=("run", "exercise")),
    "answer": _Field("Answer", stretch=4, kinds=("run", "exercise")),
    "notes": _Field("Notes, which the class never sees", stretch=3),
}
_PADDING = 20  # of a box, around its lines
_LONGEST_QUOTATION = 60  # in characters


def _latex_error(formulas: list[str]) -> str:
    """Return a message about the first formula that cannot be typeset, or nothing if all can."""
    for formula in formulas:
        if formula and not is_valid(formula):
            return f"This LaTeX cannot be read: {formula[:_LONGEST_QUOTATION]}"
    return ""


class StepForm(QWidget):
    """A box for each of a step's texts. The boxes share whatever height there is."""

    changed = Signal(object, str)  # the step, and the field being typed in

    def __init__(self) -> None:
        super().__init__()
        self._step = Step(None)
        self._column = line_up(QVBoxLayout(self), gap=3, margins=(0, 6, 0, 0))
        self._errors: dict[str, QLabel] = {}
        self.entries = {key: self._add_entry(key) for key in _FIELDS}

    def _add_entry(self, key: str) -> QPlainTextEdit:
        """Add the box for one of _FIELDS, between its prompt and a place for its error."""
        field = _FIELDS[key]
        entry = QPlainTextEdit(tabChangesFocus=True)
        entry.setAccessibleName(f"Step {key}")
        entry.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        one_line = _PADDING + entry.fontMetrics().lineSpacing()
        entry.setMinimumHeight(one_line)
        if field.stretch == 0:
            entry.setMaximumHeight(one_line)
        entry.textChanged.connect(partial(self._typed, key))
        error = label("", "error", wrap=True)
        self._errors[key] = error
        self._column.addWidget(column(label(field.prompt, "help"), entry, error, stretching=1), field.stretch)
        error.hide()
        return entry

    def show_step(self, step: Step, typing: bool) -> None:
        """Fill the boxes that the step's kind has. While the author is `typing`, the boxes are left as they are."""
        self._step = step
        if typing:
            return
        for key, entry in self.entries.items():
            value = getattr(step, key)
            with QSignalBlocker(entry):
                entry.setPlainText("\n".join(value) if key == "points" else value)
            self._errors[key].hide()
            is_list_of_tasks = key == "points" and step.kind == "exercise" and step.scene is None
            if (holder := entry.parentWidget()) is not None:
                holder.setVisible(step.kind in _FIELDS[key].kinds or is_list_of_tasks or bool(value))

    def _typed(self, key: str) -> None:
        """Pass on what was typed in a box if the step accepts it, and show anything that is wrong with it."""
        text = self.entries[key].toPlainText()
        value = [line for line in text.splitlines() if line.strip()] if key == "points" else text
        try:
            step = self._step.edited(**{key: value})
        except SettingError as refusal:
            message = f"Not kept: {refusal}"
        else:
            formulas = [step.math] if key == "math" else [part for part, is_math in pieces(text) if is_math]
            message = _latex_error(formulas)
            if step != self._step:
                self.changed.emit(step, key)
        self._errors[key].setText(message)
        self._errors[key].setVisible(bool(message))
