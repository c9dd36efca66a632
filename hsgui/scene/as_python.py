"""A scene as a Python program that gives the same result."""

from dataclasses import replace
from typing import Any

import tomli_w

from hsgui import __version__
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.engine.plan import AlgorithmConfig
from hsgui.scene.display import Display
from hsgui.scene.model import Scene
from hsgui.scene.views import RaceScene, VarianceScene
from hsgui.scene.writing import table_from

_LINE = 100
_SHOW_RESULTS = """for result in outcome["results"]:
    print(result["algorithm"], result["fun"], result["x"])"""
_SHOW_SUMMARY = """for row in outcome["summary"]:
    print(row)"""
_SHOW_SELECTION = """for curve in outcome["selection"]:
    print(curve["label"], curve["variance"][-1], curve["best"][-1])"""


def _call(function: str, *values: str, indent: str = "", **named: Any) -> str:
    """Named arguments are written with repr, so no text of the user's can become code. None is left out."""
    arguments = [*values, *(f"{name}={value!r}" for name, value in named.items() if value is not None)]
    if len(whole := f"{indent}{function}({', '.join(arguments)})") <= _LINE:
        return whole
    return "\n".join([f"{indent}{function}(", *(f"{indent}    {each}," for each in arguments), f"{indent})"])


def _listed(name: str, calls: list[str]) -> str:
    return "\n".join([f"{name} = [", *(f"{call}," for call in calls), "]"])


def _long_string(text: str) -> str:
    def escaped(letter: str) -> str:
        if letter in "\\'":
            return f"\\{letter}"
        return letter if letter == "\n" or letter.isprintable() else ascii(letter)[1:-1]

    return f"'''\\\n{''.join(map(escaped, text))}'''"


def _one_or_all(values: tuple[Any, ...] | None) -> Any:
    return values and (values[0] if len(values) == 1 else list(values))


def _optimize(scene: RaceScene, config: AlgorithmConfig) -> str:
    return _call(
        "hsgui.optimize",
        "problem",
        indent="    ",
        method=config.name,
        max_evals=scene.evaluations,
        seed=scene.seed,
        options=dict(config.settings),
        maximize=scene.problem.maximize,
        start=_one_or_all(scene.start),
    )


def _runs(scene: RaceScene) -> list[str]:
    spec = scene.problem
    if not spec.is_plain or scene.code_files or scene.extension or scene.change_times():
        return _whole_scene(scene, _SHOW_RESULTS)
    bounds, shift = _one_or_all(spec.bounds), _one_or_all(spec.shift)
    return [
        _call(
            "problem = hsgui.problem", repr(spec.name), dim=spec.dim, bounds=bounds, shift=shift, data_dir=spec.data_dir
        ),
        _listed("results", [_optimize(scene, config) for config in scene.configs]),
        "for result in results:\n    print(result.fun, result.x)",
    ]


def _growth(settings: VarianceSettings, seed: int) -> str:
    names = "hms", "hmcr", "par", "k" if settings.adaptive else "bw", "generations", "runs", "bounds", "spread", "clamp"
    return _call("hsgui.variance_growth", indent="    ", **{name: getattr(settings, name) for name in names}, seed=seed)


def _growths(scene: VarianceScene) -> list[str]:
    if scene.variance.selection:
        return _whole_scene(scene, _SHOW_SELECTION)
    return [
        _listed("growths", [_growth(settings, scene.seed) for settings in (scene.variance, *scene.pinned)]),
        'for growth in growths:\n    print("simulated", growth.mean[-1], "exact", growth.exact[-1])',
    ]


def _whole_scene(scene: Scene, show: str) -> list[str]:
    display = Display(accuracy=scene.display.accuracy)  # the rest of it changes no result
    table = table_from(replace(scene, position=0, speed=None, display=display))
    table.pop("pinned", None)  # nor do pinned algorithms
    text = tomli_w.dumps(table)
    return [
        f"SCENE = {_long_string(text)}",
        f"outcome = hsgui.run_scene(SCENE{', allow_code=True' * bool(scene.code_files)})",
        show,
    ]


def as_python(scene: Scene) -> str:
    """Plain calls where they can say it all, and otherwise the scene itself."""
    if isinstance(scene, RaceScene):
        body = _runs(scene)
    elif isinstance(scene, VarianceScene):
        body = _growths(scene)
    else:
        body = _whole_scene(scene, _SHOW_SUMMARY)
    heading = f'"""A {scene.view} scene from hsgui {__version__}, run to its end."""'
    return "\n\n".join([heading, "import hsgui", *body]) + "\n"
