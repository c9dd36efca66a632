"""The answers to the lessons' exercises, worked as a student would."""

from dataclasses import replace

import numpy as np
import pytest

import hsgui
from hsgui.analysis.peaks import peaks_of
from hsgui.engine.optimize import run_to_end
from hsgui.scene.course import find_lesson


def exercise(name):
    return find_lesson(name).steps[-1].scene


def results(scene, seeds=200, racer=None, **settings):
    for name, value in settings.items():
        scene = scene.with_setting(name, value)
    plan = scene.plans()[scene.focus if racer is None else racer]
    return [run_to_end(scene.problem.build(), replace(plan, seed=seed)) for seed in range(1, seeds + 1)]


def finals(*arguments, **settings):
    return np.array([each.fun for each in results(*arguments, **settings)])


def test_hmcr():
    high, enough, low = (finals(exercise("improvisation"), hmcr=hmcr) for hmcr in (0.9, 0.8, 0.2))
    assert (high < 0.5).sum() < 190 <= min((enough < 0.5).sum(), (low < 0.5).sum())
    assert np.median(low) > 100 * np.median(enough)


@pytest.mark.parametrize(("budget", "best"), [(1000, (0.1, 0.15)), (4000, (0.02, 0.03))])
def test_the_best_stride(budget, best):
    scene = replace(exercise("parameters"), evaluations=budget)
    assert min((0.01, 0.02, 0.03, 0.05, 0.1, 0.15, 0.3), key=lambda bw: np.median(finals(scene, 41, bw=bw))) in best


def test_where_a_schedule_freezes():
    arrivals = [(finals(exercise("schedules"), bw_min=bw) < 1e-6).mean() for bw in (1e-4, 1e-5, 1e-6)]
    assert arrivals == pytest.approx([1, 0.9, 0.42], abs=0.05)


def test_ghs_needs_only_equal_coordinates():
    scene = exercise("global-best")
    scene = scene.with_problem(scene.problem.edited(shift=2))
    assert np.median(finals(scene, 30, racer=1)) < 1 < np.median(finals(scene, 30, racer=0))


def test_the_two_labs():
    assert hsgui.variance_growth(hms=20, hmcr=1, bw=0.3, generations=120, seed=1).mean[-1] == pytest.approx(
        0.285, rel=0.07
    )
    steady = hsgui.variance_growth(hms=30, hmcr=1, k=0.455, generations=60, seed=1).mean
    assert steady[-1] == pytest.approx(steady[0], rel=0.15)


def test_the_range_of_v():
    scene = exercise("niching")
    peaks = peaks_of(scene.problem.build())
    all_four = [
        np.mean([peaks.count_held(each.memory) == 4 for each in results(scene, 15, vicinity=v)])
        for v in (0.03, 0.1, 0.3, 0.5)
    ]
    assert [share > 0.5 for share in all_four] == [False, True, True, False]


def test_differences_alone():
    scene = exercise("hybrids")
    wins = [(finals(scene, lambda1=1, lambda2=weight) < finals(scene, racer=0)).sum() for weight in (0.3, 0.6, 1)]
    assert max(wins[0], wins[2]) < 100 < wins[1] < 130


def test_a_quarter_turn_does_no_harm():
    scene = exercise("benchmarks")
    level, slanted, upright = (
        np.median(finals(scene.with_problem(scene.problem.edited(rotation=turn)), 60)) for turn in (0, 45, 90)
    )
    assert level / 4 < upright < 4 * level < slanted / 100


def test_a_wide_nudge_does_the_work_of_random_draws():
    assert [(finals(exercise("evolution-strategy"), bw=bw) < 0.5).mean() for bw in (0.2, 1.7)] == pytest.approx(
        [1 / 15, 1], abs=0.02
    )


def test_bends_help_with_stock_sizes():
    assert np.median(finals(exercise("pipes"), 101)) == pytest.approx(430_000, abs=10_000)
    assert np.median(finals(exercise("pipes"), 101, par=0)) == pytest.approx(445_000, abs=6_000)
