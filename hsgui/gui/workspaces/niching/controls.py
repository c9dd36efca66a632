"""The controls of the Niching workspace."""

from hsgui.analysis.peaks import HOLDING_DISTANCE
from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.algorithm import AlgorithmControls
from hsgui.gui.controls.fields import Field
from hsgui.gui.controls.problem import ProblemControls
from hsgui.gui.controls.run import RunControls
from hsgui.gui.controls.section import PresetControls, Section
from hsgui.gui.session.session import Session
from hsgui.scene.views import RaceScene
from hsgui.support import checks


def _with_accuracy(scene: RaceScene, text: str) -> RaceScene:
    return scene.with_display(accuracy=checks.real("accuracy", text, 0))


class ScoringControls(Section[RaceScene]):
    """Sets how near to the top of a peak a member must be for the peak to count as climbed."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Scoring")
        explanation = (
            f"A peak is held if a member is within {HOLDING_DISTANCE:.0%} of the range from it. "
            "It is climbed if that member’s f is this near to the top."
        )
        self.accuracy = self.add(Field("Accuracy", self.editor(_with_accuracy), explanation, width=92))

    def show_scene(self, scene: RaceScene) -> None:
        self.accuracy.show_value(scene.display.accuracy)


CONTROLS = (PresetControls, ProblemControls, AlgorithmControls, ScoringControls, RunControls)
