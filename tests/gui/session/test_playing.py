import numpy as np
from PySide6.QtCore import Qt

import hsgui
from hsgui.playback import race as race_playback

ENDLESS = 'evaluations = 1e9\nspeed = "max"'


def memory(app):
    return app.frame.snapshots[0].memory


def test_played_stepped_scrubbed_and_flat_out_all_match_python(app):
    expected = hsgui.optimize(hsgui.problem("rastrigin"), max_evals=70, seed=7).memory
    app.open("evaluations = 70\nspeed = 60")
    seen = []
    app.session.framed.connect(lambda frame: seen.append(frame.snapshots[0].generation))
    app.press("Space")
    app.until(lambda: app.frame.at_end and not app.session.playing)
    assert seen == list(range(1, 21)), "at a speed that a person can follow, every generation is signalled"
    assert np.array_equal(memory(app), expected)

    app.click("Timeline", 0.5)
    app.settle()
    assert app.frame.position == 60
    for _ in range(12):
        app.press("Right")
    app.until(lambda: app.frame.at_end)
    assert np.array_equal(memory(app), expected)

    app.click("Speed", 1.0)
    app.press("R")
    app.until(lambda: app.session.settled and app.frame.at_end)
    assert np.array_equal(memory(app), expected)

    app.press("N")
    app.settle()
    app.press("End")
    app.settle()
    assert not np.array_equal(memory(app), expected)


def test_stepping_back_shows_the_same_caption_again(app):
    app.click("Step forward")
    app.until(lambda: app.frame.snapshots[0].generation == 1)
    first = app.stage.panels["caption"].box.text()
    app.press("Right")
    app.until(lambda: app.frame.snapshots[0].generation == 2)
    assert app.stage.panels["caption"].box.text() != first
    app.press("Left")
    app.until(lambda: app.frame.snapshots[0].generation == 1)
    assert app.stage.panels["caption"].box.text() == first


def test_a_step_is_not_settled_until_its_frame_is_on_show(app):
    app.session.step(True)
    assert not app.session.settled
    app.settle()
    assert app.frame.generation == 1


def test_a_finished_run_can_be_extended(app):
    app.open('evaluations = 500\nposition = 500\nspeed = "max"')
    app.click("Extend the run")
    app.until(lambda: app.frame.position == 1000)
    assert app.window.transport.runs.readout.text == "generation 950 of 950"


def test_a_live_change_is_marked_and_a_new_memory_size_runs_again(app):
    app.open("position = 300")
    app.click("Branch here: changes apply from this generation")
    app.type("PAR", "0,8")
    app.settle()
    assert (app.frame.position, app.find("Timeline").marks) == (300, [300])
    app.press("Home")
    app.settle()
    assert app.find("PAR").text() == "0.33"
    app.press("End")
    app.settle()
    assert app.find("PAR").text() == "0.8"
    app.type("HMS", "12")
    app.settle()
    assert (memory(app).shape, app.frame.snapshots[0].generation, app.find("Timeline").marks) == ((12, 2), 1988, [])
    app.press("Z", Qt.KeyboardModifier.ControlModifier)
    app.settle()
    assert (len(memory(app)), app.frame.position) == (50, 2000)


def test_a_bad_value_is_explained_beside_its_field_and_changes_nothing(app):
    before = app.session.scene
    field = app.type("HMCR", "7")
    assert field.error.isVisible()
    assert "between 0 and 1" in field.error.text()
    assert app.session.scene == before
    assert not app.type("HMCR", "0.7").error.isVisible()


def test_no_stale_frame_is_drawn_when_the_scene_changes_mid_run(app):
    app.open(ENDLESS)
    drawn = []

    def note(frame):
        now = app.session.scene
        drawn.append(frame.scene.problem == now.problem and frame.snapshots[0].algorithm.name == now.configs[0].name)

    app.session.framed.connect(note)
    app.press("Space")
    for turn in range(12):
        app.choose("Algorithm", ("HS ·", "IHS", "EHS")[turn % 3])
        app.type("Variables", str(2 + turn % 4))
        count = len(drawn)
        app.until(lambda count=count: len(drawn) > count + 1)
    assert all(drawn)
    assert app.session.playing


def test_closing_mid_run_stops_the_worker(app):
    app.open(ENDLESS)
    app.press("Space")
    app.until(lambda: app.frame.position > 100_000)
    app.window.close()
    app.until(app.session.worker.isFinished)
    assert app.frame.position < 10**9


def test_an_unexpected_error_pauses_keeps_the_scene_and_offers_details(app, monkeypatch, qapp):
    before = app.session.scene
    with monkeypatch.context() as patch:
        patch.setattr(race_playback, "snapshot", lambda run: 1 / 0)
        app.press("Space")
        app.until(lambda: app.failures)
    app.failures.clear()
    assert (app.session.playing, app.session.scene) == (False, before)
    app.click("Copy details")
    assert "ZeroDivisionError" in qapp.clipboard().text()
    app.press("Space")
    app.until(lambda: app.frame.snapshots[0].generation > 2)


def test_refused_text_gives_way_to_the_value_in_force(app):
    app.type("HMCR", "7")
    app.press("Escape")
    assert app.find("HMCR").text() == "0.92"
    field = app.type("HMS", "abc")
    app.type("PAR", "0.2")
    assert (field.entry.text(), field.error.isVisible()) == ("20", False)
