"""Whether the shipped lessons tell the truth: of the run on the slide, of other seeds, and of the tally beside it."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pytest

from hsgui.algorithms.core.tracing import PITCHED, RANDOM
from hsgui.analysis.peaks import peaks_of
from hsgui.analysis.variance import theory
from hsgui.playback.registry import frame_at, playback_for
from hsgui.playback.story.model import Act
from tests.helpers import told_at
from tests.lessons.helpers import RUNS, Showing, near, tallied

SEEDS = {"landscape": 20, "niching": 5, "variance": 5, "compare": 3}  # the last two average many runs already
FIRST_SEED = 1000
SURELY, USUALLY, MORE_OFTEN, HALF_THE_TIME = 0.9, 0.7, 0.55, 0.45
WRONG_VALLEY = 0.9  # Rastrigin's second-best valleys have f = 0.995


class Claim(NamedTuple):
    """Each `holds` is true of the step's own seed, and of at least `share` of other seeds."""

    share: float
    holds: Callable[[Showing], bool]
    seeds: int | None = None


def width(snapshot):
    return np.ptp(snapshot.memory, axis=0).max()


def stuck_on_the_grid(s):
    first, last = s.early(5)[0].memory, s.end.snapshots[0]
    return width(last) == 0 and s.f[0] > 0 and all(last.champion[j] in first[:, j] for j in range(2))


def at_the_bottom_of_a_wrong_valley(s):
    point = s.end.snapshots[0].champion
    return s.f[0] > WRONG_VALLEY and np.abs(point - point.round()).max() < 0.05


def best_hmcr_is_near_095(s):
    medians = [summary.median for _, summary in sorted(s.end.content.cells[0].items())]
    best = int(np.argmin(medians))
    return near(np.linspace(0.5, 1, 11)[best], 0.95, 0.01) and min(medians[0], medians[-1]) > 1.2 * medians[best]


def gathers_first(s):
    plain, loyal = s.early(100)
    return width(loyal) < width(plain)


def single_runs_rise_and_then_reach_zero(s):
    singles = s.rows["singles"]
    return s.rows["median"][25] < 1e-25 and (np.diff(singles, axis=0) > 0).any() and (singles[-1] < 1e-25).any()


def hs_and_es_tie(s):
    hs, es, blind = (entry.summary.costs for entry in s.end.content.entries[0])
    hs_wins = np.mean(hs[:, None] < es)
    # The rank-sum test at 5%, for 30 runs each, accepts 0.5 ± 0.147.
    return abs(hs_wins - 0.5) < 0.147 and max(np.median(hs), np.median(es)) < np.median(blind) / 2


def same_pace(s):
    hs, es = (np.linalg.norm(snapshot.memory.mean(axis=0)) for snapshot in s.early(300))
    return abs(hs - es) < 1 and max(s.f) < 0.01


def about_fifty_generations_of_hsba(s):
    return 49 <= s.end.snapshots[1].generation <= 51


def half_the_bats_stay_at_their_start(s):
    return 0.3 < (s.end.snapshots[0].memory == s.early(15)[0].memory).all(axis=1).mean() < 0.75


def holds_most_inner_peaks_and_no_others(s):
    on_boundary = (np.abs(peaks_of(s.scene.problem.build()).points) == 1).any(axis=1)
    held = s.end.content.holdings[1].held
    return on_boundary.sum() == 20 and held[~on_boundary].sum() > 8 and not held[on_boundary].any()


def cloud_growth(s):
    """How many times the variance of the memory on show has grown. It is made of the first two runs."""
    variances = s.rows["singles"][:, :2].sum(axis=1)
    return variances[-1] / variances[0]


def fifty_generations_are_unequal(s):
    plain, hybrid = (entry.summary.median for entry in s.end.content.entries[0])
    return near(plain, 240, 0.15) and near(hybrid, 20, 0.25)


