"""What a step's slide shows, in the lesson editor: its panels, its sliders, and what waits for the answer."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QVBoxLayout, QWidget

from hsgui.gui.widgets.buttons import check_box
from hsgui.gui.widgets.choosers import Choice
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up
from hsgui.lessons.exercise import MOST_CONTROLS, adjustable, opening_scene_of
from hsgui.lessons.lesson import HIDEABLE, MOST_STAGED, Step
from hsgui.scene.views import AlgorithmScene
from hsgui.support.numerals import counted

_COLUMNS = 3


class Ticks(QWidget):
    """A heading over boxes to tick. `choose` is given the names that are ticked, in the order of their ticking."""

    def __init__(self, heading: str, choose: Callable[[tuple[str, ...]], None]) -> None:
        super().__init__()
        self._choose = choose
        self._offered: dict[str, str] = {}
        self._chosen: tuple[str, ...] = ()
        self.boxes: dict[str, QCheckBox] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(4)
        self._grid.addWidget(label(heading, "help"), 0, 0, 1, _COLUMNS)
        for number in range(_COLUMNS):
            self._grid.setColumnStretch(number, 1)

    def show_choice(self, offered: Mapping[str, str], chosen: tuple[str, ...], most: int | None = None) -> None:
        """Show a box for each name in `offered`, with its label, and tick those `chosen`. Allow at `most` so many."""
        if offered != self._offered:
            for box in self.boxes.values():
                box.hide()
                box.deleteLater()
            self._offered = dict(offered)
            self.boxes = {name: check_box(text, partial(self._toggle, name)) for name, text in offered.items()}
            for index, box in enumerate(self.boxes.values()):
                row, column = divmod(index, _COLUMNS)
                self._grid.addWidget(box, 1 + row, column)  # below the heading
        self._chosen = tuple(name for name in chosen if name in offered)
        for name, box in self.boxes.items():
            box.setChecked(name in chosen)
            box.setEnabled(name in chosen or most is None or len(self._chosen) < most)
        self.setVisible(bool(offered))

    def _toggle(self, name: str, wanted: bool) -> None:
        others = tuple(other for other in self._chosen if other != name)
        self._choose((*others, name) if wanted else others)


class SlideForm(QWidget):
    """The editor's Slide tab: the choices of a step that has a scene."""

    changed = Signal(object, str)  # the edited step, and "" where StepForm names the field being typed in

    def __init__(self) -> None:
        super().__init__()
        self._step = Step(None)
        self.panels = Ticks("Panels. The first that you tick is the largest.", self._choose_panels)
        self.sliders = Ticks(f"Sliders, at most {MOST_CONTROLS}", lambda names: self._edit_display(controls=names))
        self.owner = Choice("Whose sliders", lambda number: self._edit_display(focus=number))
        self.hides = Ticks("Hide until the answer", lambda names: self._edit_step(hide=names))
        numbers = [
            (count, f"Click through the stages of {counted(count, 'generation')}")
            for count in range(1, MOST_STAGED + 1)
        ]
        self.staged = Choice(
            "Stages", lambda count: self._edit_step(staged=count), [(0, "Play without stages"), *numbers]
        )
        line_up(QVBoxLayout(self), self.panels, self.sliders, self.owner, self.hides, self.staged, gap=10)

    def show_step(self, step: Step) -> None:
        """Tick what the step's slide shows, whether its author chose that or it is the usual."""
        self._step = step
        scene = opening_scene_of(step)
        self.setVisible(scene is not None)
        if scene is None:
            return
        self.panels.show_choice({name: name for name in scene.panels}, scene.slide_panels)
        sliders = {name: parameter.label for name, parameter in adjustable(scene).items()}
        self.sliders.show_choice(sliders, scene.display.controls, MOST_CONTROLS)
        labels = scene.labels() if isinstance(scene, AlgorithmScene) else []
        racers = enumerate(labels, start=1)
        self.owner.offer({"": [(number, f"Sliders and captions are for {name}") for number, name in racers]})
        self.owner.show_value(scene.display.focus)
        self.owner.setVisible(bool(sliders) and len(labels) > 1)
        self.hides.show_choice({name: name for name in HIDEABLE} if step.kind == "run" else {}, step.hide)
        self.staged.show_value(step.staged)
        self.staged.setVisible(step.kind == "run")

    def _edit_step(self, **changes: object) -> None:
        self.changed.emit(self._step.edited(**changes), "")

    def _edit_display(self, **changes: object) -> None:
        if self._step.scene is not None:
            self.changed.emit(replace(self._step, scene=self._step.scene.with_display(**changes)), "")

    def _choose_panels(self, names: tuple[str, ...]) -> None:
        if names:
            self._edit_display(panels=names)
        else:  # the last panel stays
            self.show_step(self._step)
