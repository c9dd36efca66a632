"""The changes that the Problem section makes to a scene. Each returns the new scene, or raises SettingError."""

from dataclasses import replace
from typing import Any

from hsgui.formula import dimension_of
from hsgui.gui.controls.problem_texts import read_choices, read_ranges, read_shift, read_whole
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.typed_formula import typed_function
from hsgui.scene.model import Scene
from hsgui.scene.views import AlgorithmScene
from hsgui.support import checks

_FIRST_FORMULA = "x^2 + 10 sin(y)"
_DESIGN_EVALUATIONS = 5000  # the least budget that a newly chosen engineering design gets


def with_option(key: str, scene: Scene, value: Any) -> Scene:
    """Set one option of the problem, such as "maximize"."""
    return scene.with_problem(scene.chosen_problem.edited(**{key: value}))


def with_function(scene: Scene, name: str) -> Scene:
    """Change to a built-in function. A number of variables that the user raised stays, if the function allows it."""
    old = scene.chosen_problem
    new = ProblemSpec.read(name)
    has_extra_variables = old.dim > old.function.default_dim
    scene = scene.with_problem(new.near(old.dim) if has_extra_variables else new)
    if new.is_design and isinstance(scene, AlgorithmScene):
        return replace(scene, evaluations=max(scene.evaluations, _DESIGN_EVALUATIONS))
    return scene


def with_own_formula(scene: Scene, _: None) -> Scene:
    """Change from a built-in function to a first formula, for the user to type over."""
    return _with_typed_texts(scene)


def with_formula(scene: Scene, text: str) -> Scene:
    return _with_typed_texts(scene, formula=text)


def with_constraints(scene: Scene, text: str) -> Scene:
    """Set the constraints, which are typed with semicolons between them."""
    constraints = tuple(part.strip() for part in text.split(";") if part.strip())
    return _with_typed_texts(scene, constraints=constraints)


def _with_typed_texts(scene: Scene, **typed: Any) -> Scene:
    """Set the `formula`, the `constraints` or neither. Whichever is not given stays as it is."""
    old = scene.chosen_problem
    texts: dict[str, Any] = {"formula": old.formula or _FIRST_FORMULA, "constraints": old.constraints} | typed
    if not old.formula:
        return scene.with_problem(ProblemSpec.read(**texts))
    new = old.resized(_dimension_for(scene, **texts), **texts)
    if old.doubt is not None:
        # The scene came from a file with an ambiguous formula or constraint. Choosing a reading in one field says
        # nothing about the other, which stays flagged.
        stored_texts = {"formula": old.doubt.formula, "constraints": old.doubt.constraints} | typed
        stored = ProblemSpec.read_stored(**stored_texts)
        new = replace(new, formula=stored.formula, constraints=stored.constraints, doubt=stored.doubt)
    return scene.with_problem(new)


def _dimension_for(scene: Scene, formula: str, constraints: tuple[str, ...]) -> int:
    """Return the number of variables for a new formula: as many as it uses, unless the user had asked for more."""
    old = scene.chosen_problem
    dim = max(dimension_of(formula, constraints), scene.fixed_dim or 1)
    had_extra_variables = old.dim > dimension_of(old.formula, old.constraints)
    if had_extra_variables:
        dim = max(dim, old.dim)
    return min(dim, typed_function(formula, constraints).max_dim)


def with_dimension(scene: Scene, dim: Any) -> Scene:
    """Set the number of variables, as it was typed."""
    return scene.with_problem(scene.chosen_problem.resized(dim))


def with_bounds(scene: Scene, text: str) -> Scene:
    return with_option("bounds", scene, read_ranges("bounds", text, scene.chosen_problem.dim))


def with_whole(scene: Scene, text: str) -> Scene:
    """Set which variables are whole numbers."""
    return with_option("whole", scene, read_whole(text))


def with_choices(scene: Scene, text: str) -> Scene:
    """Limit some variables to lists of values."""
    return with_option("choices", scene, read_choices(text))


def with_shift(scene: Scene, text: str) -> Scene:
    return with_option("shift", scene, read_shift(text, scene.chosen_problem.dim))


def with_rotation(scene: Scene, degrees: str | int) -> Scene:
    """Set the rotation, from the dial or as typed. No text removes it."""
    number = str(degrees).strip().removesuffix("°")
    return with_option("rotation", scene, number or None)


def with_tolerance(key: str, scene: Scene, text: str) -> Scene:
    """Set a tolerance. No text brings back the default."""
    tolerance = checks.real("the tolerance", text, 0) if text.strip() else None
    return with_option(key, scene, tolerance)


def with_start_box(scene: Scene, text: str) -> Scene:
    """Set the ranges from which the first memory is drawn."""
    if not isinstance(scene, AlgorithmScene):  # the variance lab hides this field
        return scene
    return replace(scene.restarted(), start=read_ranges("start ranges", text, scene.chosen_problem.dim))


def without_adjustments(scene: Scene, _: None) -> Scene:
    """Reset everything under "Bounds, variables and placement"."""
    problem = scene.chosen_problem.edited(
        bounds=None,
        shift=None,
        rotation=None,
        maximize=None,
        whole=(),
        choices=None,
        boundary=None,
        handling=None,
        feasibility_tolerance=None,
        equality_tolerance=None,
    )
    scene = scene.with_problem(problem)
    return replace(scene, start=None) if isinstance(scene, AlgorithmScene) else scene
