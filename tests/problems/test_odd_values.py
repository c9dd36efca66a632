"""What objectives and constraints may return, and descriptions of a problem that would be partly ignored."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import NonlinearConstraint

import hsgui
from hsgui.cli import main
from hsgui.problems.spec import ProblemSpec


def run(fun=lambda x: 1 + x[0], bounds=((0, 1),), **given):
    return hsgui.optimize(fun, bounds, **{"method": "differential", "seed": 1, "max_evals": 900} | given)


MISSING = [
    np.nan,
    np.ma.masked,
    np.ma.array([0.0], mask=True),
    np.ma.array(0, mask=True),
    np.array([np.ma.masked], dtype=object),
    pd.NA,
]


@pytest.mark.parametrize("missing", MISSING, ids=range(len(MISSING)))
@pytest.mark.parametrize("constraints", [(), lambda x: -1.0])
def test_a_missing_value_never_wins(missing, constraints):
    result = run(lambda x: missing if x[0] < 0.5 else 1 + x[0], constraints=constraints)
    assert result.fun == pytest.approx(1.5, abs=0.01)


@pytest.mark.parametrize("value", [2, np.float32(2), Fraction(2), Decimal(2), np.array([[2]]), np.ma.array([2.0])])
def test_any_real_number_will_do(value):
    result = run(lambda x: value, constraints=lambda x: [value, -1], max_evals=40)
    assert (result.fun, result.violation) == (2, 2)


@pytest.mark.parametrize("value", [1j, np.complex64(1), np.clongdouble(1), "1", np.str_("1"), np.array(["1"]), None])
def test_other_values_are_refused(value):
    with pytest.raises(TypeError, match="one real number"):
        run(lambda x: value)
    for returned in (value, [0.0, value]):
        with pytest.raises(TypeError, match="must return numbers"):
            run(constraints=lambda x, returned=returned: returned)


@pytest.mark.parametrize("false", [False, np.False_, np.array([False])])
def test_an_objective_that_returns_false_gets_a_warning(false):
    with pytest.warns(UserWarning, match="True or False"):
        run(lambda x: false if x[0] < 0.5 else x[0], max_evals=40)


CONTAINERS = [list, tuple, lambda items: np.array(items, dtype=object), lambda items: [items], pd.Series]
WRAPPERS = [lambda g: g, lambda g: NonlinearConstraint(g, -np.inf, 0)]


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("wrapper", WRAPPERS)
def test_a_comparison_among_numbers_is_refused(container, wrapper):
    with pytest.raises(TypeError, match="return a - b"):
        run(constraints=wrapper(lambda x: container([x[0] <= 0.15, x[0] - 3])))


@pytest.mark.parametrize(
    "missing",
    [
        [np.nan, -1],
        [np.ma.masked, -1.0],
        np.ma.array([-1, -1], mask=[True, False]),
        [pd.NA, -1],
        pd.array([None, -1.0], dtype="Float64"),
    ],
)
@pytest.mark.parametrize("wrapper", [*WRAPPERS, lambda g: NonlinearConstraint(g, -np.inf, [np.inf, 0])])
def test_a_constraint_without_a_value_is_never_met(missing, wrapper):
    result = run(constraints=wrapper(lambda x: missing if x[0] < 0.5 else [-1, -1]))
    assert (result.feasible, result.fun) == (True, pytest.approx(1.5, abs=0.01))
    assert not run(constraints=wrapper(lambda x: missing), max_evals=40).feasible


@pytest.mark.parametrize("low", [np.nan, None, [0, None]])
def test_a_limit_that_is_no_number_is_refused(low):
    with pytest.raises(ValueError, match="lb must be numbers"):
        run(constraints=NonlinearConstraint(sum, low, 1))


CHOICES = {0: [0.1, 1, 10, 100]}


def test_choices_beyond_the_bounds_are_named():
    with pytest.warns(UserWarning, match="never takes 10, 100 .* bounds are 0 to 1"):
        assert run(choices=CHOICES, maximize=True).x == [1]
    with pytest.warns(UserWarning, match=r"never takes 0\.1 .* whole"):
        assert run(bounds=[None], choices=CHOICES, integrality=True).x == [1]
    with pytest.warns(UserWarning, match="never takes 10, 100"):
        hsgui.run_scene('evaluations = 60\nproblem = {formula = "x", bounds = [0, 1], choices = {x1 = [1, 10, 100]}}')


@pytest.mark.parametrize("bounds", [None, [None], [(None, None)], [(0, None)], [None, (0, 1)]])
def test_none_stands_for_the_bounds_of_a_listed_variable(bounds):
    assert run(bounds=bounds, choices=CHOICES, maximize=True).x[0] == 100


def test_none_is_refused_for_any_other_variable():
    with pytest.raises(ValueError, match=r"x₂ .* None is only for a variable with choices"):
        run(bounds=[None, (0, None)], choices=CHOICES)


def test_narrowing_a_built_in_list_needs_no_warning():
    result = run(hsgui.problem("truss-10"), (2, 20), constraints=lambda x: -1.0, max_evals=60)
    assert result.x.max() <= 20


START = """
import functools
from scipy.optimize import LinearConstraint, NonlinearConstraint
bounds = [(0, 1), (0, 1)]
def fun(x): return x[0]
"""
ONE = "def constraint1(x): return x[0] - 1\n"
TWO = ONE + "def constraint2(x): return x[1] - 1\n"


def cautions_of(folder, text):
    (path := folder / "mine.py").write_text(START + text)
    return [each.message for each in ProblemSpec.read(file=str(path)).build().cautions]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("cons = [{'type': 'ineq', 'fun': sum}]", "cons is"),
        ("rules = ({'type': 'ineq', 'fun': sum},)", "rules is"),
        ("budget = LinearConstraint([[1, 1]], 0, 1)", "budget is"),
        ("def Constraints(x): return x", "Constraints is"),
        ("def volume_constraint(x): return x", "volume_constraint is"),
        (TWO, "constraint1, constraint2 are"),
        (TWO + "constraints = [constraint1]", "constraint2 is"),
        (ONE + "cons = [constraint1]", "constraint1, cons are"),
    ],
)
def test_constraints_that_would_be_ignored_are_named(tmp_path, text, named):
    (message,) = cautions_of(tmp_path, text)
    assert message.startswith(f"mine.py: {named} ignored")


@pytest.mark.parametrize(
    "text",
    [
        TWO + "constraints = [constraint1, NonlinearConstraint(constraint2, -9, 0)]",
        TWO + "def constraints(x): return [each(x) for each in (constraint1, constraint2)]",
        TWO + "cons = [constraint1]\nconstraints = cons + [functools.partial(constraint2)]",
        ONE + "def penalty(x): return max(0, constraint1(x))\ndef fun(x): return x[0] + penalty(x)",
        ONE + "class Model:\n    def __call__(self, x): return constraint1(x)\nfun = Model()",
        ONE + "fun = functools.wraps(fun)(lambda x, g=constraint1: g(x))",
        "cons = [{'type': 'ineq', 'fun': sum}]\nconstraints = [NonlinearConstraint(c['fun'], 0, 9) for c in cons]",
        "def constraint_for(limit): return lambda x: x[0] - limit\nconstraints = constraint_for(1)",
        "constraint_weight = 3\ndef plot_constraints(): pass\ndef convert(x): pass\nx0 = [0, 0]",
    ],
)
def test_helpers_that_are_used_get_no_warning(tmp_path, text):
    assert cautions_of(tmp_path, text) == []


@pytest.mark.parametrize("x0", ["[1, 0, 0]", "[990, 10]", "5.0", "{'S': 990, 'I': 10}"])
def test_an_x0_that_is_an_initial_state_is_explained(tmp_path, x0):
    with pytest.raises(ValueError, match=r"mine\.py: x0 is read as a point to start .* ODE’s initial state"):
        cautions_of(tmp_path, f"x0 = {x0}")


@pytest.mark.parametrize("use", ["def fun(x): return x0[0] * x[0]", "args = (x0,)\ndef fun(x, state): return 0"])
def test_an_initial_state_that_happens_to_fit_gets_a_warning(tmp_path, use):
    (message,) = cautions_of(tmp_path, f"x0 = [1, 0]\n{use}")
    assert "ODE’s initial state" in message


@pytest.mark.parametrize("command", [["run"], ["compare", "--runs", "2", "--workers", "1"]])
def test_the_command_line_prints_one_plain_line_each_time(tmp_path, capsys, command):
    (path := tmp_path / "mine.py").write_text(START + ONE)
    for _ in range(2):
        assert main([*command, str(path)]) == 0
        (line,) = [each for each in capsys.readouterr().err.splitlines() if "ignored" in each]
        assert line.startswith("hsgui: warning: mine.py: constraint1 is ignored")
