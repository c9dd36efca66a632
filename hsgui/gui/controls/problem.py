"""The sidebar's section for choosing the function to optimise, or typing one, and adjusting it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDial

from hsgui.gui.appearance.look import Look
from hsgui.gui.controls import problem_edits as edits
from hsgui.gui.controls.fields import Field, ranges_text
from hsgui.gui.controls.formula_field import FormulaField
from hsgui.gui.controls.problem_picker import ProblemPicker
from hsgui.gui.controls.problem_texts import CHOICES_EXAMPLE, choices_text, shift_text, whole_text
from hsgui.gui.controls.section import Disclosure, Section
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.buttons import button
from hsgui.gui.widgets.choosers import Choice
from hsgui.gui.widgets.control import as_control
from hsgui.gui.widgets.labels import in_native_keys, label
from hsgui.gui.widgets.layouts import row
from hsgui.gui.widgets.typeset import Typeset
from hsgui.problems.problem import Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.model import Scene, SceneT_contra
from hsgui.scene.views import AlgorithmScene
from hsgui.support.checks import SettingError

_LONGEST_NOTE = 300  # characters

# Widths in pixels.
_WIDE_BOX = 190
_TITLE_ALONE = 245
_TITLE_BESIDE_BUTTON = 135

_GOALS = ((False, "Minimise"), (True, "Maximise"))
_BOUNDARIES = (
    (None, "Beyond a bound: clamp (stop at it)"),
    ("reflect", "Beyond a bound: reflect"),
    ("redraw", "Beyond a bound: redraw at random"),
)
_HANDLINGS = (("feasible-first", "Constraints: feasible first"), ("penalty", "Constraints: penalty"))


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


def _note(spec: ProblemSpec, problem: Problem) -> str:
    """Return the line under the formula: the problem's own note, or else the file that it came from, if any."""
    if problem.instance.note:
        return problem.instance.note[:_LONGEST_NOTE]
    if spec.file:
        return f"From {spec.file}. Saving it reloads it."
    return ""


