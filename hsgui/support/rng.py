"""The seeded random stream: xoshiro256++ (Blackman and Vigna, 2021).

Its whole state is four 64-bit words, so it is easy to checkpoint. Each draw gives 53 bits, a float's precision.
"""

import math
import secrets
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hsgui.support.compiling import compiled

Stream = NDArray[np.uint64]  # the four words, which each draw changes in place
Words = tuple[Any, Any, Any, Any]  # the four words as a tuple, which the compiler can keep in registers


def stream(seed: int) -> Stream:
    """Return a new stream, whose numbers depend only on `seed`."""
    return np.random.SeedSequence(seed).generate_state(4, np.uint64).view(np.uint64)


def run_seed(seed: int, run: int) -> int:
    """Return the seed of one of several runs. It is shown, so that any run can be repeated alone."""
    return (seed * 100_000 + run) % 2**63


def fresh_seed() -> int:
    """Return a new seed, short enough to read off a screen."""
    return secrets.randbelow(1_000_000)


# Unsigned constants. Mixed with Python's signed integers, a word would change its type.
_0, _11, _17, _19, _23, _41, _45 = map(np.uint64, (0, 11, 17, 19, 23, 41, 45))


@compiled
def advance_words(words: Words) -> tuple[Any, Words]:
    """Take one step of xoshiro256++. Return 53 random bits, and the stream's next four words."""
    a, b, c, d = words
    total = a + d
    output = ((total << _23) | (total >> _41)) + a  # the total rotated left by 23 bits, plus a
    c = c ^ a
    d = d ^ b
    next_words = (a ^ d, b ^ c, c ^ (b << _17), (d << _45) | (d >> _19))
    return np.int64(output >> _11), next_words


@compiled
def choose_words(first: Words, second: Words, take_second: bool) -> Words:
    """Return `second` if `take_second`, else `first`, without a branch that the processor could not predict."""
    mask = _0 - np.uint64(take_second)  # all ones, or all zeros
    a, b, c, d = first
    return (
        a ^ ((a ^ second[0]) & mask),
        b ^ ((b ^ second[1]) & mask),
        c ^ ((c ^ second[2]) & mask),
        d ^ ((d ^ second[3]) & mask),
    )


@compiled
def bits_as_uniform(bits: Any) -> float:
    """Scale 53 random bits to a number in [0, 1)."""
    return float(bits) * 2.0**-53


@compiled
def as_threshold(probability: float) -> int:
    """Scale a probability to the threshold that 53 random bits fall below with that probability.

    `bits < threshold` is exactly `bits_as_uniform(bits) < probability`, and is known sooner. NaN counts as 0.
    """
    clamped = min(probability, 1.0) if probability > 0.0 else 0.0
    return math.ceil(clamped * 2.0**53)


@compiled
def next_bits(rng: Stream) -> Any:
    """Advance the stream, and return 53 random bits."""
    bits, words = advance_words((rng[0], rng[1], rng[2], rng[3]))
    rng[0], rng[1], rng[2], rng[3] = words
    return bits


@compiled
def uniform(rng: Stream) -> float:
    """Draw a number uniformly from [0, 1)."""
    return bits_as_uniform(next_bits(rng))


@compiled
def happens(rng: Stream, probability: float) -> bool:
    """Return true with that probability."""
    return next_bits(rng) < as_threshold(probability)


@compiled
def below(rng: Stream, count: int) -> int:
    """Draw a whole number uniformly from 0 to count - 1."""
    return int(uniform(rng) * count)


@compiled
def normal(rng: Stream) -> float:
    """Draw from the standard normal distribution, by Box and Muller's transform."""
    radius = math.sqrt(-2.0 * math.log(1.0 - uniform(rng)))
    angle = 2.0 * math.pi * uniform(rng)
    return radius * math.cos(angle)
