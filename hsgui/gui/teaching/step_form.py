"""The fields of one step, in the lesson editor."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QPlainTextEdit, QVBoxLayout, QWidget

from hsgui.checks import SettingError
from hsgui.gui.widgets.basic import Choice, column, label, line_up, row, tick
from hsgui.gui.widgets.typeset import is_valid
from hsgui.numerals import counted
from hsgui.scene.lesson import HIDEABLE, KINDS, MOST_STAGED, Step
from hsgui.scene.model import Scene
from hsgui.scene.prose import pieces

_PROMPTS = {  # each field's name, its height in lines, and the kinds of step that have it
    "title": ("Title", 1, KINDS),
    "text": ("Text, with $maths$ between dollars", 4, KINDS),
    "points": ("Points, one to a line", 4, ("recap", "exercise")),
    "math": ("Formula, in LaTeX", 1, KINDS),
    "question": ("Question", 2, ("run", "exercise")),
    "answer": ("Answer", 3, ("run", "exercise")),
    "notes": ("Notes, never projected", 3, KINDS),
}


class StepForm(QWidget):
    changed = Signal(object, str)  # the step, and the field being typed in

    def __init__(self) -> None:
        super().__init__()
        self._step = Step(None)
        self._column = line_up(QVBoxLayout(self), gap=3)
        self._errors: dict[str, QLabel] = {}
        self.entries = {key: self._add_entry(key) for key in _PROMPTS}
        self._panels = QGridLayout(panels := QWidget())
        self._panels.setContentsMargins(0, 0, 0, 0)
        self.panels: dict[str, QCheckBox] = {}
        self.hides = {name: tick(name, partial(self._hide, name)) for name in HIDEABLE}
        numbers = [
            (count, f"Click through the stages of {counted(count, 'generation')}")
            for count in range(1, MOST_STAGED + 1)
        ]
        self.staged = Choice("Stages", self._stage, [(0, "Play without stages"), *numbers])
        self._for_runs = QWidget()
        parts = label("Panels; the first ticked is largest", "help"), panels, label("Hide until the answer", "help")
        line_up(QVBoxLayout(self._for_runs), *parts, row(*self.hides.values(), stretching=-1), self.staged, gap=3)
        self._column.addWidget(self._for_runs)
        self._column.addStretch(1)

    def _add_entry(self, key: str) -> QPlainTextEdit:
        name, lines, _ = _PROMPTS[key]
        entry, error = QPlainTextEdit(tabChangesFocus=True), label("", "error", wrap=True)
        entry.setAccessibleName(f"Step {key}")
        entry.setFixedHeight(20 + lines * entry.fontMetrics().lineSpacing())
        entry.textChanged.connect(partial(self._typed, key))
        self._errors[key] = error
        self._column.addWidget(column(label(name, "help"), entry, error))
        error.hide()
        return entry

    def show_step(self, step: Step, typing: bool) -> None:
        self._step = step
        for key, entry in () if typing else self.entries.items():
            value = getattr(step, key)
            with QSignalBlocker(entry):
                entry.setPlainText("\n".join(value) if key == "points" else value)
            self._errors[key].hide()
            if (holder := entry.parentWidget()) is not None:
                holder.setVisible(step.kind in _PROMPTS[key][2] or bool(value))
        self._for_runs.setVisible(step.kind == "run")
        self.staged.show_value(step.staged)
        for name, box in self.hides.items():
            box.setChecked(name in step.hide)
        if step.scene is not None:
            self._show_panels(step.scene)

    def _show_panels(self, scene: Scene) -> None:
        if tuple(self.panels) != scene.panels:
            for box in self.panels.values():
                box.hide()
                box.deleteLater()
            self.panels = {name: tick(name, partial(self._choose_panel, name)) for name in scene.panels}
            for index, box in enumerate(self.panels.values()):
                self._panels.addWidget(box, *divmod(index, 3))
        for name, box in self.panels.items():
            box.setChecked(name in scene.slide_panels)

    def _typed(self, key: str) -> None:
        text, error, message = self.entries[key].toPlainText(), self._errors[key], ""
        try:
            step = self._step.edited(
                **{key: [line for line in text.splitlines() if line.strip()] if key == "points" else text}
            )
        except SettingError as refusal:
            message = f"Not kept: {refusal}"
        else:
            formulas = [step.math] if key == "math" else [part for part, is_math in pieces(text) if is_math]
            bad = next((each for each in formulas if each and not is_valid(each)), None)
            message = f"This is not LaTeX that can be set: {bad[:60]}" if bad else ""
            if step != self._step:
                self.changed.emit(step, key)
        error.setText(message)
        error.setVisible(bool(message))

    def _hide(self, name: str, hidden: bool) -> None:
        self.changed.emit(self._step.edited(hide=_toggled(self._step.hide, name, hidden)), "")

    def _stage(self, generations: int) -> None:
        self.changed.emit(self._step.edited(staged=generations), "")

    def _choose_panel(self, name: str, shown: bool) -> None:
        if (scene := self._step.scene) is not None:
            scene = scene.with_display(panels=_toggled(scene.slide_panels, name, shown) or (name,))
            self.changed.emit(replace(self._step, scene=scene), "")


def _toggled(names: tuple[str, ...], name: str, wanted: bool) -> tuple[str, ...]:
    return *(other for other in names if other != name), *[name] * wanted
