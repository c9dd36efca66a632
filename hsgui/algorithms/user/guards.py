"""What a user's variant is given, and what keeps it honest."""

from collections.abc import Callable
from math import nan
from types import ModuleType
from typing import Any, NamedTuple

from hsgui.algorithms.core.search import Search
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled

_MOST_IDLE_CALLS = 10_000


class OutOfBudget(Exception):
    """Ends a generation that asks for an evaluation too many."""


class SearchView(NamedTuple):
    """A variant's `s`. Its arrays are read-only."""

    dim: int
    hms: int
    memory: Floats
    costs: Floats
    lower: Floats
    upper: Floats
    engine: Search  # for the verbs alone

    @classmethod
    def of(cls, s: Search) -> "SearchView":
        views = [array.view() for array in (s.memory, s.costs, s.lower, s.upper)]
        for view in views:
            view.flags.writeable = False
        return cls(s.dim, s.hms, views[0], views[1], views[2], views[3], s)


@compiled
def clear_candidate(s: Search) -> None:
    for j in range(s.dim):
        s.candidate[j] = nan


def guarded(
    generation: Callable[[SearchView, Any], None], module: ModuleType, identity: str
) -> Callable[[Search, Any, SearchView], None]:
    """Wrap a variant's generation so that a call that evaluates nothing is repeated.

    Kernels are cached under a function's module and name. The result is put in the variant's `module`, with
    `identity` in its name.
    """

    def until_evaluated(s: Search, p: Any, view: SearchView) -> None:
        before = s.state.nfev
        for _ in range(_MOST_IDLE_CALLS):
            clear_candidate(s)
            generation(view, p)
            if s.state.nfev > before:
                return
        raise RuntimeError("generation() never calls challenge(), so nothing is ever evaluated")

    name = f"_guarded_generation_{identity}"
    until_evaluated.__module__ = module.__name__
    until_evaluated.__qualname__ = until_evaluated.__name__ = name
    vars(module)[name] = until_evaluated  # where numba's cache will look for it
    return compiled(until_evaluated)
