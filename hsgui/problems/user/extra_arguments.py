"""Passing `args` to the objective.

A tuple is spread over the function's parameters. scipy also spreads a list or an array, and reads None as no arguments,
where hsgui has always passed each of those as one argument. The function's signature tells which is meant.
"""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from hsgui.problems.user.returned_values import as_number
from hsgui.support import checks
from hsgui.support.arrays import Floats
from hsgui.support.cautions import Caution

Objective = Callable[[Floats], Any]


def signature_of(function: Callable[..., Any]) -> inspect.Signature | None:
    """Return a function's signature, looking through a decorator that only passes its arguments on."""
    try:
        signature = inspect.signature(function, follow_wrapped=False)
        if any(each.kind == each.VAR_POSITIONAL for each in signature.parameters.values()):
            return inspect.signature(function)
    except (TypeError, ValueError):  # some compiled functions have none
        return None
    return signature


def accepts(signature: inspect.Signature | None, count: int) -> bool:
    """Say whether a function might be called with that many positional arguments."""
    try:
        if signature is not None:
            signature.bind(*[None] * count)
    except TypeError:
        return False
    return True


def _called_with(fun: Callable[..., Any], args: tuple[Any, ...]) -> Objective:
    """Return `fun` as a function of x alone."""
    if not args:
        return fun
    return lambda x: fun(x, *args)


class _WholeOrSpread:
    """An objective for `args` that can be read in two ways. Its first call settles which is used.

    It tries `args` as one argument. If that fails, it spreads them over the parameters, as scipy does.
    """

    def __init__(self, whole: Objective, spread: Objective) -> None:
        self._whole = whole
        self._spread = spread
        self._chosen: Objective | None = None

    def __call__(self, x: Floats) -> Any:
        if self._chosen is not None:
            return self._chosen(x)
        try:
            value = as_number(self._whole(x.copy()))
            self._chosen = self._whole
        except (TypeError, ValueError):
            value = as_number(self._spread(x))
            self._chosen = self._spread
        return value


def _second_parameter_defaults_to_none(signature: inspect.Signature | None) -> bool:
    parameters = [] if signature is None else list(signature.parameters.values())
    return len(parameters) > 1 and parameters[1].default is None


def with_args(fun: Callable[..., Any], args: Any) -> tuple[Objective, list[Caution]]:
    """Return the objective as a function of x alone, and a caution if `args` can be read in two ways."""
    if isinstance(args, tuple):
        return _called_with(fun, args), []
    whole = _called_with(fun, (args,))
    is_sequence = isinstance(args, list | range) or (isinstance(args, np.ndarray) and args.ndim > 0)
    if args is not None and not is_sequence:
        return whole, []
    items = () if args is None else tuple(args)
    spread = _called_with(fun, items)
    signature = signature_of(fun)
    if not accepts(signature, 1 + len(items)):  # x, and then each item
        return whole, []
    if not accepts(signature, 2):  # x, and then `args` whole
        return spread, []
    if args is None and _second_parameter_defaults_to_none(signature):  # the two readings agree
        return whole, []
    for_scipy = "args=()" if args is None else "args=tuple(args)"
    message = (
        f"args={checks.quoted(args)} can be read in two ways, so it is passed as one argument unless that fails: "
        f"write args=(args,) for that, or {for_scipy} for scipy’s reading"
    )
    return _WholeOrSpread(whole, spread), [Caution("ambiguous args", message)]
