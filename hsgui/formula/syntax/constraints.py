"""The syntax of a constraint's text, which may hold several chains of comparisons: 0 < x < 1, y > 0."""

from itertools import pairwise
from typing import NamedTuple

from hsgui.formula.syntax.commas import comma_doubt, could_be_decimal
from hsgui.formula.syntax.context import Context, Names
from hsgui.formula.syntax.cursor import Cursor, Parsed
from hsgui.formula.syntax.expressions import RULES, expression
from hsgui.formula.syntax.loops import clause_ahead
from hsgui.formula.syntax.tree import Extent, Limits, Tree
from hsgui.formula.text.doubts import Doubt, Edit
from hsgui.formula.tokens.token import NAMES, RELATIONS, VALUE_ENDS, VALUE_STARTS, Tokens


class Chain(NamedTuple):
    """Values with a relation between each and the next, as in 0 < x < 1."""

    extent: Extent
    sides: tuple[Tree, ...]
    relations: tuple[str, ...]  # each is ≤, ≥ or =


class Constraint(NamedTuple):
    """All of one constraint's text."""

    chains: tuple[Chain, ...]
    limits: Limits  # of the i in each chain, from a clause such as `for i = 2..n`


def parse_constraint(tokens: Tokens, names: Names) -> Parsed[Constraint]:
    """Parse all the tokens of a constraint."""
    cursor = Cursor(tokens, names)
    context = Context(lists_fit=True)
    clause = clause_ahead(cursor, context, RULES, 0)
    limits = clause.limits if clause else Limits()
    end = clause.start if clause else len(tokens)
    inner = context.looping(limits)._replace(stops=_line_breaks_between_chains(cursor, end))
    chains = [_chain(cursor, inner, is_first=True)]
    while cursor.place != end and _another_follows(cursor, inner):
        chains.append(_chain(cursor, inner, is_first=False))
    if clause and cursor.place == clause.start:
        cursor.place = clause.end
    cursor.accept(",")
    if cursor.peek().kind != "stop":
        raise cursor.unexpected(context)
    return cursor.parsed(Constraint(tuple(chains), limits))


def _another_follows(cursor: Cursor, context: Context) -> bool:
    """Take what separates two chains, and return whether another comes next."""
    is_separated = bool(cursor.accept(",", "and")) or cursor.place in context.stops
    cursor.accept("and")
    return is_separated and cursor.peek().kind != "stop"


def _chain(cursor: Cursor, context: Context, is_first: bool) -> Chain:
    """Read values and the relations between them, of which there must be at least one."""
    first = cursor.place
    sides = [expression(cursor, context)]
    relations = []
    while relation := cursor.accept(*RELATIONS):
        relations.append(relation.kind)
        sides.append(expression(cursor, context))
    if relations:
        return Chain(cursor.since(first), tuple(sides), tuple(relations))
    if cursor.peek().kind not in (",", "and", "stop"):
        raise cursor.unexpected(context)
    is_alone = is_first and cursor.peek().kind != ","
    subject = "a constraint" if is_alone else "each part between commas is a constraint, and"
    raise cursor.error_since(f"{subject} needs <=, >= or =, as in x + y <= 1", first)


def _line_breaks_between_chains(cursor: Cursor, end: int) -> frozenset[int]:
    """Return where a line break begins a new chain. A space or a comma that might do so is in doubt."""
    tokens = cursor.tokens
    breaks = set()
    for place in _possible_joints(tokens, end):
        token = tokens[place]
        before = tokens[place - 1]
        if token.kind == ",":
            cursor.doubts.append(comma_doubt(tokens, [place], "."))
            continue
        if token.kind not in (*VALUE_STARTS, "-") or not tokens.gap(place):
            continue
        as_one_chain = Edit(before.end, token.start, " " if token.kind == "-" else " * ")
        doubt = Doubt(
            "write a comma between two constraints, or * for a product", token.start, token.end, (as_one_chain,)
        )
        follows_bound = before.kind == "number" and tokens[place - 2].kind in RELATIONS  # x > 0 y > 0
        if "\n" in tokens.gap(place):
            if cursor.use_new_reading(doubt):
                breaks.add(place)
        elif follows_bound and token.kind != "-" and token.text != "mod":
            cursor.doubts.append(doubt)
    return frozenset(breaks)


def _possible_joints(tokens: Tokens, end: int) -> list[int]:
    """Return where two chains may have run together before `end`, as in 0<x<1,0<y<1 or x > 0 y > 0.

    Such a place follows a value, has a name on each side, and is between two relations that nothing else separates.
    """
    places = [place for place in tokens.level(0) if place < end]
    relations = [place for place in places if tokens[place].kind in RELATIONS]
    names = [place for place in range(end) if tokens[place].kind in NAMES]
    if not names:
        return []
    joints = []
    for left, right in pairwise(relations):
        between = [place for place in places if left < place < right]
        if any(tokens[place].kind in (",", "and") and not could_be_decimal(tokens, place) for place in between):
            continue
        joints += [place for place in between if names[0] < place <= names[-1] and tokens[place - 1].kind in VALUE_ENDS]
    return joints
