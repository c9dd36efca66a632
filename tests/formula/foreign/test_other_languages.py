"""Text from R, Julia, Mathematica and spreadsheets is read as it was meant, or refused with advice that works."""

import pickle
from math import atan2, cos, e, exp, floor, log, log10, pi, sin, sqrt
from pathlib import Path

import numpy as np
import pytest

from hsgui.formula import FormulaError, as_read, dimension_of
from hsgui.formula.errors import ForeignFormula
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.typed_formula import typed_function

x, y, z = POINT = (0.7, 1.3, 2.1)
SQUARES = x * x + y * y + z * z


def value(text):
    return typed_function(text).value(np.array(POINT))


def refusal(text, constraints=()):
    with pytest.raises(FormulaError) as caught:
        typed_function(text, constraints)
    return caught.value


def recorded(section):
    """Return the texts of one section, each with the value that R or Julia itself gave."""
    listing = (Path(__file__).parents[1] / "formulas/r_and_julia.values").read_text(encoding="utf-8")
    lines = listing.split(f"=== {section}\n")[1].split("\n\n")[0].splitlines()
    return {text: float(number) for number, text in (line.split("  ", 1) for line in lines)}


READ = recorded("read") | {
    # Mathematica
    "-20 Exp[-0.2 Sqrt[0.5 (x^2 + y^2)]] + E": -20 * exp(-0.2 * sqrt(0.5 * (x * x + y * y))) + e,
    "Sin[x]^2 Cos[2 Pi y] + E^-x^2": sin(x) ** 2 * cos(2 * pi * y) + exp(-x * x),
    "100 (x[[2]] - x[[1]]^2)^2 + x[[-1]]": 100 * (y - x * x) ** 2 + z,
    "Log[1 + x^2] + Log10[y] + ArcTan[y/x]": log(1 + x * x) + log10(y) + atan2(y, x),
    "Mod[-x, 2] + Round[y] + Power[x, 2] + 1/2 x": 1.3 + 1 + x * x + x / 2,
    "Max[Abs[x]] + Norm[x] + Mean[x[[-1]] x] + Length[x]": z + sqrt(SQUARES) + z * 4.1 / 3 + 3,
    # Spreadsheets, without the leading =
    "100*(X2-X1^2)^2+POWER(1-X1,2)": 100 * (y - x * x) ** 2 + 0.09,
    "EXP(-(X1^2))-X2^2+EXP(-X1^3)": exp(-x * x) - y * y + exp(-(x**3)),
    "LOG(X1,2)+LOG(2,X2)+LN(X1)+LOG10(X2)": log(x, 2) + log(2, y) + log(x) + log10(y),
    "MOD(X1-2;3)+MAX(X1,0)+TRUNC(X1-2)": 1.7 + x - 1,
    # Python, MATLAB and print, whose origin is clear
    **dict.fromkeys(("np.sum(x[1:3])", "sum(x[1:3]**1)", "sum(x[1:len(x)])", "lambda x: sum(x[1:3])"), y + z),
    **dict.fromkeys(("sum(x[1:])", "x[1:3].sum()", "sum(x[1:3]) # Python", "sum(x[1:n]) + 0*x[0]"), y + z),
    **dict.fromkeys(("math.log(2, x[0])", "lambda x: log(2, x[0])", "log(2, x**1)"), log(2, x)),
    **dict.fromkeys(("log(x, 3)", "b = 3; log(x, b)", "log_3(x)"), log(x, 3)),
    "sum(i*v for i, v in enumerate(x))": y + 2 * z,
    "sum(x[i]*x[i-1] for i in range(1, n))": x * y + y * z,
    "sum(x_i - x[-1]) + x[-1]": x + y - z,
    "x[1] + x[-1]": x + z,
    "sum(x.^2) %% sphere": SQUARES,
    "sum((1:n-1).*diff(x)) + max(x,[],2)": 0.6 + 2 * 0.8 + z,
    "sum(((1:n)*x')^2, 2)": (x + 2 * y + 3 * z) ** 2,
    "sum((0:n-1)*x)": y + 2 * z,
    "1/2x + e^2x + 2e-x + y ÷ 2 + x⋅y": x / 2 + e * e * x + 2 * e - x + y / 2 + x * y,
    "-X^2 + 2X + SIN(X)": -x * x + 2 * x + sin(x),
    "x % 2 + 7%4 + z//2 + 10N(x + 1)": x + 3 + 1 + 51,
    "sum(max(0, x - 1)^2) + max(0, sum(x) - 1) + max(x1, 1)": 0.09 + 1.21 + 3.1 + 1,
    **dict.fromkeys((r"\max |x|", "max x_i", r"\max_i x_i", "max(w) where w_i = x_i"), z),
    "max x - min x": z - x,
    "max(abs(mean(x) - x))": z - 4.1 / 3,
    "min_x + x where min_x = 3": 3 + x,
}


