"""Reading, setting and seeding a random generator of any of the usual kinds."""

import hashlib
import random
import re
from typing import Any

import numpy as np

from hsgui.support.rng import Stream, stream

# numpy's Generator keeps its whole state in its BitGenerator.
_LIBRARY_GENERATORS = (np.random.BitGenerator, np.random.RandomState, np.random.SeedSequence, random.Random)
Generator = np.random.BitGenerator | np.random.RandomState | np.random.SeedSequence | random.Random | Stream
_MAX_SPAWNED = 2**31  # numpy counts the children of a SeedSequence in 32 bits
_BITS_OF_SYSTEM_SEEDS = range(96, 129)  # numpy asks the system for 128 bits, some of which may be leading zeros


def is_generator(value: object) -> bool:
    """Return whether this is a random generator whose state can be set."""
    kind = type(value)  # isinstance would run a proxy's own code
    return issubclass(kind, _LIBRARY_GENERATORS) and not issubclass(kind, random.SystemRandom)


def is_unseeded(generator: Generator, source: str) -> bool:
    """Return whether the system chose a generator's seed, rather than the Python `source` that made it."""
    if isinstance(generator, random.Random):  # it keeps no record of its seed
        return re.search(r"(?m)^[^#\n]*\bRandom\(\s*(None)?\s*\)", source) is not None
    bit_generator = getattr(generator, "_bit_generator", generator)
    seed = getattr(getattr(bit_generator, "seed_seq", None), "entropy", None)
    if not isinstance(seed, int) or seed.bit_length() not in _BITS_OF_SYSTEM_SEEDS:
        return False
    text = source.replace("_", "").lower()
    return f"{seed}" not in text and f"{seed:x}" not in text


def state_of(generator: Generator) -> Any:
    if isinstance(generator, np.ndarray):
        return generator.copy()
    if isinstance(generator, random.Random):
        return generator.getstate()
    if isinstance(generator, np.random.RandomState):
        return generator.get_state(legacy=False)
    return generator.state


def set_state(generator: Generator, state: Any) -> None:
    if isinstance(generator, np.ndarray):
        generator[:] = state
    elif isinstance(generator, random.Random):
        generator.setstate(state)
    elif isinstance(generator, np.random.RandomState):
        generator.set_state(state)
    elif isinstance(generator, np.random.SeedSequence):
        np.random.SeedSequence.__init__(generator, **state)  # it has no other way to be set
    else:
        generator.state = state


def seeded_state(generator: Generator, seed: int) -> Any:
    """Return the state that a generator of this kind has when it is new and has this seed."""
    if isinstance(generator, np.ndarray):
        return stream(seed)
    if isinstance(generator, random.Random):
        return random.Random(seed).getstate()
    if isinstance(generator, np.random.RandomState):
        return np.random.RandomState(type(generator._bit_generator)(seed)).get_state(legacy=False)
    if isinstance(generator, np.random.SeedSequence):
        # Only what it spawns differs. Code that seeds a generator from it on every call wants the same numbers.
        return {**generator.state, "n_children_spawned": seed % _MAX_SPAWNED}
    return type(generator)(seed).state


def seed_from(*parts: Any) -> int:
    """Return a seed that depends on every part, in the same way on any machine.

    A part is text, a number, a generator's state, or a tuple of these.
    """
    return int.from_bytes(hashlib.sha256(repr(_plain(parts)).encode()).digest()[:16])


def _plain(value: Any) -> Any:
    """Convert arrays, dictionaries and tuples to lists, whose repr is the same everywhere."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return _plain(sorted(value.items()))
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return value
