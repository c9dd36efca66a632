"""Choosing an algorithm and setting its parameters. Everything here is derived from the algorithm's declaration."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.algorithms.algorithm import Algorithm
from hsgui.algorithms.registry import FAMILIES
from hsgui.engine.plan import Entrant
from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.fields import ParameterField
from hsgui.gui.controls.section import Section
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.basic import Choice, Tabs, button, line_up, row
from hsgui.scene.model import Scene

WATCH = "Good to watch"


def _presets(algorithm: Algorithm) -> dict[str, Entrant]:
    presets = {WATCH: algorithm.watch, **algorithm.presets}
    return {name: Entrant.read(algorithm.name, options) for name, options in presets.items()}


def _with_preset(scene: Scene, name: str) -> Scene:
    return scene.with_focused(_presets(scene.entrants[scene.focus].algorithm)[name])


class ParameterFields(QWidget):
    """The fields of the algorithm in focus, showing the values in force at the timeline's position."""

    def __init__(self, section: Section) -> None:
        super().__init__()
        self.fields: dict[str, ParameterField] = {}
        self._section, self._algorithm = section, ""
        self._column = line_up(QVBoxLayout(self), gap=6, margins=(0, 2, 0, 0))

    def show_scene(self, scene: Scene) -> None:
        entrant = scene.entrants[scene.focus]
        if entrant.name != self._algorithm:
            self._rebuild(entrant.algorithm)
        for name, value in entrant.options_at(scene.position).items():
            self.fields[name].span = scene.span
            self.fields[name].show_value(value)

    def _rebuild(self, algorithm: Algorithm) -> None:
        for field in self.fields.values():
            field.entry.setModified(False)
            field.hide()
            field.deleteLater()
        self._algorithm, self.fields = algorithm.name, {}
        for parameter in algorithm.parameters:
            commit = self._section.setter(parameter.name)
            self.fields[parameter.name] = ParameterField(parameter, commit)
            self._column.addWidget(self.fields[parameter.name])


class AlgorithmControls(Section):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Algorithm")
        self.racers = self.add(Tabs("Racer", self.chooser(lambda scene, index: scene.with_display(focus=index + 1))))
        self.algorithm = self.add(Choice("Algorithm", self.chooser(lambda scene, name: scene.with_algorithm(name))))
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