@pytest.mark.parametrize("text", READ)
def test_text_with_one_plausible_reading_has_that_value(text):
    assert value(text) == pytest.approx(READ[text])


@pytest.mark.parametrize("text", recorded("refused"))
def test_r_and_julia_that_we_would_misread_is_refused(text):
    refusal(text)


ROSENBROCK = "sum(50*(x[2:n] - x[1:(n-1)]^2)^2 + (x[1:(n-1)] - 1)^2)"
# For each text, words of its refusal. Then the other language's reading and release 1.1.0's, spelled as it advises.
TWO_READINGS = {
    ROSENBROCK: (
        ("R and Julia", "x(2:n)", "# Python"),
        ("sum(50*(x(2:n) - x(1:(n-1))^2)^2 + (x(1:(n-1)) - 1)^2)", 41.39),
        (ROSENBROCK + " # Python", 8.495),
    ),
    "sum(x[2:end].^2)": (("x(2:n)",), ("sum(x(2:end).^2)", y * y + z * z), ("sum(x[2:end].^2) # Python", z * z)),
    "mean(x[-1])": (("R", "x(2:n)", "x_n"), ("mean(x(2:n))", 1.7), ("mean(x_n)", z)),
    "x[1] + sum(v for v in x)": (
        ("Julia", "x_{1}", "# Python"),
        ("x_{1} + sum(v for v in x)", x + 4.1),
        ("x[1] + sum(v for v in x) # Python", y + 4.1),
    ),
    "sum(i*v for (i, v) in enumerate(x))": (
        ("enumerate(x, 1)", "enumerate(x, 0)"),
        ("sum(i*v for (i, v) in enumerate(x, 1))", x + 2 * y + 3 * z),
        ("sum(i*v for (i, v) in enumerate(x, 0))", y + 2 * z),
    ),
    "sum(x[i]^2 for i in range(1, n))": (
        ("i = a..b", "arange"),
        ("sum(x_i^2, i = 1..n)", SQUARES),
        ("sum(x[i]^2 for i in arange(1, n))", y * y + z * z),
    ),
    **dict.fromkeys(
        ("Log[2, 1 + x^2]", "log(2, 1 + x^2)"),
        (
            ("Mathematica", "Julia", "log_{a}(b)", "log_{b}(a)"),
            ("log_{2}(1 + x^2)", log(1 + x * x, 2)),
            ("log_{1 + x^2}(2)", log(2, 1 + x * x)),
        ),
    ),
    "Log[y, 2]": (("log_{a}(b)",), ("log_{y}(2)", log(2, y)), ("log_{2}(y)", log(y, 2))),
    "Round[z/3, 2]": (("b*round(a/b)", "round(a, b)"), ("2*round(z/3/2)", 0), ("round(z/3, 2)", 0.7)),
    "Dot[Range[n], x]": (("(1:n)", "arange"), ("Dot[(1:n), x]", x + 2 * y + 3 * z), ("Dot[arange(n), x]", y + 2 * z)),
    "N[Pi] x": (("leave it out", "write n"), ("Pi x", pi * x), ("n[Pi] x", 3 * pi * x)),
    "(x + 9) // N": (("Mathematica",), ("x + 9", x + 9), ("(x + 9) // n", 3)),
    "Norm[x + I]": (("imaginary",), ("Sqrt[Norm[x]^2 + n]", sqrt(SQUARES + 3)), ("Norm[x + i]", sqrt(39.79))),
    "Sin[x] + 2E-3": (("2e-3",), ("Sin[x] + 2*e - 3", sin(x) + 2 * e - 3), ("Sin[x] + 2e-3", sin(x) + 0.002)),
    "Norm[{1,2}]": (("[1, 2]", "1.2"), ("Norm[[1, 2]]", sqrt(5)), ("Norm[1.2]", 1.2 * sqrt(3))),
    "LOG(X1)": (("spreadsheet", "log10", "ln"), ("log10(X1)", log10(x)), ("ln(X1)", log(x))),
    "ATAN2(X1, X2)": (("atan2(b, a)", "atan2(a, b)"), ("atan2(X2, X1)", atan2(y, x)), ("atan2(X1, X2)", atan2(x, y))),
    "INT(X1-2)": (("floor", "trunc"), ("floor(X1-2)", -2), ("trunc(X1-2)", -1)),
    "ROUND(2.5, 0)": (("halves",), ("sign(2.5)*floor(abs(2.5)*10^0 + 0.5)/10^0", 3), ("round(2.5, 0)", 2)),
    "SUM(X1, 2)": (("+", "axis"), ("X1 + 2", x + 2), ("X1", x)),
    "EXP(-X1^2)": (("(-a)^b", "-(a^b)"), ("EXP((-X1)^2)", exp(x * x)), ("EXP(-(X1^2))", exp(-x * x))),
    "ABS(X2)^2^3": (("(a^b)^c", "a^(b^c)"), ("(ABS(X2)^2)^3", y**6), ("ABS(X2)^(2^3)", y**8)),
    "x*50% + y": (("(a/100)", "mod(a, b)"), ("x*(50/100) + y", x / 2 + y), ("mod(x*50, y)", 35 % y)),
    "(x[1] - 2) % 1": (("trunc", "mod"), ("(x[1] - 2) - 1*trunc((x[1] - 2)/1)", -0.3), ("mod(x[1] - 2, 1)", x)),
    "1//2*x": (("a/b", "floor(a/b)"), ("1/2*x", x / 2), ("floor(1/2)*x", 0)),
    "x[3] ÷ 2": (("trunc(a/b)",), ("trunc(x[3]/2)", 1), ("x[3]/2", z / 2)),
    "x ⋅ x": (("dot(a, b)", "a*b"), ("dot(x, x)", SQUARES), ("x*x", x * x)),
    "x[2]/2x[1]": (("a/(2x)", "a/2*x"), ("x[2]/(2x[1])", y / 2 / x), ("x[2]/2*x[1]", y / 2 * x)),
    "x[2]^2x[1]": (("a^(2x)", "a^2*x"), ("x[2]^(2x[1])", y ** (2 * x)), ("x[2]^2*x[1]", y * y * x)),
    "mean(1:n-1)": (("(1:n)-1", "1:(n-1)"), ("mean((1:n)-1)", 1), ("mean(1:(n-1))", 1.5)),
    "sum(sin((1:n)*x^2))": (
        ("a.*b", "dot(a, b)"),
        ("sum(sin((1:n).*x^2))", sin(x * x) + sin(2 * y * y) + sin(3 * z * z)),
        ("sum(sin(dot((1:n), x^2)))", sin(x * x + 2 * y * y + 3 * z * z)),
    ),
    "size(x)[1]": (("write n or 1",), ("n", 3), ("1", 1)),
    "dim(x)": (("write n or n*x",), ("n", 3), ("n*x", 3 * x)),
    "max(x, 1) + sum(x)": (
        ("max(max(x), b)", "max(x1, b)"),
        ("max(max(x), 1) + sum(x)", z + 4.1),
        ("max(x1, 1) + sum(x)", 5.1),
    ),
    "length(x) + x[3] %% 2": (("mod(a, b)", "#"), ("length(x) + mod(x[3], 2)", 3.1), ("length(x) + x[3] #% 2", 5.1)),
    "length(x) + x[3] %/% 2": (("floor(a/b)",), ("n + floor(x[3]/2)", 3 + floor(z / 2)), ("n + x[3] #/% 2", 5.1)),
    "min -x^2 + y": (("leave it out",), ("-x^2 + y", y - x * x), ("min(-x_i^2) + y", y - z * z)),
    "max 3x + 2y": (("Maximise",), ("3x + 2y", 3 * x + 2 * y), ("max(3x_i) + 2y", 3 * z + 2 * y)),
}


