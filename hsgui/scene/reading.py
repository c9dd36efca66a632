"""From a TOML table to a checked scene."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.algorithms.user.variant_file import load_variant
from hsgui.analysis.batch.runs import MOST_GENERATIONS
from hsgui.analysis.batch.sweep import Sweep
from hsgui.analysis.papers.tables import TABLES
from hsgui.analysis.variance.settings import PARAMETERS, VarianceSettings
from hsgui.engine.plan import AlgorithmConfig, Change, Move, algorithm_named
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.display import MEASURES, Display
from hsgui.scene.model import FLAT_OUT, MOST_PROBLEMS, SLOWEST, Scene
from hsgui.scene.named_files import note_named_files
from hsgui.scene.toml_file import holds_lesson, read_table, with_backslashes
from hsgui.scene.views import MOST_COMPARED, VIEWS
from hsgui.support import checks
from hsgui.support.checks import MAX_EVALUATIONS, SettingError
from hsgui.support.user_code import Consent, load, require

FORMAT = 1
FIELDS = {"algorithm": "configs", "pin": "pins", "sweep": "sweeps"}  # the keys that a Scene knows by another name
_ALWAYS_SAVED = {"format", "view", "seed", "evaluations", "problem", "algorithm"}
Readers = Mapping[str, Callable[[Any], Any]]


def _read_keys(kind: str, table: Any, readers: Readers) -> dict[str, Any]:
    return {key: readers[key](value) for key, value in checks.keyed(kind, table, readers).items()}


def take(table: Any, key: str, default: Any) -> tuple[Any, dict[str, Any]]:
    """The value of `key` in any letter case, and the rest of the table."""
    if not isinstance(table, Mapping):
        raise SettingError(f"expected a table, not {checks.quoted(table)}")
    found = [spelling for spelling in table if spelling.strip().casefold() == key]
    if len(found) > 1:
        raise SettingError(f"{key!r} is given twice")
    return table[found[0]] if found else default, {name: value for name, value in table.items() if name not in found}


def tables(value: Any, most: int | None = None) -> list[Any]:
    """Both [x] and [[x]] are accepted."""
    if most is not None and isinstance(value, list) and len(value) > most:
        raise SettingError(f"a table is repeated {len(value):,} times, where the limit is {most}")
    return value if isinstance(value, list) else [value]


def check_format(table: Any) -> dict[str, Any]:
    """The table without its `format`, which is checked first: a newer file's other keys would only confuse."""
    version, rest = take(table, "format", FORMAT)
    if checks.count("format", version, 1, 10**9) > FORMAT:
        raise SettingError(f"format {version} is newer than this hsgui reads ({FORMAT}): upgrade hsgui")
    return rest


def read_speed(value: Any) -> float:
    if value == FLAT_OUT or (isinstance(value, str) and value.strip().casefold() == "max"):
        return FLAT_OUT
    return checks.real("speed", value, SLOWEST, 1e9)


def _as_typed(value: Any) -> Any:
    """Code over several lines is left alone: a line of it may well begin with u or e."""
    if isinstance(value, list):
        return list(map(_as_typed, value))
    return (
        "\n".join(map(with_backslashes, value.replace("\r\n", "\n").split("\n"))) if isinstance(value, str) else value
    )


class Origin(NamedTuple):
    """Where a table came from: the folder in which its paths start, and which of its Python files may be run."""

    folder: Path | None = None
    consent: Consent = False

    def path(self, key: str, value: Any) -> Path:
        if re.search(r"[\x00-\x1f]", checks.text(key, value)):
            raise SettingError(f"{key} has a backslash that double quotes have swallowed: put it in 'single quotes'")
        return (self.folder or Path()) / value

    def code(self, value: Any) -> Path:
        return require(self.consent, self.path("file", value).resolve())


def _problem(table: Any, origin: Origin) -> ProblemSpec:
    if isinstance(table, str):
        return ProblemSpec.read(table)
    given = checks.keyed(
        "problem key", table, (field.name for field in fields(ProblemSpec) if field.name not in ("loaded", "doubt"))
    )
    for key in {"formula", "constraints"} & set(given):
        given[key] = _as_typed(given[key])
    for key, read in (("data_dir", partial(origin.path, "data_dir")), ("file", origin.code)):
        if given.get(key) is not None:
            given[key] = str(read(given[key]))
    return ProblemSpec.read_stored(**given)


