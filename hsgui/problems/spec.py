"""The description of a problem, as a scene stores it: reading it, editing it, and building the Problem from it."""

import os
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hsgui.formula import dimension_of, letters_of
from hsgui.formula.errors import AmbiguousFormula
from hsgui.problems.builtin.catalogue import FUNCTIONS, function_named
from hsgui.problems.dim_check import check_dim
from hsgui.problems.function import Function, Instance
from hsgui.problems.problem import BOUNDARIES, HANDLINGS, BadStartPoint, Problem, Rules, per_variable
from hsgui.problems.tolerances import DEFAULT_TOLERANCES, Tolerances, read_tolerance
from hsgui.problems.typed_formula import typed_function
from hsgui.problems.user.arguments import read_points
from hsgui.problems.user.file_names import X0_ADVICE
from hsgui.problems.user.problem_file import function_in
from hsgui.problems.user.python import PythonProblem
from hsgui.problems.variable_names import read_named_choices, read_whole
from hsgui.problems.variables import Choices, Points
from hsgui.support import checks
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError

_USUAL_PENALTY = 1e6
_LONGEST_FORMULA_IN_LABEL = 40
# An optimum that the user stated no longer holds once one of these is edited.
_DECIDING_THE_OPTIMUM = "formula", "constraints", "dim", "bounds", "maximize", "shift", "rotation", "whole", "choices"
Intervals = tuple[tuple[float, float], ...]


class Doubt(NamedTuple):
    """A stored formula that can be read in two ways. It runs as release 1.0.0 read it, until the user chooses."""

    formula: str
    constraints: tuple[str, ...]
    message: str


