"""Arithmetic, built here by hand, to text and LaTeX."""

from functools import reduce

from hsgui.formula.arithmetic.index import ONE, N, named
from hsgui.formula.arithmetic.nodes import Apply, Comparison, Number, Reduce, Span, Variable
from hsgui.formula.writing.display import latex, plain
from hsgui.formula.writing.explicit import explicit

X1, XI = Variable(ONE), Variable(named("i"))


def test_brackets_stand_only_where_they_are_needed():
    node = Apply("-", Apply("^", Apply("neg", X1), Number(2.0)), Apply("+", X1, Apply("*", Number(3.0), X1)))
    assert explicit(node) == "(-x_1)^2 - (x_1 + 3*x_1)"
    assert latex(node) == r"\left(-x_{1}\right)^{2} - \left(x_{1} + 3\,x_{1}\right)"


def test_the_usual_limits_of_a_sum_are_left_out_only_in_plain_text():
    total = Reduce("+", XI, Span("i", ONE, N))
    assert explicit(total) == "sum(x_i, i = 1..n)"
    assert latex(total) == r"\sum_{i=1}^{n} x_{i}"
    assert plain(Comparison(total, "≤", Number(1.0))) == "sum(x[i]) ≤ 1"


def test_a_long_formula_is_cut_short_for_display_but_written_in_full():
    node = reduce(lambda left, right: Apply("+", left, right), [X1] * 3000)
    assert latex(node).endswith(r"x_{1} + \ldots")
    assert explicit(node) == " + ".join(["x_1"] * 3000)
