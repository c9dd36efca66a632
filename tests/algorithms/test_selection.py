"""Measuring the memory, against numpy."""

from itertools import product
from math import inf, isnan, nan

import numpy as np
import pytest

from hsgui.algorithms.core.selection import best_and_worst
from hsgui.engine.run import Run
from tests.helpers import scene


def _extremes(s, found):
    found[0], found[1] = best_and_worst(s, 1, s.hms)


@pytest.mark.parametrize("compiled", [True, False])
def test_the_earliest_best_and_worst_are_found_and_undefined_is_worst(compiled):
    given = scene("algorithm = {hms = 5}")
    run, found = Run(given.problem.build(), given.plans()[0], compiled=compiled), np.zeros(2, np.int64)
    for costs in product((-inf, -0.0, 0.0, 2.0, inf, nan), repeat=4):
        run.search.costs[:] = -inf, *costs
        run._driver.call(_extremes, found)
        ranks = [(isnan(cost), 0 if isnan(cost) else cost) for cost in costs]
        assert (found - 1).tolist() == [ranks.index(min(ranks)), ranks.index(max(ranks))], costs


@pytest.mark.parametrize("dim", [1, 4, 5, 30])
def test_the_variance_is_numpys_for_few_variables_and_for_many(dim):
    given = scene(f'problem = {{name = "sphere", dim = {dim}}}')
    run = Run(given.problem.build(), given.plans()[0])
    run.begin()
    run.advance(200)
    run.sample()
    assert run.search.variance == pytest.approx(run.search.memory.var(axis=0), rel=1e-9)
    assert run.search.mean == pytest.approx(run.search.memory.mean(axis=0), rel=1e-9)
