"""A formula's statements, in the order in which they count, and the result that they give."""

from collections import deque
from graphlib import CycleError, TopologicalSorter
from itertools import takewhile

from hsgui.formula.arrays import Value
from hsgui.formula.errors import Unreadable
from hsgui.formula.for_loops import ForLoops
from hsgui.formula.heading import assigned, counters, heading
from hsgui.formula.source import Source
from hsgui.formula.statements import equals_sign, separated
from hsgui.formula.tokens import Lexer, Token

_MAX_TOKENS = 30_000  # a function is read again at each call
Result = tuple[Value, Token, Token]


class Program(ForLoops):
    def __init__(self, source: Source) -> None:
        self.heading = heading(source)
        lexer = Lexer(source, self.heading, assigned(source, self.heading) | counters(source))
        super().__init__(source, separated(source, lexer.tokens()), self.heading.naming)
        self._result: Result | None = None
        self._output, self._has_main, self._tokens_read = self.heading.output, bool(self.heading.kind), 0
        self._bodies: dict[str, list[int]] = {}
        self._constants: dict[str, Value | None] = {}  # those defined before the function
        starts = [0, *(place + 1 for place, token in enumerate(self.tokens) if token.kind == ";")]
        starts = self._ordered(self._main([start for start in starts if self.tokens[start].kind not in (";", "stop")]))
        if not starts:
            raise self.error("there is nothing to read; try x^2 + y^2", self.tokens[-1])
        self.lists_fit = len(starts) > 1
        value, first, last = self._run(starts, self.heading.kind == "block")
        if self.unread and not self._has_main:
            name, token = self.unread.popitem()
            cause = f"{name!r} is never used, and the last statement is the result: paste one formula alone"
            raise self.error(cause, token)
        try:
            self.formula = self.arrays.lettered(self.one(value))
        except Unreadable as cause:
            raise self.error(str(cause), first, last) from None

    def _words(self, start: int) -> list[Token]:
        rest = (self.tokens[place] for place in range(start, len(self.tokens)))
        return list(takewhile(lambda token: token.kind not in (";", "stop"), rest))

    def _names(self, start: int) -> set[str]:
        return {token.text for token in self._words(start) if token.kind == "helper"}

    def _main(self, starts: list[int]) -> list[int]:
        """Sets aside the statements of the functions that the main one calls."""
        main = body = list[int]()
        for start in starts:
            token = self.tokens[start]
            if token.kind == "local":
                body = self._bodies[token.text] = []
                continue
            body = main if token.kind in ("block", "heading") else body
            body.append(start)
            body = main if token.kind == "return" and self.notation.python else body
        return main

    def _ordered(self, starts: list[int]) -> list[int]:
        """Definitions that follow the formula, as after "where", go before it."""
        tokens = self.tokens
        wheres = [place for place, token in enumerate(tokens) if token.text == "where" and token.kind == ";"]
        mains = [start for start in starts if tokens[start].kind == "heading"]
        mains += [start for start in reversed(starts) if wheres and start < wheres[0]]
        if starts and not mains and not self.notation.code:
            later = {name for start in starts[1:] for name in self.targets(start)} - {*self.targets(starts[0])}
            unknown = {name for name in later if not self.naming.pattern.fullmatch(name.lower())}
            mains = [starts[0]] if unknown & self._names(starts[0]) else []
        if not mains:
            return starts
        self._has_main, cut = True, starts.index(mains[0])
        defined, earlier = {}, {name for start in starts[:cut] for name in self.targets(start)}
        for start in starts[cut + 1 :]:
            if not (names := self.targets(start)):
                raise self.error(
                    "only definitions such as a = 2 can follow the formula; bounds are a setting", tokens[start]
                )
            for name in names:
                if name in defined or name in earlier or (name in self.naming.letters and not self.notation.program):
                    raise self.error(f"{name!r} is a variable, or has a value already", tokens[start])
                defined[name] = start
        needs = {
            start: {defined[word] for word in self._names(start) if word in defined} - {start}
            for start in starts[cut + 1 :]
        }
        try:
            return [*starts[:cut], *TopologicalSorter(needs).static_order(), mains[0]]
        except CycleError as cycle:
            raise self.error("these definitions depend on each other", tokens[cycle.args[1][0]]) from None

    def _run(self, starts: list[int], is_function: bool) -> Result:
        self.waiting, self._result, self.last = deque(starts), None, None
        while self.waiting:
            self.statement()
        if self._result:
            return self._result
        if self.last is None or (is_function and not self._output):
            raise self.error("this function gives no result", self.previous)
        name, first, last = self.last
        if (name := self._output or name) not in self.helpers:
            raise self.error(f"this function never sets its result, {name!r}", self.previous)
        return self.helper(name, first), first, last

    def statement(self) -> None:
        self.place = self.waiting.popleft()
        first = self.peek()
        self._tokens_read += len(self._words(self.place))
        if self._tokens_read > _MAX_TOKENS:
            raise self.error("with every call written out, this is too long", first)
        if first.kind == "end" and self._output and not self.waiting:
            return
        if self._result:
            raise self.error("the result is given already: paste one formula alone", first)
        if self.accept("block", "heading"):
            self._constants = {
                name: value for name, value in self.helpers.items() if name.lower() not in self.naming.letters
            }
            self.helpers = dict(self._constants)
        if first.kind == "for" and self.notation.program:
            return self.for_loop(self.take())
        if first.kind == "for":
            raise self.unexpected()
        if first.kind != "heading" and equals_sign(self, self.place) is not None:
            self.assignment(first)
        elif self.loop:
            raise self.error("a loop can hold only assignments and loops, each on a line of its own", first)
        elif self.accept("return") and self._output:
            self.waiting.clear()
        elif first.kind != "block":
            start = self.peek()
            self._result = self.expression(), start, self.previous
        self.finish()

    def function(self, token: Token) -> Value:
        if not (local := self.heading.functions.get(token.text)):
            return super().function(token)
        arguments, _ = self.arguments(token, token.text)
        if token.text not in self._bodies:
            raise self.error(f"a bracket before the heading of {self.shown(token)} is never closed", token)
        if len(arguments) != len(local.names):
            raise self.error_since(f"{self.shown(token)} has {len(local.names)} arguments, not {len(arguments)}", token)
        caller = self.place, self.helpers, self.waiting, self.last, self.loop, self.filling, self._output
        self.helpers = self._constants | dict(zip(local.names, arguments, strict=True))
        self.loop, self.filling, self._output = None, set(), local.output
        with self.nested(token, ""):
            value, _, _ = self._run(self._bodies[token.text], is_function=True)
        self.place, self.helpers, self.waiting, self.last, self.loop, self.filling, self._output = caller
        self._result = None
        return value
