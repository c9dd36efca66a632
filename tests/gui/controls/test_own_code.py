"""Users' own problems and variants, in the window."""

import os
import subprocess
import sys
import time
from itertools import count

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog

import hsgui
from hsgui.commands.templates import FOLDER
from hsgui.lessons.lesson import Lesson, Step
from hsgui.problems.user.problem_file import code_of
from tests.gui.driver import answer_dialog, news

TEMPLATE = (FOLDER / "hs.py").read_text(encoding="utf-8")
BOWL = "bounds = [(-5, 5)] * 2\ndef fun(x):\n    return (x[0] - 1) ** 2 + x[1] ** 2\n"
_ticks = count(1)


def save(path, text):
    path.write_text(text, encoding="utf-8")
    os.utime(path, (0, time.time() + next(_ticks)))
    return path


def opened(app, path, text):
    app.window.files.open(save(path, text))
    app.until(lambda: path in app.session.scene.code_files and app.session.settled)
    app.stage.catch_up()


def go(app, position):
    app.session.seek(position)
    app.until(lambda: app.session.settled)
    return app.session.frame.snapshots[0]


def said(app):
    return app.window.banner.message.text() * app.window.banner.isVisible()


def test_a_problem_file_plays_and_reloads_and_is_never_saved_over(app, tmp_path):
    opened(app, path := tmp_path / "bowl.py", BOWL)
    app.press("End")
    app.settle()
    assert app.frame.snapshots[0].champion == pytest.approx([1, 0], abs=1e-3)
    assert app.stage.maps.panes[0].map.backdrop.scale[[0, -1]] == pytest.approx([0, 61], abs=0.01)
    assert (app.window.files.path, app.frame.seeds) == (None, None)
    save(path, BOWL.replace("- 1", "+ 2"))
    app.until(lambda: app.frame.snapshots[0].champion[0] == pytest.approx(-2, abs=1e-3))
    save(path, BOWL + "oops(")
    app.until(lambda: "bowl.py, line 4" in said(app))
    assert app.frame.snapshots[0].champion[0] == pytest.approx(-2, abs=1e-3)


def test_an_exception_pauses_the_run_and_shows_the_line(app, tmp_path):
    opened(app, tmp_path / "bad.py", BOWL.replace("    return", "    assert abs(x[1]) > 0.01, 'too near'\n    return"))
    app.session.set_speed(1e5)
    app.press("Space")
    app.until(lambda: "bad.py, line 3: assert abs(x[1])" in said(app))
    assert "too near" in said(app)
    assert not app.session.playing


def test_a_noisy_function_rewinds_without_being_called_again(app, tmp_path):
    text = (
        "import random\ncalls = []\nbounds = [(0, 1)] * 3\ndef fun(x):\n    calls.append(1)\n    return random.random()"
    )
    opened(app, tmp_path / "noisy.py", text)
    calls = app.session.scene.problem.loaded.value.__globals__["calls"]
    early, _ = go(app, 100), go(app, 900)
    assert np.array_equal(go(app, 100).values, early.values)
    assert len(calls) == 900


def test_a_slow_functions_backdrop_fills_in_off_the_windows_thread_and_can_be_turned_off(app, tmp_path):
    slow = "    assert threading.current_thread() is not threading.main_thread()\n    time.sleep(0.02)\n    return"
    opened(app, tmp_path / "slow.py", "import threading, time\n" + BOWL.replace("    return", slow))
    plot = app.stage.maps.panes[0].map
    app.until(lambda: plot.backdrop is not None)
    assert not plot.backdrop.finished
    app.hover(plot, (4.9, 4.9))
    assert "f =" not in plot.read_out() or "member" in plot.read_out()
    app.find("Show the landscape’s colours").click()
    app.settle()
    assert plot.backdrop is None


def test_a_scene_and_the_last_scene_ask_before_running_a_file(start, tmp_path):
    save(tmp_path / "code.py", BOWL + "open(__file__ + '.log', 'a').close()")
    app, log = start(), tmp_path / "code.py.log"
    app.window.files.open(save(tmp_path / "scene.toml", 'problem = {file = "code.py"}'))
    assert ("code.py" in said(app), log.exists()) == (True, False)
    app.click("Run it")
    app.until(lambda: app.session.scene.code_files)
    app.window.close()
    log.unlink()
    save(tmp_path / "code.py", BOWL + "open(__file__ + '.log', 'w').close()")
    start().window.close()  # not answering must not lose it
    again = start()
    again.until(lambda: "code.py" in said(again))
    assert not log.exists()
    again.click("Run it")
    again.until(lambda: again.session.scene.code_files)


