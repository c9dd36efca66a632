"""The controls of the Compare workspace, which set up a study, a sweep or a paper's table."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.algorithms.core.parameters import Value
from hsgui.analysis.batch.runs import MOST_GENERATIONS
from hsgui.analysis.batch.sweep import Sweep
from hsgui.analysis.papers.fitted import has_readings
from hsgui.analysis.papers.tables import TABLES
from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.algorithm import AlgorithmControls
from hsgui.gui.controls.fields import Field
from hsgui.gui.controls.problem import ProblemControls
from hsgui.gui.controls.run import budget_field, seed_field, show_threshold, threshold_field
from hsgui.gui.controls.section import PresetControls, Section
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.buttons import button, check_box
from hsgui.gui.widgets.choosers import Choice, Tabs
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up, row
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.display import MEASURES
from hsgui.scene.views import CompareScene
from hsgui.support import checks

_KINDS = ("Study", "Sweep", "Paper")  # the tabs
_FIRST_TABLE = "lin-3"
_FEWEST_RUNS_AFTER_A_TABLE = 10  # a table's quick mode may have too few for a study


def _kind_of(scene: CompareScene) -> str:
    if scene.table:
        return "Paper"
    return "Sweep" if scene.sweeps else "Study"


def _with_kind(scene: CompareScene, index: int) -> CompareScene:
    """Turn the scene into the kind of comparison that has that tab."""
    kind = _KINDS[index]
    if kind == "Paper":
        return _with_table(scene, _FIRST_TABLE)
    runs = max(scene.runs, _FEWEST_RUNS_AFTER_A_TABLE) if scene.table else scene.runs
    scene = replace(scene, table="", fitted=False, sweeps=(), runs=runs)
    if kind == "Study":
        return scene
    # A sweep varies the first algorithm, so the focused one moves to the front.
    focused = scene.focused_config
    others = [config for config in scene.configs if config is not focused]
    return scene.with_configs((focused, *others)).with_usual_sweep()


def _with_table(scene: CompareScene, name: str) -> CompareScene:
    """Switch to a paper's table in its quick mode. Options that do not apply to it are turned off."""
    table = TABLES[name]
    scene = replace(
        scene,
        fitted=scene.fitted and has_readings(name),
        equal_evaluations=scene.equal_evaluations and table.by_generations,
    )
    return replace(scene, sweeps=(), table=name, title="", seed=1, runs=table.quick_runs)


def _with_runs(scene: CompareScene, runs: str | int) -> CompareScene:
    return replace(scene, runs=checks.count("runs", runs, 1, checks.MAX_RUNS))


def _with_quick_runs(scene: CompareScene, _: None) -> CompareScene:
    return _with_runs(scene, TABLES[scene.table].quick_runs)


def _with_published_runs(scene: CompareScene, _: None) -> CompareScene:
    return _with_runs(scene, TABLES[scene.table].runs)


class KindControls(PresetControls[CompareScene]):
    """The list of presets, and tabs that choose between a study, a sweep and a paper's table."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look)
        self.kinds = self.add(Tabs("Kind of comparison", self.chooser(_with_kind)))

    def show_scene(self, scene: CompareScene) -> None:
        super().show_scene(scene)
        self.kinds.show_tabs(_KINDS, _KINDS.index(_kind_of(scene)))


class PaperControls(Section[CompareScene]):
    """Chooses a paper's table, and how it is run again."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Re-run a paper")
        titles = ((name, table.title) for name, table in TABLES.items())
        self.table = self.add(Choice("Table", self.chooser(_with_table), titles))
        self.reading = self.add(Tabs("Reading", self.chooser(lambda scene, index: replace(scene, fitted=bool(index)))))
        self.runs = self.add(Field("Runs for each cell", self.editor(_with_runs)))
        self.quick = button("Quick", self.chooser(_with_quick_runs))
        self.full = button("As published", self.chooser(_with_published_runs))
        self.add(row(self.quick, self.full))
        self.note = self.add(label("", "help", wrap=True))
        equalise = self.chooser(lambda scene, on: replace(scene, equal_evaluations=on))
        self.equal = self.add(check_box("Our experiment: equal evaluations", equalise))
        self.seed = self.add(seed_field(self))

    def show_scene(self, scene: CompareScene) -> None:
        self.setVisible(bool(scene.table))
        if not scene.table:
            return
        table = TABLES[scene.table]
        self.table.show_value(scene.table)
        self.reading.show_tabs(("As we read it", "As probably run"), scene.fitted)
        self.reading.setVisible(has_readings(scene.table))
        self.runs.show_value(scene.runs)
        self.seed.show_value(scene.seed)
        note = "Finished runs are saved, and used again next time."
        if scene.runs < table.runs:
            note = f"Quick mode: {scene.runs:,} of the paper’s {table.runs:,} runs. {note}"
        self.note.setText(note)
        self.equal.setChecked(scene.equal_evaluations)
        self.equal.setVisible(table.by_generations)


