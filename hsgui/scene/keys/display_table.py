"""Reading a scene's `[display]` table. It is written field by field, like any plain dataclass."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.analysis.variance.settings import PARAMETERS
from hsgui.engine.plan import AlgorithmConfig
from hsgui.scene.display import MEASURES, Display
from hsgui.scene.model import MOST_PROBLEMS
from hsgui.scene.views import VIEWS
from hsgui.support import checks
from hsgui.support.checks import SettingError

_HIGHEST_FOCUS = 100  # the scene then checks it against its own algorithms


def _read_axes(value: Any) -> tuple[int, ...]:
    if len(checks.items("axes", value)) != 2:
        raise SettingError(f"axes must be two variables, not {checks.quoted(value)}")
    return tuple(checks.count("axes", axis, 1, checks.MAX_VARIABLES) for axis in value)


def _read_panels(value: Any) -> tuple[str, ...]:
    known = {name for kind in VIEWS.values() for name in kind.panels}
    return _distinct_names("panel", checks.items("panels", value), known)


def _distinct_names(kind: str, given: Iterable[Any], known: set[str]) -> tuple[str, ...]:
    in_order = sorted(known)
    return tuple(dict.fromkeys(checks.choice(kind, name, in_order) for name in given))


_READERS: dict[str, Callable[[Any], Any]] = {
    "follow": partial(checks.flag, "follow"),
    "axes": _read_axes,
    "focus": lambda value: checks.count("focus", value, 1, _HIGHEST_FOCUS),
    "controls": lambda value: tuple(checks.items("controls", value)),  # see `with_checked_controls`
    "panels": _read_panels,
    "landings": partial(checks.flag, "landings"),
    "backdrop": partial(checks.flag, "backdrop"),
    "seeds": partial(checks.flag, "seeds"),
    "accuracy": lambda value: checks.real("accuracy", value, 0),
    "problem": lambda value: checks.count("the display's problem", value, 1, MOST_PROBLEMS),
    "measure": lambda value: checks.choice("measure", value, MEASURES),
    "linear": partial(checks.flag, "linear"),
    "es_sigma": PARAMETERS["es_sigma"].read,
}


def read_display(table: Any) -> Display:
    given = checks.keyed("display key", table, _READERS)
    return Display(**{key: _READERS[key](value) for key, value in given.items()})


def with_checked_controls(display: Display, configs: Iterable[AlgorithmConfig]) -> Display:
    """Check that each control names a parameter of a built-in algorithm, of one of the configs, or of the lab."""
    algorithms = (*ALGORITHMS.values(), *(config.algorithm for config in configs))
    known = {parameter.name for algorithm in algorithms for parameter in algorithm.parameters} | set(PARAMETERS)
    return replace(display, controls=_distinct_names("control", display.controls, known))
