"""Guards around a user's variant: a read-only view of the search, and a check that it evaluates something."""

from collections.abc import Callable
from math import nan
from types import ModuleType
from typing import Any, NamedTuple

from hsgui.algorithms.core.search import Search
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled

_MAX_IDLE_CALLS = 10_000  # of a variant's generation, in a row, with no evaluation


class OutOfBudget(Exception):
    """Raised to end a generation that asks for an evaluation beyond the budget."""


def _read_only(array: Floats) -> Floats:
    view = array.view()
    view.flags.writeable = False
    return view


class SearchView(NamedTuple):
    """The part of a search that a variant sees, as its `s`. The arrays are read-only."""

    dim: int
    hms: int
    memory: Floats
    costs: Floats
    lower: Floats
    upper: Floats
    engine: Search  # the whole search, only for the functions in hsgui.variant

    @classmethod
    def of(cls, s: Search) -> "SearchView":
        return cls(
            dim=s.dim,
            hms=s.hms,
            memory=_read_only(s.memory),
            costs=_read_only(s.costs),
            lower=_read_only(s.lower),
            upper=_read_only(s.upper),
            engine=s,
        )


@compiled
def clear_candidate(s: Search) -> None:
    """Fill the candidate with NaN, so that a variable that the variant leaves unset is noticed."""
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
        for _ in range(_MAX_IDLE_CALLS):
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
