"""Reading a formula and its constraints: the stages in order, under each guess that may be needed.

They are read together because they share their variables.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from typing import NamedTuple, TypeVar

from hsgui.formula.arithmetic.nodes import Comparison, Node, Number, Variable
from hsgui.formula.errors import AmbiguousFormula, FormulaError, Unreadable, error_at
from hsgui.formula.foreign.advice import with_advice
from hsgui.formula.foreign.clashes import check_other_languages
from hsgui.formula.foreign.clues import is_surely_python
from hsgui.formula.guess import Guess, GuessAgain
from hsgui.formula.meaning.constraint import ConstraintMeaning, constraint_meaning
from hsgui.formula.meaning.findings import Findings
from hsgui.formula.meaning.formula import FormulaMeaning, formula_meaning
from hsgui.formula.meaning.ranges import Ranges
from hsgui.formula.syntax.context import TOO_DEEP
from hsgui.formula.syntax.outline import outline_of
from hsgui.formula.syntax.splitting import split_statements
from hsgui.formula.text.doubts import Doubt, ambiguity
from hsgui.formula.text.notation import notation_of
from hsgui.formula.text.source import FORMULA, Source, source_of
from hsgui.formula.tokens.lexer import lex_constraint, lex_formula

MAX_LENGTH = 10_000
MAX_CONSTRAINTS = 50
Meaning = TypeVar("Meaning", FormulaMeaning, ConstraintMeaning)


class Reading(NamedTuple):
    """A formula and its constraints as arithmetic, and the numbers of variables that they allow."""

    formula: Node
    comparisons: list[Comparison]
    least: int  # the fewest variables that it can have, or 0
    most: int
    over_all: bool  # whether it uses all the variables, however many
    letters: dict[str, int]  # the names that stand for single variables, each with its number from 1


@lru_cache(maxsize=4)
def read(text: str, constraints: tuple[str, ...]) -> Reading:
    """Read a formula and its constraints, or raise FormulaError if one is mistaken or ambiguous."""
    if len(text) > MAX_LENGTH:
        raise error_at(f"the limit is {MAX_LENGTH:,} characters", FORMULA, text, MAX_LENGTH, len(text))
    formula, conditions = _read_all(text, constraints, Guess())
    naming = formula.naming
    all_findings = [formula.findings, *(condition.findings for condition in conditions)]
    ranges = Ranges()
    for findings in all_findings:
        if error := _ambiguity(findings):
            raise error
        _narrow(ranges, findings, naming.declared)
    # Last, so that a stored text is first respelled just as release 1.1.0 respelled it.
    check_other_languages(formula.findings)
    for condition in conditions:
        check_other_languages(condition.findings, beside_python=is_surely_python(formula.findings.tokens.source.code))
    over_all = any(findings.over_all for findings in all_findings)
    letters = dict(naming.letters)
    if over_all or any(findings.has_subscripts for findings in all_findings):
        letters.pop(naming.vector, None)  # x is the vector, and not the first variable
    return Reading(
        formula=formula.formula,
        comparisons=[comparison for condition in conditions for comparison in condition.comparisons],
        least=ranges.least,
        most=ranges.most,
        over_all=over_all,
        letters=letters,
    )


# The stages, for one text under one guess.


def _formula_stages(source: Source) -> FormulaMeaning:
    lexed = lex_formula(source)
    split = split_statements(lexed.tokens)
    outline = outline_of(split.tokens, lexed.heading.naming)
    meaning = formula_meaning(split.tokens, lexed.heading, outline)
    return meaning._replace(findings=_with_earlier_doubts(meaning.findings, lexed.doubts + split.doubts))


def _constraint_stages(formula: FormulaMeaning, sums: int, source: Source) -> ConstraintMeaning:
    names = _shared_names(formula)
    lexed = lex_constraint(source, formula.naming, names.keys())
    meaning = constraint_meaning(lexed.tokens, formula.naming, names, sums)
    return meaning._replace(findings=_with_earlier_doubts(meaning.findings, lexed.doubts))


def _with_earlier_doubts(findings: Findings, doubts: tuple[Doubt, ...]) -> Findings:
    return findings._replace(doubts=doubts + findings.doubts)


def _shared_names(formula: FormulaMeaning) -> dict[str, Node]:
    """Return the names that a constraint may use too: the formula's constants, and its names for single variables."""
    shared: dict[str, Node] = {}
    for name, value in formula.findings.names.items():
        if name == "i" or not isinstance(value, Node):
            continue
        if value.value is not None:
            shared[name] = Number(value.value)
        elif isinstance(value, Variable):
            shared[name] = value
    return shared


# The guesses.


