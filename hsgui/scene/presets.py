"""Ready-made scenes. The first of each view is the one that it opens on."""

from functools import cache
from typing import Any

from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.thresholds import WINDOW_THRESHOLD
from hsgui.scene.model import Scene
from hsgui.scene.reading import scene_from
from hsgui.scene.views import LandscapeScene, NichingScene


@cache
def presets(view: str) -> dict[str, Scene]:
    """Return the view's presets, by the name under which the window lists them."""
    makers = {"landscape": _landscape, "niching": _niching, "variance": _variance, "compare": _compare}
    return makers[view]()


def opening_scene(view: str) -> Scene:
    return next(iter(presets(view).values()))


def _landscape() -> dict[str, Scene]:
    config = AlgorithmConfig.to_watch("ehs")
    evaluations = config.algorithm.watch_evaluations
    scene = LandscapeScene(configs=(config,), evaluations=evaluations, threshold=WINDOW_THRESHOLD)
    return {"EHS on Rastrigin": scene.with_display(follow=True, seeds=True)}


def _beside_hs(problem: str, evaluations: int, algorithm: str = "niching", **options: Any) -> Scene:
    """Return a niching race of HS against the algorithm, which is in focus."""
    scene = NichingScene.with_defaults(problem=ProblemSpec.read(problem), evaluations=evaluations)
    hs = scene.configs[0]
    return scene.with_configs((hs, scene.config_for(algorithm).restarted(options)), focus=1)


def _niching() -> dict[str, Scene]:
    shared = {"hms": 80, "hmcr": 0.75, "par": 0.6, "bw": "1%"}
    racers = [{"name": "hs", **shared}, {"name": "niching", **shared, "vicinity": 0.15, "crowd_limit": 2}]
    return {
        "One peak, or all four": scene_from(
            {"view": "niching", "evaluations": 12_000, "algorithm": racers, "display": {"focus": 2, "seeds": True}}
        ),
        "Figure 7: Himmelblau": _beside_hs("himmelblau", 100_000),
        "Figure 8: sine peaks": _beside_hs("sine-peaks", 100_000),
        "Figure 9: needle": _beside_hs("needle", 100_000),
        "Figure 10a: V too small": _beside_hs("sine-peaks", 100_000, vicinity=0.01),
        "Figure 10b: V too large": _beside_hs("sine-peaks", 100_000, vicinity=1.0),
        "Crowding holds low peaks too": _beside_hs("sine-peaks", 30_000, "crowding"),
        "Our archive, on Vincent": _beside_hs("cec2013-f7", 100_000, "archive"),
    }


def _lab(settings: dict[str, Any], pins: list[dict[str, Any]] | None = None, **other_keys: Any) -> Scene:
    """Return a variance scene that stands at its end. Each pin gives only what it changes of the settings."""
    table = {
        "view": "variance",
        "variance": settings,
        "pin": [settings | pin for pin in pins or []],
        "position": settings.get("generations", VarianceSettings.generations),
    }
    return scene_from(table | other_keys)


def _variance() -> dict[str, Scene]:
    selection = {"selection": True, "runs": 30, "generations": 150}
    several_k = selection | {"hms": 50, "par": 0.33, "runs": 50, "other_k": [0.5, 2, 3, 6]}
    figure_5 = {"dim": 15, "bounds": [-100, 100]}
    return {
        "Clear growth": _lab({"hms": 30, "hmcr": 1, "par": 0.5, "k": 1.0, "generations": 60}),
        "Example 1: ten million times larger": _lab({"hmcr": 1, "par": 0.67, "runs": 100}),
        "Figure 3: with a fixed bw it settles": _lab(
            {"hmcr": 0.9, "bw": 0.01}, pins=[{"hmcr": 0.7}, {"hmcr": 0.99}], display={"linear": True}
        ),
        "Figure 4: k = 1.17 and 1.2": _lab({}, pins=[{"k": 1.2}]),
        "Figure 4, clamped to the range": _lab({"clamp": True}),
        "Figure 5a: HS and EHS, sphere": _lab(selection, problem={"name": "sphere", **figure_5}),
        "Figure 5b: HS and EHS, rastrigin": _lab(selection, problem={"name": "rastrigin", **figure_5}),
        "Figure 7a: several k, sphere": _lab(several_k, problem={"name": "sphere", "dim": 30}),
        "Figure 7b: several k, rastrigin": _lab(several_k, problem={"name": "rastrigin", "dim": 30}),
    }


def _study(functions: list[str], dim: int, **other_keys: Any) -> Scene:
    problems = [{"name": name, "dim": dim} for name in functions]
    return scene_from({"view": "compare", "problem": problems, **other_keys})


def _compare() -> dict[str, Scene]:
    variants = ["ehs", "hs", "ihs", "ghs", "hstl"]
    baselines = ["random", "de", "pso", "es", "ga"]
    both_rates = [{"parameter": name, "from": 0.05, "to": 1, "steps": 20} for name in ("hmcr", "par")]
    return {
        "Five variants, three functions": _study(
            ["rastrigin", "ackley", "rosenbrock"], dim=10, algorithm=variants, evaluations=20_000, runs=30
        ),
        "HS against the baselines": _study(
            ["rastrigin", "cec2005-f3"], dim=10, algorithm=["hs", *baselines], evaluations=20_000, runs=30
        ),
        "HMCR and PAR, as a heat map": _study(
            ["rastrigin"],
            dim=2,
            algorithm={"name": "hs", "hms": 20, "bw": "1%"},
            evaluations=2000,
            runs=10,
            sweep=both_rates,
        ),
    }
