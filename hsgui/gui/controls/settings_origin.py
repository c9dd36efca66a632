"""A note under an algorithm's sliders, for settings that may not suit it, with a button that changes them.

For example, an algorithm that joins a race may take another's memory size, and not that of its own paper.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.engine.plan import AlgorithmConfig
from hsgui.gui.controls.section import Section
from hsgui.gui.widgets.buttons import button
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up
from hsgui.scene.paper_settings import differences_from_paper, has_paper, inheritance_in_words, paper_config
from hsgui.scene.views import AlgorithmScene, CompareScene, LandscapeScene
from hsgui.scene.views.algorithms import AlgorithmSceneT


class _Note(NamedTuple):
    """What the note says, and what its button does. With no text there is no note."""

    text: str = ""
    button_text: str = ""  # without it there is no button
    change: Callable[[AlgorithmScene], AlgorithmScene] = lambda scene: scene


def _with_paper_size(scene: AlgorithmScene) -> AlgorithmScene:
    return scene.with_setting("hms", paper_config(scene, scene.focused_config).hms)


def _with_paper_config(scene: AlgorithmScene) -> AlgorithmScene:
    return scene.with_focused(paper_config(scene, scene.focused_config))


def _with_budget_to_watch(scene: AlgorithmScene) -> AlgorithmScene:
    """Give the scene the budget with which its algorithm is best watched."""
    return replace(scene.restarted(), evaluations=scene.focused_config.algorithm.watch_evaluations)


def _note_for(scene: AlgorithmScene) -> _Note:
    """Return the most important note about the algorithm in focus."""
    config = scene.focused_config
    whose = "its paper’s" if has_paper(config.algorithm) else "its default"
    inheritance = inheritance_in_words(scene, [config])
    if inheritance:
        if "hms" in scene.shared_parameters:
            return _Note(f"{inheritance} Here all share one size.")
        return _Note(inheritance, f"Use {whose} size", _with_paper_size)
    if isinstance(scene, CompareScene):
        differences = "" if scene.sweeps else differences_from_paper(scene, config)
        return _Note(differences, f"Use {whose} settings", _with_paper_config) if differences else _Note()
    return _budget_note(scene)


def _budget_note(scene: AlgorithmScene) -> _Note:
    """Suggest a larger budget, if a lone built-in algorithm has its opening settings and too few evaluations."""
    config = scene.focused_config
    algorithm = config.algorithm
    is_alone = isinstance(scene, LandscapeScene) and len(scene.configs) == 1
    is_short = scene.evaluations + scene.extension < algorithm.watch_evaluations
    if is_alone and is_short and config == AlgorithmConfig.read(algorithm, algorithm.watch) and not config.variant:
        text = f"The budget is {scene.evaluations:,} evaluations. {algorithm.label} is better to watch with more."
        return _Note(text, f"Use {algorithm.watch_evaluations:,} evaluations", _with_budget_to_watch)
    return _Note()


class SettingsOrigin(QWidget):
    """Shows the note and its button. It belongs below the sliders, so that none of them moves when it comes or goes."""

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
        self.offer.setText(note.button_text)
        self.offer.setAccessibleName(note.button_text)
        self.offer.setVisible(bool(note.button_text))
        self.setVisible(bool(note.text))