@dataclass(frozen=True)
class ProblemSpec:
    """A user's choice of a function and of its settings, from which `build` makes the Problem.

    The function is given by a `name`, a `formula` or a Python `file`. Make a spec with `read`, which checks it.
    None stands for the function's own setting. The fields' names and values are part of the keys of stored runs.
    """

    name: str = "rastrigin"
    dim: int = 2
    bounds: Intervals | None = None
    maximize: bool | None = None
    shift: tuple[float, ...] | None = None
    data_dir: str | None = None  # the folder of the benchmark suites' official files
    rotation: float | None = None  # in degrees
    formula: str = ""  # in place of a name
    constraints: tuple[str, ...] = ()
    penalty: float | None = None  # for each unit by which a formula's constraints are broken
    floor: float | None = None  # errors below it tie
    threshold: float | None = None  # a run succeeds when it comes this near the optimum; it overrides the scene's
    whole: tuple[int, ...] = ()  # the variables that are whole numbers, counted from 1
    choices: Choices = ()  # these count the variables from 0
    boundary: str | None = None  # one of BOUNDARIES
    handling: str | None = None  # one of HANDLINGS
    x0: Points = ()  # the memory's first members
    feasibility_tolerance: float | None = None
    equality_tolerance: float | None = None
    optimum: float | None = None  # the best possible value, as the user states it
    file: str = ""  # of Python, in place of a name
    loaded: Function | None = None  # from that file, or passed to the Python interface
    doubt: Doubt | None = None  # if the formula was stored, and is ambiguous

    @classmethod
    def read(
        cls,
        name: Any = None,
        dim: Any = None,
        bounds: Any = None,
        maximize: Any = None,
        shift: Any = None,
        data_dir: Any = None,
        rotation: Any = None,
        formula: Any = None,
        constraints: Any = (),
        penalty: Any = None,
        floor: Any = None,
        whole: Any = (),
        choices: Any = None,
        boundary: Any = None,
        handling: Any = None,
        x0: Any = None,
        file: Any = "",
        loaded: Function | None = None,
        doubt: Doubt | None = None,
        feasibility_tolerance: Any = None,
        equality_tolerance: Any = None,
        optimum: Any = None,
        threshold: Any = None,
    ) -> "ProblemSpec":
        """Return a spec of these settings, or raise SettingError. If a `file` is given, it is run."""
        if not (file or loaded):
            spec = cls._of_name_or_formula(name, formula, constraints, penalty)
        elif name or formula or constraints or penalty is not None or handling == "penalty":
            raise SettingError("a Python problem takes no name, formula, constraints or penalty: its file says it all")
        else:
            spec = cls(name="", file=file, loaded=loaded or function_in(Path(file)))
        function = spec.function
        usual_dim = dimension_of(spec.formula, spec.constraints) if spec.formula else function.default_dim
        bounds = None if bounds is None else checks.intervals("bounds", bounds)
        shift = _read_shift(shift)
        if dim is None:
            dim = _implied_dim(bounds, shift) or usual_dim
        if isinstance(data_dir, os.PathLike):
            data_dir = os.fspath(data_dir)
        spec = replace(
            spec,
            dim=checks.count("dim", dim, 1, checks.MAX_VARIABLES),
            bounds=bounds,
            maximize=None if maximize is None else checks.flag("maximize", maximize),
            shift=shift,
            data_dir=None if data_dir is None else checks.text("data_dir", data_dir),
            rotation=_read_rotation(rotation),
            floor=None if floor is None else checks.real("floor", floor, 0),
            threshold=None if threshold is None else checks.real("threshold", threshold, 0),
            doubt=doubt,
            x0=read_points(x0),
            boundary=None if boundary is None else checks.choice("boundary", boundary, BOUNDARIES),
            handling=None if handling is None else checks.choice("handling", handling, HANDLINGS),
            feasibility_tolerance=read_tolerance("feasibility_tolerance", feasibility_tolerance),
            equality_tolerance=read_tolerance("equality_tolerance", equality_tolerance),
            optimum=None if optimum is None else checks.real("optimum", optimum),
        )
        check_dim(function, spec.dim, spec.formula, spec.constraints)
        letters = letters_of(spec.formula, spec.constraints) if spec.formula else {}
        spec = replace(
            spec,
            whole=read_whole(whole, spec.dim, letters),
            choices=read_named_choices(choices or {}, spec.dim, letters),
        )
        spec.build()  # which checks that the settings fit together
        return spec

    @classmethod
    def read_stored(cls, **given: Any) -> "ProblemSpec":
        """Read settings from a saved file. Unlike `read`, this accepts an ambiguous formula, and notes a `doubt`."""
        try:
            return cls.read(**given)
        except AmbiguousFormula as error:
            formula = given["formula"]
            listed = given.get("constraints", ())
            constraints = (listed,) if isinstance(listed, str) else tuple(listed)
            # Rewrite the ambiguous part so that it can only mean what it meant when it was stored, and try again.
            clear_formula = formula.replace(error.source, error.as_released)
            clear_constraints = tuple(text.replace(error.source, error.as_released) for text in constraints)
            if clear_formula == formula and clear_constraints == constraints:
                raise
            doubt = given.get("doubt") or Doubt(formula, constraints, message=str(error))
            return cls.read_stored(
                **given | {"formula": clear_formula, "constraints": clear_constraints, "doubt": doubt}
            )

    @classmethod
    def _of_name_or_formula(cls, name: Any, formula: Any, constraints: Any, penalty: Any) -> "ProblemSpec":
        """Return a spec that only says which built-in function or formula is meant."""
        if formula is None:
            if constraints != () or penalty is not None:
                raise SettingError("constraints and penalty go with a formula, not with a named problem")
            return cls(function_named("rastrigin" if name is None else name).name)
        if name:
            raise SettingError("a problem has either a name or a formula, not both")
        listed = [constraints] if isinstance(constraints, str) else checks.items("constraints", constraints)
        constraints = tuple(checks.text("a constraint", each) for each in listed)
        penalty = None if penalty is None else checks.real("penalty", penalty, 0)
        return cls(name="", formula=checks.text("formula", formula), constraints=constraints, penalty=penalty)

    @property
    def function(self) -> Function:
        if self.loaded is not None:
            return self.loaded
        if self.name:
            return FUNCTIONS.get(self.name) or function_named(self.name)
        return typed_function(self.formula, self.constraints, self.penalty_in_force)

    @property
    def penalty_in_force(self) -> float:
        """The penalty for a formula's constraints: the user's, or else the default."""
        return _USUAL_PENALTY if self.penalty is None else self.penalty

    @property
    def tolerances(self) -> Tolerances:
        """The tolerances in force: the scene's, or else a problem file's, or else the defaults."""
        code = self.function.python
        usual = DEFAULT_TOLERANCES if code is None else code.tolerances
        return usual.replaced(self.feasibility_tolerance, self.equality_tolerance)

    @property
    def listed_choices(self) -> dict[str, list[float]]:
        """The choices as a user writes them, such as {"x1": [1.0, 2.5]}."""
        return {f"x{j + 1}": list(values) for j, values in self.choices}

    @property
    def is_design(self) -> bool:
        """Whether it is one of the engineering designs."""
        return "design" in self.function.traits

    @property
    def is_plain(self) -> bool:
        """Whether it has only settings that `hsgui.problem` could give it."""
        if self.feasibility_tolerance is not None or self.equality_tolerance is not None:
            return False
        other_settings = self.rotation, self.whole, self.choices, self.boundary, self.handling, self.x0
        return bool(self.name) and not any(other_settings)

    @property
    def label(self) -> str:
        """A short description, such as "Rastrigin, 10-D, shifted"."""
        has_short_formula = 0 < len(self.formula) <= _LONGEST_FORMULA_IN_LABEL
        name = " ".join(self.formula.split()) if has_short_formula else self.function.title
        parts = [name, f"{self.dim}-D"]
        if self.shift and any(self.shift):
            parts.append("shifted")
        if self.rotation:
            parts.append("rotated")
        return ", ".join(parts)

    def edited(self, **changes: Any) -> "ProblemSpec":
        """Return a copy with some of `read`'s arguments changed. A stated optimum is dropped if it may not hold."""
        arguments: dict[str, Any] = vars(self) | {"formula": self.formula or None, "choices": self.listed_choices}
        if "formula" in changes or "constraints" in changes:
            arguments["doubt"] = None  # the user has now said what is meant
        spec = self.read(**arguments | changes)
        same_optimum = all(getattr(spec, name) == getattr(self, name) for name in _DECIDING_THE_OPTIMUM)
        return spec if same_optimum or "optimum" in changes else replace(spec, optimum=None)

    def reloaded(self, function: Function) -> "ProblemSpec":
        """Return a copy with another version of its file. If the settings no longer fit that, they are dropped."""
        with suppress(SettingError):
            return self.edited(loaded=function, dim=None)
        return self.read(file=self.file, loaded=function)

    def near(self, dim: int) -> "ProblemSpec":
        """Return a copy with `dim` variables, or this spec itself if its function cannot have that many."""
        function = self.function
        if function.min_dim <= dim <= function.max_dim and dim % function.dim_step == 0:
            return self.resized(dim)
        return self

    def resized(self, dim: Any, **changes: Any) -> "ProblemSpec":
        """Return a copy with another number of variables. New ones repeat the last bounds, and are not shifted."""
        dim = checks.count("the number of variables", dim, 1, checks.MAX_VARIABLES)
        if self.bounds and len(self.bounds) > 1:
            changes["bounds"] = _fitted(self.bounds, dim, filler=self.bounds[-1])
        if self.shift and len(self.shift) > 1:
            changes["shift"] = _fitted(self.shift, dim, filler=0.0)
        kept = {
            "whole": [number for number in self.whole if number <= dim],
            "choices": {j + 1: values for j, values in self.choices if j < dim},
        }
        return self.edited(dim=dim, x0=self.x0 if dim == self.dim else None, **kept | changes)

    def build(self) -> Problem:
        """Return the problem, which is shared between callers. Nothing is compiled until it is evaluated."""
        return _shared(self)

    def build_anew(self) -> Problem:
        """Return a problem that no other caller has, so that a noisy one starts its noise afresh."""
        return _build(self)


