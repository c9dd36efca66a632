from dataclasses import replace

import numpy as np
import pytest

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.analysis.seeds import SeedRuns
from hsgui.engine.optimize import run_to_end
from hsgui.scene.outcome import outcome_of
from hsgui.scene.playback import frame_at, playback_for
from tests.helpers import scene

SEEDS = "display = {seeds = true}\n"


def tallies(shown):
    return [each.text for each in frame_at(playback_for(shown), 0).seeds.tallies]


def one_by_one(shown, key):
    runs = (outcome_of(replace(shown, seed=seed)).data["results"] for seed in range(1, 201))
    return np.array([[each[key] for each in racers] for racers in runs])


@pytest.mark.parametrize(
    "algorithm",
    [
        *(f'"{name}"' for name in ALGORITHMS),
        '{name = "de", hms = 7, change = [{at = 3, f = 1}, {at = 50, f = 0.1}, {at = 51, cr = 0.2}]}',
        "{move = [{at = 80, member = 2, to = [0.01, 0]}]}",
    ],
)
def test_runs_made_together_equal_runs_made_alone(algorithm):
    shown = scene(f'evaluations = 300\nproblem = "rastrigin"\nalgorithm = {algorithm}')
    problem, (plan,) = shown.problem.build(), shown.plans()
    runs = SeedRuns(problem, plan, 8, None)
    while not runs.work(8, 60):
        pass
    assert runs.costs.tolist() == [run_to_end(problem, replace(plan, seed=seed)).fun for seed in range(1, 9)]


def test_a_race_tallies_wins_and_ties_below_the_floor():
    race = scene(SEEDS + 'evaluations = 2000\nalgorithm = [{hms = 20, par = 0.5}, {name = "de", hms = 12}]')
    ehs, de = np.maximum(one_by_one(race, "fun"), 1e-8).T
    assert (ehs == de).sum() > 1
    assert tallies(race)[:1] == [f"Wins: EHS {(ehs < de).sum()} · DE {(de < ehs).sum()} · {(ehs == de).sum()} ties"]


def test_niching_tallies_peaks_held():
    race = scene(
        SEEDS
        + 'view = "niching"\nevaluations = 2000\nalgorithm = [{name = "hs", hms = 9}, {name = "crowding", bw = "3%"}]'
    )
    plain, crowding = one_by_one(race, "peaks_held").T
    assert tallies(race) == [
        f"HS holds 1 peak in {(plain == 1).sum()} of 200",
        f"Crowding holds 4 peaks in {(crowding == 4).sum()} of 200",
    ]


def test_without_a_known_optimum_the_tally_gives_the_median_of_what_is_maximised():
    shown = scene(SEEDS + 'evaluations = 60\nproblem = {formula = "x y", maximize = true}')
    found = np.sort(one_by_one(shown, "fun")[:, 0])
    assert tallies(shown) == [f"median f = {found[99]:.4g}; at best {found[-1]:.4g}"]
