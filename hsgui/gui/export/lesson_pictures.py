"""What a lesson's web page and its handout share: a step's pictures, and its settings in words."""

from collections.abc import Iterable

from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.gui.appearance.look import Theme
from hsgui.gui.export.renderer import PictureOptions, Renderer
from hsgui.scene.model import Scene
from hsgui.scene.views import AlgorithmScene, CompareScene, VarianceScene
from hsgui.support.numerals import counted


def renderer_for(scene: Scene, theme: Theme) -> Renderer:
    """A lone chart is drawn narrower, so that its type survives a phone or a printed page."""
    alone = len(set(scene.slide_panels) - {"score", "caption", "tally"}) < 2 and "map" not in scene.slide_panels
    return Renderer(scene, PictureOptions((820, 540) if alone else (1200, 520), theme), slide=True)


def settings_in_words(scene: Scene, hidden: tuple[str, ...] = ()) -> str:
    def listed(settings: Iterable[tuple[Parameter, Value]]) -> str:
        return ", ".join(f"{parameter.label} {value}" for parameter, value in settings)

    if isinstance(scene, CompareScene) and scene.table:
        return f"Table {scene.table}, {counted(scene.runs, 'run')} a cell. Seed {scene.seed}."
    if isinstance(scene, VarianceScene):
        unused = "bw" if scene.variance.adaptive else "k"
        return f"{listed(pair for pair in scene.settings().items() if pair[0].name != unused)}. Seed {scene.seed}."
    assert isinstance(scene, AlgorithmScene)
    racers = []
    for config in () if "names" in hidden else scene.configs:
        settings = ((config.algorithm.parameter(name), value) for name, value in config.settings)
        racers.append(f"{config.algorithm.label}: {listed(settings)}.")
    problems = "; ".join(problem.label for problem in scene.problems)
    return " ".join([f"{problems}; {scene.evaluations:,} evaluations; seed {scene.seed}.", *racers])
