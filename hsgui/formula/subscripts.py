"""Subscripts and slices, which count from 1 in print and in MATLAB, and from 0 in Python."""

import re

from hsgui.formula.arrays import Array, Value, element, index_of, node_of
from hsgui.formula.commas import SEPARATED
from hsgui.formula.errors import Unreadable
from hsgui.formula.index import ONE, Index
from hsgui.formula.tokens import CLOSERS, Token
from hsgui.formula.tree import Count, Node, Number
from hsgui.formula.variables import Variables

_SUBSCRIPTS = "a subscript is a whole number, or is made of i and n, as in x_2, x_{i+1} or x_{n-1}"
Choice = Index | Array | None  # a place, several, or all


class Subscripts(Variables):
    ends: tuple[Index, ...] = ()  # what MATLAB's `end` stands for
    two_subscripts = False  # x(:, 1) was used, which is taken for one variable

    def subscript_follows(self, array: Array, named: Token | None) -> bool:
        """`named` is the name that the array was just read from."""
        kind, program = self.peek().kind, self.notation.program
        if self.place in self.stops:
            return False
        if kind == "[":
            if program or self.inside(self.place, ":") or (self.touching and (named or not array.bare)):
                return True
            return self.touching and self.notation.python and self._picks_one()
        if named and kind == "(":
            return program or (self.touching and (named.text in self.helpers or self._round_subscript()))
        return kind == "_" or bool(named and kind == "number" and self.touching)

    def _picks_one(self) -> bool:
        """np.abs(x)[0]"""
        if not (self.peek(1).text.isdecimal() and self.peek(2).kind == "]"):
            return False
        edit = (self.peek().start, self.peek().end, " [")
        return self.source.departs("write * for a product", self.peek().start, self.peek(2).end, edit)

    def _round_subscript(self) -> bool:
        """x(1) is a subscript, as in MATLAB, but x(1 - y) is a product."""
        opener, closer = self.place, self.closers[self.place]
        if self.inside(opener, ":", "end"):
            return True
        inner = self.tokens[opener + 1 : min(closer, opener + 20)]
        shape = "".join(map(self._shape, inner))
        if commas := self.inside(opener, ","):
            if not self.all_decimal(commas):
                return True
            in_a_row = (
                shape == "1,1" and "1" in (inner[0].text, inner[2].text) and "0" not in (inner[0].text, inner[2].text)
            )
            return in_a_row and self.separates(commas, self.notation.matlab)
        if re.fullmatch(r"\+?1|i([-+]1)?", shape):
            return True
        if not re.fullmatch(r"[-+*/()1ih]*[ih][-+*/()1ih]*", shape) or shape[0] == "-":
            return False
        typed, span = self.shown(self.previous, self.tokens[closer]), (self.previous.start, self.tokens[closer].end)
        cause = f"{typed} may be a subscript or a product: write x_{{...}} or x*(...)"
        if any(token.kind == "helper" for token in inner):
            if not self.notation.like_matlab:
                raise self.source.error(f"this is ambiguous: {cause}", *span)
            return True
        if self.notation.matlab:
            self.source.doubt(cause, *span, self.respelled(opener, " ("))
        return False

    def _shape(self, token: Token) -> str:
        """1 for a whole number, i for a counter or n, and h for a name that holds a whole number."""
        if token.kind == "number":
            return "1" if token.text.isdecimal() else "?"
        if token.kind == "helper" and isinstance(value := self.helpers.get(token.text), Node):
            return "i" if isinstance(value, Count) else "?" if index_of(value) is None else "h"
        if token.kind in ("name", "helper"):
            return "i" if token.text in ("i", "n", "d", "dim") and token.text not in self.naming.letters else "?"
        return token.kind if len(token.kind) == 1 else "?"

    def script(self) -> Value:
        """The one number or name of x_2 or of a sum's ^n."""
        token = self.take()
        if token.kind == "number":
            return Number(float(token.text))
        if token.kind in ("name", "helper"):
            return self.named(token)
        raise self.error(_SUBSCRIPTS, token)

    def subscripted(self, array: Array, first: Token) -> Value:
        self.subscripts = True
        square = not self.accept("_") and self.peek().kind == "["
        with self.blaming(first):
            if self.peek().kind not in CLOSERS:
                return self.arrays.picked(
                    array, *self._on_axes(array, [self._choice(self.script(), array.length, first)])
                )
            opener, start, choices, outer = self.take(), self.place - 1, list[Choice](), self.ends
            axes = [array.rows, array.length] if array.rows and (square or self.inside(start, ",")) else [array.length]
            with self.nested(opener, SEPARATED, spare=1):
                while not choices or self.accept(","):
                    length = axes[min(len(choices), len(axes) - 1)]
                    self.ends = (*outer, length)
                    if self.peek().kind in (":", "..") and self.peek(1).kind in (",", *CLOSERS.values()):
                        self.take()
                        choices.append(None)
                    elif square:
                        choices.append(self._in_square_brackets(start, length, first))
                    else:
                        choices.append(self._choice(self.expression(), length, first))
            self.ends = outer
            self.close(opener)
            if choices == [None] and not array.rows:
                return Array(array.element, array.length, lie=array.lie if square else "column")
            if array.rows and square and len(choices) == 1:
                choices.append(None)
            return self.arrays.picked(array, *self._on_axes(array, choices))

    def _on_axes(self, array: Array, choices: list[Choice]) -> list[Choice]:
        if len(choices) == (2 if array.rows else 1):
            return choices
        if array.rows or len(choices) > 2:
            raise Unreadable("a matrix takes two subscripts, and a vector one")
        if array.lie == "row" and choices[0] not in (None, ONE):
            raise Unreadable("this has one row: keep a matrix's line breaks, or put ; between its rows")
        if choices[0] is None:
            self.takes_rows()
        self.two_subscripts |= None in choices
        for whole in (None, ONE):
            if whole in choices:
                choices.remove(whole)
                return choices
        raise Unreadable("this is one vector, so one of two subscripts must be 1 or a colon")

    def _choice(self, value: Value, length: Index, first: Token, from_zero: bool = False) -> Choice:
        if isinstance(value, Array) and not value.bare:
            shifted = self.arrays.combined("+", value, Number(1.0)) if from_zero else value
            return Array(element(shifted), value.length, value.rows)
        if (place := index_of(value)) is None:
            raise Unreadable(_SUBSCRIPTS)
        if place.fixed is not None and place.fixed < 0:
            return length + place + 1  # x[-1] is the last, as in Python
        if from_zero or (place.fixed is not None and self.from_zero):
            return place + 1
        if place.fixed == 0 and not self.notation.program:
            self.zero = self.zero or (first, self.tokens[self.place - (self.peek().kind not in CLOSERS.values())])
            return ONE
        self.from_one |= bool(place.counters)
        return place

    @property
    def from_zero(self) -> bool:
        return self.naming.from_zero or self.source.guess.from_zero

    def _in_square_brackets(self, opener: int, length: Index, first: Token) -> Choice:
        self.stops.update(self.inside(opener, ":"))
        start = self.place
        value = None if self.peek().kind == ":" else self.expression()
        if value is None or self.peek().kind == ":":
            return self._slice(value, length)
        if self.notation.from_zero or (isinstance(value, Array) and self.notation.python):
            return self._choice(value, length, first, from_zero=True)
        place, shape = index_of(value), "".join(map(self._shape, self.tokens[start : self.place]))
        if place is None or place.counters or place == length or (place.fixed is not None and place.fixed <= 0):
            return self._choice(value, length, first)
        from_zero = self.from_zero or self.naming.python
        # 1.0.0 counted x[1] from 1 unless there was an x[0], and x[n-1] from 1 even then.
        in_print = shape == "i-1" and self.tokens[start].kind == "name" and not self.naming.python
        if in_print if from_zero else self.notation.python:
            closer = self.closers[opener]
            cause = (
                "a subscript counts from 0 in Python, and from 1 in print, R and Julia: begin with lambda x:, or write"
                " x_{...}"
            )
            edits = self.respelled(opener, "_{"), self.respelled(closer, "}")
            self.source.doubt(cause, first.start, self.tokens[closer].end, *edits)
            from_zero = False
        return self._choice(value, length, first, from_zero)

    def _slice(self, start: Value | None, length: Index) -> Array:
        parts = [start]
        while len(parts) < 3 and self.accept(":"):
            parts.append(None if self.peek().kind in (":", ",", "]") else self.expression())
        start, stop, step = (*parts, None)[:3]
        falls = step is not None and (element(step).value or 0) < 0

        def counted(end: Value | None, usual: Index) -> Value:
            if end is not None and (number := element(end).value) is not None and number < 0:
                return self.arrays.combined("+", node_of(length), end)
            return node_of(usual) if end is None else end

        first, last = counted(start, length - 1 if falls else Index()), counted(stop, Index(-1) if falls else length)
        places = self.arrays.stepping(first, step or Number(1.0), last, included=False)
        return Array(element(self.arrays.combined("+", places, Number(1.0))), places.length)