def _range_of(sweep: Sweep) -> dict[str, Value]:
    """Return a sweep's "from", "to" and "steps", as a scene file gives them."""
    return {"from": sweep.values[0], "to": sweep.values[-1], "steps": max(2, len(sweep.values))}


class _SweepFields(QWidget):
    """Chooses the first or the second swept parameter, and its range."""

    def __init__(self, section: Section[CompareScene], index: int) -> None:
        super().__init__()
        self._index = index
        name = "First parameter" if index == 0 else "Second parameter"
        self.parameter = Choice(name, section.chooser(self._with_parameter))
        self.fields: dict[str, Field] = {}
        for key in ("from", "to", "steps"):
            field = Field(key, section.editor(partial(self._with_range_part, key)), width=None)
            field.entry.setAccessibleName(f"{name}, {key}")
            self.fields[key] = field
        self._range = row(*self.fields.values(), stretching=-1)
        line_up(QVBoxLayout(self), self.parameter, self._range, gap=6)

    def _with_parameter(self, scene: CompareScene, name: str | None) -> CompareScene:
        """Sweep that parameter over its usual range, or with None remove this sweep."""
        return scene.with_sweep(self._index, {"parameter": name} if name else None)

    def _with_range_part(self, key: str, scene: CompareScene, text: str) -> CompareScene:
        """Change one of "from", "to" and "steps"."""
        sweep = scene.sweeps[self._index]
        return scene.with_sweep(self._index, {"parameter": sweep.parameter, **_range_of(sweep), key: text})

    def show_scene(self, scene: CompareScene) -> None:
        sweep = scene.sweeps[self._index] if self._index < len(scene.sweeps) else None
        choices: list[tuple[str | None, str]] = []
        if self._index > 0:
            choices.append((None, "No second parameter"))
        choices += [(each.name, f"Vary {each.label}") for each in scene.configs[0].algorithm.parameters]
        self.parameter.offer({"": choices})
        self.parameter.show_value(None if sweep is None else sweep.parameter)
        self._range.setVisible(sweep is not None)
        if sweep is not None:
            for key, value in _range_of(sweep).items():
                self.fields[key].show_value(value)


class SweepControls(Section[CompareScene]):
    """Chooses one or two parameters to sweep, and the measure that is plotted."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Sweep")
        self.sweeps = [self.add(_SweepFields(self, index)) for index in (0, 1)]
        choose = self.chooser(lambda scene, measure: scene.with_display(measure=measure))
        measures = ((name, f"Show: {text.lower()}") for name, text in MEASURES.items())
        self.measure = self.add(Choice("Measure", choose, measures))

    def show_scene(self, scene: CompareScene) -> None:
        self.setVisible(bool(scene.sweeps))
        self.measure.show_value(scene.display.measure)
        for fields in self.sweeps:
            fields.show_scene(scene)


class BudgetControls(Section[CompareScene]):
    """Sets how many runs there are, how long each is, and what counts as a success or a tie."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Runs")
        self.runs = self.add(Field("Runs of each", self.editor(_with_runs), width=92))
        self.budget = self.add(budget_field(self))
        set_generations = self.editor(_with_generations)
        self.generations = self.add(Field("Generations", set_generations, "Clear this to count evaluations.", width=92))
        self.threshold = self.add(threshold_field(self))
        self.floor = self.add(Field("Floor for ties", self.editor(_with_floor), width=92))
        self.seed = self.add(seed_field(self))

    def show_scene(self, scene: CompareScene) -> None:
        self.setVisible(not scene.table)
        self.generations.setVisible(scene.generations is not None)
        self.budget.setVisible(scene.generations is None)
        self.generations.show_value(scene.generations)
        self.runs.show_value(scene.runs)
        self.budget.show_value(scene.evaluations)
        self.floor.show_value(scene.floor_of(scene.chosen_problem))
        self.seed.show_value(scene.seed)
        show_threshold(self.threshold, scene)