# Steps of reading and editing


def _read_shift(shift: Any) -> tuple[float, ...] | None:
    """Read None, one number for every variable, or a number for each."""
    if shift is None:
        return None
    listed = shift if checks.is_list(shift) else [shift]
    return tuple(checks.real("shift", each, -checks.MAX_COORDINATE, checks.MAX_COORDINATE) for each in listed)


def _read_rotation(rotation: Any) -> float | None:
    """Read an angle in degrees. 0 becomes None, so that specs without a rotation are equal."""
    if rotation is None:
        return None
    degrees = checks.real("rotation", rotation, -360, 360)
    return None if degrees == 0 else degrees


def _implied_dim(bounds: Intervals | None, shift: tuple[float, ...] | None) -> int | None:
    """Return the number of variables, if the bounds or the shift list more than one."""
    for given in (bounds, shift):
        if given is not None and len(given) > 1:
            return len(given)
    return None


def _fitted(items: tuple[Any, ...], length: int, filler: Any) -> tuple[Any, ...]:
    """Return the items, cut short or padded with `filler` to this length."""
    return items[:length] + (filler,) * (length - len(items))


# Steps of building


def _build(spec: ProblemSpec) -> Problem:
    """Return a new Problem, or raise SettingError if the spec's settings do not fit together."""
    check_dim(spec.function, spec.dim, spec.formula, spec.constraints)
    function = _function_with_tolerances(spec)
    instance = _instance(function, spec.dim, spec.data_dir)
    if spec.shift is not None and len(spec.shift) not in (1, spec.dim):
        raise SettingError(f"shift gives {len(spec.shift)} variables, but dim is {spec.dim}")
    problem_class = Problem if function.python is None else PythonProblem
    try:
        problem = problem_class(
            function=function,
            instance=instance,
            bounds=_bounds(spec, instance),
            shift=np.zeros(spec.dim) + (spec.shift or 0.0),
            maximize=spec.maximize,
            rotation=spec.rotation or 0.0,
            rules=_rules(spec),
        )
    except BadStartPoint as error:
        if spec.x0 or not spec.file:
            raise
        # The x0 is the problem file's, and its author may have meant something else by that name.
        cause = f"x0 is read as a point to start the search from, and {error}"
        raise SettingError(f"{Path(spec.file).name}: {cause}; {X0_ADVICE}") from None
    problem.spec = spec
    return problem


