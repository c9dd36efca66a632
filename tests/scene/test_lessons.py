"""Lesson files, and whether the shipped lessons tell the truth."""

import codecs
import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pytest
import ziamath

from hsgui.analysis.variance import theory
from hsgui.checks import SettingError
from hsgui.scene.course import find_lesson, shipped
from hsgui.scene.lesson import Lesson, Step, is_lesson, load_lesson
from hsgui.scene.lesson_writing import save_lesson
from hsgui.scene.playback import frame_at, playback_for
from hsgui.scene.prose import pieces
from tests.helpers import scene

EVERY_STEP = {f"{name}-{number}": step for name in shipped() for number, step in enumerate(find_lesson(name).steps)}
STEPS = {name: step for name, step in EVERY_STEP.items() if step.kind == "run"}
LEGIBLE = {"title": 45, "text": 220, "math": 120, "question": 130, "answer": 220}  # characters, at 1024x768
SEEDS = {"landscape": 20, "niching": 5, "variance": 5, "compare": 3}  # the last two average many runs already
FIRST_SEED = 1000
SURELY, USUALLY, MORE_OFTEN, HALF_THE_TIME = 0.9, 0.7, 0.55, 0.45
WRONG_VALLEY = 0.9  # Rastrigin's second-best valleys have f = 0.995


class Showing:
    """A step's scene, played to its end."""

    def __init__(self, played):
        played = played.with_display(panels=(), seeds=False)
        self.scene, self._playback = played, playback_for(played)
        self.end = self.at(self._playback.last)
        self.f = [snapshot.champion_value for snapshot in self.end.snapshots]

    def at(self, position):
        return frame_at(self._playback, position)

    def early(self, position):
        return self.at(position).snapshots

    def with_problem(self, **changes):
        return Showing(replace(self.scene, problem=self.scene.problem.edited(**changes)))

    def dragged(self, **changes):
        """The mean variance at each generation, once a slider has been moved."""
        return Showing(replace(self.scene, variance=self.scene.variance.edited(**changes), pins=())).rows["mean"]

    @property
    def held(self):
        return [int(score.held.sum()) for score in self.end.content.holdings]

    @property
    def rows(self):
        return self.end.content.statistics

    @property
    def pins(self):
        return list(self.end.content.references.values())

    @property
    def exact(self):
        return theory.exact(self.scene.variance)[0]


class Claim(NamedTuple):
    """Each `holds` is true of the step's own seed, and of at least `share` of other seeds."""

    share: float
    holds: Callable[[Showing], bool]
    seeds: int | None = None


def near(value, expected, tolerance=0.1):
    return np.allclose(value, expected, rtol=tolerance, atol=0)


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


def single_runs_lurch_and_die(s):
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


def lead_goes_when_moved(s):
    moved = s.with_problem(shift=[3, -3]).f
    return moved[0] / moved[1] < np.sqrt(s.f[0] / s.f[1])


def about_fifty_generations_of_hsba(s):
    return 49 <= s.end.snapshots[1].generation <= 51


def half_the_bats_stay_at_their_start(s):
    return 0.3 < (s.end.snapshots[0].memory == s.early(15)[0].memory).all(axis=1).mean() < 0.75


