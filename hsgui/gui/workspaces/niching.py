"""The Niching workspace: which peaks each run holds."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from hsgui.analysis.peaks import HOLDING_DISTANCE, Peaks
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import GREEN, VERMILLION, Look
from hsgui.gui.controls.algorithm import AlgorithmControls
from hsgui.gui.controls.fields import Field
from hsgui.gui.controls.problem import ProblemControls
from hsgui.gui.controls.run import RunControls
from hsgui.gui.controls.section import PresetControls, Section
from hsgui.gui.panels.layout import Layout, Tabbed, across, down
from hsgui.gui.panels.maps import MapPanel
from hsgui.gui.panels.panel import Mode, Panel, StageContext
from hsgui.gui.panels.pins import PinnablePanel, reference_series
from hsgui.gui.panels.stage import Panels
from hsgui.gui.panels.tally import TallyPanel
from hsgui.gui.panels.verdicts import VerdictsPanel
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.base.lens import Lens
from hsgui.gui.plots.base.markers import Marker
from hsgui.gui.plots.base.story_view import View
from hsgui.gui.plots.base.strokes import faded
from hsgui.gui.plots.charts.chart import DASHED, Series
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.plots.map import map_keys
from hsgui.gui.plots.map import run_marks as steps
from hsgui.gui.plots.map.pile_labels import label_piles
from hsgui.gui.plots.map.rejection_marks import REASONS, draw_rejections, rejection_marker
from hsgui.gui.plots.map.run_map import RunMap
from hsgui.gui.plots.tables.live_table import LiveTable, TableCell
from hsgui.gui.session.session import Session
from hsgui.gui.workspaces import landscape
from hsgui.playback.frame import Frame, Score
from hsgui.playback.niching import Holding, NichingContent
from hsgui.scene.views import RaceScene
from hsgui.support import checks
from hsgui.support.numerals import shown

_MOST_LOSERS = 12
_LARGEST_STAMPED_CIRCLE = 40
_MOST_LARGE_CIRCLES = 30
_FEW_PEAKS = 12
_CIRCLES_COVER = 0.75  # the share of the map that large circles may cover between them


def _peak_markers(look: Look) -> dict[str, Marker]:
    return {
        "held": Marker("ring", 10, None, GREEN, 2.2, look.theme.paper),
        "lost": Marker("cross", 6.5, None, VERMILLION, 2.4, look.theme.paper),
        "approached": Marker("diamond", 7, None, look.theme.muted, 1.6, look.theme.paper),
        "empty": Marker("plus", 5, None, look.theme.ink, 1.3),
    }


def _states(holding: Holding) -> np.ndarray:
    return np.select([holding.held, holding.near, holding.ever_held], ["held", "approached", "lost"], "empty")


def _member(look: Look) -> Marker:
    return markers.member(look)._replace(radius=3.8, width=1)


def _shows_rejections(look: Look, pace: float) -> bool:
    """Return whether earlier rejections are marked. In slow motion on a slide, they would be taken for the verdict."""
    return not (look.slide and pace < 1)


class NichingMap(RunMap):
    holding: tuple[Peaks, Holding] | None = None

    def draw_run(self, painter: QPainter, snapshot: Snapshot) -> None:
        look, plot = self.look, self.map
        spots = plot.to_pixels(self.members.points)
        plot.labels.avoid(spots)
        self._draw_vicinities(painter, snapshot, spots)
        if not snapshot.finished and not look.slide:
            with faded(painter, 0.5):
                markers.stamp(painter, look, markers.rejected(look), plot.locate(snapshot.rejected[-_MOST_LOSERS:]))
        markers.stamp(painter, look, _member(look), spots)
        markers.stamp(painter, look, markers.archived(look), plot.locate(snapshot.archive))
        self.draw_landmarks(painter, plot)
        if not snapshot.finished and _shows_rejections(look, self.pace):
            draw_rejections(painter, plot, snapshot.verdicts, self.pace)
        if snapshot.finished and look.slide and self.holding is not None:
            plot.labels.avoid(plot.locate(self.holding[0].points), large=True)
            label_piles(plot, self.members.points)
        if self.explaining and self.layers.step:
            draw = steps.draw_verdict if look.slide else steps.draw_step  # a slide about niching is about the verdict
            draw(painter, plot, snapshot)

    def draw_landmarks(self, painter: QPainter, view: View) -> None:
        """Mark each peak as held, approached, lost or empty."""
        if self.holding is None:
            return
        peaks, holding = self.holding
        states = _states(holding)
        for state, marker in _peak_markers(self.look).items():
            if isinstance(view, Lens):  # where a ring would be taken for the radius
                marker = _peak_markers(self.look)["empty"]
            elif state in ("held", "approached") and len(peaks.points) <= _FEW_PEAKS:  # to go around the members
                marker = marker._replace(radius=2 * marker.radius)
            markers.stamp(painter, self.look, marker, view.locate(peaks.points[states == state]))

    def shows_vicinities(self, snapshot: Snapshot) -> bool:
        """Return whether a circle of radius V would show around a member's dot."""
        return bool(
            self.look.px(_member(self.look).radius + 1) < steps.pixel_radii(self.map, snapshot.radius)[0] < 2000
        )

    def _draw_vicinities(self, painter: QPainter, snapshot: Snapshot, spots: np.ndarray) -> None:
        """Draw a circle of radius V around each member. Large ones would tangle, so only the best members get them."""
        if not self.shows_vicinities(snapshot):
            return
        look = self.look
        across, up = steps.pixel_radii(self.map, snapshot.radius)
        if across < _LARGEST_STAMPED_CIRCLE and abs(across - up) < 1:
            circle = Marker("ring", round(across / look.scale * 2) / 2, None, look.theme.ink, 0.9)
            with faded(painter, 0.3):
                markers.stamp(painter, look, circle, spots)
            return
        room = _CIRCLES_COVER * self.map.area.width() * self.map.area.height()
        count = int(np.clip(room / (np.pi * across * max(up, 1)), 1, _MOST_LARGE_CIRCLES))
        painter.setPen(look.pen(look.theme.ink, 1.5, alpha=0.8) if count < 5 else look.pen(look.theme.ink, alpha=0.3))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for x, y in spots[snapshot.order[:count]]:
            painter.drawEllipse(QPointF(x, y), across, up)


