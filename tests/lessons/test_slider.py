"""The values of a step's slider on the students' page."""

from dataclasses import replace

import pytest

from hsgui.lessons.draft import Draft
from hsgui.lessons.lesson import Lesson, load_lesson, read_step
from hsgui.lessons.slider import offered_values
from hsgui.lessons.writing import save_lesson
from hsgui.support.checks import SettingError


def step_with(folder, control, values=(), **scene):
    scene = {"problem": {"name": "sphere", "bounds": [-5, 5]}, "algorithm": "hs", **scene}
    return read_step({"slider_values": list(values), "scene": {**scene, "display": {"controls": [control]}}}, folder)


@pytest.mark.parametrize(
    ("control", "values", "scene", "cause"),
    [
        ("k", [1], {}, "needs a slider"),
        ("hmcr", [0.5], {"view": "compare"}, "needs a slider"),
        ("hmcr", [0.5, 1.5], {}, "slider_values: hmcr"),
        ("hmcr", ["high"], {}, "slider_values: hmcr"),
        ("hmcr", [True], {}, "slider_values: hmcr"),
        ("hmcr", [[0.5]], {}, "slider_values: hmcr"),
        ("hms", [2.5], {}, "slider_values: hms"),
        ("hmcr", [1, 0.5, 1.0], {}, "listed twice"),
        ("bw", [1, "10%"], {}, "listed twice"),
        ("hmcr", [0.7], {"algorithm": {"name": "hs", "hmcr": 0.7}}, "other than the scene's own"),
        ("par_min", [0.9], {"algorithm": {"name": "ihs", "par_max": 0.5}}, "must not be above"),
    ],
)
def test_values_that_the_slider_cannot_take_are_refused(tmp_path, control, values, scene, cause):
    with pytest.raises(SettingError, match=cause):
        step_with(tmp_path, control, values, **scene)


def test_a_step_of_words_has_no_slider(tmp_path):
    with pytest.raises(SettingError, match="needs a slider"):
        read_step({"kind": "exercise", "slider_values": [1, 2]}, tmp_path)


@pytest.mark.parametrize(
    ("control", "own", "listed", "expected"),
    [
        ("bw", 0.2, [3, "1%", 0.5], ["1%", 0.2, 0.5, 3]),
        ("hmcr", 0.95, [], [0, 0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 1]),
        ("hms", 10, [], [1, 10, 20, 30, 50, 70, 80, 90, 100]),
        ("bw", 0.01, [], [1e-4, 3e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1]),
        ("bw", "10%", [], ["0.003%", "0.01%", "0.03%", "0.1%", "0.3%", "1%", "3%", "10%", "30%"]),
    ],
)
def test_the_offered_values_rise_and_include_the_scenes_own(tmp_path, control, own, listed, expected):
    step = step_with(tmp_path, control, listed, algorithm={"name": "hs", control: own})
    assert offered_values(step.scene, step.slider_values) == expected


def test_chosen_values_leave_out_those_that_the_algorithm_refuses(tmp_path):
    step = step_with(tmp_path, "par_min", algorithm={"name": "ihs", "par_min": 0.1, "par_max": 0.5})
    assert offered_values(step.scene) == [0, 0.1, 0.2, 0.3, 0.5]


def test_the_values_last_only_as_long_as_their_slider(tmp_path):
    step = step_with(tmp_path, "hmcr", [0.2, 0.4])
    draft = Draft()
    draft.add(step)
    draft.change(replace(step, scene=replace(step.scene, seed=3)))
    assert draft.step.slider_values == (0.2, 0.4)
    draft.change(replace(step, scene=step.scene.with_display(controls=("par",))))
    assert draft.step.slider_values == ()
    draft.undo()
    assert draft.step.slider_values == (0.2, 0.4)


def test_a_saved_lesson_opens_again_whatever_became_of_its_scenes(tmp_path):
    step = step_with(tmp_path, "hmcr", [0.2, 0.4])
    without_slider = replace(step, scene=step.scene.with_display(controls=()))
    save_lesson(tmp_path / "a.toml", Lesson("A", (step, without_slider)))
    assert [each.slider_values for each in load_lesson(tmp_path / "a.toml").steps] == [(0.2, 0.4), ()]
