"""Arithmetic, built here by hand, to functions. They are run as plain Python."""

import math
from types import SimpleNamespace

import numpy as np

from hsgui.formula.arithmetic.index import ONE, Index, N, named
from hsgui.formula.arithmetic.nodes import Apply, Comparison, Count, Number, Reduce, Span, Variable
from hsgui.formula.machine_code.functions import fill_function, value_function

X = np.array([2.0, 3.0, 5.0])
i = named("i")


def test_a_sum_runs_between_its_limits():
    weighted = Reduce("+", Apply("*", Count(i), Variable(i)), Span("i", Index(2), N))
    assert value_function(weighted)(X) == 2 * 3 + 3 * 5


def test_a_pole_is_undefined():
    pole = Apply("/", Number(1.0), Apply("-", Variable(ONE), Number(2.0)))
    assert math.isnan(value_function(pole)(X))


def test_a_constraint_for_each_i_fills_one_slot_for_each():
    rising = Comparison(Variable(i + 1), "≥", Variable(i), Span("i", ONE, N - 1))
    context = SimpleNamespace(work=np.zeros(3))
    fill_function([rising, Comparison(Variable(N), "=", Number(1.0))])(X, context)
    assert list(context.work) == [-1, -2, 4]
