"""How an algorithm declares itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar, get_type_hints

import numpy as np

from hsgui.algorithms.core.narration import Narration
from hsgui.algorithms.core.parameters import Parameter, Value, require_order
from hsgui.algorithms.core.search import Search
from hsgui.support import checks
from hsgui.support.compiling import compiled

__all__ = ["Algorithm", "Search", "compiled"]  # what every algorithm's file starts from

Options = dict[str, Value]
P = TypeVar("P")
Own = TypeVar("Own")

DAS = "Das, Mukhopadhyay, Roy, Abraham and Panigrahi (2011)"
GAO = "Gao, Wang and Ovaska (2009)"
LIN = "Lin and Xing"
TUO = "Tuo, Yong and Zhou (2013)"
WANG = "Wang and Guo (2013)"


@dataclass(frozen=True, eq=False)
class Algorithm(Generic[P, Own]):
    name: str
    label: str  # as the literature abbreviates it
    title: str
    citation: str
    idea: str
    generation: Callable[[Search, P, Own], None]  # @compiled, of the search, the parameters and its own state
    narration: Narration
    watch: Mapping[str, Value]  # settings that are good to watch in two dimensions
    watch_evaluations: int = 600
    presets: Mapping[str, Mapping[str, Value]] = field(default_factory=dict)
    gauges: tuple[str, ...] = ()  # names of the values that it passes to `show`
    own_state: Callable[[int, int], Own] | None = None  # from hms and dim: an array, or a NamedTuple of such
    archived: Callable[[Own], tuple[np.ndarray, np.ndarray]] | None = None  # points and costs, from its own state
    velocities: Callable[[Own], np.ndarray] | None = None  # drawn as arrows from the members
    for_problems: Mapping[str, Mapping[str, Value]] = field(default_factory=dict)  # settings tied to a function
    most_trials: Callable[[P], int] = lambda p: 1  # evaluations in a generation

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        """The attributes of the class that `generation` takes as `p`, in order. Defaults are the source paper's."""
        layers = reversed(get_type_hints(self.generation)["p"].__mro__)
        declared = {name: each for layer in layers for name, each in vars(layer).items()}
        return tuple(each.named(name) for name, each in declared.items() if isinstance(each, Parameter))

    def trials(self, options: Options) -> int:
        return int(self.most_trials(self.packed(options)))

    def parameter(self, name: str) -> Parameter:
        return next(parameter for parameter in self.parameters if parameter.name == name)

    def read(self, given: object) -> Options:
        """The given options alone, checked one by one."""
        table = checks.keyed(f"{self.name} option", given, (parameter.name for parameter in self.parameters))
        return {name: self.parameter(name).read(value) for name, value in table.items()}

    def options(self, given: object) -> Options:
        """Every option, with defaults for those not given."""
        options = {parameter.name: parameter.default for parameter in self.parameters} | self.read(given)
        self.check_together(options)
        return options

    def check_together(self, options: Options) -> None:
        for name in options:
            if name.endswith("_min") and name.replace("_min", "_max") in options:
                require_order(options, name, name.replace("_min", "_max"))

    def packed(self, options: Options) -> P:
        """The record that `generation` receives."""
        return np.array([tuple(p.packed(options[p.name]) for p in self.parameters)], self._dtype)[0]

    @cached_property
    def _dtype(self) -> np.dtype:
        return np.dtype((np.record, np.dtype([(each.name, each.dtype) for each in self.parameters], align=True)))
