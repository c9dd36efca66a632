"""Making an algorithm of a user's Python file."""

import inspect
import os
import re
import textwrap
from collections import namedtuple
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numpy as np

from hsgui.algorithms.core.algorithm import Algorithm, Options
from hsgui.algorithms.core.narration import Line, Narration, Role, Rule, Trial, against, kept_regardless, wins
from hsgui.algorithms.core.parameters import Kind, Parameter
from hsgui.algorithms.core.search import Search
from hsgui.algorithms.core.tracing import COPIED, MOVED, PITCHED, RANDOM
from hsgui.algorithms.user.declaring import declared_in
from hsgui.algorithms.user.frozen_values import digest_of_frozen_values
from hsgui.algorithms.user.guards import guarded
from hsgui.algorithms.user.variant_state import VariantState
from hsgui.support import checks, extras, files, user_code
from hsgui.support.checks import SettingError
from hsgui.support.compiling import compiled_with_bounds_checks
from hsgui.support.user_code import Sources, UserCode

_RULES_OF_VERBS = {"copy_from": COPIED, "adjust_pitch": PITCHED, "draw_at_random": RANDOM, "set_value": MOVED}
_MOST_LINES = 40
CMA_ES = "cma-es"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Variant(Algorithm):
    """An algorithm of your own, as one version of its file defines it. `hsgui.load_variant` makes one.

    Give it to `optimize` or `show` as the `method`, or to `compare` as one of the `algorithms`.

    Attributes
    ----------
    name : str
        The name of its file, by which tables and legends call it.
    path : pathlib.Path
        The whole path of that file.
    """

    code: UserCode
    declared: tuple[Parameter, ...]
    python_state: VariantState
    wants_compiling: bool
    not_compiled: list[str] = field(default_factory=list)  # why, once that has been tried in vain

    @property
    def path(self) -> Path:
        """The variant's file."""
        return self.code.sources.path

    def __repr__(self) -> str:
        return f"<hsgui variant {self.path}, {self.code.sources.digest[:8]}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return (cma_es, ()) if self.name == CMA_ES else (_restored_variant, (self.code.sources,))

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return self.declared

    def arguments(self, options: Options, s: Search, compiled: bool) -> Any:
        """Its `p`. In a kernel a length has room for any number of variables, so that one kernel serves them all."""
        values: dict[str, Any] = dict(options)
        for each in self.parameters:
            if each.kind is Kind.WIDTH:
                absolute, share = np.array(each.packed(options[each.name]))
                lengths = absolute + share * (s.upper - s.lower)
                values[each.name] = np.resize(lengths, checks.MAX_VARIABLES) if compiled else lengths
                values[each.name].flags.writeable = False
        if not compiled:
            return self._tuple(**values)
        layout = [(name, np.asarray(value).dtype, np.shape(value)) for name, value in values.items()]
        return np.array([tuple(values.values())], (np.record, np.dtype(layout, align=True)))[0]

    @cached_property
    def _tuple(self) -> Any:
        return namedtuple("Parameters", [each.name for each in self.parameters])


def _verdict(trial: Trial) -> str:
    if trial.kept and not wins(trial, trial.rival_value):
        return kept_regardless(trial)
    return against("the worst" if trial.facts[0] else "its rival")(trial)


def _rules_in(line: str) -> tuple[int, ...]:
    """Return the rules that light up a line of a variant's code."""
    if re.search(r"=\s*any_member\(", line):  # a donor is chosen here, to be copied or adjusted below
        return COPIED, PITCHED
    return tuple(rule for verb, rule in _RULES_OF_VERBS.items() if f"{verb}(" in line)


def _pseudocode(generation: FunctionType) -> tuple[Line, ...]:
    """Its own code, in which a line with a verb lights up."""
    try:
        body = textwrap.dedent("".join(inspect.getsourcelines(generation)[0][1:]))
    except (OSError, TypeError):
        return ()
    lines = [
        re.sub(r"\s*#.*", "", line).replace("    ", "  ") for line in re.sub(r'(?s)""".*?"""', "", body).splitlines()
    ]
    return tuple(Line(line, _rules_in(line), "challenge(" in line) for line in lines if line.strip())[:_MOST_LINES]


@lru_cache(maxsize=64)
def _variant_of(code: UserCode) -> Variant:
    module = code.module
    path = code.sources.path
    generation: Any = getattr(module, "generation", None)
    if not inspect.isfunction(generation):
        raise SettingError("a variant defines generation(s, p); `hsgui new variant FILE` writes an example")
    try:
        inspect.signature(generation).bind("s", "p")
    except TypeError:
        raise SettingError(f"line {generation.__code__.co_firstlineno}: generation must take (s, p)") from None
    identity = code.sources.digest
    if wants_compiling := checks.flag("compiled", getattr(module, "compiled", False)):
        for each in vars(module).values():
            if isinstance(each, FunctionType) and each.__module__ == module.__name__:
                compiled_with_bounds_checks(each)
        identity += digest_of_frozen_values(generation)
    summary, _, rest = inspect.cleandoc(module.__doc__ or "Your variant").partition("\n")
    variant = Variant(
        name=path.name,
        label=path.name,
        title=summary[:80].rstrip("."),
        citation=f"Your own, from {path}",
        idea=" ".join(rest.split())[:1000],
        generation=guarded(generation, module, identity),
        narration=Narration(_pseudocode(generation), {MOVED: Rule(Role.OTHER, "by its own rule")}, verdict=_verdict),
        watch={},
        gauges=("bw",),
        code=code,
        declared=declared_in(getattr(module, "Parameters", None)),
        python_state=VariantState(module),
        wants_compiling=wants_compiling,
    )
    variant.options({})
    return variant


def _restored_variant(sources: Sources) -> Variant:
    return _variant_of(user_code.restore(sources))


def load_variant(path: str | os.PathLike[str]) -> Variant:
    """Run a variant's file, and return the algorithm that it defines. Raise SettingError if the file is bad."""
    file = Path(path).resolve()
    code = user_code.load(file)
    with checks.naming(file.name):
        return _variant_of(code)


@cache
def cma_es() -> Variant:
    """The yardstick is a variant that comes with the app, and that hands the work to a library."""
    extras.require("cmaes", "CMA-ES")
    citation = "Hansen and Ostermeier (2001), with restarts by Auger and Hansen (2005); run by the library cmaes"
    variant = load_variant(files.RESOURCES / "yardsticks" / "cma_es.py")
    return replace(variant, name=CMA_ES, label="CMA-ES", citation=citation, watch={"hms": 10}, gauges=())
