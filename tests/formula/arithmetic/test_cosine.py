import numpy as np
import pytest
from numba import vectorize

from hsgui.formula.arithmetic.cosine import cos


@pytest.mark.slow
def test_it_agrees_with_the_c_library_at_every_size():
    draw = np.random.default_rng(1)
    angles = np.concatenate([draw.uniform(-1, 1, 50_000) * 10.0**size for size in range(-9, 12)])
    angles = np.concatenate([angles, np.arange(-2000, 2000) * np.pi / 2])
    found = vectorize(lambda angle: cos(angle))(angles)
    assert np.abs(found - np.cos(angles)).max() < 2e-15
    assert np.abs(found).max() <= 1 + 1e-15


def test_whole_turns_give_exactly_1_and_nan_stays_nan():
    assert [cos(2 * np.pi * turns) for turns in range(-5, 6)] == [1] * 11
    assert np.isnan(cos(np.nan))
