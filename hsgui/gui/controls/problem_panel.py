"""Choosing the function to optimise."""

from hsgui.gui.controls.fields import Field
from hsgui.gui.controls.panel import Panel
from hsgui.gui.controls.typeset import Typeset
from hsgui.gui.controls.widgets import Choice
from hsgui.gui.look import Look
from hsgui.gui.session import Session
from hsgui.problems.catalogue import FUNCTIONS
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.model import Scene


class ProblemPanel(Panel):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Problem")
        choose = self.chooser(lambda scene, name: scene.with_problem(ProblemSpec.read(name)))
        self.choice = self.add(Choice("Problem", choose, ((name, each.title) for name, each in FUNCTIONS.items())))
        self.formula = self.add(Typeset(look, height=44))
        resize = self.editor(lambda scene, dim: scene.with_problem(scene.problem.edited(dim=dim)))
        self.dim = self.add(Field("Variables", resize))

    def show_scene(self, scene: Scene) -> None:
        self.choice.show_value(scene.problem.name)
        self.formula.show_latex("f=" + scene.problem.build().function.latex)
        self.dim.show_value(scene.problem.dim)
        self.dim.setVisible(scene.view != "niching")
