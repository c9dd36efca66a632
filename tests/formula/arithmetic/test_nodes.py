"""The arithmetic that a formula is read into."""

from fractions import Fraction

from hsgui.formula.arithmetic.index import ONE, Index, N, named
from hsgui.formula.arithmetic.nodes import Apply, Number, Reduce, Span, Variable
from hsgui.formula.arithmetic.operations import OPERATIONS
from hsgui.formula.tokens.words import UNARY


def test_indexes_add_cancel_and_are_written_with_their_positive_terms_first():
    i = named("i")
    assert str(N - i * 2 + 1) == "n-2*i+1"
    assert (N + i - N - i + 4).fixed == 4
    assert str(((N - 1) * Fraction(1, 2)).replaced({"i": Index(9)})) == "(n-1)/2"


def test_a_node_knows_what_it_changes_with():
    term = Apply("*", Apply("+", Number(1.0), Number(2.0)), Variable(named("i")))
    total = Reduce("+", term, Span("i", ONE, N))
    assert (term.operands[0].value, term.value, term.free) == (3, None, {"i"})
    assert (total.free, total.varies, total.size) == (set(), True, 6)


def test_every_function_of_one_argument_has_an_operation():
    assert set(UNARY) <= set(OPERATIONS)
