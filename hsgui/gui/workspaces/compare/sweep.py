"""A sweep: curves for one parameter, and a heat map for two."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QStackedWidget

from hsgui.algorithms.core.parameters import Value
from hsgui.analysis.batch.statistics import Summary
from hsgui.analysis.batch.sweep import Sweep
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
from hsgui.studies.findings_text import success_rule
from hsgui.studies.study import SweepFindings
from hsgui.support.arrays import Floats
from hsgui.support.numerals import counted, shown

SweepCell = tuple[int, ...]  # for each swept parameter, the index of its value
Cells = dict[SweepCell, Summary]

_MOST_TICKS = 11
_ENLARGEMENT = 24  # pixels of the heat map's image along each side of a cell
_UNFINISHED_ALPHA = 150  # out of 255


def _heat_colours() -> Floats:
    """Return the RGBA colour of each level of the heat map, from the best to the worst."""
    stops = np.array([rgba(colour) for colour in ("#FBF8C8", YELLOW, "#5DB88A", BLUE, "#14224A")])
    stop_positions = (0, 0.15, 0.45, 0.75, 1)
    levels = np.linspace(0, 1, LEVELS)
    return np.column_stack([np.interp(levels, stop_positions, channel) for channel in stops.T])


_HEAT_COLOURS = _heat_colours()


def _measured(summary: Summary, measure: str) -> float:
    """Return the statistic that one of `MEASURES` names."""
    return {"median": summary.median, "mean": summary.mean, "success": summary.success_rate}[measure]


def _tick_names(values: Sequence[Value]) -> dict[float, str]:
    """Return the names of the ticks on an axis of those values, by position. Of many values, only some get one."""
    step = 1 + (len(values) - 1) // _MOST_TICKS
    names = {}
    for index in range(0, len(values), step):
        value = values[index]
        names[float(index)] = value if isinstance(value, str) else shown(value, 3)
    return names


def _parameter_label(scene: CompareScene, sweep: Sweep) -> str:
    return scene.configs[0].algorithm.parameter(sweep.parameter).label


def _describe(scene: CompareScene, cell: SweepCell) -> str:
    """Return a cell's settings, such as "HMCR = 0.9, PAR = 0.3"."""
    return ", ".join(
        f"{_parameter_label(scene, sweep)} = {sweep.values[index]}"
        for sweep, index in zip(scene.sweeps, cell, strict=True)
    )


class SweepCurves(Chart):
    """A sweep of one parameter, with a curve for each problem. Its values are evenly spaced, as steps 0, 1, 2…"""

    run_chosen = Signal(object, int)  # a setting, and the run's number

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Sweep curves", "", "")
        self.if_empty = NOTHING_YET
        self._scene = CompareScene()
        self._cells_of_chosen_problem: Cells = {}

    def show_findings(self, scene: CompareScene, findings: SweepFindings) -> None:
        self._scene = scene
        self._cells_of_chosen_problem = findings.cells[scene.display.problem - 1]
        (sweep,) = scene.sweeps
        measure = scene.display.measure
        series = []
        scales = []
        for index, (problem, cells) in enumerate(zip(scene.problems, findings.cells, strict=True)):
            steps = [step for step in range(len(sweep.values)) if cells[(step,)].runs]
            values = np.array([_measured(cells[(step,)], measure) for step in steps])
            scale = GapScale.fitting(problem.build(), values.tolist())
            scales.append(scale)
            if steps:
                y = 100 * values if measure == "success" else scale.drawn(values)
                series.append(Series(problem.label, np.array(steps, float), y, self.look.series(index), width=2.5))
        self._set_vertical_axis(measure, scales)
        self.across.name(_parameter_label(scene, sweep))
        self.x_names = _tick_names(sweep.values)
        self.plot(series, (-0.3, len(sweep.values) - 0.7))

    def _set_vertical_axis(self, measure: str, scales: list[GapScale]) -> None:
        if measure == "success":
            self.log = False
            self.up.name("success rate, %")
        else:
            self.log = all(scale.log for scale in scales)
            quantities = " or ".join(sorted({scale.name for scale in scales}))
            self.up.name(f"{measure} {quantities}")

    def draw_markers(self, painter: QPainter) -> None:
        """Mark each value that was tried."""
        for each in self.series:
            marker = each.marker or markers.Marker("circle", 4.5, fill=each.colour, edge=each.colour)
            markers.stamp(painter, self.look, marker, self.pixels(each.x, each.y))

    def _step_at(self, pixel: Floats) -> int:
        """Return the index of the swept value that is nearest to a pixel."""
        x, _ = self.to_data(pixel)
        last_step = len(self._scene.sweeps[0].values) - 1
        return int(np.clip(round(x), 0, last_step))

    def read_out(self) -> str:
        if self.pointer is None or not self.series:
            return ""
        step = self._step_at(self.pointer)
        lines = [f"{each.label}: {shown(each.y[each.x == step][0], 6)}" for each in self.series if step in each.x]
        return "\n".join([_describe(self._scene, (step,)), *lines, "click to load this setting"])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pixel = self.pixel_under(event)
        if self.series and self.area.contains(QPointF(*pixel)):
            summary = self._cells_of_chosen_problem[(self._step_at(pixel),)]
            self.run_chosen.emit(summary.setting, 0)


def _best_cell(costs: Floats) -> SweepCell | None:
    """Return the cell with the lowest cost, or None if none has been run."""
    if np.isnan(costs).all():
        return None
    indices = np.unravel_index(np.nanargmin(costs), costs.shape)
    return tuple(map(int, indices))


