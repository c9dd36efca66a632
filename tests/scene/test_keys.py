"""The keys of a scene's file, and those that belong to another view than the file's own."""

from dataclasses import fields

import pytest

from hsgui.problems.spec import ProblemSpec
from hsgui.scene.keys.declared import KEYS
from hsgui.scene.race_study import as_study, study_of
from hsgui.scene.reading import scene_from
from hsgui.scene.views import VIEWS
from hsgui.scene.writing import table_from
from hsgui.support.checks import SettingError

MOVED = {"name": "hs", "move": [{"at": 100, "member": 1, "to": [0.5, 0.5]}]}
OF_EVERY_VIEW = {
    "evaluations": 900,
    "extension": 50,
    "start": [[-1.0, 1.0]],
    "algorithm": [{"name": "hs", "par": 0.25, "tuned": True}],
    "pinned": [{"name": "de"}],
    "variance": {"hms": 17},
    "pin": [{"k": 2.5}],
    "runs": 5,
    "threshold": 0.5,
    "floor": 0.25,
    "equal_evaluations": True,
}


def holds(written, given):
    """Whether all that was given is there. Save adds the defaults of a table's other keys."""
    if isinstance(given, dict):
        return all(key in written and holds(written[key], value) for key, value in given.items())
    if isinstance(given, list):
        return len(written) == len(given) and all(map(holds, written, given))
    return written == given


@pytest.mark.parametrize("view", VIEWS)
def test_the_keys_of_other_views_are_saved_again(view):
    opened = scene_from({"view": view, **OF_EVERY_VIEW})
    saved = table_from(opened)
    assert holds(saved, OF_EVERY_VIEW)
    assert scene_from(saved) == opened


@pytest.mark.parametrize("view", VIEWS)
def test_every_field_that_tells_two_scenes_apart_has_a_key(view):
    kind = VIEWS[view]
    saved = {field.name for field in fields(kind) if field.compare} - {"unused_keys", "problem", "more_problems"}
    assert saved == {key.field for key in KEYS.values() if issubclass(kind, key.owner)} - {"view", "problems"}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"view": "landscape", "runs": 0}, "runs must be"),
        ({"view": "landscape", "pin": [{}] * 5}, "at most 4 curves"),
        ({"view": "landscape", "generations": 10}, 'need view = "compare"'),
        ({"view": "variance", "problem": ["sphere", "ackley"]}, 'need view = "compare"'),
        ({"view": "variance", "algorithm": ["hs"] * 5}, "1 to 4 algorithms"),
        ({"view": "variance", "evaluations": 3}, "cannot fill a memory"),
        ({"view": "compare", "pinned": MOVED, "problem": {"name": "sphere", "dim": 3}}, "needs 3 numbers"),
    ],
)
def test_the_keys_of_other_views_are_checked(table, message):
    with pytest.raises(SettingError, match=message):
        scene_from(table)


@pytest.mark.parametrize(
    "table", [{"view": "variance", "start": [[-5, 5], [0, 1]]}, {"view": "compare", "pinned": MOVED}]
)
def test_a_key_that_the_view_ignores_does_not_stand_in_the_way_of_another_problem(table):
    edited = scene_from(table).with_problem(ProblemSpec.read("sphere", 7)).checked()
    assert scene_from(table_from(edited)).problem.dim == 7


def test_a_study_of_a_race_makes_the_runs_that_its_file_names():
    race = scene_from({"view": "landscape", "runs": 5})
    assert as_study(race).runs == study_of(race).runs == 5
