"""Das's rivals, against figures from other implementations."""

import numpy as np
import pytest
from numba import njit
from scipy import stats

import hsgui
from hsgui.algorithms.baselines.alep import levy
from hsgui.support.rng import stream
from tests.helpers import Recorder


@pytest.mark.parametrize(("replaced", "median"), [(2, 17_041), (1, 15_692)])
def test_g3_pcx_is_as_quick_as_an_independent_implementation(replaced, median):
    problem, given = hsgui.problem("schwefel-1.2", 20, (-1e3, 1e3)), {"start": (-10, -5), "max_evals": 25_000}
    runs = [
        hsgui.optimize(problem, None, "g3-pcx", seed=seed, options={"replaced": replaced}, **given) for seed in range(9)
    ]
    assert np.median([run.history[run.history[:, 1] < 1e-20][0, 0] for run in runs]) == pytest.approx(median, rel=0.08)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "best", "worst"), [("g09", 680.630, 680.763), ("g13", 0.0539, 0.2169), ("g10", 7049, 8836)]
)
def test_sres_ends_within_the_range_that_runarsson_and_yao_report(name, best, worst):
    runs = [hsgui.optimize(hsgui.problem(name), method="sres", max_evals=350_000, seed=seed) for seed in range(3)]
    assert all(run.feasible for run in runs)
    assert best <= np.median([run.fun for run in runs]) <= worst


def test_cpso_tries_one_group_at_a_time_within_the_context():
    hsgui.optimize(objective := Recorder(), [(-5, 5)] * 14, "cpso-h6", max_evals=80, seed=1, options={"hms": 10})
    groups = np.array(objective.points[10:70]).reshape(6, 10, 14)
    varied = [np.flatnonzero(np.ptp(group, axis=0)).tolist() for group in groups]
    assert varied == [[0, 1, 2], [3, 4, 5], [6, 7], [8, 9], [10, 11], [12, 13]]


def test_cpso_with_a_group_for_each_variable_solves_a_moved_rastrigin():
    problem, options = hsgui.problem("rastrigin", 30, shift=np.linspace(-2, 2, 30)), {"groups": 30, "hms": 40}
    assert hsgui.optimize(problem, method="cpso-h6", max_evals=200_000, seed=1, options=options).fun < 1e-8


@njit
def levy_draws(rng, alpha):
    return [levy(rng, alpha) for _ in range(20_000)]


@pytest.mark.parametrize("alpha", [1.0, 1.3, 1.7, 2.0])
def test_levy_steps_have_scipys_stable_distribution(alpha):
    places = np.array([-5, -1, 0.3, 2])
    shares = (np.array(levy_draws(stream(1), alpha))[:, None] < places).mean(axis=0)
    assert shares == pytest.approx(stats.levy_stable.cdf(places, alpha, 0), abs=0.012)


@pytest.mark.slow
def test_alep_with_a_floor_ends_where_an_independent_implementation_does():
    result = hsgui.optimize(
        hsgui.problem("sphere", 30), method="alep", max_evals=600_100, seed=1, options={"floor": 1e-3}
    )
    assert 2e-5 < result.fun < 1e-4
