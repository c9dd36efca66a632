"""Two panels about peaks: a chart of how many each run holds, and a table of each peak's state."""

import numpy as np

from hsgui.analysis.peaks import Peaks
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.panels.pins import PinnablePanel, reference_series
from hsgui.gui.plots.charts.chart import DASHED, Series
from hsgui.gui.plots.tables.live_table import LiveTable, TableCell
from hsgui.playback.frame import Frame
from hsgui.playback.niching import Holding, NichingContent
from hsgui.scene.views import RaceScene
from hsgui.support.numerals import shown


def peak_states(holding: Holding) -> np.ndarray:
    """Return a word for each peak: "held", "approached", "lost" or "empty"."""
    return np.select([holding.held, holding.near, holding.ever_held], ["held", "approached", "lost"], "empty")


class HeldPanel(PinnablePanel[RaceScene]):
    """The `held` panel: how many peaks each run holds, against evaluations."""

    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Peaks held", "evaluations", "peaks", log=False)
        self.chart.whole_y = True

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        scene = frame.scene
        content: NichingContent = frame.content
        ends = np.array([0.0, frame.last])
        zero_line = Series("", ends, np.zeros(2), self.look.theme.line, width=1)  # keeps 0 in view
        peak_count = np.full(2, len(content.peaks.points))
        all_peaks = Series("all peaks", ends, peak_count, self.look.theme.ink, width=1.4, style=DASHED)
        reference_curves = ((each.evaluations, each.held_counts) for each in content.references)
        references = reference_series(self.look, scene, reference_curves)
        runs = [
            Series(label, holding.evaluations, holding.held_counts, self.look.series(index), tip=True)
            for index, (label, holding) in enumerate(zip(scene.labels(), content.holdings, strict=True))
        ]
        self.chart.events = scene.change_times()
        maps_name_the_runs = self.look.slide and len(content.holdings) > 1 and "map" in scene.slide_panels
        unlisted = scene.labels() if maps_name_the_runs else ()
        self.plot([zero_line, all_peaks, *references, *runs], (0, frame.last), unlisted=unlisted)


class PeaksPanel(Panel[RaceScene]):
    """The `peaks` panel: a row for each peak, with its position, its height and how each run stands on it."""

    is_main_when_paused = True

    def __init__(self, context: StageContext) -> None:
        self.table = LiveTable(context.look, "Peaks")
        super().__init__(context, self.table, "Peaks")

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        content: NichingContent = frame.content
        peaks = content.peaks
        states_by_run = [peak_states(holding) for holding in content.holdings]

        def row(peak: int) -> list[TableCell]:
            height = round(float(peaks.values[peak]), 9)
            cells = [_position_cell(peaks, peak), TableCell(shown(height))]
            for holding, states in zip(content.holdings, states_by_run, strict=True):
                gap_or_state = shown(holding.gaps[peak], 2) if holding.held[peak] else str(states[peak])
                cells.append(TableCell(gap_or_state))
            return cells

        columns = [("at", 1.9), ("f", 0.9)]  # headings, with relative widths
        columns += [(config.algorithm.label, 1.05) for config in frame.scene.configs]
        self.table.show_rows(columns, len(peaks.points), row)
        self.legend.show_keys([], f"{_origin_of(peaks)}, and each run’s gap in f")


def _position_cell(peaks: Peaks, peak: int) -> TableCell:
    point = peaks.points[peak]
    brief = ", ".join(shown(round(value, 6), 3) for value in point.tolist())
    exact = ", ".join(shown(value, 10) for value in point)
    return TableCell(brief, exact=exact)


def _origin_of(peaks: Peaks) -> str:
    """Say where the list of peaks comes from."""
    if peaks.known:
        return "Known peaks"
    return "The best peaks found" if peaks.left_out else "Peaks found numerically"
