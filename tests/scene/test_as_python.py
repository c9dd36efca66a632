from dataclasses import replace

import numpy as np
import pytest

import hsgui
from hsgui.playback.registry import frame_at, playback_for
from hsgui.scene.as_python import as_python
from hsgui.studies.sheets import summary_sheet
from tests.helpers import scene

EDITED = """
[[algorithm]]
name = "hs"
change = [{at = 100, par = 0.9}]
move = [{at = 150, member = 2, to = [0.25, -0.5]}]
"""


def executed(shown):
    names = {}
    exec(as_python(shown), names)
    playback = playback_for(shown)
    return names, frame_at(playback, playback.last)


@pytest.mark.parametrize(
    "text",
    [
        'algorithm = ["ehs", {name = "hs", bw = "5%", hms = 7}, "de"]',
        'start = [1, 2]\nproblem = {name = "ackley", dim = 3, bounds = [-4, 6], shift = 0.5, maximize = true}',
        'start = [[0, 1], [2, 3]]\nproblem = {name = "sphere", bounds = [[-1, 2], [0, 9]], shift = [1, 2]}',
        'view = "niching"',
    ],
)
def test_plain_calls_end_with_the_same_memory(text):
    names, frame = executed(scene(f"evaluations = 400\nposition = 120\n{text}"))
    for result, snapshot in zip(names["results"], frame.snapshots, strict=True):
        assert result.fun == snapshot.champion_value
        assert np.array_equal(result.memory, snapshot.memory)


@pytest.mark.parametrize(
    "text",
    [
        EDITED,
        'extension = 300\nalgorithm = "ihs"',
        'problem = {name = "rastrigin", rotation = 30}',
        'problem = {formula = "x^2 + sin(y)", constraints = ["x + y >= 1"], bounds = [-3, 3]}',
        'view = "niching"\nextension = 100',
    ],
)
def test_what_plain_calls_cannot_say_is_run_as_a_scene(text):
    names, frame = executed(scene(f"evaluations = 400\n{text}"))
    found = [(each["x"], each["fun"], each["nfev"]) for each in names["outcome"]["results"]]
    assert found == [(each.champion.tolist(), each.champion_value, each.nfev) for each in frame.snapshots]


def test_the_variance_lab_and_its_pins():
    lab = "variance = {runs = 20, generations = 9, k = 2, bounds = [0, 4], spread = 0.5, clamp = true}"
    names, frame = executed(scene(f'view = "variance"\n{lab}\npin = [{{runs = 20, generations = 9, bw = "3%"}}]'))
    main, pinned = names["growths"]
    assert np.array_equal(main.mean, frame.content.statistics["mean"])
    assert np.array_equal(pinned.mean, next(iter(frame.content.references.values())))


def test_the_variance_lab_with_selection():
    names, frame = executed(scene('view = "variance"\nvariance = {selection = true, runs = 3, generations = 5}'))
    assert [curve["best"] for curve in names["outcome"]["selection"]] == [
        curve.best.tolist() for curve in frame.content.selected
    ]


def test_a_study():
    names, frame = executed(scene('runs = 3\nevaluations = 200\nalgorithm = ["hs", "ehs"]'))
    rows = [list(row.values()) for row in names["outcome"]["summary"]]
    np.testing.assert_equal(rows, summary_sheet(frame.scene, frame.content).rows)


@pytest.mark.parametrize("title", ["''' + str(1 / 0) + '''", '"""\nraise SystemExit\\', "a\\n\x00\r\u2028 é 🎵'"])
def test_the_users_text_stays_text(title):
    names, _ = executed(replace(scene(f"evaluations = 200\n{EDITED}"), title=title))
    assert scene(names["SCENE"]).title == title


@pytest.mark.parametrize("text", ["seed = ", "view = 'nowhere'", None])
def test_run_scene_refuses_a_bad_scene(text):
    with pytest.raises(ValueError, match=r"TOML|unknown view|must be text"):
        hsgui.run_scene(text)
