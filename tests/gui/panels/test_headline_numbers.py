"""No number on screen seems to contradict its neighbours, and bad input is refused by its cause."""

import re

import numpy as np
import pytest

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.engine.lost_best import explain_lost_best
from hsgui.gui.controls.problem import ProblemControls
from hsgui.playback.race import RacePlayback
from tests.helpers import scene

LINE = 'problem = {formula = "x sin(3x)", constraints = ["x >= -2"], handling = "%s"}\nposition = 60'
PLANE = 'problem = {formula = "x^2 + y^2", constraints = ["x >= -2"]}'


def number(text):
    return float(text.replace("−", "-"))


def problem_controls(app):
    (controls,) = [each for each in app.window.findChildren(ProblemControls) if each.isVisible()]
    controls.more.set_open(True)
    return controls


def test_a_heavy_spring_is_no_success(app):
    app.choose_problem("Spring")
    app.settle()
    app.press("End")
    app.until(lambda: app.frame.at_end and app.frame.seeds and app.frame.seeds.count == 200)
    app.settle()
    weights = app.frame.seeds.spreads[0].values
    (bar,) = app.stage.panels["tally"].body.bars
    assert bar.sentence == f"{(weights <= 1.01 * 0.012665233).sum()} of 200 runs end within 1% of the best known f."
    assert app.find("Success within").text() == "1%"
    excess = re.search(r"([\d.]+)% above the best known f", app.frame.scores[0].detail)[1]
    assert float(excess) == pytest.approx(100 * (app.frame.explained.objective / 0.012665233 - 1), rel=0.01)
    app.type("Success within", "5%")
    app.choose_problem("Ackley")
    app.settle()
    assert app.find("Success within").text() == "0.01"


def test_a_bias_does_not_round_a_miss_to_the_optimum(app):
    app.open('problem = {name = "cec2008-f1"}\nalgorithm = {name = "ehs", hms = 10}\nposition = 300')
    gap = app.frame.explained.objective + 450
    assert 1e-4 < gap < 100
    assert number(app.frame.scores[0].headline.split()[-1]) + 450 == pytest.approx(gap, rel=0.06)


@pytest.mark.parametrize("handling", ["penalty", "feasible-first"])
def test_a_constraint_does_not_flatten_a_curve(app, handling):
    app.open(LINE % handling)
    panel, run = app.stage.panels["map"], app.frame.explained
    assert np.abs(panel.line.ranges[1]).max() < 7
    assert panel.line.infeasible == pytest.approx(np.array([[-5, -2]]), abs=0.01)
    assert any(key.text.startswith("striped: infeasible") for key in panel.key.keys)
    x = run.memory[:, 0]
    assert (x < -2).any()
    assert panel.line.member_heights(run) == pytest.approx(x * np.sin(3 * x))


def test_a_penalty_stays_out_of_the_colour_bar(app):
    app.open(PLANE)
    plot = app.stage.panels["map"].maps.panes[0].map
    assert plot.bar.scale_values.max() == pytest.approx(50, rel=0.1)
    app.hover(plot, (-4, 0))
    *_, value, penalised = plot.read_out().splitlines()
    assert number(re.fullmatch(r"f = (\S+), infeasible", value)[1]) == pytest.approx(16, abs=0.5)
    assert number(penalised.removesuffix(" with its penalty")) == pytest.approx(2e6, rel=0.05)


def test_an_equality_is_drawn_although_no_sample_meets_it(app):
    app.open('problem = {formula = "x sin(3x)", constraints = ["x^2 = 2"]}')
    root = 2**0.5
    striped = np.array([[-5, -root], [-root, root], [root, 5]])
    assert app.stage.panels["map"].line.infeasible == pytest.approx(striped, abs=0.02)
    for constraint, remark in (("x^2 + y^2 = 2", ""), ("x^2 + y^2 = -2", "nothing in this view is feasible")):
        app.open(f'problem = {{formula = "x + y", constraints = ["{constraint}"]}}')
        assert app.stage.panels["map"].maps.panes[0].map.backdrop.remark == remark


@pytest.mark.parametrize("maximize", ["false", "true"])
def test_early_penalties_do_not_flatten_the_convergence_chart(app, maximize):
    problem = f'{{formula = "x + y - 20", constraints = ["x >= 4.5", "y >= 4.5"], maximize = {maximize}}}'
    app.open(f'problem = {problem}\nalgorithm = {{name = "hs", hms = 5, hmcr = 0.7}}\nposition = 2000')
    run, chart = app.frame.explained, app.stage.panels["convergence"].chart
    assert run.history["best"][0] > 1e4
    assert run.champion_is_feasible
    assert np.ptp(chart.ranges[1]) < 100


