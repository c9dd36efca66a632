"""The sidebar's section for choosing algorithms and setting their parameters, as each algorithm declares them."""

from enum import Enum, auto
from functools import lru_cache, partial
from pathlib import Path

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
from hsgui.gui.widgets.buttons import button
from hsgui.gui.widgets.choosers import Choice, Tabs
from hsgui.gui.widgets.layouts import line_up, row
from hsgui.scene.views import AlgorithmScene
from hsgui.scene.views.algorithms import AlgorithmSceneT
from hsgui.support import extras
from hsgui.tuning.tuning import has_tally, shared_parameters


class _FileAction(Enum):
    """The entries of the list of algorithms that ask for a variant's file."""

    LOAD = auto()
    WRITE = auto()


_Entry = str | Variant | _FileAction  # of the list of algorithms; a built-in algorithm is given by its name


@lru_cache(maxsize=8)
def _presets(algorithm: Algorithm) -> dict[str, AlgorithmConfig]:
    """Return the algorithm's ready-made settings by name, beginning with those that it opens with."""
    first_name = "Good to watch" if algorithm.watch else "From the file"
    presets = {first_name: algorithm.watch, **algorithm.presets}
    return {name: AlgorithmConfig.read(algorithm, options) for name, options in presets.items()}


def _entry_text(algorithm: Algorithm) -> str:
    return f"{algorithm.label} · {algorithm.title}"


def _with_focus(scene: AlgorithmScene, tab_index: int) -> AlgorithmScene:
    return scene.with_display(focus=tab_index + 1)  # a scene numbers its algorithms from 1


def _with_preset(scene: AlgorithmScene, name: str) -> AlgorithmScene:
    return scene.with_focused(_presets(scene.focused_config.algorithm)[name])


def _with_algorithm(scene: AlgorithmScene, chosen: Variant | str) -> AlgorithmScene:
    return scene.with_variant(chosen) if isinstance(chosen, Variant) else scene.with_algorithm(chosen)


class AlgorithmControls(SliderSection[AlgorithmSceneT]):
    """A tab for each algorithm of the scene, and the presets, tuning and sliders of the one in focus."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Algorithm")
        self._listed_variants: dict[Path, Variant] | None = None  # None until the list is first filled
        self.racers = self.add(Tabs("Racer", self.chooser(_with_focus)))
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
        slider_box = self.add(QWidget())
        self._sliders = line_up(QVBoxLayout(slider_box), gap=5, margins=(0, 2, 0, 0))
        self.add_note()
        self.origin = self.add(SettingsOrigin(self))
        self.add_racer = button("Race another", self.chooser(lambda scene, _: scene.with_another_algorithm()))
        self.remove_racer = button(
            "Remove this one", self.chooser(lambda scene, _: scene.without_algorithm(scene.focus))
        )
        self.add(row(self.add_racer, self.remove_racer))

    def field_for(self, parameter: Parameter) -> ParameterField:
        """Make the parameter's field, with a lock if the scene can be tuned."""
        field = super().field_for(parameter)
        field.slider.sliderReleased.connect(self._show_tuning)
        if self._offers_tuning:
            lock = Lock(parameter, self.look, partial(self.session.tuner.toggle_lock, parameter.name))
            self._locks[parameter.name] = lock
            field.add_button(lock.button)
        return field

    @Slot()
    def _show_tuning(self) -> None:
        """Bring the locks and the tuning panel up to date."""
        if not self._offers_tuning:
            return
        tuner = self.session.tuner
        locked = tuner.locked
        shared = shared_parameters(self.session.scene)
        is_tuning = tuner.progress is not None
        for name in self.fields:
            self._locks[name].show_state(is_locked=name in locked, is_shared=name in shared, is_tuning=is_tuning)
        # The panel is above the sliders, so hiding it in a drag would move the slider from under the pointer.
        is_dragging = any(field.slider.isSliderDown() for field in self.fields.values())
        self.tuning.refresh(keep_place=is_dragging)

    def _choose(self, chosen: _Entry) -> None:
        """Act on an entry that the user chose from the list of algorithms."""
        if isinstance(chosen, _FileAction):
            self.refresh()  # the list shows the present algorithm again, in case no file is chosen
            is_new_file = chosen is _FileAction.WRITE
            self.session.file_wanted.emit("variant", is_new_file)
        else:
            self.chooser(_with_algorithm)(chosen)

    def _fill_algorithm_list(self, scene: AlgorithmScene) -> None:
        """List the built-in algorithms by family, and then every variant that has been loaded so far."""
        in_scene = {config.file: config.variant for config in scene.configs if config.file and config.variant}
        variants = (self._listed_variants or {}) | in_scene
        if variants == self._listed_variants:
            return
        self._listed_variants = variants
        groups: dict[str, list[tuple[_Entry, str]]] = {
            family: [(algorithm.name, _entry_text(algorithm)) for algorithm in members]
            for family, members in FAMILIES.items()
        }
        if extras.is_installed("cmaes"):
            groups["Baselines"].append((CMA_ES, "CMA-ES · For comparison, with restarts"))
        groups["Your own"] = [
            *((variant, _entry_text(variant)) for variant in variants.values()),
            (_FileAction.LOAD, "Load a variant…"),
            (_FileAction.WRITE, "Write a new variant…"),
        ]
        self.algorithm.offer(groups)

    def show_scene(self, scene: AlgorithmSceneT) -> None:
        self.setVisible(scene.has_algorithms and "names" not in self.session.hidden)
        self._fill_algorithm_list(scene)
        config = scene.focused_config
        self._show_racers(scene)
        self.origin.show_scene(scene)
        self.algorithm.show_value(config.variant if config.file else config.name)
        self._show_presets(scene)
        self.offer(config.algorithm.parameters, self._sliders)
        self._show_tuning()
        self.show_settings(scene)

    def show_position(self, scene: AlgorithmSceneT) -> None:
        if scene.focused_config.changes:  # otherwise the settings are the same all along the timeline
            self.show_settings(scene)

    def _show_presets(self, scene: AlgorithmScene) -> None:
        """List the presets of the algorithm in focus, and select the one that its settings match, if any."""
        config = scene.focused_config
        presets = _presets(config.algorithm)
        self.preset.setPlaceholderText("Settings: tuned" if scene.is_tuned(config) else "Settings: your own")
        self.preset.offer({"": [(name, f"Settings: {name}") for name in presets]})
        matching = next((name for name, preset in presets.items() if preset == config), None)
        self.preset.show_value(matching)

    def _show_racers(self, scene: AlgorithmScene) -> None:
        """Show a tab for each algorithm of a race, and the buttons that add and remove one."""
        names = [config.algorithm.label for config in scene.configs]
        titles = [f"{name} ({number})" if names.count(name) > 1 else name for number, name in enumerate(names, 1)]
        is_race = len(scene.configs) > 1
        self.racers.show_tabs(titles, scene.focus)
        self.racers.setVisible(is_race)
        self.remove_racer.setVisible(is_race)
        self.add_racer.setEnabled(len(scene.configs) < scene.most_algorithms)