CLAIMS = {
    "1.3": [Claim(USUALLY, stuck_on_the_grid)],
    "1.4": [Claim(USUALLY, lambda s: s.f[0] < 0.02)],
    "1.5": [Claim(USUALLY, at_the_bottom_of_a_wrong_valley)],
    "1.7": [Claim(USUALLY, lambda s: s.f[1] < 0.1 and s.f[0] > WRONG_VALLEY)],
    "2.2": [Claim(USUALLY, lambda s: s.f[0] > 2000 * s.f[1])],
    "2.3": [Claim(SURELY, best_hmcr_is_near_095)],
    "2.4": [Claim(USUALLY, lambda s: 1 > s.f[0] > 1000 * s.f[1])],
    "2.5": [Claim(SURELY, lambda s: s.f[0] > 10 and s.f[1] < 0.01)],
    "2.6": [
        Claim(SURELY, lambda s: s.early(150)[1].champion_value < 1 < s.early(150)[0].champion_value),
        Claim(USUALLY, lambda s: 10 * s.f[0] < s.f[1]),
    ],
    "3.2": [Claim(USUALLY, lambda s: s.f[0] < 0.01 and 1e5 < s.f[0] / s.f[1] < 1e8)],
    "3.3": [Claim(USUALLY, lambda s: all(1e-12 < f < 1e-9 for f in s.f))],
    "3.4": [Claim(SURELY, lambda s: s.f[0] < 1e-8 and s.f[1] > 1)],
    "3.5": [Claim(SURELY, lambda s: s.f[0] < 0.1 and s.f[1] > 1)],
    "4.3": [Claim(USUALLY, lambda s: s.f[1] < 0.05 and s.f[0] > s.early(20)[0].champion_value / 4)],
    "4.5": [Claim(USUALLY, lambda s: s.f[1] < 1 and 2 < s.f[0] < 9)],
    "4.6": [Claim(USUALLY, lambda s: 13 < s.f[1] < 30 and 2 < s.f[0] < 9)],
    "4.8": [
        Claim(USUALLY, gathers_first),
        Claim(USUALLY, lambda s: s.f[0] < 0.1),
        Claim(HALF_THE_TIME, lambda s: s.f[1] > WRONG_VALLEY, seeds=40),
    ],
    "4.10": [Claim(USUALLY, lambda s: s.f[0] > WRONG_VALLEY), Claim(SURELY, lambda s: s.f[1] < 1e-6)],
    "5.2": [Claim(USUALLY, lambda s: cloud_growth(s) < 1e-20, seeds=20)],
    "5.3": [
        Claim(SURELY, single_runs_rise_and_then_reach_zero),
        Claim(SURELY, lambda s: near(s.rows["mean"][:15], 0.3 * 0.9 ** np.arange(15), 0.15)),
    ],
    "5.4": [Claim(SURELY, lambda s: near([s.rows["mean"][-1], s.dragged(bw=0.15)[-1]], [0.135, 0.034]))],
    "5.5": [
        Claim(SURELY, lambda s: near(s.rows["mean"], s.exact) and near(s.rows["mean"][-10:], 0.21)),
        Claim(SURELY, lambda s: near(s.dragged(par=0)[-1], 0.21)),
    ],
    "5.6": [
        Claim(SURELY, lambda s: s.rows["mean"][0] < 0.001),
        Claim(SURELY, lambda s: near(s.rows["mean"][25:], 0.21) and near(s.pins[0][25:], 0.21, 0.15)),
    ],
    "6.2": [
        Claim(SURELY, lambda s: near(theory.stage_factors(s.scene.variance, 1), [0.9, 1.67, 1], 0.005)),
        Claim(USUALLY, lambda s: cloud_growth(s) > 20, seeds=20),
    ],
    "6.3": [
        Claim(SURELY, lambda s: near([theory.q_of(s.scene.variance), s.exact[-1] / s.exact[0]], [1.128, 1360], 0.001)),
        Claim(USUALLY, lambda s: s.rows["mean"][-1] > 1000 * s.rows["mean"][0] and near(s.rows["mean"], s.exact, 0.25)),
    ],
    "6.4": [
        Claim(SURELY, lambda s: near(theory.q_of(s.scene.variance), 0.98, 0.005)),
        Claim(SURELY, lambda s: s.rows["mean"][-1] < s.rows["mean"][0] / 2),
    ],
    "6.5": [
        Claim(SURELY, lambda s: near(s.exact[-1] / s.exact[0], 1e7), seeds=20),
        Claim(USUALLY, lambda s: s.exact[-1] > 1000 * s.rows["median"][-1], seeds=20),
        Claim(USUALLY, lambda s: s.rows["mean"][-1] < s.exact[-1] / 3, seeds=20),
    ],
    "6.6": [Claim(SURELY, lambda s: s.exact[-1] > 2000 and near(s.rows["mean"][[0, -1]], [0.3, 0.12], 0.15))],
    "6.7": [Claim(SURELY, lambda s: width(s.end.snapshots[0]) < width(s.early(10)[0]) / 10 and s.f[0] < 0.05)],
    "6.8": [Claim(SURELY, lambda s: width(s.end.snapshots[1]) < 1e-4 and s.f[0] > 1e6 * s.f[1])],
    "6.9": [
        Claim(USUALLY, lambda s: s.f[0] > WRONG_VALLEY and width(s.end.snapshots[0]) < 0.1),
        Claim(MORE_OFTEN, lambda s: Showing(s.scene.with_setting("hms", 50)).f[0] < WRONG_VALLEY),
        Claim(USUALLY, lambda s: s.f[1] < WRONG_VALLEY),
    ],
    "7.2": [Claim(SURELY, lambda s: s.held == [1])],
    "7.5": [Claim(SURELY, lambda s: s.held == [1, 4])],
    "7.6": [
        Claim(SURELY, lambda s: s.held[0] <= 2 and 9 <= s.held[1] <= 14),
        Claim(USUALLY, holds_most_inner_peaks_and_no_others),
    ],
    "7.7": [
        Claim(SURELY, lambda s: s.held[0] == 4 and s.held[1] <= 6),
        Claim(SURELY, lambda s: np.array_equal(s.end.snapshots[1].memory, s.early(100)[1].memory)),
    ],
    "7.9": [Claim(USUALLY, lambda s: s.held[0] <= 14 and s.held[1] > 30)],
    "8.3": [Claim(USUALLY, lambda s: s.f[0] > 1000 * s.f[1])],
    "8.4": [Claim(USUALLY, lambda s: s.f[0] > 1e-7 and s.f[1] < 1e-9)],
    "8.6": [Claim(USUALLY, lambda s: s.f[0] > 1e6 * s.f[1])],
    "8.7": [Claim(HALF_THE_TIME, lambda s: s.f[1] < s.f[0] < 1e4 * s.f[1], seeds=40)],
    "8.9": [
        Claim(USUALLY, half_the_bats_stay_at_their_start),
        Claim(USUALLY, lambda s: s.f[0] > WRONG_VALLEY),
        Claim(USUALLY, lambda s: s.f[1] < WRONG_VALLEY),
    ],
    "8.10": [
        Claim(USUALLY, lambda s: max(s.f) < WRONG_VALLEY, seeds=40),
        Claim(MORE_OFTEN, lambda s: 2 * s.f[0] < s.f[1], seeds=40),
    ],
    "9.2": [
        Claim(USUALLY, lambda s: s.f[1] > 1000 * s.f[0]),
        Claim(USUALLY, lambda s: np.divide(*s.with_problem(shift=0).f) > 1000),
    ],
    "9.3": [Claim(SURELY, lambda s: max(s.f) < 0.01)],
    "9.4": [Claim(USUALLY, lambda s: s.f[0] > 0.05), Claim(SURELY, lambda s: s.f[1] < 1e-10)],
    "9.5": [Claim(SURELY, fifty_generations_are_unequal)],
    "9.6": [
        Claim(SURELY, lambda s: s.f[0] < s.f[1] and about_fifty_generations_of_hsba(s)),
        Claim(USUALLY, lambda s: 3 < s.f[0] < 10 and 12 < s.f[1] < 30),
    ],
    "10.2": [Claim(USUALLY, same_pace)],
    "10.3": [Claim(MORE_OFTEN, hs_and_es_tie)],
    "10.4": [
        Claim(USUALLY, lambda s: s.f[0] < WRONG_VALLEY),
        Claim(USUALLY, lambda s: s.f[1] > WRONG_VALLEY),
    ],
    "10.5": [Claim(USUALLY, lambda s: max(s.f) < 0.1)],
    "11.2": [Claim(USUALLY, lambda s: s.f[0] > 550_000)],
    "11.3": [Claim(USUALLY, lambda s: 120_000 < s.f[0] - s.f[1] < 280_000)],
    "11.4": [Claim(0.2, lambda s: s.f[1] == 419_000, 50), Claim(USUALLY, lambda s: s.f[0] < 460_000)],
    "12.2": [Claim(SURELY, lambda s: s.f[0] < 0.1)],
    "12.3": [Claim(SURELY, lambda s: 1000 * s.f[1] < s.f[0])],
    "12.4": [Claim(0.5, lambda s: s.f[0] < s.f[1], 60)],
}


