"""The syntax tree of an expression: how its tokens are grouped. A name in it is only a name.

A long sum is a tree thousands deep, so walk a tree with a stack of your own and not by recursion.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple


class Extent(NamedTuple):
    """The places of the first and last tokens that an error in some part of the text marks."""

    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Tree:
    """Any expression."""

    extent: Extent


@dataclass(frozen=True, eq=False)
class Numeral(Tree):
    """2, 0,5 or the inf of a norm."""

    value: float


@dataclass(frozen=True, eq=False)
class Name(Tree):
    """x, pi, n, or a name that the text defines."""

    text: str


@dataclass(frozen=True, eq=False)
class End(Tree):
    """The `end` of MATLAB's x(2:end)."""


@dataclass(frozen=True, eq=False)
class Group(Tree):
    """One value in brackets."""

    inner: Tree


@dataclass(frozen=True, eq=False)
class Unary(Tree):
    """-a, √a, |a| or a'."""

    operator: Literal["-", "√", "|", "'"]
    operand: Tree


@dataclass(frozen=True, eq=False)
class Binary(Tree):
    """Two values joined by one of + - * .* / // mod @ ^ < <= > >= ==. A product with no sign has the operator *."""

    operator: str
    left: Tree
    right: Tree
    operator_place: int  # the place before the right side: that of the operator, if one was typed


@dataclass(frozen=True, eq=False)
class Root(Tree):
    """LaTeX's sqrt[3]{a}."""

    degree: Tree
    radicand: Tree


@dataclass(frozen=True, eq=False)
class Norm(Tree):
    """‖v‖ or ||v||, perhaps with an order as its subscript."""

    vector: Tree
    order: Tree | None
    closer: int  # the place of the last bar


@dataclass(frozen=True, eq=False)
class Range(Tree):
    """MATLAB's a:b or a:step:b."""

    start: Tree
    step: Tree | None
    stop: Tree


@dataclass(frozen=True, eq=False)
class ListOf(Tree):
    """[1, 2, 3], or a matrix such as [1 2; 3 4]."""

    rows: tuple[tuple[Tree, ...], ...]


class Position(NamedTuple):
    """A subscript that is an expression: the i + 1 of x_{i+1}, or the 2:n of x(2:n)."""

    extent: Extent
    value: Tree


class Slice(NamedTuple):
    """A subscript such as Python's 1:, :-1 or ::2."""

    extent: Extent
    start: Tree | None
    stop: Tree | None
    step: Tree | None


class Colon(NamedTuple):
    """A subscript that takes all of an axis: the : of x(:, 1)."""

    extent: Extent


@dataclass(frozen=True, eq=False)
class Subscripted(Tree):
    """x_2, x2, x(2:n), x[1:] or A(i, j)."""

    value: Tree
    subscripts: tuple[Position | Slice | Colon, ...]
    opener: int | None = None  # the place of the bracket, if there is one
    square: bool = False  # written as in Python, x[...]
    by_row: bool = False  # if the value is a matrix, the first subscript picks its row


class Argument(NamedTuple):
    """One argument of a call."""

    value: Tree
    is_axis: bool = False  # written as axis=1, or as the last of max(x, [], 2)


@dataclass(frozen=True, eq=False)
class Call(Tree):
    """A call of one of our functions, such as sin 2x, log_3(a) or cos^2(x)."""

    name: str
    arguments: tuple[Argument, ...]
    base: Tree | None = None
    exponent: Tree | None = None


@dataclass(frozen=True, eq=False)
class MethodCall(Tree):
    """numpy's v.sum(), v.T or v.shape[0], whose 0 is its argument."""

    value: Tree
    name: str
    place: int  # of the name
    arguments: tuple[Argument, ...] = ()


@dataclass(frozen=True, eq=False)
class LocalCall(Tree):
    """A call of a function that is pasted with the formula.

    Its body is parsed at each call, since its arguments may be vectors at one call and numbers at the next. The last
    three fields are those of the call's `Context`, which the body inherits.
    """

    name: str
    arguments: tuple[Argument, ...]
    depth: int
    open_loops: int
    lists_fit: bool


class Bound(NamedTuple):
    """One limit of a sum."""

    extent: Extent
    role: Literal["first", "second", "last"]  # "second" is the 2 of i = 1, 2, ..., n
    value: Tree
    shift: int = 0  # 1 or -1, where the limit is given with < and so is itself left out


class Limits(NamedTuple):
    """A sum's counter, and any limits that were typed for it. Of two in the same role, the later one counts."""

    counter: str = "i"
    bounds: tuple[Bound, ...] = ()


@dataclass(frozen=True, eq=False)
class Reduction(Tree):
    """A sum, product, mean, norm, min or max that runs over a vector or a counter."""

    name: str
    arguments: tuple[Argument, ...]
    is_call: bool  # written as sum(...), not as ∑ ...
    limits: Limits  # as in sum_{i=1}^{n}
    clause: Limits | None = None  # as in sum(..., i = 1..n); it takes the place of `limits`


class Enumerate(NamedTuple):
    """Python's enumerate(v) or enumerate(v, 1), after a `for`."""

    inner: "Iterated"
    start: Tree | None


class Zip(NamedTuple):
    """Python's zip(v, w), after a `for`."""

    parts: tuple["Iterated", ...]


Iterated = Tree | Enumerate | Zip


class Iteration(NamedTuple):
    """`for a, b in zip(v, w)` or `for i = 1:n`."""

    extent: Extent
    names: tuple[str, ...]
    over: Iterated


@dataclass(frozen=True, eq=False)
class Generator(Tree):
    """Python's a**2 for a in x."""

    item: Tree
    iteration: Iteration