def _with_generations(scene: CompareScene, text: str) -> CompareScene:
    """Set the budget in generations. With no text, the budget is in evaluations again."""
    generations = checks.count("generations", text, 1, MOST_GENERATIONS) if text.strip() else None
    return replace(scene, generations=generations)


def _with_floor(scene: CompareScene, text: str) -> CompareScene:
    """Set the floor of all the problems, or of the chosen one if it has its own. No text brings back the default."""
    floor = checks.real("floor", text, 0) if text.strip() else None
    if scene.chosen_problem.floor is None:
        return replace(scene, floor=floor)
    problems = list(scene.problems)
    problems[scene.display.problem - 1] = replace(scene.chosen_problem, floor=floor)
    return replace(scene, problem=problems[0], more_problems=tuple(problems[1:]))


def _with_another_problem(scene: CompareScene, name: str) -> CompareScene:
    """Add a problem, with about as many variables as the chosen one, and choose it."""
    problems = (*scene.problems, ProblemSpec.read(name).near(scene.chosen_problem.dim))
    return scene.with_problems(problems, chosen=len(problems) - 1)


def _without_chosen_problem(scene: CompareScene, _: None) -> CompareScene:
    index = scene.display.problem - 1
    others = scene.problems[:index] + scene.problems[index + 1 :]
    return scene.with_problems(others, chosen=max(0, index - 1))


class ProblemsControls(ProblemControls[CompareScene]):
    """Adds, removes and chooses among a study's problems. The inherited fields edit the chosen one."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look)
        self.shown = Choice("Problem shown", self.chooser(lambda scene, number: scene.with_display(problem=number)))
        self.column.insertWidget(self.column.indexOf(self.error) + 1, self.shown)  # above the inherited fields
        self.remove = button("Remove this problem", self.chooser(_without_chosen_problem))
        self.add(row(button("Add a problem", lambda: self.open_picker(_with_another_problem)), self.remove))

    def show_scene(self, scene: CompareScene) -> None:
        self.setVisible(not scene.table)
        super().show_scene(scene)
        count = len(scene.problems)
        numbered = enumerate(scene.problems, start=1)
        choices = [(number, f"{number} of {count}: {problem.label}") for number, problem in numbered]
        self.shown.offer({"": choices})
        self.shown.show_value(scene.display.problem)
        self.shown.setVisible(count > 1)
        self.remove.setVisible(count > 1)


class AlgorithmsControls(AlgorithmControls[CompareScene]):
    """Edits a study's algorithms. A sweep has only one, and its swept parameters have no sliders."""

    def show_scene(self, scene: CompareScene) -> None:
        super().show_scene(scene)
        self.add_racer.setText("Add an algorithm")
        self.add_racer.setAccessibleName("Add an algorithm")
        if scene.sweeps:
            self.racers.hide()
            self.remove_racer.hide()
        self.add_racer.setVisible(not scene.sweeps)
        for name, field in self.fields.items():
            field.setVisible(all(sweep.parameter != name for sweep in scene.sweeps))


CONTROLS = (KindControls, PaperControls, SweepControls, BudgetControls, ProblemsControls, AlgorithmsControls)
