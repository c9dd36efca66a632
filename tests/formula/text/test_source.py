"""The first stage alone: typed text to plain characters."""

import pytest

from hsgui.formula.guess import Guess
from hsgui.formula.text.doubts import Doubt, Edit, ambiguity
from hsgui.formula.text.notation import notation_of
from hsgui.formula.text.source import FORMULA, source_of


def source(typed, **guess):
    return source_of(typed, FORMULA, Guess(**guess))


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("X² − π·y₁", "x^(2)-pi*y_(1)"),
        (r"\mathbf{x}^2_i \cdot \left(y\right)", "x_i^2*(y)"),
        ("import numpy as np\nnp.sin(x)  # a wave", "sin(x)"),
        ("minimize x + y", "x+y"),
    ],
)
def test_only_the_arithmetic_is_left(typed, plain):
    assert "".join(source(typed).text.split()) == plain


def test_a_plain_character_is_traced_to_what_was_typed():
    text = source("π+x²")
    assert text.text == "pi+x^(2)"
    assert [text.excerpt(1, 2), text.excerpt(3, 4), text.excerpt(6, 7)] == ["π", "x", "²"]
    assert str(text.error("no", 3, 4)) == "formula, column 3: no"


def test_the_guess_decides_whether_a_percent_sign_starts_a_comment():
    assert source("x(1) % 2").text == "x(1) % 2"
    assert source("x(1) % 2", percent_comments=True).text == "x(1)    "


@pytest.mark.parametrize(
    ("text", "matlab", "python", "program"),
    [("2x", False, False, False), ("x.^2", True, False, False), ("lambda x: x[0]", False, True, True)],
)
def test_notation(text, matlab, python, program):
    notation = notation_of(text)
    assert (notation.matlab, notation.python, notation.program) == (matlab, python, program)


def test_open_doubts_respell_what_was_typed_and_settled_ones_do_not():
    text = source("π1,2+3,4")  # pi1,2+3,4
    settled = Doubt("first", 2, 5, (Edit(3, 4, "."),), settled=True)
    still_open = Doubt("second", 6, 9, (Edit(7, 8, "."),))
    assert ambiguity(text, [settled]) is None
    error = ambiguity(text, [settled, still_open])
    assert (str(error), error.as_released) == ("formula, column 6: this is ambiguous: second", "π1,2+3.4")
