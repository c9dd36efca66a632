"""Making an algorithm of a user's Python file."""

import inspect
import os
import re
import textwrap
from collections import namedtuple
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path
from types import FunctionType, ModuleType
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
_MAX_LINES = 40  # of pseudocode
_MAX_TITLE_LENGTH = 80
_MAX_IDEA_LENGTH = 1000
CMA_ES = "cma-es"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Variant(Algorithm):
    """An algorithm made from one version of a user's file. `hsgui.load_variant` returns one.

    Give it to `optimize` or `show` as the `method`, or to `compare` as one of the `algorithms`.

    Attributes
    ----------
    name : str
        The name of its file, by which tables and legends call it.
    path : pathlib.Path
        The whole path of that file.

    Examples
    --------
    >>> import hsgui
    >>> with open("mine.py", "w") as file:
    ...     print("def generation(s, p): ...", file=file)
    >>> hsgui.load_variant("mine.py").name
    'mine.py'
    """

    code: UserCode
    declared: tuple[Parameter, ...]  # in its `Parameters` class
    python_state: VariantState
    wants_compiling: bool  # its file says `compiled = True`
    not_compiled: list[str] = field(default_factory=list)  # the reason, once compiling has failed

    @property
    def path(self) -> Path:
        """The variant's file."""
        return self.code.sources.path

    def __repr__(self) -> str:
        return f"<hsgui variant {self.path}, {self.code.sources.digest[:8]}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle it as its source text, which another process runs again."""
        if self.name == CMA_ES:
            return cma_es, ()
        return _restored_variant, (self.code.sources,)

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return self.declared

    def arguments(self, options: Options, s: Search, compiled: bool) -> Any:
        """Return the `p` that its `generation` receives: a named tuple, or for a kernel a numpy record.

        A length becomes a read-only array with one value for each variable. For a kernel, that array has room for
        any number of variables, so that one kernel serves every problem.
        """
        values: dict[str, Any] = dict(options)
        for each in self.parameters:
            if each.kind is Kind.WIDTH:
                absolute, share = np.array(each.packed(options[each.name]))
                lengths = absolute + share * (s.upper - s.lower)
                values[each.name] = np.resize(lengths, checks.MAX_VARIABLES) if compiled else lengths
                values[each.name].flags.writeable = False
        if not compiled:
            return self._parameters_type(**values)
        layout = [(name, np.asarray(value).dtype, np.shape(value)) for name, value in values.items()]
        return np.array([tuple(values.values())], (np.record, np.dtype(layout, align=True)))[0]

    @cached_property
    def _parameters_type(self) -> Any:
        return namedtuple("Parameters", [each.name for each in self.parameters])


def _verdict(trial: Trial) -> str:
    if trial.kept and not wins(trial, trial.rival_value):
        return kept_regardless(trial)
    challenged_worst = trial.facts[0]  # recorded by hsgui.variant.challenge
    return against("the worst" if challenged_worst else "its rival")(trial)


def _chances_in(line: str) -> tuple[str, ...]:
    """Return the names that follow a call of `chance` in a line of the user's source."""
    _, _, arguments = line.partition("chance(")
    return tuple(re.findall(r"\w+", arguments))


def _rules_in(line: str) -> tuple[int, ...]:
    """Return the rules that light up a line of a variant's code."""
    if re.search(r"=\s*any_member\(", line):  # a donor is chosen here, to be copied or adjusted below
        return COPIED, PITCHED
    return tuple(rule for verb, rule in _RULES_OF_VERBS.items() if f"{verb}(" in line)


def _pseudocode(generation: FunctionType) -> tuple[Line, ...]:
    """Return the function's body as its pseudocode, without comments or docstrings. Lines with a verb light up."""
    try:
        source_lines, _ = inspect.getsourcelines(generation)
    except (OSError, TypeError):
        return ()
    body = textwrap.dedent("".join(source_lines[1:]))
    body = re.sub(r'(?s)""".*?"""', "", body)
    lines = []
    for line in body.splitlines():
        text = re.sub(r"\s*#.*", "", line).replace("    ", "  ")  # the panel is narrow, so indents are halved
        if text.strip():
            lines.append(Line(text, _rules_in(text), if_kept="challenge(" in text, chances=_chances_in(text)))
    return tuple(lines[:_MAX_LINES])


def _generation_in(module: ModuleType) -> FunctionType:
    """Return the module's `generation(s, p)`, or raise SettingError."""
    generation = getattr(module, "generation", None)
    if not inspect.isfunction(generation):
        raise SettingError("a variant defines generation(s, p); `hsgui new variant FILE` writes an example")
    try:
        inspect.signature(generation).bind("s", "p")
    except TypeError:
        raise SettingError(f"line {generation.__code__.co_firstlineno}: generation must take (s, p)") from None
    return generation


def _mark_for_compiling(module: ModuleType) -> None:
    """Let kernels call every function that the module defines."""
    for value in vars(module).values():
        if isinstance(value, FunctionType) and value.__module__ == module.__name__:
            compiled_with_bounds_checks(value)


@lru_cache(maxsize=64)
def _variant_of(code: UserCode) -> Variant:
    """Make an algorithm of a file that has been run. Its docstring gives the title and the idea."""
    module = code.module
    path = code.sources.path
    generation = _generation_in(module)
    identity = code.sources.digest  # under which its machine code is cached
    wants_compiling = checks.flag("compiled", getattr(module, "compiled", False))
    if wants_compiling:
        _mark_for_compiling(module)
        identity += digest_of_frozen_values(generation)
    summary, _, rest = inspect.cleandoc(module.__doc__ or "Your variant").partition("\n")
    variant = Variant(
        name=path.name,
        label=path.name,
        title=summary[:_MAX_TITLE_LENGTH].rstrip("."),
        citation=f"Your own, from {path}",
        idea=" ".join(rest.split())[:_MAX_IDEA_LENGTH],
        generation=guarded(generation, module, identity),
        narration=Narration(_pseudocode(generation), {MOVED: Rule(Role.OTHER, "by its own rule")}, verdict=_verdict),
        watch={},
        gauges=("bw",),
        code=code,
        declared=declared_in(getattr(module, "Parameters", None)),
        python_state=VariantState(module),
        wants_compiling=wants_compiling,
    )
    variant.options({})  # raises if its defaults contradict each other
    return variant


def _restored_variant(sources: Sources) -> Variant:
    return _variant_of(user_code.restore(sources))


def variant_in(path: str | os.PathLike[str]) -> Variant:
    """Run a variant's file, and return the algorithm that it defines. Raise SettingError if the file is bad."""
    file = Path(path).resolve()
    code = user_code.load(file)
    with checks.naming(file.name):
        return _variant_of(code)


@cache
def cma_es() -> Variant:
    """Return CMA-ES, as a baseline. It is a variant that comes with the app, and hands the work to a library."""
    extras.require("cmaes", "CMA-ES")
    citation = "Hansen and Ostermeier (2001), with restarts by Auger and Hansen (2005); run by the library cmaes"
    variant = variant_in(files.RESOURCES / "yardsticks" / "cma_es.py")
    return replace(variant, name=CMA_ES, label="CMA-ES", citation=citation, watch={"hms": 10}, gauges=())
