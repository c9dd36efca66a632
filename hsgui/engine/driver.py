"""How a run's loops are called: compiled, uncompiled, or with a user's variant in them."""

import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from hsgui.algorithms.core.algorithm import Algorithm, Options
from hsgui.algorithms.core.search import CLAMP, Indices, Search
from hsgui.algorithms.user.guards import OutOfBudget, SearchView
from hsgui.algorithms.user.variant_file import Variant
from hsgui.algorithms.user.variant_state import RunState
from hsgui.engine import kernels
from hsgui.engine.uncompiled import call_uncompiled, viewed_search
from hsgui.problems.user.python_code import PythonCode
from hsgui.support import compiling, user_code

_MOST_UNCOMPILED = 20_000  # coordinates in a generation or a memory, beyond which one step would be a stall
_LOOK_EVERY_SECONDS = 0.25  # for a kernel that another process is compiling
_LONGEST_REASON = 140  # characters
# An app that must not wait sets this. It is told the algorithm and the run's size in coordinates, and answers true if
# the run should go uncompiled until the kernel turns up in the cache. If another thread resets it to None, waiting
# runs compile their own.
may_go_uncompiled: Callable[[str, int], bool] | None = None


class Driver:
    """Calls the loops of `kernels` for one run, as machine code or as plain Python.

    Both ways work on the same state and make the same run. So a run can start in Python, and go on in machine code
    once another process has compiled that.
    """

    def __init__(self, algorithm: Algorithm, search: Search, own: Any, compiled: bool) -> None:
        """`own` is the algorithm's own state. Unless `compiled` is true, machine code is never used."""
        self.algorithm = algorithm
        self.search = search
        self.own = own
        self.compiled = compiled and not compiling.DISABLED
        self._view: Search | None = None
        self._loop = kernels.advancing_loop(algorithm.generation)
        self._kernel: Callable[..., None] | None = None  # that loop's machine code
        self._example: tuple[Any, ...] | None = None  # arguments to compile it for, kept while the kernel is awaited
        self._looked_at = 0.0  # the time when the cache was last asked for the kernel

    @property
    def view(self) -> Search:
        """The search, in the form that uncompiled code works on."""
        if self._view is None:
            self._view = viewed_search(self.search)
        return self._view

    @property
    def is_fast(self) -> bool:
        """Whether generations are made by machine code."""
        return self._kernel is not None

    def parameters(self, options: Options) -> Any:
        """Return the options as the `p` that the algorithm's generation takes."""
        return self.algorithm.packed(options)

    def call(self, loop: Callable[..., None], *arguments: Any, uses_algorithm: bool = False) -> None:
        """Call `loop(search, *arguments)`, as machine code if that is cached or if the run may wait for it."""
        uses = [self.algorithm.generation] if uses_algorithm else []
        is_awaiting_kernel = self._example is not None
        may_wait = not is_awaiting_kernel and (may_go_uncompiled is None or self.search.memory.size > _MOST_UNCOMPILED)
        if self.compiled and (may_wait or compiling.is_cached(loop, uses)):
            compiling.kernel(loop, (self.search, *arguments), uses)(self.search, *arguments)
        else:
            call_uncompiled(loop, self.view, *arguments)

    def prepare(self, options: Options, budget: int, marks: Indices, history: np.ndarray, batch: kernels.Batch) -> None:
        """Compile or load the kernel that `advance` needs, unless the run is to start without it.

        `budget` is the number of evaluations to expect. The arguments after it are examples of those of `advance`.
        """
        if not self.compiled:
            return
        until = 0
        self._example = (self.search, self.parameters(options), self.own, until, marks, history, batch)
        if not self._should_start_uncompiled(options, budget):
            self._load_kernel()

    def _should_start_uncompiled(self, options: Options, budget: int) -> bool:
        s = self.search
        coordinates = max(s.hms, self.algorithm.trials(options)) * s.dim
        ask = may_go_uncompiled  # read once, since it may be reset meanwhile
        if ask is None or coordinates > _MOST_UNCOMPILED or isinstance(self.algorithm, Variant):
            return False
        return not self._look_in_cache() and ask(self.algorithm.name, budget * s.dim)

    def _look_in_cache(self) -> bool:
        """Return whether the kernel can be had without compiling, and note the time of asking."""
        self._looked_at = time.monotonic()
        return compiling.is_cached(self._loop, [self.algorithm.generation])

    def _load_kernel(self) -> None:
        """Go over to machine code, compiling it if it is not cached."""
        example = self._example or ()
        self._example = None
        self._kernel = compiling.kernel(self._loop, example, [self.algorithm.generation])
        state = self.search.state
        state.plain = not (state.watched or state.discrete) and state.boundary == CLAMP

    def advance(self, p: Any, until: int, marks: Indices, history: np.ndarray, batch: kernels.Batch) -> None:
        """Make generations with the parameters `p`, until at least `until` evaluations, or the budget, are spent."""
        time_to_look = self._example is not None and time.monotonic() - self._looked_at > _LOOK_EVERY_SECONDS
        if time_to_look and (may_go_uncompiled is None or self._look_in_cache()):
            self._load_kernel()
        if self._kernel is not None:
            self._kernel(self.search, p, self.own, until, marks, history, batch)
        else:
            call_uncompiled(self._loop, self.view, p, self.own, until, marks, history, batch)

    def reseed(self, seed: int) -> None:
        """Start again any state that lies outside the run's arrays. A built-in algorithm has none."""

    def save(self) -> RunState | None:
        """Return a copy of any state that lies outside the run's arrays."""
        return None

    def restore(self, saved: Any) -> None:
        """Go back to the state that `save` returned."""