class ProblemControls(Section[SceneT_contra]):
    """The problem's name or formula and its number of variables, with the other options folded away beneath."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Problem")
        self._add_function_controls()
        self._add_dimension_controls()
        self.more = self.add(Disclosure("Bounds, variables and placement", look))
        self._add_variable_controls()
        self._add_constraint_controls()
        self._add_placement_controls()
        self.more.add(button("Reset these", self.chooser(edits.without_adjustments)))

    def _add_function_controls(self) -> None:
        self.choice = button("Problem", self.open_picker)
        self.choice.setProperty("kind", "picker")
        self.choice.setMinimumWidth(80)
        self.own = button("Type your own", self.type_own)
        self.add(row(self.choice, self.own))
        set_formula = self.editor(edits.with_formula, gesture="formula")
        self.text = self.add(FormulaField("f =", set_formula, placeholder=""))
        self.text.entry.setAccessibleName("Your formula")
        set_constraints = self.editor(edits.with_constraints, gesture="constraints")
        self.constraints = self.add(FormulaField("Subject to", set_constraints, placeholder="x + y <= 1; x > 0"))
        self.formula = self.add(Typeset(self.look, height=42))
        self.note = self.add(label("", "help", wrap=True))

    def _add_dimension_controls(self) -> None:
        """Add the number of variables, and the choice of the two that the map shows."""
        self.dim = self.add(Field("Variables", self.editor(edits.with_dimension)))
        self.axes = [
            Field(name, self.editor(partial(Scene.with_axis, which=which)), width=44)
            for which, name in enumerate(("Map across", "Map up"))
        ]
        self._axes_row = self.add(row(*self.axes, stretching=-1))

    def _add_variable_controls(self) -> None:
        """Add the goal, and the values that the variables may take."""
        self.goal = self._add_list("Goal", "maximize", _GOALS)
        bounds_help = "One range, or one each: 0 to 1; 3 to 3 (fixed)"
        self.bounds = self._add_wide_field("Bounds", edits.with_bounds, help=bounds_help)
        self.whole = self._add_wide_field("Whole", edits.with_whole, placeholder="all, or x1 x3")
        self.choices = self._add_wide_field("Choices", edits.with_choices, placeholder=CHOICES_EXAMPLE)
        self.boundary = self._add_list("Beyond a bound", "boundary", _BOUNDARIES)

    def _add_constraint_controls(self) -> None:
        self.handling = self._add_list("Constraints", "handling", _HANDLINGS)
        self.feasibility_tolerance = self._add_tolerance("Feasibility tolerance", "feasibility_tolerance")
        self.equality_tolerance = self._add_tolerance("Equality tolerance", "equality_tolerance")

    def _add_placement_controls(self) -> None:
        """Add the shift, the rotation and the box in which the search starts."""
        shift_help = in_native_keys("Or drag the optimum, or Ctrl-drag the map.")
        self.shift = self._add_wide_field("Shift", edits.with_shift, help=shift_help)
        set_rotation = self.editor(edits.with_rotation, gesture="rotation")
        self.rotation = self.more.add(Field("Rotation, in degrees", set_rotation, width=62))
        self.dial = as_control(QDial(wrapping=True), "Rotation dial")
        self.dial.setRange(-180, 180)
        self.dial.setFixedSize(46, 46)
        # The dial's numbers run clockwise, and angles run the other way.
        self.dial.valueChanged.connect(lambda turn: self.rotation.submit(-turn))
        self.rotation.add_before_box(self.dial)
        self.start = self._add_wide_field(
            "Start box", edits.with_start_box, help="Or Shift-drag a box on the map.", placeholder="the whole range"
        )

    def _add_wide_field(
        self, name: str, change: Callable[[Scene, str], Scene], help: str = "", placeholder: str = ""
    ) -> Field:
        field = self.more.add(Field(name, self.editor(change), help, width=_WIDE_BOX))
        field.entry.setPlaceholderText(placeholder)
        return field

    def _add_list(self, name: str, key: str, entries: tuple[tuple[object, str], ...]) -> Choice:
        """Add a drop-down list that sets the problem's option `key`."""
        return self.more.add(Choice(name, self.chooser(partial(edits.with_option, key)), entries))

    def _add_tolerance(self, name: str, key: str) -> Field:
        return self.more.add(Field(name, self.editor(partial(edits.with_tolerance, key))))

    def open_picker(self, change: Callable[[SceneT_contra, str], Scene] = edits.with_function) -> None:
        """Open the gallery of problems. `change` is given the name of the one that is picked."""
        for picker in self.findChildren(ProblemPicker):
            picker.close()
        scene = self.session.scene
        picker = ProblemPicker(
            self,
            self.look,
            current=scene.chosen_problem.name,
            two_variables_only=scene.fixed_dim == 2,
            pick=self.chooser(change),
        )
        picker.show()

    def type_own(self) -> None:
        """Change to a typed formula, and select its text for the user to type over."""
        self.chooser(edits.with_own_formula)()
        self.more.set_open(True)
        self.text.entry.setFocus()
        self.text.entry.selectAll()

    def show_scene(self, scene: SceneT_contra) -> None:
        spec = scene.chosen_problem
        problem = spec.build()
        self._show_function(spec, problem)
        self._show_typed_texts(spec)
        self.dim.show_value(spec.dim)
        for field, axis in zip(self.axes, scene.display.axes, strict=True):
            field.show_value(axis)
        self._show_options(spec, problem)
        self._show_placement(scene)
        self._hide_what_does_not_apply(scene, problem)

    def _show_function(self, spec: ProblemSpec, problem: Problem) -> None:
        room = _TITLE_ALONE if spec.formula else _TITLE_BESIDE_BUTTON
        title = self.choice.fontMetrics().elidedText(problem.function.title, Qt.TextElideMode.ElideRight, room)
        self.choice.setText(title.replace("&", "&&"))  # Qt takes a single & to mark a shortcut
        self.choice.setToolTip("Choose another problem")
        self.formula.show_latex(_equation(spec))
        self.note.setText(_note(spec, problem))

    def _show_typed_texts(self, spec: ProblemSpec) -> None:
        """Show the formula and constraints as they were typed, and flag one that a file left ambiguous."""
        doubt = spec.doubt
        typed = doubt or spec
        self.text.show_value(typed.formula)
        self.constraints.show_value("; ".join(typed.constraints))
        if doubt is not None:
            field = self.text if doubt.formula != spec.formula else self.constraints
            field.show_error(SettingError(f"{doubt.message}. Until you choose, it runs as it did when it was saved."))

    def _show_options(self, spec: ProblemSpec, problem: Problem) -> None:
        """Show the goal, the values that the variables may take, and how constraints are handled."""
        self.goal.show_value(problem.maximize)
        self.bounds.show_value(ranges_text(spec.bounds or problem.bounds.tolist()))
        self.whole.show_value(whole_text(spec))
        self.choices.show_value(choices_text(spec))
        self.boundary.show_value(None if spec.boundary == "clamp" else spec.boundary)
        self.handling.show_value("feasible-first" if problem.ranked else "penalty")
        self.feasibility_tolerance.show_value(problem.tolerances.feasibility)
        self.equality_tolerance.show_value(problem.tolerances.equality)

    def _show_placement(self, scene: Scene) -> None:
        spec = scene.chosen_problem
        degrees = spec.rotation or 0.0
        self.shift.show_value(shift_text(spec))
        self.rotation.show_value(degrees)
        if isinstance(scene, AlgorithmScene):
            self.start.show_value(ranges_text(scene.start or ()))
        clockwise_turn = (180 - degrees) % 360 - 180  # minus the angle, brought within ±180
        self.dial.blockSignals(True)
        self.dial.setValue(round(clockwise_turn))
        self.dial.blockSignals(False)

    def _hide_what_does_not_apply(self, scene: Scene, problem: Problem) -> None:
        spec = scene.chosen_problem
        function = problem.function
        is_typed = bool(spec.formula)
        has_constraints = bool(function.constraints)
        self.own.setVisible(not is_typed)
        self.text.setVisible(is_typed)
        self.constraints.setVisible(is_typed)
        self.note.setVisible(bool(self.note.text()))
        self.formula.setVisible(bool(function.latex))
        self.handling.setVisible(has_constraints and not function.python)
        self.feasibility_tolerance.setVisible(has_constraints)
        self.equality_tolerance.setVisible(has_constraints)
        self.dim.setVisible(not scene.fixed_dim and function.min_dim < function.max_dim)
        self._axes_row.setVisible(spec.dim > 2 and "map" in scene.panels)
        self.rotation.setVisible(spec.dim > 1)
