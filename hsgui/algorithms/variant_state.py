"""The Python state of a user's variant. Each run has a copy of its own, which can be saved and restored."""

import random
import sys
import threading
from collections.abc import Iterator, MutableMapping
from contextlib import contextmanager, suppress
from copy import deepcopy
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

_lock = threading.RLock()  # a module, and the libraries' own random streams, serve one run at a time
_CODE = (ModuleType, FunctionType, type)


def _copied(value: Any, memo: dict[int, Any]) -> Any:
    """What cannot be copied, such as an open file, is shared."""
    try:
        return deepcopy(value, memo)
    except Exception:
        return value


def _is_data(name: str, value: Any) -> bool:
    return not (name.startswith("__") or isinstance(value, (*_CODE, property, staticmethod, classmethod)))


class VariantState:
    """Its globals, the attributes, defaults and closures of its functions and classes, and both random modules."""

    def __init__(self, module: ModuleType) -> None:
        self._module = module
        own = [each for each in vars(module).values() if getattr(each, "__module__", None) == module.__name__]
        self._functions = [each for each in own if isinstance(each, FunctionType)]
        self._holders = [module, *self._functions, *(each for each in own if isinstance(each, type))]
        self._cells = [cell for each in self._functions for cell in each.__closure__ or ()]
        self._pristine = self._take()

    def fresh(self, seed: int) -> MutableMapping[Any, Any]:
        words = np.random.SeedSequence(seed).generate_state(4)
        streams = np.random.RandomState(words).get_state(), random.Random(seed).getstate()
        return self.copy({**self._pristine, "streams": streams})

    @staticmethod
    def copy(state: MutableMapping[Any, Any]) -> MutableMapping[Any, Any]:
        memo: dict[int, Any] = {id(each): each for each in (sys.stdout, sys.stderr)}
        return {place: value if place == "streams" else _copied(value, memo) for place, value in state.items()}

    @contextmanager
    def using(self, state: MutableMapping[Any, Any], quietly: bool) -> Iterator[None]:
        """`state` is updated afterwards."""
        with _lock:
            outside = self._swap_streams(state["streams"])
            self._put(state)
            silenced = quietly and "print" not in vars(self._module)
            if silenced:
                vars(self._module)["print"] = lambda *_, **__: None
            try:
                yield
            finally:
                if silenced:
                    del vars(self._module)["print"]
                state.clear()
                state.update(self._take(), streams=self._swap_streams(outside))

    @staticmethod
    def _swap_streams(streams: Any) -> Any:
        old = np.random.get_state(), random.getstate()
        np.random.set_state(streams[0])
        random.setstate(streams[1])
        return old

    def _take(self) -> dict[Any, Any]:
        found: dict[Any, Any] = {(each, "__defaults__"): each.__defaults__ for each in self._functions}
        for holder in self._holders:
            found |= {(holder, name): value for name, value in vars(holder).items() if _is_data(name, value)}
        for index, cell in enumerate(self._cells):
            with suppress(ValueError):  # it is empty
                found[index] = cell.cell_contents
        return found

    def _put(self, state: MutableMapping[Any, Any]) -> None:
        present = self._take()
        for place in [*present, *state]:
            with suppress(AttributeError, TypeError):  # as for the members of an Enum, which never change
                if isinstance(place, int) and place in state:
                    self._cells[place].cell_contents = state[place]
                elif isinstance(place, tuple) and place not in state:
                    delattr(*place)
                elif isinstance(place, tuple) and present.get(place, self) is not state[place]:
                    setattr(place[0], place[1], state[place])
