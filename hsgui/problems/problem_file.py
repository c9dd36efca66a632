"""Making a problem of a user's Python file."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from weakref import WeakKeyDictionary

from hsgui import checks, user_code
from hsgui.problems.arguments import function_from_names
from hsgui.problems.function import Function
from hsgui.user_code import Sources, UserCode
from hsgui.user_code.working_folder import LockInFolder

_codes: WeakKeyDictionary[Function, UserCode] = WeakKeyDictionary()


def function_in(path: Path) -> Function:
    """Run a problem file, unless this version of it has been run, and return its function."""
    return _function_of(user_code.load(path))


def code_of(function: Function) -> UserCode | None:
    """Return the code that a function was loaded from, or None if it did not come from a problem file."""
    return _codes.get(function)


@lru_cache(maxsize=64)
def _function_of(code: UserCode) -> Function:
    name = code.sources.path.name
    with checks.naming(name):
        function = function_from_names(vars(code.module), name)
    if code.working_folder.get is not None:
        function.python.calling = LockInFolder(function.python.lock, code.working_folder)
    function = replace(function, recipe=(_restored_function, (code.sources,)))
    _codes[function] = code
    return function


def _restored_function(sources: Sources) -> Function:
    return _function_of(user_code.restore(sources))
