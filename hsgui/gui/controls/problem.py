"""Choosing the function to optimise, or typing one, and adjusting it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDial

from hsgui.formula import dimension_of
from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.fields import Field, ranges_text
from hsgui.gui.controls.formula_field import FormulaField
from hsgui.gui.controls.problem_picker import ProblemPicker
from hsgui.gui.controls.problem_texts import read_choices, read_ranges, read_shift, read_whole
from hsgui.gui.controls.section import Disclosure, Section
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.basic import Choice, as_control, button, in_native_keys, label, row
from hsgui.gui.widgets.typeset import Typeset
from hsgui.problems.problem import Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.typed_formula import typed_function
from hsgui.scene.model import Scene, SceneT_contra
from hsgui.scene.views import AlgorithmScene
from hsgui.support import checks
from hsgui.support.checks import SettingError

_FIRST_FORMULA = "x^2 + 10 sin(y)"
_DESIGN_EVALUATIONS = 5000
_BOUNDARIES = (
    (None, "Beyond a bound: clamp (stop at it)"),
    ("reflect", "Beyond a bound: reflect"),
    ("redraw", "Beyond a bound: redraw at random"),
)
_HANDLINGS = (("feasible-first", "Constraints: feasible first"), ("penalty", "Constraints: penalty"))


def _with(name: str, scene: Scene, value: Any) -> Scene:
    return scene.with_problem(scene.chosen_problem.edited(**{name: value}))


def _with_function(scene: Scene, name: str) -> Scene:
    """A number of variables that was chosen stays, if the new function can have it."""
    old, new = scene.chosen_problem, ProblemSpec.read(name)
    scene = scene.with_problem(new.near(old.dim) if old.dim > old.function.default_dim else new)
    if new.is_design and isinstance(scene, AlgorithmScene):
        return replace(scene, evaluations=max(scene.evaluations, _DESIGN_EVALUATIONS))
    return scene


def _with_formula(scene: Scene, **typed: Any) -> Scene:
    """The number of variables follows the formula, unless more were asked for."""
    old = scene.chosen_problem
    texts: dict[str, Any] = {"formula": old.formula or _FIRST_FORMULA, "constraints": old.constraints} | typed
    if not old.formula:
        return scene.with_problem(ProblemSpec.read(**texts))
    needed = max(dimension_of(texts["formula"], texts["constraints"]), scene.fixed_dim or 1)
    chosen = old.dim > dimension_of(old.formula, old.constraints)
    most = typed_function(texts["formula"], texts["constraints"]).max_dim
    new = old.resized(min(max(needed, old.dim) if chosen else needed, most), **texts)
    if old.doubt is not None:
        # Choosing a reading in one field says nothing about the other, which stays flagged.
        stored = ProblemSpec.read_stored(**{"formula": old.doubt.formula, "constraints": old.doubt.constraints} | typed)
        new = replace(new, formula=stored.formula, constraints=stored.constraints, doubt=stored.doubt)
    return scene.with_problem(new)


def _with_constraints(scene: Scene, text: str) -> Scene:
    return _with_formula(scene, constraints=tuple(part.strip() for part in text.split(";") if part.strip()))


def _with_start(scene: Scene, text: str) -> Scene:
    if not isinstance(scene, AlgorithmScene):  # the variance lab hides this field
        return scene
    return replace(scene.restarted(), start=read_ranges("start ranges", text, scene.chosen_problem.dim))


def _with_bounds(scene: Scene, text: str) -> Scene:
    return _with("bounds", scene, read_ranges("bounds", text, scene.chosen_problem.dim))


def _with_shift(scene: Scene, text: str) -> Scene:
    return _with("shift", scene, read_shift(text, scene.chosen_problem.dim))


def _with_rotation(scene: Scene, degrees: str | int) -> Scene:
    return _with("rotation", scene, str(degrees).strip().removesuffix("°") or None)


def _with_tolerance(key: str, scene: Scene, text: str) -> Scene:
    """Set a tolerance. No text brings back the default."""
    return _with(key, scene, checks.real("the tolerance", text, 0) if text.strip() else None)


def _equation(spec: ProblemSpec) -> str:
    """Return the formula as LaTeX. Its left side says where a shift or a rotation has moved each point to."""
    if not spec.function.latex:
        return ""
    is_shifted = any(spec.shift or ())
    if not (is_shifted or spec.rotation):
        return f"f={spec.function.latex}"
    point = r"\text{rotated}\ x" if spec.rotation else "x"
    if is_shifted:
        point += r"+\text{shift}"
    return f"f({point})={spec.function.latex}"


def _unadjusted(scene: Scene, _: None) -> Scene:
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


class ProblemControls(Section[SceneT_contra]):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Problem")
        self.choice = button("Problem", self.open_picker)
        self.choice.setProperty("kind", "picker")
        self.choice.setMinimumWidth(80)
        self.own = button("Type your own", self.type_own)
        self.add(row(self.choice, self.own))
        self.text = self.add(
            FormulaField("f =", self.editor(lambda s, text: _with_formula(s, formula=text), "formula"), "")
        )
        self.text.entry.setAccessibleName("Your formula")
        self.constraints = self.add(
            FormulaField("Subject to", self.editor(_with_constraints, "constraints"), "x + y <= 1; x > 0")
        )
        self.formula = self.add(Typeset(look, height=42))
        self.note = self.add(label("", "help", wrap=True))
        resize = self.editor(lambda scene, dim: scene.with_problem(scene.chosen_problem.resized(dim)))
        self.dim = self.add(Field("Variables", resize))
        self.axes = [
            Field(name, self.editor(partial(Scene.with_axis, which=which)), width=44)
            for which, name in enumerate(("Map across", "Map up"))
        ]
        self._axes_row = self.add(row(*self.axes, stretching=-1))
        self.more = self.add(Disclosure("Bounds, variables and placement", look))
        self._add_adjustments()

    def _add_adjustments(self) -> None:
        add = self.more.add
        self.goal = add(
            Choice("Goal", self.chooser(partial(_with, "maximize")), ((False, "Minimise"), (True, "Maximise")))
        )
        set_bounds = self.editor(_with_bounds)
        self.bounds = add(Field("Bounds", set_bounds, "One range, or one each: 0 to 1; 3 to 3 (fixed)", width=190))
        set_whole = self.editor(lambda scene, text: _with("whole", scene, read_whole(text)))
        self.whole = add(Field("Whole", set_whole, width=190))
        self.whole.entry.setPlaceholderText("all, or x1 x3")
        set_choices = self.editor(lambda scene, text: _with("choices", scene, read_choices(text)))
        self.choices = add(Field("Choices", set_choices, width=190))
        self.choices.entry.setPlaceholderText("x1: 1 2 5; x2: 0.5 4")
        self.boundary = add(Choice("Beyond a bound", self.chooser(partial(_with, "boundary")), _BOUNDARIES))
        self.handling = add(Choice("Constraints", self.chooser(partial(_with, "handling")), _HANDLINGS))
        self.feasibility_tolerance = add(self._tolerance_field("feasibility_tolerance", "Feasibility tolerance"))
        self.equality_tolerance = add(self._tolerance_field("equality_tolerance", "Equality tolerance"))
        set_shift = self.editor(_with_shift)
        self.shift = add(
            Field("Shift", set_shift, in_native_keys("Or drag the optimum, or Ctrl-drag the map."), width=190)
        )
        self.rotation = add(Field("Rotation, in degrees", self.editor(_with_rotation, "rotation"), width=62))
        self.dial = as_control(QDial(wrapping=True), "Rotation dial")
        self.dial.setRange(-180, 180)
        self.dial.setFixedSize(46, 46)
        # The dial's numbers run clockwise, and angles run the other way.
        self.dial.valueChanged.connect(lambda turn: self.rotation.submit(-turn))
        self.rotation.grid.addWidget(self.dial, 0, 1, alignment=self.rotation.entry.alignment())
        self.start = add(Field("Start box", self.editor(_with_start), "Or Shift-drag a box on the map.", width=190))
        self.start.entry.setPlaceholderText("the whole range")
        add(button("Reset these", self.chooser(_unadjusted)))

    def _tolerance_field(self, key: str, name: str) -> Field:
        return Field(name, self.editor(partial(_with_tolerance, key)))

    def open_picker(self, change: Callable[[SceneT_contra, str], Scene] = _with_function) -> None:
        for picker in self.findChildren(ProblemPicker):
            picker.close()
        scene = self.session.scene
        ProblemPicker(self, self.look, scene.chosen_problem.name, scene.fixed_dim == 2, self.chooser(change)).show()

    def type_own(self) -> None:
        self.chooser(lambda scene, _: _with_formula(scene))()
        self.more.set_open(True)
        self.text.entry.setFocus()
        self.text.entry.selectAll()

    def _show_texts(self, spec: ProblemSpec) -> None:
        typed, doubt = spec.doubt or spec, spec.doubt
        self.text.show_value(typed.formula)
        self.constraints.show_value("; ".join(typed.constraints))
        if doubt is not None:
            field = self.text if doubt.formula != spec.formula else self.constraints
            field.complain(SettingError(f"{doubt.message}. Until you choose, it runs as it did when it was saved."))

    def _show_rules(self, spec: ProblemSpec, problem: Problem) -> None:
        self.whole.show_value("all" if len(spec.whole) == spec.dim else " ".join(f"x{j}" for j in spec.whole))
        listed = spec.listed_choices.items()
        self.choices.show_value(
            "; ".join(f"{name}: {' '.join(f'{each:.12g}' for each in values)}" for name, values in listed)
        )
        self.boundary.show_value(None if spec.boundary == "clamp" else spec.boundary)
        self.handling.show_value("feasible-first" if problem.ranked else "penalty")
        self.feasibility_tolerance.show_value(problem.tolerances.feasibility)
        self.equality_tolerance.show_value(problem.tolerances.equality)

    def show_scene(self, scene: SceneT_contra) -> None:
        spec, problem = scene.chosen_problem, scene.chosen_problem.build()
        title = self.choice.fontMetrics().elidedText(
            problem.function.title, Qt.TextElideMode.ElideRight, 245 if spec.formula else 135
        )
        self.choice.setText(title.replace("&", "&&"))
        self.choice.setToolTip("Choose another problem")
        self.formula.show_latex(_equation(spec))
        note = problem.instance.note[:300] or (spec.file and f"From {spec.file}. Saving it reloads it.")
        self.note.setText(note)
        self._show_rules(spec, problem)
        self._show_texts(spec)
        self.dim.show_value(spec.dim)
        for field, axis in zip(self.axes, scene.display.axes, strict=True):
            field.show_value(axis)
        self.goal.show_value(problem.maximize)
        self.bounds.show_value(ranges_text(spec.bounds or problem.bounds.tolist()))
        self.shift.show_value("; ".join(f"{value:.12g}" for value in spec.shift or (0,)))
        self.rotation.show_value(spec.rotation or 0.0)
        if isinstance(scene, AlgorithmScene):
            self.start.show_value(ranges_text(scene.start or ()))
        self.dial.blockSignals(True)
        self.dial.setValue(round((180 - (spec.rotation or 0)) % 360 - 180))
        self.dial.blockSignals(False)
        for widget, wanted in (
            (self.own, not spec.formula),
            (self.text, spec.formula),
            (self.constraints, spec.formula),
            (self.note, note),
            (self.formula, problem.function.latex),
            (self.handling, problem.function.constraints and not problem.function.python),
            (self.feasibility_tolerance, problem.function.constraints),
            (self.equality_tolerance, problem.function.constraints),
            (self.dim, not scene.fixed_dim and problem.function.min_dim < problem.function.max_dim),
            (self._axes_row, spec.dim > 2 and "map" in scene.panels),
            (self.rotation, spec.dim > 1),
        ):
            widget.setVisible(bool(wanted))
