"""From a TOML table to a checked scene."""

import re
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from hsgui import checks
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.analysis.papers.tables import TABLES
from hsgui.analysis.study.sweep import Sweep
from hsgui.analysis.variance.settings import PARAMETERS, VarianceSettings
from hsgui.checks import MAX_EVALUATIONS, SettingError
from hsgui.engine.plan import Change, Entrant, Move
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.model import FLAT_OUT, MEASURES, MOST_PROBLEMS, Display, Scene
from hsgui.scene.toml_file import read_table, with_backslashes
from hsgui.scene.views import MOST_COMPARED, VIEWS

FORMAT = 1
FIELDS = {"algorithm": "entrants", "pin": "pins", "sweep": "sweeps"}  # the keys that a Scene knows by another name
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
    return checks.real("speed", value, 0.1, 1e9)


def _as_typed(value: Any) -> Any:
    """Code over several lines is left alone: a line of it may well begin with u or e."""
    if isinstance(value, list):
        return list(map(_as_typed, value))
    return (
        "\n".join(map(with_backslashes, value.replace("\r\n", "\n").split("\n"))) if isinstance(value, str) else value
    )


def _problem(table: Any, folder: Path | None) -> ProblemSpec:
    if isinstance(table, str):
        return ProblemSpec.read(table)
    given = checks.keyed("problem key", table, (field.name for field in fields(ProblemSpec)))
    for key in {"formula", "constraints"} & set(given):
        given[key] = _as_typed(given[key])
    if re.search(r"[\x00-\x1f]", str(given.get("data_dir", ""))):
        raise SettingError("data_dir has a backslash that double quotes have swallowed: put it in 'single quotes'")
    if folder is not None and "data_dir" in given:
        given["data_dir"] = str(folder / checks.text("data_dir", given["data_dir"]))
    return ProblemSpec.read(**given)


def _move(table: Any) -> Move:
    given = checks.keyed("move key", table, ("at", "member", "to"))
    return Move(
        checks.count("a move's `at`", given.get("at"), 0, MAX_EVALUATIONS),
        checks.count("a move's member", given.get("member"), 1, checks.MAX_MEMORY),
        tuple(checks.real("a move's `to`", value) for value in checks.items("a move's `to`", given.get("to"))),
    )


def _entrant(table: Any) -> Entrant:
    if isinstance(table, str):
        return Entrant.read(table)
    name, rest = take(table, "name", "ehs")
    changes, rest = take(rest, "change", [])
    moves, options = take(rest, "move", [])
    entrant = Entrant.read(name, options)
    timed = []
    for change in tables(changes):
        at, settings = take(change, "at", None)
        if at is None:
            raise SettingError("a change needs `at`: the number of evaluations after which it applies")
        timed.append(Change.read(entrant.algorithm, checks.count("at", at, 0, MAX_EVALUATIONS), settings))
    return replace(
        entrant.with_changes(timed), moves=tuple(sorted(map(_move, tables(moves)), key=lambda move: move.at))
    )


def _axes(value: Any) -> tuple[int, ...]:
    if len(checks.items("axes", value)) != 2:
        raise SettingError(f"axes must be two variables, not {checks.quoted(value)}")
    return tuple(checks.count("axes", axis, 1, checks.MAX_VARIABLES) for axis in value)


def _controls(value: Any) -> tuple[str, ...]:
    known = {parameter.name for algorithm in ALGORITHMS.values() for parameter in algorithm.parameters} | set(
        PARAMETERS
    )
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
    "controls": _controls,
    "panels": _panels,
    "landings": lambda value: checks.flag("landings", value),
    "seeds": lambda value: checks.flag("seeds", value),
    "accuracy": lambda value: checks.real("accuracy", value, 0),
    "problem": lambda value: checks.count("the display's problem", value, 1, MOST_PROBLEMS),
    "measure": lambda value: checks.choice("measure", value, MEASURES),
    "linear": lambda value: checks.flag("linear", value),
    "es_sigma": PARAMETERS["es_sigma"].read,
}


def scene_from(table: Any, folder: Path | None = None) -> Scene:
    """`folder` is where relative paths start."""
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
        "problem": lambda value: [_problem(each, folder) for each in tables(value, MOST_PROBLEMS)],
        "runs": lambda value: checks.count("runs", value, 1, checks.MAX_RUNS),
        "threshold": lambda value: checks.real("threshold", value, 0),
        "floor": lambda value: checks.real("floor", value, 0),
        "sweep": lambda value: tables(value, 2),
        "table": lambda value: checks.choice("table", value, TABLES),
        "equal_evaluations": lambda value: checks.flag("equal_evaluations", value),
        "algorithm": lambda value: tuple(map(_entrant, tables(value, MOST_COMPARED))),
        "pinned": lambda value: tuple(map(_entrant, tables(value, 100))),
        "display": lambda value: Display(**_read_keys("display key", value, _DISPLAY)),
        "variance": VarianceSettings.read,
        "pin": lambda value: tuple(map(VarianceSettings.read, tables(value, 100))),
    }
    given = _read_keys("key", check_format(table), readers)
    given.pop("format", None)
    if (problems := given.pop("problem", None)) is not None:
        checks.count("the number of problems", len(problems), 1, MOST_PROBLEMS)
        given |= {"problem": problems[0], "more_problems": tuple(problems[1:])}
    if "sweep" in given:
        algorithm = (given.get("algorithm") or Scene().entrants)[0].algorithm
        given["sweep"] = tuple(Sweep.read(algorithm, each) for each in given["sweep"])
    if "table" in given:
        given.setdefault("runs", TABLES[given["table"]].runs)
    if any(given.get(key) for key in ("more_problems", "sweep", "table", "runs")):
        given.setdefault("view", "compare")
    kind = VIEWS[given.pop("view", "landscape")]
    return kind.with_defaults(**{FIELDS.get(key, key): value for key, value in given.items()}).checked()


def holds_lesson(table: Mapping[str, Any]) -> bool:
    return any(key.strip().casefold() == "step" and isinstance(value, list | dict) for key, value in table.items())


def load_scene(path: Path) -> Scene:
    try:
        table = read_table(path)
        if not table:
            raise SettingError("the file is empty; for the default scene, write format = 1")
        if holds_lesson(table):
            raise SettingError("this is a lesson, not a scene: open it with `hsgui --lesson FILE`")
        return scene_from(table, path.absolute().parent)
    except SettingError as error:
        raise SettingError(f"{path}: {error}") from None
