"""The parser's position in the tokens, and the errors for a token that does not fit there."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from hsgui.formula.errors import NOTHING_TO_READ, FormulaError
from hsgui.formula.syntax.context import MAX_DEPTH, TOO_DEEP, Context, Kind, Names, Within, binds
from hsgui.formula.syntax.tree import Extent, Tree
from hsgui.formula.text.doubts import Doubt, use_new_reading
from hsgui.formula.tokens.token import CLOSER_OF, CLOSERS, OPENERS, RELATIONS, Token, Tokens

T = TypeVar("T")

_MISPLACED = {
    **dict.fromkeys(("≤", "≥"), "a comparison belongs among the constraints or the bounds, not in the formula"),
    "=": "an equation belongs among the constraints, not in the formula",
    ",": "only one value can stand here; a decimal is written as 0.5 or 0,5, with no space",
    "..": "no terms can be left out: write them all, or use sum(...); to continue a line, keep the line breaks",
    "in": "give the formula alone; the bounds are a setting",
    "for": "a sum can have one loop, in its brackets: sum(a**2 for a in x), or sum(x_i^2, i = 1..n)",
    "inf": "infinity can only be the order of a norm",
    "axis": "only sums, products, means, norms, min and max take an axis",
    "end": "this ends nothing, and is not in a subscript such as x(2:end)",
}


class Parsed(NamedTuple, Generic[T]):
    """The result of parsing one statement or constraint."""

    tree: T
    last: int  # the place of the last token that was read
    doubts: tuple[Doubt, ...]
    decimal_commas: frozenset[int]  # the places of the commas that were read as in 0,5


class Cursor:
    """A position in the tokens, with the doubts and decimal commas met so far. It lasts for one statement."""

    def __init__(self, tokens: Tokens, names: Names, place: int = 0) -> None:
        self.tokens = tokens
        self.notation = tokens.notation
        self.names = names
        self.place = place  # of the next token
        self.doubts: list[Doubt] = []
        self.decimal_commas: set[int] = set()

    def parsed(self, tree: T) -> Parsed[T]:
        return Parsed(tree, self.place - 1, tuple(self.doubts), frozenset(self.decimal_commas))

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens.at(self.place + ahead)

    @property
    def previous(self) -> Token:
        return self.tokens[self.place - 1]

    @property
    def touching(self) -> bool:
        """Whether the next token follows the last with no space."""
        return not self.tokens.gap(self.place)

    def since(self, first: int) -> Extent:
        """Return the extent from `first` to the last token taken."""
        return Extent(first, self.place - 1)

    def take(self) -> Token:
        """Return the next token, and move past it unless it is the end of the text."""
        token = self.peek()
        if token.kind != "stop":
            self.place += 1
        return token

    def accept(self, *kinds: str) -> Token | None:
        """Take the next token if it is of one of these kinds."""
        return self.take() if self.peek().kind in kinds else None

    def open(self) -> int | None:
        """Take an opening bracket if one is next, and return its place."""
        return self.place - 1 if self.accept(*OPENERS) else None

    def close(self, opener: int, context: Context) -> None:
        """Take the bracket or bar that matches the one at `opener`, or raise FormulaError."""
        tokens = self.tokens
        kind = tokens[opener].kind
        if self.accept(CLOSER_OF.get(kind, kind)):
            return
        found = self.peek().kind
        none_closes = not any(token.kind in CLOSERS for token in tokens.items[self.place :])
        if found in ("stop", ";") or (none_closes and found in (*RELATIONS, ",")):
            raise tokens.error(f"this {tokens.shown(opener)} is never closed", opener)
        if found in CLOSERS:
            raise self.error(f"{tokens.shown(self.place)} does not match {tokens.shown(opener)}")
        raise self.unexpected(context)

    def nested(self, context: Context, place: int, within: Within | None = None, spare: int = 0) -> Context:
        """Return the context one level deeper, or raise FormulaError at `place` if that is too deep.

        Every rule that recurses comes through here, so the limit also bounds Python's stack. `spare` levels beyond the
        limit are for what a reader would not count, such as a subscript.
        """
        if context.depth >= MAX_DEPTH + spare:
            raise self.tokens.error(TOO_DEEP, place)
        return context._replace(depth=context.depth + 1, within=within or context.within)

    def kind_of(self, tree: Tree, context: Context) -> Kind:
        return self.names.kind_of(tree, context.binders)

    def is_defined(self, name: str, context: Context) -> bool:
        """Return whether an earlier statement, or a sum or loop around this place, has set the name."""
        return name in self.names.defined or any(binds(binder, name) for binder in context.binders)

    def use_new_reading(self, doubt: Doubt) -> bool:
        return use_new_reading(doubt, self.tokens.source, self.doubts)

    def error(self, cause: str) -> FormulaError:
        """Return an error that marks the next token."""
        return self.tokens.error(cause, self.place)

    def error_since(self, cause: str, first: int) -> FormulaError:
        """Return an error that marks the tokens from `first` to the last one taken."""
        return self.tokens.error(cause, *self.since(first))

    def unexpected(self, context: Context) -> FormulaError:
        """Return the error for a next token that cannot follow a complete value."""
        kind = self.peek().kind
        shown = self.tokens.shown(self.place)
        if kind in CLOSERS:
            return self.error(f"this {shown} was never opened")
        bounds_follow = any(token.kind in ("≤", "≥", "in") for token in self.tokens.items[self.place :])
        if kind == "," and context.within is Within.NOTHING and bounds_follow:
            return self.error("give the formula alone; constraints and bounds are settings of their own")
        return self.error(_MISPLACED.get(kind, f"unexpected {shown}"))

    def missing(self) -> FormulaError:
        """Return the error for a next token that cannot begin a value."""
        kind = self.peek().kind
        if kind in ("..", "inf", "axis", "end"):
            return self.error(_MISPLACED[kind])
        if kind not in ("stop", ";"):
            return self.error(f"a value is missing before {self.tokens.shown(self.place)}")
        if self.place == 0 or self.previous.kind == ";":
            return self.error(NOTHING_TO_READ)
        return self.tokens.error(f"a value is missing after {self.tokens.shown(self.place - 1)}", self.place - 1)


Rule = Callable[[Cursor, Context], Tree]


class Rules(NamedTuple):
    """The rules of `expressions.py`, loosest first.

    Calls, subscripts and loops hold expressions and are also part of them. Their modules are handed these rules, so
    that no two modules import each other.
    """

    expression: Rule
    terms: Rule
    product: Rule
    bare_argument: Rule
    power: Rule
    atom: Rule
