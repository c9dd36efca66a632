"""Letting several owners take turns with the two streams that a process has only one of: `np.random` and `random`."""

import ctypes
import random
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from copy import deepcopy
from functools import cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

T = TypeVar("T")

# The objects whose methods are `np.random.rand`, `random.random` and the rest.
NUMPY_GLOBAL: np.random.RandomState = np.random.rand.__self__  # type: ignore[attr-defined]
PYTHON_GLOBAL: random.Random = random.gauss.__self__  # type: ignore[attr-defined]

# Held while a run's state is in objects that the whole process shares. Take any PythonCode's lock before this one.
shared_state_lock = threading.RLock()

_TWISTER_BYTES = 4 * 625  # a Mersenne Twister's 624 words, and its position among them
_numpy: Any = np.random  # its stubs lack some of these functions


class _State(NamedTuple):
    """The state of both streams."""

    bit_generator: np.random.BitGenerator
    spare_normal: float | None  # numpy draws normal numbers in pairs, and keeps the second
    python: tuple[Any, ...]


def is_global(generator: object) -> bool:
    return generator is NUMPY_GLOBAL or generator is PYTHON_GLOBAL


@cache
def _twister_layout_is_known() -> bool:
    """Return whether numpy keeps a Mersenne Twister's state in memory as `_take_spare_normal` expects."""
    twister = np.random.MT19937(0)
    state: Any = twister.state["state"]
    expected = np.append(state["key"], state["pos"]).astype(np.uint32).tobytes()
    return ctypes.string_at(twister.ctypes.state_address, _TWISTER_BYTES) == expected


def _take_spare_normal(bit_generator: np.random.BitGenerator) -> float | None:
    """Return the normal number that `np.random` has in store, if any. The store itself may be changed."""
    if type(bit_generator) is not np.random.MT19937 or not _twister_layout_is_known():
        state = _numpy.get_state(legacy=False)
        return state["gauss"] if state["has_gauss"] else None
    # get_state copies word by word, which is too slow for every evaluation. A draw that uses no bits was in store.
    address = bit_generator.ctypes.state_address
    before = ctypes.string_at(address, _TWISTER_BYTES)
    normal = np.random.standard_normal()
    if ctypes.string_at(address, _TWISTER_BYTES) == before:
        return normal
    ctypes.memmove(address, before, _TWISTER_BYTES)
    return None


def _take() -> _State:
    """Return the present state of both streams. Follow this with `_install`."""
    bit_generator = _numpy.get_bit_generator()
    return _State(bit_generator, _take_spare_normal(bit_generator), random.getstate())


def _install(state: _State) -> None:
    """Make this the state of `np.random` and `random`."""
    _numpy.set_bit_generator(state.bit_generator)
    if state.spare_normal is not None:
        _numpy.set_state(_numpy.get_state(legacy=False) | {"has_gauss": 1, "gauss": state.spare_normal})
    random.setstate(state.python)


class GlobalStreams:
    """One owner's own `np.random` and `random`."""

    def __init__(self, seed: int) -> None:
        words = np.random.SeedSequence(seed).generate_state(4)
        twister: Any = np.random.MT19937(0)
        twister.state = np.random.RandomState(words).get_state(legacy=False)
        self._own = _State(twister, None, random.Random(seed).getstate())
        self._outside: _State | None = None  # the state that was set aside, while these streams are in use

    def __deepcopy__(self, memo: dict[int, Any]) -> "GlobalStreams":
        other = object.__new__(GlobalStreams)
        other._own = self._own._replace(bit_generator=deepcopy(self._own.bit_generator))
        other._outside = None
        return other

    def position(self) -> tuple[Any, ...]:
        """Return a value that changes whenever either stream is drawn from or seeded."""
        return deepcopy(self._own.bit_generator).random_raw(), self._own.spare_normal, self._own.python

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Make these the process's streams within the block, and then put the others back as they were."""
        with shared_state_lock:
            self._outside = _take()
            try:
                _install(self._own)
                yield
            finally:
                self._own = _take()
                _install(self._outside)
                self._outside = None

    def call_outside(self, function: Callable[[], T]) -> T:
        """Call `function` with the streams that were set aside, so that it neither sees nor changes these."""
        if self._outside is None:
            return function()
        own = _take()
        _install(self._outside)
        try:
            return function()
        finally:
            self._outside = _take()
            _install(own)


@contextmanager
def lock_released() -> Iterator[None]:
    """Give up the lock, if this thread has it, while waiting for other threads that may need it.

    A user's objective may itself run a study.
    """
    depth = 0
    with suppress(RuntimeError):
        while True:
            shared_state_lock.release()
            depth += 1
    try:
        yield
    finally:
        for _ in range(depth):
            shared_state_lock.acquire()
