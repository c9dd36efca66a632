"""Turning a tree into a function that numba can compile.

No typed text reaches the generated source: it holds only numbers, and names made here or listed in OPERATIONS.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from hsgui.formula.index import Index
from hsgui.formula.operations import OPERATIONS
from hsgui.formula.tree import Apply, Comparison, Count, Entry, Node, Reduce, Span, Variable, bottom_up
from hsgui.support.compiling import compiled

_MAX_MULTIPLIED = 32  # numba turns a literal whole power into multiplications, each of which rounds
_SIGNS = {"/": "divide", "^": "power", "<": "below", "<=": "at_most", "==": "equal"}
_NAMES = {name: "op_" + _SIGNS.get(name, name) for name in OPERATIONS}
_STARTS = {"+": "0.0", "*": "1.0", "min": "inf", "max": "-inf"}
# Without a __name__, functions made here belong to no module, and so stay out of the cache on disk.
_GLOBALS: dict[str, Any] = {_NAMES[name]: function for name, function in OPERATIONS.items()}
_GLOBALS |= {"__builtins__": {"len": len, "range": range}, "inf": math.inf, "nan": math.nan, "real": np.float64}


class _Step(NamedTuple):
    counters: frozenset[str]  # those that it changes with
    lines: list[str]


class _Value(NamedTuple):
    name: str  # a local variable or a literal
    steps: list[_Step]  # those that make it, and are still waiting for their loop


def _whole(index: Index) -> str:
    return index.written(n="len(x)", over="//")


def _loop(span: Span, lines: list[str]) -> list[str]:
    head = f"for {span.counter} in range({_whole(span.first)}, {_whole(span.last + 1)}):"
    return [head, *("    " + line for line in lines)]


def _expression(operation: str, *names: str) -> str:
    if operation in ("+", "-", "*"):
        return f" {operation} ".join(names)
    return "-" + names[0] if operation == "neg" else f"{_NAMES[operation]}({', '.join(names)})"


def _shortcut(node: Apply, names: list[str]) -> str | None:
    """A faster form, where one operand is a constant that allows it."""
    first, last = node.operands[0].value, node.operands[-1].value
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

    def result(self, root: Node) -> tuple[str, list[str]]:
        """Also the statements that belong in the loop of a constraint's i."""
        stack: list[_Value] = []
        for node in bottom_up(root):
            if node.value is not None:
                stack.append(_Value(f"({node.value!r})", []))
                continue
            operands = [stack.pop() for _ in node.operands][::-1]
            names, steps = [operand.name for operand in operands], operands[0].steps if operands else []
            for operand in operands[1:]:
                steps += operand.steps
            if isinstance(node, Reduce):
                stack.append(self._reduce(node, names[0], steps))
            else:
                stack.append(self._assign(node, _one_step(node, names), steps))
        name, steps = stack.pop()
        return f"{name} if -inf < {name} < inf else nan", [line for step in steps for line in step.lines]

    def _fresh(self) -> str:
        self._names += 1
        return f"t{self._names}"

    def _placed(self, node: Node, name: str, lines: list[str], steps: list[_Step]) -> _Value:
        """Outside every loop that it can be, which keeps most sums within sums linear in time."""
        if node.free:
            steps.append(_Step(node.free, lines))
        else:
            self.lines += lines
        return _Value(name, steps)

    def _assign(self, node: Node, expression: str, steps: list[_Step]) -> _Value:
        if expression in self._known:
            return _Value(self._known[expression], steps)
        name = self._fresh()
        if not node.free:
            self._known[expression] = name
        return self._placed(node, name, [f"{name} = {expression}"], steps)

    def _reduce(self, node: Reduce, term: str, steps: list[_Step]) -> _Value:
        total, counter = self._fresh(), node.span.counter
        inside = [line for step in steps if counter in step.counters for line in step.lines]
        inside.append(f"{total} = {_expression(node.operation, total, term)}")
        lines = [f"{total} = {_STARTS[node.operation]}", *_loop(node.span, inside)]
        return self._placed(node, total, lines, [step for step in steps if counter not in step.counters])


def _one_step(node: Node, names: list[str]) -> str:
    if isinstance(node, Apply):
        return _shortcut(node, names) or _expression(node.operation, *names)
    if isinstance(node, Entry):
        return f"({', '.join(names)},)[{_whole(node.place - 1)}]"
    if isinstance(node, Variable):
        return f"x[{_whole(node.place - 1)}]"
    assert isinstance(node, Count)
    return f"real({_whole(node.index)})"


@lru_cache(maxsize=128)
def _define(source: str) -> Callable[..., float]:
    """Cached, so that a change of spacing, penalty or constraints does not compile the formula again."""
    scope: dict[str, Any] = {}
    exec(compile(source, "<formula>", "exec"), _GLOBALS, scope)
    return compiled(scope["typed"])


def value_function(root: Node) -> Callable[..., float]:
    body = _Body()
    result, _ = body.result(root)
    return _define("\n    ".join(["def typed(x):", *body.lines, f"return {result}"]))


def fill_function(comparisons: Sequence[Comparison]) -> Callable[..., float]:
    """Writes each comparison to `context.work` as g <= 0 or h == 0, once for each i where it has one."""
    body = _Body()
    for comparison in comparisons:
        result, lines = body.result(comparison.excess)
        lines += [f"context.work[slot] = {result}", "slot += 1"]
        body.lines += _loop(comparison.each, lines) if comparison.each else lines
    return _define("\n    ".join(["def typed(x, context):", "slot = 0", *body.lines, "return 0.0"]))
