"""The words of one step, in the lesson editor."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QLabel, QPlainTextEdit, QSizePolicy, QVBoxLayout, QWidget

from hsgui.gui.widgets.basic import column, label, line_up
from hsgui.gui.widgets.typeset import is_valid
from hsgui.lessons.lesson import KINDS, Step
from hsgui.lessons.prose import pieces
from hsgui.support.checks import SettingError

_PROMPTS = {  # each field's name, its share of the height, and the kinds of step that have it
    "title": ("Title", 0, KINDS),
    "text": ("Text. Put LaTeX between $ and $.", 4, KINDS),
    "points": ("Points, one on each line", 4, ("recap",)),
    "math": ("Formula, in LaTeX", 0, KINDS),
    "question": ("Question", 3, ("run", "exercise")),
    "answer": ("Answer", 4, ("run", "exercise")),
    "notes": ("Notes, which the class never sees", 3, KINDS),
}
_PADDING = 20  # of a box, around its lines


class StepForm(QWidget):
    """A box for each of a step's texts. The boxes share whatever height there is."""

    changed = Signal(object, str)  # the step, and the field being typed in

    def __init__(self) -> None:
        super().__init__()
        self._step = Step(None)
        self._column = line_up(QVBoxLayout(self), gap=3, margins=(0, 6, 0, 0))
        self._errors: dict[str, QLabel] = {}
        self.entries = {key: self._add_entry(key) for key in _PROMPTS}

    def _add_entry(self, key: str) -> QPlainTextEdit:
        name, share, _ = _PROMPTS[key]
        entry = QPlainTextEdit(tabChangesFocus=True)
        entry.setAccessibleName(f"Step {key}")
        entry.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        one_line = _PADDING + entry.fontMetrics().lineSpacing()
        entry.setMinimumHeight(one_line)
        if not share:
            entry.setMaximumHeight(one_line)
        entry.textChanged.connect(partial(self._typed, key))
        error = self._errors[key] = label("", "error", wrap=True)
        self._column.addWidget(column(label(name, "help"), entry, error, stretching=1), share)
        error.hide()
        return entry

    def show_step(self, step: Step, typing: bool) -> None:
        """Take up the step. While the author is `typing`, the boxes are left as they are."""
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
                holder.setVisible(step.kind in _PROMPTS[key][2] or is_list_of_tasks or bool(value))

    def _typed(self, key: str) -> None:
        text = self.entries[key].toPlainText()
        value = [line for line in text.splitlines() if line.strip()] if key == "points" else text
        try:
            step = self._step.edited(**{key: value})
        except SettingError as refusal:
            message = f"Not kept: {refusal}"
        else:
            formulas = [step.math] if key == "math" else [part for part, is_math in pieces(text) if is_math]
            bad = next((each for each in formulas if each and not is_valid(each)), None)
            message = f"This LaTeX cannot be read: {bad[:60]}" if bad else ""
            if step != self._step:
                self.changed.emit(step, key)
        self._errors[key].setText(message)
        self._errors[key].setVisible(bool(message))