def test_a_variant_is_written_from_the_menu_and_gets_sliders_captions_and_seeds(app, tmp_path):
    app.choose("Algorithm", "Write a new variant")
    dialog = app.window.findChild(QFileDialog)
    dialog.fileSelected.emit(str(tmp_path / "mine.py"))
    dialog.close()
    app.refocus()
    app.until(lambda: app.session.scene.code_files)
    app.type("Evaluations", "60")
    app.type("PAR", "0.8")
    go(app, 40)
    app.until(lambda: app.frame.seeds.current and app.frame.seeds.count == 200)
    plain = hsgui.optimize(hsgui.problem("rastrigin"), method="hs", max_evals=60, seed=200, options={"par": 0.8})
    assert app.frame.seeds.spreads[0].values[-1] == plain.fun
    assert "the worst" in app.stage.panels["caption"].box.text()


def test_saving_a_variant_reloads_it_and_a_bad_version_gives_way_to_the_last_good_one(app, tmp_path):
    app.open("evaluations = 900")
    opened(app, path := tmp_path / "mine.py", TEMPLATE)
    app.type("PAR", "0.8")
    before = go(app, 900).history["best"]
    save(path, changed := TEMPLATE.replace("parameter(0.9,", "parameter(0.5,"))
    app.until(lambda: app.find("HMCR").text() == "0.5" and app.session.settled)
    assert app.find("PAR").text() == "0.8"
    assert np.array_equal(app.frame.references[-1]["best"], before)
    good = app.session.scene.focused_config
    save(path, changed + "    1 / 0\n")
    app.until(lambda: "ZeroDivisionError" in said(app))
    save(path, changed + "    assert s.engine.state.nfev < 800\n")
    app.until(lambda: "AssertionError" in said(app) and app.session.settled)
    assert f"mine.py, line {len(TEMPLATE.splitlines()) + 1}" in said(app)
    assert (app.session.scene.focused_config, app.frame.position) == (good, 900)


@pytest.mark.parametrize("hang", ["while True: pass", "__import__('time').sleep(4)"])
def test_an_endless_loop_can_be_stopped(app, tmp_path, hang):
    app.open("evaluations = 900")
    opened(
        app,
        tmp_path / "loop.py",
        TEMPLATE + f"    if progress(s) > 0.5:\n        {hang}\nfrom hsgui.variant import progress",
    )
    scene = app.session.scene
    app.press("End")
    app.until(lambda: "Still running" in said(app))
    app.click("Stop it")
    assert "Stopped at loop.py, line" in said(app)
    assert (go(app, 100).nfev, app.session.scene.configs) == (100, scene.configs)
    app.until(lambda: not hsgui.support.user_code.running())


def test_whole_and_listed_variables_are_set_in_the_panel(app):
    app.click("Bounds, variables and placement")
    app.type("Whole", "x1")
    app.type("Choices", "x2: -1 0,5 2")
    app.settle()
    memory = go(app, 60).memory
    assert (memory[:, 0] % 1 == 0).all()
    assert set(memory[:, 1]) <= {-1, 0.5, 2}
    assert "begin with the variable and a colon" in app.type("Choices", "1 2 3").error.text()


def test_a_design_is_drawn_with_what_it_breaks(app):
    app.open(
        'problem = {name = "water-network", x0 = [18, 10, 16, 4, 14, 10, 10, 1]}\nalgorithm = {name = "hs", hms = 1}'
    )
    assert app.find("Design").accessibleDescription() == "node 6 pressure is broken; node 7 pressure is broken"


def test_an_ambiguous_formula_opens_flagged(app):
    app.open('problem = {formula = "1 + sum(x^2,2)"}')
    field = app.find("Your formula").parent()
    assert (field.entry.text(), field.error.isVisible()) == ("1 + sum(x^2,2)", True)
    app.type("Your formula", "x + y")
    assert (app.session.scene.problem.doubt, field.error.isVisible()) == (None, False)