class NichingMapPanel(MapPanel):
    map_kind, shows_ends = NichingMap, False

    def run_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        look, runs = self.look, frame.snapshots
        keys = [Key("member", _member(look))]
        if any(len(run.archive) for run in runs):
            keys.append(Key("in the archive", markers.archived(look)))
        states = {state for holding in frame.content.holdings for state in _states(holding).tolist()}
        keys += [Key(f"peak {state}", marker) for state, marker in _peak_markers(look).items() if state in states]
        panes = zip(self.maps.panes, runs, strict=True)
        if any(isinstance(pane, NichingMap) and pane.shows_vicinities(run) for pane, run in panes):
            keys.append(Key("V around a member", Marker("ring", 9, None, look.theme.ink, 0.5)))
        if any(len(run.rejected) for run in runs) and not look.slide:
            keys.append(Key("rejected earlier", markers.rejected(look)))
        if self._lists_rejections(frame.scene):
            reasons = {reason for run in runs if not run.finished for reason in run.verdicts.reasons.tolist()}
            keys += [Key(name, rejection_marker(look, reason)) for reason, name in REASONS.items() if reason in reasons]
        if map_keys.layers_for(look, frame.scene).step and any(run.featured for run in runs):
            if look.slide:
                keys += map_keys.verdict_keys(look, has_neighbours=any(run.radius for run in runs))
            else:
                keys += map_keys.step_keys(look, runs, frame.moves)
        return keys

    def usual_keys(self, scene: RaceScene) -> list[Key]:
        look = self.look
        has_neighbours = any(config.algorithm.narration.neighbours for config in scene.configs)
        texts = ["member", "peak held", "peak lost", "peak empty", "V around a member"]
        if has_neighbours and self._lists_rejections(scene):
            texts += REASONS.values()
        keys = [Key(text) for text in texts]
        if not map_keys.layers_for(look, scene).step:
            return keys
        if look.slide:
            return keys + map_keys.verdict_keys(look, has_neighbours)
        return keys + map_keys.trial_keys(look, [map_keys.USUAL_MOVES])

    def _lists_rejections(self, scene: RaceScene) -> bool:
        """Return whether the key must explain the marks of rejections. A `verdicts` panel is itself their key."""
        chooses_panels = self.look.slide or (self.context.mode is Mode.EXPORT and bool(scene.display.panels))
        return chooses_panels and "verdicts" not in scene.slide_panels and _shows_rejections(self.look, scene.pace)

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        if self.look.slide:  # one number is enough for a hall
            frame = replace(frame, scores=tuple(Score(each.headline) for each in frame.scores))
        super().show_frame(frame)
        for pane, holding in zip(self.maps.panes, frame.content.holdings, strict=True):
            assert isinstance(pane, NichingMap)
            pane.holding = frame.content.peaks, holding


