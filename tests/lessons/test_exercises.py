"""The answers to the lessons' exercises, worked as a student would: with the slider's values and the tally."""

import pytest

import hsgui
from hsgui.lessons.course import find_lesson
from tests.lessons.helpers import Showing, near, tallied


def scenes_by_value(name):
    """The exercise's scene at each value of its slider."""
    step = find_lesson(name).steps[-1]
    (control,) = step.scene.display.controls
    return {value: step.scene.with_setting(control, value) for value in step.slider_values}


def tallies_by_value(name, seeds=200):
    return {value: tallied(scene, seeds) for value, scene in scenes_by_value(name).items()}


def values_where(tallies, holds):
    return [value for value, tally in tallies.items() if holds(tally)]


def test_hmcr():
    tallies = tallies_by_value("improvisation")
    assert values_where(tallies, lambda t: t.reached[0] >= 190) == [0.2, 0.4, 0.6, 0.7, 0.8]
    assert tallies[0.2].medians[0] > 100 * tallies[0.8].medians[0]


def test_the_best_bandwidth():
    tallies = tallies_by_value("parameters")
    assert min(tallies, key=lambda bw: tallies[bw].medians) == 0.1
    assert tallies[0.05].medians[0] > 1


def test_where_a_schedule_stops_too_early():
    tallies = tallies_by_value("schedules")
    assert [tallies[bw].reached[0] for bw in (1e-4, 1e-5)] == [200, pytest.approx(180, abs=5)]
    assert max(values_where(tallies, lambda t: t.reached[0] < 100 and t.medians[0] > 1e-4)) == 1e-6


def test_random_selection_in_nghs():
    assert values_where(tallies_by_value("global-best"), lambda t: t.reached[0] >= 190) == [0.05, 0.1, 0.2]


def test_the_level_of_a_larger_memory():
    assert near(Showing(scenes_by_value("variance")[20]).rows["mean"][-1], 0.285, 0.07)
    assert near(hsgui.variance_growth(hms=20, hmcr=1, bw=0.3, generations=120, seed=1).mean[-1], 0.285, 0.07)


def test_the_k_that_keeps_the_variance_constant():
    curves = {k: Showing(scene).rows["mean"] for k, scene in scenes_by_value("ehs").items()}
    assert [k for k, curve in curves.items() if near(curve[-1], curve[0], 0.15)] == [0.455]


@pytest.mark.slow
def test_the_range_of_v():
    tallies = tallies_by_value("niching", seeds=30)
    assert values_where(tallies, lambda t: t.all_held[0] > 15) == [0.1, 0.15, 0.2, 0.3]


def test_the_difference_alone():
    tallies = tallies_by_value("hybrids")
    assert max(tallies, key=lambda weight: tallies[weight].wins[1]) == 0.6
    assert tallies[0.6].wins[1] == 120
    assert near(tallies[0.6].medians[1] / tallies[0.6].medians[0], 0.5, 0.3)


def test_no_bandwidth_helps_in_the_rotated_valley():
    tallies = tallies_by_value("benchmarks")
    assert min(tallies, key=lambda bw: tallies[bw].medians) == 1
    assert near(tallies[1].medians[0], 0.2, 0.2)


def test_a_large_bandwidth_does_the_work_of_random_selection():
    tallies = tallies_by_value("evolution-strategy")
    assert tallies[0.2].reached == (13,)
    assert values_where(tallies, lambda t: t.reached[0] == 200) == [1, 1.3, 1.7, 2.5, 4]


@pytest.mark.slow
def test_a_little_pitch_adjustment_helps_with_standard_sizes():
    tallies = tallies_by_value("pipes")
    assert near([tallies[par].medians[0] for par in (0, 0.1, 0.2, 1)], [447_000, 428_000, 428_000, 465_000], 0.005)
