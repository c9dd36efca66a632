"""What moving a slider means, in the window and on a slide alike."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import hsgui
from hsgui.scene.reading import load_scene
from tests.gui.driver import LEFT, widget_point

SETTINGS = {"hms": 20, "hmcr": 0.92, "par": 0.5}
SCENE = """
evaluations = 600
threshold = 0.01
speed = 300
display = {seeds = true, controls = ["par", "hms"], panels = ["map", "convergence", "tally"]}
[[algorithm]]
hms = 20
hmcr = 0.92
par = 0.5
"""
BRANCH = "Branch here: changes apply from this generation"


@pytest.fixture(params=["window", "slide"])
def app(start, request):
    app = start()
    app.open(SCENE)
    if request.param == "slide":
        app.present()
        app.settle()
    return app


def from_python(evaluations=600, seed=7, **changes):
    return hsgui.optimize(hsgui.problem("rastrigin"), max_evals=evaluations, seed=seed, options=SETTINGS | changes)


def shows(app, result):
    app.settle()
    return np.array_equal(app.frame.snapshots[0].memory, result.memory)


def go(app, key):
    app.press(key)
    app.settle()


def play_to_the_end(app, key="Space"):
    app.press(key)
    assert app.session.playing
    app.until(lambda: not app.session.playing)
    app.settle()


def change_while_playing(app, text):
    app.session.set_speed(30)
    app.press("Space")
    app.until(lambda: app.frame.position > 25)
    app.type("PAR", text)
    app.session.set_speed(3000)
    app.until(lambda: not app.session.playing)


def curves(app):
    app.settle()
    return {each.label: each.y for each in app.stage.panels["convergence"].chart.series}


def test_after_the_end_a_change_runs_it_all_again_and_space_keeps_it(app):
    go(app, "End")
    app.type("PAR", "0.8")
    assert shows(app, from_python(par=0.8))
    play_to_the_end(app)
    assert app.find("PAR").text() == "0.8"
    assert shows(app, from_python(par=0.8))


def test_space_at_once_after_a_change_starts_from_the_beginning(app):
    go(app, "End")
    app.type("PAR", "0.8")
    seen = []
    app.session.framed.connect(lambda frame: seen.append(frame.position))
    play_to_the_end(app)
    assert min(seen) < 100


def test_a_paused_drag_shows_the_same_generation_all_the_way_and_undoes_as_one(app):
    app.session.seek(200)
    app.settle()
    slider = app.find("PAR slider")
    QTest.mousePress(slider, LEFT, pos=QPoint(20, 9))
    for x in (40, 60, 80):
        app.qtbot.wait(900 * (x == 60))  # a hand may rest
        QTest.mouseMove(slider, QPoint(x, 9))
        assert shows(app, from_python(200, par=float(app.find("PAR").text())))
    QTest.mouseRelease(slider, LEFT, pos=QPoint(80, 9))
    assert curves(app)["before: PAR 0.5"][-1] == from_python(200).fun
    app.press("Z", Qt.KeyboardModifier.ControlModifier)
    assert shows(app, from_python(200))


def test_a_new_memory_size_shows_the_same_generation(app):
    app.session.seek(200)
    app.settle()
    app.type("HMS", "35")
    assert shows(app, from_python(215, hms=35))


@pytest.mark.parametrize("key", ["Space", "R"])
def test_a_change_while_playing_is_marked_and_then_holds_from_the_start(app, key):
    change_while_playing(app, "0.8")
    (mark,) = app.window.transport.runs.timeline.marks
    assert np.array_equal(curves(app)["this run"][: mark - 20], curves(app)["before: PAR 0.5"][: mark - 20])
    branched = app.frame.snapshots[0].memory
    assert not shows(app, from_python(par=0.8)) and not shows(app, from_python())
    play_to_the_end(app, key)
    assert shows(app, from_python(par=0.8))
    app.press("Z", Qt.KeyboardModifier.ControlModifier)
    app.settle()
    assert np.array_equal(app.frame.snapshots[0].memory, branched)


def test_a_new_seed_uses_the_sliders(app):
    change_while_playing(app, "0.8")
    go(app, "N")
    go(app, "End")
    assert shows(app, from_python(seed=app.session.scene.seed, par=0.8))


def test_branching_from_a_pause_keeps_the_past(app):
    app.session.seek(200)
    app.settle()
    app.click(BRANCH)
    app.type("PAR", "0.8")
    assert shows(app, from_python(200))
    assert app.window.transport.runs.timeline.marks == [200]


def test_a_scripted_change_outlasts_replays_seeds_and_other_sliders(app):
    app.open(SCENE + "change = [{at = 300, k = 2}]")
    play_to_the_end(app)
    app.type("PAR", "0.8")
    play_to_the_end(app)
    go(app, "N")
    change_while_playing(app, "0.3")
    play_to_the_end(app, "R")
    scripted = f"seed = {app.session.scene.seed}\n{SCENE.replace('0.5', '0.3')}change = [{{at = 300, k = 2}}]"
    assert app.frame.snapshots[0].champion_value == hsgui.run_scene(scripted)["results"][0]["fun"]


def test_a_ghost_can_be_pinned_saved_and_cleared(app, tmp_path):
    go(app, "End")
    app.type("PAR", "0.8")
    app.press("G", Qt.KeyboardModifier.ControlModifier)
    app.type("PAR", "0.2")
    shown = {name.removeprefix("pinned: "): curve for name, curve in curves(app).items()}
    assert [shown[name][-1] for name in ("PAR 0.5", "before: PAR 0.8")] == [
        from_python().fun,
        from_python(par=0.8).fun,
    ]
    app.window.files.save_to(tmp_path / "a.toml")
    assert list(load_scene(tmp_path / "a.toml").references().values()) == ["pinned: PAR 0.5"]
    app.press("G", Qt.KeyboardModifier.ShiftModifier)
    assert not [name for name in curves(app) if ":" in name]


def all_seeds(app):
    app.settle()
    app.until(lambda: app.frame.seeds.current and app.frame.seeds.count == 200)
    app.stage.catch_up()
    return app.stage.panels["tally"].body.accessibleDescription()


def test_the_tally_and_the_band_are_those_of_the_same_seeds_from_python(app):
    app.type("PAR", "0.7")
    finals = np.array([from_python(seed=seed, par=0.7).fun for seed in range(1, 201)])
    assert all_seeds(app).startswith(f"{(finals <= 0.01).sum()} of 200 runs end within 0.01 of the best possible f.")
    body = app.stage.panels["tally"].body
    share = body.columns[0].shares[0] if app.stage.look.slide else body.bars[0].parts[0][1]
    assert share == (finals <= 0.01).mean()
    band = app.stage.panels["convergence"].chart.series[0]
    midway = np.sort([from_python(int(band.x[30]), seed, par=0.7).fun for seed in range(1, 201)])
    assert [band.band[0][30], band.y[30], band.band[1][30]] == midway[[20, 100, 179]].tolist()


def test_clicking_an_end_point_watches_its_seed(app):
    before = all_seeds(app)
    plot = app.stage.maps.panes[0].map
    QTest.mouseClick(plot.viewport(), LEFT, pos=widget_point(plot, (-0.995, 0)).toPoint())
    app.until(lambda: app.frame.at_end)
    assert app.frame.snapshots[0].champion == pytest.approx((-0.995, 0), abs=0.2)
    assert shows(app, from_python(seed=app.session.scene.seed))
    assert all_seeds(app) == before


def test_a_strip_gives_the_median_at_each_place(app):
    slider = app.find("PAR slider")
    app.until(lambda: slider.response and slider.response.seeds == 21)
    assert slider.response.outcomes[4] == np.median([from_python(seed=seed, par=0.25).fun for seed in range(1, 22)])
    assert slider.response.heights.argmax() == slider.response.outcomes.argmin()
    assert slider.read_out(slider.pixel_of(250)).startswith("PAR 0.25: median f")
    app.until(lambda: [each.seeds for each in app.session.frame.responses.values()] == [21] * 4)
    seen = []
    app.session.framed.connect(
        lambda frame: seen.append({name: each.current for name, each in frame.responses.items()})
    )
    app.type("PAR", "0.1")
    app.until(lambda: seen and all(seen[-1].values()))
    assert seen[0] == {"hms": False, "hmcr": False, "par": True, "k": False}


def test_a_heavy_scene_fills_in_gradually_and_says_how_far_it_is(app):
    app.open(SCENE.replace("evaluations = 600", "evaluations = 600000"))
    app.until(lambda: app.frame.seeds.current and app.frame.seeds.count)
    count, tally = app.frame.seeds.count, app.stage.panels["tally"]
    assert count < 200
    assert (tally.legend.title or tally.body.title).startswith(f"Over {count} of 200 seeds so far")
    assert f" of {count} runs end" in tally.body.accessibleDescription()


def test_the_lab_has_a_ghost_too(start):
    lab = start()
    lab.open('view = "variance"\nposition = 100\nvariance = {runs = 50}')
    lab.type("k", "0.3")
    lab.settle()
    ghost = next(each for each in lab.stage.panels["variance"].chart.series if each.label == "before: k 1.17")
    assert np.array_equal(ghost.y, hsgui.variance_growth(k=1.17, runs=50, seed=7).mean)
    lab.click("Pin")
    assert [pin.k for pin in lab.session.scene.pinned] == [0.3]


def test_a_value_that_was_typed_but_not_entered_stays_in_its_own_workspace(start):
    app = start()
    control = Qt.KeyboardModifier.ControlModifier
    app.press("2", control)
    niching = app.session.scene.configs
    app.press("1", control)
    app.click("HMCR")
    app.find("HMCR").selectAll()
    QTest.keyClicks(app.find("HMCR"), "0.123")
    app.press("2", control)
    app.settle()
    assert (app.session.scene.view, app.session.scene.configs) == ("niching", niching)
    app.press("1", control)
    assert dict(app.session.scene.focused_config.settings)["hmcr"] == 0.123
