"""Choosing an algorithm and setting its parameters. Everything here is derived from the algorithm's declaration."""

from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.algorithms.core.parameters import Parameter
from hsgui.algorithms.registry import FAMILIES
from hsgui.algorithms.user.variant_file import CMA_ES, Variant
from hsgui.engine.plan import AlgorithmConfig
from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.section import SliderSection
from hsgui.gui.controls.settings_origin import SettingsOrigin
from hsgui.gui.controls.sliders import ParameterField
from hsgui.gui.controls.tuning import Lock, TuningPanel
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.basic import Choice, Tabs, button, line_up, row
from hsgui.scene.views import AlgorithmScene
from hsgui.scene.views.algorithms import AlgorithmSceneT
from hsgui.support import extras
from hsgui.tuning.tuning import has_tally, shared_parameters

WATCH = "Good to watch"
_LOAD, _WRITE = object(), object()


@lru_cache(maxsize=8)
def _presets(algorithm: Algorithm) -> dict[str, AlgorithmConfig]:
    presets = {WATCH if algorithm.watch else "From the file": algorithm.watch, **algorithm.presets}
    return {name: AlgorithmConfig.read(algorithm, options) for name, options in presets.items()}


def _with_preset(scene: AlgorithmScene, name: str) -> AlgorithmScene:
    return scene.with_focused(_presets(scene.focused_config.algorithm)[name])


def _with_algorithm(scene: AlgorithmScene, chosen: Variant | str) -> AlgorithmScene:
    return scene.with_variant(chosen) if isinstance(chosen, Variant) else scene.with_algorithm(chosen)


class AlgorithmControls(SliderSection[AlgorithmSceneT]):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Algorithm")
        self._variants: dict[Path, Variant] | None = None
        self.racers = self.add(Tabs("Racer", self.chooser(lambda scene, index: scene.with_display(focus=index + 1))))
        self.algorithm = self.add(Choice("Algorithm", self._choose))
        self.preset = Choice("Settings", self.chooser(_with_preset))
        self.tuning = TuningPanel(session.tuner, look)
        self._offers_tuning = has_tally(session.scene)
        self._locks: dict[str, Lock] = {}
        self.add(row(self.preset, self.tuning.button))
        self.add(self.tuning)
        if not self._offers_tuning:
            self.tuning.button.hide()
        session.tuner.changed.connect(self._show_tuning)
        self._sliders = line_up(QVBoxLayout(self.add(QWidget())), gap=5, margins=(0, 2, 0, 0))
        self.add_note()
        self.origin = self.add(SettingsOrigin(self))
        self.race = button("Race another", self.chooser(lambda scene, _: scene.with_another_algorithm()))
        self.leave = button("Remove this one", self.chooser(lambda scene, _: scene.without_algorithm(scene.focus)))
        self.add(row(self.race, self.leave))

    def field_for(self, parameter: Parameter) -> ParameterField:
        field = super().field_for(parameter)
        field.slider.sliderReleased.connect(self._show_tuning)
        if self._offers_tuning:
            lock = Lock(parameter, self.look, partial(self.session.tuner.toggle_lock, parameter.name))
            self._locks[parameter.name] = lock
            field.add_button(lock.button)
        return field

    @Slot()
    def _show_tuning(self) -> None:
        if not self._offers_tuning:
            return
        tuner = self.session.tuner
        locked = tuner.locked
        shared = shared_parameters(self.session.scene)
        for name in self.fields:
            self._locks[name].show_state(name in locked, name in shared, is_tuning=tuner.progress is not None)
        # The panel is above the sliders, so hiding it in a drag would move the slider from under the pointer.
        self.tuning.refresh(keep_place=any(field.slider.isSliderDown() for field in self.fields.values()))

    def _choose(self, chosen: Any) -> None:
        if chosen in (_LOAD, _WRITE):
            self.refresh()
            self.session.file_wanted.emit("variant", chosen is _WRITE)
        else:
            self.chooser(_with_algorithm)(chosen)

    def _offer_algorithms(self, scene: AlgorithmScene) -> None:
        """A variant stays on the list once it has been loaded."""
        racing = {each.file: each.variant for each in scene.configs if each.file and each.variant}
        if (variants := (self._variants or {}) | racing) == self._variants:
            return
        self._variants = variants
        groups: dict[str, list[tuple[Any, str]]] = {
            family: [(each.name, f"{each.label} · {each.title}") for each in members]
            for family, members in FAMILIES.items()
        }
        groups["Baselines"] += [(CMA_ES, "CMA-ES · For comparison, with restarts")] * extras.is_installed("cmaes")
        own: list[tuple[Any, str]] = [(each, f"{each.label} · {each.title}") for each in variants.values()]
        self.algorithm.offer(
            groups | {"Your own": [*own, (_LOAD, "Load a variant…"), (_WRITE, "Write a new variant…")]}
        )

    def show_scene(self, scene: AlgorithmSceneT) -> None:
        self.setVisible(scene.has_algorithms and "names" not in self.session.hidden)
        self._offer_algorithms(scene)
        config = scene.focused_config
        presets = _presets(config.algorithm)
        self._show_racers(scene)
        self.origin.show_scene(scene)
        self.algorithm.show_value(config.variant if config.file else config.name)
        self.preset.setPlaceholderText("Settings: tuned" if scene.is_tuned(config) else "Settings: your own")
        self.preset.offer({"": [(name, f"Settings: {name}") for name in presets]})
        self.preset.show_value(next((name for name, preset in presets.items() if preset == config), None))
        self.offer(config.algorithm.parameters, self._sliders)
        self._show_tuning()
        super().show_position(scene)

    def show_position(self, scene: AlgorithmSceneT) -> None:
        if scene.focused_config.changes:
            super().show_position(scene)

    def _show_racers(self, scene: AlgorithmScene) -> None:
        names = [config.algorithm.label for config in scene.configs]
        numbered = [f"{name} ({number})" if names.count(name) > 1 else name for number, name in enumerate(names, 1)]
        self.racers.show_tabs(numbered, scene.focus)
        self.racers.setVisible(len(scene.configs) > 1)
        self.leave.setVisible(len(scene.configs) > 1)
        self.race.setEnabled(len(scene.configs) < scene.most_algorithms)
