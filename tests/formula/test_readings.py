"""Texts that could be read in two ways, refusals' advice, and constraints with an index."""

import pickle
from math import cos, hypot, sin
from types import SimpleNamespace

import numpy as np
import pytest

from hsgui.formula import AmbiguousFormula, FormulaError, as_read, dimension_of
from hsgui.problems.problem import Problem, per_variable
from hsgui.problems.typed_formula import typed_function

x, y = POINT = (1.3, 2.1)
X = np.array(POINT)


def value(text, point=POINT):
    return typed_function(text).value(np.array(point, dtype=float))


def excesses(text, constraints, point=POINT, **dim):
    limits = typed_function(text, constraints, **dim).constraints
    context = SimpleNamespace(work=np.full(limits.count, np.nan))
    limits.fill(np.array(point, dtype=float), context)
    return list(context.work)


def refusal(text, constraints=()):
    with pytest.raises(FormulaError) as caught:
        typed_function(text, constraints)
    return caught.value


PLAIN = {
    **dict.fromkeys(("sum(x.^2,2)", "sum(x.^2,1)", "sum (x.^2,2)", "sum(x^2, 2)", "sum(x.^2, 2)"), 6.1),
    **dict.fromkeys(("np.sum(x**2,1)", "np.sum(x**2,0)", "o=sum(x.^2);", "sum(sum(x.^2))"), 6.1),
    **dict.fromkeys(("@(x) x(1)^2 + x(2)^2", "x(1,1).^2+x(1,2).^2", "np.sum(x[0]**2 + x[1]**2)"), 6.1),
    **dict.fromkeys(("sum(x.^2) % sphere", "sum([x(1) x(2)].^2)", "a=1,b=2,f=a*x^b+y^b"), 6.1),
    "sum(x.^2-10*cos(2*pi*x)+10,2)": 21.1,
    "sum(x.^2) + 10*dim": 26.1,
    "prod(x.*2,2) + mean(x.^2,2)": 4 * x * y + 3.05,
    "np.linalg.norm(x-1,1) + np.round(x[0]*7,2)": 1.4 + 9.1,
    "sum((x-[1,2]).^2)": 0.1,
    "sum(x^1,5) + sum(0,5x) + sum(x*0,25)": x**1.5 + y**1.5 + 0.75 * (x + y),
    "0,5*sum(x.^2) + [0,5 + y] + x(0,5)": 3.05 + 0.5 + y + x / 2,
    "max(0,2-x) + max(0,5)": 5.7,
    "max(0,5; -x) + max(|y - 0,5|, 1)": 0.5 + 1.6,
    "a = 0,5; a x": x / 2,
    "A = 10\nA n + y": 20 + y,
    "z = x\n+ y": x + y,
    "(x + 1)\n(y + 1)": (x + 1) * (y + 1),
    "a = 2; A = 3; a^A": 8,
    "@(x) 2^x(1)^2": (2**x) ** 2,
    "lambda x: 2**x[0]**2 + 7 // x[1]": 2 ** (x**2) + 3,
    "def f(x):\n  s = 1\n  for v in x:\n    s -= v\n    s += 2\n  return s": 5 - x - y,
    "def f(x):\n  s = 1\n  for v in x:\n    s = max(s, v)\n  return s\nprint(f([1, 2]))": y,
    "def g(x):\n  return x**2\ndef f(v):\n  return g(v[1]) + np.sum(g(v - 1))": y * y + 0.09 + 1.21,
    "lambda x: x @ np.array([[1, 2], [3, 4]]) @ x[::-1]": X @ np.array([[1, 2], [3, 4]]) @ X[::-1],
    "sum(x.^2,2) + ||x - repmat([1 2], size(x,1), 1)||": 6.1 + hypot(0.3, 0.1),
    r"\left|x\left|y - 3\right|x\right|": 0.9 * x * x,
}


@pytest.mark.parametrize("text", PLAIN)
def test_takes_the_reading_that_the_notation_makes_plain(text):
    assert value(text) == pytest.approx(PLAIN[text])


