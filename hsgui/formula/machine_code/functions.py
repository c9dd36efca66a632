"""Writing a formula's arithmetic as the source of a Python function, which numba compiles.

No typed text reaches the generated source: it holds only numbers, and names made here or listed in OPERATIONS.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from hsgui.formula.arithmetic.index import Index
from hsgui.formula.arithmetic.nodes import Apply, Comparison, Count, Entry, Node, Reduce, Span, Variable, bottom_up
from hsgui.formula.arithmetic.operations import OPERATIONS
from hsgui.support.compiling import compiled

_MAX_MULTIPLIED = 32  # numba turns a literal whole power into multiplications, each of which rounds
_SIGNS = {"/": "divide", "^": "power", "<": "below", "<=": "at_most", "==": "equal"}
_NAMES = {name: "op_" + _SIGNS.get(name, name) for name in OPERATIONS}
_STARTS = {"+": "0.0", "*": "1.0", "min": "inf", "max": "-inf"}  # of each reduction, before its first term
# Without a __name__, functions made here belong to no module, and so stay out of the cache on disk.
_GLOBALS: dict[str, Any] = {_NAMES[name]: function for name, function in OPERATIONS.items()}
_GLOBALS |= {"__builtins__": {"len": len, "range": range}, "inf": math.inf, "nan": math.nan, "real": np.float64}


class _Step(NamedTuple):
    """The lines that compute one node, which must stand within the loops of its counters."""

    counters: frozenset[str]  # those that it changes with
    lines: list[str]


class _Value(NamedTuple):
    """How the source refers to the value of a node."""

    name: str  # a local variable or a literal
    steps: list[_Step]  # those that make it, and are still waiting for their loop


def _index_source(index: Index) -> str:
    return index.written(n="len(x)", over="//")


def _loop(span: Span, lines: list[str]) -> list[str]:
    """Put lines in a for loop."""
    head = f"for {span.counter} in range({_index_source(span.first)}, {_index_source(span.last + 1)}):"
    return [head, *("    " + line for line in lines)]


def _expression(operation: str, *names: str) -> str:
    """Return the source that applies an operation."""
    if operation in ("+", "-", "*"):
        return f" {operation} ".join(names)
    return "-" + names[0] if operation == "neg" else f"{_NAMES[operation]}({', '.join(names)})"


def _shortcut(node: Apply, names: list[str]) -> str | None:
    """Return faster source for an operation, if one operand is a constant that allows it."""
    first = node.operands[0].value
    last = node.operands[-1].value
    if node.operation == "/" and last:
        return " / ".join(names)
    if node.operation == "^" and last and last.is_integer() and abs(last) <= _MAX_MULTIPLIED:
        product = f"{names[0]} ** {abs(int(last))}"
        return product if last > 0 else _expression("/", "1.0", product)
    if node.operation == "^" and first == math.e:
        return _expression("exp", names[1])
    return None


class _Body:
    """The body of a function. It has one statement for each operation, so that numba meets no deep expression."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._known: dict[str, str] = {}  # the variable that holds each expression computed so far
        self._names = 0

    def result(self, root: Node) -> tuple[str, list[str]]:
        """Add the lines that compute a tree, and return an expression for its value that is NaN if that is infinite.

        Lines that belong in the loop of a constraint's i are not added, but returned too.
        """
        stack: list[_Value] = []
        for node in bottom_up(root):
            if node.value is not None:
                stack.append(_Value(f"({node.value!r})", []))
                continue
            operands = [stack.pop() for _ in node.operands][::-1]
            names = [operand.name for operand in operands]
            steps = operands[0].steps if operands else []  # extended in place, since a long sum would copy it often
            for operand in operands[1:]:
                steps += operand.steps
            if isinstance(node, Reduce):
                stack.append(self._reduce(node, names[0], steps))
            else:
                stack.append(self._assign(node, _one_step(node, names), steps))
        name, steps = stack.pop()
        return f"{name} if -inf < {name} < inf else nan", [line for step in steps for line in step.lines]

    def _new_name(self) -> str:
        self._names += 1
        return f"t{self._names}"

    def _placed(self, node: Node, name: str, lines: list[str], steps: list[_Step]) -> _Value:
        """Put a node's lines outside every loop that they can be, which keeps most sums within sums linear in time."""
        if node.free:
            steps.append(_Step(node.free, lines))
        else:
            self.lines += lines
        return _Value(name, steps)

    def _assign(self, node: Node, expression: str, steps: list[_Step]) -> _Value:
        """Give an expression a variable, unless it has one already."""
        if expression in self._known:
            return _Value(self._known[expression], steps)
        name = self._new_name()
        if not node.free:
            self._known[expression] = name
        return self._placed(node, name, [f"{name} = {expression}"], steps)

    def _reduce(self, node: Reduce, term: str, steps: list[_Step]) -> _Value:
        """Write the loop of a sum or the like, with the waiting steps that change with its counter inside it."""
        total = self._new_name()
        counter = node.span.counter
        inside = [line for step in steps if counter in step.counters for line in step.lines]
        inside.append(f"{total} = {_expression(node.operation, total, term)}")
        lines = [f"{total} = {_STARTS[node.operation]}", *_loop(node.span, inside)]
        return self._placed(node, total, lines, [step for step in steps if counter not in step.counters])


def _one_step(node: Node, names: list[str]) -> str:
    """Return the source of one node, given the names of its operands."""
    if isinstance(node, Apply):
        return _shortcut(node, names) or _expression(node.operation, *names)
    if isinstance(node, Entry):
        return f"({', '.join(names)},)[{_index_source(node.place - 1)}]"
    if isinstance(node, Variable):
        return f"x[{_index_source(node.place - 1)}]"
    assert isinstance(node, Count)
    return f"real({_index_source(node.index)})"


@lru_cache(maxsize=128)
def _define(source: str) -> Callable[..., float]:
    """Return the function that the source defines, to be compiled when it is first used.

    It is cached, so that a change of spacing, penalty or constraints does not compile the formula again.
    """
    scope: dict[str, Any] = {}
    exec(compile(source, "<formula>", "exec"), _GLOBALS, scope)
    return compiled(scope["typed"])


def value_function(root: Node) -> Callable[..., float]:
    """Return the function of x that a formula's arithmetic computes."""
    body = _Body()
    result, _ = body.result(root)
    return _define("\n    ".join(["def typed(x):", *body.lines, f"return {result}"]))


def fill_function(comparisons: Sequence[Comparison]) -> Callable[..., float]:
    """Return a function of x and a context that writes the constraints' values to `context.work`.

    Each is written as the g of g <= 0 or the h of h == 0, once for each i if it has an i.
    """
    body = _Body()
    for comparison in comparisons:
        result, lines = body.result(comparison.excess)
        lines += [f"context.work[slot] = {result}", "slot += 1"]
        body.lines += _loop(comparison.each, lines) if comparison.each else lines
    return _define("\n    ".join(["def typed(x, context):", "slot = 0", *body.lines, "return 0.0"]))
