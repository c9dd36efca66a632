"""Reading and writing a scene's `[problem]` tables."""

from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from hsgui.problems.spec import ProblemSpec
from hsgui.scene.keys.values import Origin, plain_table, saved_fields, tables, written_path
from hsgui.scene.model import MOST_PROBLEMS
from hsgui.scene.toml_file import with_backslashes
from hsgui.support import checks
from hsgui.support.checks import SettingError

# A problem's keys are the fields of ProblemSpec, but for the two that are worked out as it is read.
_KEYS = [field.name for field in fields(ProblemSpec) if field.name not in ("loaded", "doubt")]


def read_problems(value: Any, origin: Origin) -> tuple[ProblemSpec, ...]:
    problems = tuple(_read_problem(table, origin) for table in tables(value, MOST_PROBLEMS))
    checks.count("the number of problems", len(problems), 1, MOST_PROBLEMS)
    return problems


def _read_problem(table: Any, origin: Origin) -> ProblemSpec:
    if isinstance(table, str):
        return ProblemSpec.read(table)
    given = checks.keyed("problem key", table, _KEYS)
    for key in ("formula", "constraints"):
        if key in given:
            given[key] = _as_typed(given[key])
    if given.get("data_dir") is not None:
        given["data_dir"] = str(origin.path("data_dir", given["data_dir"]))
    if given.get("file") is not None:
        given["file"] = str(origin.code_file(given["file"]))
    return ProblemSpec.read_stored(**given)


def _as_typed(value: Any) -> Any:
    """Return a formula, or a list of them, with the backslashes that TOML's double quotes have swallowed.

    Line breaks are left alone: a line of code may well begin with u or e, and is not LaTeX's \\nu or \\ne.
    """
    if isinstance(value, list):
        return [_as_typed(each) for each in value]
    if not isinstance(value, str):
        return value
    lines = value.replace("\r\n", "\n").split("\n")
    return "\n".join(map(with_backslashes, lines))


def write_problems(problems: Sequence[ProblemSpec], folder: Path | None) -> Any:
    """Return one table for a single problem, and a list of tables for several."""
    written = [_write_problem(problem, folder) for problem in problems]
    return written[0] if len(written) == 1 else written


def _write_problem(problem: ProblemSpec, folder: Path | None) -> dict[str, Any]:
    """Return the problem's table. Raise SettingError if no file could describe it."""
    if problem.loaded and not problem.file:
        raise SettingError("a scene cannot hold a function that was handed over from Python: put it in a problem file")
    values = {name: value for name, value in saved_fields(problem).items() if name in _KEYS}
    values["choices"] = problem.listed_choices or None
    if problem.doubt:  # the text stays as it was typed, until the user chooses a reading
        values["formula"] = problem.doubt.formula
        values["constraints"] = problem.doubt.constraints
    if problem.file:
        values["file"] = written_path(problem.file, folder)
        del values["dim"]  # the file decides it
    if problem.data_dir is not None:
        values["data_dir"] = written_path(problem.data_dir, folder)
    return plain_table(values)
