"""The seed, the budget and the camera."""

from dataclasses import replace

from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.fields import Field
from hsgui.gui.controls.section import Section
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.basic import tick, tool
from hsgui.problems.thresholds import threshold_text
from hsgui.scene.model import Scene, SceneT
from hsgui.scene.views import AlgorithmScene, LandscapeScene, RaceScene
from hsgui.scene.views.algorithms import AlgorithmSceneT
from hsgui.support import checks


def _with_seed(scene: Scene, text: str) -> Scene:
    return replace(scene.restarted(), seed=checks.count("seed", text, 0, checks.MAX_SEED))


def _with_budget(scene: AlgorithmScene, text: str) -> Scene:
    return replace(scene.restarted(), evaluations=checks.count("evaluations", text, 1, checks.MAX_EVALUATIONS))


def seed_field(section: Section[SceneT]) -> Field:
    field = Field("Seed", section.editor(_with_seed), width=92)
    dice = tool("dice", section.look.theme.ink, "New seed", section.session.new_seed, 18)
    field.grid.addWidget(dice, 0, 1, alignment=field.entry.alignment())
    return field


def budget_field(section: Section[AlgorithmSceneT]) -> Field:
    return Field("Evaluations", section.editor(_with_budget), width=92)


def threshold_field(section: Section[AlgorithmSceneT]) -> Field:
    field = Field("Success within", section.editor(lambda scene, text: scene.with_threshold(text)), width=92)
    field.setToolTip("A gap in f, or a share of the optimum such as 2%. Clear it for the one that suits the problem.")
    return field


def show_threshold(field: Field, scene: AlgorithmScene) -> None:
    problem = scene.chosen_problem
    field.show_value(threshold_text(scene.threshold_of(problem), problem))


class RunControls(Section[RaceScene]):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Run")
        self.seed = self.add(seed_field(self))
        self.budget = self.add(budget_field(self))
        self.seeds = tick("Other seeds", self.chooser(lambda scene, on: scene.with_display(seeds=on)))
        self.column.insertWidget(2, self.seeds)
        self.threshold = self.add(threshold_field(self))
        follow = self.chooser(lambda scene, on: scene.with_display(follow=on))
        self.follow = self.add(tick("Camera follows the memory", follow))
        self.backdrop = self.add(
            tick("Show the landscape’s colours", self.chooser(lambda scene, on: scene.with_display(backdrop=on)))
        )
        landings = self.chooser(lambda scene, on: scene.with_display(landings=on))
        self.landings = self.add(tick("Where can the next harmony land?", landings))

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
        self.backdrop.setVisible(bool(scene.problem.function.python) or not scene.display.backdrop)
