from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binomtest

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.analysis.seeds import SeedRuns
from hsgui.commands.outcome import outcome_of
from hsgui.engine.optimize import run_to_end
from hsgui.playback.registry import frame_at, playback_for
from hsgui.playback.seeds.tally import sign_test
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
    results = one_by_one(race, "fun")
    ehs, de = np.maximum(results, 1e-8).T
    assert (ehs == de).sum() > 1
    wins, successes, medians = frame_at(playback_for(race), 0).seeds.tallies
    assert wins.text.startswith(
        f"Wins in 200 runs: {(ehs < de).sum()} for EHS; {(de < ehs).sum()} for DE. "
        f"{(ehs == de).sum()} ties: both ended within 1e−8 of the best possible f"
    )
    assert wins.ties_at_optimum == ((ehs == 1e-8) & (de == 1e-8)).sum()
    assert wins.p == pytest.approx(binomtest((ehs < de).sum(), (ehs != de).sum()).pvalue)
    assert successes.counts == tuple((results <= race.threshold_of(race.problem)).sum(axis=0))
    assert medians.values == tuple(np.sort(results, axis=0)[100])


@pytest.mark.parametrize(
    ("problem", "heading"),
    [("sphere", "Runs with f ≤ 0.5"), ("himmelblau", "Runs within 0.5 of the best possible f")],
)
def test_the_threshold_is_called_a_value_of_f_only_where_the_minimum_is_zero(problem, heading):
    shown = scene(SEEDS + f'evaluations = 100\nthreshold = 0.5\nproblem = "{problem}"')
    successes, _ = frame_at(playback_for(shown), 0).seeds.tallies
    assert successes.heading.replace("\N{NO-BREAK SPACE}", " ") == heading


def test_the_sign_test_is_the_exact_binomial_test():
    for wins, losses in [(123, 77), (77, 123), (0, 6), (1, 0), (100, 100), (101, 99), (200, 0)]:
        assert sign_test(wins, losses) == pytest.approx(binomtest(wins, wins + losses).pvalue, rel=1e-9, abs=0)


def test_a_race_of_equals_says_why_it_is_tied_and_names_no_winner():
    race = scene(SEEDS + 'evaluations = 60\nalgorithm = ["hs", "hs"]')
    assert tallies(race)[0].endswith("0 for HS (2). 200 ties: both ended with the same f.")


@pytest.mark.parametrize(("second", "verdict"), [("{par = 0.51}", "could be luck"), ("{hms = 190}", "more than luck")])
def test_among_three_racers_the_first_is_tested_against_the_second(second, verdict):
    race = scene(SEEDS + f'evaluations = 200\nproblem = "sphere"\nalgorithm = [{{hms = 199}}, {second}, {{par = 0.5}}]')
    wins = frame_at(playback_for(race), 0).seeds.tallies[0]
    _, runner_up, leader = sorted(wins.counts)
    assert wins.p == pytest.approx(binomtest(leader, leader + runner_up).pvalue)
    assert verdict in wins.text


def test_niching_tallies_peaks_held():
    race = scene(
        SEEDS
        + 'view = "niching"\nevaluations = 2000\nalgorithm = [{name = "hs", hms = 9}, {name = "crowding", bw = "3%"}]'
    )
    plain, crowding = one_by_one(race, "peaks_held").T
    assert tallies(race) == [
        f"HS ends with {plain.mean():.1f} of 4 peaks on average, and all of them in {(plain == 4).sum()} of 200 runs. "
        f"Crowding ends with {crowding.mean():.1f} of 4 peaks on average, "
        f"and all of them in {(crowding == 4).sum()} of 200 runs."
    ]


def test_without_a_known_optimum_the_tally_gives_the_median_of_what_is_maximised():
    shown = scene(SEEDS + 'evaluations = 60\nproblem = {formula = "x y", maximize = true}')
    found = np.sort(one_by_one(shown, "fun")[:, 0])
    assert tallies(shown) == [f"The median result is {found[99]:.4g}, and the best is {found[-1]:.4g}."]
