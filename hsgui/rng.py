"""The seeded random stream: xoshiro256++ (Blackman and Vigna, 2021), whose four words are trivial to checkpoint."""

import math
import secrets
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hsgui.compiling import compiled

Stream = NDArray[np.uint64]


def stream(seed: int) -> Stream:
    return np.random.SeedSequence(seed).generate_state(4, np.uint64).view(np.uint64)


def run_seed(seed: int, run: int) -> int:
    """The seed of one of several runs. It is shown, so that any run can be repeated alone."""
    return (seed * 100_000 + run) % 2**63


def fresh_seed() -> int:
    """A new seed, short enough to read off a screen."""
    return secrets.randbelow(1_000_000)


@compiled
def _rotated(word: Any, bits: int) -> Any:
    return (word << np.uint64(bits)) | (word >> np.uint64(64 - bits))


@compiled
def next_word(rng: Stream) -> Any:
    a, b, c, d = rng[0], rng[1], rng[2] ^ rng[0], rng[3] ^ rng[1]
    rng[0], rng[1], rng[2], rng[3] = a ^ d, b ^ c, c ^ (b << np.uint64(17)), _rotated(d, 45)
    return _rotated(a + (d ^ b), 23) + a


@compiled
def _next_53_bits(rng: Stream) -> Any:
    return np.int64(next_word(rng) >> np.uint64(11))


@compiled
def uniform(rng: Stream) -> float:
    """Uniform on [0, 1)."""
    return float(_next_53_bits(rng)) * 2.0**-53


@compiled
def happens(rng: Stream, probability: float) -> bool:
    """Exactly `uniform(rng) < probability`, but in whole numbers, so that a mispredicted branch is found out sooner."""
    return _next_53_bits(rng) < math.ceil((min(probability, 1.0) if probability > 0.0 else 0.0) * 2.0**53)


@compiled
def below(rng: Stream, count: int) -> int:
    """Uniform on 0 .. count - 1."""
    return int(uniform(rng) * count)


@compiled
def normal(rng: Stream) -> float:
    """Standard normal, by Box and Muller's transform."""
    return math.sqrt(-2.0 * math.log(1.0 - uniform(rng))) * math.cos(2.0 * math.pi * uniform(rng))
