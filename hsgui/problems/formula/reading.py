"""A formula and its constraints, read together because they share their variables."""

from functools import lru_cache
from typing import NamedTuple

from hsgui.problems.formula.parser import Parser
from hsgui.problems.formula.source import Source, mistake
from hsgui.problems.formula.tokens import heading
from hsgui.problems.formula.tree import Comparison, Node
from hsgui.problems.formula.variables import Variables

MAX_LENGTH = 10_000
MAX_CONSTRAINTS = 50
MAX_SUMS = 100  # each is a loop, and the time to compile grows faster than their number


class Reading(NamedTuple):
    formula: Node
    comparisons: list[Comparison]
    highest: int  # the highest variable named, or 0
    over_all: bool  # whether it uses all the variables, however many


def _check(parser: Parser, earlier: list[Variables]) -> None:
    allowed = MAX_SUMS - sum(len(variables.sums) for variables in earlier)
    if len(parser.variables.sums) > allowed:
        raise parser.error(f"the limit is {MAX_SUMS} sums and products", parser.variables.sums[allowed])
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
    _check(parser, [])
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
        _check(parser, used)
        if len(comparisons) > MAX_CONSTRAINTS:
            raise mistake(f"the limit is {MAX_CONSTRAINTS} comparisons", label, constraint, 0, len(constraint))
        used.append(parser.variables)
    highest = max(naming.declared, *(variables.highest for variables in used))
    return Reading(formula, comparisons, highest, any(variables.over_all for variables in used))