# What an answer says of the 200 seeds in the tally beside it.
TALLIES = {
    "1.5": lambda t: t.reached == (4,),
    "1.7": lambda t: t.reached[0] < 20 and t.reached[1] > 180 and t.wins[1] > 180,
    "2.2": lambda t: 1000 < t.medians[0] / t.medians[1] < 1e5,
    "2.4": lambda t: 1000 < t.medians[0] / t.medians[1] < 1e5,
    "2.6": lambda t: t.wins[0] > 150,
    "3.2": lambda t: 3e5 < t.medians[0] / t.medians[1] < 1e7,
    "3.3": lambda t: all(1e-11 < f < 1e-9 for f in t.medians) and t.wins[0] > t.wins[1] and sum(t.wins) == 200,
    "4.3": lambda t: t.wins[1] > 180,
    "4.5": lambda t: t.medians[1] < 1 < t.medians[0] and t.wins[1] > 150,
    "4.6": lambda t: near(t.medians[1], 20, 0.2) and t.wins[0] > 180,
    "4.8": lambda t: t.reached[1] < 100 and t.reached[0] > 150,
    "4.10": lambda t: t.reached[0] < 60 and t.reached[1] > 190,
    "6.8": lambda t: t.medians[0] > 1e6 * t.medians[1] and t.wins[1] > 150,
    "6.9": lambda t: t.reached[0] < 60 and t.reached[1] > 140,
    "7.9": lambda t: near(t.mean_held[0], 12) and t.mean_held[1] > 30,
    "8.3": lambda t: t.medians[0] > 10_000 * t.medians[1] and t.wins[1] > 150,
    "8.4": lambda t: t.wins[1] > 150 and t.medians[0] > 1e-7,
    "8.6": lambda t: t.medians[0] > 1e6 * t.medians[1] and t.wins[1] > 150,
    "8.7": lambda t: 1 < t.medians[0] / t.medians[1] < 100 and t.wins[1] > 100,
    "8.9": lambda t: t.reached[0] < 60 and t.reached[1] > 140,
    "8.10": lambda t: min(t.reached) > 140 and near(t.wins[0], 150),
    "9.2": lambda t: t.medians[1] > 1000 * t.medians[0],
    "9.3": lambda t: max(t.medians) < 0.001 and t.wins[1] > 180,
    "9.4": lambda t: t.medians[0] > 0.5 and t.medians[1] < 1e-10,
    "9.6": lambda t: t.medians[0] < 10 and near(t.medians[1], 20, 0.2),
    "10.2": lambda t: near(t.wins[1], 120),
    "10.4": lambda t: t.reached[0] > 140 and t.reached[1] < 60,
    "10.5": lambda t: t.reached[1] == 200 and t.wins[0] > 140,
    "11.2": lambda t: t.medians[0] > 550_000,
    "11.3": lambda t: near(t.medians[0] - t.medians[1], 180_000) and near(t.medians[1] / t.medians[0], 0.7),
    "11.4": lambda t: near(t.reached[1], 67, 0.2) and near(t.reached[1] / t.reached[0], 2, 0.25),
    "12.3": lambda t: t.wins[1] > 180 and t.medians[0] > 1e6 * t.medians[1],
    "12.4": lambda t: near(t.wins[0], 133),
}