def _move(table: Any) -> Move:
    given = checks.keyed("move key", table, ("at", "member", "to"))
    return Move(
        checks.count("a move's `at`", given.get("at"), 0, MAX_EVALUATIONS),
        checks.count("a move's member", given.get("member"), 1, checks.MAX_MEMORY),
        tuple(checks.real("a move's `to`", value) for value in checks.items("a move's `to`", given.get("to"))),
    )


class _ListedConfig(NamedTuple):
    """An algorithm as a file lists it. What it was tuned for is known only once the whole scene is read."""

    config: AlgorithmConfig
    is_tuned: bool = False

    def in_scene(self, scene: Scene) -> AlgorithmConfig:
        return scene.marked_as_tuned(self.config) if self.is_tuned else self.config


def _config(origin: Origin, table: Any) -> _ListedConfig:
    if isinstance(table, str):
        return _ListedConfig(AlgorithmConfig.read(table))
    file, rest = take(table, "file", None)
    name, rest = take(rest, "name", None)
    if file is not None and name is not None:
        raise SettingError("an algorithm has either a name or a file, not both")
    changes, rest = take(rest, "change", [])
    moves, options = take(rest, "move", [])
    algorithm = algorithm_named("ehs" if name is None else name) if file is None else load_variant(origin.code(file))
    labels: dict[str, Any] = {"tuned": False, "size_from": "", "named": []}
    parameters = [parameter.name for parameter in algorithm.parameters]
    for key, default in labels.items():
        if key not in map(str.casefold, parameters):  # a variant may use the name
            labels[key], options = take(options, key, default)
    named = (checks.choice("named setting", each, parameters) for each in checks.items("named", labels["named"]))
    config = replace(
        AlgorithmConfig.read(algorithm, options),
        size_from=checks.text("size_from", labels["size_from"]),
        named_settings=tuple(dict.fromkeys(named)),
    )
    timed = []
    for change in tables(changes):
        at, settings = take(change, "at", None)
        if at is None:
            raise SettingError("a change needs `at`: the number of evaluations after which it applies")
        timed.append(Change.read(config.algorithm, checks.count("at", at, 0, MAX_EVALUATIONS), settings))
    in_order = tuple(sorted(map(_move, tables(moves)), key=lambda move: move.at))
    return _ListedConfig(replace(config.with_changes(timed), moves=in_order), checks.flag("tuned", labels["tuned"]))


def _axes(value: Any) -> tuple[int, ...]:
    if len(checks.items("axes", value)) != 2:
        raise SettingError(f"axes must be two variables, not {checks.quoted(value)}")
    return tuple(checks.count("axes", axis, 1, checks.MAX_VARIABLES) for axis in value)


def _controls(value: Any, configs: Sequence[AlgorithmConfig]) -> tuple[str, ...]:
    known = {
        parameter.name
        for algorithm in (*ALGORITHMS.values(), *(each.algorithm for each in configs))
        for parameter in algorithm.parameters
    } | set(PARAMETERS)
    return tuple(
        dict.fromkeys(checks.choice("control", name, sorted(known)) for name in checks.items("controls", value))
    )


def _panels(value: Any) -> tuple[str, ...]:
    known = sorted({name for kind in VIEWS.values() for name in kind().panels})
    return tuple(dict.fromkeys(checks.choice("panel", name, known) for name in checks.items("panels", value)))


_DISPLAY: Readers = {
    "follow": lambda value: checks.flag("follow", value),
    "axes": _axes,
    "focus": lambda value: checks.count("focus", value, 1, 100),
    "controls": lambda value: checks.items("controls", value),
    "panels": _panels,
    "landings": lambda value: checks.flag("landings", value),
    "backdrop": lambda value: checks.flag("backdrop", value),
    "seeds": lambda value: checks.flag("seeds", value),
    "accuracy": lambda value: checks.real("accuracy", value, 0),
    "problem": lambda value: checks.count("the display's problem", value, 1, MOST_PROBLEMS),
    "measure": lambda value: checks.choice("measure", value, MEASURES),
    "linear": lambda value: checks.flag("linear", value),
    "es_sigma": PARAMETERS["es_sigma"].read,
}