def _why_not_compiled(error: Exception, file: str) -> str:
    """Shorten numba's error, which runs to dozens of lines, to the line of the user's file and the cause."""
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))  # without the terminal's colours
    cause = _cause_in(text)[:_LONGEST_REASON]
    place = re.search(rf'{re.escape(file)}(?:", line | \()(\d+)', text)
    return f"line {place[1]}: {cause}" if place else cause


def _cause_in(numba_error: str) -> str:
    if re.search("NRT|refcounted|function empty", numba_error):
        return "it makes an array or a list, which compiled code may not"
    causes = re.findall(r"(?:Untyped|Unknown|Use of|Cannot|No impl|Unsupported|Encountered)[^\n]*", numba_error)
    first_line = numba_error.strip().partition("\n")[0]
    cause = causes[-1] if causes else first_line  # of several causes, the last is the user's
    cause = re.sub(r"(\. Raised| of type| found for signature).*", "", cause)
    if function := re.search(r"<(?:built-in )?function (\w+)", cause):
        return f"compiled code cannot use {function[1]} like this"
    return cause


class VariantDriver(Driver):
    """Drives a user's variant, which runs as Python with a state of its own, unless it asks to be compiled."""

    algorithm: Variant
    _state: RunState  # set by `reseed`

    def __init__(self, variant: Variant, search: Search, compiled: bool, quiet: bool, code: PythonCode | None) -> None:
        """A `quiet` variant is kept from printing. `code` is the problem's, if that is written in Python too."""
        super().__init__(variant, search, own=SearchView.of(search), compiled=compiled)
        self._quiet = quiet
        self._code = code
        self._is_compiling = False

    def parameters(self, options: Options) -> Any:
        return self.algorithm.arguments(options, self.search, self.is_fast or self._is_compiling)

    def prepare(self, options: Options, budget: int, marks: Indices, history: np.ndarray, batch: kernels.Batch) -> None:
        """Compile the variant if it asks for that. If that fails, say why, and let it run uncompiled."""
        variant = self.algorithm
        wants_kernel = variant.wants_compiling and not variant.not_compiled
        if wants_kernel and variant.python_state.draws_from_global_streams:
            # numba would put its own generator in their place, which no seed or checkpoint reaches.
            self._decline_compiling("compiled code cannot use np.random or random; use uniform(s)")
        elif wants_kernel:
            self._is_compiling = True
            try:
                super().prepare(options, budget, marks, history, batch)
            except Exception as error:
                self._decline_compiling(_why_not_compiled(error, variant.name))
            self._is_compiling = False
        if self._kernel is None:
            self.own = SearchView.of(self.view)

    def _decline_compiling(self, reason: str) -> None:
        """Print why the variant runs uncompiled, and note that in it, so that later runs do not try again."""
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

    def advance(self, p: Any, until: int, marks: Indices, history: np.ndarray, batch: kernels.Batch) -> None:
        try:
            if self._kernel is not None:
                super().advance(p, until, marks, history, batch)
            else:
                with self._objective_kept_apart(), self.algorithm.python_state.using(self._state, self._quiet):
                    super().advance(p, until, marks, history, batch)
        except OutOfBudget:
            self.call(kernels.end_generation, marks, history)
        except Exception as error:
            user_code.blame(error)
            raise

    def reseed(self, seed: int) -> None:
        self._state = self.algorithm.python_state.fresh(seed)

    def save(self) -> RunState:
        return self._state.copy()

    def restore(self, saved: Any) -> None:
        self._state = saved.copy()
