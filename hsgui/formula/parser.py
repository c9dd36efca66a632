"""The grammar of one expression. It is built in layers, each a class on the last, from `Cursor` up to here."""

import math
from dataclasses import replace

from hsgui.formula.arrays import Array, Value
from hsgui.formula.calls import Calls
from hsgui.formula.commas import SEPARATED
from hsgui.formula.cursor import MAX_DEPTH, TOO_DEEP
from hsgui.formula.errors import Unreadable
from hsgui.formula.names import REDUCTIONS
from hsgui.formula.tokens import CLOSERS, FUNCTION_KINDS, OPERANDS, RELATIONS, Token
from hsgui.formula.tree import Apply, Number, Running


class Parser(Calls):
    def expression(self) -> Value:
        """With MATLAB's ranges, and inside brackets with a comparison, which gives 1 or 0."""
        first, parts = self.peek(), [self.sum()]
        while len(parts) < 3 and self.place not in self.stops and not self.notation.from_zero and self.accept(":"):
            parts.append(self.sum())
        if len(parts) > 1:
            with self.blaming(first):
                return self.arrays.stepping(parts[0], parts[1] if parts[2:] else Number(1.0), parts[-1], True, "row")
        if not self.within or self.peek().kind not in RELATIONS or self.peek().text == "=":
            return parts[0]
        relation, right = self.take(), self.sum()
        if self.peek().kind in RELATIONS:
            raise self.error("compare two values at a time: (0 < x)*(x < 1)", self.peek())
        operation = "==" if relation.kind == "=" else "<=" if "=" in relation.text else "<"
        return self.combined(first, operation, *((right, parts[0]) if relation.kind == "≥" else (parts[0], right)))

    def sum(self) -> Value:
        first, value = self.peek(), self.product()
        while self.place not in self.stops and (sign := self.accept("+", "-")):
            value = self.combined(first, sign.kind, value, self.product())
        return value

    def product(self, argument: bool = False) -> Value:
        """An `argument` without brackets ends at any operator or function: sin 2x cos y / 2."""
        first, value = self.peek(), self.power()
        while True:
            if argument and (self.peek().kind in FUNCTION_KINDS or not self._factor_follows()):
                return value
            if self._remainder_follows() or self.peek().kind in ("*", "/", "//", "%", "@"):
                operator = self.take()
            elif not self._factor_follows():
                return value
            elif self.notation.program or (
                self.peek().kind == "number" and self.previous.kind not in (*CLOSERS.values(), "|", "‖")
            ):
                raise self.error(f"an operator such as * or ^ is missing before {self.shown(self.peek())}", self.peek())
            else:
                operator = self.peek()._replace(kind="*", text="*")
            place, right = self.place - 1, self.power()
            value = self._multiplied(first, operator, place, value, right)

    def _multiplied(self, first: Token, operator: Token, place: int, left: Value, right: Value) -> Value:
        if operator.kind == "%" and self.notation.matlab and not self.notation.python:
            cause = "write mod for a remainder, or # before a comment"
            self.source.doubt(cause, operator.start, operator.end, (operator.start, operator.end, " mod "))
        if operator.kind in ("%", "function"):
            return self.combined(first, "mod", left, right)
        if operator.kind == "//":
            return self.combined(first, "floor", self.combined(first, "/", left, right))
        with self.blaming(first):
            if operator.kind == "@":
                return self.dot(left, right)
            if operator.text == "*" and self._is_matrix_product(left, right):
                self.matrix_products.append((place, self.place))
                return self.dot(left, right)
        return self.combined(first, operator.kind, left, right)

    def _is_matrix_product(self, left: Value, right: Value) -> bool:
        """MATLAB's x*x'. Two vectors that nothing has made rows or columns are multiplied element by element."""
        if not (isinstance(left, Array) and isinstance(right, Array)) or left.lie == right.lie == "given":
            return False
        if self.has_y and (left.bare or right.bare):
            return False
        if not (left.rows or right.rows) and (left.lie in ("column", right.lie) or right.lie == "row"):
            raise Unreadable("write .* to multiply element by element, or a row times a column for their sum")
        return True

    def _remainder_follows(self) -> bool:
        if self.peek().kind != "function" or self.peek().text != "mod" or self.place in self.stops:
            return False
        commas = self.listed_commas(self.place + 1)
        if len(commas) == 1 and self.between_digits(commas[0]) and self.gap(self.place + 1):  # y mod (1,5)
            self.source.doubt(*self.both_readings(commas[0]), self.respelled(commas[0], ", "))
        return not commas

    def _factor_follows(self) -> bool:
        token = self.peek()
        if self.place in self.stops or token.text == "⟧" or token.kind == self.within == "‖":
            return False
        if token.text != "|" or self.within != "|":
            return token.kind in (*OPERANDS, "|", "‖")
        # Between bars, a bar after a value closes them, unless two will close together later: |x - 2|y||.
        if self.peek(1).kind not in OPERANDS:
            return False
        ahead = 2
        while self.peek(ahead).kind not in ("|", "stop"):
            ahead += 1
        return self.peek(ahead + 1).kind == "|" and self.peek(ahead + 2).kind not in (*OPERANDS, "|")

    def power(self) -> Value:
        """Powers group from the right and bind tighter than a sign: -2^-3^2 is -(2^(-(3^2)))."""
        tower, carets = [(self.negative(), self.peek(), self._postfix(self.peek(), self.atom()))], []
        while caret := self.accept("^"):
            if len(tower) > MAX_DEPTH:
                raise self.error(TOO_DEEP, caret)
            carets.append(caret)
            tower.append((self.negative(), self.peek(), self._postfix(self.peek(), self.atom())))
        typed_carets = all(self.source.excerpt(caret.start, caret.end).isascii() for caret in carets)
        if len(carets) > 1 and self.notation.matlab and not self.notation.program and typed_carets:
            end = self.previous.end
            edits = [edit for caret in carets[:-1] for edit in ((caret.end, caret.end, "("), (end, end, ")"))]
            self.source.doubt("write (a^b)^c, as MATLAB reads it, or a^(b^c)", tower[0][1].start, end, *edits)
        value = self._from_left(tower) if self.notation.matlab and self.notation.program else self._from_right(tower)
        if carets and self.previous.kind == "'" and isinstance(value, Array) and not isinstance(tower[-1][2], Array):
            return self.arrays.transposed(value)  # in x.^2' it is the whole power that is transposed
        return value

    def _signed(self, negative: bool, first: Token, value: Value) -> Value:
        return self.combined(first, "neg", value) if negative else value

    def _from_right(self, tower: list[tuple[bool, Token, Value]]) -> Value:
        value = self._signed(*tower[-1])
        for negative, first, base in reversed(tower[:-1]):
            value = self._signed(negative, first, self.combined(first, "^", base, value))
        return value

    def _from_left(self, tower: list[tuple[bool, Token, Value]]) -> Value:
        negative, first, value = tower[0]
        for step in tower[1:]:
            value = self.combined(first, "^", value, self._signed(*step))
        return self._signed(negative, first, value)

    def _postfix(self, first: Token, value: Value) -> Value:
        named = first if first.kind in ("name", "helper") else None
        while True:
            if isinstance(value, Array) and self.subscript_follows(value, named):
                value = self.subscripted(value, first)
            elif self.peek().kind == "'" and (isinstance(value, Array) or self.notation.matlab):
                self.take()
                value = self.arrays.transposed(value) if isinstance(value, Array) else value
            elif method := self.accept("method"):
                with self.blaming(first):
                    value = self._method(method, value)
            elif self.notation.program and self.peek().kind in ("(", "[") and self.touching and first.kind != "number":
                kind = (
                    "changes in the loop, so it takes no subscript there"
                    if isinstance(value, Running)
                    else "is one number, so it takes no subscript"
                )
                raise self.error(f"{self.shown(first, self.previous)} {kind}", first, self.peek())
            else:
                return value
            named = None

    def _method(self, token: Token, value: Value) -> Value:
        if token.text == "t":
            return replace(self.arrays.transposed(value), lie=value.lie) if isinstance(value, Array) else value
        if token.text == "size":
            return self.vector_function("len", [value])
        if token.text == "shape":
            return self.size(value, self.atom() if self.peek().kind == "[" else None)
        if self.peek().kind != "(":
            raise Unreadable(f"write .{token.text}(), with its brackets")
        arguments, axis = list[Value](), None
        if self.peek(1).kind == ")":
            self.place += 2
        elif self.peek(1).kind == "axis":
            opener = self.take()
            with self.nested(self.take()):
                axis = self.expression()
            self.close(opener)
        else:
            arguments, axis = self.arguments(token, "dot")
        if token.text in REDUCTIONS:
            return self.called(token, token.text, self.ranges.open(self.ranges.new_loop()), [value, *arguments], axis)
        if len(arguments) != (token.text == "dot"):
            raise Unreadable("this takes one vector" if token.text == "dot" else "this takes no argument")
        return self.vector_function(token.text, [value, *arguments])

    def atom(self) -> Value:
        token = self.peek()
        if token.kind == "end" and self.ends:
            self.take()
            with self.blaming(token):
                return self.arrays.count(self.ends[-1])
        if token.kind not in (*OPERANDS, "|", "‖"):
            raise self.missing()
        self.take()
        if token.kind == "number":
            number = Number(self.number(token))
            with self.blaming(token):
                return self.arrays.checked(number)
        if token.kind in ("name", "helper"):
            return self.named(token)
        if token.kind in FUNCTION_KINDS:
            return self.function(token)
        if token.kind in ("|", "‖"):
            return self._between_bars(token)
        start = self.place - 1
        loops = self.inside(start, "for")
        if not loops and token.kind != "{" and self.is_list(start):
            return self._list(token)
        with self.nested(token, "("):
            value = self.generator(loops[0]) if loops else self.expression()
        self.close(token)
        return value

    def _between_bars(self, token: Token) -> Value:
        if token.kind == "‖":
            loop = self.ranges.open(self.ranges.new_loop())
            with self.nested(token, "‖"):
                body = self.sum()
            self.close(token)
            if not isinstance(body, Array):
                raise self.error_since("a norm is of a vector; write |...| for the size of one number", token)
            return self.finished(token, "norm", loop, body, self._order() if self.accept("_") else None)
        inner = self.place
        with self.nested(token, "|"):
            value = self.sum()
        self.close(token)
        if (vector := self._within_double_bars(inner, value)) and self._is_norm(token, inner):
            loop = self.ranges.open(self.ranges.new_loop())
            return self.finished(token, "norm", loop, vector, self._order() if self.accept("_") else None)
        return self.combined(token, "abs", value)

    def _within_double_bars(self, inner: int, value: Value) -> Array | None:
        """Return the v of ||v||, given what stands within the outer bars, if v can be a vector."""
        if not (isinstance(value, Array) and self.tokens[inner].kind == self.peek(-2).kind == "|"):
            return None
        if not (isinstance(value.element, Apply) and value.element.operation == "abs"):
            return None
        return replace(value, element=value.element.operands[0])

    def _is_norm(self, opener: Token, inner: int) -> bool:
        """Whether the ||v|| just read is a norm. Beside a y, or within a sum, x may be one variable."""
        cause = "write norm(x), or |x| for one variable"
        edits = self.respelled(inner, "("), self.respelled(self.place - 2, ")")
        in_sum = self.ranges.depth > (self.source.label != "formula")  # a constraint is a loop of its own
        if not (self.has_y or in_sum):
            return self.source.departs(cause, opener.start, self.previous.end, *edits)
        if [token.text for token in self.tokens[inner - 1 : self.place] if token.kind == "|"] == ["|"] * 4:
            self.source.doubt(cause, opener.start, self.previous.end, *edits)
        return False

    def _order(self) -> Value:
        opener = self.accept(*CLOSERS)
        order = Number(math.inf) if self.accept("inf") else self.script()
        if opener:
            self.close(opener)
        return order

    def _list(self, opener: Token) -> Value:
        rows: list[list[Value]] = [[]]
        with self.nested(opener, SEPARATED):
            while True:
                rows[-1].append(self.expression())
                separator = self.accept(",")
                if (not separator and self.place not in self.stops) or self.peek().kind == CLOSERS[opener.kind]:
                    break
                ends_line = "\n" in self.gap(self.place) and not self.notation.python
                if ends_line or (separator and separator.text == ";"):
                    rows.append([])
        self.close(opener)
        with self.blaming(opener):
            lie = "row" if self.notation.matlab or len(rows) > 1 else "given"
            return self.arrays.listed([list(map(self.one, row)) for row in self._nested_rows(rows)], lie)

    def _nested_rows(self, rows: list[list[Value]]) -> list[list[Value]]:
        """numpy's [[1, 2], [3, 4]]."""
        lists = [item for item in rows[0] if isinstance(item, Array) and item.length.fixed and not item.rows]
        if len(rows) > 1 or len(lists) < len(rows[0]) or self.notation.matlab:
            return rows
        return [self.arrays.items(row) for row in lists]
