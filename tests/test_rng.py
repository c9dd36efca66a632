import numpy as np
from numba import njit
from scipy import stats

from hsgui import rng


@njit
def draws(draw, stream, count):
    return [draw(stream) for _ in range(count)]


def test_matches_the_reference_xoshiro256pp():
    words = draws(njit(rng.next_word), np.array([1, 2, 3, 4], np.uint64), 4)
    assert words == [41943041, 58720359, 3588806011781223, 3591011842654386]


def test_uniform_and_normal_have_their_distributions():
    assert stats.kstest(draws(njit(rng.uniform), rng.stream(1), 50_000), "uniform").pvalue > 0.001
    assert stats.kstest(draws(njit(rng.normal), rng.stream(1), 50_000), "norm").pvalue > 0.001
