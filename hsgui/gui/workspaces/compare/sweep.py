"""A sweep: curves for one parameter, and a heat map for two."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QStackedWidget

from hsgui.algorithms.core.parameters import Value
from hsgui.analysis.batch.statistics import Summary
from hsgui.gui.appearance.look import BLUE, YELLOW, Look, rgba
from hsgui.gui.panels.panel import StageContext
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.base.canvas import Canvas
from hsgui.gui.plots.base.colour_bar import ColourBar
from hsgui.gui.plots.base.rank_colours import LEVELS, image_of, ranked
from hsgui.gui.plots.charts.chart import Chart, Series
from hsgui.gui.plots.charts.gap_scale import GapScale
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.workspaces.compare.findings import NOTHING_YET, FindingsPanel
from hsgui.scene.display import MEASURES
from hsgui.scene.views import CompareScene
from hsgui.studies.sheets import success_rule
from hsgui.studies.study import SweepFindings
from hsgui.support.numerals import counted, shown

Cells = dict[tuple[int, ...], Summary]
_STOPS = np.array([rgba(colour) for colour in ("#FBF8C8", YELLOW, "#5DB88A", BLUE, "#14224A")])
_COLOURS = np.column_stack(
    [np.interp(np.linspace(0, 1, LEVELS), (0, 0.15, 0.45, 0.75, 1), channel) for channel in _STOPS.T]
)


def _measured(summary: Summary, measure: str) -> float:
    return {"median": summary.median, "mean": summary.mean, "success": summary.success_rate}[measure]


def _tick_names(values: Sequence[Value]) -> dict[float, str]:
    every = 1 + (len(values) - 1) // 11
    return {
        float(index): value if isinstance(value, str) else shown(value, 3)
        for index, value in enumerate(values)
        if not index % every
    }


def _describe(scene: CompareScene, cell: tuple[int, ...]) -> str:
    label = scene.configs[0].algorithm.parameter
    return ", ".join(
        f"{label(sweep.parameter).label} = {sweep.values[index]}"
        for sweep, index in zip(scene.sweeps, cell, strict=True)
    )


class SweepCurves(Chart):
    run_chosen = Signal(object, int)

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Sweep curves", "", "")
        self.if_empty = NOTHING_YET
        self._shown: tuple[CompareScene, SweepFindings] | None = None

    def show_findings(self, scene: CompareScene, findings: SweepFindings) -> None:
        self._shown, (sweep,), measure = (scene, findings), scene.sweeps, scene.display.measure
        series, scales = [], []
        for index, (problem, cells) in enumerate(zip(scene.problems, findings.cells, strict=True)):
            done = [(step, cells[step,]) for step in range(len(sweep.values)) if cells[step,].runs]
            values = np.array([_measured(summary, measure) for _, summary in done])
            scales.append(GapScale.fitting(problem.build(), values.tolist()))
            y = 100 * values if measure == "success" else scales[-1].drawn(values)
            if done:
                series.append(
                    Series(problem.label, np.array([step for step, _ in done], float), y, self.look.series(index), 2.5)
                )
        self.log = measure != "success" and all(scale.log for scale in scales)
        names = " or ".join(sorted({scale.name for scale in scales}))
        self.up.name("success rate, %" if measure == "success" else f"{measure} {names}")
        self.across.name(scene.configs[0].algorithm.parameter(sweep.parameter).label)
        self.x_names = _tick_names(sweep.values)
        self.plot(series, (-0.3, len(sweep.values) - 0.7))

    def draw_markers(self, painter: QPainter) -> None:
        """Mark each value that was tried."""
        for each in self.series:
            marker = each.marker or markers.Marker("circle", 4.5, each.colour, each.colour)
            markers.stamp(painter, self.look, marker, self.pixels(each.x, each.y))

    def _step_at(self, pixel: np.ndarray, scene: CompareScene) -> int:
        return int(np.clip(round(self.to_data(pixel)[0]), 0, len(scene.sweeps[0].values) - 1))

    def read_out(self) -> str:
        if self.pointer is None or self._shown is None or not self.series:
            return ""
        step = self._step_at(self.pointer, self._shown[0])
        lines = [f"{each.label}: {shown(each.y[each.x == step][0], 6)}" for each in self.series if step in each.x]
        return "\n".join([_describe(self._shown[0], (step,)), *lines, "click to load this setting"])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._shown is not None and self.series and self.area.contains(QPointF(*(pixel := self.pixel_under(event)))):
            scene, findings = self._shown
            self.run_chosen.emit(findings.cells[scene.display.problem - 1][self._step_at(pixel, scene),].setting, 0)


class SweepMap(Canvas):
    """Until its own runs arrive, a cell takes a pale copy of the nearest colour."""

    run_chosen = Signal(object, int)

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Sweep heat map")
        self.bar = ColourBar(look)
        self.add_beside(self.bar)
        self._scene, self.values = CompareScene(), np.zeros((0, 0))
        self._cells: Cells = {}
        self._pixels = np.zeros((1, 1, 4))
        self._best: tuple[int, ...] | None = None

    def show_cells(self, scene: CompareScene, cells: Cells) -> None:
        from scipy import ndimage

        self._scene, self._cells, measure = scene, cells, scene.display.measure
        shape = tuple(len(sweep.values) for sweep in scene.sweeps)
        self.values = np.array([_measured(cells[cell], measure) for cell in np.ndindex(shape)]).reshape(shape)
        sign = -1 if measure == "success" or scene.chosen_problem.build().maximize else 1
        (levels, scale), missing = ranked(sign * self.values), np.isnan(self.values)
        self._best = (
            None if missing.all() else tuple(map(int, np.unravel_index(np.nanargmin(sign * self.values), shape)))
        )
        nearest = tuple(ndimage.distance_transform_edt(missing, return_distances=False, return_indices=True))
        pixels = _COLOURS[(np.nan_to_num(levels[nearest]) * (LEVELS - 1)).astype(int)]
        pixels[missing, 3] = 0 if missing.all() else 150
        self._pixels = pixels.transpose(1, 0, 2)[::-1]
        self.bar.title = "success" if measure == "success" else f"{measure} f"
        self.bar.show_scale(sign * scale, _COLOURS)
        for axis, sweep in zip((self.across, self.up), scene.sweeps, strict=True):
            axis.name(scene.configs[0].algorithm.parameter(sweep.parameter).label)
            axis.configure(names=_tick_names(sweep.values))
        self.show_ranges([(-0.5, side - 0.5) for side in shape])
        self.redraw()

    def _cell_at(self, pixel: np.ndarray) -> tuple[int, ...]:
        return tuple(map(int, np.clip(self.to_data(pixel).round(), 0, np.array(self.values.shape) - 1)))

    def draw(self, painter: QPainter) -> None:
        look = self.look
        if self._best is None:
            painter.setFont(look.font())
            painter.setPen(look.pen(look.theme.muted))
            painter.drawText(self.area, Qt.AlignmentFlag.AlignCenter, NOTHING_YET)
            return
        # Enlarged first, because viewers of vector files blur an image that they must enlarge.
        painter.drawImage(self.area, image_of(self._pixels.repeat(24, axis=0).repeat(24, axis=1)))
        markers.stamp(painter, look, markers.best(look), self.to_pixels(self._best))
        if self.pointer is not None:
            cell = self._cell_at(self.pointer)
            corners = self.to_pixels([np.add(cell, (-0.5, 0.5)), np.add(cell, (0.5, -0.5))])
            painter.setPen(look.pen(look.theme.ink, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(QPointF(*corners[0]), QPointF(*corners[1])))
            runs = self._cells[cell].runs
            found = f"{self.bar.title}: {shown(self.values[cell], 6)}, from {runs:,} runs" if runs else "not run yet"
            text = f"{_describe(self._scene, cell)}\n{found}\nclick to load this setting"
            strokes.tag(painter, look, text, self.pointer, self.area)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._best is not None and self.area.contains(QPointF(*(pixel := self.pixel_under(event)))):
            self.run_chosen.emit(self._cells[self._cell_at(pixel)].setting, 0)


class SweepPanel(FindingsPanel):
    kind = SweepFindings

    def __init__(self, context: StageContext) -> None:
        self.curves, self.map, self._plots = SweepCurves(context.look), SweepMap(context.look), QStackedWidget()
        super().__init__(context, self._plots, "Sweep")
        for plot in (self.curves, self.map):
            self._plots.addWidget(plot)
            plot.run_chosen.connect(self.watch)

    def show_findings(self, scene: CompareScene, findings: SweepFindings) -> None:
        title = f"{scene.configs[0].algorithm.label}: {MEASURES[scene.display.measure].lower()}"
        if scene.display.measure == "success":
            problems = scene.problems if len(scene.sweeps) == 1 else [scene.chosen_problem]
            title += f" ({success_rule(scene, problems) or 'no optimum is known'})"
        elif self.look.printed:
            title += f" of {counted(scene.runs, 'run')}"
        self._plots.setCurrentIndex(len(scene.sweeps) - 1)
        if len(scene.sweeps) == 1:
            self.curves.show_findings(scene, findings)
            keys = [Key(each.label, each.marker, each.colour, each.style) for each in self.curves.series]
            self.legend.show_keys(keys, title)
        else:
            self.map.show_cells(scene, findings.cells[scene.display.problem - 1])
            keys = [Key("best cell", markers.best(self.map.look))]
            self.legend.show_keys(keys, f"{title} on {scene.chosen_problem.label}")