def _heat_image(levels: Floats, missing: np.ndarray) -> Floats:
    """Return an RGBA pixel for each cell. A cell that has not been run takes a pale copy of the nearest colour."""
    from scipy import ndimage

    nearest = tuple(ndimage.distance_transform_edt(missing, return_distances=False, return_indices=True))
    colour_indices = (np.nan_to_num(levels[nearest]) * (LEVELS - 1)).astype(int)
    pixels = _HEAT_COLOURS[colour_indices]
    pixels[missing, 3] = 0 if missing.all() else _UNFINISHED_ALPHA
    return pixels.transpose(1, 0, 2)[::-1]  # from [across, up] to an image's [down, across]


class SweepMap(Canvas):
    """A sweep of two parameters on one problem, as a heat map with the best cell marked."""

    run_chosen = Signal(object, int)  # a setting, and the run's number

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Sweep heat map")
        self.bar = ColourBar(look)
        self.add_beside(self.bar)
        self.values = np.zeros((0, 0))  # the chosen measure, for each cell
        self._scene = CompareScene()
        self._cells: Cells = {}
        self._pixels = np.zeros((1, 1, 4))
        self._best: SweepCell | None = None

    def show_cells(self, scene: CompareScene, cells: Cells) -> None:
        """Colour each cell by its rank among the others, in the scene's chosen measure."""
        self._scene = scene
        self._cells = cells
        measure = scene.display.measure
        shape = tuple(len(sweep.values) for sweep in scene.sweeps)
        self.values = np.array([_measured(cells[cell], measure) for cell in np.ndindex(shape)]).reshape(shape)
        higher_is_better = measure == "success" or scene.chosen_problem.build().maximize
        sign = -1 if higher_is_better else 1
        costs = sign * self.values
        levels, scale = ranked(costs)
        self._best = _best_cell(costs)
        self._pixels = _heat_image(levels, missing=np.isnan(costs))
        self.bar.title = "success" if measure == "success" else f"{measure} f"
        self.bar.show_scale(sign * scale, _HEAT_COLOURS)
        for axis, sweep in zip((self.across, self.up), scene.sweeps, strict=True):
            axis.name(_parameter_label(scene, sweep))
            axis.configure(names=_tick_names(sweep.values))
        self.show_ranges([(-0.5, side - 0.5) for side in shape])
        self.redraw()

    def _cell_at(self, pixel: Floats) -> SweepCell:
        last_cell = np.array(self.values.shape) - 1
        return tuple(map(int, np.clip(self.to_data(pixel).round(), 0, last_cell)))

    def draw(self, painter: QPainter) -> None:
        look = self.look
        if self._best is None:
            painter.setFont(look.font())
            painter.setPen(look.pen(look.theme.muted))
            painter.drawText(self.area, Qt.AlignmentFlag.AlignCenter, NOTHING_YET)
            return
        # Enlarged first, because viewers of vector files blur an image that they must enlarge.
        enlarged = self._pixels.repeat(_ENLARGEMENT, axis=0).repeat(_ENLARGEMENT, axis=1)
        painter.drawImage(self.area, image_of(enlarged))
        markers.stamp(painter, look, markers.best(look), self.to_pixels(self._best))
        if self.pointer is not None:
            self._draw_read_out(painter, self.pointer)

    def _draw_read_out(self, painter: QPainter, pointer: Floats) -> None:
        """Outline the cell under the pointer, and give its settings and its result."""
        look = self.look
        cell = self._cell_at(pointer)
        top_left, bottom_right = self.to_pixels([np.add(cell, (-0.5, 0.5)), np.add(cell, (0.5, -0.5))])
        painter.setPen(look.pen(look.theme.ink, 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(QPointF(*top_left), QPointF(*bottom_right)))
        runs = self._cells[cell].runs
        result = f"{self.bar.title}: {shown(self.values[cell], 6)}, from {runs:,} runs" if runs else "not run yet"
        text = f"{_describe(self._scene, cell)}\n{result}\nclick to load this setting"
        strokes.tag(painter, look, text, pointer, self.area)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pixel = self.pixel_under(event)
        if self._best is not None and self.area.contains(QPointF(*pixel)):
            self.run_chosen.emit(self._cells[self._cell_at(pixel)].setting, 0)


class SweepPanel(FindingsPanel):
    """The `sweep` panel. It shows the curves or the heat map, and a click on either opens a run of that setting."""

    kind = SweepFindings

    def __init__(self, context: StageContext) -> None:
        self.curves = SweepCurves(context.look)
        self.map = SweepMap(context.look)
        self._plots = QStackedWidget()
        super().__init__(context, self._plots, "Sweep")
        for plot in (self.curves, self.map):
            self._plots.addWidget(plot)
            plot.run_chosen.connect(self.watch)

    def show_findings(self, scene: CompareScene, findings: SweepFindings) -> None:
        title = self._title_for(scene)
        if len(scene.sweeps) == 1:
            self._plots.setCurrentWidget(self.curves)
            self.curves.show_findings(scene, findings)
            keys = [Key(each.label, each.marker, each.colour, each.style) for each in self.curves.series]
            self.legend.show_keys(keys, title)
        else:
            self._plots.setCurrentWidget(self.map)
            self.map.show_cells(scene, findings.cells[scene.display.problem - 1])
            keys = [Key("best cell", markers.best(self.map.look))]
            self.legend.show_keys(keys, f"{title} on {scene.chosen_problem.label}")

    def _title_for(self, scene: CompareScene) -> str:
        title = f"{scene.configs[0].algorithm.label}: {MEASURES[scene.display.measure].lower()}"
        if scene.display.measure == "success":
            problems = scene.problems if len(scene.sweeps) == 1 else [scene.chosen_problem]
            title += f" ({success_rule(scene, problems) or 'no optimum is known'})"
        elif self.look.printed:
            title += f" of {counted(scene.runs, 'run')}"
        return title
