"""Turning a tree into a function that numba can compile.

No typed text reaches the generated source: it holds only numbers, and names made here or listed in OPERATIONS.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from hsgui.compiling import compiled
from hsgui.problems.formula.operations import OPERATIONS
from hsgui.problems.formula.tree import (
    Apply,
    Comparison,
    Count,
    Index,
    Node,
    Reduce,
    Variable,
    apply,
    bottom_up,
    constant,
)

_MAX_MULTIPLIED = 32  # numba turns a literal whole power into multiplications, each of which rounds
_NAMES = {name: "op_" + {"/": "divide", "^": "power"}.get(name, name) for name in OPERATIONS}
_STARTS = {"+": "0.0", "*": "1.0", "min": "inf", "max": "-inf"}
# Without a __name__, functions made here belong to no module, and so stay out of the cache on disk.
_GLOBALS: dict[str, Any] = {_NAMES[name]: function for name, function in OPERATIONS.items()}
_GLOBALS |= {"__builtins__": {"len": len, "range": range}, "inf": math.inf, "nan": math.nan, "real": np.float64}


class _Value(NamedTuple):
    name: str  # a local variable or a literal
    loop: list[str]  # the statements that make it, if it changes with i


def _position(index: Index) -> str:
    """Where a 1-based index lies in the array."""
    origin = {"": "", "i": "i + ", "n": "len(x) + "}[index.origin]
    return f"{origin}{index.offset - 1}"


def _expression(operation: str, *names: str) -> str:
    if operation in ("+", "-", "*"):
        return f" {operation} ".join(names)
    return "-" + names[0] if operation == "neg" else f"{_NAMES[operation]}({', '.join(names)})"


def _shortcut(node: Apply, names: list[str]) -> str | None:
    """A faster form, where one operand is a constant that allows it."""
    first, last = constant(node.operands[0]), constant(node.operands[-1])
    if node.operation == "/" and last:
        return " / ".join(names)
    if node.operation == "^" and last and last.is_integer() and abs(last) <= _MAX_MULTIPLIED:
        product = f"{names[0]} ** {abs(int(last))}"
        return product if last > 0 else _expression("/", "1.0", product)
    if node.operation == "^" and first == math.e:
        return _expression("exp", names[1])
    return None


class _Body:
    """One statement for each operation, so that nothing downstream meets a deep expression."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._known: dict[str, str] = {}
        self._names = 0

    def result(self, root: Node) -> str:
        stack: list[_Value] = []
        for node in bottom_up(root):
            if (value := constant(node)) is not None:
                stack.append(_Value(f"({value!r})", []))
            elif isinstance(node, Apply):
                operands = [stack.pop() for _ in node.operands][::-1]
                names, loop = [operand.name for operand in operands], operands[0].loop
                for operand in operands[1:]:
                    loop += operand.loop
                expression = _shortcut(node, names) or _expression(node.operation, *names)
                stack.append(self._in_loop(expression, loop) if loop else self._once(expression))
            elif isinstance(node, Reduce):
                stack.append(self._reduce(node, stack.pop()))
            elif isinstance(node, Count):
                stack.append(self._in_loop("real(i)", []) if node.name == "i" else self._once("real(len(x))"))
            elif isinstance(node, Variable):
                element = f"x[{_position(node.place)}]"
                stack.append(self._in_loop(element, []) if node.place.origin == "i" else self._once(element))
        name = stack.pop().name
        return f"{name} if -inf < {name} < inf else nan"

    def _fresh(self) -> str:
        self._names += 1
        return f"t{self._names}"

    def _once(self, expression: str) -> _Value:
        """Outside every loop, which keeps sums within sums linear in time."""
        if expression not in self._known:
            self._known[expression] = name = self._fresh()
            self.lines.append(f"{name} = {expression}")
        return _Value(self._known[expression], [])

    def _in_loop(self, expression: str, loop: list[str]) -> _Value:
        name = self._fresh()
        loop.append(f"{name} = {expression}")
        return _Value(name, loop)

    def _reduce(self, node: Reduce, body: _Value) -> _Value:
        total = self._fresh()
        self.lines += [
            f"{total} = {_STARTS[node.operation]}",
            f"for i in range({node.first}, {_position(node.last)} + 2):",
        ]
        self.lines += [
            "    " + line for line in (*body.loop, f"{total} = {_expression(node.operation, total, body.name)}")
        ]
        return _Value(total, [])


@lru_cache(maxsize=128)
def _define(source: str) -> Callable[..., float]:
    """Cached, so that a change of spacing, penalty or constraints does not compile the formula again."""
    scope: dict[str, Any] = {}
    exec(compile(source, "<formula>", "exec"), _GLOBALS, scope)
    return compiled(scope["typed"])


def value_function(root: Node) -> Callable[..., float]:
    body = _Body()
    result = body.result(root)
    return _define("\n    ".join(["def typed(x):", *body.lines, f"return {result}"]))


def fill_function(comparisons: Sequence[Comparison]) -> Callable[..., float]:
    """Writes each comparison to `context.work` as g <= 0 or h == 0."""
    body = _Body()
    for place, (left, relation, right) in enumerate(comparisons):
        result = body.result(apply("-", right, left) if relation == "≥" else apply("-", left, right))
        body.lines.append(f"context.work[{place}] = {result}")
    return _define("\n    ".join(["def typed(x, context):", *body.lines, "return 0.0"]))
