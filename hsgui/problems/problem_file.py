"""Making a problem of a user's Python file."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from types import ModuleType

from hsgui import checks, user_code
from hsgui.problems.arguments import function_from_names
from hsgui.problems.function import Function


def function_in(path: Path) -> Function:
    """Run a problem file, unless this version of it has been run, and return its function."""
    return _function_in(user_code.module_of(path), path)


@lru_cache(maxsize=64)
def _function_in(module: ModuleType, path: Path) -> Function:
    with checks.naming(path.name):
        function = function_from_names(vars(module), path.name)
    return replace(function, recipe=(_function_from, (path, module.__source__)))


def _function_from(path: Path, source: bytes) -> Function:
    return _function_in(user_code.module_from(path, source), path)
