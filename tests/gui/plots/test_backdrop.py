"""Colouring costs by rank, at the limits of floating point."""

import numpy as np
import pytest

from hsgui.gui.plots.base.rank_colours import ranked


@pytest.mark.parametrize("spacing", [5e-324, 1e-315, 1.0, 1e300])
def test_levels_run_from_nought_to_one_whatever_the_size_of_the_costs(spacing):
    levels, _ = ranked(np.arange(4000) * spacing)
    assert ((levels >= 0) & (levels <= 1)).all()
    assert (np.diff(levels) >= 0).all()
    assert np.allclose(levels, ranked(np.arange(4000.0))[0], atol=0.01)


def test_an_undefined_cost_has_no_level():
    assert np.isnan(ranked(np.array([0.0, np.nan, 2.0]))[0]).tolist() == [False, True, False]
