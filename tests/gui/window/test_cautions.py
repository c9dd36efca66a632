"""Warnings about a problem, and its tolerances, in the window."""

import pytest

from tests.gui.controls.test_own_code import BOWL, opened, save
from tests.problems.test_tolerances import NANO_SCENE

IGNORED = BOWL + "def constraint1(x):\n    return 1 - x[1]\n"


def warned(app):
    bar = app.window.cautions
    return bar.message.text() if bar.isVisible() else ""


def test_a_files_warning_follows_its_reloads_and_returns_when_it_is_opened_again(app, tmp_path):
    opened(app, path := tmp_path / "bowl.py", IGNORED)
    assert "bowl.py: constraint1 is ignored" in warned(app)
    save(path, IGNORED + "constraints = [constraint1]")
    app.until(lambda: not warned(app))
    save(path, IGNORED + "cons = [constraint1]")
    app.until(lambda: "constraint1, cons are ignored" in warned(app))
    app.click("Dismiss")
    app.press("End")
    app.settle()
    assert not warned(app)
    app.window.files.open(path)
    app.until(lambda: "constraint1, cons are ignored" in warned(app))
    app.open('problem = "spring"')
    app.press("End")
    app.settle()
    assert not warned(app)


def test_typing_a_tolerance_ends_the_warning_and_mends_the_result(app):
    app.open(NANO_SCENE + 'handling = "feasible-first"')
    assert "feasibility_tolerance of 1e-08" in warned(app)
    app.click("Bounds, variables and placement")
    app.type("Feasibility tolerance", "1e-15")
    app.settle()
    app.press("End")
    app.settle()
    assert not warned(app)
    assert app.frame.snapshots[0].champion.sum() == pytest.approx(4e-9, rel=1e-4, abs=0)
    assert app.frame.scores[0].detail.startswith("feasible")


def test_a_tolerance_that_decides_a_run_is_named_at_its_end(app):
    text = NANO_SCENE.replace("[1e-12, 5e-9]", "[0, 1]").replace("4e-9", "4e-7")
    app.open(text + 'handling = "feasible-first"')
    assert not warned(app)
    app.press("End")
    app.settle()
    assert "the best point breaks the inequality constraint" in warned(app)


def test_an_objective_that_returns_false_is_named(app, tmp_path):
    with pytest.warns(UserWarning, match="True or False"):
        opened(app, tmp_path / "flag.py", "bounds = [(0, 1)] * 3\ndef fun(x):\n    return x[0] > 0.5")
        app.settle()
    assert "True or False" in warned(app)


@pytest.mark.parametrize("dim", [1, 2])
def test_no_picture_calls_the_objective_where_keep_feasible_forbids_it(app, tmp_path, dim):
    text = (
        f"from scipy.optimize import NonlinearConstraint\nbounds = [(-5, 5)] * {dim}\nsums = []\n"
        "constraints = NonlinearConstraint(sum, 1, 100, keep_feasible=True)\n"
        "def fun(x):\n    sums.append(sum(x))\n    return x @ x\n"
    )
    opened(app, tmp_path / "kept.py", text)
    sums = app.session.scene.problem.loaded.value.__globals__["sums"]
    app.until(lambda: len(sums) > 100)  # far more than the memory, so the picture has begun
    app.press("End")
    app.until(lambda: app.session.settled and app.session.frame.at_end)
    assert min(sums) >= 1
    assert app.session.frame.snapshots[0].champion_value == pytest.approx(1 / dim, abs=0.01)


def verdict_against_first(app):
    rows = app.find("Statistics").rows
    (column,) = (place for place, heading in enumerate(rows.header) if heading.startswith("Against"))
    return rows.item(1, column).text


@pytest.mark.parametrize("own_floor", ["", "floor = 1e-9"])
def test_a_studys_conclusion_says_when_the_floor_made_ties_until_it_is_lowered(app, own_floor):
    problem = f'[problem]\nformula = "1e-12 (x^2 + y^2)"\n{own_floor}'
    app.open(f'runs = 3\nevaluations = 200\nalgorithm = ["hs", "ehs"]\n{problem}')
    app.click("Start or cancel")
    app.until(lambda: "The floor decided ties: 6 runs" in app.find("Caption").text())
    assert "all tie" in verdict_against_first(app)
    app.type("Floor for ties", "0")
    app.settle()
    assert app.frame.at_end
    assert "floor" not in app.find("Caption").text()
    assert "all tie" not in verdict_against_first(app)
