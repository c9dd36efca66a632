"""A formula and its constraints, read together because they share their variables."""

from functools import lru_cache
from typing import NamedTuple

from hsgui.problems.formula.parser import Parser
from hsgui.problems.formula.source import Source, mistake
from hsgui.problems.formula.tokens import heading
from hsgui.problems.formula.tree import Comparison, Node

MAX_LENGTH = 10_000
MAX_CONSTRAINTS = 50


class Reading(NamedTuple):
    formula: Node
    comparisons: list[Comparison]
    highest: int  # the highest variable named, or 0
    over_all: bool  # whether it uses all the variables, however many


def _check_zero(parser: Parser) -> None:
    if parser.variables.zero and not parser.variables.naming.from_zero:
        raise parser.error("variables count from 1 here: the first is x1", *parser.variables.zero)


@lru_cache(maxsize=4)
def read(text: str, constraints: tuple[str, ...]) -> Reading:
    if len(text) > MAX_LENGTH:
        raise mistake(f"the limit is {MAX_LENGTH:,} characters", "formula", text, MAX_LENGTH, len(text))
    source = Source(text, "formula")
    naming, start = heading(source)
    parser = Parser(source, naming, start)
    formula = parser.formula()
    if parser.variables.zero and not parser.variables.from_one and not naming.declared:
        naming.from_zero = True
        parser = Parser(source, naming, start)
        formula = parser.formula()
    _check_zero(parser)
    used, room = [parser.variables], MAX_LENGTH
    comparisons: list[Comparison] = []
    for number, constraint in enumerate(constraints, 1):
        label = f"constraint {number}"
        if len(constraint) > room:
            cause = f"the limit is {MAX_LENGTH:,} characters for all constraints together"
            raise mistake(cause, label, constraint, room, len(constraint))
        room -= len(constraint)
        parser = Parser(Source(constraint, label), naming)
        comparisons += parser.comparisons()
        _check_zero(parser)
        if len(comparisons) > MAX_CONSTRAINTS:
            raise mistake(f"the limit is {MAX_CONSTRAINTS} comparisons", label, constraint, 0, len(constraint))
        used.append(parser.variables)
    highest = max(naming.declared, *(variables.highest for variables in used))
    return Reading(formula, comparisons, highest, any(variables.over_all for variables in used))
