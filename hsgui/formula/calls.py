"""Functions and their arguments."""

import math
from functools import reduce

from hsgui.formula.arrays import Array, Value, element
from hsgui.formula.commas import AXIS, MODULE, OPTION, SEPARATED
from hsgui.formula.errors import Unreadable
from hsgui.formula.names import INVERSES, PAIRED, RECIPROCALS, REDUCTIONS, VARIADIC
from hsgui.formula.tokens import CLOSERS, OPERANDS, Token
from hsgui.formula.tree import Number
from hsgui.formula.vector_functions import VECTOR_FUNCTIONS, VectorFunctions

# The fewest and the most arguments, where that is not one.
_COUNTS = VECTOR_FUNCTIONS | dict.fromkeys(PAIRED, (2, 2)) | dict.fromkeys(VARIADIC, (2, 10_000))
_COUNTS |= {"log": (1, 2), "round": (1, 2), "where": (3, 3)}
_TAKES = {1: "one argument", 2: "two arguments", 3: "three arguments"}
_COMMAS = dict.fromkeys(("sum", "prod", "mean", "cumsum", "cumprod"), AXIS) | dict.fromkeys(("norm", "round"), OPTION)


class Calls(VectorFunctions):
    def atom(self) -> Value:
        raise NotImplementedError

    def power(self) -> Value:
        raise NotImplementedError

    def negative(self) -> bool:
        negative = False
        while sign := self.accept("+", "-"):
            negative ^= sign.kind == "-"
        return negative

    def function(self, token: Token) -> Value:
        name = {"∑": "sum", "∏": "prod"}.get(token.kind, token.text)
        if name in ("amin", "amax"):
            name = name[1:]
            if self._numpy_axis(token):
                return self._reduction(token, name)
        if name in REDUCTIONS and not (name in VARIADIC and self._compares_arguments()):
            return self._reduction(token, name)
        if name == "√":
            if self.peek().kind in CLOSERS:
                return self.combined(token, "sqrt", self.atom())
            with self.nested(token):
                return self.combined(token, "sqrt", self.power())
        if name == "frac":
            return self.combined(token, "/", self._braced(token), self._braced(token))
        if (
            name == "sqrt"
            and self.peek().kind == "["
            and self.peek(self.closers[self.place] - self.place + 1).kind == "{"
        ):
            return self._root(token, self.atom(), self.atom())
        base = self._script(token) if name == "log" and self.accept("_") else None
        exponent = self._script(token) if self.accept("^") else None
        if exponent is not None and element(exponent).value == -1:
            if name not in INVERSES:
                raise self.error_since("this is ambiguous: name the inverse function, or divide", token)
            name, exponent = INVERSES[name], None
        arguments, axis = self.arguments(token, name)
        with self.blaming(token):
            if axis is not None and name not in ("cumsum", "cumprod", "diff"):
                raise Unreadable(f"{self.shown(token)} takes no axis")
            value = self._call(token, name, arguments + ([] if base is None else [base]))
        return value if exponent is None else self.combined(token, "^", value, exponent)

    def _compares_arguments(self) -> bool:
        """Whether this min or max has several, other than an axis or limits."""
        commas = self.listed_commas(self.place)
        if not commas or self.clause_in(self.place + 1) is not None:
            return False
        after = [token.kind for token in self.tokens[commas[0] + 1 : commas[0] + 3]]
        return after[0] != "axis" and after != ["[", "]"]

    def _numpy_axis(self, token: Token) -> bool:
        """np.max(x, 0) runs along an axis."""
        commas, closer = self.listed_commas(self.place), self.closers.get(self.place, 0)
        if len(commas) != 1 or "".join(each.text for each in self.tokens[commas[0] + 1 : closer]) not in (
            "0",
            "1",
            "-1",
        ):
            return False
        if not self.notation.program:
            cause = "write axis= before an axis, or np.maximum and np.minimum to compare two values"
            self.source.doubt(
                cause, token.start, self.tokens[closer].end, (token.start, token.end, token.text[1:] + "imum")
            )
        return self.notation.program

    def _root(self, token: Token, degree: Value, radicand: Value) -> Value:
        if element(degree).value == 3:
            return self.combined(token, "cbrt", radicand)
        return self.combined(token, "^", radicand, self.combined(token, "/", Number(1.0), degree))

    def _braced(self, token: Token) -> Value:
        if self.peek().kind != "{":
            raise self.error("write frac{a}{b} for a fraction, or mod(x, 1) for a fractional part", token)
        return self.atom()

    def _script(self, token: Token) -> Value:
        with self.nested(token):
            return self.combined(token, "neg", self.atom()) if self.negative() else self.atom()

    def arguments(
        self, token: Token, name: str, clause: tuple[int, int] | None = None
    ) -> tuple[list[Value], Value | None]:
        """Also any `axis=`. `clause` is a span of tokens at the end that has been read already."""
        start, opener = self.place, self.accept(*CLOSERS)
        if not opener:
            if self.peek().kind not in (*OPERANDS, "|", "‖", "-") or self.notation.program:
                raise self.error(f"{self.shown(token)} needs an argument in brackets", token)
            with self.nested(token):
                return [self.product(argument=True)], None
        within, found, axis, outer = (
            self._commas_within(token, name, start, clause),
            list[Value](),
            None,
            self.lists_fit,
        )
        self.lists_fit |= (name in REDUCTIONS and within != SEPARATED) or name in VECTOR_FUNCTIONS
        commas = []
        with self.nested(opener, within):
            if not clause and (loops := self.inside(start, "for")):
                found.append(self.generator(loops[0]))
            while not found or (not (clause and self.place == clause[0]) and self.accept(",")):
                commas += [self.place - 1] * bool(found)
                if found and self.peek().kind == "[" and self.peek(1).kind == "]" and self.peek(2).kind == ",":
                    self.place += 3  # MATLAB's max(x, [], 2)
                    axis = self.expression()
                elif found and self.accept("axis"):
                    axis = self.expression()
                else:
                    found.append(
                        Number(math.inf) if found and name == "norm" and self.accept("inf") else self.expression()
                    )
        self.place, self.lists_fit = clause[1] if clause and self.place == clause[0] else self.place, outer
        self.close(opener)
        if within == SEPARATED and name in (*PAIRED, *VARIADIC, "log") and token.kind == "function" and axis is None:
            self.check_arguments(commas, name, any(isinstance(value, Array) for value in found))
        return found, axis

    def _commas_within(self, token: Token, name: str, opener: int, clause: tuple[int, int] | None) -> str:
        separators = [self.tokens[place].text for place in self.listed_commas(opener)]
        if clause or ";" in separators:  # max(0,5; x)
            return "("
        if name in _COMMAS:
            return _COMMAS[name] + MODULE * self.source.in_module(token.start)
        return SEPARATED if _COUNTS.get(name, (1, 1))[1] > 1 and (separators or name not in VARIADIC) else "("

    def _call(self, token: Token, name: str, arguments: list[Value]) -> Value:
        (fewest, most), combined = _COUNTS.get(name, (1, 1)), self.arrays.combined
        if not fewest <= len(arguments) <= most:
            takes = _TAKES[fewest if len(arguments) < fewest else most]
            bound = "" if fewest == most else "at least " if len(arguments) < fewest else "at most "
            raise Unreadable(f"{self.shown(token)} takes {bound}{takes}, not {len(arguments)}")
        first, one = arguments[0], Number(1.0)
        if name in VECTOR_FUNCTIONS:
            return self.vector_function(name, arguments)
        if name in VARIADIC:
            return reduce(lambda a, b: combined(name, a, b), arguments)
        if name == "log" and len(arguments) == 2:
            if (base := element(arguments[1]).value) in (2, 10):
                return combined(f"log{base:g}", first)
            return combined("/", *(combined("ln", argument) for argument in arguments))
        if name == "round" and len(arguments) == 2:
            scale = combined("^", Number(10.0), arguments[1])
            return combined("/", combined("round", combined("*", first, scale)), scale)
        if name in RECIPROCALS:
            return combined("/", one, combined(RECIPROCALS[name], first))
        if name == "square":
            return combined("^", first, Number(2.0))
        if name in ("log1p", "expm1"):
            return (
                combined("ln", combined("+", one, first))
                if name == "log1p"
                else combined("-", combined("exp", first), one)
            )
        return combined("ln" if name == "log" else PAIRED.get(name, name), *arguments)

    def _reduction(self, token: Token, name: str) -> Value:
        # sum(x)^2 squares the sum, as in code; ∑(x - 1)^2 sums the squares, as in print.
        called = token.kind == "function" and self.peek().kind in CLOSERS
        if called and name in ("sum", "prod") and not (self.touching or self.notation.program):
            called = self._has_second_argument()
        clause = None
        with self.blaming(token):
            loop = self.limits()
        if called and (start := self.clause_in(self.place + 1)) is not None:
            loop, end = self.clause(start)
            clause = start, end
        in_scope = loop.name in self.helpers  # then later terms may use the outer index
        with self.counting(loop):
            if called:
                arguments, axis = self.arguments(token, name, clause)
            else:
                with self.nested(token):
                    body = self.product() if in_scope else self.summand(loop)
        return self.called(token, name, loop, arguments, axis) if called else self.finished(token, name, loop, body)

    def _has_second_argument(self) -> bool:
        """Octave's sum (x.^2, 2), with its space."""
        commas, closer = self.listed_commas(self.place), self.closers[self.place]
        return not self.all_decimal(commas) or (closer - 2 in commas and self.tokens[closer - 1].text in ("1", "2"))
