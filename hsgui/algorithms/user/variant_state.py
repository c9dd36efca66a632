"""The Python state of a user's variant. Each run has a copy of its own, which can be saved and restored."""

import linecache
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property, partial
from types import CellType, FunctionType, ModuleType
from typing import Any, NamedTuple

from hsgui.support import user_code
from hsgui.support.streams.copying import exact_copies
from hsgui.support.streams.generators import is_unseeded, seed_from, seeded_state, set_state
from hsgui.support.streams.global_streams import GlobalStreams, is_global, shared_state_lock
from hsgui.support.streams.reachable import generators_reached

_CODE = (ModuleType, FunctionType, type, property, staticmethod, classmethod)


class _Place(NamedTuple):
    """Where a value is kept: an attribute of a *holder*, which is a module, function, class or closure's cell."""

    holder: int  # its index among the holders
    attribute: str


Values = dict[_Place, Any]


@dataclass
class RunState:
    """What one run of a variant has made of the variant's Python objects."""

    seed: int
    streams: GlobalStreams
    values: Values = field(default_factory=dict)
    holders: int = 0  # how many of the holders it has the values of

    def copy(self) -> "RunState":
        return RunState(
            seed=self.seed, streams=deepcopy(self.streams), values=exact_copies(self.values), holders=self.holders
        )


def _holders_in(module: ModuleType) -> list[Any]:
    """Return the module, the functions and classes that it defines, and the cells of those functions' closures."""
    own = [each for each in vars(module).values() if getattr(each, "__module__", None) == module.__name__]
    functions = [each for each in own if isinstance(each, FunctionType)]
    classes = [each for each in own if isinstance(each, type)]
    cells = [cell for each in functions for cell in each.__closure__ or ()]
    return [module, *functions, *classes, *cells]


def _data_of(holder: Any) -> dict[str, Any]:
    """Return a holder's attributes that are data, leaving out code and Python's own."""
    if isinstance(holder, CellType):
        with suppress(ValueError):  # it is empty
            return {"cell_contents": holder.cell_contents}
        return {}
    attributes = vars(holder).items()
    data = {name: value for name, value in attributes if not (name.startswith("__") or isinstance(value, _CODE))}
    if isinstance(holder, FunctionType):
        data |= {"__defaults__": holder.__defaults__, "__kwdefaults__": holder.__kwdefaults__}
    return data


def _say_nothing(*_: Any, **__: Any) -> None:
    pass


class VariantState:
    """The state in a variant's file and in the modules beside it that it imports.

    That is their globals; the attributes, defaults and closures of their functions and classes; and both of the
    global streams.
    """

    def __init__(self, module: ModuleType) -> None:
        self._module = module
        self._modules: list[ModuleType] = []
        self._holders: list[Any] = []
        self._initial_values: Values = {}  # as the modules were when they had just been run
        self._source = ""
        self._note_new_modules()

    @cached_property
    def draws_from_global_streams(self) -> bool:
        """Whether its code names `np.random` or `random`."""
        return any(map(is_global, generators_reached({"generation": self._module.generation}).values()))

    def fresh(self, seed: int) -> RunState:
        """Return the state in which a run with this seed begins."""
        state = RunState(seed, GlobalStreams(seed))
        with shared_state_lock:
            self._add_missing_values(state)
        return state

    @contextmanager
    def using(self, state: RunState, quietly: bool) -> Iterator[None]:
        """Give the variant this run's state within the block, and update `state` afterwards."""
        built_ins = vars(self._module)["__builtins__"]  # its own, which its neighbours share
        with shared_state_lock, state.streams.in_use():
            usual = {name: built_ins[name] for name in ("print", "__import__")}
            self._restore(state)
            try:
                built_ins["__import__"] = partial(self._import, built_ins, usual["__import__"], state)
                if quietly:
                    built_ins["print"] = _say_nothing
                yield
            finally:
                built_ins.update(usual)
                self._note_new_modules()
                self._save_into(state)

    def _import(self, built_ins: dict[str, Any], usual: Any, state: RunState, *arguments: Any, **keywords: Any) -> Any:
        """Import as usual during a run, and note a new neighbour's state before the run can change it."""
        this_function = built_ins["__import__"]
        built_ins["__import__"] = usual  # for the neighbour's own imports, at which it is only half run
        try:
            return usual(*arguments, **keywords)
        finally:
            built_ins["__import__"] = this_function
            if len(user_code.modules_of(self._module)) > len(self._modules):
                self._save_into(state)
                self._note_new_modules()
                self._restore(state)

    def _note_new_modules(self) -> None:
        """Add the holders and the initial values of any modules that the variant has imported since the last call."""
        new = [each for each in user_code.modules_of(self._module) if each not in self._modules]
        if not new:
            return
        first = len(self._holders)
        for module in new:
            self._modules.append(module)
            self._holders += _holders_in(module)
            self._source += "".join(linecache.getlines(getattr(module, "__file__", None) or ""))
        new_values = {place: value for place, value in self._current_values().items() if place.holder >= first}
        self._initial_values |= exact_copies(new_values)

    def _add_missing_values(self, state: RunState) -> None:
        """Give a run its own copy of each module that it has not yet met."""
        if state.holders == len(self._holders):
            return
        missing = {place: value for place, value in self._initial_values.items() if place.holder >= state.holders}
        values = exact_copies(missing)
        # Every run would otherwise repeat the numbers of a generator that was meant to give new ones.
        roots = {f"{place.holder} {place.attribute}": value for place, value in values.items()}
        for route, generator in generators_reached(roots, through_code=False).items():
            if not is_global(generator) and is_unseeded(generator, self._source):
                set_state(generator, seeded_state(generator, seed_from(state.seed, route)))
        state.values |= values
        state.holders = len(self._holders)

    def _current_values(self) -> Values:
        return {
            _Place(index, name): value
            for index, holder in enumerate(self._holders)
            for name, value in _data_of(holder).items()
        }

    def _save_into(self, state: RunState) -> None:
        state.values = self._current_values()
        state.holders = len(self._holders)

    def _restore(self, state: RunState) -> None:
        """Set the variant's Python objects to this run's values, and delete the attributes that the run lacks."""
        self._add_missing_values(state)
        present = self._current_values()
        wanted = state.values
        for place in present | wanted:
            holder = self._holders[place.holder]
            with suppress(AttributeError, TypeError):  # as for the members of an Enum, which never change
                if place not in wanted:
                    delattr(holder, place.attribute)
                elif place not in present or present[place] is not wanted[place]:
                    setattr(holder, place.attribute, wanted[place])
