"""A study's curves, boxes and tables."""

import math

import numpy as np
from PySide6.QtCore import QModelIndex, Signal, Slot
from PySide6.QtWidgets import QTableView, QVBoxLayout, QWidget

from hsgui.analysis.study.statistics import Summary
from hsgui.gui.look import GREEN, VERMILLION
from hsgui.gui.plots.chart import Series
from hsgui.gui.plots.legend import Figure, Titled
from hsgui.gui.plots.progress import GapScale
from hsgui.gui.workspaces.compare.boxes import BoxPlot
from hsgui.gui.workspaces.compare.grid import Grid, Item
from hsgui.gui.workspaces.stage import Mode, Stage, split
from hsgui.numerals import shown
from hsgui.scene.compare.work import Entry, StudyFindings
from hsgui.scene.model import Scene

NOTHING_YET = "Results appear here, once you press Start."
_VERDICT_TINTS = {"better": GREEN, "worse": VERMILLION}


def figure(value: float, form: str = "") -> str:
    return "–" if math.isnan(value) else format(value, form) if form else shown(value)


class StudyView(QWidget):
    run_chosen = Signal(object, int)

    def __init__(self, stage: Stage) -> None:
        super().__init__()
        self._stage, look = stage, stage.look
        self._listed: list[tuple[Entry, int]] = []
        self._algorithms = 1
        self.convergence = Figure(look, "" if stage.mode is Mode.WINDOW else "Median and quartiles", "evaluations", "")
        self.variance = Figure(look, "", "evaluations", "mean variance")
        self.convergence.chart.if_empty = self.variance.chart.if_empty = NOTHING_YET
        self.boxes = BoxPlot(look)
        self._boxes_frame = Titled(look, "Final results", self.boxes)
        self.table, self.runs = Grid(look, "Statistics"), Grid(look, "Every run")
        for grid in (self.table, self.runs):
            grid.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.boxes.run_chosen.connect(self.run_chosen)
        self.runs.activated.connect(self._watch)
        self.table.clicked.connect(self._choose_problem)
        self.table.activated.connect(self._choose_problem)
        curves = stage.tabs("study-curves", {"Median and quartiles": self.convergence, "Variance": self.variance})
        tables = stage.tabs("study-tables", {"Statistics": self.table, "Every run": self.runs})
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(
            split("study", True, (split("study-plots", False, (curves, 56), (self._boxes_frame, 44)), 58), (tables, 42))
        )
        for tabs in (curves, tables):
            tabs.tabBar().setVisible(stage.mode is Mode.WINDOW)
        tables.setVisible(stage.mode is not Mode.PRESENT)

    def show_findings(self, scene: Scene, findings: StudyFindings) -> None:
        problem, entries = scene.problems[scene.display.problem - 1], findings.entries[scene.display.problem - 1]
        scale = GapScale.fitting(problem.build(), [entry.summary.best for entry in entries])
        self.convergence.chart.log = scale.log
        self.convergence.chart.up.name(scale.name)
        for which, chart in enumerate((self.convergence, self.variance)):
            series = []
            for index, entry in enumerate(entries):
                low, median, high = entry.quartiles[:, which] if which else scale.drawn(entry.quartiles[:, which])
                if entry.summary.runs:
                    colour = self._stage.look.series(index)
                    series.append(
                        Series(entry.label, entry.summary.setting.marks.astype(float), median, colour, band=(low, high))
                    )
            chart.plot(series, (0, scene.evaluations))
        self.boxes.show_entries(entries, scale)
        self._boxes_frame.legend.show_keys([], f"Final results on {problem.label}")
        self._show_statistics(scene, findings)
        self._listed = [(entry, place) for entry in entries for place in range(entry.summary.runs)]
        self.runs.show_items(
            ("Algorithm", "Run (double-click to watch)", "Seed", "Best", "Reached at"),
            len(self._listed),
            self._run_item,
            1,
        )

    def _show_statistics(self, scene: Scene, findings: StudyFindings) -> None:
        constrained = any(problem.function.constraints for problem in scene.problems)
        header = ["Problem", "Algorithm", "Runs", "Best", "Median", "Mean", "Worst", "Std", "Success", "Reached at"]
        header += ["Feasible"] * constrained + [f"Against {scene.entrants[0].algorithm.label} (Holm)"]
        rows = []
        for problem, entries in zip(scene.problems, findings.entries, strict=True):
            medians = [float(np.median(entry.summary.costs)) if entry.summary.runs else math.nan for entry in entries]
            for entry, median in zip(entries, medians, strict=True):
                leading = not any(other < median for other in medians) and entry.summary.runs > 0
                texts = [
                    problem.label if entry is entries[0] else "",
                    entry.label,
                    *self._figures(entry.summary, constrained),
                ]
                duel = (
                    Item(f"{entry.duel.verdict}, p = {shown(entry.duel.p, 2)}", _VERDICT_TINTS.get(entry.duel.verdict))
                    if entry.duel
                    else Item("")
                )
                rows.append([*(Item(text, strong=leading and column > 0) for column, text in enumerate(texts)), duel])
        self._algorithms = len(scene.entrants)
        self.table.show_items(header, len(rows), lambda row, column: rows[row][column], 2)

    def _figures(self, each: Summary, constrained: bool) -> list[str]:
        spread = map(figure, (each.best, each.median, each.mean, each.worst, each.deviation))
        shares = [
            figure(each.success_rate, ".0%"),
            figure(each.evaluations_to_hit, ",.0f"),
            figure(each.feasible_share, ".0%"),
        ]
        return [f"{each.runs:,}", *spread, *shares[: 2 + constrained]]

    def _run_item(self, row: int, column: int) -> Item:
        if row >= len(self._listed):
            return Item("")
        entry, place = self._listed[row]
        number, record = int(entry.summary.numbers[place]), entry.summary.records[place]
        seed, hit = entry.summary.setting.plan(number).seed, f"{record['hit']:,}" if record["hit"] else "–"
        return Item((entry.label, str(number + 1), str(seed), shown(record["value"], 10), hit)[column])

    @Slot(QModelIndex)
    def _watch(self, index: QModelIndex) -> None:
        entry, place = self._listed[index.row()]
        self.run_chosen.emit(entry.summary.setting, int(entry.summary.numbers[place]))

    @Slot(QModelIndex)
    def _choose_problem(self, index: QModelIndex) -> None:
        number = 1 + index.row() // self._algorithms
        self._stage.ask_edit(lambda scene: scene.with_display(problem=number), "problem")
