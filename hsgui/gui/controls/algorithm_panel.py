"""Choosing an algorithm and setting its parameters. Everything here is derived from the algorithm's declaration."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.algorithms.algorithm import Algorithm
from hsgui.algorithms.registry import FAMILIES
from hsgui.engine.plan import Entrant
from hsgui.gui.controls.fields import ParameterField
from hsgui.gui.controls.panel import Panel
from hsgui.gui.controls.widgets import Choice, Tabs, button, row
from hsgui.gui.look import Look
from hsgui.gui.session import Session
from hsgui.scene.model import Scene

WATCH = "Good to watch"


def _presets(algorithm: Algorithm) -> dict[str, Entrant]:
    presets = {WATCH: algorithm.watch, **algorithm.presets}
    return {name: Entrant.read(algorithm.name, options) for name, options in presets.items()}


def _in_focus(scene: Scene, entrant: Entrant) -> Scene:
    entrants = (*scene.entrants[: scene.focus], entrant, *scene.entrants[scene.focus + 1 :])
    return scene.with_entrants(entrants, scene.focus)


def _with_algorithm(scene: Scene, name: str) -> Scene:
    """A budget that was the old algorithm's own becomes the new one's; one that was chosen stays."""
    chosen = _in_focus(scene, scene.entrant_for(name, scene.entrants[scene.focus] if len(scene.entrants) > 1 else None))
    if scene.view == "landscape" and scene.evaluations == max(
        entrant.algorithm.watch_evaluations for entrant in scene.entrants
    ):
        return replace(chosen, evaluations=max(entrant.algorithm.watch_evaluations for entrant in chosen.entrants))
    return chosen


def _with_preset(scene: Scene, name: str) -> Scene:
    return _in_focus(scene, _presets(scene.entrants[scene.focus].algorithm)[name])


def _with_option(name: str, scene: Scene, value: object) -> Scene:
    return scene.with_option(scene.focus, name, value)


class ParameterFields(QWidget):
    """The fields of the algorithm in focus, showing the values in force at the timeline's position."""

    def __init__(self, panel: Panel) -> None:
        super().__init__()
        self.fields: dict[str, ParameterField] = {}
        self._panel, self._algorithm = panel, ""
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 2, 0, 0)
        self._column.setSpacing(6)

    def show_scene(self, scene: Scene) -> None:
        entrant = scene.entrants[scene.focus]
        if entrant.name != self._algorithm:
            self._rebuild(entrant.algorithm)
        low, high = scene.chosen_problem.build().bounds[0]
        for name, value in entrant.options_at(scene.position).items():
            self.fields[name].span = float(high - low)
            self.fields[name].show_value(value)

    def _rebuild(self, algorithm: Algorithm) -> None:
        for field in self.fields.values():
            field.entry.setModified(False)
            field.hide()
            field.deleteLater()
        self._algorithm, self.fields = algorithm.name, {}
        for parameter in algorithm.parameters:
            commit = self._panel.editor(partial(_with_option, parameter.name), parameter.name)
            self.fields[parameter.name] = ParameterField(parameter, commit)
            self._column.addWidget(self.fields[parameter.name])


class AlgorithmPanel(Panel):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Algorithm")
        self.racers = self.add(Tabs("Racer", self.chooser(lambda scene, index: scene.with_display(focus=index + 1))))
        self.algorithm = self.add(Choice("Algorithm", self.chooser(_with_algorithm)))
        self.algorithm.offer(
            {
                family: [(each.name, f"{each.label} · {each.title}") for each in members]
                for family, members in FAMILIES.items()
            }
        )
        self.preset = self.add(Choice("Settings", self.chooser(_with_preset)))
        self.preset.setPlaceholderText("Settings: your own")
        self.parameters = self.add(ParameterFields(self))
        self.race = button("Race another", self.chooser(lambda scene, _: scene.with_rival()))
        self.leave = button("Remove this one", self.chooser(lambda scene, _: scene.without_racer(scene.focus)))
        self.add(row(self.race, self.leave))

    def show_scene(self, scene: Scene) -> None:
        entrant = scene.entrants[scene.focus]
        presets = _presets(entrant.algorithm)
        self._show_racers(scene)
        self.algorithm.show_value(entrant.name)
        self.preset.offer({"": [(name, f"Settings: {name}") for name in presets]})
        self.preset.show_value(next((name for name, preset in presets.items() if preset == entrant), None))
        self.parameters.show_scene(scene)

    def show_position(self, scene: Scene) -> None:
        if scene.entrants[scene.focus].changes:
            self.parameters.show_scene(scene)

    def _show_racers(self, scene: Scene) -> None:
        names = [entrant.algorithm.label for entrant in scene.entrants]
        numbered = [f"{name} ({number})" if names.count(name) > 1 else name for number, name in enumerate(names, 1)]
        self.racers.show_tabs(numbered, scene.focus)
        self.racers.setVisible(len(scene.entrants) > 1)
        self.leave.setVisible(len(scene.entrants) > 1)
        self.race.setEnabled(len(scene.entrants) < scene.most_entrants)