def _function_with_tolerances(spec: ProblemSpec) -> Function:
    """Return the spec's function, in a form that follows its tolerances."""
    function = spec.function
    if function.python is not None:
        maximize = function.maximize if spec.maximize is None else spec.maximize
        code = function.python.judged_by(spec.tolerances, maximize)
        return function if code is function.python else replace(function, python=code)
    if spec.formula and spec.equality_tolerance is not None:
        # The form for any number of variables adds up "for each i" equalities with the default tolerance.
        return typed_function(spec.formula, spec.constraints, spec.penalty_in_force, spec.dim)
    return function


@lru_cache(maxsize=32)
def _instance(function: Function, dim: int, data_dir: str | None) -> Instance:
    return function.instance(dim, None if data_dir is None else Path(data_dir))


def _bounds(spec: ProblemSpec, instance: Instance) -> Floats:
    """Return the user's bounds, or else the function's own, in which a variable with choices has their range."""
    bounds = per_variable("bounds", spec.bounds or instance.bounds, spec.dim)
    if spec.bounds is not None:
        return bounds
    bounds = bounds.copy()
    for j, values in spec.choices:
        if j < spec.dim:  # Problem refuses any other
            bounds[j] = values[0], values[-1]
    return bounds


def _rules(spec: ProblemSpec) -> Rules:
    return Rules(
        whole=tuple(number - 1 for number in spec.whole),
        choices=spec.choices,
        boundary=spec.boundary or "clamp",
        handling=spec.handling,
        x0=spec.x0,
        tolerances=spec.tolerances,
        optimum=spec.optimum,
    )


_shared = lru_cache(maxsize=64)(_build)