class Staged:
    """The generation that a step tells in stages."""

    def __init__(self, step):
        playback = playback_for(step.scene)
        start = frame_at(playback, step.scene.position)
        frame = told_at(playback, start.generation_end + 1)
        self.before = frame.earlier.explained
        self.trials = frame.explained.featured
        self.trial = self.trials[-1]
        self.rules = self.trial.origins["rule"].tolist()
        self.stages = frame.story.stages

    @property
    def best(self):
        return self.before.memory[self.before.best]

    @property
    def conditions(self):
        tests = Act.COMPARE, Act.COUNT_NEIGHBOURS, Act.NEIGHBOURS_MEAN
        return [stage.passed for stage in self.stages if stage.act in tests]

    def neighbours(self, radius):
        return int((np.linalg.norm(self.before.memory - self.trial.x, axis=1) < radius).sum())


def leaves_the_valley_by_one_random_value(g):
    valleys = np.unique(g.before.memory.round(), axis=0)
    has_jumped = (g.trial.x.round() != valleys[0]).tolist()
    return len(valleys) == 1 and g.rules == [PITCHED, RANDOM] and has_jumped == [False, True] and g.trial.kept


def shows_a_learner_and_then_a_teacher(g):
    return [g.before.algorithm.narration.arrows[kind].phrase for kind, _, _ in g.trial.arrows] == ["learner", "teacher"]


