"""How a run's loops are called: compiled, uncompiled, or with a user's variant in them."""

import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from hsgui.algorithms.core.algorithm import Algorithm, Options
from hsgui.algorithms.core.search import CLAMP, Search
from hsgui.algorithms.user.guards import OutOfBudget, SearchView
from hsgui.algorithms.user.variant_file import Variant
from hsgui.algorithms.user.variant_state import RunState
from hsgui.engine import kernels
from hsgui.engine.uncompiled import call_uncompiled, viewed_search
from hsgui.problems.user.python_code import PythonCode
from hsgui.support import compiling, user_code

_MOST_UNCOMPILED = 20_000  # coordinates in a generation or a memory, beyond which one step would be a stall
_LOOK_EVERY_SECONDS = 0.25
# An app that must not wait sets this. It is told the algorithm and the run's size in coordinates, and answers true if
# the run should go uncompiled until the kernel turns up in the cache. If another thread resets it to None, waiting
# runs compile their own.
may_go_uncompiled: Callable[[str, int], bool] | None = None


class Driver:
    """Both ways work on the same state, and make the same run."""

    def __init__(self, algorithm: Algorithm, search: Search, own: Any, compiled: bool) -> None:
        self.algorithm, self.search, self.own = algorithm, search, own
        self.compiled = compiled and not compiling.DISABLED
        self._view: Search | None = None
        self._advancing = kernels.advancing_loop(algorithm.generation)
        self._kernel: Callable[..., None] | None = None
        self._awaited: tuple[Any, ...] | None = None  # the example for a kernel that is not yet at hand
        self._looked_at = 0.0

    @property
    def view(self) -> Search:
        """The search as uncompiled code has it."""
        if self._view is None:
            self._view = viewed_search(self.search)
        return self._view

    def parameters(self, options: Options) -> Any:
        return self.algorithm.packed(options)

    def call(self, loop: Callable[..., None], *arguments: Any, uses_algorithm: bool = False) -> None:
        uses = [self.algorithm.generation] * uses_algorithm
        waits = self._awaited is None and (may_go_uncompiled is None or self.search.memory.size > _MOST_UNCOMPILED)
        if self.compiled and (waits or compiling.is_cached(loop, uses)):
            compiling.kernel(loop, (self.search, *arguments), uses)(self.search, *arguments)
        else:
            call_uncompiled(loop, self.view, *arguments)

    @property
    def is_fast(self) -> bool:
        return self._kernel is not None

    def prepare(self, options: Options, budget: int, *rest: Any) -> None:
        """Do any compiling that `advance` will need."""
        if not self.compiled:
            return
        s, algorithm = self.search, self.algorithm
        self._awaited = (s, self.parameters(options), self.own, *rest)
        small = max(s.hms, algorithm.trials(options)) * s.dim <= _MOST_UNCOMPILED and not isinstance(algorithm, Variant)
        ask = may_go_uncompiled  # read once, since it may be reset meanwhile
        if not (ask and small and not self._is_at_hand() and ask(algorithm.name, budget * s.dim)):
            self._take_kernel()

    def _is_at_hand(self) -> bool:
        self._looked_at = time.monotonic()
        return compiling.is_cached(self._advancing, [self.algorithm.generation])

    def _take_kernel(self) -> None:
        example, self._awaited, state = self._awaited or (), None, self.search.state
        self._kernel = compiling.kernel(self._advancing, example, [self.algorithm.generation])
        state.plain = not (state.watched or state.discrete) and state.boundary == CLAMP

    def advance(self, p: Any, *rest: Any) -> None:
        time_to_look = self._awaited is not None and time.monotonic() - self._looked_at > _LOOK_EVERY_SECONDS
        if time_to_look and (may_go_uncompiled is None or self._is_at_hand()):
            self._take_kernel()
        if self._kernel is not None:
            self._kernel(self.search, p, self.own, *rest)
        else:
            call_uncompiled(self._advancing, self.view, p, self.own, *rest)

    def reseed(self, seed: int) -> None:
        """Start any state that lies outside the run's arrays afresh."""

    def save(self) -> Any:
        return None

    def restore(self, saved: Any) -> None:
        pass


def _reason(error: Exception, file: str) -> str:
    """numba's account runs to dozens of lines; the last cause in it is the user's."""
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    place = re.search(rf'{re.escape(file)}(?:", line | \()(\d+)', text)
    causes = re.findall(r"(?:Untyped|Unknown|Use of|Cannot|No impl|Unsupported|Encountered)[^\n]*", text)
    cause = re.sub(
        r"(\. Raised| of type| found for signature).*", "", (causes or [text.strip().partition("\n")[0]])[-1]
    )
    if function := re.search(r"<(?:built-in )?function (\w+)", cause):
        cause = f"compiled code cannot use {function[1]} like this"
    if re.search("NRT|refcounted|function empty", text):
        cause = "it makes an array or a list, which compiled code may not"
    return f"{f'line {place[1]}: ' if place else ''}{cause[:140]}"


class VariantDriver(Driver):
    algorithm: Variant
    _state: RunState  # set by `reseed`
    _trying = False  # to compile it

    def __init__(self, variant: Variant, search: Search, compiled: bool, quiet: bool, code: PythonCode | None) -> None:
        """`code` is the problem's, if that is written in Python too."""
        super().__init__(variant, search, SearchView.of(search), compiled)
        self._quiet = quiet
        self._code = code

    def parameters(self, options: Options) -> Any:
        return self.algorithm.arguments(options, self.search, self._kernel is not None or self._trying)

    def prepare(self, options: Options, budget: int, *rest: Any) -> None:
        variant = self.algorithm
        wants_kernel = variant.wants_compiling and not variant.not_compiled
        if wants_kernel and variant.python_state.draws_from_global_streams:
            # numba would put its own generator in their place, which no seed or checkpoint reaches.
            self._decline_compiling("compiled code cannot use np.random or random; use uniform(s)")
        elif wants_kernel:
            self._trying = True
            try:
                super().prepare(options, budget, *rest)
            except Exception as error:
                self._decline_compiling(_reason(error, variant.name))
            self._trying = False
        if self._kernel is None:
            self.own = SearchView.of(self.view)

    def _decline_compiling(self, reason: str) -> None:
        variant = self.algorithm
        variant.not_compiled.append(f"{variant.name} runs uncompiled: {reason}")
        print(f"hsgui: {variant.not_compiled[0]}", file=sys.stderr)

    @contextmanager
    def _objective_kept_apart(self) -> Iterator[None]:
        """Keep a Python objective from drawing on, or seeding, the variant's `np.random` and `random`."""
        if self._code is None:
            yield
            return
        objective: Any = self.view.objective
        evaluate = objective.value
        with self._code.lock:  # other threads call the objective too, to paint its landscape
            try:
                objective.value = partial(self._state.streams.call_outside, evaluate)
                yield
            finally:
                objective.value = evaluate

    def advance(self, p: Any, *rest: Any) -> None:
        try:
            if self._kernel is not None:
                super().advance(p, *rest)
            else:
                with self._objective_kept_apart(), self.algorithm.python_state.using(self._state, self._quiet):
                    super().advance(p, *rest)
        except OutOfBudget:
            self.call(kernels.end_generation, *rest[1:3])
        except Exception as error:
            user_code.blame(error)
            raise

    def reseed(self, seed: int) -> None:
        self._state = self.algorithm.python_state.fresh(seed)

    def save(self) -> Any:
        return self._state.copy()

    def restore(self, saved: Any) -> None:
        self._state = saved.copy()
