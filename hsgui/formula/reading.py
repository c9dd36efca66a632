"""A formula and its constraints, read together because they share their variables."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from typing import NamedTuple, TypeVar

from hsgui.formula.advice import with_advice
from hsgui.formula.constraint import Constraint
from hsgui.formula.cursor import TOO_DEEP
from hsgui.formula.errors import FormulaError, Unreadable
from hsgui.formula.habits import is_surely_python
from hsgui.formula.notation import notation_of
from hsgui.formula.other_languages import check_other_languages
from hsgui.formula.parser import Parser
from hsgui.formula.program import Program
from hsgui.formula.source import Guess, GuessAgain, Source, mistake
from hsgui.formula.tree import Comparison, Node, Number, Variable

MAX_LENGTH = 10_000
MAX_CONSTRAINTS = 50
P = TypeVar("P", bound=Parser)


class Reading(NamedTuple):
    formula: Node
    comparisons: list[Comparison]
    least: int  # the fewest variables that it can have, or 0
    most: int
    over_all: bool  # whether it uses all the variables, however many
    letters: dict[str, int]  # the names that stand for single variables, each with its number from 1


def _attempt(parse: Callable[[Source], P], typed: str, label: str, guess: Guess) -> P:
    try:
        return parse(Source(typed, label, guess))
    except GuessAgain as again:
        return _attempt(parse, typed, label, again.guess)
    except Unreadable as cause:
        raise mistake(str(cause), label, typed, 0, len(typed)) from None
    except RecursionError:  # the caller's own stack was deep already
        raise mistake(TOO_DEEP, label, typed, 0, len(typed)) from None


def _parsed(parse: Callable[[Source], P], typed: str, label: str, guess: Guess) -> P:
    """A % is a comment only if it cannot be a remainder. Any doubt is left in the parser's source."""
    attempt = partial(_attempt, parse, typed, label)
    try:
        try:
            parser = attempt(guess)
        except FormulaError:
            if "%" not in typed:
                raise
            parser = attempt(guess._replace(comments=True))
    except FormulaError:
        # What cannot be read in the way that its notation suggests may yet have had a meaning in 1.0.0.
        with suppress(FormulaError):
            if (parser := attempt(guess._replace(cautious=True))).source.ambiguity():
                return parser
        raise
    # A text with decimal commas is not code, whatever else suggests that it is.
    if parser.source.departed and (parser.decimal_commas or parser.source.ambiguity()):
        with suppress(FormulaError):
            return attempt(parser.source.guess._replace(cautious=True))
    return parser


def _program(text: str, guess: Guess) -> Program:
    """Read the formula. A function's unused argument is a variable, unless the used one is treated as a vector."""
    guesses = [guess]
    if notation_of(text).program:
        guesses.append(guess._replace(drop_unused=True))
    if re.search(r"\w'\s*\*|\*\s*\w+'", text):  # x*x' could be read with one number for x, but is not meant so
        guesses.reverse()
    errors = []
    for each in guesses:
        try:
            return _parsed(Program, text, "formula", each)
        except FormulaError as error:
            errors.append(error)
    furthest = max(errors, key=lambda error: error.start)
    raise with_advice(furthest, "formula")


def _constraint(parse: Callable[[Source], Constraint], text: str, label: str, guess: Guess) -> Constraint:
    try:
        return _parsed(parse, text, label, guess)
    except FormulaError as error:
        raise with_advice(error, label) from None


def _shared(program: Program) -> dict[str, Node]:
    """The formula's constants, and its names for single variables."""
    nodes = {name: node for name, node in program.helpers.items() if isinstance(node, Node) and name != "i"}
    constants = {name: Number(node.value) for name, node in nodes.items() if node.value is not None}
    return constants | {name: node for name, node in nodes.items() if isinstance(node, Variable)}


def _parsers(text: str, constraints: tuple[str, ...], from_zero: bool) -> tuple[Program, list[Constraint]]:
    guess = Guess(from_zero=from_zero)
    program = _program(text, guess)
    parser: Parser = program
    parsers, room = list[Constraint](), MAX_LENGTH
    for number, constraint in enumerate((None, *constraints)):
        if constraint is not None:
            label = f"constraint {number}"
            if len(constraint) > room:
                cause = f"the limit is {MAX_LENGTH:,} characters for all constraints together"
                raise mistake(cause, label, constraint, room, len(constraint))
            room -= len(constraint)
            parse = partial(Constraint, naming=program.naming, helpers=_shared(program), sums=parser.arrays.sums)
            parsers.append(parser := _constraint(parse, constraint, label, guess))
            if sum(len(each.comparisons) for each in parsers) > MAX_CONSTRAINTS:
                raise mistake(f"the limit is {MAX_CONSTRAINTS} comparisons", label, constraint, 0, len(constraint))
        if parser.zero:
            settled = parser is not program and (program.subscripts or program.from_one)
            if (
                settled
                or parser.from_one
                or program.naming.declared > (program.naming.vector in program.naming.letters)
            ):
                raise parser.error("variables count from 1 here: the first is x1", *parser.zero)
            return _parsers(text, constraints, from_zero=True)
    return program, parsers


@lru_cache(maxsize=4)
def read(text: str, constraints: tuple[str, ...]) -> Reading:
    if len(text) > MAX_LENGTH:
        raise mistake(f"the limit is {MAX_LENGTH:,} characters", "formula", text, MAX_LENGTH, len(text))
    program, parsers = _parsers(text, constraints, from_zero=False)
    ranges = program.ranges
    for parser in (program, *parsers):
        if ambiguity := parser.source.ambiguity():
            raise ambiguity
        try:
            ranges.need(max(parser.ranges.least, program.naming.declared))
            ranges.allow(parser.ranges.most)
        except Unreadable as cause:
            raise parser.error(str(cause), parser.tokens[0], parser.tokens[-1]) from None
        ranges.over_all |= parser.ranges.over_all
    # Last, so that a stored text is first respelled just as release 1.1.0 respelled it.
    check_other_languages(program)
    for parser in parsers:
        check_other_languages(parser, beside_python=is_surely_python(program.source.code))
    comparisons = [comparison for parser in parsers for comparison in parser.comparisons]
    naming = program.naming
    is_vector = ranges.over_all or any(parser.subscripts for parser in (program, *parsers))
    letters = {name: number for name, number in naming.letters.items() if not (is_vector and name == naming.vector)}
    return Reading(program.formula, comparisons, ranges.least, ranges.most, ranges.over_all, letters)
