"""The sidebar's section for the seed, the budget and what the map shows. Other sections borrow its fields."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox

from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.fields import Field
from hsgui.gui.controls.section import Section
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.buttons import check_box, icon_button
from hsgui.problems.thresholds import threshold_text
from hsgui.scene.model import Scene, SceneT
from hsgui.scene.views import AlgorithmScene, LandscapeScene, RaceScene
from hsgui.scene.views.algorithms import AlgorithmSceneT
from hsgui.support import checks

_BOX_WIDTH = 92


def _with_seed(scene: Scene, text: str) -> Scene:
    return replace(scene.restarted(), seed=checks.count("seed", text, 0, checks.MAX_SEED))


def _with_budget(scene: AlgorithmScene, text: str) -> Scene:
    return replace(scene.restarted(), evaluations=checks.count("evaluations", text, 1, checks.MAX_EVALUATIONS))


def seed_field(section: Section[SceneT]) -> Field:
    """Make a field for the seed, with a button that picks a new one."""
    field = Field("Seed", section.editor(_with_seed), width=_BOX_WIDTH)
    dice = icon_button("dice", section.look.theme.ink, "New seed", section.session.new_seed, size=18)
    field.add_before_box(dice)
    return field


def budget_field(section: Section[AlgorithmSceneT]) -> Field:
    """Make a field for the number of evaluations."""
    return Field("Evaluations", section.editor(_with_budget), width=_BOX_WIDTH)


def threshold_field(section: Section[AlgorithmSceneT]) -> Field:
    """Make a field for how near the optimum a run must come to count as a success."""
    field = Field("Success within", section.editor(lambda scene, text: scene.with_threshold(text)), width=_BOX_WIDTH)
    field.setToolTip("A gap in f, or a share of the optimum such as 2%. Clear it for the one that suits the problem.")
    return field


def show_threshold(field: Field, scene: AlgorithmScene) -> None:
    """Show the scene's threshold in a field made by `threshold_field`."""
    problem = scene.chosen_problem
    field.show_value(threshold_text(scene.threshold_of(problem), problem))


class RunControls(Section[RaceScene]):
    """The seed and the budget of a run or a race, with check boxes for what is shown of it."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Run")
        self.seeds = self._add_check_box("Other seeds", "seeds")
        self.seed = self.add(seed_field(self))
        self.budget = self.add(budget_field(self))
        self.threshold = self.add(threshold_field(self))
        self.follow = self._add_check_box("Camera follows the memory", "follow")
        self.backdrop = self._add_check_box("Show the landscape’s colours", "backdrop")
        self.landings = self._add_check_box("Where can the next harmony land?", "landings")

    def _add_check_box(self, text: str, key: str) -> QCheckBox:
        """Add a check box that sets the display option `key`."""
        return self.add(check_box(text, self.chooser(lambda scene, is_on: scene.with_display(**{key: is_on}))))

    def show_scene(self, scene: RaceScene) -> None:
        self.seed.show_value(scene.seed)
        self.budget.show_value(scene.evaluations)
        self.seeds.setChecked(scene.display.seeds)
        show_threshold(self.threshold, scene)
        has_successes = isinstance(scene, LandscapeScene) and scene.problem.build().optimum is not None
        self.threshold.setVisible(scene.display.seeds and has_successes and len(scene.configs) == 1)
        self.follow.setChecked(scene.display.follow)
        self.landings.setChecked(scene.display.landings)
        self.landings.setVisible(not scene.runs_python)
        self.backdrop.setChecked(scene.display.backdrop)
        # Colours are worth turning off only for a Python function. Once they are off, the box stays for any function.
        self.backdrop.setVisible(bool(scene.problem.function.python) or not scene.display.backdrop)
