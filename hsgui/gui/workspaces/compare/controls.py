"""Setting up a study, a sweep or a paper's table."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QVBoxLayout, QWidget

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
from hsgui.gui.widgets.basic import Choice, Tabs, button, label, line_up, row, tick
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.display import MEASURES
from hsgui.scene.views import CompareScene
from hsgui.support import checks

_KINDS = ("Study", "Sweep", "Paper")


def _with_table(scene: CompareScene, name: str) -> CompareScene:
    table = TABLES[name]
    scene = replace(
        scene,
        fitted=scene.fitted and has_readings(name),
        equal_evaluations=scene.equal_evaluations and table.by_generations,
    )
    return replace(scene, sweeps=(), table=name, title="", seed=1, runs=table.quick_runs)


def _with_kind(scene: CompareScene, index: int) -> CompareScene:
    if _KINDS[index] == "Paper":
        return _with_table(scene, "lin-3")
    scene = replace(scene, table="", fitted=False, sweeps=(), runs=max(scene.runs, 10) if scene.table else scene.runs)
    if _KINDS[index] == "Study":
        return scene
    config = scene.focused_config
    scene = scene.with_configs((config, *(other for other in scene.configs if other is not config)))
    return scene.with_usual_sweep()


def _with_runs(scene: CompareScene, text: Any) -> CompareScene:
    return replace(scene, runs=checks.count("runs", text, 1, checks.MAX_RUNS))


class KindControls(PresetControls[CompareScene]):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look)
        self.kinds = self.add(Tabs("Kind of comparison", self.chooser(_with_kind)))

    def show_scene(self, scene: CompareScene) -> None:
        super().show_scene(scene)
        self.kinds.show_tabs(_KINDS, 2 if scene.table else bool(scene.sweeps))


class PaperControls(Section[CompareScene]):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Re-run a paper")
        self.table = self.add(
            Choice("Table", self.chooser(_with_table), ((name, table.title) for name, table in TABLES.items()))
        )
        self.reading = self.add(Tabs("Reading", self.chooser(lambda scene, index: replace(scene, fitted=bool(index)))))
        self.runs = self.add(Field("Runs for each cell", self.editor(_with_runs)))
        self.quick = button("Quick", self.chooser(lambda scene, _: _with_runs(scene, TABLES[scene.table].quick_runs)))
        self.full = button("As published", self.chooser(lambda scene, _: _with_runs(scene, TABLES[scene.table].runs)))
        self.add(row(self.quick, self.full))
        self.mode = self.add(label("", "help", wrap=True))
        equalise = self.chooser(lambda scene, on: replace(scene, equal_evaluations=on))
        self.equal = self.add(tick("Our experiment: equal evaluations", equalise))
        self.seed = self.add(seed_field(self))

    def show_scene(self, scene: CompareScene) -> None:
        self.setVisible(bool(scene.table))
        if scene.table:
            table = TABLES[scene.table]
            self.table.show_value(scene.table)
            self.reading.show_tabs(("As we read it", "As probably run"), scene.fitted)
            self.reading.setVisible(has_readings(scene.table))
            self.runs.show_value(scene.runs)
            self.seed.show_value(scene.seed)
            quick = f"Quick mode: {scene.runs:,} of the paper’s {table.runs:,} runs. " * (scene.runs < table.runs)
            self.mode.setText(f"{quick}Finished runs are saved, and used again next time.")
            self.equal.setChecked(scene.equal_evaluations)
            self.equal.setVisible(table.by_generations)


class _SweepFields(QWidget):
    def __init__(self, section: Section[CompareScene], index: int) -> None:
        super().__init__()
        self._index, which = index, ("First", "Second")[index]
        choose = section.chooser(lambda scene, name: scene.with_sweep(index, name and {"parameter": name}))
        self.parameter = Choice(f"{which} parameter", choose)
        self.fields = {
            key: Field(key, section.editor(partial(self._with, key)), width=None) for key in ("from", "to", "steps")
        }
        for key, field in self.fields.items():
            field.entry.setAccessibleName(f"{which} parameter, {key}")
        self._range = row(*self.fields.values(), stretching=-1)
        line_up(QVBoxLayout(self), self.parameter, self._range, gap=6)

    def _spacing(self, sweep: Sweep) -> dict[str, Any]:
        return {"from": sweep.values[0], "to": sweep.values[-1], "steps": max(2, len(sweep.values))}

    def _with(self, key: str, scene: CompareScene, text: str) -> CompareScene:
        sweep = scene.sweeps[self._index]
        return scene.with_sweep(self._index, {"parameter": sweep.parameter, **self._spacing(sweep), key: text})

    def show_scene(self, scene: CompareScene) -> None:
        sweep = scene.sweeps[self._index] if self._index < len(scene.sweeps) else None
        names = [(each.name, f"Vary {each.label}") for each in scene.configs[0].algorithm.parameters]
        self.parameter.offer({"": [(None, "No second parameter")][: self._index] + list[Any](names)})
        self.parameter.show_value(sweep and sweep.parameter)
        self._range.setVisible(sweep is not None)
        for key, value in self._spacing(sweep).items() if sweep else ():
            self.fields[key].show_value(value)


class SweepControls(Section[CompareScene]):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Sweep")
        self.sweeps = [self.add(_SweepFields(self, index)) for index in (0, 1)]
        choose = self.chooser(lambda scene, measure: scene.with_display(measure=measure))
        self.measure = self.add(
            Choice("Measure", choose, ((name, f"Show: {text.lower()}") for name, text in MEASURES.items()))
        )

    def show_scene(self, scene: CompareScene) -> None:
        self.setVisible(bool(scene.sweeps))
        self.measure.show_value(scene.display.measure)
        for fields in self.sweeps:
            fields.show_scene(scene)


class BudgetControls(Section[CompareScene]):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Runs")
        self.runs = self.add(Field("Runs of each", self.editor(_with_runs), width=92))
        self.budget = self.add(budget_field(self))
        count = self.editor(
            lambda scene, text: replace(
                scene, generations=checks.count("generations", text, 1, MOST_GENERATIONS) if text.strip() else None
            )
        )
        self.generations = self.add(Field("Generations", count, "Clear this to count evaluations.", width=92))
        self.threshold = self.add(threshold_field(self))
        self.floor = self.add(Field("Floor for ties", self.editor(_with_floor), width=92))
        self.seed = self.add(seed_field(self))

    def show_scene(self, scene: CompareScene) -> None:
        self.setVisible(not scene.table)
        self.generations.setVisible(scene.generations is not None)
        self.budget.setVisible(scene.generations is None)
        for field, value in (
            (self.generations, scene.generations),
            (self.runs, scene.runs),
            (self.budget, scene.evaluations),
            (self.floor, scene.floor_of(scene.chosen_problem)),
            (self.seed, scene.seed),
        ):
            field.show_value(value)
        show_threshold(self.threshold, scene)


def _with_floor(scene: CompareScene, text: str) -> CompareScene:
    """Set the floor of all the problems, or of the chosen one if it has its own. No text brings back the default."""
    floor = checks.real("floor", text, 0) if text.strip() else None
    if scene.chosen_problem.floor is None:
        return replace(scene, floor=floor)
    problems = list(scene.problems)
    problems[scene.display.problem - 1] = replace(scene.chosen_problem, floor=floor)
    return replace(scene, problem=problems[0], more_problems=tuple(problems[1:]))


def _with_another_problem(scene: CompareScene, name: str) -> CompareScene:
    problems = (*scene.problems, ProblemSpec.read(name).near(scene.chosen_problem.dim))
    return scene.with_problems(problems, len(problems) - 1)


def _without_problem(scene: CompareScene, _: None) -> CompareScene:
    index = scene.display.problem - 1
    return scene.with_problems(scene.problems[:index] + scene.problems[index + 1 :], max(0, index - 1))


class ProblemsControls(ProblemControls[CompareScene]):
    """The usual section edits whichever of the study's problems is on show."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look)
        self.shown = Choice("Problem shown", self.chooser(lambda scene, number: scene.with_display(problem=number)))
        self.column.insertWidget(2, self.shown)
        self.remove = button("Remove this problem", self.chooser(_without_problem))
        self.add(row(button("Add a problem", lambda: self.open_picker(_with_another_problem)), self.remove))

    def show_scene(self, scene: CompareScene) -> None:
        self.setVisible(not scene.table)
        super().show_scene(scene)
        count = len(scene.problems)
        self.shown.offer(
            {"": [(n, f"{n} of {count}: {problem.label}") for n, problem in enumerate(scene.problems, start=1)]}
        )
        self.shown.show_value(scene.display.problem)
        self.shown.setVisible(count > 1)
        self.remove.setVisible(count > 1)


class AlgorithmsControls(AlgorithmControls[CompareScene]):
    def show_scene(self, scene: CompareScene) -> None:
        super().show_scene(scene)
        self.race.setText("Add an algorithm")
        self.race.setAccessibleName("Add an algorithm")
        if scene.sweeps:
            for widget in (self.racers, self.leave):
                widget.hide()
        self.race.setVisible(not scene.sweeps)
        for name, field in self.fields.items():
            field.setVisible(all(sweep.parameter != name for sweep in scene.sweeps))


CONTROLS = (KindControls, PaperControls, SweepControls, BudgetControls, ProblemsControls, AlgorithmsControls)