def flies_away_and_takes_the_harmony(g):
    flight, walk, harmony = g.trials
    is_further = np.linalg.norm(flight.x - g.best) > np.linalg.norm(g.before.memory[0] - g.best)
    return is_further and harmony.value < walk.value < g.before.values[0] and harmony.kept


# These steps show one generation, chosen to show a rule. Their words are about that generation.
EXAMPLES = {
    "1.2": lambda g: g.trial.value < g.before.values.min() and len(set(g.trial.origins["donor"].tolist())) == 2,
    "1.4": lambda g: PITCHED in g.rules,
    "1.6": leaves_the_valley_by_one_random_value,
    "4.2": lambda g: 0 < np.abs(g.trial.x - g.best).min() <= np.abs(g.trial.x - g.best).max() < 1.5,
    "4.4": lambda g: g.trial.x[0] == g.trial.x[1] and g.trial.x[0] in g.best,
    "4.7": lambda g: (g.trial.x == g.best).sum() == 1,
    "4.9": lambda g: g.trial.slot == g.before.worst and len(g.trial.arrows) == 1,
    "7.3": lambda g: near(g.trial.value, 191.9, 0.0003) and g.neighbours(0.15) == 1 and g.conditions == [True] * 3,
    "7.4": lambda g: near(g.trial.value, 199.6, 0.0003) and g.neighbours(0.15) == 3 and g.conditions == [True, False],
    "7.8": lambda g: g.trial.kept and np.linalg.norm(g.before.memory[g.trial.slot] - g.trial.x) < 1,
    "8.2": lambda g: np.allclose(g.trial.origins["base"], 0.7 * g.trial.arrows[0][1]) and g.trial.kept,
    "8.5": shows_a_learner_and_then_a_teacher,
    "8.8": flies_away_and_takes_the_harmony,
}


def test_every_step_has_a_claim_or_an_example_and_every_tally_is_checked():
    assert set(CLAIMS) | set(EXAMPLES) == set(RUNS)
    assert set(TALLIES) == {name for name, step in RUNS.items() if "tally" in step.scene.display.panels}


@pytest.mark.slow
@pytest.mark.parametrize("name", CLAIMS)
def test_what_a_step_claims_is_true_of_its_own_seed_and_of_others(name):
    played, claims = RUNS[name].scene, CLAIMS[name]
    own = Showing(played)
    assert own.end.at_end
    count = max(claim.seeds or SEEDS[played.view] for claim in claims)
    others = [Showing(replace(played, seed=FIRST_SEED + index)) for index in range(count)]
    for number, claim in enumerate(claims, start=1):
        assert np.mean([claim.holds(each) for each in others]) >= claim.share, f"claim {number}, on other seeds"
        assert claim.holds(own), f"claim {number}, on the step's own seed"


@pytest.mark.slow
@pytest.mark.parametrize("name", TALLIES)
def test_the_tally_agrees_with_the_answer(name):
    seeds = 20 if RUNS[name].scene.view == "niching" else 200
    tally = tallied(RUNS[name].scene, seeds)
    assert TALLIES[name](tally), tally


@pytest.mark.parametrize("name", [name for name, step in RUNS.items() if step.scene.position])
def test_a_step_that_opens_mid_run_shows_no_verdict_until_its_own_generation(name):
    step = RUNS[name]
    playback = playback_for(step.scene)
    opening = frame_at(playback, step.scene.position)
    assert opening.explained.featured
    assert not opening.hiding(step.hidden(revealed=False)).explained.featured
    assert told_at(playback, step.scene.position + 1).hiding(step.hidden(revealed=False)).explained.featured


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_staged_generation_is_what_its_words_say(name):
    assert RUNS[name].staged
    assert EXAMPLES[name](Staged(RUNS[name]))
