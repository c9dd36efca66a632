"""A study's curves, boxes and tables."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QModelIndex, Slot

from hsgui.analysis.batch.statistics import Summary, leaders, p_in_words
from hsgui.gui.appearance.look import GREEN, VERMILLION
from hsgui.gui.panels.panel import ChartPanel, Mode, StageContext, band_key
from hsgui.gui.plots.charts.chart import Series
from hsgui.gui.plots.charts.gap_scale import GapScale
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.plots.tables.selectable_table import SelectableTable, TableItem
from hsgui.gui.workspaces.compare.boxes import BoxPlot
from hsgui.gui.workspaces.compare.findings import NOTHING_YET, FindingsPanel, number
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.views import CompareScene
from hsgui.studies import sheets
from hsgui.studies.results_table import results_table
from hsgui.studies.study import AlgorithmResults, StudyFindings
from hsgui.support.numerals import counted, shown

_VERDICT_TINTS = {"better": GREEN, "worse": VERMILLION}


def _plotted(scene: CompareScene, findings: StudyFindings) -> tuple[Sequence[AlgorithmResults], GapScale]:
    found = zip(findings.entries[scene.display.problem - 1], scene.labels(), strict=True)
    entries = [replace(entry, label=label) for entry, label in found]
    return entries, GapScale.fitting(scene.chosen_problem.build(), [entry.summary.best for entry in entries])


class QuartilePanel(FindingsPanel, ChartPanel):
    def __init__(self, context: StageContext, variance: bool) -> None:
        title, up = ("Variance", "mean variance") if variance else ("Median and quartiles", "best f")
        super().__init__(context, title, "evaluations", up)
        self._variance, self.chart.if_empty = variance, NOTHING_YET

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        (entries, scale), series = _plotted(scene, findings), []
        if summaries := [entry.summary for entry in entries if entry.summary.runs]:
            are_feasible = all(each.records["feasible"].all() for each in summaries)
            scale = scale.for_runs([float(each.costs.max()) for each in summaries], are_feasible)
        for index, entry in enumerate(entries):
            low, median, high = entry.quartiles[:, 1] if self._variance else scale.drawn(entry.quartiles[:, 0])
            if entry.summary.runs:
                marks = entry.summary.setting.marks.astype(float)
                series.append(Series(entry.label, marks, median, self.look.series(index), band=(low, high)))
        if not self._variance:
            self.chart.log = scale.is_log_for([each.y for each in series])
            self.chart.up.name(scale.name)
        self.chart.across.name("generations" if scene.generations else "evaluations")
        if self.look.printed:
            runs = counted(min(entry.summary.runs for entry in entries), "run")
            self.legend.show_keys([], f"{scene.chosen_problem.label}: median of {runs}")
        bands = [band_key("middle half of the runs", self.look.theme.muted)] if series else []
        self.plot(series, (0, scene.generations or scene.evaluations), extra=bands)


class ResultsPanel(FindingsPanel):
    def __init__(self, context: StageContext) -> None:
        self.boxes = BoxPlot(context.look)
        super().__init__(context, self.boxes, "Final results")
        self.boxes.run_chosen.connect(self.watch)

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        self.boxes.show_entries(*_plotted(scene, findings))
        self.legend.show_keys(self.boxes.keys(), f"Final results on {scene.chosen_problem.label}")


def _column_order(header: list[str], has_test: bool) -> list[int]:
    """Put the median, the test (the last column) and the successes first, where a small screen still shows them."""
    test = len(header) - 1
    leading = [0, 1, header.index("Median"), test, header.index("Success")]
    order = leading + [j for j in range(len(header)) if j not in leading]
    return [j for j in order if has_test or j != test]


def _against_first(
    scene: CompareScene, problem: ProblemSpec, first: AlgorithmResults, entry: AlgorithmResults
) -> TableItem:
    """Return the verdict of the rank-sum test. It names the floor where that made ties, as the medians may disagree."""
    if entry.duel is None:
        return TableItem("")
    text = f"{entry.duel.verdict}, {p_in_words(entry.duel)}"
    if sheets.tied_by_floor(scene, problem, [first, entry]):
        text += f"; under {shown(scene.floor_of(problem))} all tie"
    return TableItem(text, _VERDICT_TINTS.get(entry.duel.verdict))


class StatisticsPanel(FindingsPanel):
    def __init__(self, context: StageContext) -> None:
        self.table, self._algorithms = SelectableTable(context.look, "Statistics"), 1
        super().__init__(context, self.table)
        self.table.clicked.connect(self._choose_problem)
        self.table.activated.connect(self._choose_problem)

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        if self.look.printed:
            self._show_for_print(scene, findings)
            return
        constrained = any(problem.function.constraints for problem in scene.problems)
        header = [
            "Problem",
            "Algorithm",
            "Runs",
            "Best",
            "Median",
            "Mean",
            "Worst",
            "Std",
            "Success",
            "Reached at",
            "ERT",
        ]
        header += ["Feasible"] * constrained + [f"Against {scene.label_parts()[0].name} (Holm)"]
        rows = []
        untold = {"names", "verdicts"} & set(scene.display.hidden)
        for problem, entries in zip(scene.problems, findings.entries, strict=True):
            leads = leaders([entry.summary for entry in entries], "median", scene.floor_of(problem))
            offset = (problem.build().optimum or 0.0) * ("bbob" in problem.function.traits)  # which hides all else
            for entry, leading, label in zip(entries, leads, scene.labels(), strict=True):
                texts = [
                    problem.label + ", errors" * bool(offset) if entry is entries[0] else "",
                    label,
                    *self._figures(entry.summary, constrained, offset),
                ]
                duel = TableItem("") if untold else _against_first(scene, problem, entries[0], entry)
                rows.append(
                    [*(TableItem(text, strong=leading and column > 0) for column, text in enumerate(texts)), duel]
                )
        self._algorithms = len(scene.configs)
        order = _column_order(header, has_test=len(scene.configs) > 1)
        self.table.show_items([header[j] for j in order], len(rows), lambda row, column: rows[row][order[column]], 2)

    def _show_for_print(self, scene: CompareScene, findings: StudyFindings) -> None:
        """Show the plotted problem's part of the printed table, with as many columns as there is room for."""

        def width_of(text: str) -> float:
            return self.look.width_of(text, 12, bold=True)

        table = results_table(scene, findings)
        table = replace(table, groups=[table.groups[scene.display.problem - 1]])
        table = table.narrowed(lambda column: max(map(width_of, table.texts(column))) + 11, self.width() - 6)
        rows = [[TableItem(cell.text, strong=cell.is_best) for cell in row] for row in table.groups[0].rows]
        self.table.show_items(table.header, len(rows), lambda row, column: rows[row][column], table.keys)
        notes = [Key("bold: the best")]
        if "Success" in table.header:
            notes.append(Key(f"success: {sheets.success_rule(scene, [scene.chosen_problem])}"))
        if "p" in table.header:
            notes.append(Key("p: rank-sum test, with Holm’s correction"))
        self.legend.show_keys(notes, f"{table.groups[0].title}: {counted(scene.runs, 'run')}")

    def _figures(self, each: Summary, constrained: bool, offset: float) -> list[str]:
        spread = map(number, (*np.subtract((each.best, each.median, each.mean, each.worst), offset), each.deviation))
        shares = [
            number(each.success_rate, ".0%"),
            number(each.evaluations_to_hit, ",.0f"),
            "∞" if each.ert == math.inf else number(each.ert, ",.0f"),
            number(each.feasible_share, ".0%"),
        ]
        return [f"{each.runs:,}", *spread, *shares[: 3 + constrained]]

    @Slot(QModelIndex)
    def _choose_problem(self, index: QModelIndex) -> None:
        chosen = 1 + index.row() // self._algorithms
        self.ask_edit(lambda scene: scene.with_display(problem=chosen), "problem")


