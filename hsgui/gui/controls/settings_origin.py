"""A note under an algorithm's sliders: what it has inherited, with a button for what would be its own."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.engine.plan import AlgorithmConfig
from hsgui.gui.controls.section import Section
from hsgui.gui.widgets.basic import button, label, line_up
from hsgui.scene.paper_settings import differences_from_paper, has_paper, inheritance_in_words, paper_config
from hsgui.scene.views import AlgorithmScene, CompareScene, LandscapeScene
from hsgui.scene.views.algorithms import AlgorithmSceneT


class _Note(NamedTuple):
    text: str = ""
    offer: str = ""  # the words on the button; without them there is none
    change: Callable[[AlgorithmScene], AlgorithmScene] = lambda scene: scene


def _with_paper_size(scene: AlgorithmScene) -> AlgorithmScene:
    return scene.with_setting("hms", paper_config(scene, scene.focused_config).hms)


def _with_paper_config(scene: AlgorithmScene) -> AlgorithmScene:
    return scene.with_focused(paper_config(scene, scene.focused_config))


def _with_budget_to_watch(scene: AlgorithmScene) -> AlgorithmScene:
    return replace(scene.restarted(), evaluations=scene.focused_config.algorithm.watch_evaluations)


def _note_for(scene: AlgorithmScene) -> _Note:
    config: AlgorithmConfig = scene.focused_config
    algorithm = config.algorithm
    whose = "its paper’s" if has_paper(algorithm) else "its default"
    if inheritance := inheritance_in_words(scene, [config]):
        if "hms" in scene.shared_parameters:
            return _Note(f"{inheritance} Here all share one size.")
        return _Note(inheritance, f"Use {whose} size", _with_paper_size)
    if isinstance(scene, CompareScene):
        differences = "" if scene.sweeps else differences_from_paper(scene, config)
        return _Note(differences, f"Use {whose} settings", _with_paper_config) if differences else _Note()
    is_alone = isinstance(scene, LandscapeScene) and len(scene.configs) == 1
    is_short = scene.evaluations + scene.extension < algorithm.watch_evaluations
    if is_alone and is_short and config == AlgorithmConfig.read(algorithm, algorithm.watch) and not config.variant:
        text = f"The budget is {scene.evaluations:,} evaluations. {algorithm.label} is better to watch with more."
        return _Note(text, f"Use {algorithm.watch_evaluations:,} evaluations", _with_budget_to_watch)
    return _Note()


class SettingsOrigin(QWidget):
    """It belongs below the sliders, so that none of them moves when it comes or goes."""

    def __init__(self, section: Section[AlgorithmSceneT]) -> None:
        super().__init__()
        self._note = _Note()
        self.text = label("", "help", wrap=True)
        self.offer = button("Offer", section.chooser(lambda scene, _: self._note.change(scene)))
        line_up(QVBoxLayout(self), self.text, self.offer, gap=4)
        self.hide()

    def show_scene(self, scene: AlgorithmScene) -> None:
        note = _note_for(scene)
        if note == self._note:
            return
        self._note = note
        self.text.setText(note.text)
        self.offer.setText(note.offer)
        self.offer.setAccessibleName(note.offer)
        self.offer.setVisible(bool(note.offer))
        self.setVisible(bool(note.text))
