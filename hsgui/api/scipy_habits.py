"""Accepting calls that were written for scipy's `differential_evolution`: its seeds, callbacks and other keywords.

Its ways of describing a problem are read in `problems/user/`.
"""

import functools
import inspect
import numbers
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import numpy as np

from hsgui.engine.optimize import ResultCallback
from hsgui.problems.user.extra_arguments import accepts, signature_of
from hsgui.support import checks
from hsgui.support.checks import SettingError

Parameters = ParamSpec("Parameters")
Returned = TypeVar("Returned")

_STOPPING = "a run uses all of max_evals, unless the callback of optimize stops it by returning true"
_IN_PARALLEL = "a run evaluates one point at a time; hsgui.compare makes many runs at once, on all cores"
# scipy's keywords that we lack, each with what to do instead.
EQUIVALENTS = {
    "func": "the objective is called fun",
    "maxiter": "give max_evals, which counts evaluations; scipy makes up to (maxiter + 1) * popsize * len(bounds)",
    "popsize": 'give the option hms, as in options={"hms": 30}, which is the whole size: popsize * len(bounds)',
    "tol": f"{_STOPPING}. For constraints there are feasibility_tolerance and equality_tolerance",
    "atol": f"{_STOPPING}. For constraints there are feasibility_tolerance and equality_tolerance",
    "polish": "nothing is polished; to do that, give result.x to scipy.optimize.minimize",
    "workers": _IN_PARALLEL,
    "vectorized": _IN_PARALLEL,
    "updating": "each method has its own way of updating its memory, so choose a method",
    "strategy": 'choose a method, such as "differential" or "de"',
    "mutation": 'give the option f, as in method="differential", options={"f": 0.7}',
    "recombination": 'give the option par, as in method="differential", options={"par": 0.9}',
    "init": "give x0 for the first points, or start for the box in which they are drawn",
    "disp": "print from a callback, or read result.history afterwards",
}


class UnknownKeyword(SettingError, TypeError):
    """A bad setting that is also a TypeError, as Python raises for any other unknown keyword."""


def refuse_scipy_keyword(keyword: object) -> None:
    """Raise an error that names our equivalent, if this is one of scipy's keywords that we lack."""
    if keyword in EQUIVALENTS:
        raise UnknownKeyword(f"hsgui does not take scipy’s {keyword}: {EQUIVALENTS[str(keyword)]}")


def explaining_scipy_keywords(function: Callable[Parameters, Returned]) -> Callable[Parameters, Returned]:
    """Decorate a public function, so that scipy's other keywords are refused with advice."""

    @functools.wraps(function)
    def checked(*args: Parameters.args, **keywords: Parameters.kwargs) -> Returned:
        for keyword in keywords:
            refuse_scipy_keyword(keyword)
        return function(*args, **keywords)

    return checked


def read_seed(seed: Any, rng: Any) -> int | None:
    """Return the seed that `seed` or `rng` gives, or None if neither is given. A generator is advanced by one draw."""
    if seed is not None and rng is not None:
        raise UnknownKeyword("seed and rng are two names for one setting: give only one")
    name = "seed" if rng is None else "rng"
    source = seed if rng is None else rng
    if source is None:
        return None
    if isinstance(source, np.random.RandomState):
        return int(source.randint(checks.MAX_SEED, dtype=np.int64))
    is_generator = isinstance(source, np.random.Generator | np.random.BitGenerator | np.random.SeedSequence)
    # As in scipy, `rng` may be anything that numpy can seed a generator with.
    is_entropy = checks.is_list(rng) or (isinstance(rng, numbers.Integral) and int(rng) > checks.MAX_SEED)
    if not (is_generator or is_entropy):
        return checks.count(name, source, 0, checks.MAX_SEED)
    try:
        return int(np.random.default_rng(source).integers(checks.MAX_SEED))
    except (TypeError, ValueError):
        raise SettingError(f"{name} must be a whole number or a numpy Generator, not {checks.quoted(source)}") from None


def read_callback(callback: object) -> ResultCallback | None:
    """Return the callback as a function of the result so far, whichever of scipy's forms it has."""
    if callback is None:
        return None
    forms = "callback(intermediate_result) or callback(xk, convergence)"
    if not callable(callback):
        raise SettingError(f"callback must be a function, {forms}, not {checks.quoted(callback)}")
    signature = signature_of(callback)
    parameters = {} if signature is None else signature.parameters
    if _is_keyword_only(parameters.get("convergence")):
        return lambda result: callback(result.x.copy(), convergence=result.convergence)
    second_is_convergence = list(parameters)[1:2] == ["convergence"]
    needs_two_arguments = accepts(signature, 2) and not accepts(signature, 1)
    if second_is_convergence or needs_two_arguments:
        return lambda result: callback(result.x.copy(), result.convergence)
    if _is_keyword_only(parameters.get("intermediate_result")):
        return lambda result: callback(intermediate_result=result)
    if not accepts(signature, 1):
        raise SettingError(f"callback must be {forms}, not callback{signature}")
    return callback


def _is_keyword_only(parameter: inspect.Parameter | None) -> bool:
    return parameter is not None and parameter.kind == parameter.KEYWORD_ONLY
