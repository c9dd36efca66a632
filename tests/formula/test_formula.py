import math
import pickle
from math import cos, e, exp, log, pi, sin, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
import ziamath
from hypothesis import given, settings
from hypothesis import strategies as st

import hsgui
from hsgui.formula import FormulaError, dimension_of
from hsgui.problems.problem import Problem, per_variable
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.typed_formula import typed_function

x, y, z = POINT = (0.7, -1.3, 2.1)
SQUARES = x * x + y * y + z * z
ROSENBROCK = 100 * (y - x * x) ** 2 + (1 - x) ** 2 + 100 * (z - y * y) ** 2 + (1 - y) ** 2


def value(text, point=POINT):
    """The generated function, run as plain Python."""
    with np.errstate(all="ignore"):
        return typed_function(text).value(np.array(point, dtype=float))


def problem(text, constraints=(), dim=3, penalty=1e6):
    function = typed_function(text, constraints, penalty)
    instance = function.instance(dim, None)
    return Problem(function, instance, per_variable("bounds", instance.bounds, dim), np.zeros(dim))


def refusal(text, constraints=()):
    with pytest.raises(FormulaError) as caught:
        typed_function(text, constraints)
    return caught.value


FORMS = {
    "x^2 + y**2 + z.^2": SQUARES,
    "x1 + 2x_2 + 3x[3]": x + 2 * y + 3 * z,
    "x₁² + x_{2}x(3)": x * x + y * z,
    "x[0] - x[2]": x - z,
    "x0 + 2x1": x + 2 * y,
    "x[-1] + 2x_{n-1} + x_n": 2 * z + 2 * y,
    "xy + x1x3": x * y + x * z,
    "2pi x + πy + 2PI": 2 * pi * x + pi * y + 2 * pi,
    "10 sin(y) + Sin(X) + np.sin(z) + math.cos(x) + numpy.pi": 10 * sin(y) + sin(x) + sin(z) + cos(x) + pi,
    "sin 2x cos y / 2": sin(2 * x) * cos(y) / 2,
    "xsinx + sin x^2 + sin -y": x * sin(x) + sin(x * x) + sin(-y),
    "sin^2(x) + cos²y + sin(z)^2": sin(x) ** 2 + cos(y) ** 2 + sin(z) ** 2,
    "sin^-1(x) + tan⁻¹ y": math.asin(x) + math.atan(y),
    "2(x+1)(x-1) + x(1 - y) + x(-1)": 2 * (x + 1) * (x - 1) + x * (1 - y) - x,
    "-x^2": -(x * x),
    "y^-2 + y⁻¹ + y³ + y^41": y**-2 + 1 / y + y**3 + y**41,
    "2^3^2 + 2^-x^2 + (-2)^n": 512 + 2 ** -(x * x) - 8,
    "1/2x": x / 2,
    "x - y - z + x/y/z + --x": x - y - z + x / y / z + x,
    "2e + 2e-3 + 1E2 + .5 + 2e-x": 2 * e + 0.002 + 100.5 + 2 * e - x,
    "e^x + xe^-y + 2exp(z)": exp(x) + x * exp(-y) + 2 * exp(z),
    "ln z + log(x) + log10(z) + log2(z)": log(z) + log(x) + math.log10(z) + math.log2(z),
    "log(z, 3) + log_2(x) + log₁₀ z": log(z, 3) + math.log2(x) + math.log10(z),
    "√x y + √(z + 1) + sqrt 2z": sqrt(x) * y + sqrt(z + 1) + sqrt(2 * z),
    "||y| - 2| + |x||y| + |x - 2|y|| + 2|x|z": abs(abs(y) - 2) + x * abs(y) + abs(x - 2 * abs(y)) + 2 * x * z,
    "floor(y) + 10ceil(y) + 100round(x) + 1000sign(y) + ⌊z⌋": -2 - 10 + 100 - 1000 + 2,
    "min(x, y, z) + max(0,5) + np.maximum(x; y)": y + 5 + x,
    "hypot(x, y, z) + atan2(y, x) + pow(z, x)": sqrt(SQUARES) + math.atan2(y, x) + z**x,
    "mod(y, 1) + z % 2 + z mod (1 + 1)": y % 1 + 2 * (z % 2),
    "sinh x + cosh x + tanh x + arcsinh y": math.sinh(x) + math.cosh(x) + math.tanh(x) + math.asinh(y),
    "acosh z + atanh x + arccos x + sec x": math.acosh(z) + math.atanh(x) + math.acos(x) + 1 / cos(x),
    "\ufeff3·x × y ÷ 2 − 𝑧": 3 * x * y / 2 - z,
    "{x + [y - 1] * 2} * 3": (x + (y - 1) * 2) * 3,
    r"\frac{x}{2} \cdot \sin\left(\pi y\right)": x / 2 * sin(pi * y),
    "0,5x + sin(1,25) + 0,125": x / 2 + sin(1.25) + 0.125,
    "f(x, y) = x - y": x - y,
    "f(y, x) = x - y": y - x,
    "g(a, b, d) := ab + d": x * y + z,
    "f(θ, w_1, step_size) = θ + 2w1 + 3step_size": x + 2 * y + 3 * z,
    "f(x0, x1) = x1": y,
    "f(x_1, ..., x_n) = x3": z,
    "f(v) = sum(v^2) + v_2": SQUARES + y,
    "z = x + y": x + y,
    "n + d + len(x)": 9,
    "sum(x_i^2) + sum(x^2) + np.sum(x**2) + Σxᵢ² + sum(xi^2)": 5 * SQUARES,
    "sum(x)^2": (x + y + z) ** 2,
    "∑(x - 1)^2 + 1": (x - 1) ** 2 + (y - 1) ** 2 + (z - 1) ** 2 + 1,
    "Π cos(x_i/√i) + prod(x)": cos(x) * cos(y / sqrt(2)) * cos(z / sqrt(3)) + x * y * z,
    "sum(100(x_{i+1} - x_i^2)^2 + (1 - x_i)^2)": ROSENBROCK,
    "sum(100(x_i - x_(i-1)^2)^2 + (1 - x[i-1])^2)": ROSENBROCK,
    "np.sum(100*(x[1:] - x[:-1]**2)**2 + (1 - x[:-1])**2)": ROSENBROCK,
    r"\sum_{i=2}^{n} i x_i": 2 * y + 3 * z,
    "sum_{i=1}^{5} i cos((i + 1)x + i)": sum(i * cos((i + 1) * x + i) for i in range(1, 6)),
    "sum((x - mean(x))^2)": 3 * np.var(POINT),
    "max(|x|) + min(x) + np.linalg.norm(x) + mean(x[1:])": z + y + sqrt(SQUARES) + (y + z) / 2,
    "1/(1 + exp(2000x))": 0,
    "7": 7,
}
# At (0, -1, 1000).
UNDEFINED = [
    *("1/x", "ln x", "sqrt(y)", "sqrt(-1)", "1/0", "y^0.5", "x^-1", "x^y", "exp(z)", "mod(z, x)", "atanh(y)"),
    *("min(1/x, 3)", "min(3, √y)", "max(ln x, 3)", "max(3, √y)", "max(√x_i)", "min(√x_i)", "sign(√y)", "(√y)^0"),
    *("1^√y", "0√y", "exp(-1/x^2)", "atan(1/x)", "1/hypot(exp z, √y)", "floor(√y)", "cbrt(√y)", "round(√y)"),
]


