"""The Niching workspace: which peaks each run holds."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from hsgui import checks
from hsgui.analysis.peaks import Peaks
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.controls.algorithm_panel import AlgorithmPanel
from hsgui.gui.controls.fields import Field
from hsgui.gui.controls.panel import Panel, PresetPanel
from hsgui.gui.controls.problem_panel import ProblemPanel
from hsgui.gui.controls.run_panel import RunPanel
from hsgui.gui.controls.widgets import column
from hsgui.gui.look import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILLION, YELLOW, Look
from hsgui.gui.plots import markers, steps
from hsgui.gui.plots.chart import DOTTED, Series
from hsgui.gui.plots.legend import Figure, Key, Titled
from hsgui.gui.plots.markers import Marker
from hsgui.gui.plots.pane import Pane
from hsgui.gui.plots.table import Cell, Table
from hsgui.gui.session import Session
from hsgui.gui.workspaces.map_stage import MapStage
from hsgui.gui.workspaces.stage import Mode, split
from hsgui.numerals import shown
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene
from hsgui.scene.niching_playback import NichingContent, Score
from hsgui.scene.presets import presets

_PEAK_COLOURS = (BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILLION, YELLOW)
_LARGEST_STAMPED_CIRCLE = 40
_MOST_LARGE_CIRCLES = 30


def _peak_markers(look: Look) -> dict[str, Marker]:
    return {
        "held": Marker("ring", 10, None, GREEN, 2.2, look.theme.paper),
        "lost": Marker("cross", 6.5, None, VERMILLION, 2.4, look.theme.paper),
        "never found": Marker("plus", 5, None, look.theme.ink, 1.3),
    }


def _states(score: Score) -> np.ndarray:
    return np.where(score.held, "held", np.where(score.ever_held, "lost", "never found"))


class NichingPane(Pane):
    scored: tuple[Peaks, Score] | None = None

    def draw_run(self, painter: QPainter, snapshot: Snapshot) -> None:
        if self.scored is None:
            return
        (peaks, score), look, plot = self.scored, self.look, self.map
        spots = plot.locate(np.concatenate([snapshot.memory, snapshot.archive]))
        self._draw_vicinities(painter, snapshot, spots[: len(snapshot.memory)])
        states = _states(score)
        for state, marker in _peak_markers(look).items():
            markers.stamp(painter, look, marker, plot.locate(peaks.points[states == state]))
        shades = np.where(score.holders < 0, -1, score.holders % len(_PEAK_COLOURS))
        archived = np.arange(len(spots)) >= len(snapshot.memory)
        for shade in np.unique(shades):
            marker = Marker("circle", 3.5, look.theme.muted, look.theme.paper, 1)
            if shade >= 0:
                marker = Marker("circle", 5, _PEAK_COLOURS[shade], "#17202C", 1)
            markers.stamp(painter, look, marker._replace(shape="square"), spots[(shades == shade) & archived])
            markers.stamp(painter, look, marker, spots[(shades == shade) & ~archived])
        if self.explaining:
            steps.draw_step(painter, plot, snapshot)
            steps.name_arrows(painter, plot, snapshot)

    def _draw_vicinities(self, painter: QPainter, snapshot: Snapshot, spots: np.ndarray) -> None:
        across, up = steps.pixel_radii(self.map, max((trial.radius for trial in snapshot.featured), default=0))
        if not 1 < across < 2000:
            return
        painter.setOpacity(0.3)
        if across < _LARGEST_STAMPED_CIRCLE and abs(across - up) < 1:
            circle = Marker("ring", round(across / self.look.scale * 2) / 2, None, self.look.theme.ink, 0.9)
            markers.stamp(painter, self.look, circle, spots)
        else:
            painter.setPen(self.look.pen(self.look.theme.ink))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for x, y in spots[snapshot.order[:_MOST_LARGE_CIRCLES]]:
                painter.drawEllipse(QPointF(x, y), across, up)
        painter.setOpacity(1)


class NichingStage(MapStage):
    def __init__(self, look: Look, mode: Mode) -> None:
        super().__init__(look, mode, NichingPane)
        if mode is Mode.PRESENT:
            self.fill(column(self.maps, self.key, self.caption))
            return
        self.held = Figure(look, "Peaks held", "evaluations", "peaks", log=False)
        self.held.chart.whole_y = True
        self.table = Table(look, "Peaks")
        self._table_frame = Titled(look, "Peaks", self.table)
        self.caption.set_lines(None)
        below = split(
            "below",
            False,
            (self.caption, 38),
            (self.detail(self.held, self._show_held), 28),
            (self.detail(self._table_frame, self._show_table), 34),
        )
        self.fill(split("rows", True, (column(self.maps, self.key), 71), (below, 29)))

    def marker_keys(self) -> list[Key]:
        return [
            Key("member, in its peak’s colour", Marker("circle", 5, ORANGE, "#17202C", 1)),
            Key("over 2% from any", Marker("circle", 3.5, self.look.theme.muted, self.look.theme.paper, 1)),
            Key("archived", Marker("square", 5, ORANGE, "#17202C", 1)),
            *(Key(f"peak {state}", marker) for state, marker in _peak_markers(self.look).items()),
        ]

    def notes(self, frame: Frame) -> list[str]:
        content: NichingContent = frame.content
        peaks, accuracy = content.peaks, shown(frame.scene.display.accuracy)
        return [
            f"holds {score.held.sum()} of {len(peaks.points)} peaks · "
            f"peak ratio {shown(score.peak_ratio * peaks.global_count, 3)}/{peaks.global_count} at {accuracy}"
            for score in content.scores
        ]

    def draw_main(self, frame: Frame) -> None:
        super().draw_main(frame)
        for pane, score in zip(self.maps.panes, frame.content.scores, strict=True):
            assert isinstance(pane, NichingPane)
            pane.scored = frame.content.peaks, score

    def _show_held(self, frame: Frame) -> None:
        content: NichingContent = frame.content
        series = [
            Series(label, score.evaluations, score.held_counts, self.look.series(index), tip=True)
            for index, (label, score) in enumerate(zip(frame.scene.labels(), content.scores, strict=True))
        ]
        ends = np.array([0.0, frame.last])
        for level in (0, len(content.peaks.points)):
            series.append(Series("", ends, np.full(2, level), self.look.theme.muted, 1, DOTTED))
        self.held.chart.events = frame.scene.change_times()
        self.held.plot(series, (0, frame.last))

    def _show_table(self, frame: Frame) -> None:
        content: NichingContent = frame.content
        peaks, states = content.peaks, [_states(score) for score in content.scores]

        def row(index: int) -> list[Cell]:
            dot = Marker("circle", 4, _PEAK_COLOURS[index % len(_PEAK_COLOURS)], "#17202C", 1)
            where = ", ".join(shown(round(value, 6), 3) for value in peaks.points[index].tolist())
            gaps = [
                Cell(shown(score.gaps[index], 2) if score.held[index] else str(state[index]).removesuffix(" found"))
                for score, state in zip(content.scores, states, strict=True)
            ]
            exact = ", ".join(shown(value, 10) for value in peaks.points[index])
            return [Cell(where, marker=dot, exact=exact), Cell(shown(round(float(peaks.values[index]), 9))), *gaps]

        labels = [entrant.algorithm.label for entrant in frame.scene.entrants]
        self.table.show_rows([("at", 1.9), ("f", 0.9), *((label, 1.05) for label in labels)], len(peaks.points), row)
        source = (
            "Known peaks" if peaks.known else "The best peaks found" if peaks.left_out else "Peaks found numerically"
        )
        self._table_frame.legend.show_keys([], f"{source}, and each run’s gap in f")


class ScoringPanel(Panel):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Scoring")
        commit = self.editor(lambda scene, text: scene.with_display(accuracy=checks.real("accuracy", text, 0)))
        explanation = "The peak ratio, in each pane’s title, counts the global peaks found to within this in f."
        self.accuracy = self.add(Field("Accuracy", commit, explanation, width=92))

    def show_scene(self, scene: Scene) -> None:
        self.accuracy.show_value(scene.display.accuracy)


def niching_controls(session: Session, look: Look) -> list[Panel]:
    panels = (ProblemPanel, AlgorithmPanel, ScoringPanel, RunPanel)
    return [PresetPanel(session, look, presets("niching")), *(panel(session, look) for panel in panels)]