# What each was in 1.0.0.
AMBIGUOUS = {
    **dict.fromkeys(("sum(x^2,2)", "sum(x**2,2)", "f(v) = sum(v^2,2)", "sum(x_i^2,2)"), x**2.2 + y**2.2),
    "sum(x.^2,3)": x**2.3 + y**2.3,
    "sum(0,5*x.^2,2)": (x**2.2 + y**2.2) / 2,
    "prod(x+1,1) + mean(x^2,2)": (x + 1.1) * (y + 1.1) + (x**2.2 + y**2.2) / 2,
    "norm(x-1,2)": hypot(0.1, 0.9),
    "sum(x.^2,2) + sum(x.^2,3)": x**2.2 + y**2.2 + x**2.3 + y**2.3,
    "round(x*10,2)": 13,
    "x(1,2) + y": 1.2 * x + y,
    "sum((x-[1,2])^2)": 0.82,
    "sum((x-(1,2))^2)": 0.82,
    "max(x-0,5)": 5,
    "0,5 max(0,5x)": 2.5 * x,
    "y mod (7,5)": 2 * y,
    "np.max(x**2,1)": x * x,
    "sum(y^2)": 2 * y * y,
    "sum(xx.^2)": x**3 + y**3,
    "np.sin(x[1])": sin(x),
    "x[0] + x[n-1]": 2 * x,
    "||x||^2 + y": x * x + y,
    "sum(||x||)": x + y,
    "x.^2.^3": x**8,
    "x.^2 % 1": 0.69,
    "A = 10\ncos(x)": 10 * cos(x),
    "sum(x(2*i).^2)": 4 * x + 16 * y,
}


@pytest.mark.parametrize("text", AMBIGUOUS)
def test_two_plausible_readings_are_refused_with_a_spelling_of_the_released_one(text):
    error = pickle.loads(pickle.dumps(refusal(text)))
    assert isinstance(error, AmbiguousFormula)
    assert value(error.as_released) == pytest.approx(AMBIGUOUS[text])


def test_both_readings_of_a_comma_are_named():
    error = refusal("1 + sum(x^2,2)")
    assert "write 2.2 for one number, or 2, 2 with a space for two" in str(error)
    assert (error.source[error.start : error.end], error.as_released) == ("2,2", "1 + sum(x^2.2)")


@pytest.mark.parametrize(
    ("text", "released"),
    [("0<=x<=1,0<=y<=1", [-x, x - 1, 1 - y, y - 1]), ("x>0 y>0", [-x, 0]), ("x <= [1,2]", [x - 1.2])],
)
def test_an_ambiguous_constraint_is_respelled_alone(text, released):
    error = refusal("x + y", ("x > 0", text))
    assert error.source == text
    assert excesses("x + y", (error.as_released,)) == pytest.approx(released)


ADVICE = {
    "sum(x, y)": "add its terms with +",
    "sum(x**2, 1)": "Python's own sum",
    "sum((x - [1,5, 2,5])^2)": "1.5 for one number",
    "x^2, -5 <= x <= 5": "bounds are settings",
    "x^2 % sphere": "start a comment with #",
    "x1 + x2 + ... + xn": "no terms can be left out",
    "o=sum(x.^2); lb=-100;": "'o' is never used",
    "o=sum(x.^2)+rand;": "random numbers",
    "x(2:end) + 1": "put it in sum",
    r"|\mathbf{x}|": "this is a vector",
    "@(x,a) sum(a*x.^2)": "give the others values",
    "@(x) x(0)": "the first is x_1",
    "@(x) sum(x(:,1).^2)": "is one variable here",
    "@(x) sum(x.*x')": "a row with a column",
    "lambda x: 2x": "an operator such as",
    "lambda x: x[0] if x[0] > 0 else 1": "where(condition",
    "lambda x: np.sum(x - np.roll(x, 1))": "no such function",
    "lambda x: np.sum(x[0::2] * x[1::2])": "differ in length",
    "lambda x: sum(x[i] - x[i-1] for i in range(len(x)))": "beyond the variables",
    "sum(x[i]*x[j] for i in range(3) for j in range(3))": "a sum of its own",
    "def f(x):\n  s = 0\n  for v in x:\n    s = 2*s + v\n  return s": "a loop can only add",
    "def f(x):\n  for v in x:\n    t = v\n  return t": "outlast a loop",
    "def f(x): a = x[0] # first return a": "keep the line breaks",
    "function o = f(x)\nw = zeros(1, numel(x));\nfor i = 1:2\nw(i) = x(i);\nend\no = mean(w);": "every element",
    "g(t) = t^2; f(x, y) = g(x) + g(y)": "one function alone",
    "a x where a = b, b = a": "depend on each other",
    r"\sum_{i=1}^n x_i^2 - \cos(x_i) + 10": "brackets around the terms",
    r"\sum_{i=1}^n \sum_{j=1}^i \sum_{k=1}^j x_k": "only two deep",
    r"\sum_{i=1}^m x_i": "where a = 2",
    r"\int x": "LaTeX command",
    r"x + y {\displaystyle x+y}": "only the LaTeX",
    "def f(x): return g(x[0]) + (1\ndef g(t): return t": "never closed",
    "sum(i for j in range(i))": "depends on the index of the sum",
    "@(x, =) sum(x.^2)": "a value is missing",
    "def f(x, a(1:n)=2): return a": "unknown name",
    "x + y; _i = 1": "the result is given already",
    "lambda x: __import__('os')": "unknown name",
}


