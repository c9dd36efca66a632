"""Mean results beside those of an independent implementation of the same readings."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import hsgui
from hsgui.algorithms.registry import ALGORITHMS

LIN, DAS, TUO, GAO = (50_000, "Lin, Table 2"), (400_000, "Das, V-C"), (25_000, "Tuo, Table 4"), (10_000, "Gao, Table 1")


def errors(method, problem, evaluations, options, runs):
    def error(seed):
        return hsgui.optimize(problem, method=method, max_evals=evaluations, seed=seed, options=options).fun

    with ThreadPoolExecutor() as pool:
        return np.array(list(pool.map(error, range(runs))))


# `factor` allows for the sampling noise of both sides; the other's means came from as few as four runs.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "paper", "name", "settings", "expected", "factor"),
    [
        ("ighs1", LIN, "sphere", {"dim": 30}, 1.1e-4, 1.5),
        ("hs", LIN, "griewank", {"dim": 30}, 1.09, 1.1),
        ("ghs", LIN, "rastrigin", {"dim": 100}, 78, 1.4),
        ("hs", LIN, "sphere", {"dim": 30}, 7.1, 1.5),
        ("ehs", DAS, "rastrigin", {"dim": 50}, 38, 3),
        ("ehs", DAS, "rosenbrock", {"dim": 50, "bounds": (-30, 30)}, 134, 2),
        ("ihs", DAS, "sphere", {"dim": 50}, 6e-11, 10),
        ("nghs", TUO, "rastrigin", {"dim": 50}, 7.8, 1.3),
        ("hstl", TUO, "cec2008-f1", {"dim": 50}, 1.3e-3, 1.4),
        ("hstl", TUO, "rosenbrock", {"dim": 50, "bounds": (-10, 10)}, 88, 1.5),
        ("hs", TUO, "sphere", {"dim": 50}, 0.28, 3),
        ("hs", GAO, "ackley", {"dim": 50}, 16.2, 1.05),
        ("hs", GAO, "michalewicz", {"dim": 50}, -29.5, 1.05),
        ("hsde", GAO, "rastrigin", {"dim": 50}, 19, 2),
        ("hsde", GAO, "michalewicz", {"dim": 50}, -13.8, 1.1),
        ("hsde", GAO, "sphere", {"dim": 50}, 1e-10, 10),
        ("hsde", GAO, "sphere", {"dim": 50, "shift": 50}, 9.8e4, 1.2),
        ("hs", GAO, "sphere", {"dim": 50, "shift": 50}, 2.9e4, 1.2),
        ("hs", (100, "Wang, 4.1"), "rastrigin", {"dim": 20}, 242, 1.1),
        ("hs", (2550, "Wang, 4.1"), "rastrigin", {"dim": 20}, 15, 1.4),
        ("hsba", (6050, "Wang, 4.1"), "rastrigin", {"dim": 20}, 21, 1.4),
    ],
)
def test_the_mean_result_agrees(method, paper, name, settings, expected, factor):
    (evaluations, preset), problem = paper, hsgui.problem(name, **settings)
    found = errors(method, problem, evaluations, ALGORITHMS[method].presets[preset], 4 if paper is DAS else 20)
    bias = problem.optimum if name.startswith("cec") else 0
    assert 1 / factor < (found.mean() - bias) / expected < factor, found.mean() - bias


def test_ehs_usually_solves_the_sphere_to_the_last_digit():
    # Its results span over a hundred powers of ten, so a mean is merely the worst run. The other's was 6e-15.
    assert np.median(errors("ehs", hsgui.problem("sphere", dim=50), 400_000, {}, 5)) < 6e-15
