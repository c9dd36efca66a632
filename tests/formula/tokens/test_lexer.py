"""The second stage alone: plain text to tokens."""

import pytest

from hsgui.formula.errors import FormulaError
from hsgui.formula.guess import Guess
from hsgui.formula.text.source import FORMULA, source_of
from hsgui.formula.tokens.lexer import lex_formula


def lexed(text):
    return lex_formula(source_of(text, FORMULA, Guess()))


def kinds_and_texts(text):
    return [(token.kind, token.text) for token in lexed(text).tokens][:-1]


def test_letters_that_run_together_are_cut_at_known_names():
    assert kinds_and_texts("2xsiny") == [("number", "2"), ("name", "x"), ("function", "sin"), ("name", "y")]


def test_other_spellings_have_the_kind_of_the_usual_one():
    assert [kind for kind, _ in kinds_and_texts("x**2.^3<1")] == ["name", "^", "number", "^", "number", "≤", "number"]


def test_the_heading_and_the_assignments_decide_where_a_name_ends():
    assert kinds_and_texts("f(a, b) = ab")[-2:] == [("name", "a"), ("name", "b")]
    assert kinds_and_texts("ab = 2; ab")[-1] == ("defined", "ab")


def test_one_argument_is_the_vector_and_a_default_is_no_variable():
    heading = lexed("def f(v, A=10): return A").heading
    assert (heading.kind, heading.naming.vector, heading.naming.letters) == ("block", "v", {"v": 1})
    assert [default.name for default in heading.defaults] == ["A"]


def test_brackets_are_paired_and_an_open_one_reaches_the_end():
    tokens = lexed("(x, [y, z]) (").tokens
    assert tokens.closers == {0: 8, 3: 7, 9: 10}
    assert tokens.inside(0, ",") == [2]


def test_a_misspelling_is_not_taken_for_a_product():
    with pytest.raises(FormulaError, match="unknown name 'sine': did you mean 'sin'"):
        lexed("sine(x)")