@pytest.mark.parametrize("text", ADVICE)
def test_advice_fits_the_cause(text):
    assert ADVICE[text] in str(refusal(text))


@pytest.mark.slow
def test_names_and_calls_cannot_multiply_a_formula_beyond_its_limits():
    assert "too long" in str(refusal("a = x1;" + "a = a + a;" * 60 + "a"))
    assert "100 sums" in str(refusal("a = sum(x);" + "a = a + a;" * 8 + "a"))
    calls = "".join(f"def g{k}(t):\n return g{k + 1}(1) + g{k + 1}(1)*0\n" for k in range(40))
    assert "too long" in str(refusal(calls + "def g40(t):\n return 1"))


def test_a_list_settles_the_number_of_variables():
    function = typed_function("sum((x - [1, 2, 3])^2)")
    assert (dimension_of("sum((x - [1, 2, 3])^2)"), function.min_dim, function.max_dim) == (3, 3, 3)
    assert "allows only 3" in str(refusal("sum((x - [1, 2, 3])^2)", ("x4 > 0",)))


@pytest.mark.slow
def test_the_reading_is_shown_in_full():
    assert as_read("1/2x - ∑x²", ("y ≥ π",)) == "1/2*x_1 - sum(x_i^2, i = 1..n) subject to x_2 >= pi"
    assert as_read("+".join("xy" * 2000)) == " + ".join(["x_1", "x_2"] * 2000)


FIVE = np.array([3, 1, 1.5, -2, 4])
FOR_EACH = {
    **dict.fromkeys(("x_{i+1} <= x_i", "x_{i-1} >= x_i", "x(2:end) <= x(1:end-1)", "x[1:] <= x[:-1]"), np.diff(FIVE)),
    **dict.fromkeys((r"x_{j+1} \le x_j, \quad j = 1,\ldots,n-1", r"x_{i+1} \le x_i \; \forall i"), np.diff(FIVE)),
    "0 <= x_i <= i": [*-FIVE, *(FIVE - np.arange(1, 6))],
    "x_i >= mean(x) for i = 2..4": FIVE.mean() - FIVE[1:4],
    "sum_{j=1}^i x_j <= 1": FIVE.cumsum() - 1,
    "x > 0, y > 0\nz < 0": [-3, -1, 1.5],
}


@pytest.mark.parametrize("text", FOR_EACH)
def test_a_constraint_with_an_index_is_one_for_each(text):
    assert excesses("sum(x)", (text,), FIVE, dim=5) == pytest.approx(list(FOR_EACH[text]))


def test_constraints_count_as_the_code_beside_them_does():
    assert excesses("lambda v: v[0]", ("v[1] <= 0", "x1 <= 0")) == [y, x]
    assert excesses("np.sum(x**2)", ("x[1] <= 0", "x[0] <= 0")) == [y, x]
    assert excesses("A = 10; A x", ("y <= A",)) == [y - 10]


def test_a_function_made_for_one_dimension_refuses_another():
    with pytest.raises(ValueError, match="made for 5"):
        typed_function("sum(x)", ("x_i > 0",), dim=5).instance(6, None)


def test_constraints_for_each_index_are_charged_alike_without_a_dimension():
    total = excesses("sum(x)", ("x_{i+1} <= x_i", "x_i = 1"), FIVE)
    assert total == pytest.approx([0.5 + 6, 2 + 0.5 + 3 + 3 - 4e-4])


def test_machine_code_has_lists_nested_sums_and_a_constraint_for_each_index():
    text = "sum([1, x1, 3, 4, 5]*cumsum(x)) + sum(where(x > 1, fix(x), x == 1)) + sum(x_{2i}, i = 1..n/2)"
    function = typed_function(text, ("x_i = 1 for i = 1..2", "x_{i+1} <= x_i"), 10, dim=5)
    problem = Problem(function, function.instance(5, None), per_variable("bounds", (-5, 5), 5), np.zeros(5))
    g, h = problem.constraints(FIVE)
    assert (list(g), list(h)) == (list(np.diff(FIVE)), [2, 0])
    assert problem(FIVE) == pytest.approx([1, 3, 3, 4, 5] @ FIVE.cumsum() + 9 - 1 + 10 * (6.5 + 2 - 1e-4))
