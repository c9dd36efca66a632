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

_LONGEST_LINE = 100
_SHOW_RESULTS = """for result in outcome["results"]:
    print(result["algorithm"], result["fun"], result["x"])"""
_SHOW_SUMMARY = """for row in outcome["summary"]:
    print(row)"""
_SHOW_SELECTION = """for curve in outcome["selection"]:
    print(curve["label"], curve["variance"][-1], curve["best"][-1])"""


def _call(function: str, *values: str, indent: str = "", **named: Any) -> str:
    """Write a call, on one line if it fits. `values` are code; a named argument that is None is left out.

    Named arguments are written with repr, so no text of the user's can become code.
    """
    arguments = [*values, *(f"{name}={value!r}" for name, value in named.items() if value is not None)]
    one_line = f"{indent}{function}({', '.join(arguments)})"
    if len(one_line) <= _LONGEST_LINE:
        return one_line
    return "\n".join([f"{indent}{function}(", *(f"{indent}    {each}," for each in arguments), f"{indent})"])


def _listed(name: str, calls: list[str]) -> str:
    """Write the assignment of a list of calls to a name."""
    return "\n".join([f"{name} = [", *(f"{call}," for call in calls), "]"])


def _long_string(text: str) -> str:
    """Write the text as a triple-quoted literal."""

    def escaped(letter: str) -> str:
        if letter in "\\'":
            return f"\\{letter}"
        if letter == "\n" or letter.isprintable():
            return letter
        return ascii(letter)[1:-1]  # without the quotes

    return f"'''\\\n{''.join(map(escaped, text))}'''"


def _one_or_all(values: tuple[Any, ...] | None) -> Any:
    """Return a value that holds for every variable by itself, and one for each variable as a list."""
    if not values:
        return values
    return values[0] if len(values) == 1 else list(values)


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
    """Return the paragraphs of a race's program."""
    spec = scene.problem
    if not spec.is_plain or scene.code_files or scene.extension or scene.change_times():
        return _whole_scene(scene, _SHOW_RESULTS)
    bounds = _one_or_all(spec.bounds)
    shift = _one_or_all(spec.shift)
    return [
        _call(
            "problem = hsgui.problem", repr(spec.name), dim=spec.dim, bounds=bounds, shift=shift, data_dir=spec.data_dir
        ),
        _listed("results", [_optimize(scene, config) for config in scene.configs]),
        "for result in results:\n    print(result.fun, result.x)",
    ]


def _growth(settings: VarianceSettings, seed: int) -> str:
    bandwidth = "k" if settings.adaptive else "bw"
    names = "hms", "hmcr", "par", bandwidth, "generations", "runs", "bounds", "spread", "clamp"
    return _call("hsgui.variance_growth", indent="    ", **{name: getattr(settings, name) for name in names}, seed=seed)


def _growths(scene: VarianceScene) -> list[str]:
    """Return the paragraphs of the variance lab's program."""
    if scene.variance.selection:
        return _whole_scene(scene, _SHOW_SELECTION)
    return [
        _listed("growths", [_growth(settings, scene.seed) for settings in (scene.variance, *scene.pinned)]),
        'for growth in growths:\n    print("simulated", growth.mean[-1], "exact", growth.exact[-1])',
    ]


def _whole_scene(scene: Scene, show: str) -> list[str]:
    """Return the paragraphs of a program that holds the scene as TOML, runs it, and ends with the code `show`."""
    display = Display(accuracy=scene.display.accuracy)  # the rest of it changes no result
    table = table_from(replace(scene, position=0, speed=None, display=display))
    table.pop("pinned", None)  # nor do pinned algorithms
    text = tomli_w.dumps(table)
    arguments = "SCENE, allow_code=True" if scene.code_files else "SCENE"
    return [
        f"SCENE = {_long_string(text)}",
        f"outcome = hsgui.run_scene({arguments})",
        show,
    ]


def as_python(scene: Scene) -> str:
    """Return a program that runs the scene: plain calls if they can express it, and otherwise `run_scene`."""
    if isinstance(scene, RaceScene):
        body = _runs(scene)
    elif isinstance(scene, VarianceScene):
        body = _growths(scene)
    else:
        body = _whole_scene(scene, _SHOW_SUMMARY)
    heading = f'"""A {scene.view} scene from hsgui {__version__}, run to its end."""'
    return "\n\n".join([heading, "import hsgui", *body]) + "\n"
