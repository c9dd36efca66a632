"""Giving each run of a study its own noise, where a user's objective or constraints draw random numbers.

Left alone, a generator that is copied to another process would repeat its numbers in every run, and one that threads
share would hand them out by chance. So each run has its own state for every generator that the functions can reach.

A generator's state is seeded from its route: the names of the attributes and variables that lead to it. Renaming one
of those in `python_constraints` or `extra_arguments` would therefore change the noise of a seeded study.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from weakref import WeakKeyDictionary

from hsgui.problems.function import Function, Instantiate
from hsgui.problems.problem import Problem
from hsgui.problems.user.problem_file import code_of
from hsgui.support import user_code
from hsgui.support.streams.generators import Generator, is_generator, seed_from, seeded_state, set_state, state_of
from hsgui.support.streams.global_streams import GlobalStreams, is_global
from hsgui.support.streams.reachable import IMPORTED, Route, reachable

UsersSeeds = Mapping[Route, int]  # a digest of the state in which the user left each generator
# By a function's `instance`, which it shares with the copies of it that have other tolerances.
_users_seeds: WeakKeyDictionary[Instantiate, UsersSeeds] = WeakKeyDictionary()


def _generators_of(function: Function) -> dict[Route, Generator]:
    """Return the random generators that the user's functions can reach, each by the route that leads to it."""
    roots = {"objective": function.python.objective, "constraints": function.python.limits}
    file = code_of(function)
    # The modules that a problem file imports from its own folder.
    neighbours = [] if file is None else user_code.modules_of(file.module)[1:]
    found = {}
    for route, value in reachable(roots, modules=sorted(neighbours, key=lambda module: module.__name__)):
        if is_generator(value):
            found[route] = value
        elif type(value) is Problem and "noisy" in value.function.traits:  # the user's function calls one of ours
            found[route] = value._noise
    return found


def users_seeds(function: Function) -> UsersSeeds:
    """Return a digest of each generator's state, as it was when this was first asked.

    Each run's noise depends on these, so that the seeds which the user chose still matter.
    """
    if function.instance not in _users_seeds:
        own = {route: each for route, each in _generators_of(function).items() if not is_global(each)}
        seeds = {route: seed_from(state_of(each)) for route, each in own.items() if route[0] != IMPORTED}
        _users_seeds[function.instance] = seeds
    return _users_seeds[function.instance]


class RunNoise:
    """One run's states for `np.random`, `random` and the generators that the user's functions can reach."""

    def __init__(self, function: Function, seed: int, seeds: UsersSeeds) -> None:
        self._function = function
        found = _generators_of(function)
        self._generators = {route: each for route, each in found.items() if not is_global(each)}
        self._states = {
            route: seeded_state(each, seed_from(seed, route, seeds.get(route)))
            for route, each in self._generators.items()
        }
        self._global_streams = GlobalStreams(seed)
        self._first_position = self._global_streams.position()
        self._reaches_generators = bool(found)

    def misses_a_generator(self) -> bool:
        """Whether the functions can now reach a generator that they could not at first, as after an import."""
        found = _generators_of(self._function)
        return any(route not in self._generators and not is_global(each) for route, each in found.items())

    def is_needed(self) -> bool:
        """Whether the functions can reach a generator, or have drawn from a global stream through some library."""
        return self._reaches_generators or self._global_streams.position() != self._first_position

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Give the generators this run's states within the block, and then put the caller's back."""
        with self._function.python.lock, self._global_streams.in_use():
            outside = {route: state_of(each) for route, each in self._generators.items()}
            try:
                self._set(self._states)
                yield
            finally:
                self._states = {route: state_of(each) for route, each in self._generators.items()}
                self._set(outside)

    def _set(self, states: Mapping[Route, object]) -> None:
        for route, generator in self._generators.items():
            set_state(generator, states[route])