@pytest.mark.parametrize("text", FORMS)
def test_reads_what_people_type(text):
    assert value(text) == pytest.approx(FORMS[text], rel=1e-12)


@pytest.mark.parametrize("text", UNDEFINED)
def test_an_undefined_part_makes_the_whole_undefined(text):
    assert math.isnan(value(text, (0, -1, 1000)))


@pytest.mark.slow
def test_machine_code_gives_the_same_values():
    # As constraints, many formulas share one compilation.
    texts = [text for text in FORMS if "=" not in text and "x0" not in text and "[0]" not in text]
    found, _ = problem("0", tuple(f"{text} <= 0" for text in texts)).constraints(POINT)
    assert found == pytest.approx([FORMS[text] for text in texts], rel=1e-12)


@pytest.mark.slow
def test_machine_code_keeps_undefined_parts_undefined():
    found, _ = problem("0", tuple(f"{text} <= 0" for text in UNDEFINED)).constraints((0, -1, 1000))
    assert [text for text, g in zip(UNDEFINED, found, strict=True) if not math.isnan(g)] == []


def test_typed_rastrigin_is_the_built_in_one_in_any_dimension():
    for dim in (1, 30):
        points = np.random.default_rng(dim).uniform(-5, 5, (20, dim))
        typed = problem("10n + sum(x_i^2 - 10 cos(2 pi x_i))", dim=dim)
        assert typed.values(points) == pytest.approx(hsgui.problem("rastrigin", dim).values(points))


