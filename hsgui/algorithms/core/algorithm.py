"""How an algorithm declares itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar, get_type_hints

import numpy as np

from hsgui.algorithms.core.narration import Narration
from hsgui.algorithms.core.parameters import Parameter, Value, class_attributes, require_order
from hsgui.algorithms.core.search import Search
from hsgui.support import checks
from hsgui.support.compiling import compiled

__all__ = ["Algorithm", "Search", "compiled"]  # what every algorithm's file starts from

Options = dict[str, Value]  # parameters' values, by name
P = TypeVar("P")  # an algorithm's class of parameters
Own = TypeVar("Own")  # whatever state it keeps besides the memory

# The papers that many of the algorithms cite

DAS = "Das, Mukhopadhyay, Roy, Abraham and Panigrahi (2011)"
GAO = "Gao, Wang and Ovaska (2009)"
LIN = "Lin and Xing"
TUO = "Tuo, Yong and Zhou (2013)"
WANG = "Wang and Guo (2013)"


@dataclass(frozen=True, eq=False)
class Algorithm(Generic[P, Own]):
    """An algorithm's code, with all that the app needs to list it, configure it and explain it.

    The code is `generation(s, p, own)`, which the engine calls until the budget is used up. `s` is the `Search`,
    `p` has the parameters' values as attributes, and `own` is what `own_state` made, or None.
    """

    name: str  # as written in files and passed as `method`
    label: str  # as the literature abbreviates it
    title: str
    citation: str
    idea: str  # how it works, in a few sentences
    generation: Callable[[Search, P, Own], None]  # must be @compiled
    narration: Narration
    watch: Mapping[str, Value]  # settings that are good to watch in two dimensions
    watch_evaluations: int = 600  # the budget that suits those settings
    is_our_design: bool = False  # it comes from no paper, and nor do its presets
    presets: Mapping[str, Mapping[str, Value]] = field(default_factory=dict)  # named settings, mostly from papers
    gauges: tuple[str, ...] = ()  # names of the values that it passes to `show_gauges`
    own_state: Callable[[int, int], Own] | None = None  # from hms and dim: an array, or a NamedTuple of such
    archived: Callable[[Own], tuple[np.ndarray, np.ndarray]] | None = None  # points and costs, from its own state
    velocities: Callable[[Own], np.ndarray] | None = None  # drawn as arrows from the members
    for_problems: Mapping[str, Mapping[str, Value]] = field(default_factory=dict)  # settings tied to a function
    max_trials: Callable[[P], int] = lambda p: 1  # the most evaluations that one generation can use

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        """The parameters declared in the class that `generation` takes as `p`. Defaults are the source paper's."""
        declared = class_attributes(get_type_hints(self.generation)["p"])
        return tuple(each.named(name) for name, each in declared.items() if isinstance(each, Parameter))

    def trials(self, options: Options) -> int:
        """Return the most evaluations that one generation can use with these options."""
        return int(self.max_trials(self.packed(options)))

    def parameter(self, name: str) -> Parameter:
        return next(parameter for parameter in self.parameters if parameter.name == name)

    def read(self, given: object) -> Options:
        """Check the given options one by one, and return them without adding defaults."""
        table = checks.keyed(f"{self.name} option", given, (parameter.name for parameter in self.parameters))
        return {name: self.parameter(name).read(value) for name, value in table.items()}

    def options(self, given: object) -> Options:
        """Check the given options, and return them with defaults for all the others."""
        options = {parameter.name: parameter.default for parameter in self.parameters} | self.read(given)
        self.check_together(options)
        return options

    def check_together(self, options: Options) -> None:
        """Raise SettingError if an option such as `par_min` is above its `par_max`."""
        for name in options:
            if name.endswith("_min") and name.replace("_min", "_max") in options:
                require_order(options, name, name.replace("_min", "_max"))

    def packed(self, options: Options) -> P:
        """Return the options as the numpy record that `generation` receives as `p`."""
        values = tuple(parameter.packed(options[parameter.name]) for parameter in self.parameters)
        return np.array([values], self._dtype)[0]

    @cached_property
    def _dtype(self) -> np.dtype:
        fields = [(parameter.name, parameter.dtype) for parameter in self.parameters]
        return np.dtype((np.record, np.dtype(fields, align=True)))
