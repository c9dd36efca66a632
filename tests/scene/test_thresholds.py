"""What counts as a success, and the words for it."""

from dataclasses import replace

import pytest

import hsgui
from hsgui.playback.seeds.tally import PeaksHeld
from hsgui.problems.builtin.catalogue import FUNCTIONS
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.thresholds import success_in_words, threshold_text
from hsgui.scene.presets import opening_scene
from hsgui.scene.reading import scene_from
from hsgui.scene.writing import table_from
from hsgui.studies.study import Study, scene_of_run
from hsgui.support.checks import SettingError
from tests.helpers import scene

read = ProblemSpec.read


def thresholds(shown):
    return [shown.threshold_of(problem) for problem in shown.problems]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("spring", 0.00012665),
        ("gear-train", 2.7009e-14),
        ("water-network", 4190),
        ("g01", 0.15),
        ("g13", 0.00053942),
        ("simionescu", 0.00072),
        ("ackley", 0.01),
        ("cec2005-f3", 0.01),
        ("himmelblau", 0.01),
    ],
)
def test_a_problem_chosen_in_the_window_has_the_threshold_that_suits_it(name, expected):
    before = opening_scene("landscape").with_problem(read("welded-beam")).with_threshold("0.3")
    assert thresholds(before.with_problem(read(name))) == [pytest.approx(expected, rel=1e-4, abs=0)]


def test_no_design_is_a_success_when_two_percent_too_costly():
    designs = [read(name) for name, function in FUNCTIONS.items() if "design" in function.traits]
    assert len(designs) >= 7
    for design in designs:
        assert 0 < scene("").threshold_of(design) < 0.02 * design.build().optimum


@pytest.mark.parametrize(("optimum", "expected"), [("3e-9", 3e-11), ("-2500", 25), ("0", 1e-4), ("None", 1e-4)])
def test_a_problem_file_is_judged_by_its_own_optimum(tmp_path, optimum, expected):
    path = tmp_path / "mine.py"
    path.write_text(f"bounds = [(0, 1)]\noptimum = {optimum}\ndef objective(x):\n    return x[0]\n")
    assert scene("").threshold_of(read(file=str(path))) == expected


def test_a_file_keeps_its_threshold_and_the_old_default():
    assert thresholds(scene('problem = "ackley"')) == [1e-4]
    assert thresholds(scene('threshold = 0.01\nproblem = "spring"')) == [0.01]
    assert thresholds(scene('threshold = 0\nproblem = "spring"')) == [0]


def test_a_threshold_stays_while_its_problem_is_only_adjusted():
    chosen = opening_scene("landscape").with_threshold("0.5")
    adjusted = chosen.with_problem(chosen.problem.resized(5, shift=1))
    assert thresholds(adjusted) == [0.5]
    assert thresholds(adjusted.with_threshold("")) == [0.01]


@pytest.mark.parametrize(
    ("name", "typed", "words"),
    [
        ("spring", "1%", "within 1% of the best known f"),
        ("g01", "2.5%", "within 2.5% of the best known f"),
        ("spring", "0.01", "within 0.01 (79%) of the best known f"),
        ("cec2005-f9", "0.01", "within 0.01 of the best possible f"),
    ],
)
def test_the_words_say_what_is_counted(name, typed, words):
    shown = scene(f'problem = "{name}"').with_threshold(typed)
    assert success_in_words(shown.threshold, shown.problem) == words
    assert threshold_text(shown.threshold, shown.problem) == typed


def test_a_share_of_an_optimum_of_zero_is_refused():
    with pytest.raises(SettingError, match="share of the optimum, which is 0"):
        scene("").with_threshold("1%")


def test_each_problem_of_a_study_has_its_own_threshold():
    study = scene('runs = 2\nproblem = ["sphere", "water-network", {name = "g01", threshold = 3}]')
    settings = [results.setting for results in Study(study).results]
    assert [setting.threshold for setting in settings] == [1e-4, 4190, 3]
    assert [thresholds(scene_of_run(setting, 0)) for setting in settings] == [[1e-4], [4190], [3]]


def test_a_studys_threshold_passes_only_to_problems_of_the_same_scale():
    study = scene('runs = 2\nthreshold = 0.5\nproblem = "sphere"')
    study = study.with_problems((*study.problems, read("ackley")), 1)
    study = study.with_problems((*study.problems, read("water-network")), 2)
    assert thresholds(study) == [0.5, 0.5, 4190]
    assert thresholds(scene_from(table_from(study))) == [0.5, 0.5, 4190]
    assert thresholds(study.with_threshold("2%")) == [0.5, 0.5, 8380]
    assert thresholds(study.with_display(problem=1).with_threshold("7")) == [7, 7, 4190]


def test_editing_one_threshold_of_a_study_leaves_those_of_other_scales():
    study = replace(scene('runs = 2\nproblem = ["sphere", "g01"]'), threshold=5.0)
    assert thresholds(study.with_threshold("1")) == [1, 5]
    assert thresholds(study.with_threshold("")) == [1e-4, 5]


def test_compare_keeps_its_default_but_warns_where_that_flatters():
    arguments = {"runs": 4, "max_evals": 1000, "seed": 1}
    with pytest.warns(UserWarning, match="threshold=None"):
        loose = hsgui.compare("gear-train", "hs", **arguments)
    suited = hsgui.compare("gear-train", "hs", threshold=None, **arguments)
    assert loose.summary[0]["success_rate"] == (loose.values <= 1e-4).mean()
    assert suited.summary[0]["success_rate"] == (suited.values <= 1.01 * 2.700857e-12).mean()
    assert suited.summary[0]["success_rate"] < loose.summary[0]["success_rate"]


def test_an_average_is_not_rounded_to_every_peak_or_to_none():
    held = PeaksHeld(tuple("ABCDE"), 200, 4, (3.97, 3.995, 4.0, 0.02, 1.04), (194, 199, 200, 0, 0))
    assert held.numerals == ["3.97", "3.995", "4.0", "0.02", "1.0"]
