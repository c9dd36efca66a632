"""Which panels of a scene can be exported alone, as figures. No Qt, so that a wrong name is refused at once."""

from dataclasses import replace

from hsgui.scene.model import Scene
from hsgui.scene.views import CompareScene, RaceScene, VarianceScene
from hsgui.support import checks
from hsgui.support.checks import SettingError

_TITLES = {
    "map": "Map",
    "score": "Score",
    "tally": "Other seeds",
    "caption": "Caption",
    "convergence": "Convergence",
    "variance": "Variance",
    "schedules": "Bandwidth and rates",
    "bandwidth": "Bandwidth",
    "rates": "Rates",
    "memory": "Memory",
    "variables": "All variables",
    "pseudocode": "Algorithm card",
    "design": "Design",
    "held": "Peaks held",
    "peaks": "Each peak",
    "verdicts": "Verdicts",
    "cloud": "Cloud",
    "histogram": "Histogram",
    "members": "Members",
    "best": "Best value",
    "lemma": "Lemma 1.1",
    "terms": "Theorem 1",
    "phase": "Phase map",
    "results": "Final results",
    "statistics": "Statistics",
    "runs": "Every run",
    "sweep": "Sweep",
    "table": "The paper’s table",
    "ecdf": "ECDF",
    "ranks": "Ranks",
}


def _has_content(scene: Scene, name: str) -> bool:
    """Return whether the panel would draw anything for this kind of scene."""
    if name == "caption":
        return True
    if isinstance(scene, CompareScene) and scene.table:
        return name == "table"
    if isinstance(scene, CompareScene) and scene.sweeps:
        return name == "sweep"
    if isinstance(scene, VarianceScene) and name == "best":
        return scene.variance.selection
    if isinstance(scene, VarianceScene) and name == "members":
        return not scene.variance.selection
    return name not in ("table", "sweep")


def figure_panels(scene: Scene) -> dict[str, str]:
    """Return the title of each panel that suits the scene, by name. The main one comes first."""
    names = [name for name in scene.panels if _has_content(scene, name)]
    main = next((name for name in scene.slide_panels if name in names and name != "score"), names[0])
    return {name: _TITLES.get(name, name.capitalize()) for name in (main, *names)}


def read_panel(scene: Scene, text: str) -> str:
    """Return the name of one of the scene's panels, or raise SettingError with a list of them."""
    names = figure_panels(scene)
    name = text.strip().lower()
    if name not in names:
        listed = ", ".join(names)
        raise SettingError(f"this {scene.view} scene has no panel {checks.quoted(text)}: choose one of {listed}")
    return name


def with_only(scene: Scene, panel: str) -> Scene:
    """Return the scene as that panel alone shows it. Slow motion is turned off, as it would add its caption."""
    speed = None if scene.in_slow_motion else scene.speed
    wants_seeds = isinstance(scene, RaceScene) and (scene.wants_seeds or panel == "tally")
    return replace(scene, speed=speed).with_display(panels=(panel,), seeds=wants_seeds)
