"""The fourth stage alone: syntax trees, built here by hand, to arithmetic."""

import pytest

from hsgui.formula.arithmetic.index import ONE, Index, N
from hsgui.formula.errors import FormulaError
from hsgui.formula.guess import Guess
from hsgui.formula.meaning.arrays import Arrays
from hsgui.formula.meaning.expressions import evaluate
from hsgui.formula.meaning.kinds import names_for_parser
from hsgui.formula.meaning.ranges import Ranges
from hsgui.formula.meaning.scope import Scope, Usage
from hsgui.formula.syntax.context import Kind
from hsgui.formula.syntax.tree import Argument, Binary, Extent, Limits, Name, Numeral, Position, Reduction, Subscripted
from hsgui.formula.text.source import FORMULA, source_of
from hsgui.formula.tokens.lexer import lex_formula
from hsgui.formula.tokens.naming import Naming

HERE = Extent(0, 0)
X, COUNTER = Name(HERE, "x"), Name(HERE, "i")


@pytest.fixture
def scope():
    tokens = lex_formula(source_of("x", FORMULA, Guess())).tokens  # only for errors to point at
    return Scope(tokens, Naming(), Arrays(Ranges()), Usage())


def plus(left, number):
    return Binary(HERE, "+", left, Numeral(HERE, number), operator_place=0)


def x_at(subscript):
    return Subscripted(HERE, X, (Position(HERE, subscript),))


def test_constants_are_worked_out(scope):
    assert evaluate(plus(Numeral(HERE, 2.0), 3.0), scope).value == 5


def test_a_subscript_needs_that_many_variables(scope):
    assert evaluate(x_at(Numeral(HERE, 7.0)), scope).place == Index(7)
    assert scope.ranges.least == 7


def test_a_sum_runs_as_far_as_its_subscripts_allow(scope):
    total = evaluate(Reduction(HERE, "sum", (Argument(x_at(plus(COUNTER, 2.0))),), True, Limits()), scope)
    assert (total.operation, total.span.first, total.span.last) == ("+", ONE, N - 2)
    assert (scope.ranges.least, scope.ranges.over_all) == (3, True)


def test_a_subscript_that_no_dimension_allows_is_refused(scope):
    with pytest.raises(FormulaError, match="beyond the variables"):
        evaluate(x_at(plus(Name(HERE, "n"), 1.0)), scope)


def test_the_parser_is_told_kinds_and_its_questions_leave_no_trace(scope):
    kind_of = names_for_parser(scope).kind_of
    assert kind_of(plus(X, 1.0), ()) is Kind.PLAIN_X
    assert kind_of(x_at(Numeral(HERE, 7.0)), ()) is Kind.NUMBER
    assert kind_of(COUNTER, (Limits(),)) is Kind.COUNTER
    assert (scope.ranges.least, scope.usage) == (0, Usage())