def test_a_restart_is_explained_beneath_the_memory(app):
    app.open('problem = "water-network"\nalgorithm = {name = "differential", hms = 20}\nevaluations = 5000')
    note = app.stage.panels["memory"].footnote
    assert note.height() == 0
    app.press("End")
    app.settle()
    run = app.frame.explained
    assert run.values.min() > run.objective
    assert app.frame.scores[0].headline == f"best so far {run.objective:.0f}"
    assert note.text == (
        f"The best so far, f = {run.objective:.0f}, is not in the memory: the memory converged and started again."
    )
    assert note.isVisible()
    assert note.height() > 0


@pytest.mark.parametrize("name", [*ALGORITHMS, "cma-es"])
def test_a_memory_without_the_best_is_always_explained(name):
    if name == "cma-es":
        pytest.importorskip("cmaes")
    playback = RacePlayback()
    playback.show(scene(f'algorithm = "{name}"\nevaluations = 900'))
    for position in range(300, 901, 100):
        while playback.position < position:
            playback.approach(position, 0.1)
        frame = playback.frame()
        is_lost = frame.explained.values.min() > frame.explained.objective
        assert ("is not in the memory: " in explain_lost_best(frame.explained)) == is_lost
        assert frame.scores[0].headline.startswith("best so far") or not is_lost


def test_a_weak_penalty_is_explained(app):
    app.open('problem = {formula = "x + y", constraints = ["x >= 0"], penalty = 0.5}\nposition = 2000')
    run = app.frame.explained
    assert run.values.min() < run.objective
    assert "is infeasible, but leads despite its penalty" in app.stage.panels["memory"].footnote.text


def test_no_more_peaks_are_climbed_than_held(app):
    app.open('view = "niching"\nalgorithm = "hs"\nevaluations = 20000\nposition = 20000\ndisplay = {accuracy = 50}')
    held = app.frame.content.holdings[0].held.sum()
    assert 0 < held < 4
    assert app.frame.scores[0].headline == f"holds {held} of 4 peaks"
    assert app.frame.scores[0].detail.startswith(f"of these, {held} ")


REFUSALS = [
    ("Variables", "1", "the formula uses y, so it needs at least 2 variables"),
    ("Variables", "two", "the number of variables must be a number"),
    ("Whole", "z", "there is no variable 'z': the variables are x1 and x2"),
    ("Whole", "1.5", "'1.5' is not a variable"),
    ("Whole", "all x1", "either all or a list"),
    ("Choices", "1 2 5", "begin with the variable"),
    ("Choices", "x1:", "x1 has no values"),
    ("Choices", "x1: 1 to 5", "list each value"),
    ("Choices", "x1: 1,2", "write 1.2 or 1 2"),
    ("Choices", "x1: 1 2, x2: 3 4", "semicolon between variables"),
    ("Choices", "x: 1 2; x1: 3", "given twice"),
    ("Bounds", "0-1", "'0-1' is not a range: write it as 0 to 1"),
    ("Bounds", "1 to 2; 4 to 3", "4 to 3 is reversed"),
    ("Bounds", "1 to 2; 3 to 4; 5 to 6", "3 ranges for 2 variables"),
    ("Shift", "1 2 3", "3 numbers for 2 variables"),
    ("Start box", "2 to 1", "2 to 1 is reversed"),
    ("Feasibility tolerance", "-1", "the tolerance must be at least 0"),
]


def test_bad_input_is_refused_by_its_cause(app):
    app.open(PLANE)
    problem_controls(app)
    before = app.session.scene
    for name, text, cause in REFUSALS:
        assert cause in app.type(name, text).error.text()
        assert app.session.scene == before


def test_a_constraint_that_needs_a_variable_is_named(app):
    app.open('problem = {formula = "x1^2", constraints = ["x3 >= 1"]}')
    assert "a constraint uses x₃" in app.type("Variables", "2").error.text()


def test_variables_are_named_as_in_the_formula(app):
    app.open(PLANE)
    problem_controls(app)
    app.type("Whole", "x")
    app.type("Choices", "y: 1 2")
    assert (app.session.scene.problem.whole, app.session.scene.problem.choices) == ((1,), ((1, (1, 2)),))
    app.open('problem = {formula = "f(b, a) = a^2 + b"}')
    app.type("Whole", "a")
    assert app.session.scene.problem.whole == (2,)
    for problem in ('"sphere"', '{formula = "sum(x^2)"}'):
        app.open(f"problem = {problem}")
        assert "'x' does not say which variable" in app.type("Whole", "x").error.text()


def test_the_formula_says_where_a_shift_has_moved_it(app):
    app.open(PLANE)
    formula = problem_controls(app).formula
    assert formula.latex.startswith("f=")
    app.type("Shift", "1; 2")
    assert formula.latex.startswith(r"f(x+\text{shift})=")
    assert app.session.scene.problem.build()([3 + 1, 4 + 2]) == 25
    app.type("Rotation, in degrees", "90")
    assert formula.latex.startswith(r"f(\text{rotated}\ x+\text{shift})=")
