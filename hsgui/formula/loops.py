"""What a sum or a loop runs over: limits as in print, or the vectors of a Python `for`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from hsgui.formula.arrays import PLACE, Array, Value, index_of
from hsgui.formula.commas import SEPARATED
from hsgui.formula.errors import Unreadable
from hsgui.formula.index import ONE, Index
from hsgui.formula.ranges import Loop, shortest
from hsgui.formula.subscripts import Subscripts
from hsgui.formula.tokens import CLOSERS, Token
from hsgui.formula.tree import Count, Number

_LIMITS = "write the limits with whole numbers and n, as in sum_{i=1}^{n-1} or sum(x_i, i = 1..n-1)"


class Loops(Subscripts):
    def sum(self) -> Value:
        raise NotImplementedError

    def _limit(self, value: Value, upper: bool = False) -> Index:
        if (limit := index_of(value, upper)) is None:
            raise Unreadable(_LIMITS)
        return limit

    def _counter(self, loop: Loop) -> None:
        token = self.take()
        if token.kind != "helper" and token.text != "i":
            raise self.error(_LIMITS, token)
        loop.name = token.text

    def limits(self) -> Loop:
        """Any `_i`, `_{i=1}^{n-1}` or `_{1 <= i <= n}` after a sum's sign."""
        loop = self.ranges.new_loop()
        if not self.accept("_"):
            return loop
        opener = self.accept(*CLOSERS)
        with self.nested(self.previous, SEPARATED, spare=1):
            if opener and self.peek(1).kind == "≤":
                loop.first = self._limit(self.script()) + ("=" not in self.take().text)
            self._counter(loop)
            if self.accept("="):
                loop.first = self._limit(self.sum() if opener else self.script())
            elif loop.first and (relation := self.accept("≤")):
                loop.last = self._limit(self.sum(), upper=True) - ("=" not in relation.text)
            if opener and not self.accept(CLOSERS[opener.kind]):
                raise self.error(_LIMITS, self.peek())
            if self.accept("^"):
                opener = self.accept(*CLOSERS)
                loop.last = self._limit(self.sum() if opener else self.script(), upper=True)
                if opener:
                    self.close(opener)
        return loop

    def clause_in(self, start: int) -> int | None:
        """Where `, i = 1..n` or `for all i` begins, in the bracket or text that `start` is in."""
        places, tokens = list(self.level(start)), self.tokens
        ranging = [place for place in places if tokens[place].kind in ("..", ":")]
        for place in places:
            if tokens[place].kind not in (",", "for") or tokens[place + 1].kind not in ("name", "helper"):
                continue
            follows = tokens[place + 2].kind
            if (follows == "=" and ranging and place < ranging[-1]) or (tokens[place].kind, follows) == ("for", "stop"):
                return place - (tokens[place - 1].kind == "," and place > start)
        return None

    def clause(self, start: int) -> tuple[Loop, int]:
        """Reads it ahead of what it applies to. Also returns where it ends."""
        loop, back, self.place = self.ranges.new_loop(), self.place, start
        while self.accept(",", "for"):
            pass
        self._counter(loop)
        with self.nested(self.previous, SEPARATED, spare=1), self.blaming(self.previous):
            if self.accept("="):
                loop.first = self._limit(self.sum())
                if self.accept(",") and self.peek().kind != "..":  # 1, 2, ..., n
                    if self._limit(self.sum()) != loop.first + 1:
                        raise Unreadable("an index rises in steps of 1")
                    self.accept(",")
                if not self.accept("..", ":"):
                    raise Unreadable(_LIMITS)
                self.accept(",")
                loop.last = self._limit(self.sum(), upper=True)
        end, self.place = self.place, back
        return loop, end

    @contextmanager
    def counting(self, loop: Loop) -> Iterator[None]:
        """Opens the loop and names its counter. An i that the code itself has given a value stays as it is."""
        own = (
            any(token.kind == "helper" and token.text == "i" for token in self.tokens) if "i" in self.helpers else False
        )
        self.ranges.open(loop)
        with self.bound({} if own and loop.name == "i" and not loop.first else {loop.name: Count(loop.index)}):
            yield

    def iteration(self, first: Token) -> tuple[Loop, dict[str, Value]]:
        """Reads `a, b in ...` or `i = ...` after a `for`, and opens its loop."""
        names = []
        while token := self.accept("helper", ",", "(", ")"):
            names += [token.text] * (token.kind == "helper")
        if not names or not self.accept("in", "="):
            raise self.error_since("write a loop as for i in range(n), or as for i = 1:n", first)
        with self.blaming(first):
            arrays = self._iterated()
            if len(names) != len(arrays):
                raise Unreadable(f"this loop gives {len(arrays)} values at each step, not {len(names)}")
            loop = self.ranges.open(self.ranges.new_loop())
            loop.first, loop.last = ONE, shortest([array.length for array in arrays])
            for array in arrays:
                self.ranges.require(array.length - loop.last, "the parts of this differ in length")
            values = [self._step(array, loop) for array in arrays]
        return loop, dict(zip(names, values, strict=True))

    def _step(self, array: Array, loop: Loop) -> Value:
        if array.rows:
            raise Unreadable("a loop cannot run over a matrix: loop over the numbers of its rows")
        return self.arrays.at(array, loop.index)

    def _iterated(self) -> list[Array]:
        if not (word := self.accept("enumerate", "zip")):
            if not isinstance(value := self.expression(), Array):
                raise Unreadable("a loop runs over a vector or a range, not over one number")
            return [value]
        if not (opener := self.accept("(")):
            raise self.error(f"{self.shown(word)} needs an argument in brackets", word)
        with self.nested(opener, SEPARATED):
            arrays = self._iterated()
            while word.kind == "zip" and self.accept(","):
                arrays += self._iterated()
            if word.kind == "enumerate":
                start = self._limit(self.expression() if self.accept(",") else Number(0.0))
                arrays.insert(0, replace(arrays[0], element=Count(PLACE + start - 1), rows=None))
        self.close(opener)
        return arrays

    def generator(self, loop_place: int) -> Array:
        """`a**2 for a in x`. Its loop is read first."""
        first, start, self.place = self.peek(), self.place, loop_place
        loop, values = self.iteration(self.take())
        if self.peek().kind == "for":
            raise self.error("give each loop a sum of its own: sum(sum(... for j in ...) for i in ...)", self.peek())
        end, self.place = self.place, start
        with self.bound(values):
            item = self.expression()
        if self.place != loop_place:
            raise self.unexpected()
        self.place = end
        with self.blaming(first):
            if isinstance(item, Array):
                raise Unreadable("each step of this loop must give one number, not a vector")
            return Array(self.arrays.replaced(item, {loop.counter: PLACE}), self.ranges.close().last)
