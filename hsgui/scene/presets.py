"""Ready-made scenes. The first of each view is the one that it opens on."""

from functools import cache
from typing import Any

from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.thresholds import WATCHING_THRESHOLD
from hsgui.scene.model import Scene
from hsgui.scene.reading import scene_from
from hsgui.scene.views import LandscapeScene, NichingScene


def _lab(settings: dict[str, Any], pins: list[dict[str, Any]] | None = None, **rest: Any) -> Scene:
    table = {"view": "variance", "variance": settings, "pin": [settings | pin for pin in pins or []]}
    return scene_from(table | {"position": settings.get("generations", 100)} | rest)


def _variance() -> dict[str, Scene]:
    plain = {"hms": 30, "hmcr": 1, "par": 0.5, "k": 1.0, "generations": 60}
    selected = {"selection": True, "runs": 30, "generations": 150}
    presets = {
        "Clear growth": _lab(plain),
        "Example 1: ten million times larger": _lab({"hmcr": 1, "par": 0.67, "runs": 100}),
        "Figure 3: with a fixed bw it settles": _lab(
            {"hmcr": 0.9, "bw": 0.01}, [{"hmcr": 0.7}, {"hmcr": 0.99}], display={"linear": True}
        ),
        "Figure 4: k = 1.17 and 1.2": _lab({}, [{"k": 1.2}]),
        "Figure 4, clamped to the range": _lab({"clamp": True}),
    }
    for part, name in (("a", "sphere"), ("b", "rastrigin")):
        problem = {"name": name, "dim": 15, "bounds": [-100, 100]}
        presets[f"Figure 5{part}: HS and EHS, {name}"] = _lab(selected, problem=problem)
    for part, name in (("a", "sphere"), ("b", "rastrigin")):
        several = selected | {"hms": 50, "par": 0.33, "runs": 50, "other_k": [0.5, 2, 3, 6]}
        presets[f"Figure 7{part}: several k, {name}"] = _lab(several, problem={"name": name, "dim": 30})
    return presets


def _niching() -> dict[str, Scene]:
    def beside_hs(problem: str, evaluations: int, name: str = "niching", **options: Any) -> Scene:
        scene = NichingScene.with_defaults(problem=ProblemSpec.read(problem), evaluations=evaluations)
        return scene.with_configs((scene.configs[0], scene.config_for(name).restarted(options)), focus=1)

    shared = {"hms": 80, "hmcr": 0.75, "par": 0.6, "bw": "1%"}
    collapse = [{"name": "hs", **shared}, {"name": "niching", **shared, "vicinity": 0.15, "crowd_limit": 2}]
    return {
        "One peak, or all four": scene_from(
            {"view": "niching", "evaluations": 12_000, "algorithm": collapse, "display": {"focus": 2, "seeds": True}}
        ),
        "Figure 7: Himmelblau": beside_hs("himmelblau", 100_000),
        "Figure 8: sine peaks": beside_hs("sine-peaks", 100_000),
        "Figure 9: needle": beside_hs("needle", 100_000),
        "Figure 10a: V too small": beside_hs("sine-peaks", 100_000, vicinity=0.01),
        "Figure 10b: V too large": beside_hs("sine-peaks", 100_000, vicinity=1.0),
        "Crowding holds low peaks too": beside_hs("sine-peaks", 30_000, "crowding"),
        "Our archive, on Vincent": beside_hs("cec2013-f7", 100_000, "archive"),
    }


def _compare() -> dict[str, Scene]:
    def study(algorithms: Any, names: str, dim: int, evaluations: int, runs: int, **rest: Any) -> Scene:
        problems = [{"name": name, "dim": dim} for name in names.split()]
        table = {"view": "compare", "algorithm": algorithms, "problem": problems, "evaluations": evaluations}
        return scene_from(table | {"runs": runs} | rest)

    def sweep(parameter: str, first: float, last: float, steps: int) -> dict[str, Any]:
        return {"parameter": parameter, "from": first, "to": last, "steps": steps}

    both = [sweep("hmcr", 0.05, 1, 20), sweep("par", 0.05, 1, 20)]
    presets = {
        "Five variants, three functions": study(
            ["ehs", "hs", "ihs", "ghs", "hstl"], "rastrigin ackley rosenbrock", 10, 20_000, 30
        ),
        "HS against the baselines": study(
            ["hs", "random", "de", "pso", "es", "ga"], "rastrigin cec2005-f3", 10, 20_000, 30
        ),
        "HMCR and PAR, as a heat map": study(
            {"name": "hs", "hms": 20, "bw": "1%"}, "rastrigin", 2, 2000, 10, sweep=both
        ),
    }
    return presets


def _landscape() -> dict[str, Scene]:
    config = AlgorithmConfig.to_watch("ehs")
    scene = LandscapeScene(
        configs=(config,), evaluations=config.algorithm.watch_evaluations, threshold=WATCHING_THRESHOLD
    )
    return {"EHS on Rastrigin": scene.with_display(follow=True, seeds=True)}


@cache
def presets(view: str) -> dict[str, Scene]:
    return {"landscape": _landscape, "niching": _niching, "variance": _variance, "compare": _compare}[view]()


def opening_scene(view: str) -> Scene:
    return next(iter(presets(view).values()))
