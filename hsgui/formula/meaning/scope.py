"""What a syntax tree is evaluated in, and what its evaluation records.

A `Scope` says what the names stand for. It never changes: a sum makes a new one for its body. Only two things gather
facts as a text is evaluated, and each attempt at a text has its own: `Arrays` with its `Ranges`, and `Usage`.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import NamedTuple

from hsgui.formula.arithmetic.index import Index
from hsgui.formula.errors import Unreadable
from hsgui.formula.guess import Guess, GuessAgain
from hsgui.formula.meaning.arrays import Arrays
from hsgui.formula.meaning.ranges import Ranges
from hsgui.formula.meaning.values import Value
from hsgui.formula.syntax.tree import Extent, LocalCall, Tree
from hsgui.formula.text.doubts import Doubt
from hsgui.formula.text.notation import Notation
from hsgui.formula.tokens.naming import Naming
from hsgui.formula.tokens.token import Tokens

NameValues = Mapping[str, Value | None]  # None is for a name that was set in a loop which has ended


class MatrixProduct(NamedTuple):
    """An a*b that was read as a dot product."""

    operator_place: int  # the place before b
    end: int  # the place after b


@dataclass
class Usage:
    """How a text has used its variables and names so far."""

    counts_from_one: bool = False  # it has x, y, z or x_i, which count from 1 whatever else does
    has_subscripts: bool = False  # it picks a variable or an element by its number
    has_colon_pair: bool = False  # it has a subscript such as x(:, 1), which is taken for one variable
    x0: Extent | None = None  # where it first has x0
    last_plain_x: int = 0  # the place of the latest x with no subscript
    unread: dict[str, int] = field(default_factory=dict)  # where each name that nothing has used yet was set
    matrix_products: list[MatrixProduct] = field(default_factory=list)
    decimal_commas: set[int] = field(default_factory=set)
    doubts: list[Doubt] = field(default_factory=list)


class Scope(NamedTuple):
    """The text that a tree is from, what its names stand for, and where to record what is found."""

    tokens: Tokens
    naming: Naming
    arrays: Arrays
    usage: Usage
    names: NameValues = MappingProxyType({})
    constants: NameValues = MappingProxyType({})  # the names set before the main function, which all functions see
    end: Index | None = None  # what MATLAB's `end` stands for, within a subscript
    call_local: Callable[[LocalCall, list[Value], "Scope"], Value] | None = None  # runs a pasted function

    @property
    def notation(self) -> Notation:
        return self.tokens.notation

    @property
    def guess(self) -> Guess:
        return self.tokens.source.guess

    @property
    def ranges(self) -> Ranges:
        return self.arrays.ranges

    def with_names(self, values: NameValues) -> "Scope":
        """Return a scope in which these names have these values too."""
        return self._replace(names={**self.names, **values})

    def for_trial(self) -> "Scope":
        """Return a scope in which a tree has the same value, but from which nothing is recorded in this one."""
        usage = replace(
            self.usage, unread={}, matrix_products=[*self.usage.matrix_products], decimal_commas=set(), doubts=[]
        )
        return self._replace(arrays=replace(self.arrays, ranges=self.ranges.copy()), usage=usage)


# Evaluates a tree. Modules that `expressions.py` imports are handed it, so that no two modules import each other.
Evaluate = Callable[[Tree, Scope], Value]


@contextmanager
def blaming(scope: Scope, first: int, last: int) -> Iterator[None]:
    """Turn an Unreadable into a FormulaError that marks the tokens from `first` to `last`."""
    try:
        yield
    except Unreadable as cause:
        raise scope.tokens.error(str(cause), first, last) from None


def assume_x_is_row(scope: Scope) -> None:
    """Have the text read again as code that takes a row for each point, unless it is being read so already."""
    if not scope.guess.x_is_row:
        raise GuessAgain(scope.guess._replace(x_is_row=True))