class RunsPanel(FindingsPanel):
    def __init__(self, context: StageContext) -> None:
        self.table = SelectableTable(context.look, "Every run")
        self._listed: list[tuple[AlgorithmResults, int]] = []
        super().__init__(context, self.table)
        self.table.activated.connect(self._watch)

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        self._listed = [(entry, place) for entry in _plotted(scene, findings)[0] for place in range(entry.summary.runs)]
        run = "Run (double-click to watch)" if self.context.mode in (Mode.WINDOW, Mode.FOLDED) else "Run"
        header = "Algorithm", run, "Seed", "Best", "Reached at"
        self.table.show_items(header, len(self._listed), self._run_item, 1)

    def _run_item(self, row: int, column: int) -> TableItem:
        if row >= len(self._listed):
            return TableItem("")
        entry, place = self._listed[row]
        run, record = int(entry.summary.numbers[place]), entry.summary.records[place]
        seed, hit = entry.summary.setting.plan(run).seed, f"{record['hit']:,}" if record["hit"] else "–"
        return TableItem(
            (entry.label, str(run + 1), str(seed), shown(record["value"], 5 if self.look.printed else 10), hit)[column]
        )

    @Slot(QModelIndex)
    def _watch(self, index: QModelIndex) -> None:
        entry, place = self._listed[index.row()]
        self.watch(entry.summary.setting, int(entry.summary.numbers[place]))
