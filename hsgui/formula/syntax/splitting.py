"""Cutting a formula's tokens into statements, whether or not the text has kept its line breaks."""

from typing import NamedTuple

from hsgui.formula.text.doubts import Doubt, Edit
from hsgui.formula.tokens.token import OPENERS, VALUE_ENDS, VALUE_STARTS, Token, Tokens


class Split(NamedTuple):
    """Tokens with a ";" wherever a statement ends. Its text is ":" or "where" if that is what ended it."""

    tokens: Tokens
    doubts: tuple[Doubt, ...]


class _Statement(NamedTuple):
    """The statement whose end is being looked for."""

    start: int
    sign: int | None  # the place of its equals sign, if it is an assignment


def split_statements(tokens: Tokens) -> Split:
    """Mark the end of each statement."""
    marked: list[Token] = []
    doubts = []
    place = 0
    statement = _Statement(0, equals_sign(tokens, 0))
    while tokens[place].kind != "stop":
        token = tokens[place]
        if _is_separator(tokens, statement, place):
            marked.append(Token(";", token.kind if token.kind in ("where", ":") else ";", token.start, token.end))
            place += 1
        elif place > statement.start and _begins_statement(tokens, statement, place):
            marked.append(Token(";", token.kind if token.kind == ":" else ";", token.start, token.start))
        else:
            if place > statement.start and _line_may_be_factor(tokens, statement, place):
                advice = "write * if this line is a factor of the last, or end that one with a semicolon"
                doubts.append(Doubt(advice, token.start, token.end, (Edit(tokens[place - 1].end, token.start, " "),)))
            end = min(tokens.after(place), tokens.stop)
            marked += tokens.items[place:end]
            place = end
            continue
        statement = _Statement(place, equals_sign(tokens, place))
    return Split(Tokens(tokens.source, (*marked, tokens[-1])), tuple(doubts))


def equals_sign(tokens: Tokens, start: int, several: bool = True) -> int | None:
    """Return the place of the = or +=, if an assignment begins at `start`. `several` allows a, b = ..."""
    if tokens[start].kind == "defined":
        place = _after_targets(tokens, start, several)
    elif several and _is_bracket_of_targets(tokens, start):
        place = tokens.after(start)
    else:
        return None
    sign = tokens.at(place)
    return place if sign.kind in ("=", "+=") and sign.text != "==" else None


def _is_bracket_of_targets(tokens: Tokens, opener: int) -> bool:
    """Return whether this is like the bracket of [a, ~] = ... or (a, b) = ..."""
    if tokens[opener].kind not in ("[", "(") or not tokens.notation.code:
        return False
    kinds = {tokens[place].kind for place in tokens.level(opener + 1)}
    return bool(kinds) and kinds <= {"defined", ",", "~"}


def _after_targets(tokens: Tokens, start: int, several: bool) -> int:
    """Return the place after the names that begin at `start`, and after any subscript of the last."""
    place = start
    while several and tokens[place + 1].text == "," and tokens[place + 2].kind == "defined":
        place += 2
    place += 1
    if tokens[place].kind == "_":
        return tokens.after(place + 1)
    if tokens[place].kind in OPENERS and not tokens.gap(place):
        return tokens.after(place)
    return place


def _is_separator(tokens: Tokens, statement: _Statement, place: int) -> bool:
    """Return whether the token only separates two statements."""
    token = tokens[place]
    in_for = tokens[statement.start].kind == "for"
    in_python_for = in_for and tokens.notation.python
    if token.text == ";" or token.kind in ("where", "and"):
        return True
    if token.kind == ":":
        return in_python_for or (place == statement.start and place > 0)
    if token.kind != "," or in_python_for or (statement.sign or 0) > place:
        return False
    if in_for or tokens[place + 1].kind in ("stop", "where", "and", "end", "for"):
        return True
    return equals_sign(tokens, place + 1) is not None


def _begins_statement(tokens: Tokens, statement: _Statement, place: int) -> bool:
    """Return whether a new statement begins at this token, although nothing separates it from the last."""
    if tokens[place].kind in ("for", "end", "return") or tokens[place - 1].kind in ("block", "local", "end"):
        return True
    if not _could_end_before(tokens, statement, place):
        return False
    notation = tokens.notation
    is_new_line = "\n" in tokens.gap(place)
    if equals_sign(tokens, place, several=is_new_line or notation.code) is not None:
        is_loop_counter = tokens[statement.start].kind == "for" and place <= statement.start + 3  # for a, b = ...
        return not is_loop_counter
    if not is_new_line or notation.latex:
        return False
    if notation.program:
        return True
    # A line that uses the name which this statement sets cannot be part of it.
    begins_value = tokens[place].kind in (*VALUE_STARTS, "|", "+", "-")
    return begins_value and bool(statement.sign) and tokens[statement.start].text in _line_from(tokens, place)


def _could_end_before(tokens: Tokens, statement: _Statement, place: int) -> bool:
    """Return whether a value and then white space come before this token, to the right of any equals sign."""
    return tokens[place - 1].kind in VALUE_ENDS and bool(tokens.gap(place)) and (statement.sign or 0) < place


def _line_may_be_factor(tokens: Tokens, statement: _Statement, place: int) -> bool:
    """Return whether a line begins here that is read as a factor of the last, but may be a statement of its own."""
    if not _could_end_before(tokens, statement, place) or "\n" not in tokens.gap(place) or tokens.notation.latex:
        return False
    if tokens[place].kind not in (*VALUE_STARTS, "|") or equals_sign(tokens, place) is not None:
        return False
    first = tokens[statement.start]
    sets_a_name = statement.sign or (first.kind == "heading" and first.text)
    return bool(sets_a_name) or tokens.notation.code


def _line_from(tokens: Tokens, start: int) -> list[str]:
    """Return the texts of the tokens from `start` to the end of its line."""
    end = start + 1
    while end < len(tokens) and "\n" not in tokens.gap(end):
        end += 1
    return [token.text for token in tokens.items[start:end]]
