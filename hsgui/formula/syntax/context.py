"""What the parser must know besides the tokens: where in an expression it is, and what kind of value a name holds.

The second is needed because products have no sign. If w is a vector then 1/w(2) divides by an element, but if w is a
number it is (1/w) times 2. Likewise (a + b)[1] may be a subscript or a product, and ||w|| a norm or an absolute value.
The readings group the tokens differently, so no one tree can stand for both. At such a place the parser asks
`Names.kind_of`, which has no effects and answers only with a `Kind`.
"""

from collections.abc import Callable, Container
from enum import Enum, auto
from typing import NamedTuple

from hsgui.formula.syntax.tree import Iteration, Limits, Tree
from hsgui.formula.tokens.naming import Naming

MAX_DEPTH = 100
TOO_DEEP = f"nested more than {MAX_DEPTH} deep"


class Kind(Enum):
    """As much of an expression's value as the grammar depends on."""

    NUMBER = auto()
    WHOLE_NUMBER = auto()  # one that could be a subscript
    COUNTER = auto()  # n, or the counter of a sum or loop
    RUNNING = auto()  # what a name held at the last step of the loop that changes it
    NO_VALUE = auto()  # a name that was set in a loop which has ended
    VECTOR = auto()  # or a matrix
    PLAIN_X = auto()  # x, or x^2 or the like: a vector within a sum, but one number outside

    @property
    def is_vector(self) -> bool:
        return self in (Kind.VECTOR, Kind.PLAIN_X)


class WithinSubscript(NamedTuple):
    """A subscript that is being read. It gives `end` its value."""

    value: Tree  # what is subscripted
    number: int  # how many subscripts come before this one
    by_row: bool  # as for `Subscripted`


Binder = Limits | Iteration | WithinSubscript  # what gives a name a value for a part of an expression


class Names(NamedTuple):
    """What the parser is told about the names in a statement."""

    naming: Naming
    defined: Container[str]  # the names that earlier statements have set
    kind_of: Callable[[Tree, tuple[Binder, ...]], Kind]  # of an expression that stands within these binders
    functions: Container[str] = ()  # those pasted with the formula
    bodies: Container[str] = ()  # those of them whose statements were found


class Within(Enum):
    """The innermost enclosure, which decides what a comma or a bar means."""

    NOTHING = auto()
    BRACKET = auto()  # around one value, so a comma can only be decimal
    BARS = auto()
    NORM_BARS = auto()
    SEPARATED = auto()  # a list, a subscript, or the arguments of a function that needs several
    TAKES_AXIS = auto()  # sum(x, 2)
    TAKES_OPTION = auto()  # norm(x, 1) and round(x, 3)


class Context(NamedTuple):
    """Where in an expression the parser is. Each rule hands a changed copy down to the rules that it calls."""

    within: Within = Within.NOTHING
    in_numpy_call: bool = False  # the innermost call has a prefix, as np.sum has
    depth: int = 0  # of nesting
    stops: frozenset[int] = frozenset()  # the places before which a value ends, as at a space in [1 -2]
    lists_fit: bool = False  # a vector could stand here, so (1,2) may be a list
    in_subscript: bool = False  # `end` is a value here
    open_loops: int = 0  # how many sums and loops are around this
    binders: tuple[Binder, ...] = ()  # those of this statement, from the outside in

    def looping(self, loop: Limits | Iteration) -> "Context":
        """Return the context for the body of a sum or a generator."""
        return self._replace(open_loops=self.open_loops + 1, binders=(*self.binders, loop))


def binds(binder: Binder, name: str) -> bool:
    """Return whether a binder gives this name a value."""
    if isinstance(binder, Limits):
        return name == binder.counter
    return isinstance(binder, Iteration) and name in binder.names
