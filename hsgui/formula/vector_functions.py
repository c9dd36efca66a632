"""The functions of MATLAB and numpy that make vectors, measure them or run along them."""

from dataclasses import replace

from hsgui.formula.arrays import PLACE, Array, Value, element, index_of, node_of
from hsgui.formula.errors import Unreadable
from hsgui.formula.index import ONE, Index
from hsgui.formula.sums import Sums
from hsgui.formula.tree import Count, Entry, Node, Number

# The fewest and the most arguments.
VECTOR_FUNCTIONS = {
    **dict.fromkeys(("len", "array", "diff", "sumsqr", "ones_like", "zeros_like"), (1, 1)),
    **dict.fromkeys(("size", "ones", "zeros", "cumsum", "cumprod"), (1, 2)),
    **{"dot": (2, 2), "range": (1, 3), "linspace": (3, 3), "repmat": (3, 3)},
}


def _vector(value: Value) -> Array:
    if not isinstance(value, Array) or value.rows:
        raise Unreadable("this takes a vector, such as x")
    return value


class VectorFunctions(Sums):
    def vector_function(self, name: str, arguments: list[Value]) -> Value:
        arrays, first, filling = self.arrays, arguments[0], Number(float(name.startswith("ones")))
        if name == "repmat" and any(index_of(copies) != ONE for copies in arguments[1:]):
            raise Unreadable("this can only repeat a row once for each point, as in repmat(v, size(x, 1), 1)")
        if name in ("array", "repmat"):
            return first
        if name == "range":
            start, stop = arguments[:2] if len(arguments) > 1 else (Number(0.0), first)
            return arrays.stepping(start, arguments[2] if len(arguments) == 3 else Number(1.0), stop, included=False)
        if name == "linspace":
            return self._spaced(*map(self.one, arguments))
        if name in ("ones", "zeros"):
            return self._all_alike(filling, arguments)
        if name == "size" and (len(arguments) == 2 or not self.notation.python):
            return self.size(first, arguments[1] if len(arguments) == 2 else None)
        if name == "len" and isinstance(first, Array) and first.rows and self.notation.python:
            return node_of(first.rows)
        vector = replace(_vector(first), bare=False)
        if name in ("len", "size"):
            return arrays.count(vector.length)
        if name in ("ones_like", "zeros_like"):
            return replace(vector, element=filling)
        if name == "dot":
            return self.dot(vector, arguments[1])
        if name == "sumsqr":
            return arrays.reduced("+", replace(vector, element=element(arrays.combined("^", vector, Number(2.0)))))
        if name == "diff":
            steps = arrays.combined("-", arrays.at(vector, PLACE + 1), vector.element)
            return arrays.vector(element(steps), vector.length - 1, vector.lie)
        if len(arguments) == 2 and element(arguments[1]).value not in (-1, 0, 1, 2):
            raise Unreadable("the second argument can only be an axis")
        return arrays.accumulated("+" if name == "cumsum" else "*", vector)

    def dot(self, left: Value, right: Value) -> Value:
        if isinstance(left, Array) and isinstance(right, Array):
            return self.arrays.dot(left, right)
        return self.arrays.combined("*", left, right)

    def size(self, array: Value, axis: Value | None) -> Value:
        """MATLAB's size and numpy's shape."""
        if not isinstance(array, Array):
            raise Unreadable("this takes a vector, such as x")
        if axis is None:
            self.takes_rows()
            return self.arrays.listed([[node_of(array.rows or ONE), self.arrays.count(array.length)]], "given")
        which = element(axis).value
        if which == (0 if self.notation.python else 1):
            return self.arrays.count(array.rows or self.first_axis(array))
        if which not in ((1, -1) if self.notation.python else (2,)):
            raise Unreadable("there is no such axis")
        if which != -1 and not array.rows:
            self.takes_rows()
        return self.arrays.count(array.length)

    def _all_alike(self, filling: Node, arguments: list[Value]) -> Value:
        sizes: list[Value] = arguments
        if isinstance(shape := element(arguments[0]), Entry) and len(arguments) == 1:
            sizes = list(shape.operands)
        lengths = [length for size in sizes if (length := index_of(size)) != ONE]
        if not lengths:
            return filling
        if len(lengths) > 1 or lengths[0] is None or (self.notation.matlab and len(sizes) == 1):
            raise Unreadable("this can only make a vector of a whole length, such as ones(1, n)")
        lie = (
            "given"
            if sizes is not arguments or not self.notation.matlab
            else "row"
            if index_of(sizes[0]) == ONE
            else "column"
        )
        return self.arrays.vector(filling, lengths[0], lie)

    def _spaced(self, start: Node, stop: Node, count: Node) -> Value:
        if (length := index_of(count)) is None:
            raise Unreadable("the number of points must be whole")
        combined = self.arrays.combined
        self.ranges.require(length - Index(2), "there must be two points or more")
        share = combined("/", Count(PLACE - 1), node_of(length - 1))
        node = combined("+", start, combined("*", combined("-", stop, start), share))
        return self.arrays.vector(element(node), length, "row" if self.notation.matlab else "given")
