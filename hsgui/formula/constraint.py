"""The comparisons in one constraint's text."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from hsgui.formula.arrays import Array, Value
from hsgui.formula.heading import Heading, counters
from hsgui.formula.names import Naming
from hsgui.formula.parser import Parser
from hsgui.formula.ranges import Loop
from hsgui.formula.source import Source
from hsgui.formula.tokens import OPERANDS, RELATIONS, VALUE_ENDS, Lexer
from hsgui.formula.tree import Comparison, Node


class Constraint(Parser):
    def __init__(self, source: Source, naming: Naming, helpers: Mapping[str, Node], sums: int) -> None:
        tokens = Lexer(source, Heading(naming), {*helpers} | counters(source)).tokens()
        super().__init__(source, tokens, naming, sums)
        self.helpers |= helpers
        self.lists_fit = True
        self.comparisons: list[Comparison] = []
        start = self.clause_in(0)
        given, end = (None, 0) if start is None else self.clause(start)
        self._find_joints(len(tokens) if start is None else start)
        while not self.comparisons or (self.place != start and self._another_follows()):
            loop = self.ranges.new_loop()
            self._chain(replace(given, counter=loop.counter, needs=[]) if given else loop)
        self.place = end if self.place == start else self.place
        self.accept(",")
        if self.peek().kind != "stop":
            raise self.unexpected()

    def _another_follows(self) -> bool:
        joined = self.accept(",", "and") or self.place in self.stops
        self.accept("and")
        return bool(joined) and self.peek().kind != "stop"

    def _find_joints(self, end: int) -> None:
        """Where two constraints may have run together: 0<x<1,0<y<1, or x > 0 y > 0."""
        tokens, places = self.tokens, [place for place in self.level(0) if place < end]
        relations = [place for place in places if tokens[place].kind in RELATIONS]
        names = [place for place in range(min(end, len(tokens))) if tokens[place].kind in ("name", "helper")]
        for left, right in pairwise(relations):
            between = [place for place in places if left < place < right]
            if any(tokens[place].kind in (",", "and") and not self.between_digits(place) for place in between):
                continue
            for place in between:
                token, before = tokens[place], tokens[place - 1]
                if not (names and names[0] < place <= names[-1] and before.kind in VALUE_ENDS):
                    continue
                if token.kind == ",":
                    self.source.doubt(*self.both_readings(place), self.respelled(place, "."))
                elif token.kind in (*OPERANDS, "-") and self.gap(place):
                    self._at_space(place)

    def _at_space(self, place: int) -> None:
        token, before = self.tokens[place], self.tokens[place - 1]
        cause, new_line = "write a comma between two constraints, or * for a product", "\n" in self.gap(place)
        if token.kind == "-":
            if new_line and self.source.departs(cause, token.start, token.end, (before.end, token.start, " ")):
                self.stops.add(place)
        elif new_line or (before.kind == "number" and self.tokens[place - 2].kind in RELATIONS and token.text != "mod"):
            doubt = cause, token.start, token.end, (before.end, token.start, " * ")
            if not new_line:
                self.source.doubt(*doubt)
            elif self.source.departs(*doubt):
                self.stops.add(place)

    def _chain(self, loop: Loop) -> None:
        first, relations = self.peek(), []
        self.stops.discard(self.place)
        with self.counting(loop):
            sides = [self.expression()]
            while relation := self.accept(*RELATIONS):
                relations.append(relation.kind)
                sides.append(self.expression())
        if not relations:
            if self.peek().kind not in (",", "and", "stop"):
                raise self.unexpected()
            each = "each part between commas is a constraint, and " * (
                len(self.comparisons) > 0 or self.peek().kind == ","
            )
            raise self.error_since(f"{each or 'a constraint '}needs <=, >= or =, as in x + y <= 1", first)
        with self.blaming(first):
            vectors = [side for side in sides if isinstance(side, Array)]
            in_step = not all(vector.bare for vector in vectors) or (bool(vectors) and self.notation.bold)
            if in_step:
                for vector in vectors[1:]:
                    self.ranges.same_length(vectors[0].length, vector.length)
                self.within_vector(loop, vectors[0])
            nodes = [self._side(side, loop, in_step) for side in sides]
            if not any(node.free for node in nodes) and not loop.needs:
                self.ranges.drop()
                span = None
            else:
                span = self.ranges.close(within_n=not in_step)._replace(counter="i")
            nodes = [self.arrays.lettered(node, loop.counter) for node in nodes]
        for left, kind, right in zip(nodes, relations, nodes[1:], strict=False):
            self.comparisons.append(Comparison(left, kind, right, span if left.free or right.free else None))

    def _side(self, side: Value, loop: Loop, in_step: bool) -> Node:
        return self.arrays.at(side, loop.index) if in_step and isinstance(side, Array) else self.one(side)
