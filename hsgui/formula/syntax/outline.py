"""The outline of a formula: which statements belong to which function or loop, and in what order they count.

A statement is known here by the place of its first token.
"""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from hsgui.formula.errors import NOTHING_TO_READ
from hsgui.formula.syntax.splitting import equals_sign
from hsgui.formula.tokens.naming import Naming
from hsgui.formula.tokens.token import Tokens


class Outline(NamedTuple):
    """A formula's statements."""

    main: tuple[int, ...]  # in the order in which they count
    functions: Mapping[str, Sequence[int]]  # the body of each function that the main one calls
    marks_result: bool  # a heading or a "where" shows which statement is the formula


class LoopBody(NamedTuple):
    """The statements after a `for`, cut in two."""

    inside: Sequence[int]
    after: Sequence[int]


def outline_of(tokens: Tokens, naming: Naming) -> Outline:
    """Outline tokens that have been split into statements. Definitions that follow the formula are put before it."""
    after_separators = [place + 1 for place, token in enumerate(tokens) if token.kind == ";"]
    starts = [start for start in (0, *after_separators) if tokens[start].kind not in (";", "stop")]
    main, functions = _by_function(tokens, starts)
    if not main:
        raise tokens.error(NOTHING_TO_READ, tokens.stop)
    formula = _formula_statement(tokens, naming, main)
    if formula is None:
        return Outline(tuple(main), functions, marks_result=False)
    cut = main.index(formula)
    definitions = _in_order_of_need(tokens, naming, earlier=main[:cut], later=main[cut + 1 :])
    return Outline((*main[:cut], *definitions, formula), functions, marks_result=True)


def statement_places(tokens: Tokens, start: int) -> range:
    """Return the places of a statement's tokens."""
    end = start
    while tokens[end].kind not in (";", "stop"):
        end += 1
    return range(start, end)


def targets(tokens: Tokens, start: int) -> list[str]:
    """Return the names that a statement assigns, if it is an assignment."""
    sign = equals_sign(tokens, start)
    if sign is None:
        return []
    if tokens[start].kind == "defined" and tokens[start + 1].kind != ",":
        return [tokens[start].text]  # and not the i of w(i) = ...
    return [token.text for token in tokens.items[start:sign] if token.kind == "defined"]


def _defined_names(tokens: Tokens, start: int) -> set[str]:
    return {tokens[place].text for place in statement_places(tokens, start) if tokens[place].kind == "defined"}


def _by_function(tokens: Tokens, starts: list[int]) -> tuple[list[int], dict[str, list[int]]]:
    """Return the main statements, and those of each function that the main one calls."""
    main: list[int] = []
    functions: dict[str, list[int]] = {}
    current = main
    for start in starts:
        token = tokens[start]
        if token.kind == "local":
            current = functions[token.text] = []
            continue
        if token.kind in ("block", "heading"):
            current = main
        current.append(start)
        if token.kind == "return" and tokens.notation.python:
            current = main
    return main, functions


def _formula_statement(tokens: Tokens, naming: Naming, starts: list[int]) -> int | None:
    """Return the statement that is the formula, if that is not simply the last.

    It has the heading, or stands before "where", or comes first and uses a name that is only defined later.
    """
    for start in starts:
        if tokens[start].kind == "heading":
            return start
    wheres = [place for place, token in enumerate(tokens) if token.kind == ";" and token.text == "where"]
    before_where = [start for start in starts if wheres and start < wheres[0]]
    if before_where:
        return before_where[-1]
    if tokens.notation.code:
        return None
    first, *rest = starts
    defined_later = {name for start in rest for name in targets(tokens, start)} - {*targets(tokens, first)}
    unknown_till_then = {name for name in defined_later if not naming.pattern.fullmatch(name.lower())}
    return first if unknown_till_then & _defined_names(tokens, first) else None


def _in_order_of_need(tokens: Tokens, naming: Naming, earlier: list[int], later: list[int]) -> list[int]:
    """Sort the definitions that follow the formula, so that each comes after those that it uses."""
    taken = {name for start in earlier for name in targets(tokens, start)}
    definition_of: dict[str, int] = {}
    for start in later:
        names = targets(tokens, start)
        if not names:
            raise tokens.error("only definitions such as a = 2 can follow the formula; bounds are a setting", start)
        for name in names:
            if name in definition_of or name in taken or (name in naming.letters and not tokens.notation.program):
                raise tokens.error(f"{name!r} is a variable, or has a value already", start)
            definition_of[name] = start
    needs = {
        start: {definition_of[name] for name in _defined_names(tokens, start) if name in definition_of} - {start}
        for start in later
    }
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        _, cycle = error.args
        raise tokens.error("these definitions depend on each other", cycle[0]) from None


def loop_body(tokens: Tokens, loop: int, following: Sequence[int]) -> LoopBody:
    """Find which of the statements that follow the `for` at `loop` are its body."""
    if not tokens.notation.python:
        return _until_end(tokens, loop, following)
    if following and _indent(tokens, following[0]) is None:
        length = _length_on_same_line(tokens, loop, following)
    else:
        length = _length_indented(tokens, loop, following)
    return LoopBody(following[:length], following[length:])


def _until_end(tokens: Tokens, loop: int, following: Sequence[int]) -> LoopBody:
    """Find the body of a MATLAB loop. Its `end` is in neither part."""
    depth = 1
    for number, start in enumerate(following):
        if tokens[start].kind == "for":
            depth += 1
        elif tokens[start].kind == "end":
            depth -= 1
        if depth == 0:
            return LoopBody(following[:number], following[number + 1 :])
    raise tokens.error("this loop has no end", loop)


def _length_on_same_line(tokens: Tokens, loop: int, following: Sequence[int]) -> int:
    """Count the statements of a Python loop that is all on one line."""
    for number, start in enumerate(following):
        if _indent(tokens, start) is not None or tokens[start].kind == "return":
            return number
        separator = tokens[start - 1]
        if number > 0 and separator.start == separator.end:  # no semicolon was typed
            raise tokens.error("where this loop ends is not clear: keep the code's line breaks", loop)
    return len(following)


def _length_indented(tokens: Tokens, loop: int, following: Sequence[int]) -> int:
    """Count the statements that are indented under a Python loop."""
    position = tokens[loop].start
    loop_column = position - tokens.source.text.rfind("\n", 0, position) - 1
    body_indent = _indent(tokens, following[0]) if following else None
    if body_indent is None or body_indent <= loop_column:
        raise tokens.error("the lines of this loop must be indented", loop)
    for number, start in enumerate(following):
        indent = _indent(tokens, start)
        if indent is not None and indent < body_indent:
            return number
    return len(following)


def _indent(tokens: Tokens, start: int) -> int | None:
    """Return how far a statement is indented, or None if it does not begin a line."""
    _, _, before = tokens.source.text[: tokens[start].start].rpartition("\n")
    return None if before.strip() else len(before.expandtabs(4))
