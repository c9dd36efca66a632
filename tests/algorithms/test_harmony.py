"""The rules of HS, IHS and EHS."""

import numpy as np
import pytest
from scipy import stats

import hsgui
from tests.helpers import Recorder, generations, watched


def test_shares_of_copied_adjusted_and_random_coordinates():
    # Judged from outside: a flat objective freezes the memory, and a tiny bandwidth tells the three apart.
    objective, bw = Recorder(lambda x: 0.0), 1e-7
    options = {"hms": 5, "hmcr": 0.95, "par": 0.35, "bw": bw}
    result = hsgui.optimize(objective, [(-1, 1)] * 20, "hs", max_evals=10_005, seed=1, options=options)
    offsets = np.array(objective.points[5:])[:, None] - result.memory
    donors = np.abs(offsets).argmin(axis=1)
    steps = np.take_along_axis(offsets, donors[:, None], axis=1).ravel()
    copied, random = steps == 0, np.abs(steps) > bw
    adjusted = ~copied & ~random
    assert [copied.mean(), adjusted.mean(), random.mean()] == pytest.approx([0.6175, 0.3325, 0.05], abs=0.004)
    assert stats.kstest(steps[adjusted], stats.uniform(-bw, 2 * bw).cdf).pvalue > 0.001
    assert stats.chisquare(np.bincount(donors.ravel()[~random])).pvalue > 0.001
    assert (donors[:, 0] == donors[:, 1]).mean() == pytest.approx(0.2, abs=0.03)


def test_only_a_strictly_better_harmony_replaces_the_worst():
    outcomes = set()
    for before, after in generations(watched("hs", hms=4, evaluations=300)):
        (trial,), expected = after.featured, before.memory.copy()
        if trial.value < before.values.max():
            expected[before.values.argmax()] = trial.x
        assert np.array_equal(after.memory, expected)
        outcomes.add(np.sign(trial.value - before.values.max()))
    assert outcomes == {-1, 0, 1}


def windows(run):
    for before, after in generations(run):
        for j, origin in enumerate(after.featured[0].origins):
            if origin["window"]:
                assert abs(origin["step"]) <= origin["window"]
                yield before, j, origin["window"]


def test_ehs_bandwidth_is_k_deviations_of_each_variable():
    found = list(windows(watched("ehs", dim=3, hms=20, k=1.5, evaluations=200)))
    assert len(found) > 100
    assert [window for _, _, window in found] == pytest.approx([1.5 * each.memory[:, j].std() for each, j, _ in found])


def test_ihs_follows_its_schedules_in_each_variables_own_range():
    problem = hsgui.problem("sphere", bounds=[(-10, 10), (-1, 1)])
    found = list(windows(watched("ihs", problem, evaluations=4000, hmcr=1, par_min=0, par_max=1, bw_min=1e-4)))
    widest = (1.0, 0.1)
    expected = [widest[j] * (1e-4 / widest[j]) ** (each.nfev / 4000) for each, j, _ in found]
    assert [window for _, _, window in found] == pytest.approx(expected)
    # With PAR = t/T, a quarter of all adjustments fall in the first half.
    assert np.mean([each.nfev < 2000 for each, _, _ in found]) == pytest.approx(0.25, abs=0.025)
