"""Reading and writing a scene's `[[algorithm]]` and `[[pinned]]` tables."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.algorithms.user.variant_file import variant_in
from hsgui.engine.plan import AlgorithmConfig, Change, Move, algorithm_named
from hsgui.scene.keys.values import Origin, plain, tables, take, written_path
from hsgui.support import checks
from hsgui.support.checks import MAX_EVALUATIONS, SettingError

_LABEL_DEFAULTS: dict[str, Any] = {"tuned": False, "size_from": "", "named": []}  # these keys change no run


class ListedConfig(NamedTuple):
    """An algorithm as a file lists it. What it was tuned for is known only once the whole scene is read."""

    config: AlgorithmConfig
    is_tuned: bool = False


def read_configs(value: Any, origin: Origin, most: int) -> tuple[ListedConfig, ...]:
    return tuple(_read_config(table, origin) for table in tables(value, most))


def _read_config(table: Any, origin: Origin) -> ListedConfig:
    """Read a name, or a table in which every key that is not taken here is a parameter of the algorithm."""
    if isinstance(table, str):
        return ListedConfig(AlgorithmConfig.read(table))
    file, rest = take(table, "file", None)
    name, rest = take(rest, "name", None)
    if file is not None and name is not None:
        raise SettingError("an algorithm has either a name or a file, not both")
    changes, rest = take(rest, "change", [])
    moves, rest = take(rest, "move", [])
    built_in_name = "ehs" if name is None else name
    algorithm = algorithm_named(built_in_name) if file is None else variant_in(origin.code_file(file))
    labels, options = _take_labels(rest, algorithm)
    parameters = [parameter.name for parameter in algorithm.parameters]
    named = (checks.choice("named setting", each, parameters) for each in checks.items("named", labels["named"]))
    config = replace(
        AlgorithmConfig.read(algorithm, options),
        size_from=checks.text("size_from", labels["size_from"]),
        named_settings=tuple(dict.fromkeys(named)),
    )
    script = [_read_change(change, algorithm) for change in tables(changes)]
    moves_in_order = tuple(sorted(map(_read_move, tables(moves)), key=lambda move: move.at))
    config = replace(config.with_changes(script), moves=moves_in_order)
    return ListedConfig(config, checks.flag("tuned", labels["tuned"]))


def _take_labels(table: dict[str, Any], algorithm: Algorithm) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the keys that only label the algorithm, and the rest of the table."""
    parameters = {parameter.name.casefold() for parameter in algorithm.parameters}
    labels = dict(_LABEL_DEFAULTS)
    for key, default in _LABEL_DEFAULTS.items():
        if key not in parameters:  # a variant may use the name
            labels[key], table = take(table, key, default)
    return labels, table


def _read_change(table: Any, algorithm: Algorithm) -> Change:
    at, settings = take(table, "at", None)
    if at is None:
        raise SettingError("a change needs `at`: the number of evaluations after which it applies")
    return Change.read(algorithm, checks.count("at", at, 0, MAX_EVALUATIONS), settings)


def _read_move(table: Any) -> Move:
    given = checks.keyed("move key", table, ("at", "member", "to"))
    return Move(
        at=checks.count("a move's `at`", given.get("at"), 0, MAX_EVALUATIONS),
        member=checks.count("a move's member", given.get("member"), 1, checks.MAX_MEMORY),
        to=tuple(checks.real("a move's `to`", value) for value in checks.items("a move's `to`", given.get("to"))),
    )


def write_configs(configs: Sequence[AlgorithmConfig], folder: Path | None) -> list[dict[str, Any]]:
    return [_write_config(config, folder) for config in configs]


def _write_config(config: AlgorithmConfig, folder: Path | None) -> dict[str, Any]:
    which = {"name": config.name} if config.file is None else {"file": written_path(str(config.file), folder)}
    labels = {"tuned": bool(config.tuned_for), "size_from": config.size_from, "named": list(config.named_settings)}
    events = {
        "change": [{"at": change.at, **dict(change.settings)} for change in config.changes],
        "move": plain(config.moves),
    }
    return {**which, **_only_set(labels), **dict(config.settings), **_only_set(events)}


def _only_set(table: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if value}
