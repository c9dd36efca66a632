"""An algorithm is labelled as tuned for as long as that is true."""

from dataclasses import replace

import pytest

from hsgui.problems.spec import ProblemSpec
from hsgui.scene.reading import scene_from
from hsgui.scene.writing import table_from
from hsgui.studies.study import Study
from hsgui.studies.study_key import key_of
from hsgui.support.checks import SettingError

TUNED = {"name": "ehs", "tuned": True, "hms": 9}


def race(**rest):
    return scene_from({"problem": "rastrigin", "algorithm": [TUNED, "ehs"], **rest})


def test_the_label_tells_twins_apart_and_is_saved():
    assert race().labels() == ["EHS (tuned)", "EHS"]
    assert scene_from(table_from(race())).labels() == ["EHS (tuned)", "EHS"]


@pytest.mark.parametrize(
    "edit",
    [
        lambda scene: scene.with_setting("par", 0.123),
        lambda scene: replace(scene, position=500).with_setting("par", 0.123, branch=True),
        lambda scene: scene.with_problem(ProblemSpec.read("ackley")),
        lambda scene: scene.with_problem(ProblemSpec.read("rastrigin", dim=3)),
        lambda scene: replace(scene, evaluations=999),
        lambda scene: replace(scene, start=((0.0, 1.0),)),
    ],
)
def test_the_label_goes_when_a_setting_or_the_task_changes(edit):
    scene = edit(race())
    assert "tuned" not in scene.labels()[0]
    assert "tuned" not in table_from(scene)["algorithm"][0]


def test_the_label_stays_through_edits_that_leave_it_true():
    scene = replace(race().with_another_algorithm().restarted(), seed=99)
    assert scene.labels()[0] == "EHS (tuned)"
    study = race(view="compare")
    assert study.with_problems((study.problem, ProblemSpec.read("ackley")), 1).labels()[0] == "EHS (tuned)"
    assert race(view="niching", problem="himmelblau").with_another_algorithm().labels()[0] == "EHS (tuned)"


def test_the_label_is_no_part_of_a_key():
    plain = race(view="compare", algorithm={"name": "ehs", "hms": 9})
    assert key_of(Study(race(view="compare")).results[0].setting) == key_of(Study(plain).results[0].setting)


def test_the_label_must_be_true_or_false():
    with pytest.raises(SettingError, match="tuned"):
        race(algorithm={"name": "ehs", "tuned": "very"})
