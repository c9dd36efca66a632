import json
import math

import numpy as np
import pytest

import hsgui
from hsgui.analysis.peaks import find_peaks, peaks_of
from hsgui.problems.function import Function, Instance
from hsgui.problems.problem import Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.support.compiling import compiled


def maximised(value):
    instance = Instance((-1, 1))
    function = Function("f", "f", "", compiled(value), lambda *_: instance, maximize=True)
    return Problem(function, instance, np.array([[-1.0, 1.0]] * 2), np.zeros(2))


@pytest.mark.parametrize(("name", "count"), [("himmelblau", 4), ("sine-peaks", 36), ("needle", 5), ("cec2013-f7", 36)])
def test_the_search_finds_the_stated_peaks_on_the_boundary_too(name, count):
    problem = hsgui.problem(name)
    known, found = peaks_of(problem), find_peaks(problem)
    assert known.known
    assert sorted(known.holders(found.points)) == list(range(count))
    assert found.values == pytest.approx(known.values, abs=1e-9)


def test_gaos_functions_have_their_stated_heights():
    assert peaks_of(hsgui.problem("sine-peaks")).values[:4] == pytest.approx([2.259986] * 4, abs=1e-6)
    assert peaks_of(hsgui.problem("needle")).values == pytest.approx([3600] + [2748.78] * 4, abs=0.005)


@pytest.mark.parametrize("number", [4, 5, 6, 7, 10])
def test_the_competitions_optima_and_radii_are_the_official_ones(official_data, number):
    official = json.loads((official_data / "cec2013/problems.json").read_text())[f"F{number}"]
    problem = hsgui.problem(f"cec2013-f{number}")
    points = np.loadtxt(official_data / "cec2013" / official["optima_file"])
    assert (problem.instance.niche_radius, problem.optimum) == pytest.approx((official["rho"], official["f_opt"]))
    assert sorted(peaks_of(problem).holders(points)) == list(range(official["n_optima"]))


def test_a_curved_valley_is_one_pit():
    assert find_peaks(hsgui.problem("rosenbrock")).points == pytest.approx(np.ones((1, 2)), abs=1e-5)


def test_a_flat_top_is_one_peak_and_a_ledge_is_none():
    peaks = find_peaks(maximised(lambda x: -math.floor(3 * math.hypot(x[0] - 0.2, x[1])) * 1.0))
    assert peaks.points == pytest.approx(np.array([[0.2, 0]]), abs=0.01)
    assert peaks.holders(np.array([[0.45, 0.1], [0.9, 0]])).tolist() == [0, -1]
    assert len(find_peaks(maximised(lambda x: 1.0)).points) == 1
    assert len(find_peaks(maximised(lambda x: math.nan)).points) == 0


def test_other_bounds_mean_other_peaks():
    peaks = peaks_of(ProblemSpec.read("himmelblau", bounds=(1, 5)).build())
    assert not peaks.known
    assert peaks.points == pytest.approx(np.array([[3, 2]]), abs=1e-5)


def test_the_counting_rule_by_hand():
    peaks = peaks_of(hsgui.problem("cec2013-f4"))
    # Two at one peak count once, and one that is 3.7e-3 too low counts only at the coarser accuracy.
    points = np.array([[3, 2], [3.001, 2], [3.584428, -1.848127], [-2.795118, 3.131313], [0, 0]])
    values = peaks.problem.values(points)
    assert [peaks.peak_ratio(points, values, accuracy) for accuracy in (1e-4, 1e-2)] == [0.5, 0.75]
