import numpy as np
import pytest
from PySide6.QtTest import QTest

from hsgui.scene.presets import presets
from tests.gui.driver import LEFT, widget_point


def run(app):
    app.click("Start or cancel")
    app.until(lambda: app.frame.at_end and not app.session.playing)


def test_a_run_can_be_watched_and_the_study_is_still_there_afterwards(app):
    app.open('runs = 5\nalgorithm = ["hs", "ihs"]')
    run(app)
    boxes, wanted = app.stage.panels["results"].boxes, app.frame.content.entries[0][1].summary.records["value"][3]
    x, y = (coordinates[3] for coordinates in boxes.dots[1])
    QTest.mouseDClick(boxes.viewport(), LEFT, pos=widget_point(boxes, (x, np.log10(y))).toPoint())
    app.settle()
    app.press("End")
    app.settle()
    assert (app.session.scene.view, app.frame.snapshots[0].champion_value) == ("landscape", wanted)
    app.session.switch_to("compare")
    app.settle()
    assert app.frame.position == 10


def test_results_fill_in_live_and_cancel_keeps_them(app):
    app.open("runs = 10000\nevaluations = 100000")
    app.press("Space")
    app.until(lambda: app.frame.position > 3 and "left" in app.frame.progress)
    app.click("Start or cancel")
    app.until(lambda: "left" not in app.frame.progress)
    assert 3 < app.frame.content.entries[0][0].summary.runs == app.frame.position < 10_000
    assert app.find("Start or cancel").text() == "Continue"


def test_clicking_a_cell_of_a_sweep_loads_its_setting(app):
    app.open('runs = 2\nevaluations = 300\nalgorithm = "hs"')
    QTest.mouseClick(app.find("Kind of comparison"), LEFT)
    app.choose("Second parameter", "Vary PAR")
    app.type("Second parameter, steps", "3")
    app.settle()
    run(app)
    assert np.isfinite(app.stage.panels["sweep"].map.values).sum() == 33
    QTest.mouseClick(
        app.stage.panels["sweep"].map.viewport(),
        LEFT,
        pos=widget_point(app.stage.panels["sweep"].map, (7, 1)).toPoint(),
    )
    assert (app.session.scene.view, app.find("HMCR").text(), app.find("PAR").text()) == ("landscape", "0.7", "0.5")


def test_a_study_is_set_up_by_hand_and_exported(app, tmp_path):
    app.open("runs = 3\nevaluations = 300")
    app.click("Add an algorithm")
    app.choose_problem("g09", button="Add a problem")
    app.settle()
    run(app)
    assert "Feasible" in app.stage.panels["statistics"].table.rows.header
    app.window.exports.write_table("runs", tmp_path / "runs.csv")
    assert len((tmp_path / "runs.csv").read_text().splitlines()) == 1 + 2 * 2 * 3


def test_a_papers_table_shows_published_beside_measured(app):
    app.open('table = "gao-1"\nruns = 1')
    if not app.frame.at_end:
        run(app)
    ours, theirs = app.stage.panels["table"].table.rows.item(0, 1).text.splitlines()
    assert float(ours.split()[1]) == pytest.approx(16.3, abs=1.5)
    assert theirs == "agrees with paper  16.3"
    assert "Quick mode" in app.stage.panels["table"].notes.toPlainText()


def test_every_preset_draws_before_it_is_run(app):
    app.session.switch_to("compare")
    for name in presets("compare"):
        app.choose("Preset", name)
        app.settle()
        app.window.grab()
        assert (app.frame.position, app.find("Preset").currentText()) == (0, name)


def test_boxes_keep_their_whole_names_after_a_change_of_theme_and_a_narrow_range_is_linear(app):
    problem = 'problem = {formula = "500 + x^2", bounds = [-5, 5]}'
    app.open(f'runs = 3\nevaluations = 300\nalgorithm = ["hstl", "crowding"]\n{problem}')
    run(app)
    for theme in ("dark", "light"):
        app.window.choose_theme(theme)
        app.qtbot.wait(50)
        boxes = app.stage.panels["results"].boxes
        assert list(boxes.across.names.values()) == ["HSTL", "Crowding"]
    assert (boxes.log, app.stage.panels["convergence"].chart.log) == (False, False)


def test_early_penalties_do_not_flatten_a_studys_chart(app):
    problem = '{formula = "x + y - 20", constraints = ["x >= 4.5", "y >= 4.5"]}'
    app.open(f'runs = 3\nproblem = {problem}\nalgorithm = {{name = "hs", hms = 5, hmcr = 0.7}}')
    run(app)
    app.settle()
    assert app.frame.content.entries[0][0].quartiles[1, 0, 0] > 1e4
    assert np.ptp(app.stage.panels["convergence"].chart.ranges[1]) < 100


def test_two_settings_of_one_algorithm_have_boxes_with_different_names(app):
    settings = ("hms = 5, hmcr = 0.95, par = 0.15, bw = 0.125", "hms = 25, hmcr = 0.65, par = 0.85, bw = 0.375")
    racers = ", ".join(f'{{name = "hs", {each}}}' for each in settings)
    app.open(f'view = "compare"\nruns = 2\nevaluations = 100\nalgorithm = [{racers}, "ehs", "ihs", "ghs"]')
    run(app)
    assert len(set(app.stage.panels["results"].boxes.x_names.values())) == 5