def scene_from(table: Any, folder: Path | None = None, allow_code: Consent = False) -> Scene:
    """`folder` is where relative paths start."""
    note_named_files(table, folder or Path())
    origin = Origin(folder, allow_code)
    readers: Readers = {
        "format": int,  # already taken; here so that a misspelling of it gets a suggestion
        "view": lambda value: checks.choice("view", value, VIEWS),
        "title": lambda value: checks.text("title", value),
        "seed": lambda value: checks.count("seed", value, 0, checks.MAX_SEED),
        "evaluations": lambda value: checks.count("evaluations", value, 1, MAX_EVALUATIONS),
        "extension": lambda value: checks.count("extension", value, 0, MAX_EVALUATIONS),
        "position": lambda value: checks.count("position", value, 0, MAX_EVALUATIONS),
        "start": lambda value: checks.intervals("start", value),
        "speed": read_speed,
        "problem": lambda value: [_problem(each, origin) for each in tables(value, MOST_PROBLEMS)],
        "runs": lambda value: checks.count("runs", value, 1, checks.MAX_RUNS),
        "threshold": lambda value: checks.real("threshold", value, 0),
        "floor": lambda value: checks.real("floor", value, 0),
        "sweep": lambda value: tables(value, 2),
        "table": lambda value: checks.choice("table", value, TABLES),
        "equal_evaluations": lambda value: checks.flag("equal_evaluations", value),
        "fitted": lambda value: checks.flag("fitted", value),
        "generations": lambda value: checks.count("generations", value, 1, MOST_GENERATIONS),
        "algorithm": lambda value: tuple(map(partial(_config, origin), tables(value, MOST_COMPARED))),
        "pinned": lambda value: tuple(map(partial(_config, origin), tables(value, 100))),
        "display": lambda value: _read_keys("display key", value, _DISPLAY),
        "variance": VarianceSettings.read,
        "pin": lambda value: tuple(map(VarianceSettings.read, tables(value, 100))),
    }
    given = _read_keys("key", check_format(table), readers)
    given.pop("format", None)
    listed = {key: given[key] for key in ("algorithm", "pinned") if key in given}
    given |= {key: tuple(each.config for each in configs) for key, configs in listed.items()}
    given["was_saved"] = table.keys() >= _ALWAYS_SAVED
    if (display := given.get("display")) is not None:
        given["display"] = Display(
            **display | {"controls": _controls(display.get("controls", []), given.get("algorithm", ()))}
        )
    if (problems := given.pop("problem", None)) is not None:
        checks.count("the number of problems", len(problems), 1, MOST_PROBLEMS)
        given |= {"problem": problems[0], "more_problems": tuple(problems[1:])}
    if "sweep" in given:
        algorithm = (given.get("algorithm") or Scene().configs)[0].algorithm
        given["sweep"] = tuple(Sweep.read(algorithm, each) for each in given["sweep"])
    if "table" in given:
        given.setdefault("runs", TABLES[given["table"]].runs)
    if any(given.get(key) for key in ("more_problems", "sweep", "table", "runs", "generations")):
        given.setdefault("view", "compare")
    kind = VIEWS[given.pop("view", "landscape")]
    scene = kind.with_defaults(**{FIELDS.get(key, key): value for key, value in given.items()})
    labelled: dict[str, Any] = {
        FIELDS.get(key, key): tuple(each.in_scene(scene) for each in configs) for key, configs in listed.items()
    }
    return replace(scene, **labelled).checked()


def is_code(path: Path) -> bool:
    return path.suffix.lower() == ".py"


def load_scene(path: Path, allow_code: Consent = False) -> Scene:
    """To name a Python file itself is to consent to its being run."""
    if is_code(path):
        return scene_of_code(path.resolve())
    with checks.naming(path):
        table = read_table(path)
        if not table:
            raise SettingError("the file is empty; for the default scene, write format = 1")
        if holds_lesson(table):
            raise SettingError("this is a lesson, not a scene: open it with `hsgui --lesson FILE`")
        return scene_from(table, path.absolute().parent, allow_code)


def scene_of_code(path: Path, setting: Scene | None = None) -> Scene:
    """A problem gets a scene of its own. A variant takes the place of an algorithm in `setting`."""
    module = load(path).module
    if hasattr(module, "generation") or hasattr(module, "Parameters"):
        if setting is not None:
            return setting.with_variant(load_variant(path)).checked()
        scene = Scene(evaluations=600).with_display(seeds=True).with_variant(load_variant(path))
        return scene.with_room_for_memory().checked()
    problem = ProblemSpec.read(file=str(path))
    config = AlgorithmConfig.to_watch("differential" if problem.function.constraints else "ehs")
    config = config.restarted({"hms": max(config.hms, len(problem.build().x0))})
    return Scene(problem=problem, configs=(config,), evaluations=max(600 * problem.dim, 2 * config.hms)).checked()