class HeldPanel(PinnablePanel[RaceScene]):
    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Peaks held", "evaluations", "peaks", log=False)
        self.chart.whole_y = True

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        content: NichingContent = frame.content
        series = [
            Series(label, holding.evaluations, holding.held_counts, self.look.series(index), tip=True)
            for index, (label, holding) in enumerate(zip(frame.scene.labels(), content.holdings, strict=True))
        ]
        series[:0] = reference_series(
            self.look, frame.scene, ((each.evaluations, each.held_counts) for each in content.references)
        )
        ends = np.array([0.0, frame.last])
        every_peak = np.full(2, len(content.peaks.points))
        series[:0] = [
            Series("", ends, np.zeros(2), self.look.theme.line, 1),  # keeps 0 in view
            Series("all peaks", ends, every_peak, self.look.theme.ink, 1.4, DASHED),
        ]
        self.chart.events = frame.scene.change_times()
        is_headed = self.look.slide and len(content.holdings) > 1 and "map" in frame.scene.slide_panels
        self.plot(series, (0, frame.last), unlisted=frame.scene.labels() if is_headed else ())


class PeaksPanel(Panel[RaceScene]):
    is_main_when_paused = True

    def __init__(self, context: StageContext) -> None:
        self.table = LiveTable(context.look, "Peaks")
        super().__init__(context, self.table, "Peaks")

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        content: NichingContent = frame.content
        peaks, states = content.peaks, [_states(holding) for holding in content.holdings]

        def row(index: int) -> list[TableCell]:
            where = ", ".join(shown(round(value, 6), 3) for value in peaks.points[index].tolist())
            gaps = [
                TableCell(shown(holding.gaps[index], 2) if holding.held[index] else str(state[index]))
                for holding, state in zip(content.holdings, states, strict=True)
            ]
            exact = ", ".join(shown(value, 10) for value in peaks.points[index])
            return [
                TableCell(where, exact=exact),
                TableCell(shown(round(float(peaks.values[index]), 9))),
                *gaps,
            ]

        labels = [config.algorithm.label for config in frame.scene.configs]
        self.table.show_rows([("at", 1.9), ("f", 0.9), *((label, 1.05) for label in labels)], len(peaks.points), row)
        source = (
            "Known peaks" if peaks.known else "The best peaks found" if peaks.left_out else "Peaks found numerically"
        )
        self.legend.show_keys([], f"{source}, and each run’s gap in f")


class ScoringControls(Section[RaceScene]):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Scoring")
        commit = self.editor(lambda scene, text: scene.with_display(accuracy=checks.real("accuracy", text, 0)))
        explanation = (
            f"A peak is held if a member is within {HOLDING_DISTANCE:.0%} of the range from it. "
            "It is climbed if that member’s f is this near to the top."
        )
        self.accuracy = self.add(Field("Accuracy", commit, explanation, width=92))

    def show_scene(self, scene: RaceScene) -> None:
        self.accuracy.show_value(scene.display.accuracy)


PANELS: Panels[RaceScene] = {
    **landscape.PANELS,
    "map": NichingMapPanel,
    "held": HeldPanel,
    "peaks": PeaksPanel,
    "verdicts": VerdictsPanel,
    "tally": partial(TallyPanel, counts_peaks=True),
}
CONTROLS = (PresetControls, ProblemControls, AlgorithmControls, ScoringControls, RunControls)


def layout(scene: RaceScene, mode: Mode) -> Layout:
    if mode is Mode.FOLDED or scene.in_slow_motion:
        return down("", ("map", 1), (across("", ("caption", 50), ("verdicts", 50)), 0))
    pages: list[tuple[str, Layout]] = [("Peaks held", "held"), ("Each peak", "peaks")]
    if scene.wants_seeds:
        pages.append(("Other seeds", down("", ("tally", 1))))
    details = Tabbed("peaks", tuple(pages)) if mode is Mode.WINDOW else down("", ("tally", 0), ("held", 1))
    below = across("below the maps", (down("", ("caption", 1), ("verdicts", 0)), 60), (details, 40))
    return down("rows", ("map", 69), (below, 31))