CLAIMS = {
    "improvisation-1": [
        Claim(SURELY, stuck_on_the_grid),
        Claim(HALF_THE_TIME, lambda s: s.f[0] < s.early(5)[0].champion_value),
    ],
    "improvisation-2": [Claim(SURELY, lambda s: s.f[0] < 0.01)],
    "improvisation-3": [Claim(USUALLY, at_the_bottom_of_a_wrong_valley)],
    "improvisation-4": [Claim(USUALLY, lambda s: s.f[1] < 0.1 and s.f[0] > WRONG_VALLEY)],
    "parameters-1": [Claim(USUALLY, lambda s: s.f[0] > 2000 * s.f[1])],
    "parameters-2": [Claim(SURELY, best_hmcr_is_near_095)],
    "parameters-3": [Claim(USUALLY, lambda s: 1 > s.f[0] > 1000 * s.f[1])],
    "parameters-4": [Claim(SURELY, lambda s: s.f[0] > 10 and s.f[1] < 0.01)],
    "parameters-5": [
        Claim(SURELY, lambda s: s.early(150)[1].champion_value < 1 < s.early(150)[0].champion_value),
        Claim(USUALLY, lambda s: 10 * s.f[0] < s.f[1]),
    ],
    "schedules-1": [Claim(USUALLY, lambda s: s.f[0] < 0.01 and 1e5 < s.f[0] / s.f[1] < 1e8)],
    "schedules-2": [Claim(USUALLY, lambda s: all(1e-12 < f < 1e-9 for f in s.f))],
    "schedules-3": [Claim(SURELY, lambda s: s.f[0] < 1e-8 and s.f[1] > 1)],
    "schedules-4": [Claim(SURELY, lambda s: s.f[0] < 0.1 and s.f[1] > 1)],
    "global-best-1": [Claim(USUALLY, lambda s: s.f[1] < 0.05 and s.f[0] > s.early(20)[0].champion_value / 4)],
    "global-best-2": [Claim(USUALLY, lambda s: s.f[1] < 1 and 2 < s.f[0] < 9)],
    "global-best-3": [Claim(USUALLY, lambda s: 13 < s.f[1] < 30 and 2 < s.f[0] < 9)],
    "global-best-4": [
        Claim(USUALLY, gathers_first),
        Claim(USUALLY, lambda s: s.f[0] < 0.1),
        Claim(HALF_THE_TIME, lambda s: s.f[1] > WRONG_VALLEY, seeds=40),
    ],
    "global-best-5": [Claim(USUALLY, lambda s: s.f[0] > WRONG_VALLEY), Claim(SURELY, lambda s: s.f[1] < 1e-6)],
    "variance-1": [
        Claim(SURELY, single_runs_lurch_and_die),
        Claim(SURELY, lambda s: near(s.rows["mean"][:15], 0.3 * 0.9 ** np.arange(15), 0.15)),
    ],
    "variance-2": [Claim(SURELY, lambda s: near([s.rows["mean"][-1], s.dragged(bw=0.15)[-1]], [0.135, 0.034]))],
    "variance-3": [
        Claim(SURELY, lambda s: near(s.rows["mean"], s.exact) and near(s.rows["mean"][-10:], 0.21)),
        Claim(SURELY, lambda s: near(s.pins, [theory.exact(pin)[0] for pin in s.scene.pins], 0.2)),
        Claim(SURELY, lambda s: near(s.dragged(par=0)[-1], 0.21)),
    ],
    "variance-4": [
        Claim(SURELY, lambda s: s.rows["mean"][0] < 0.001),
        Claim(SURELY, lambda s: near(s.rows["mean"][25:], 0.21) and near(s.dragged(spread=1)[25:], 0.21)),
    ],
    "ehs-1": [
        Claim(
            SURELY, lambda s: near([theory.q_of(s.scene.variance.edited(k=k)) for k in (1, 0.3)], [1.13, 0.98], 0.005)
        ),
        Claim(USUALLY, lambda s: s.rows["mean"][-1] > 1000 * s.rows["mean"][0] and near(s.rows["mean"], s.exact, 0.25)),
        Claim(SURELY, lambda s: s.dragged(k=0.3, runs=200)[-1] < s.rows["mean"][0] / 2),
    ],
    "ehs-2": [
        Claim(SURELY, lambda s: near(s.exact[-1] / s.exact[0], 1e7), seeds=20),
        Claim(USUALLY, lambda s: s.exact[-1] > 1000 * s.rows["median"][-1], seeds=20),
        Claim(USUALLY, lambda s: s.rows["mean"][-1] < s.exact[-1] / 3, seeds=20),
    ],
    "ehs-3": [Claim(SURELY, lambda s: s.exact[-1] > 2000 and near(s.rows["mean"][[0, -1]], [0.3, 0.12], 0.15))],
    "ehs-4": [Claim(SURELY, lambda s: width(s.end.snapshots[1]) < 1e-4 and s.f[0] > 1e6 * s.f[1])],
    "ehs-5": [
        Claim(USUALLY, lambda s: s.f[0] > WRONG_VALLEY and width(s.end.snapshots[0]) < 0.1),
        Claim(MORE_OFTEN, lambda s: Showing(s.scene.with_setting("hms", 50)).f[0] < WRONG_VALLEY),
        Claim(USUALLY, lambda s: s.f[1] < WRONG_VALLEY),
    ],
    "niching-1": [Claim(SURELY, lambda s: s.held == [1])],
    "niching-2": [Claim(SURELY, lambda s: s.held == [1, 4])],
    "niching-3": [Claim(SURELY, lambda s: s.held[0] <= 2 and 9 <= s.held[1] <= 14)],
    "niching-4": [
        Claim(SURELY, lambda s: s.held[0] == 4 and s.held[1] <= 6),
        Claim(SURELY, lambda s: np.array_equal(s.end.snapshots[1].memory, s.early(100)[1].memory)),
    ],
    "niching-5": [Claim(USUALLY, lambda s: s.held[0] <= 14 and s.held[1] > 30)],
    "hybrids-1": [Claim(USUALLY, lambda s: s.f[0] > 1000 * s.f[1])],
    "hybrids-2": [Claim(USUALLY, lambda s: s.f[0] > 1e-7 and s.f[1] < 1e-9)],
    "hybrids-3": [Claim(USUALLY, lambda s: s.f[0] > 1e6 * s.f[1]), Claim(USUALLY, lead_goes_when_moved)],
    "hybrids-4": [
        Claim(USUALLY, half_the_bats_stay_at_their_start),
        Claim(USUALLY, lambda s: s.f[0] > WRONG_VALLEY),
        Claim(USUALLY, lambda s: s.f[1] < WRONG_VALLEY),
    ],
    "hybrids-5": [
        Claim(USUALLY, lambda s: max(s.f) < WRONG_VALLEY, seeds=40),
        Claim(MORE_OFTEN, lambda s: 2 * s.f[0] < s.f[1], seeds=40),
    ],
    "benchmarks-1": [
        Claim(USUALLY, lambda s: s.f[1] > 1000 * s.f[0]),
        Claim(USUALLY, lambda s: np.divide(*s.with_problem(shift=0).f) > 1000),
    ],
    "benchmarks-2": [Claim(SURELY, lambda s: max(s.f) < 0.01)],
    "benchmarks-3": [Claim(USUALLY, lambda s: s.f[0] > 0.05), Claim(SURELY, lambda s: s.f[1] < 1e-10)],
    "benchmarks-4": [Claim(USUALLY, lambda s: near(s.f[0], 240, 0.15) and s.end.snapshots[0].generation == 50)],
    "benchmarks-5": [
        Claim(SURELY, lambda s: s.f[0] < s.f[1] and about_fifty_generations_of_hsba(s)),
        Claim(USUALLY, lambda s: 3 < s.f[0] < 10 and 12 < s.f[1] < 30),
    ],
    "evolution-strategy-1": [Claim(USUALLY, same_pace)],
    "evolution-strategy-2": [Claim(MORE_OFTEN, hs_and_es_tie)],
    "evolution-strategy-3": [
        Claim(USUALLY, lambda s: s.f[0] < WRONG_VALLEY),
        Claim(USUALLY, lambda s: s.f[1] > WRONG_VALLEY),
    ],
    "evolution-strategy-4": [Claim(USUALLY, lambda s: max(s.f) < 0.1)],
    "pipes-1": [Claim(USUALLY, lambda s: s.f[0] > 550_000)],
    "pipes-2": [Claim(USUALLY, lambda s: 120_000 < s.f[0] - s.f[1] < 280_000)],
    "pipes-3": [Claim(0.2, lambda s: s.f[1] == 419_000, 50), Claim(USUALLY, lambda s: s.f[0] < 460_000)],
    "variant-1": [Claim(SURELY, lambda s: s.f[0] < 0.1)],
    "variant-2": [Claim(SURELY, lambda s: 1000 * s.f[1] < s.f[0])],
    "variant-3": [Claim(0.5, lambda s: s.f[0] < s.f[1], 60)],
}


