"""The seeded random stream: xoshiro256++ (Blackman and Vigna, 2021), whose four words are trivial to checkpoint."""

import math
import secrets
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hsgui.support.compiling import compiled

Stream = NDArray[np.uint64]
Words = tuple[Any, Any, Any, Any]  # the same, where they can stay in registers


def stream(seed: int) -> Stream:
    return np.random.SeedSequence(seed).generate_state(4, np.uint64).view(np.uint64)


def run_seed(seed: int, run: int) -> int:
    """The seed of one of several runs. It is shown, so that any run can be repeated alone."""
    return (seed * 100_000 + run) % 2**63


def fresh_seed() -> int:
    """A new seed, short enough to read off a screen."""
    return secrets.randbelow(1_000_000)


_0, _11, _17, _19, _23, _41, _45 = map(np.uint64, (0, 11, 17, 19, 23, 41, 45))


@compiled
def drawn(words: Words) -> tuple[Any, Words]:
    """53 random bits, and the stream's next four words."""
    a, b, c, d = words[0], words[1], words[2] ^ words[0], words[3] ^ words[1]
    total = a + words[3]
    word = ((total << _23) | (total >> _41)) + a
    return np.int64(word >> _11), (a ^ d, b ^ c, c ^ (b << _17), (d << _45) | (d >> _19))


@compiled
def either(first: Words, second: Words, take_second: bool) -> Words:
    """Without a branch, which the processor could not predict."""
    mask = _0 - np.uint64(take_second)
    a, b, c, d = first
    return (
        a ^ ((a ^ second[0]) & mask),
        b ^ ((b ^ second[1]) & mask),
        c ^ ((c ^ second[2]) & mask),
        d ^ ((d ^ second[3]) & mask),
    )


@compiled
def as_share(bits: Any) -> float:
    return float(bits) * 2.0**-53


@compiled
def as_bits(probability: float) -> int:
    """`bits < this` is exactly `as_share(bits) < probability`, and is known sooner."""
    return math.ceil((min(probability, 1.0) if probability > 0.0 else 0.0) * 2.0**53)


@compiled
def next_bits(rng: Stream) -> Any:
    """Advance the stream, and return 53 random bits."""
    bits, (rng[0], rng[1], rng[2], rng[3]) = drawn((rng[0], rng[1], rng[2], rng[3]))
    return bits


@compiled
def uniform(rng: Stream) -> float:
    """Uniform on [0, 1)."""
    return as_share(next_bits(rng))


@compiled
def happens(rng: Stream, probability: float) -> bool:
    return next_bits(rng) < as_bits(probability)


@compiled
def below(rng: Stream, count: int) -> int:
    """Uniform on 0 .. count - 1."""
    return int(uniform(rng) * count)


@compiled
def normal(rng: Stream) -> float:
    """Standard normal, by Box and Muller's transform."""
    return math.sqrt(-2.0 * math.log(1.0 - uniform(rng))) * math.cos(2.0 * math.pi * uniform(rng))
