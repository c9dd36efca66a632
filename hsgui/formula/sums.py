"""Sums, products, means, norms and extremes."""

import math
import re
from dataclasses import replace

from hsgui.formula.arrays import Array, Value, element
from hsgui.formula.errors import Unreadable
from hsgui.formula.loops import Loops
from hsgui.formula.names import REDUCTIONS
from hsgui.formula.ranges import Loop
from hsgui.formula.tokens import CLOSERS, RELATIONS, Token
from hsgui.formula.tree import Number

_ENDS_A_SUM = (",", ";", "for", *RELATIONS)


class Sums(Loops):
    def product(self, argument: bool = False) -> Value:
        raise NotImplementedError

    def summand(self, loop: Loop) -> Value:
        """After ∑: up to the next + or -, unless later terms use the index too, as in ∑ x_i^4 - 16 x_i^2."""
        first, body = self.peek(), self.product()
        return body if self.peek().kind not in ("+", "-") else self._later_terms(first, body, loop)

    def _later_terms(self, first: Token, body: Value, loop: Loop) -> Value:
        uses: list[bool] = []
        inner_sum = False
        for place in self.level(self.place):
            token = self.tokens[place]
            if token.kind in _ENDS_A_SUM or place in self.stops:
                break
            if token.kind in ("+", "-") and self.tokens[place - 1].kind not in ("^", "*", "/", "+", "-"):
                uses.append(False)
                inner_sum = False
            for part in self.tokens[place : self.closers.get(place, place) + 1]:
                inner_sum |= part.kind in ("∑", "∏") or (part.kind == "function" and part.text in REDUCTIONS)
                if uses and not inner_sum and part.text in (loop.name, self.naming.vector + loop.name):
                    uses[-1] = True
        while any(uses) and (sign := self.accept("+", "-")):
            body = self.combined(first, sign.kind, body, self.product())
            if uses.pop(0) and uses and not any(uses):
                raise self.error("this is ambiguous: put brackets around the terms of the sum", first, self.peek())
        return body

    def finished(self, token: Token, name: str, loop: Loop, body: Value, option: Value | None = None) -> Value:
        """Closes the loop of a sum and the like. `option` is the order of a norm."""
        with self.blaming(token):
            if name == "norm":
                return self._norm(token, loop, body, option)
            # With a fixed upper limit, a plain x is not x_i: sum_{i=1}^{5} cos(i x).
            kept = body if isinstance(body, Array) and body.bare and loop.last and not loop.last.terms else None
            term = element(body)
            if isinstance(body, Array) and not kept:
                self.within_vector(loop, body)
                term = self.arrays.at(body, loop.index)
            span = self.ranges.close(within_n=not isinstance(body, Array))
            node = self.arrays.reduction(REDUCTIONS[name], term, span)
            total = replace(kept, element=node) if kept else node
            return (
                total
                if name != "mean"
                else self.arrays.combined("/", total, self.arrays.count(span.last - span.first + 1))
            )

    def within_vector(self, loop: Loop, vector: Array) -> None:
        """Put before the loop's other needs, so that it is the vector that gives it its length."""
        earlier, loop.needs = loop.needs, []
        self.ranges.require_within(loop.index, vector.length)
        loop.needs += earlier

    def _norm(self, token: Token, loop: Loop, body: Value, order: Value | None) -> Value:
        power = 2.0 if order is None else element(order).value
        if power is None or not power >= 1:
            raise Unreadable("the order of a norm is a number, 1 or more, or inf")
        if power == 2:
            return self.arrays.combined("sqrt", self.finished(token, "sum", loop, self._raised(body, 2.0)))
        sizes = self.arrays.combined("abs", body)
        if power in (1, math.inf):
            return self.finished(token, "sum" if power == 1 else "max", loop, sizes)
        total = self.finished(token, "sum", loop, self._raised(sizes, power))
        return self.arrays.combined("^", total, self.arrays.combined("/", Number(1.0), Number(power)))

    def _raised(self, value: Value, power: float) -> Value:
        return self.arrays.combined("^", value, Number(power))

    def called(self, token: Token, name: str, loop: Loop, arguments: list[Value], axis: Value | None) -> Value:
        """For sum(...) and the like, whose closing bracket was just taken."""
        body, *options = arguments
        order = options.pop(0) if name == "norm" and options else None
        with self.blaming(token):
            if options and name == "sum" and "**" in self.source.text and not self._has_axes(token):
                raise Unreadable("Python's own sum takes a first term here, and numpy's an axis: leave it out")
            axis = options.pop(0) if options and axis is None else axis
            if options or (axis is not None and _whole(axis) not in (-1, 0, 1, 2)):
                many = "add its terms with +" if name == "sum" else "list its terms in square brackets"
                raise Unreadable(f"{self.shown(token)} takes one vector, and perhaps an axis: {many}")
            along = None if axis is None else _whole(axis) in ((-1, 1) if self.notation.python else (2,))
            if along and _whole(axis or body) > 0:
                self.takes_rows()
            if isinstance(body, Array) and body.rows and name != "norm":
                self.ranges.drop()
                return self._of_matrix(name, body, along)
            alone = not isinstance(body, Array) and loop.counter not in body.free and not loop.first
            if alone and (element(body).varies or axis is not None) and self._is_itself(token, name, axis is not None):
                self.ranges.drop()
                return self.arrays.combined("abs", body) if name == "norm" else body
        return self.finished(token, name, loop, body, order)

    def _has_axes(self, token: Token) -> bool:
        return (
            self.notation.matlab
            or token.kind == "method"
            or self.source.in_module(token.start)
            or (self.notation.program and "import *" in self.source.typed)
        )

    def _is_itself(self, token: Token, name: str, has_axis: bool) -> bool:
        """The sum of one number is that number in code, but n times it in print."""
        if self.two_subscripts and not has_axis:
            raise Unreadable("a subscript such as x(:, 1) is one variable here: write x for all of them")
        if self.notation.program:
            if self.naming.declared > 1:
                raise Unreadable("each argument of this function is one variable: give the others values, as in a = 2")
            return True
        if name not in ("sum", "prod", "norm") or self.previous.kind not in CLOSERS.values():
            return has_axis
        cause = f"{self.shown(token)} has one number in it, not a vector: leave it out, or end it with , i = 1..n"
        if re.search(r"\[ *- *\d+ *\]", self.source.text):
            cause += "; x[-1] is the last variable, so write x(2:n) for R's x[-1]"
        if self.matrix_products:
            cause += "; a*b is a dot product, so write a.*b for R's a*b"
        closer = self.previous
        doubt = cause, token.start, closer.end, (closer.start, closer.start, ", i = 1..n")
        if has_axis or self.notation.code:
            return has_axis or self.source.departs(*doubt)
        self.source.doubt(*doubt)
        return False

    def _of_matrix(self, name: str, matrix: Array, along: bool | None) -> Value:
        value: Value = matrix if along else self.arrays.transposed(matrix)
        for _ in range(2 if along is None and not self.notation.matlab else 1):
            assert isinstance(value, Array)
            length, value = value.length, self.arrays.reduced(REDUCTIONS[name], value)
            value = self.arrays.combined("/", value, self.arrays.count(length)) if name == "mean" else value
        return (
            self.arrays.transposed(value) if isinstance(value, Array) and value.lie == "column" and not along else value
        )


def _whole(value: Value) -> int:
    number = element(value).value
    return int(number) if number is not None and number.is_integer() else -2
