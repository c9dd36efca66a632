import math

import numpy as np
import pytest
from numba import njit

import hsgui
from hsgui.algorithms.harmony.hs import HS, MANY_PEAKS
from hsgui.algorithms.niching import gao as niching
from hsgui.analysis.peaks import peaks_of
from tests.helpers import generations, watched

consider = njit(niching.consider)
# On the one-variable sphere, these members cost 1, 1.44, 9 and 16.
MEMBERS = [1.0, 1.2, 3.0, -4.0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("candidate", "crowd_limit", "kept"),
    [
        pytest.param(1.05, 3, True, id="1.1025 beats the worst, and its two neighbours' mean of 1.22"),
        pytest.param(-2.0, 1, True, id="with no neighbour the last two conditions pass"),
        pytest.param(5.0, 3, False, id="only the first fails: 25 does not beat 16"),
        pytest.param(1.05, 2, False, id="only the second fails: two neighbours are too many"),
        pytest.param(1.15, 3, False, id="only the third fails: 1.3225 does not beat 1.22"),
        pytest.param(3.5, 1, True, id="a member exactly V away is no neighbour"),
    ],
)
def test_gaos_conditions_by_hand(candidate, crowd_limit, kept):
    search = watched("niching", dim=1, hms=4).search
    search.memory[:, 0], search.costs[:], search.candidate[0] = MEMBERS, np.square(MEMBERS), candidate
    search.state.best, search.state.worst = 0, 3
    consider(search, 0.5, crowd_limit)
    assert search.memory[:, 0].tolist() == [*MEMBERS[:3], candidate if kept else MEMBERS[3]]


def test_the_conditions_shown_are_those_of_the_memory():
    outcomes = set()
    for before, after in generations(watched("niching", "sine-peaks", evaluations=1500, vicinity=0.1)):
        (trial,) = after.featured
        near = before.values[np.linalg.norm(before.memory - trial.x, axis=1) < 0.1]
        expected = (trial.value > before.values.min(), len(near) < 3, not len(near) or trial.value > near.mean())
        if not len(near) or abs(trial.value - near.mean()) > 1e-12:
            tested = expected if all(expected) else expected[: expected.index(False) + 1]
            assert tuple(check.passed for check in niching.conditions(trial)) == tested
            assert trial.kept == all(expected)
            outcomes.add(expected)
    assert len(outcomes) >= 5


def test_crowding_challenges_the_nearest_member():
    for before, after in generations(watched("crowding", "himmelblau", evaluations=400, hms=15)):
        (trial,) = after.featured
        nearest = np.linalg.norm(before.memory - trial.x, axis=1).argmin()
        assert trial.slot == (nearest if trial.value > before.values[nearest] else -1)


def mean_held(name, method, options):
    problem = hsgui.problem(name)
    results = (hsgui.optimize(problem, method=method, max_evals=100_000, seed=s, options=options) for s in range(10))
    return np.mean([len(set(peaks_of(problem).holders(result.solutions)) - {-1}) for result in results])


@pytest.mark.parametrize(("name", "plain", "gao"), [("himmelblau", 1, 4), ("sine-peaks", 1, 11), ("needle", 2, 5)])
def test_peak_counts_match_an_independent_implementation(name, plain, gao):
    assert mean_held(name, "hs", HS.presets[MANY_PEAKS]) == pytest.approx(plain, abs=1)
    assert mean_held(name, "niching", niching.NICHING.for_problems[name]) == pytest.approx(gao, abs=1)


@pytest.mark.parametrize(
    ("method", "options", "held"),
    [("niching", {"vicinity": 0.01}, 4), ("niching", {"vicinity": 1}, 3), ("crowding", {}, 33), ("archive", {}, 36)],
)
def test_sine_peaks_with_other_rules(method, options, held):
    assert mean_held("sine-peaks", method, options) == pytest.approx(held, abs=1.5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "budget"), [("f4", 50_000), ("f5", 50_000), ("f6", 200_000), ("f7", 200_000), ("f10", 200_000)]
)
def test_archive_on_the_competitions_functions(name, budget):
    problem = hsgui.problem(f"cec2013-{name}")
    found = (hsgui.optimize(problem, method="archive", max_evals=budget, seed=seed).solutions for seed in range(5))
    assert np.mean([peaks_of(problem).peak_ratio(points, problem.values(points), 1e-4) for points in found]) >= 0.95


def branin(x):
    valley = x[1] - 5.1 / (4 * math.pi**2) * x[0] ** 2 + 5 / math.pi * x[0] - 6
    return valley**2 + 10 * (1 - 1 / (8 * math.pi)) * math.cos(x[0]) + 10


def holder_table(x):
    return -abs(math.sin(x[0]) * math.cos(x[1]) * math.exp(abs(1 - math.hypot(*x) / math.pi)))


def turned_lattice(x):
    return math.sin(0.8 * x[0] + 0.6 * x[1]) ** 2 + 30 * math.sin(0.8 * x[1] - 0.6 * x[0]) ** 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("function", "bounds", "optimum", "count"),
    [
        (branin, [(-5, 10), (0, 15)], 5 / (4 * math.pi), 3),
        (holder_table, [(-10, 10)] * 2, -19.2085026, 4),
        (turned_lattice, [(-5, 5)] * 2, 0, 9),
        (lambda x: 1e6 + float(np.sum(np.sin(3 * x) ** 2)), [(0.5, 3.5)] * 3, 1e6, 27),
    ],
)
def test_archive_on_functions_that_it_was_not_developed_on(function, bounds, optimum, count):
    for seed in range(3):
        solutions = hsgui.optimize(function, bounds, "archive", max_evals=50_000, seed=seed).solutions
        distinct = []
        for point in solutions:
            if abs(function(point) - optimum) < 1e-4 and all(math.dist(point, other) > 0.3 for other in distinct):
                distinct.append(point)
        assert len(distinct) == count
