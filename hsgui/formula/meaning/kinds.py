"""Answering the parser's one question: what kind of value a part of an expression has. `syntax/context.py` says why."""

from dataclasses import replace
from functools import partial

from hsgui.formula.arithmetic.index import ONE
from hsgui.formula.arithmetic.nodes import Count, Running
from hsgui.formula.errors import FormulaError
from hsgui.formula.guess import GuessAgain
from hsgui.formula.meaning.expressions import evaluate
from hsgui.formula.meaning.loops import loop_of, open_iteration, open_sum
from hsgui.formula.meaning.scope import Scope
from hsgui.formula.meaning.subscripts import axis_length
from hsgui.formula.meaning.values import Array, Value, index_of
from hsgui.formula.syntax.context import Binder, Kind, Names, binds
from hsgui.formula.syntax.tree import Iteration, Limits, Name, Tree


def names_for_parser(scope: Scope) -> Names:
    """Return what the parser is told about the names of a statement that will be evaluated in this scope."""
    return Names(scope.naming, defined=scope.names, kind_of=partial(_kind_of, scope, {}))


def _kind_of(scope: Scope, known: dict[Tree, Value], tree: Tree, binders: tuple[Binder, ...]) -> Kind:
    """Return the kind of a tree's value. A mistake in it is raised now, as it would be later.

    Whether x is a row is left for the statement's own evaluation to decide, which meets the signs of it in order.
    """
    tokens = scope.tokens
    try:
        return _kind_on_trial(scope, known, tree, binders)
    except GuessAgain as again:
        as_row = replace(tokens, source=replace(tokens.source, guess=again.guess))
        return _kind_of(scope._replace(tokens=as_row), known, tree, binders)
    except FormulaError:
        if scope.guess.x_is_row or not any(token.text in ("size", "shape") for token in tokens):
            raise
        return Kind.VECTOR  # the mistake may vanish if size(x, 1) turns out to be 1


def _kind_on_trial(scope: Scope, known: dict[Tree, Value], tree: Tree, binders: tuple[Binder, ...]) -> Kind:
    """Evaluate a tree without recording anything in `scope`, and return its kind.

    `known` keeps the values found so far, so that a long chain of subscripts is not evaluated again for each one.
    """
    trial = scope.for_trial()
    if _depends_on(binders, tree, scope):
        for binder in binders:
            trial = _entered(binder, trial)
    if isinstance(tree, Name) and tree.text in trial.names and trial.names[tree.text] is None:
        return Kind.NO_VALUE
    value = known[tree] = evaluate(tree, trial, known)
    if isinstance(value, Array):
        return Kind.PLAIN_X if value.plain_x else Kind.VECTOR
    if isinstance(value, Count):
        return Kind.COUNTER
    if isinstance(value, Running):
        return Kind.RUNNING
    return Kind.NUMBER if index_of(value) is None else Kind.WHOLE_NUMBER


def _depends_on(binders: tuple[Binder, ...], tree: Tree, scope: Scope) -> bool:
    """Return whether the binders may matter. Most questions are about the x of x_i, for which they do not."""
    if not isinstance(tree, Name) or tree.text.lower() in ("i", scope.naming.vector + "i"):
        return True
    return any(binds(binder, tree.text) for binder in binders)


def _entered(binder: Binder, scope: Scope) -> Scope:
    """Return the scope within a sum, a generator or a subscript."""
    if isinstance(binder, Limits):
        return open_sum(loop_of(binder, scope, evaluate), scope)
    if isinstance(binder, Iteration):
        return scope.with_names(open_iteration(binder, scope, evaluate).values)
    array = evaluate(binder.value, scope)
    if not isinstance(array, Array):  # this will be refused
        return scope._replace(end=ONE)
    return scope._replace(end=axis_length(array, binder.number, binder.by_row))
