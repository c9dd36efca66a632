"""A formula's statements: definitions, for loops and the result. Each name is replaced by what it stands for."""

from collections import deque
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from hsgui.problems.formula.arrays import PLACE, Array, Value, element, index_of
from hsgui.problems.formula.errors import Unreadable
from hsgui.problems.formula.heading import assigned, counters, heading
from hsgui.problems.formula.index import ONE
from hsgui.problems.formula.parser import Parser
from hsgui.problems.formula.ranges import Loop
from hsgui.problems.formula.source import Source
from hsgui.problems.formula.statements import equals_sign, separated
from hsgui.problems.formula.tokens import CLOSERS, Lexer, Token
from hsgui.problems.formula.tree import Apply, Node, Running, Span, Variable

_GATHERING = {"+": "+", "-": "+", "*": "*", "/": "*", "min": "min", "max": "max"}
_NOT_GATHERED = (
    "a loop can only add to a name, multiply it, or keep its min or max, by what does not build on the last step"
)


class Program(Parser):
    def __init__(self, source: Source) -> None:
        self.heading = heading(source)
        lexer = Lexer(source, self.heading.naming, assigned(source, self.heading) | counters(source))
        super().__init__(source, separated(source, lexer.tokens(self.heading)), self.heading.naming, 0)
        self._result: tuple[Value, Token, Token] | None = None
        self._last: tuple[str, Token, Token] | None = None  # the name that was last assigned, and where
        self._loop: Loop | None = None
        self._filling: set[str] = set()  # the vectors that the loop sets one element at a time
        self._has_main = False
        starts = [0, *(place + 1 for place, token in enumerate(self.tokens) if token.kind == ";")]
        self._waiting = deque(
            self._ordered([start for start in starts if self.tokens[start].kind not in (";", "stop")])
        )
        self.lists_fit = len(self._waiting) > 1
        if not self._waiting:
            raise self.error("there is nothing to read; try x^2 + y^2", self.tokens[-1])
        while self._waiting:
            self._statement()
        self.formula = self._outcome()

    def _words(self, start: int) -> list[str]:
        end = next(place for place in range(start, len(self.tokens)) if self.tokens[place].kind in (";", "stop"))
        return [token.text for token in self.tokens[start:end] if token.kind == "helper"]

    def _targets(self, start: int) -> list[str]:
        return [
            token.text for token in self.tokens[start : equals_sign(self, start) or start] if token.kind == "helper"
        ][: 1 if self.tokens[start + 1].kind in ("_", *CLOSERS) else None]

    def _ordered(self, starts: list[int]) -> list[int]:
        """Definitions that follow the formula, as after "where", go before it."""
        tokens = self.tokens
        wheres = [place for place, token in enumerate(tokens) if token.text == "where" and token.kind == ";"]
        mains = [start for start in starts if tokens[start].kind == "heading"]
        mains += [start for start in reversed(starts) if wheres and start < wheres[0]]
        if starts and not mains and not self.notation.code:
            later = {name for start in starts[1:] for name in self._targets(start)} - {*self._targets(starts[0])}
            unknown = {name for name in later if not self.naming.pattern.fullmatch(name.lower())}
            mains = [starts[0]] if unknown & {*self._words(starts[0])} else []
        if not mains:
            return starts
        self._has_main, cut = True, starts.index(mains[0])
        defined, earlier = {}, {name for start in starts[:cut] for name in self._targets(start)}
        for start in starts[cut + 1 :]:
            if not (names := self._targets(start)):
                raise self.error(
                    "only definitions such as a = 2 can follow the formula; bounds are a setting", tokens[start]
                )
            for name in names:
                if name in defined or name in earlier or (name in self.naming.letters and not self.notation.program):
                    raise self.error(f"{name!r} is a variable, or has a value already", tokens[start])
                defined[name] = start
        needs = {
            start: {defined[word] for word in self._words(start) if word in defined} - {start}
            for start in starts[cut + 1 :]
        }
        try:
            return [*starts[:cut], *TopologicalSorter(needs).static_order(), mains[0]]
        except CycleError as cycle:
            raise self.error("these definitions depend on each other", tokens[cycle.args[1][0]]) from None

    def _statement(self) -> None:
        self.place = self._waiting.popleft()
        first = self.peek()
        if first.kind == "end" and self.heading.output and not self._waiting:
            return
        if self._result:
            raise self.error("the result is given already: paste one formula alone", first)
        if self.accept("block", "heading"):
            self.helpers = {
                name: value for name, value in self.helpers.items() if name.lower() not in self.naming.letters
            }
        if first.kind == "for" and self.notation.program:
            return self._for(self.take())
        if first.kind == "for":
            raise self.unexpected()
        if first.kind != "heading" and equals_sign(self, self.place) is not None:
            self._assignment(first)
        elif first.kind != "block" and not (self.accept("return") and self.heading.output and not self._loop):
            if self._loop:
                raise self.error("a loop can hold only assignments and loops, each on a line of its own", first)
            start = self.peek()
            self._result = self.expression(), start, self.previous
        elif first.kind == "return":
            self._waiting.clear()
        self._finish()

    def _finish(self) -> None:
        if self.peek().kind not in (";", "stop"):
            raise self.unexpected()

    def _outcome(self) -> Node:
        if self._result is None:
            if self._last is None or (self.heading.kind == "block" and not self.heading.output):
                raise self.error("this function gives no result", self.tokens[-1])
            name, first, last = self._last
            name = self.heading.output or name
            if name not in self.helpers:
                raise self.error(f"this function never sets its result, {name!r}", self.tokens[-1])
            self._result = self.helper(name, first), first, last
        for name, token in self.unread.items():
            if not self.heading.kind and not self._has_main:
                raise self.error(
                    f"{name!r} is never used, and the last statement is the result: paste one formula alone", token
                )
        value, first, last = self._result
        try:
            return self.arrays.lettered(self.one(value))
        except Unreadable as cause:
            raise self.error(str(cause), first, last) from None

    def _assignment(self, first: Token) -> None:
        names, sign = self._targets(self.place), equals_sign(self, self.place) or 0
        subscript = self.place + 1 if first.kind == "helper" and self.peek(1).kind in ("_", *CLOSERS) else None
        slots = [token.text for token in self.tokens[self.place : sign] if token.kind in ("helper", "~")]
        with self.blaming(first):
            if subscript:
                values: list[Value] = [self._elements(first, subscript, sign)]
            else:
                self._filling -= {*names}
                values = self._values(first, sign, len(slots))
        for name, value in zip(names if subscript else slots, values, strict=True):
            self.helpers[name], self._last = value, (name, first, self.previous)
            if element(value).varies and not isinstance(element(value), Variable):
                self.unread[name] = first

    def _values(self, first: Token, sign: int, count: int) -> list[Value]:
        self.place = sign + 1
        values = [self.expression()]
        if self.tokens[sign].kind == "+=":
            values = [self.combined(first, self.tokens[sign].text[0], self.helper(first.text, first), values[0])]
        while count > 1 and self.accept(","):
            values.append(self.expression())
        if count > len(values) == 1 and isinstance(array := values[0], Array) and array.length.fixed in (None, count):
            self.subscripts = True
            self.ranges.require(array.length - count, "this has too few values to unpack")
            values = self.arrays.items(replace(array, length=ONE * count))
        if len(values) != count:
            raise Unreadable(f"there are {count} names here, but not as many values")
        return values

    def _elements(self, first: Token, subscript: int, sign: int) -> Array:
        """w_i = ... in print, and w(i) = ... in a loop."""
        if self._loop is None:
            self.place = sign + 1
            if [token.text for token in self.tokens[subscript:sign] if token.kind in ("name", "helper", "number")] != [
                "i"
            ]:
                raise Unreadable("elements can be set only all at once: as w_i = ..., or one at each step of a loop")
            loop = self.ranges.new_loop()
            loop.first = ONE
            with self.counting(loop):
                value = self.one(self.expression())
            return Array(self.arrays.replaced(value, {loop.counter: PLACE}), self.ranges.close().last)
        self.place, loop = subscript + 1, self._loop
        place = index_of(self.expression())
        if (
            place is None
            or place + self.notation.from_zero != loop.index
            or self.place != sign - 1
            or self.tokens[sign].kind != "="
        ):
            raise Unreadable("a loop can set a vector's elements only in order, from the first")
        self.place = sign + 1
        if isinstance(item := self.expression(), Array):
            raise Unreadable("an element is one number, not a vector")
        self._filling.add(first.text)
        return Array(self.arrays.replaced(item, {loop.counter: PLACE}), loop.index)

    def _for(self, first: Token) -> None:
        """The body is read once, for a step in general."""
        if self.notation.matlab and self.peek().kind == "(" and self.peek(2).kind == "=":
            self.stops.add(self.closers[self.place])
        loop, values = self.iteration(first)
        self.place += self.place in self.stops
        self._finish()
        body = self._body(first)
        symbols = {name: f"{name} in {loop.counter}" for start in body for name in self._targets(start)}
        before = {name: self.helpers.get(name) for name in symbols}
        self.helpers |= {name: Running(symbol) for name, symbol in symbols.items()} | values
        outer = self._waiting, self._loop, self._filling
        self._waiting, self._loop, self._filling = deque(body), loop, set()
        with self.nested(first):
            while self._waiting:
                self._statement()
        filled = self._filling
        self._waiting, self._loop, self._filling = outer
        with self.blaming(first):
            span, running = self.ranges.close(), {*symbols.values()}
            for name, symbol in symbols.items():
                value = self.helpers[name]
                if name in filled and isinstance(value, Array):
                    self.helpers[name] = self._filled(before[name], value, span, running)
                elif value is not None and symbol in element(value).free:
                    self.helpers[name] = self._gathered(before[name], value, span, running, symbol)
                else:
                    self.helpers[name] = None
        self.helpers |= dict.fromkeys(values)

    def _body(self, first: Token) -> list[int]:
        body, waiting, tokens = list[int](), self._waiting, self.tokens
        if not self.notation.python:
            depth = 1
            while waiting:
                body.append(waiting.popleft())
                depth += (tokens[body[-1]].kind == "for") - (tokens[body[-1]].kind == "end")
                if not depth:
                    return body[:-1]
            raise self.error("this loop has no end", first)
        if waiting and self._indent(waiting[0]) is None:  # on the line of its `for`
            while waiting and self._indent(waiting[0]) is None and tokens[waiting[0]].kind != "return":
                if body and tokens[waiting[0] - 1].start == tokens[waiting[0] - 1].end:
                    raise self.error("where this loop ends is not clear: keep the code's line breaks", first)
                body.append(waiting.popleft())
            return body
        depth = (self._indent(waiting[0]) or 0) if waiting else 0
        if depth <= first.start - self.source.text.rfind("\n", 0, first.start) - 1:
            raise self.error("the lines of this loop must be indented", first)
        while waiting and (self._indent(waiting[0]) is None or (self._indent(waiting[0]) or 0) >= depth):
            body.append(waiting.popleft())
        return body

    def _indent(self, start: int) -> int | None:
        """Of a statement that begins a line."""
        line = self.source.text[: self.tokens[start].start].rpartition("\n")[2]
        return None if line.strip() else len(line.expandtabs(4))

    def _filled(self, before: Value | None, value: Array, span: Span, running: set[str]) -> Array:
        if value.element.free & running or isinstance(before, Running):
            raise Unreadable(_NOT_GATHERED)
        if isinstance(before, Array) and before.length != span.last:
            raise Unreadable("this loop must set every element of its vector")
        return Array(value.element, span.last)

    def _gathered(self, before: Value | None, value: Value, span: Span, running: set[str], symbol: str) -> Value:
        """From s = s + term, the sum of the terms."""
        node, steps = element(value), []
        while isinstance(node, Apply) and node.operation in _GATHERING:
            own, term = node.operands if symbol in node.operands[0].free else node.operands[::-1]
            if term.free & running or (own is not node.operands[0] and node.operation in ("-", "/")):
                raise Unreadable(_NOT_GATHERED)
            steps.append((node.operation, term))
            node = own
        if before is None:
            raise Unreadable("a name that this loop builds on needs a value before the loop")
        if not isinstance(node, Running) or len({_GATHERING[operation] for operation, _ in steps}) != 1:
            raise Unreadable(_NOT_GATHERED)
        outward, terms = steps.pop()
        for operation, term in reversed(steps):
            alike = _GATHERING[operation] if operation == outward else {"+": "-", "*": "/"}[_GATHERING[operation]]
            terms = element(self.arrays.combined(alike, terms, term))
        total: Value = self.arrays.reduction(_GATHERING[outward], terms, span)
        total = replace(value, element=element(total)) if isinstance(value, Array) else total
        idle = not isinstance(before, Array) and (outward, before.value) in (("+", 0), ("*", 1))
        return total if idle else self.arrays.combined(outward, before, total)
