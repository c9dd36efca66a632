"""The base class and the helpers that the lab's panels share."""

from functools import lru_cache
from typing import NamedTuple

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import BLUE, SKY, Look
from hsgui.gui.panels.panel import Panel
from hsgui.playback.frame import Frame
from hsgui.scene.views import VarianceScene
from hsgui.support.arrays import Floats


class ExactTheory(NamedTuple):
    """What Theorem 1 predicts, for each generation."""

    variance: Floats
    mean_squared: Floats


@lru_cache(maxsize=16)
def exact_theory(settings: VarianceSettings) -> ExactTheory:
    """Return `theory.exact`, remembered because several panels need it at every frame."""
    return ExactTheory(*theory.exact(settings))


def hides_verdicts(scene: VarianceScene) -> bool:
    """Return whether a lesson is keeping theory's answer from the class."""
    return "verdicts" in scene.display.hidden


def mean_colour(look: Look) -> str:
    """Return the colour of the mean of the runs, and so of the present setting."""
    return BLUE if look.theme.dark else SKY


class LabPanel(Panel[VarianceScene]):
    """A panel that draws theory as soon as the scene changes, and adds the simulation when a frame arrives."""

    is_main = True
    scene = VarianceScene()
    frame: Frame[VarianceScene] | None = None

    def show_scene(self, scene: VarianceScene) -> None:
        self.scene = scene
        if self.frame is not None and self.frame.scene.variance.selection != scene.variance.selection:
            self.frame = None  # it holds the other kind of simulation
        self.draw(scene.variance, self.frame)

    def show_frame(self, frame: Frame[VarianceScene]) -> None:
        self.frame = frame
        self.draw(self.scene.variance, frame)

    def forget_frame(self) -> None:
        self.frame = None

    def draw(self, settings: VarianceSettings, frame: Frame[VarianceScene] | None) -> None:
        """Draw the present settings, with the latest frame if there is one. That may be of earlier settings."""
        raise NotImplementedError