def test_an_undefined_region_never_wins():
    result = hsgui.optimize(ProblemSpec.read(formula="sqrt(x - 1)", dim=1).build(), method="hs", max_evals=3000, seed=1)
    assert 1 <= result.x[0] < 1.05


def test_constraints_are_split_ordered_and_charged():
    typed = problem("f(a, b) = a + b", ("a + b == 1", "0 < a ≤ b", "ab >= 2"), dim=2, penalty=10)
    g, h = typed.constraints((3, 0.5))
    assert (list(g), list(h)) == ([-3, 2.5, 0.5], [2.5])
    assert typed((3, 0.5)) == pytest.approx(3.5 + 10 * (2.5 + 0.5 + 2.5 - 1e-4))
    assert typed.instance.note == "x1 + x2 = 1; 0 ≤ x1; x1 ≤ x2; x1·x2 ≥ 2"


@pytest.mark.parametrize(
    ("text", "constraints", "dim", "least"),
    [
        ("x", (), 1, 1),
        ("z", (), 3, 3),
        ("5", (), 2, 1),
        ("x0 + x3", (), 4, 4),
        ("sum(x^2)", (), 2, 1),
        ("sum(x^2) + x7", (), 7, 7),
        ("sum(x_{i+1} - x_{i-1})", (), 3, 3),
        ("sum_{i=1}^{4} x_{i+1}", (), 5, 5),
        ("sum_{i=1}^{4} cos(i x)", (), 1, 1),
        ("x_{n-2}", (), 3, 3),
        ("f(a, b, c) = a", (), 3, 3),
        ("x", ("x4 > 0",), 4, 4),
        ("x", ("sum(x) = 1",), 2, 1),
    ],
)
def test_dimension(text, constraints, dim, least):
    assert (dimension_of(text, constraints), typed_function(text, constraints).min_dim) == (dim, least)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/2x", r"\frac{1}{2}\,x_{1}"),
        ("2(1/2)", r"2\cdot \frac{1}{2}"),
        ("-x^2", "-x_{1}^{2}"),
        ("(-x)^2", r"\left(-x_{1}\right)^{2}"),
        ("2^3^2", "2^{3^{2}}"),
        ("(2^3)^2", r"\left(2^{3}\right)^{2}"),
        ("x - (y - 1)", r"x_{1} - \left(x_{2} - 1\right)"),
        ("2e-7", r"2\cdot 10^{-7}"),
        ("sum(x) y", r"\left(\sum_{i=1}^{n} x_{i}\right)\,x_{2}"),
        ("sum(x_{i+1} - x_i)", r"\sum_{i=1}^{n-1} \left(x_{i+1} - x_{i}\right)"),
    ],
)
def test_latex_shows_the_reading(text, expected):
    assert typed_function(text).latex == expected