def _read_all(text: str, constraints: Sequence[str], guess: Guess) -> tuple[FormulaMeaning, list[ConstraintMeaning]]:
    """Read every text. If one has an x0, all are read again with x0 as the first variable."""
    formula = _read_formula(text, guess)
    if _needs_counting_from_zero(formula.findings, formula):
        return _read_all(text, constraints, Guess(from_zero=True))
    conditions = []
    sums = formula.findings.sums
    room = MAX_LENGTH
    for number, constraint in enumerate(constraints, 1):
        label = f"constraint {number}"
        if len(constraint) > room:
            cause = f"the limit is {MAX_LENGTH:,} characters for all constraints together"
            raise error_at(cause, label, constraint, room, len(constraint))
        room -= len(constraint)
        try:
            condition = _read_text(partial(_constraint_stages, formula, sums), constraint, label, guess)
        except FormulaError as error:
            raise with_advice(error, label) from None
        conditions.append(condition)
        sums = condition.findings.sums
        if sum(len(each.comparisons) for each in conditions) > MAX_CONSTRAINTS:
            raise error_at(f"the limit is {MAX_CONSTRAINTS} comparisons", label, constraint, 0, len(constraint))
        if _needs_counting_from_zero(condition.findings, formula):
            return _read_all(text, constraints, Guess(from_zero=True))
    return formula, conditions


def _needs_counting_from_zero(findings: Findings, formula: FormulaMeaning) -> bool:
    """Return whether a text has an x0. Raise FormulaError if it has, but something else counts from 1."""
    if findings.x0 is None:
        return False
    naming = formula.naming
    lists_single_variables = naming.declared > (1 if naming.vector in naming.letters else 0)
    formula_counts_from_one = formula.findings.has_subscripts or formula.findings.counts_from_one
    is_constraint = findings.tokens.source.is_constraint
    if findings.counts_from_one or lists_single_variables or (is_constraint and formula_counts_from_one):
        raise findings.tokens.error("variables count from 1 here: the first is x1", *findings.x0)
    return True


def _read_formula(text: str, guess: Guess) -> FormulaMeaning:
    """Read the formula. A function's unused argument is a variable, unless the used one is treated as a vector."""
    guesses = [guess]
    if notation_of(text).program:
        guesses.append(guess._replace(drop_unused=True))
    if re.search(r"\w'\s*\*|\*\s*\w+'", text):  # x*x' could be read with one number for x, but is not meant so
        guesses.reverse()
    errors = []
    for each in guesses:
        try:
            return _read_text(_formula_stages, text, FORMULA, each)
        except FormulaError as error:
            errors.append(error)
    furthest = max(errors, key=lambda error: error.start)
    raise with_advice(furthest, FORMULA)


def _read_text(stages: Callable[[Source], Meaning], typed: str, label: str, guess: Guess) -> Meaning:
    """Read one text, and read it again as release 1.0.0 did if it may have been meant so. Its doubts stay open."""
    try:
        meaning = _attempt_either_percent(stages, typed, label, guess)
    except FormulaError:
        # What cannot be read in the way that its notation suggests may yet have had a meaning in 1.0.0.
        with suppress(FormulaError):
            cautious = _attempt(stages, typed, label, guess._replace(cautious=True))
            if _ambiguity(cautious.findings):
                return cautious
        raise
    findings = meaning.findings
    # A text with decimal commas is not code, whatever else suggests that it is.
    took_new_reading = any(doubt.settled for doubt in findings.doubts)
    if took_new_reading and (findings.decimal_commas or _ambiguity(findings)):
        with suppress(FormulaError):
            return _attempt(stages, typed, label, findings.tokens.source.guess._replace(cautious=True))
    return meaning


def _attempt_either_percent(stages: Callable[[Source], Meaning], typed: str, label: str, guess: Guess) -> Meaning:
    """Read a % as a remainder, or failing that as the start of a comment."""
    try:
        return _attempt(stages, typed, label, guess)
    except FormulaError:
        if "%" not in typed:
            raise
        return _attempt(stages, typed, label, guess._replace(percent_comments=True))


def _attempt(stages: Callable[[Source], Meaning], typed: str, label: str, guess: Guess) -> Meaning:
    """Run the stages under one guess, or under the one that they ask for."""
    try:
        return stages(source_of(typed, label, guess))
    except GuessAgain as again:
        return _attempt(stages, typed, label, again.guess)
    except RecursionError:  # the caller's own stack was deep already
        raise error_at(TOO_DEEP, label, typed, 0, len(typed)) from None


def _ambiguity(findings: Findings) -> AmbiguousFormula | None:
    return ambiguity(findings.tokens.source, findings.doubts)


def _narrow(ranges: Ranges, findings: Findings, declared: int) -> None:
    """Narrow the numbers of variables to those that one more text allows, or raise FormulaError if none is left."""
    try:
        ranges.need(max(findings.least, declared))
        ranges.allow(findings.most)
    except Unreadable as cause:
        raise findings.tokens.error(str(cause), 0, findings.tokens.stop) from None