@pytest.mark.parametrize("text", TWO_READINGS)
def test_a_refusal_says_how_to_write_either_reading(text):
    words, (theirs, their_value), (ours, our_value) = TWO_READINGS[text]
    error = pickle.loads(pickle.dumps(refusal(text)))
    assert isinstance(error, ForeignFormula)
    assert [word for word in words if word not in str(error)] == []
    assert value(theirs) == pytest.approx(their_value)
    assert value(ours) == pytest.approx(our_value)


@pytest.mark.parametrize("text", TWO_READINGS)
def test_a_stored_formula_keeps_its_text_and_the_value_that_it_had(text):
    _, _, (_, released_value) = TWO_READINGS[text]
    spec = ProblemSpec.read_stored(formula=text, dim=3)
    assert (spec.doubt.formula, spec.doubt.message) == (text, str(refusal(text)))
    assert value(spec.formula) == pytest.approx(released_value)


def test_a_stored_formula_keeps_its_other_readings_too():
    # Release 1.0.0 read the first comma as decimal, and 1.1.0 as an axis. Both read the second as decimal.
    assert value(ProblemSpec.read_stored(formula="sum(x.^2,2) + log(2, y)").formula) == pytest.approx(
        SQUARES + log(2, y)
    )
    spec = ProblemSpec.read_stored(formula="sum(x^1,2) + log(2, y)")
    assert value(spec.formula) == pytest.approx(x**1.2 + y**1.2 + z**1.2 + log(2, y))