def test_a_formula_of_ordinary_size_is_shown_whole():
    ackley = "-20 exp(-0.2 sqrt(sum((x - 1)^2)/n)) - exp(sum(cos(2 pi (x - 1)))/n) + 20 + e"
    assert "dots" not in typed_function(ackley).latex


# Text before the fault, the fault, text after it, and part of the message.
MISTAKES = [
    ("", "", "", "nothing to read"),
    ("x + ", "sni", "(y)", "did you mean 'sin'"),
    ("x² + π·", "Sqr", "(y)", "did you mean 'sqrt'"),
    ("", "sine", "(x)", "did you mean 'sin'"),
    ("", "log3", "(x)", "unknown name"),
    ("2", "a", " + x", "begin with f(a, b)"),
    ("f(a, b) = a + ", "x", "", "not among the variables"),
    ("f(a, ", "A", ") = a", "twice"),
    ("z = x + ", "z", "", "names the result"),
    ("2", "(", "x + 1", "never closed"),
    ("", "|", "x", "never closed"),
    ("x + 1", ")", "", "never opened"),
    ("(x + 1", "]", "", "does not match"),
    ("x ", "+", " ", "missing after"),
    ("x + ", "×", " y", "missing before"),
    ("y", "2", "", "operator"),
    ("x", "!", "", "unexpected"),
    ("x + y ", "<=", " 1", "among the constraints"),
    ("y + ", "x0", "", "the first is x1"),
    ("", "x1001", "", "limit is 1,000"),
    ("sum(x) + ", "x_i", "", "inside sum"),
    ("", "sum_{i=1}^{n} x_{i+1}", "", "beyond the variables"),
    ("", "sum_{i=0}^{3} x_i", "", "beyond the variables"),
    ("sum(", "x[1:] - x", ")", "differ in length"),
    ("", "x_{n+1}", "", "last variable"),
    ("1 + ", "sin(x, y)", "", "one argument"),
    ("", "frac", "{1}frac{1}{x}", "frac{a}{b}"),
    ("1 + ", "cos", "", "needs an argument"),
    ("", "1,000", "x", "1.000 or 1000"),
    ("max(x, ", "0,5", ")", "ambiguous"),
    ("9^", "9^9^9", "", "too large"),
    ("x + ", "1e999", "", "too large"),
    ("", "__import__", "('os')", "unknown name"),
    ("x", ".__class__", "", "unknown name"),
    ("x", ".real", "", "unknown name"),
    ("np.", "load", "(x)", "unknown name"),
    ("", "exec", "(x)", "unknown name"),
]


@pytest.mark.parametrize(("before", "fault", "after", "cause"), MISTAKES)
def test_a_mistake_is_pointed_at(before, fault, after, cause):
    error = refusal(before + fault + after)
    assert (error.source, error.start, error.end) == (before + fault + after, len(before), len(before + fault))
    assert cause in str(error)
    assert f"column {len(before) + 1}:" in str(error)


