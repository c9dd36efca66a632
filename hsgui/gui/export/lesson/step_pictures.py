"""What a lesson's web page and its handout share: a step's pictures, and its settings in words."""

from collections.abc import Iterable

from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.gui.appearance.look import Theme
from hsgui.gui.export.renderer import PictureOptions, Renderer
from hsgui.scene.model import Scene
from hsgui.scene.views import AlgorithmScene, CompareScene, VarianceScene
from hsgui.support.numerals import counted

_SIZE = (1200, 520)
_LONE_CHART_SIZE = (820, 540)  # narrower, so that its type is still legible on a phone or a printed page
_TEXT_PANELS = {"score", "caption", "tally"}


def renderer_for(scene: Scene, theme: Theme) -> Renderer:
    """Return a renderer that draws the scene as a slide, at a size that suits its panels."""
    charts = set(scene.slide_panels) - _TEXT_PANELS
    is_lone_chart = len(charts) < 2 and "map" not in charts
    return Renderer(scene, PictureOptions(_LONE_CHART_SIZE if is_lone_chart else _SIZE, theme), slide=True)


def _listed(settings: Iterable[tuple[Parameter, Value]]) -> str:
    return ", ".join(f"{parameter.label} {value}" for parameter, value in settings)


def settings_in_words(scene: Scene, hidden: tuple[str, ...] = ()) -> str:
    """State a scene's problem, budget, seed and settings. The algorithms are left out if their "names" are hidden."""
    if isinstance(scene, CompareScene) and scene.table:
        return f"Table {scene.table}, {counted(scene.runs, 'run')} a cell. Seed {scene.seed}."
    if isinstance(scene, VarianceScene):
        unused = "bw" if scene.variance.adaptive else "k"
        used = {parameter: value for parameter, value in scene.settings().items() if parameter.name != unused}
        return f"{_listed(used.items())}. Seed {scene.seed}."
    assert isinstance(scene, AlgorithmScene)
    problems = "; ".join(problem.label for problem in scene.problems)
    sentences = [f"{problems}; {scene.evaluations:,} evaluations; seed {scene.seed}."]
    if "names" not in hidden:
        for config in scene.configs:
            settings = ((config.algorithm.parameter(name), value) for name, value in config.settings)
            sentences.append(f"{config.algorithm.label}: {_listed(settings)}.")
    return " ".join(sentences)
