"""Loading a problem from a user's Python file."""

from contextlib import AbstractContextManager, ExitStack
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from hsgui.problems.function import Function
from hsgui.problems.user.arguments import function_from_names
from hsgui.support import checks, user_code
from hsgui.support.user_code import Sources, UserCode

_codes: WeakKeyDictionary[Function, UserCode] = WeakKeyDictionary()


class _Calling:
    """The context of each call to a file's functions: it takes their lock, then enters `UserCode.surroundings`.

    Unlike a generator's context, it can be entered many times.
    """

    def __init__(self, lock: AbstractContextManager[Any], code: UserCode) -> None:
        self._lock = lock
        self._code = code
        self._exits: list[ExitStack] = []

    def __enter__(self) -> None:
        with ExitStack() as stack:
            stack.enter_context(self._lock)
            stack.enter_context(self._code.surroundings())
            self._exits.append(stack.pop_all())

    def __exit__(self, *exception: object) -> None:
        self._exits.pop().close()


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
    if code.needs_surroundings:
        function.python.calling = _Calling(function.python.lock, code)
    function = replace(function, recipe=(_restored_function, (code.sources,)))
    _codes[function] = code
    return function


def _restored_function(sources: Sources) -> Function:
    """Make a pickled function again, in another process, from the text of its files."""
    return _function_of(user_code.restore(sources))