def test_a_mistake_in_a_constraint_names_it():
    error = pickle.loads(pickle.dumps(refusal("x", ("x > 0", "x + q < 1"))))
    assert (error.source, error.start, error.end) == ("x + q < 1", 4, 5)
    assert str(error).startswith("constraint 2, column 5: unknown name 'q'")
    assert "needs <=" in str(refusal("x", ("x + y",)))
    assert "first is x1" in str(refusal("x1", ("x0 > 0",)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("opening", "closing", "step"),
    [
        ("(1+", ")", lambda v: 1 + v),
        ("|1-", "|", lambda v: abs(1 - v)),
        ("sin ", "", sin),
        ("√", "", sqrt),
        ("√(", ")", sqrt),
        ("frac{1}{1+", "}", lambda v: 1 / (1 + v)),
        ("x^(", ")", lambda v: x**v),
        ("x^", "", lambda v: x**v),
        ("1/(1+", ")", lambda v: 1 / (1 + v)),
        ("1+2*-cos(", ")^2", lambda v: 1 - 2 * cos(v) ** 2),
        ("mean(1+", ")", lambda v: 1 + v),
    ],
)
def test_nesting_up_to_the_limit(opening, closing, step):
    expected = x
    for _ in range(100):
        expected = step(expected)
    text = opening * 100 + "x1" + closing * 100
    assert value(text) == pytest.approx(expected)
    assert r"\ldots" in typed_function(text).latex
    assert "100 deep" in str(refusal(opening * 101 + "x1" + closing * 101))


def test_length_up_to_the_limit():
    text = "+".join("xy" * 2500) + " "
    assert value(text) == pytest.approx(2500 * (x + y))
    assert typed_function(text).latex.endswith(r"\ldots")
    assert "10,000 characters" in str(refusal(text + " "))
    assert "10,000 characters" in str(refusal("x", ("x > 0".ljust(6000),) * 2))
    assert typed_function("x", ("0 < x < 1",) * 25).constraints.count == 50
    assert "limit is 50" in str(refusal("x", ("x < 1",) * 51))
    assert "100 sums" in str(refusal("+".join(["∑x"] * 100), ("∑x < 1",)))


def test_the_same_reading_is_not_compiled_twice():
    assert typed_function("x^2+y").value is typed_function("x1² + x2", ("x > 0",)).value


FRAGMENTS = [
    *"xyzinde012.,;:_^+-*/%|()[]{}<=> \n√∑Π²₁⁻π\\",
    *(
        "sin",
        "log",
        "max",
        "mod",
        "sum",
        "mean",
        "frac",
        "len",
        "np.",
        "f(a,b)=",
        "x_{i+1}",
        "x[1:]",
        "_{i=1}^",
        "1e308",
    ),
    *("@(x)", "lambda x:", "end", ".^", "'", "a=", " for a in x", "x(2:end)", "[1,2]", " where ", "cumsum", "‖", "#"),
]


@pytest.mark.slow
@settings(max_examples=1500)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join) | st.text(max_size=12), st.booleans())
def test_any_text_is_read_or_clearly_refused(text, as_constraint):
    try:
        function = typed_function("x", (text + "<1",)) if as_constraint else typed_function(text)
    except FormulaError as error:
        assert len(str(error).splitlines()) == 1
        assert 0 <= error.start <= error.end <= len(error.source)
    else:
        # Machine code checks no index, so the least dimension must cover them all.
        with np.errstate(all="ignore"):
            assert not math.isinf(function.value(np.full(function.min_dim, 0.5)))


def _combined(parts):
    one = ["-{}", "({})", "|{}|", "√({})", "sin({})", "floor({})", "log2({})", "asinh({})", "cbrt({})", "({})^2"]
    one += ["sum(x_i + {})", "prod(x_{{i+1}} * {})", "max(i * {})"]
    two = ["{} + {}", "{} - {}", "{} * {}", "{} / {}", "({})({})", "x^({}) * {}", "min({}, {})", "mod({}, {})"]
    return st.builds(str.format, st.sampled_from(one + two), parts, parts)


VALID = st.recursive(st.sampled_from(["x1", "y", "x_n", "2", "0.5", "3e-7", "pi", "e", "n"]), _combined, max_leaves=10)


@settings(max_examples=50)
@given(VALID)
def test_every_reading_can_be_typeset(text):
    drawn = ziamath.Latex(typed_function(text).latex)
    assert "\\" not in "".join(drawn.mathml.itertext())  # an unknown command would be drawn as it is spelt
    assert drawn.svg()


@settings(max_examples=200)
@given(VALID)
def test_a_constraint_as_shown_means_what_was_typed(text):
    shown = typed_function("x", (f"{text} <= 0",)).instance(3, None).note
    if "…" not in shown:
        context = SimpleNamespace(work=np.zeros(1))
        with np.errstate(all="ignore"):
            typed_function("x", (shown,)).constraints.fill(np.array(POINT), context)
        assert context.work[0] == pytest.approx(value(text), nan_ok=True)
