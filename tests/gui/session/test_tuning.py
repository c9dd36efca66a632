"""The Tune button, with real input and the real search."""

import math
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from hsgui.gui.controls.tuning import TuningPanel
from hsgui.gui.session import tuner
from hsgui.scene.reading import scene_from
from hsgui.support import user_code
from hsgui.tuning import tuning
from hsgui.tuning.tuning import Tuning

CTRL = Qt.KeyboardModifier.ControlModifier
PAPERS_EHS = {"algorithm": "ehs", "evaluations": 600, "threshold": 0.01, "display": {"seeds": True}}
# It calls `trouble` only in the tuner's thread, so that the scene on show runs as usual.
TROUBLED_PROBLEM = """
import threading, time
bounds = [(0, 1)] * 3
def fun(x):
    if threading.current_thread().name.startswith("job-tuning"):
        {trouble}
    return x[0]
"""


def panel(app):
    return app.window.page.findChild(TuningPanel)


@pytest.fixture
def short(start, monkeypatch):
    """A window whose search is soon over."""
    monkeypatch.setattr(tuning, "_QUICK_RUNS", 2000)
    return start(scene_from(PAPERS_EHS))


@pytest.fixture
def tuning_app(start, monkeypatch):
    """A window in the middle of a search, which has already moved the sliders."""
    monkeypatch.setattr(tuner, "_SLICE_SECONDS", 0.01)  # so that even a fast machine has most of it left to do
    app = start(scene_from(PAPERS_EHS))
    app.original = app.session.scene.focused_config
    app.click("Tune")
    app.until(lambda: app.session.scene.focused_config != app.original)
    assert app.session.tuner.progress is not None
    return app


def with_trouble(start, tmp_path, trouble):
    (tmp_path / "own.py").write_text(TROUBLED_PROBLEM.format(trouble=trouble))
    return start(scene_from({"problem": {"file": "own.py"}, "evaluations": 100}, tmp_path, allow_code=True))


@pytest.mark.slow
def test_it_agrees_with_the_terminal_and_the_tally_and_one_undo_takes_it_back(short):
    app, before = short, short.session.scene
    app.click("Lock PAR")
    app.press("U")
    app.settle()
    alone = Tuning(before, ["par"])
    alone.work(math.inf)
    assert app.session.scene.focused_config == alone.best
    assert app.find("HMS").text() == str(alone.best.hms)
    assert app.session.scene.position == alone.best.hms  # still at the start
    assert app.find("PAR").text() == "0.33"
    assert panel(app).headline.text() == alone.report.headline
    app.until(lambda: app.frame.seeds and app.frame.seeds.current and app.frame.seeds.count == 200)
    assert app.frame.seeds.tallies[0].counts == (alone.report.deciding.after,)
    assert app.frame.seeds.tallies[0].labels == ("EHS (tuned)",)

    app.press("Z", CTRL)
    assert app.session.scene == before
    assert not panel(app).isVisible()
    app.press("Y", CTRL)
    assert panel(app).isVisible()


@pytest.mark.slow
def test_a_drag_clears_the_report_without_moving_the_slider(short):
    app = short
    app.click("Tune")
    app.settle()
    slider = app.find("PAR slider")
    place = slider.mapTo(app.window, QPoint())
    QTest.mousePress(slider, Qt.MouseButton.LeftButton, pos=QPoint(10, 8))
    app.settle()
    assert panel(app).headline.text() == ""
    assert slider.mapTo(app.window, QPoint()) == place
    QTest.mouseRelease(slider, Qt.MouseButton.LeftButton, pos=QPoint(10, 8))
    assert not panel(app).isVisible()
    assert app.session.scene.labels() == ["EHS"]


@pytest.mark.slow
def test_finding_nothing_better_leaves_nothing_to_undo(short):
    app = short
    app.open('algorithm = "random"\nevaluations = 100')
    scene, steps = app.session.scene, len(app.session.history.stack.past)
    app.click("Tune")
    app.settle()
    assert panel(app).headline.text() == "No better settings were found"
    assert (app.session.scene, len(app.session.history.stack.past)) == (scene, steps)


def test_stop_keeps_the_best_so_far_as_one_undo(tuning_app):
    app = tuning_app
    app.press("End")
    assert app.session.tuner.progress is not None
    app.click("Stop")
    app.settle()
    assert app.session.tuner.outcome.was_stopped
    assert app.session.scene.labels() == ["EHS (tuned)"]
    app.press("Z", CTRL)
    assert app.session.scene.focused_config == app.original


def test_the_search_goes_on_through_an_edit_that_it_does_not_depend_on(tuning_app):
    app = tuning_app
    app.press("F")
    earlier = app.session.scene.focused_config
    app.until(lambda: app.session.scene.focused_config != earlier)
    app.press("Z", CTRL)
    assert app.session.scene.focused_config == app.original
    assert app.session.scene.display.follow


@pytest.mark.parametrize("interruption", ["edit", "undo", "workspace", "lesson"])
def test_what_the_user_does_ends_the_search_and_is_not_overwritten(tuning_app, interruption):
    app = tuning_app
    if interruption == "edit":
        app.type("PAR", "0.123")
    elif interruption == "undo":
        app.press("Z", CTRL)
        assert app.session.scene.focused_config == app.original
    elif interruption == "workspace":
        app.press("2", CTRL)
    else:
        app.session.open(replace(app.session.scene, seed=3), for_lesson=True)
    assert app.session.tuner.progress is None
    configs = app.session.scene.configs
    app.settle()
    assert app.session.scene.configs == configs


def test_an_error_in_the_users_code_is_shown_at_its_line(start, tmp_path):
    app = with_trouble(start, tmp_path, "raise SystemExit('no licence')")
    before = app.session.scene
    app.click("Tune")
    app.settle()
    assert "own.py, line 6" in panel(app).details.text()
    assert app.session.scene == before


@pytest.mark.parametrize("ending", ["Stop", "close"])
def test_code_that_never_returns_can_be_stopped(start, tmp_path, ending):
    app = with_trouble(start, tmp_path, "while True: time.sleep(0.01)")
    app.click("Tune")
    app.until(lambda: ("own.py", "own.py, line 6") in user_code.running().values())
    if ending == "Stop":
        app.click("Stop")
        app.until(lambda: panel(app).headline.text() == "Stopped before it found better settings")
    else:
        app.window.close()
    app.until(lambda: not user_code.running())


def test_a_slow_problem_is_told_its_cost_and_offered_a_shorter_search(start, tmp_path):
    app = with_trouble(start, tmp_path, "time.sleep(0.002)")
    app.click("Tune")
    runs = app.session.tuner.progress.runs
    app.click("Start again with fewer runs")
    assert app.session.tuner.progress.runs < runs / 5
    app.until(lambda: panel(app).details.text().endswith(" left"))


def test_a_lock_outlasts_an_undo_but_not_a_new_scene(app):
    app.click("Lock PAR")
    app.type("HMCR", "0.5")
    app.press("Z", CTRL)
    assert app.find("Lock PAR").isChecked()
    app.window.files.new()
    app.settle()
    assert app.session.tuner.locked == set()
    assert not app.find("Lock PAR").isChecked()
