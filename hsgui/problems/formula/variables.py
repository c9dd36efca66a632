"""Which variable a name or subscript means, and what that asks of the dimension and of the sums around it."""

from dataclasses import dataclass, field

from hsgui.checks import MAX_VARIABLES
from hsgui.problems.formula.cursor import CLOSERS, Cursor
from hsgui.problems.formula.names import CONSTANTS, Naming
from hsgui.problems.formula.tokens import Token, variables_advice
from hsgui.problems.formula.tree import Count, Index, Node, Number, Reduce, Variable

_SUBSCRIPTS = "a subscript is a whole number, i or n, as in x_2, x_{i+1} or x_{n-1}"


@dataclass
class Range:
    """A sum being read. Limits that are not given are as wide as its subscripts allow."""

    first: int | None = None
    last: Index | None = None
    offsets: set[int] = field(default_factory=set)
    trimmed: set[int] = field(default_factory=set)  # how many variables each slice such as x[1:] leaves out

    @property
    def over_all(self) -> bool:
        return self.last is None or self.last.origin == "n"


class Variables:
    def __init__(self, cursor: Cursor, naming: Naming) -> None:
        self.cursor, self.naming = cursor, naming
        self.ranges: list[Range] = []
        self.sums: list[Token] = []
        self.highest = 0  # the least dimension in which no subscript is out of range
        self.over_all = False
        self.zero: tuple[Token, Token] | None = None  # where x0 stands
        self.from_one = False  # whether x, y, z or x_i is used, which count from 1 whatever else does

    def read(self, token: Token) -> Node:
        """The value of the name just taken, with any subscript."""
        cursor, naming, name = self.cursor, self.naming, token.text
        if name == naming.vector:
            if (sliced := self._slice(token)) is not None:
                return sliced
            if (index := self._subscript(token)) is not None:
                return self._variable(index, token)
            if self.ranges and self.ranges[-1].over_all:
                self.ranges[-1].trimmed.add(0)
                return self._variable(Index("i", 0), token)
            if any(outer.over_all for outer in self.ranges):
                raise cursor.error("an inner sum cannot use the outer one's variable", token)
        if name in naming.letters:
            if name == naming.result:
                raise cursor.error(f"{cursor.shown(token)} names the result, so it cannot be a variable too", token)
            self.from_one = True
            self.highest = max(self.highest, naming.letters[name])
            return Variable(Index("", naming.letters[name]))
        if name == naming.vector + "i":
            self.from_one = True
            return self._variable(Index("i", 0), token)
        if name in CONSTANTS:
            return Number(CONSTANTS[name], name)
        if name in ("n", "d"):
            return Count("n")
        if name == "i":
            self._innermost(token)
            return Count("i")
        raise cursor.error(f"unknown name {cursor.shown(token)}: {variables_advice(naming)}", token)

    def limits(self, token: Token) -> Range:
        """Reads any `_i` or `_{i=1}^{n-1}` after a sum's sign."""
        cursor, limits = self.cursor, Range()
        advice = "write the limits as in sum_{i=1}^{n-1}"
        if not cursor.accept("_"):
            return limits
        opener = cursor.accept(*CLOSERS)
        if not cursor.accept("i"):
            raise cursor.error(advice, cursor.peek())
        if cursor.accept("="):
            limits.first = cursor.whole_number()
            if limits.first is None:
                raise cursor.error(advice, cursor.peek())
        if opener:
            cursor.close(opener)
        if cursor.accept("^"):
            limits.last = self._index()
            if limits.last is None or limits.last.origin == "i" or (limits.last.origin and limits.last.offset > 0):
                raise cursor.error_since(advice, token)
        if max(limits.first or 0, limits.last.offset if limits.last else 0) > MAX_VARIABLES:
            raise cursor.error_since(f"i can be at most {MAX_VARIABLES:,}", token)
        return limits

    def reduce(self, operation: str, body: Node, token: Token) -> Reduce:
        """Ends the innermost range."""
        cursor, limits = self.cursor, self.ranges.pop()
        self.sums.append(token)
        if len(limits.trimmed) > 1:
            raise cursor.error_since("the slices here differ in length", token)
        behind, ahead = min(limits.offsets, default=0), max(limits.offsets | limits.trimmed, default=0)
        first = max(1, 1 - behind) if limits.first is None else limits.first
        last = limits.last or Index("n", -max(ahead, 0))
        if (limits.offsets and first + behind < 1) or (last.origin and last.offset + ahead > 0):
            raise cursor.error_since("these limits reach beyond the variables, which run from 1 to n", token)
        if last.origin:
            self.over_all = True
            self._need(first - last.offset, token)
        elif last.offset < first:
            raise cursor.error_since("these limits are reversed", token)
        elif limits.offsets:
            self._need(last.offset + ahead, token)
        return Reduce(operation, body, first, last)

    def _need(self, dim: int, token: Token) -> None:
        if dim > MAX_VARIABLES:
            raise self.cursor.error_since(f"this needs {dim:,} variables; the limit is {MAX_VARIABLES:,}", token)
        self.highest = max(self.highest, dim)

    def _innermost(self, token: Token) -> Range:
        if not self.ranges:
            cause = f"{self.cursor.shown(token, self.cursor.previous)} has a meaning only inside sum(...) or prod(...)"
            raise self.cursor.error_since(cause, token)
        return self.ranges[-1]

    def _variable(self, index: Index, token: Token) -> Variable:
        if index.origin == "i":
            self._innermost(token).offsets.add(index.offset)
        elif index.origin == "n":
            if index.offset > 0:
                raise self.cursor.error_since("the last variable is x_n", token)
            self.over_all = True
            self._need(1 - index.offset, token)
        else:
            if index.offset == 0:
                self.zero = self.zero or (token, self.cursor.previous)
            index = Index("", index.offset + self.naming.from_zero)
            self._need(index.offset, token)
        return Variable(index)

    def _subscript(self, token: Token) -> Index | None:
        cursor, place = self.cursor, self.cursor.place
        if not cursor.accept("_") and not (cursor.touching and cursor.peek().kind in ("number", "[", "(")):
            return None
        index = self._index()
        if cursor.tokens[place].kind == "(" and (index is None or cursor.tokens[place + 1].text == "-"):
            cursor.place = place  # x(1) is a subscript, as in MATLAB, but x(1 - y) is a product
            return None
        if index is None:
            raise cursor.error(_SUBSCRIPTS, token, cursor.peek())
        self.from_one |= index.origin == "i"
        return index

    def _index(self) -> Index | None:
        cursor = self.cursor
        opener = cursor.accept(*CLOSERS)
        origin = cursor.accept("i", "n", "d")
        if origin and origin.text in self.naming.letters:
            return None
        sign = cursor.accept("+", "-") if opener else None
        offset = cursor.whole_number() if sign or not origin else 0
        if offset is None or (opener and not cursor.accept(CLOSERS[opener.kind])):
            return None
        if sign and sign.kind == "-":
            offset = -offset
        if origin:
            return Index("i" if origin.text == "i" else "n", offset)
        return Index("n", offset + 1) if offset < 0 else Index("", offset)  # x[-1] is the last, as in Python

    def _slice(self, token: Token) -> Variable | None:
        """numpy's x[1:] and x[:-1], which are x_{i+1} and x_i over a shortened range."""
        cursor = self.cursor
        if cursor.peek().kind != "[" or ":" not in (cursor.peek(1).kind, cursor.peek(2).kind):
            return None
        cursor.take()
        skipped, colon = cursor.whole_number() or 0, cursor.accept(":")
        dropped = cursor.whole_number() if cursor.accept("-") else 0
        if not colon or dropped is None or not cursor.accept("]"):
            raise cursor.error("a slice is written as x[1:], x[:-1] or x[1:-1]", token, cursor.peek())
        self._innermost(token).trimmed.add(skipped + dropped)
        return self._variable(Index("i", skipped), token)