def test_stored_constraints_are_flagged_and_read_as_they_were():
    constraints = ("LOG(x) <= 1", "sum(x[1:3]) >= 2")
    spec = ProblemSpec.read_stored(formula="LOG(x)", constraints=constraints)
    assert spec.doubt[:2] == ("LOG(x)", constraints)
    assert as_read(spec.formula, spec.constraints) == "ln(x_1) subject to ln(x_1) <= 1; sum(x_{i+1}, i = 1..2) >= 2"


def test_a_constraint_is_python_if_its_formula_is():
    assert refusal("sum(x^2)", ("sum(x[1:3]) <= 1",)).source == "sum(x[1:3]) <= 1"
    assert as_read("np.sum(x**2)", ("sum(x[1:3]) <= 1",)).endswith("sum(x_{i+1}, i = 1..2) <= 1")


ADVICE = {
    "=-X1^2+A2": "reads -a^2 as (-a)^2",
    "X1^2+E2": "call the cells x1, x2",
    "SUM(X1:X3)": "x(1:3)",
    "SIN(PI()*x)": "pi without brackets",
    "x*50%": "(50/100)",
    "sum((x[-1] - x[-n])^2)": "x(1:n-1) for R, or x_1 for Python",
    "sum(x[-1]^2)": "x(2:n) for R's x[-1]",
    "sum(x[2:n-1])": "are x(1:n-1)",
    "sum(x[n:1]*x)": "round brackets",
    "i = 1:n; sum(i*x^2)": "a.*b",
    "x %% 2": "mod(a, b)",
    "f <- function(x) { sum(x^2) }": "only the body",
    "n <- length(x); n": "in place of R's <-",
    "sum((x - c(1, 2))^2)": "[1, 2]",
    "sum(pmax(x, 0))": "max(a, b)",
    "sum(cos.(x))": "Julia's dot",
    "sum(abs2, x)": "sum(x^2)",
    "sum(x[i] for i in 1:n)": "sum(a, i = 1..n)",
    "Sum[x[[i]]^2, {i, 1, n}]": "sum(a, i = 1..n)",
    "ArcTan[x, y]": "atan2(y, x)",
    "f[x_, y_] := x y": "f(x, y) =",
    r"\min_{x \in [0, 1]} f(x) = x": "bounds are settings",
    "min f(x) = x^2 s.t. x > 1": "constraints are a setting",
    "@(x, ~) sum(x.^2) + foo": "unknown name 'foo'",
    **dict.fromkeys((r"\text{max}\ f(x) = x", "Maximize z = 3x + 2y", "max: x", r"\max_{x} x^2"), "Goal to Maximise"),
    **dict.fromkeys((r"\max \sum_i x_i", "max x1 + x2", "max(3x + 2y)", "maximise x"), "Goal to Maximise"),
}