@pytest.mark.slow
def test_show_opens_the_run_that_optimize_makes_and_then_returns():
    program = """
import gc, hsgui
from PySide6.QtCore import QTimer
from hsgui.gui.runtime.application import application
app, given = application(), dict(bounds=[(-5, 5)] * 2, max_evals=200, seed=1, integrality=[1, 0], args=(2,))
fun, seen = lambda x, a: (x[0] - a) ** 2 + x[1] ** 2, []
def watch(result):
    seen.append(result)
    if result.nfev == 200:
        QTimer.singleShot(0, app.closeAllWindows)
def play():
    for window in app.topLevelWidgets():
        if hasattr(window, "session") and not seen:
            window.session.set_speed(1000)
            window.session.play()
QTimer(app, timeout=play, interval=300).start()
hsgui.show(fun, callback=watch, **given)
print(seen[-1].fun == hsgui.optimize(fun, **given).fun, gc.isenabled())
"""
    assert subprocess.check_output([sys.executable, "-c", program], timeout=120).split() == [b"True", b"True"]


def test_a_file_that_would_not_open_opens_once_it_is_mended(app, tmp_path):
    (path := tmp_path / "mine.py").write_text("bounds = [(0, 1)]\ndef fun(x) return x[0]")
    app.window.files.open(path)
    app.until(lambda: "line 2" in app.window.banner.message.text())
    path.write_text("bounds = [(0, 1)]\ndef fun(x): return x[0]")
    app.until(lambda: app.session.scene.problem.file == str(path))


@pytest.mark.parametrize("mistake", ["1 / 0", "open('no such file')", "raise SystemExit"])
def test_a_mistake_in_a_lessons_code_is_shown_in_its_export_and_at_its_step(app, tmp_path, mistake):
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    first, guide, place = app.session.scene, app.window.lessons.guide, f"bad.py, line 3: {mistake}"
    app.window.files.open(save(tmp_path / "bad.py", BOWL.replace("    return", f"    {mistake}\n    return")))
    app.until(lambda: place in said(app))
    guide.begin(Lesson("mine", (Step(first), Step(app.session.scene))))
    app.until(lambda: app.session.settled and not guide.preparing)
    app.window.exports.begin_lesson(guide.lesson, "answers")
    answer_dialog(app, tmp_path / "out.pdf")
    assert news(app).startswith(f"Could not write {tmp_path / 'out.pdf'}: {place}")
    guide.go_to(1)
    app.until(lambda: said(app).count(place) and "Could not" not in said(app))
    assert not (tmp_path / "out.pdf").exists()


def test_saving_a_neighbour_reloads_the_problem(app, tmp_path):
    def best_x():
        return app.frame.snapshots[0].champion[0]

    model = save(tmp_path / "model.py", "CENTRE = 1")
    opened(
        app,
        tmp_path / "bowl.py",
        BOWL.replace("    return (x[0] - 1", "    import model\n    return (x[0] - model.CENTRE"),
    )
    app.press("End")
    app.settle()
    assert best_x() == pytest.approx(1, abs=1e-3)
    save(model, "from far import CENTRE")
    save(tmp_path / "far.py", "CENTRE = -2")
    app.until(lambda: best_x() == pytest.approx(-2, abs=1e-3))
    save(tmp_path / "far.py", "CENTRE = 3")
    app.until(lambda: best_x() == pytest.approx(3, abs=1e-3))


def test_a_file_that_would_not_open_is_tried_again_when_its_neighbour_is_written(app, tmp_path):
    app.window.files.open(path := save(tmp_path / "bowl.py", "import model\n" + BOWL))
    app.until(lambda: "No module named 'model'" in said(app))
    save(tmp_path / "model.py", "")
    app.until(lambda: path in app.session.scene.code_files)


def test_saving_its_data_reloads_a_problem_but_what_it_writes_itself_does_not(app, tmp_path):
    text = "import numpy as np\nCENTRE = np.loadtxt('centre.csv')\nopen('log.txt').close()\n"
    text += BOWL.replace("- 1", "- CENTRE").replace("    return", "    open('log.txt', 'a').close()\n    return")
    log, centre = save(tmp_path / "log.txt", ""), save(tmp_path / "centre.csv", "1")
    opened(app, tmp_path / "bowl.py", text)
    app.press("End")
    app.settle()
    code = code_of(app.session.scene.problem.loaded)
    save(log, "more")
    assert code.is_untouched()
    save(centre, "-2")
    app.until(lambda: app.frame.snapshots[0].champion[0] == pytest.approx(-2, abs=1e-3))