def showings(step, count):
    return [Showing(replace(step.scene, seed=FIRST_SEED + index)) for index in range(count)]


def test_twelve_lessons_ship_in_order_with_three_to_five_steps_each():
    assert [each.number for each in shipped().values()] == list(range(1, 13))
    for name in shipped():
        first, *runs, recap, last = (step.kind for step in find_lesson(name).steps)
        assert (first, set(runs), recap, last) == ("title", {"run"}, "recap", "exercise")
        assert 3 <= len(runs) <= 5


def test_an_answer_that_says_usually_comes_with_the_tally():
    usual = [step for step in STEPS.values() if "usually" in step.answer.lower()]
    assert len(usual) > 15
    assert [step.title for step in usual if "tally" not in step.scene.display.panels] == []


def test_every_step_has_a_claim_and_every_claim_a_step():
    assert {name for name, claims in CLAIMS.items() if claims} == set(STEPS)


@pytest.mark.parametrize("name", STEPS)
def test_a_step_has_every_part_and_can_be_read_in_a_hall(name):
    step = STEPS[name]
    for part, longest in LEGIBLE.items():
        assert 0 < len(getattr(step, part).replace("$", "")) <= longest, part
    assert step.notes
    assert step.question.endswith("?")
    formula = ziamath.Latex(step.math, size=17)
    assert "\\" not in "".join(formula.mathml.itertext())  # an unknown command is set as its own letters
    across, up = formula.getsize()
    assert 0 < across < 600
    assert 0 < up < 60


