"""The `map` panel of the Niching workspace: the members with their vicinities, the peaks, and rejected candidates."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from hsgui.analysis.peaks import Peaks
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import GREEN, VERMILLION, Look
from hsgui.gui.panels.maps import MapPanel
from hsgui.gui.panels.panel import Mode
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.base.lens import Lens
from hsgui.gui.plots.base.markers import Marker
from hsgui.gui.plots.base.story_view import View
from hsgui.gui.plots.base.strokes import faded
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.plots.map import map_keys, run_marks
from hsgui.gui.plots.map.pile_labels import label_piles
from hsgui.gui.plots.map.rejection_marks import REASONS, draw_rejections, rejection_marker
from hsgui.gui.plots.map.run_map import RunMap
from hsgui.gui.workspaces.niching.peaks import peak_states
from hsgui.playback.frame import Frame, Score
from hsgui.playback.niching import Holding
from hsgui.scene.views import RaceScene

_MOST_REJECTED = 12  # only this many of the latest rejected candidates are drawn
_FEW_PEAKS = 12  # up to this many, the peaks' markers are large enough to go around the members

# The circles that show the vicinity V. Radii are in pixels.
_LARGEST_SMALL_RADIUS = 40  # smaller circles are stamped as markers, around every member
_LARGEST_RADIUS = 2000
_MOST_LARGE_CIRCLES = 30
_FEW_CIRCLES = 5  # fewer are drawn boldly
_LARGE_CIRCLES_COVER = 0.75  # the share of the map that they may cover between them


class _HeldPeaks(NamedTuple):
    """The problem's peaks, and how one run stands on them."""

    peaks: Peaks
    holding: Holding


def _peak_markers(look: Look) -> dict[str, Marker]:
    """Return the marker for each state of a peak."""
    return {
        "held": Marker("ring", 10, fill=None, edge=GREEN, width=2.2, halo=look.theme.paper),
        "lost": Marker("cross", 6.5, fill=None, edge=VERMILLION, width=2.4, halo=look.theme.paper),
        "approached": Marker("diamond", 7, fill=None, edge=look.theme.muted, width=1.6, halo=look.theme.paper),
        "empty": Marker("plus", 5, fill=None, edge=look.theme.ink, width=1.3),
    }


def _member_marker(look: Look) -> Marker:
    return markers.member(look)._replace(radius=3.8, width=1)


def _shows_rejections(look: Look, pace: float) -> bool:
    """Return whether earlier rejections are marked. In slow motion on a slide, they would be taken for the verdict."""
    return not (look.slide and pace < 1)


