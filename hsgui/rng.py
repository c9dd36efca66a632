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


_11, _17, _19, _23, _41, _45 = map(np.uint64, (11, 17, 19, 23, 41, 45))


@compiled
def next_word(rng: Stream) -> Any:
    a, b, c, d = rng[0], rng[1], rng[2] ^ rng[0], rng[3] ^ rng[1]
    rng[0], rng[1], rng[2], rng[3] = a ^ d, b ^ c, c ^ (b << _17), (d << _45) | (d >> _19)
    total = a + (d ^ b)
    return ((total << _23) | (total >> _41)) + a


@compiled
def _next_53_bits(rng: Stream) -> Any:
    return np.int64(next_word(rng) >> _11)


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