@pytest.mark.parametrize("name", STEPS)
def test_a_steps_sliders_belong_to_what_it_shows(name):
    played = STEPS[name].scene
    settings = vars(played.variance) if played.view == "variance" else dict(played.entrants[played.focus].settings)
    assert len(played.display.controls) <= 3
    assert set(played.display.controls) <= set(settings)


@pytest.mark.parametrize("name", [name for name, step in STEPS.items() if step.scene.view != "compare"])
def test_a_step_plays_for_15_to_40_seconds(name):
    played = STEPS[name].scene
    end = Showing(played).end
    generations = max((snapshot.generation for snapshot in end.snapshots), default=end.position)
    assert 15 <= generations / played.pace <= 40


@pytest.mark.parametrize("name", STEPS)
def test_what_a_step_claims_is_true_of_its_own_seed_and_of_others(name):
    step, claims = STEPS[name], CLAIMS[name]
    own = Showing(step.scene)
    assert own.end.at_end
    others = showings(step, max(claim.seeds or SEEDS[step.scene.view] for claim in claims))
    for number, claim in enumerate(claims, start=1):
        assert np.mean([claim.holds(each) for each in others]) >= claim.share, f"claim {number}, on other seeds"
        assert claim.holds(own), f"claim {number}, on the step's own seed"


def test_the_matching_es_ends_lower_in_three_seeds_of_five():
    assert 0.5 <= np.mean([s.f[0] > s.f[1] for s in showings(STEPS["evolution-strategy-1"], 100)]) <= 0.7


@pytest.mark.parametrize("name", ["ehs", "EHS", "6", "06-ehs"])
def test_a_shipped_lesson_is_found_by_name_or_number(name):
    assert find_lesson(name).title.startswith("Lemma 1.1")