class NichingMap(RunMap):
    """One run on its landscape, with every peak marked by its state."""

    held_peaks: _HeldPeaks | None = None

    def draw_run(self, painter: QPainter, snapshot: Snapshot) -> None:
        """Draw from back to front: vicinities, earlier rejections, members, peaks, and the latest step."""
        look = self.look
        plot = self.map
        spots = plot.to_pixels(self.members.points)
        plot.labels.avoid(spots)
        self._draw_vicinities(painter, snapshot, spots)
        if not snapshot.finished and not look.slide:
            with faded(painter, 0.5):
                markers.stamp(painter, look, markers.rejected(look), plot.locate(snapshot.rejected[-_MOST_REJECTED:]))
        markers.stamp(painter, look, _member_marker(look), spots)
        markers.stamp(painter, look, markers.archived(look), plot.locate(snapshot.archive))
        self.draw_landmarks(painter, plot)
        if not snapshot.finished and _shows_rejections(look, self.pace):
            draw_rejections(painter, plot, snapshot.verdicts, self.pace)
        if snapshot.finished and look.slide and self.held_peaks is not None:
            plot.labels.avoid(plot.locate(self.held_peaks.peaks.points), large=True)
            label_piles(plot, self.members.points)
        if self.explaining and self.layers.step:
            if look.slide:  # a slide about niching is about the verdict
                run_marks.draw_verdict(painter, plot, snapshot)
            else:
                run_marks.draw_step(painter, plot, snapshot)

    def draw_landmarks(self, painter: QPainter, view: View) -> None:
        """Mark each peak as held, approached, lost or empty."""
        if self.held_peaks is None:
            return
        peaks, holding = self.held_peaks
        states = peak_states(holding)
        peak_markers = _peak_markers(self.look)
        for state, marker in peak_markers.items():
            if isinstance(view, Lens):  # where a ring would be taken for the radius
                marker = peak_markers["empty"]
            elif state in ("held", "approached") and len(peaks.points) <= _FEW_PEAKS:
                marker = marker._replace(radius=2 * marker.radius)
            markers.stamp(painter, self.look, marker, view.locate(peaks.points[states == state]))

    def shows_vicinities(self, snapshot: Snapshot) -> bool:
        """Return whether a circle of radius V would show around a member's dot."""
        dot_radius = self.look.px(_member_marker(self.look).radius + 1)
        radius_across, _ = run_marks.pixel_radii(self.map, snapshot.radius)
        return bool(dot_radius < radius_across < _LARGEST_RADIUS)

    def _draw_vicinities(self, painter: QPainter, snapshot: Snapshot, spots: np.ndarray) -> None:
        """Draw a circle of radius V around each member. Large ones would tangle, so only the best members get them."""
        if not self.shows_vicinities(snapshot):
            return
        radius_across, radius_up = run_marks.pixel_radii(self.map, snapshot.radius)
        is_round = abs(radius_across - radius_up) < 1
        if is_round and radius_across < _LARGEST_SMALL_RADIUS:
            self._stamp_small_circles(painter, spots, radius_across)
        else:
            self._draw_large_circles(painter, spots[snapshot.order], radius_across, radius_up)

    def _stamp_small_circles(self, painter: QPainter, spots: np.ndarray, radius: float) -> None:
        look = self.look
        marker_radius = round(radius / look.scale * 2) / 2  # before scaling, to the nearest half pixel
        circle = Marker("ring", marker_radius, fill=None, edge=look.theme.ink, width=0.9)
        with faded(painter, 0.3):
            markers.stamp(painter, look, circle, spots)

    def _draw_large_circles(
        self, painter: QPainter, best_first: np.ndarray, radius_across: float, radius_up: float
    ) -> None:
        """Draw an ellipse around as many of the members as there is room for."""
        look = self.look
        room = _LARGE_CIRCLES_COVER * self.map.area.width() * self.map.area.height()
        circle_area = np.pi * radius_across * max(radius_up, 1)
        count = int(np.clip(room / circle_area, 1, _MOST_LARGE_CIRCLES))
        if count < _FEW_CIRCLES:
            painter.setPen(look.pen(look.theme.ink, 1.5, alpha=0.8))
        else:
            painter.setPen(look.pen(look.theme.ink, alpha=0.3))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for x, y in best_first[:count]:
            painter.drawEllipse(QPointF(x, y), radius_across, radius_up)


class NichingMapPanel(MapPanel):
    """A `NichingMap` for each run, over a key to their marks."""

    map_kind = NichingMap
    shows_ends = False

    def run_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        look = self.look
        runs = frame.snapshots
        keys = [Key("member", _member_marker(look))]
        if any(len(run.archive) for run in runs):
            keys.append(Key("in the archive", markers.archived(look)))
        keys += self._peak_keys(frame.content.holdings)
        panes = zip(self.maps.panes, runs, strict=True)
        if any(isinstance(pane, NichingMap) and pane.shows_vicinities(run) for pane, run in panes):
            keys.append(Key("V around a member", Marker("ring", 9, fill=None, edge=look.theme.ink, width=0.5)))
        return keys + self._rejection_keys(frame) + self._step_keys(frame)

    def _peak_keys(self, holdings: tuple[Holding, ...]) -> list[Key]:
        """List the states that at least one peak is in."""
        states = {state for holding in holdings for state in peak_states(holding).tolist()}
        return [Key(f"peak {state}", marker) for state, marker in _peak_markers(self.look).items() if state in states]

    def _rejection_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        look = self.look
        runs = frame.snapshots
        keys = []
        if any(len(run.rejected) for run in runs) and not look.slide:
            keys.append(Key("rejected earlier", markers.rejected(look)))
        if self._lists_rejections(frame.scene):
            reasons = {reason for run in runs if not run.finished for reason in run.verdicts.reasons.tolist()}
            keys += [Key(name, rejection_marker(look, reason)) for reason, name in REASONS.items() if reason in reasons]
        return keys

    def _step_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        """List the marks of the latest step, if it is drawn."""
        look = self.look
        runs = frame.snapshots
        is_drawn = map_keys.layers_for(look, frame.scene).step and any(run.featured for run in runs)
        if not is_drawn:
            return []
        if look.slide:
            return map_keys.verdict_keys(look, has_neighbours=any(run.radius for run in runs))
        return map_keys.step_keys(look, runs, frame.moves)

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
        if self.look.slide:  # an audience needs only the main number of each score
            frame = replace(frame, scores=tuple(Score(each.headline) for each in frame.scores))
        super().show_frame(frame)
        for pane, holding in zip(self.maps.panes, frame.content.holdings, strict=True):
            assert isinstance(pane, NichingMap)
            pane.held_peaks = _HeldPeaks(frame.content.peaks, holding)
