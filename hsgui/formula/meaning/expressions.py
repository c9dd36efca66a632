"""Evaluating a syntax tree: finding the arithmetic that it stands for."""

from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType

from hsgui.formula.arithmetic.nodes import Number
from hsgui.formula.errors import Unreadable
from hsgui.formula.meaning.functions import call_value, method_value
from hsgui.formula.meaning.loops import generator_value
from hsgui.formula.meaning.names import name_value
from hsgui.formula.meaning.operators import binary_value, list_value, range_value, root_value, unary_value
from hsgui.formula.meaning.reductions import norm_value, reduction_value, sorted_arguments
from hsgui.formula.meaning.scope import Scope
from hsgui.formula.meaning.subscripts import subscripted_value
from hsgui.formula.meaning.values import Value
from hsgui.formula.syntax import tree as syntax
from hsgui.formula.syntax.tree import Tree


def evaluate(root: Tree, scope: Scope, known: Mapping[Tree, Value] = MappingProxyType({})) -> Value:
    """Return the value of a tree, or raise a FormulaError that marks the part at fault.

    `known` has the values of any parts that need not be evaluated again.
    """
    stack: list[Value] = []
    for tree in _bottom_up(root, known):
        if tree in known:
            stack.append(known[tree])
            continue
        parts = [stack.pop() for _ in _parts(tree)][::-1]
        try:
            stack.append(_value(tree, parts, scope))
        except Unreadable as cause:
            raise scope.tokens.error(str(cause), *tree.extent) from None
    return stack.pop()


def _bottom_up(root: Tree, known: Mapping[Tree, Value]) -> Iterator[Tree]:
    """Yield every tree after its parts, from left to right, without recursion."""
    order = []
    waiting = [root]
    while waiting:
        tree = waiting.pop()
        order.append(tree)
        if tree not in known:
            waiting += _parts(tree)
    return reversed(order)


def _parts(tree: Tree) -> list[Tree]:
    """Return the parts of a tree that have the same scope as it has.

    The body of a sum or a generator, and a subscript, have scopes of their own. Their rules evaluate them.
    """
    parts: list[Tree | None] = []
    match tree:
        case syntax.Binary():
            parts = [tree.left, tree.right]
        case syntax.Unary():
            parts = [tree.operand]
        case syntax.Group():
            parts = [tree.inner]
        case syntax.Subscripted():
            parts = [tree.value]
        case syntax.Call():
            parts = [tree.base, tree.exponent, *(argument.value for argument in tree.arguments)]
        case syntax.MethodCall():
            parts = [tree.value, *(argument.value for argument in tree.arguments)]
        case syntax.LocalCall():
            parts = [argument.value for argument in tree.arguments]
        case syntax.Root():
            parts = [tree.degree, tree.radicand]
        case syntax.Norm():
            parts = [tree.vector, tree.order]
        case syntax.Range():
            parts = [tree.start, tree.step, tree.stop]
        case syntax.ListOf():
            parts = [item for row in tree.rows for item in row]
    return [part for part in parts if part is not None]


def _value(tree: Tree, parts: Sequence[Value], scope: Scope) -> Value:
    """Return the value of a tree, given those of its `_parts`."""
    match tree:
        case syntax.Numeral():
            return Number(tree.value)
        case syntax.Name():
            return name_value(tree, scope)
        case syntax.Binary():
            left, right = parts
            return binary_value(tree, left, right, scope)
        case syntax.Unary():
            return unary_value(tree, parts[0], scope)
        case syntax.Group():
            return parts[0]
        case syntax.Subscripted():
            return subscripted_value(tree, parts[0], scope, evaluate)
        case syntax.End():
            assert scope.end is not None
            return scope.arrays.count(scope.end)
        case syntax.Call():
            return call_value(tree, parts, scope)
        case syntax.MethodCall():
            return method_value(tree, parts[0], parts[1:], scope)
        case syntax.LocalCall():
            assert scope.call_local is not None
            return scope.call_local(tree, sorted_arguments(tree.arguments, parts).positional, scope)
        case syntax.Reduction():
            return reduction_value(tree, scope, evaluate)
        case syntax.Generator():
            return generator_value(tree, scope, evaluate)
        case syntax.Root():
            degree, radicand = parts
            return root_value(degree, radicand, scope)
        case syntax.Norm():
            return norm_value(tree, parts[0], parts[1] if tree.order else None, scope)
        case syntax.Range():
            return range_value(parts, scope)
        case syntax.ListOf():
            return list_value(tree, parts, scope)
    raise TypeError(f"{type(tree).__name__} has no rule")