OWN = """# Week 3: café notes
format = 1
title = "Café"

[[step]]  # the opener
title = "Début"
text = '''Two
lines'''

[step.scene]
seed = 12

[[step.scene.algorithm]]
name = "hs"
hms = 8
"""
ADDED = Step(
    scene('seed = 3\nalgorithm = ["ihs", "ghs"]\n[display]\nfocus = 2'),
    "Next",
    "Words",
    r"\sigma",
    "Who?",
    "IHS",
    "a\n[[step]]",
)


def assert_is_own(lesson):
    step = lesson.steps[0]
    assert (lesson.title, step.title, step.text) == ("Café", "Début", "Two lines")
    assert (step.scene.seed, step.scene.entrants[0].name, step.scene.entrants[0].hms) == (12, "hs", 8)


@pytest.mark.parametrize("filename", ["week 3.toml", "WEEK.TOML", "notes"])
def test_a_lesson_is_found_by_its_path(tmp_path, filename):
    (tmp_path / filename).write_text(OWN, encoding="utf-8")
    assert_is_own(find_lesson(str(tmp_path / filename)))


@pytest.mark.parametrize(("name", "cause"), [("nichng", "niching"), ("99", "99"), ("gone.toml", "cannot be read")])
def test_an_unknown_lesson_is_refused(name, cause):
    with pytest.raises(SettingError, match=cause):
        find_lesson(name)


def upper_case_keys(text):
    for key in ("format", "title", "text", "step", "scene", "seed", "algorithm", "name", "hms"):
        text = text.replace(key, key.upper())
    return text


SAVED = {
    "byte-order mark": codecs.BOM_UTF8 + OWN.encode(),
    "UTF-16": OWN.encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + OWN.encode("utf-16-be"),
    "CRLF": OWN.replace("\n", "\r\n").encode(),
    "upper-case keys": upper_case_keys(OWN).encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_lesson_opens_however_it_was_saved(tmp_path, how):
    path = tmp_path / "own.toml"
    path.write_bytes(SAVED[how])
    assert is_lesson(path)
    assert_is_own(load_lesson(path))


def test_a_mistake_is_reported_with_its_file_and_step(tmp_path):
    path = tmp_path / "own.toml"
    path.write_text(OWN + '\n[[step]]\nanser = "Yes"\n', encoding="utf-8")
    with pytest.raises(SettingError, match=r"own\.toml: step 2: .*answer"):
        load_lesson(path)


@pytest.mark.parametrize("name", shipped())
def test_an_unchanged_lesson_is_saved_as_it_was_and_a_rebuilt_one_means_the_same(tmp_path, name):
    lesson, path = find_lesson(name), tmp_path / "copy.toml"
    save_lesson(path, lesson)
    assert (path.read_bytes() == lesson.path.read_bytes()) == (name != "variant")  # whose file is now elsewhere
    save_lesson(path, Lesson(lesson.title, tuple(replace(step, source="") for step in lesson.steps)))
    assert load_lesson(path, allow_code=True) == lesson


@pytest.mark.parametrize("how", SAVED)
def test_editing_keeps_every_comment(tmp_path, how):
    path = tmp_path / "own.toml"
    path.write_bytes(SAVED[how])
    lesson = load_lesson(path)
    wanted = replace(lesson, title="# no comment", steps=(ADDED, lesson.steps[0].edited(answer="It's #2")))
    for _ in range(2):
        save_lesson(path, wanted)
        loaded = load_lesson(path)
        assert loaded == wanted
        wanted = replace(loaded, steps=loaded.steps[::-1])
    assert re.findall("^#.*", path.read_text(encoding="utf-8"), re.MULTILINE) == [
        "# Week 3: café notes",
        "# the opener",
    ]


@pytest.mark.parametrize(
    ("text", "formulas"),
    [
        ("so $x_1$ and $a + b$.", ["x_1", "a + b"]),
        ("from $5 to $10", []),
        ("US$5/US$10", []),
        (r"\$x\$ and $ y $", []),
    ],
)
def test_only_dollars_that_hug_a_formula_make_one(text, formulas):
    assert [part for part, is_math in pieces(text) if is_math] == formulas
