"""The seed, the budget and the camera."""

from dataclasses import replace

from hsgui import checks
from hsgui.gui.controls.fields import Field
from hsgui.gui.controls.panel import Panel
from hsgui.gui.controls.widgets import tick, tool
from hsgui.gui.look import Look
from hsgui.gui.session import Session
from hsgui.scene.model import Scene


def _with_seed(scene: Scene, text: str) -> Scene:
    return replace(scene.restarted(), seed=checks.count("seed", text, 0, checks.MAX_SEED))


def _with_budget(scene: Scene, text: str) -> Scene:
    return replace(scene.restarted(), evaluations=checks.count("evaluations", text, 1, checks.MAX_EVALUATIONS))


def seed_field(panel: Panel) -> Field:
    field = Field("Seed", panel.editor(_with_seed), width=92)
    dice = tool("dice", panel.look.theme.ink, "New seed", panel.session.new_seed, 18)
    field.grid.addWidget(dice, 0, 1, alignment=field.entry.alignment())
    return field


def budget_field(panel: Panel) -> Field:
    return Field("Evaluations", panel.editor(_with_budget), width=92)


class RunPanel(Panel):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Run")
        self.seed = self.add(seed_field(self))
        self.budget = self.add(budget_field(self))
        follow = self.chooser(lambda scene, on: scene.with_display(follow=on))
        self.follow = self.add(tick("Camera follows the memory", follow))
        landings = self.chooser(lambda scene, on: scene.with_display(landings=on))
        self.landings = self.add(tick("Where can the next harmony land?", landings))

    def show_scene(self, scene: Scene) -> None:
        self.seed.show_value(scene.seed)
        self.budget.show_value(scene.evaluations)
        self.follow.setChecked(scene.display.follow)
        self.landings.setChecked(scene.display.landings)
