import numpy as np
import pytest
from numba import njit
from scipy import stats

from hsgui.support import rng

happens = njit(rng.happens)


@njit
def draws(draw, stream, count):
    return [draw(stream) for _ in range(count)]


def test_matches_the_reference_xoshiro256pp():
    shares = draws(njit(rng.uniform), np.array([1, 2, 3, 4], np.uint64), 4)
    assert shares == [(word >> 11) / 2**53 for word in (41943041, 58720359, 3588806011781223, 3591011842654386)]


def test_uniform_and_normal_have_their_distributions():
    assert stats.kstest(draws(njit(rng.uniform), rng.stream(1), 50_000), "uniform").pvalue > 0.001
    assert stats.kstest(draws(njit(rng.normal), rng.stream(1), 50_000), "norm").pvalue > 0.001


@pytest.mark.slow
@pytest.mark.parametrize("probability", [np.nan, -1.0, 0.0, 1e-300, 0.3, 0.99, 1.0, 1e300])
def test_happens_is_a_uniform_draw_below_the_probability(probability):
    stream = rng.stream(1)
    expected = [draw < probability for draw in draws(njit(rng.uniform), rng.stream(1), 2000)]
    assert [happens(stream, probability) for _ in expected] == expected


def test_happens_is_exact_at_the_draw_itself():
    (draw,) = draws(njit(rng.uniform), rng.stream(1), 1)
    assert not happens(rng.stream(1), draw)
    assert happens(rng.stream(1), np.nextafter(draw, 1))
