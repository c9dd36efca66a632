"""The third stage alone: tokens to syntax trees. The parser is only told which names are vectors."""

import pytest

from hsgui.formula.errors import FormulaError
from hsgui.formula.guess import Guess
from hsgui.formula.syntax import tree
from hsgui.formula.syntax.constraints import parse_constraint
from hsgui.formula.syntax.context import Context, Kind, Names
from hsgui.formula.syntax.outline import outline_of
from hsgui.formula.syntax.splitting import split_statements
from hsgui.formula.syntax.statements import parse_statement
from hsgui.formula.text.source import source_of
from hsgui.formula.tokens.lexer import lex_constraint, lex_formula
from hsgui.formula.tokens.naming import Naming


def tokens_of(text):
    """With w as a name that an earlier statement has set."""
    return lex_constraint(source_of(text, "formula", Guess()), Naming(), {"w"}).tokens


def names(vectors="x"):
    def kind_of(part, binders):
        return Kind.VECTOR if isinstance(part, tree.Name) and part.text in vectors else Kind.NUMBER

    return Names(Naming(), {"w"}, kind_of)


def parsed(text, vectors="x"):
    return parse_statement(tokens_of(text), 0, names(vectors), Context())


def grouping(part):
    """Write a tree with each operator before its operands."""
    match part:
        case tree.Numeral():
            return f"{part.value:g}"
        case tree.Name():
            return part.text
        case tree.Group():
            return grouping(part.inner)
        case tree.Unary():
            head, operands = part.operator, [part.operand]
        case tree.Binary():
            head, operands = part.operator, [part.left, part.right]
        case tree.Subscripted():
            head, operands = "_", [part.value, *(subscript.value for subscript in part.subscripts)]
        case tree.Call() | tree.Reduction():
            head, operands = part.name, [argument.value for argument in part.arguments]
    return f"({head} {' '.join(map(grouping, operands))})"


GROUPINGS = {
    "1 - y - z": "(- (- 1 y) z)",
    "1/2y": "(* (/ 1 2) y)",
    "-2^-3^2": "(- (^ 2 (- (^ 3 2))))",
    "sin 2y cos z / 2": "(/ (* (sin (* 2 y)) (cos z)) 2)",
    "x(1) + x(1 - y)": "(+ (_ x 1) (* x (- 1 y)))",
    "|y - 2|z||": "(| (- y (* 2 (| z))))",
    "sum(y)^2": "(^ (sum y) 2)",
    "∑(y)^2 + 1": "(+ (sum (^ y 2)) 1)",
    "∑ x_i - i": "(sum (- (_ x i) i))",
    "0,5 + max(0,5)": "(+ 0.5 (max 0 5))",
    "x_{0.5} + sin(y, z)": "(+ (_ x 0.5) (sin y z))",  # well formed, although it has no meaning
}


@pytest.mark.parametrize("text", GROUPINGS)
def test_grouping(text):
    assert grouping(parsed(text).tree.value) == GROUPINGS[text]


def test_a_bracket_after_a_vector_is_a_subscript_and_after_a_number_a_factor():
    assert grouping(parsed("1/w(2)", vectors="w").tree.value) == "(/ 1 (_ w 2))"
    assert grouping(parsed("1/w(2)", vectors="").tree.value) == "(* (/ 1 w) 2)"


def test_a_comma_with_two_readings_is_returned_as_a_doubt():
    result = parsed("sum(y^2,2)")
    assert grouping(result.tree.value) == "(sum (^ y 2.2))"
    assert [(doubt.start, doubt.end, doubt.settled) for doubt in result.doubts] == [(6, 9, False)]


def test_a_mistake_of_form_is_found_without_any_meaning():
    with pytest.raises(FormulaError, match=r"column 3: this '\(' is never closed"):
        parsed("2*(y + 1")


def test_a_constraint_is_cut_into_chains():
    constraint = parse_constraint(tokens_of("0 < y < 1, z >= j for j = 2..n"), names()).tree
    assert [chain.relations for chain in constraint.chains] == [("≤", "≤"), ("≥",)]
    assert constraint.limits.counter == "j"
    assert {bound.role: grouping(bound.value) for bound in constraint.limits.bounds} == {"first": "2", "last": "n"}


def test_definitions_after_the_formula_come_before_it_in_order_of_need():
    lexed = lex_formula(source_of("x a where a = 2b, b = 3", "formula", Guess()))
    tokens = split_statements(lexed.tokens).tokens
    assert [tokens[start].text for start in outline_of(tokens, lexed.heading.naming).main] == ["b", "a", "x"]
