"""The description of a problem, as a scene stores it."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hsgui.formula import dimension_of, letters_of
from hsgui.formula.errors import AmbiguousFormula
from hsgui.problems.builtin.catalogue import FUNCTIONS, function_named
from hsgui.problems.function import Function, Instance
from hsgui.problems.problem import BOUNDARIES, HANDLINGS, BadStartPoint, Problem, Rules, per_variable
from hsgui.problems.tolerances import DEFAULT_TOLERANCES, Tolerances, read_tolerance
from hsgui.problems.typed_formula import typed_function
from hsgui.problems.user.arguments import read_integrality, read_points
from hsgui.problems.user.file_names import X0_ADVICE
from hsgui.problems.user.problem_file import function_in
from hsgui.problems.user.python import PythonProblem
from hsgui.problems.variable_names import variable_number
from hsgui.problems.variables import Choices, Points, read_choices
from hsgui.support import checks
from hsgui.support.checks import SettingError
from hsgui.support.numerals import counted, variable

_USUAL_PENALTY = 1e6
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
    """Make one with `read`, which checks it. None stands for the function's own choice."""

    name: str = "rastrigin"
    dim: int = 2
    bounds: Intervals | None = None
    maximize: bool | None = None
    shift: tuple[float, ...] | None = None
    data_dir: str | None = None
    rotation: float | None = None  # in degrees
    formula: str = ""  # in place of a name
    constraints: tuple[str, ...] = ()
    penalty: float | None = None
    floor: float | None = None  # errors below it tie
    threshold: float | None = None  # a run succeeds when it comes this near the optimum; it overrides the scene's
    whole: tuple[int, ...] = ()  # counted from 1
    choices: Choices = ()
    boundary: str | None = None
    handling: str | None = None
    x0: Points = ()
    feasibility_tolerance: float | None = None
    equality_tolerance: float | None = None
    optimum: float | None = None  # the best possible value, as the user states it
    file: str = ""  # of Python, in place of a name
    loaded: Function | None = None  # from that file, or handed over

    doubt: Doubt | None = None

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
        """Giving a `file` runs it."""
        if not (file or loaded):
            spec = cls._of_function(name, formula, constraints, penalty)
        elif name or formula or constraints or penalty is not None or handling == "penalty":
            raise SettingError("a Python problem takes no name, formula, constraints or penalty: its file says it all")
        else:
            spec = cls("", file=file, loaded=loaded or function_in(Path(file)))
        function = spec.function
        usual_dim = dimension_of(spec.formula, spec.constraints) if spec.formula else function.default_dim
        bounds = None if bounds is None else checks.intervals("bounds", bounds)
        if shift is not None:
            limit = checks.MAX_COORDINATE
            shift = tuple(checks.real("shift", s, -limit, limit) for s in (shift if checks.is_list(shift) else [shift]))
        if dim is None:
            dim = next((len(given) for given in (bounds, shift) if given and len(given) > 1), usual_dim)
        if isinstance(data_dir, os.PathLike):
            data_dir = os.fspath(data_dir)
        spec = replace(
            spec,
            dim=checks.count("dim", dim, 1, checks.MAX_VARIABLES),
            bounds=bounds,
            maximize=None if maximize is None else checks.flag("maximize", maximize),
            shift=shift,
            data_dir=None if data_dir is None else checks.text("data_dir", data_dir),
            rotation=None if rotation is None else checks.real("rotation", rotation, -360, 360) or None,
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
        spec._check_dim()
        letters = letters_of(spec.formula, spec.constraints) if spec.formula else {}
        spec = replace(spec, whole=_whole(whole, spec.dim, letters), choices=_choices(choices or {}, spec.dim, letters))
        spec.build()
        return spec

    @classmethod
    def read_stored(cls, **given: Any) -> "ProblemSpec":
        """As `read`, but an ambiguous formula is kept, with its `doubt`."""
        try:
            return cls.read(**given)
        except AmbiguousFormula as error:
            limits = given.get("constraints", ())
            texts = given["formula"], *([limits] if isinstance(limits, str) else limits)
            formula, *constraints = respelled = [text.replace(error.source, error.as_released) for text in texts]
            if tuple(respelled) == texts:
                raise
            doubt = given.get("doubt") or Doubt(texts[0], texts[1:], str(error))
            return cls.read_stored(**given | {"formula": formula, "constraints": tuple(constraints), "doubt": doubt})

    @classmethod
    def _of_function(cls, name: Any, formula: Any, constraints: Any, penalty: Any) -> "ProblemSpec":
        if formula is None:
            if constraints != () or penalty is not None:
                raise SettingError("constraints and penalty go with a formula, not with a named problem")
            return cls(function_named("rastrigin" if name is None else name).name)
        if name:
            raise SettingError("a problem has either a name or a formula, not both")
        listed = [constraints] if isinstance(constraints, str) else checks.items("constraints", constraints)
        limits = tuple(checks.text("a constraint", each) for each in listed)
        charge = None if penalty is None else checks.real("penalty", penalty, 0)
        return cls("", formula=checks.text("formula", formula), constraints=limits, penalty=charge)

    @property
    def function(self) -> Function:
        if self.loaded is not None:
            return self.loaded
        if self.name:
            return FUNCTIONS.get(self.name) or function_named(self.name)
        return typed_function(self.formula, self.constraints, self._penalty)

    def edited(self, **changes: Any) -> "ProblemSpec":
        given: dict[str, Any] = vars(self) | {"formula": self.formula or None, "choices": self.listed_choices}
        chosen = changes.keys() & {"formula", "constraints"}
        given["doubt"] = None if chosen else self.doubt
        spec = self.read(**given | changes)
        same_optimum = all(getattr(spec, name) == getattr(self, name) for name in _DECIDING_THE_OPTIMUM)
        return spec if same_optimum or "optimum" in changes else replace(spec, optimum=None)

    def reloaded(self, function: Function) -> "ProblemSpec":
        """With another version of its file. If the scene's adjustments no longer fit that, they are dropped."""
        with suppress(SettingError):
            return self.edited(loaded=function, dim=None)
        return self.read(file=self.file, loaded=function)

    @property
    def listed_choices(self) -> dict[str, list[float]]:
        return {f"x{j + 1}": list(values) for j, values in self.choices}

    @property
    def is_design(self) -> bool:
        return "design" in self.function.traits

    @property
    def is_plain(self) -> bool:
        """Whether `hsgui.problem` could make it."""
        if self.feasibility_tolerance is not None or self.equality_tolerance is not None:
            return False
        return bool(self.name) and not (
            self.rotation or self.whole or self.choices or self.boundary or self.handling or self.x0
        )

    @property
    def label(self) -> str:
        name = " ".join(self.formula.split()) if 0 < len(self.formula) <= 40 else self.function.title
        changes = [("shifted", self.shift and any(self.shift)), ("rotated", self.rotation)]
        return ", ".join([name, f"{self.dim}-D", *(word for word, applies in changes if applies)])

    def near(self, dim: int) -> "ProblemSpec":
        """With `dim` variables, if the function can have that many."""
        function = self.function
        return (
            self.resized(dim) if function.min_dim <= dim <= function.max_dim and not dim % function.dim_step else self
        )

    def resized(self, dim: Any, **changes: Any) -> "ProblemSpec":
        """With another number of variables. New ones repeat the last bounds, and are not shifted."""
        dim = checks.count("the number of variables", dim, 1, checks.MAX_VARIABLES)
        if self.bounds and len(self.bounds) > 1:
            changes["bounds"] = (self.bounds + self.bounds[-1:] * dim)[:dim]
        if self.shift and len(self.shift) > 1:
            changes["shift"] = (self.shift + (0.0,) * dim)[:dim]
        kept = {
            "whole": [j for j in self.whole if j <= dim],
            "choices": {j + 1: each for j, each in self.choices if j < dim},
        }
        return self.edited(dim=dim, x0=self.x0 if dim == self.dim else None, **kept | changes)

    def build(self) -> Problem:
        """The problem itself, shared between callers. Nothing is compiled until it is evaluated."""
        return _shared(self)

    def _check_dim(self) -> None:
        """Refuse a number of variables that the function cannot have. For a formula, name the part that decides."""
        function = self.function
        if self.formula and self.dim < function.min_dim:
            needed = function.min_dim
            is_formulas = typed_function(self.formula).min_dim == needed
            raise SettingError(
                f"{'the formula' if is_formulas else 'a constraint'} uses {self._typed_name(needed)}, "
                f"so it needs at least {needed} variables, not {self.dim}"
            )
        if self.formula and self.dim > function.max_dim:
            most = counted(function.max_dim, "variable")
            raise SettingError(f"a list in the formula has items for only {most}, not {self.dim}")
        function.check_dim(self.dim)

    def _typed_name(self, number: int) -> str:
        """Return a variable's letter if the formula or its constraints use that, or else its numbered name."""
        text = " ".join([self.formula, *self.constraints])
        for letter, its_number in letters_of(self.formula, self.constraints).items():
            if its_number == number and letter in text:
                return letter
        return variable(number - 1)

    def build_anew(self) -> Problem:
        self._check_dim()
        function = self._function_to_build()
        instance = _instance(function, self.dim, self.data_dir)
        if self.shift is not None and len(self.shift) not in (1, self.dim):
            raise SettingError(f"shift gives {len(self.shift)} variables, but dim is {self.dim}")
        bounds = per_variable("bounds", self.bounds or instance.bounds, self.dim)
        shift = np.zeros(self.dim) + (self.shift or 0.0)
        if self.bounds is None:  # choices beyond the function's own range widen it
            bounds = np.array(
                [(each[0], each[-1]) if (each := dict(self.choices).get(j)) else row for j, row in enumerate(bounds)]
            )
        rules = Rules(
            whole=tuple(j - 1 for j in self.whole),
            choices=self.choices,
            boundary=self.boundary or "clamp",
            handling=self.handling,
            x0=self.x0,
            tolerances=self.tolerances,
            optimum=self.optimum,
        )
        kind = Problem if function.python is None else PythonProblem
        try:
            built = kind(function, instance, bounds, shift, self.maximize, self.rotation or 0.0, rules)
        except BadStartPoint as error:
            if self.x0 or not self.file:
                raise
            cause = f"x0 is read as a point to start the search from, and {error}"
            raise SettingError(f"{Path(self.file).name}: {cause}; {X0_ADVICE}") from None
        built.spec = self
        return built

    @property
    def tolerances(self) -> Tolerances:
        """The tolerances in force: the scene's, or else a problem file's, or else the defaults."""
        code = self.function.python
        usual = DEFAULT_TOLERANCES if code is None else code.tolerances
        return usual.replaced(self.feasibility_tolerance, self.equality_tolerance)

    def _function_to_build(self) -> Function:
        """Return the function, in a form that follows this problem's tolerances."""
        function = self.function
        if function.python is not None:
            maximize = function.maximize if self.maximize is None else self.maximize
            code = function.python.judged_by(self.tolerances, maximize)
            return function if code is function.python else replace(function, python=code)
        if self.formula and self.equality_tolerance is not None:
            # The form for any number of variables adds up "for each i" equalities with the default tolerance.
            return typed_function(self.formula, self.constraints, self._penalty, self.dim)
        return function

    @property
    def _penalty(self) -> float:
        return _USUAL_PENALTY if self.penalty is None else self.penalty


def _whole(given: Any, dim: int, letters: Mapping[str, int]) -> tuple[int, ...]:
    """The variables' numbers, or true for all, or true or false for each."""
    if isinstance(given, bool) or (
        checks.is_list(given) and len(given) and all(isinstance(each, bool) for each in given)
    ):
        return tuple(j + 1 for j in read_integrality(given, dim))
    listed = given if checks.is_list(given) else [given]
    return tuple(sorted({variable_number("whole", each, dim, letters) for each in listed}))


def _choices(given: Any, dim: int, letters: Mapping[str, int]) -> Choices:
    """Read a mapping from variables, by name or by number from 1, to their values."""
    if not isinstance(given, Mapping):
        return read_choices(given, first=1)  # which refuses it
    numbered = {}
    for name, values in given.items():
        number = variable_number("choices", name, dim, letters)
        if number in numbered:
            raise SettingError(f"choices are given twice for {variable(number - 1)}")
        numbered[number] = values
    return read_choices(numbered, first=1)


@lru_cache(maxsize=32)
def _instance(function: Function, dim: int, data_dir: str | None) -> Instance:
    return function.instance(dim, None if data_dir is None else Path(data_dir))


_shared = lru_cache(maxsize=64)(ProblemSpec.build_anew)
