import sys

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.gui.controls import thumbnails
from hsgui.gui.plots.designs.registry import DRAWINGS
from hsgui.problems.builtin import bbob
from hsgui.problems.builtin.catalogue import FUNCTIONS


def plot(app):
    return app.stage.maps.panes[0].map


def test_every_algorithm_can_be_chosen_stepped_and_read_about(app):
    app.choose_tab("Algorithm card")
    for algorithm in ALGORITHMS.values():
        app.choose("Algorithm", f"{algorithm.label} ·")
        app.settle()
        app.press("Right")
        app.until(lambda: app.frame.snapshots[0].generation == 1)
        app.settle()
        app.window.grab()
        assert app.stage.panels["pseudocode"].card.idea.text() == algorithm.idea
        assert any(colour for _, colour in app.stage.panels["pseudocode"].card.pseudocode.lines)
        assert all(app.find(parameter.label) for parameter in algorithm.parameters)


def test_the_picker_finds_a_problem_by_trait_and_it_reports_feasibility(app):
    app.choose_problem("constrained g09")
    app.settle()
    assert app.session.scene.problem.dim == 7
    assert "of 20 members are feasible" in app.stage.panels["score"].headings[0].score.detail
    assert app.stage.panels["variables"].isVisible()


def test_every_function_has_a_shipped_thumbnail_or_a_drawing():
    assert {path.stem for path in thumbnails.FOLDER.iterdir()} == {*FUNCTIONS, *bbob.NAMES} - DRAWINGS.keys()


def test_above_two_variables_the_map_is_a_slice_through_the_best(app):
    app.open('problem = {name = "sphere", dim = 5}\nposition = 80')
    assert app.stage.panels["convergence"].isVisible() and not app.stage.panels["map"].isVisible()
    app.choose_tab("Slice")
    app.type("Map up", "4")
    app.settle()
    best = app.frame.snapshots[0].champion
    assert plot(app).variables == (0, 3)
    assert plot(app).bar.scale_values.min() == pytest.approx(np.square(best[[1, 2, 4]]).sum(), abs=10)


def test_a_formula_is_drawn_as_it_is_typed_and_a_mistake_is_pointed_at(app):
    app.click("Type your own")
    entry = app.find("Your formula")
    QTest.keyClicks(entry, "log(x) + 2y")
    app.until(lambda: app.session.scene.problem.formula == "log(x) + 2y")
    app.settle()
    assert "undefined" in plot(app).backdrop.remark
    assert app.frame.snapshots[0].champion[0] > 0
    QTest.keyClicks(entry, " + sinn(y)")
    app.until(lambda: entry.fault)
    assert entry.text()[slice(*entry.fault)] == "sinn"
    assert app.session.scene.problem.formula == "log(x) + 2y"
    app.window.grab()


@pytest.mark.parametrize("formula", ["3", "sqrt(-1) + x + y", "x^2", "1/(x y)"])
def test_awkward_formulas_draw(app, formula):
    app.open(f'problem = {{formula = "{formula}"}}\nposition = 100\ndisplay = {{follow = true, landings = true}}')
    app.window.grab()
    assert app.frame.position == 100
    assert app.stage.panels["map"].line.isVisible() == (formula == "x^2")


def test_four_can_race_from_one_start(app):
    for _ in range(3):
        app.click("Race another")
    app.settle()
    assert not app.find("Race another").isEnabled()
    assert len({each.memory.tobytes() for each in app.frame.snapshots}) == 1
    assert [series.label for series in app.stage.panels["convergence"].chart.series if series.label] == [
        "EHS",
        "HS",
        "IHS",
        "GHS",
    ]
    app.click("Remove this one")
    app.settle()
    assert len(app.stage.maps.panes) == 3


def test_the_overlay_reshapes_with_hmcr(app):
    app.open("position = 1500")
    app.click("Where can the next harmony land?")
    app.settle()
    tight = np.abs(app.frame.snapshots[0].landings).mean()
    app.press("H")
    app.type("HMCR", "0")
    app.settle()
    assert tight < 1.5 < 2 < np.abs(app.frame.snapshots[0].landings).mean()


def test_dragging_the_optimum_a_member_and_a_start_box(app):
    app.open('problem = "sphere"\nalgorithm = {hms = 3}')
    app.drag(plot(app), (0, 0), (40, -20))
    app.settle()
    assert app.session.scene.problem.build().optimizers[0] == pytest.approx((40, -20), abs=1)
    app.drag(plot(app), app.frame.snapshots[0].memory[1], (-70, 70))
    app.settle()
    assert app.frame.snapshots[0].memory[1] == pytest.approx((-70, 70), abs=1)
    assert "You moved #2" in app.stage.panels["caption"].box.text()
    app.drag(plot(app), (60, 60), (90, 90), Qt.KeyboardModifier.ShiftModifier)
    app.settle()
    assert app.frame.snapshots[0].memory.min() > 59


def test_the_dial_and_the_fields_adjust_the_problem(app):
    app.click("Bounds, variables and placement")
    app.find("Rotation dial").setFocus()
    app.press("Left")
    app.type("Bounds", "-1, 2; 0,5 to 3")
    app.choose("Goal", "Maximise")
    problem = app.session.scene.problem
    assert (problem.rotation, problem.bounds, problem.maximize) == (1, ((-1, 2), (0.5, 3)), True)
    assert "reversed" in app.type("Bounds", "3 to 1").error.text()


def test_without_opengl_a_note_says_what_to_install(app, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyqtgraph.opengl", None)
    app.press("3")
    assert "pip install PyOpenGL" in app.window.banner.message.text()