@pytest.mark.parametrize("text", ADVICE)
def test_advice_names_the_other_language_s_habit(text):
    assert ADVICE[text] in str(refusal(text))


GOALS = (
    *(r"\text{min}\ ", r"\min ", r"\min_{x}\; ", r"\text{minimize} \quad ", "Minimise: ", r"\operatorname{min} "),
    *(r"\min_{\bold{x} \in \mathbb{R}^n} ", r"\underset{x}{\text{minimize}}~", r"{\text{Min}}\ ", "min z = "),
)
FONTS = (r"\bold{x}", r"\bold x", r"\boldsymbol{x}", r"\pmb{x}", r"{\bf x}", r"\underline{x}")
SPHERES = [
    *(rf"{goal}f(x) = \sum_i x_i^2" for goal in GOALS),
    *(rf"f({vector}) = \|{vector}\|^2" for vector in FONTS),
    *("minimize sum(x^2)", "min z = sum(x^2)", "||x||^2", "||x||_2^2", "f(v) = ||v||^2", r"||\mathbf{x}||^2"),
    r"\left|\left| x \right|\right|^2",
    *(f"function y = f({names})\ny = sum(x.^2); % no p\nend" for names in ("x, p", "x, ~", "~, x", "x, varargin")),
    *("@(x, ~) sum(x.^2)", "@(x, p) x*x'", "def f(x, _):\n  return np.sum(x**2)"),
    *("y = f(x) = sum(x^2)", "f(x) = y = sum(x^2)", "w = f(a, b, c) = a^2 + b^2 + c^2"),
]


@pytest.mark.parametrize("text", SPHERES)
def test_headings_fonts_and_norms_are_read(text):
    assert value(text) == pytest.approx(SQUARES)


def test_a_result_s_name_is_no_variable():
    assert (value("z = f(x, y) = x - y"), dimension_of("z = f(x, y) = x - y")) == (pytest.approx(x - y), 2)


def test_an_unused_argument_is_a_variable_if_the_other_is_one_number():
    assert (value("@(x, y) x.^2"), dimension_of("@(x, y) x.^2")) == (pytest.approx(x * x), 2)


def test_four_bars_are_a_norm_of_any_order():
    assert value(r"||x - 1||_1 + ||x||_\infty") == pytest.approx(0.3 + 0.3 + 1.1 + z)
    assert as_read("x1", ("||x|| <= 1",)) == "x_1 subject to sqrt(sum(x_i^2, i = 1..n)) <= 1"
