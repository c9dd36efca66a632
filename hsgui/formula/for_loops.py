"""The for loops of MATLAB and Python, read as the sums, products and vectors that they build."""

from collections import deque
from dataclasses import replace

from hsgui.formula.arrays import Array, Value, element
from hsgui.formula.assignments import Assignments
from hsgui.formula.errors import Unreadable
from hsgui.formula.tokens import Token
from hsgui.formula.tree import Apply, Running, Span

_GATHERING = {"+": "+", "-": "+", "*": "*", "/": "*", "min": "min", "max": "max"}
_NOT_GATHERED = (
    "a loop can only add to a name, multiply it, or keep its min or max, by what does not build on the last step"
)


class ForLoops(Assignments):
    waiting: deque[int]  # where each statement still to be read begins

    def statement(self) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        if self.peek().kind not in (";", "stop"):
            raise self.unexpected()

    def for_loop(self, first: Token) -> None:
        """The body is read once, for a step in general."""
        if self.notation.matlab and self.peek().kind == "(" and self.peek(2).kind == "=":
            self.stops.add(self.closers[self.place])
        loop, values = self.iteration(first)
        self.place += self.place in self.stops
        self.finish()
        body = self._body(first)
        symbols = {name: f"{name} in {loop.counter}" for start in body for name in self.targets(start)}
        before = {name: self.helpers.get(name) for name in symbols}
        self.helpers |= {name: Running(symbol) for name, symbol in symbols.items()} | values
        outer = self.waiting, self.loop, self.filling
        self.waiting, self.loop, self.filling = deque(body), loop, set()
        with self.nested(first):
            while self.waiting:
                self.statement()
        filled = self.filling
        self.waiting, self.loop, self.filling = outer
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
        body, waiting, tokens = list[int](), self.waiting, self.tokens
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
