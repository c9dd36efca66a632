"""Every top-level key of a scene's file, declared once. Reading, writing and the list of known keys follow from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeAlias

from hsgui.analysis.batch.runs import MOST_GENERATIONS
from hsgui.analysis.batch.sweep import Sweep
from hsgui.analysis.papers.tables import TABLES
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.engine.plan import AlgorithmConfig, TuningTask
from hsgui.scene.display import Display
from hsgui.scene.keys.algorithm_table import ListedConfig, read_configs, write_configs
from hsgui.scene.keys.display_table import read_display, with_checked_controls
from hsgui.scene.keys.problem_table import read_problems, write_problems
from hsgui.scene.keys.values import Origin, plain, tables
from hsgui.scene.model import FLAT_OUT, SLOWEST, Scene
from hsgui.scene.unused_keys import UnusedKeys
from hsgui.scene.views import VIEWS, AlgorithmScene, CompareScene, RaceScene, VarianceScene
from hsgui.scene.views.algorithms import default_configs, tuning_tasks
from hsgui.scene.views.compare import MOST_SWEEPS
from hsgui.support import checks
from hsgui.support.checks import MAX_EVALUATIONS

FORMAT = 1  # the value of the key `format`, which is read before all others

_FASTEST = 1e9
_MOST_PINS_READ = 100  # the scene then holds them to its own limit

Values: TypeAlias = Mapping[str, Any]  # by the name of the key
Reader: TypeAlias = Callable[[Any, Origin], Any]


@dataclass(frozen=True)
class Key:
    """One key. In a scene of a view that does not have it, its value goes to `unused_keys`."""

    name: str
    owner: type  # the views that have it are those whose scene is of this class
    read: Reader  # checks the value by itself
    attribute: str = ""  # of the owner, if that differs from the key's name
    complete: Callable[[Any, Values], Any] = lambda value, others: value  # a second pass, once all keys are read
    write: Callable[[Any, Path | None], Any] = lambda value, folder: plain(value)
    # A key is left out while it has its default, but these scenes always write it. So their files mean the same
    # even if a default is ever corrected.
    always_written_by: type | None = None
    implies_compare: bool = False  # a file that gives it and names no view is a study

    @property
    def field(self) -> str:
        return self.attribute or self.name

    @cached_property
    def default(self) -> Any:
        kind = next(kind for kind in VIEWS.values() if issubclass(kind, self.owner))
        return getattr(kind(), self.field)

    def value_in(self, scene: Scene) -> Any:
        if isinstance(scene, self.owner):
            return getattr(scene, self.field)
        return scene.unused_keys.get(self.name, self.default)


def _by(check: Callable[..., Any], *arguments: Any) -> Reader:
    """Return a reader that calls `check(value, *arguments)`, for a value that holds no paths."""
    return lambda value, origin: check(value, *arguments)


def _simple(name: str, owner: type, check: Callable[..., Any], *limits: Any, **options: Any) -> Key:
    """Declare a key that is read by one of `checks`, as `check(name, value, *limits)`."""
    return Key(name, owner, _by(partial(check, name), *limits), **options)


def _read_speed(value: Any) -> float:
    if value == FLAT_OUT or (isinstance(value, str) and value.strip().casefold() == "max"):
        return FLAT_OUT
    return checks.real("speed", value, SLOWEST, _FASTEST)


def _read_lab_pins(value: Any) -> tuple[VarianceSettings, ...]:
    return tuple(map(VarianceSettings.read, tables(value, _MOST_PINS_READ)))


def _configs_in(listed: tuple[ListedConfig, ...], others: Values) -> tuple[AlgorithmConfig, ...]:
    return tuple(each.config for each in listed)


def _complete_display(display: Display, others: Values) -> Display:
    return with_checked_controls(display, (each.config for each in others.get("algorithm", ())))


def _complete_sweeps(sweep_tables: list[Any], others: Values) -> tuple[Sweep, ...]:
    configs = _configs_in(others.get("algorithm", ()), others) or default_configs()
    return tuple(Sweep.read(configs[0].algorithm, table) for table in sweep_tables)


# In the order in which they are written.
_KEYS = (
    _simple("view", Scene, checks.choice, VIEWS, always_written_by=Scene),
    _simple("title", Scene, checks.text),
    _simple("seed", Scene, checks.count, 0, checks.MAX_SEED, always_written_by=Scene),
    _simple("evaluations", AlgorithmScene, checks.count, 1, MAX_EVALUATIONS, always_written_by=AlgorithmScene),
    _simple("extension", AlgorithmScene, checks.count, 0, MAX_EVALUATIONS),
    _simple("start", AlgorithmScene, checks.intervals),
    _simple("position", Scene, checks.count, 0, MAX_EVALUATIONS),
    Key("speed", Scene, _by(_read_speed)),
    Key("problem", Scene, read_problems, attribute="problems", write=write_problems, always_written_by=AlgorithmScene),
    Key(
        "algorithm",
        AlgorithmScene,
        partial(read_configs, most=CompareScene.most_algorithms),
        attribute="configs",
        complete=_configs_in,
        write=write_configs,
        always_written_by=AlgorithmScene,
    ),
    Key("display", Scene, _by(read_display), complete=_complete_display),
    Key("variance", VarianceScene, _by(VarianceSettings.read), always_written_by=VarianceScene),
    Key("pin", VarianceScene, _by(_read_lab_pins), attribute="pinned"),
    Key("pinned", RaceScene, partial(read_configs, most=_MOST_PINS_READ), complete=_configs_in, write=write_configs),
    _simple(
        "runs", CompareScene, checks.count, 1, checks.MAX_RUNS, always_written_by=CompareScene, implies_compare=True
    ),
    _simple("threshold", AlgorithmScene, checks.real, 0, always_written_by=CompareScene),
    _simple("floor", AlgorithmScene, checks.real, 0),
    Key(
        "sweep",
        CompareScene,
        _by(tables, MOST_SWEEPS),
        attribute="sweeps",
        complete=_complete_sweeps,
        implies_compare=True,
    ),
    _simple("table", CompareScene, checks.choice, TABLES, implies_compare=True),
    _simple("equal_evaluations", CompareScene, checks.flag),
    _simple("fitted", CompareScene, checks.flag),
    _simple("generations", CompareScene, checks.count, 1, MOST_GENERATIONS, implies_compare=True),
)
KEYS = {key.name: key for key in _KEYS}
KEYS_OF_CONFIGS = ("algorithm", "pinned")


def values_of(scene: Scene) -> dict[str, Any]:
    """Return the value of every key, whether the scene's view has it or not."""
    return {name: key.value_in(scene) for name, key in KEYS.items()}


def fields_from(values: Values, kind: type[Scene]) -> dict[str, Any]:
    """Return the arguments that build a scene of this kind from the values. The kind overrules any `view`."""
    fields = {}
    unused = []
    for name, key in KEYS.items():
        if name not in values or name == "view":
            continue
        value = values[name]
        if name == "problem":  # one key, for two fields
            fields["problem"] = value[0]
            if issubclass(kind, CompareScene):
                fields["more_problems"] = value[1:]
            elif len(value) > 1:
                unused.append((name, value[1:]))
        elif issubclass(kind, key.owner):
            fields[key.field] = value
        elif value != key.default:
            unused.append((name, value))
    return fields | {"unused_keys": UnusedKeys(tuple(unused))}


def tuning_tasks_of(values: Values) -> tuple[TuningTask, ...]:
    """Return what `tuned = true` refers to, given the values of all keys."""
    return tuning_tasks(values["problem"], values["evaluations"], values["start"])
