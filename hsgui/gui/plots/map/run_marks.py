"""Drawing a run on a map: the memory, and how its latest candidate was made."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from hsgui.algorithms.core.narration import Role, Trial
from hsgui.algorithms.core.search import NEIGHBOUR, NOBODY
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.base.story_view import View
from hsgui.gui.plots.base.strokes import faded
from hsgui.gui.plots.charts.chart import DASHED, DOTTED
from hsgui.gui.plots.map.landscape_map import MapPlot
from hsgui.problems.variables import place_of, value_at_place
from hsgui.support.arrays import Floats

LARGEST_CIRCLE = 5000  # pixels; Qt is slow to draw a circle that is far larger than the screen
_FADES = 4  # steps in which rejected candidates fade out
_REJECTED_IN_A_FADE = 10
_LEAST_SEEN_MOVE = 3  # pixels
_CROWD = 300  # more members than this, at full size, would hide the map
_MOST_MOVES = 100


def visibly_moved(before: Floats, after: Floats) -> np.ndarray:
    """Return the indices of the pixel positions that have changed enough to be worth a line."""
    return np.flatnonzero(np.abs(after - before).max(axis=1) > _LEAST_SEEN_MOVE)


def draw_past(painter: QPainter, plot: MapPlot, snapshot: Snapshot, briefly: bool) -> None:
    """Draw the earlier bests, and the candidates that were rejected earlier, fading with age."""
    look = plot.look
    trail = plot.locate(snapshot.trail)
    step_lengths = np.abs(np.diff(trail, axis=0)).max(axis=1)
    for step in np.flatnonzero(step_lengths > 2).tolist():
        alpha = round(0.3 + 0.5 * (step + 2) / len(trail), 1)  # the latest step is the darkest
        strokes.line(painter, look.pen(look.theme.ink, 1.2, alpha=alpha), trail[step], trail[step + 1], plot.area)
    markers.stamp(painter, look, markers.past_best(look), trail[:-1])
    plot.labels.avoid(trail)
    newest_first = plot.locate(snapshot.rejected[-_REJECTED_IN_A_FADE * _FADES :])[::-1]
    marker = markers.rejected(look)
    for age in range(1 if briefly else _FADES):
        with faded(painter, 0.7 * (1 - age / _FADES) ** 1.3):
            first = _REJECTED_IN_A_FADE * age
            markers.stamp(painter, look, marker, newest_first[first : first + _REJECTED_IN_A_FADE])


def draw_members(painter: QPainter, look: Look, spots: Floats) -> None:
    """Draw a dot at each pixel position: a smaller one if there are very many."""
    if len(spots) <= _CROWD:
        markers.stamp(painter, look, markers.member(look), spots)
        return
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(QPen(tint(look.theme.ink, 0.7), look.px(4) if len(spots) < 10 * _CROWD else 1))
    painter.drawPoints(strokes.polygon(spots))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def draw_bandwidth(painter: QPainter, view: View, memory: Floats, bandwidth: Floats) -> None:
    """Draw a box of ±bandwidth around the memory's mean."""
    look = view.look
    shown = list(view.variables)
    corners = np.zeros((2, len(bandwidth)))
    corners[:, shown] = memory[:, shown].mean(axis=0) + np.outer((-1, 1), bandwidth[shown])
    low, high = np.clip(view.locate(corners), -50, 1e4)
    if len(shown) == 1:  # on a curve, the box takes the plot's height
        low[1] = view.area.height() - 1
        high[1] = look.px(24)
    if not np.isfinite([low, high]).all():
        return
    painter.setPen(look.pen(look.role(Role.PITCH), 2, DASHED))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(QRectF(QPointF(*low), QPointF(*high)).normalized())


def draw_extremes(painter: QPainter, plot: MapPlot, snapshot: Snapshot, spots: Floats) -> None:
    """Mark the best and the worst of the members, which are at those pixel positions."""
    worst, best = spots[[snapshot.worst, snapshot.best]]
    plot.labels.avoid(np.array([worst, best]), large=True)
    markers.stamp(painter, plot.look, markers.worst(plot.look), worst)
    if not np.isnan(snapshot.values[snapshot.best]):
        markers.stamp(painter, plot.look, markers.best(plot.look), best)


def draw_step(painter: QPainter, plot: MapPlot, snapshot: Snapshot) -> None:
    """Draw how the latest candidates were made, and what became of them."""
    look = plot.look
    _draw_moves(painter, plot, snapshot)
    for trial in snapshot.featured:
        spot = plot.locate(trial.x)[0]
        if trial.radius:
            _draw_neighbourhood(painter, plot, snapshot, trial, spot)
        for kind, tail, head in trial.arrows:
            rule = snapshot.algorithm.narration.arrows[kind]
            ends = plot.locate(np.array([tail, head]))
            strokes.arrow(painter, look, look.role(rule.role), ends[0], ends[1])
            if np.abs(ends[1] - ends[0]).max() > look.px(30):
                plot.labels.add(rule.phrase, ends.mean(axis=0), look.role(rule.role))
        for axis in range(len(plot.variables)):
            _draw_origin(painter, plot, snapshot, trial, axis, spot)
        _draw_newcomer(painter, plot, snapshot, trial, spot)


def draw_verdict(painter: QPainter, plot: MapPlot, snapshot: Snapshot) -> None:
    """Draw what became of the latest candidates, without how they were made."""
    for trial in snapshot.featured:
        spot = plot.locate(trial.x)[0]
        if trial.radius:
            _draw_neighbourhood(painter, plot, snapshot, trial, spot)
        _draw_newcomer(painter, plot, snapshot, trial, spot)


def _draw_newcomer(painter: QPainter, plot: MapPlot, snapshot: Snapshot, trial: Trial, spot: Floats) -> None:
    """Mark the candidate, and the old place of any member that it replaced."""
    look = plot.look
    if trial.kept:
        old = plot.locate(snapshot.previous[trial.slot])[0]
        markers.stamp(painter, look, markers.replaced(look), old)
    markers.stamp(painter, look, markers.newcomer(look, trial.kept), spot)
    plot.labels.avoid(spot, large=True)


def _draw_moves(painter: QPainter, plot: MapPlot, snapshot: Snapshot) -> None:
    """If the generation moved many members, draw a faint line for each that moved, and any velocities."""
    if snapshot.trial_count < 2:
        return
    look = plot.look
    memory = snapshot.memory[:_MOST_MOVES]
    now = plot.locate(memory)
    before = plot.locate(snapshot.previous[:_MOST_MOVES])
    for member in visibly_moved(before, now):
        strokes.line(painter, look.pen(look.theme.ink, 1, alpha=0.25), before[member], now[member])
    if snapshot.velocities is not None:
        for tail, head in zip(now, plot.locate(memory + snapshot.velocities[:_MOST_MOVES]), strict=True):
            strokes.arrow(painter, look, look.role(Role.OTHER), tail, head, width=1)


def pixel_radii(plot: MapPlot, radius: float) -> tuple[float, float]:
    """Return the half width and half height, in pixels, of a circle whose radius is in the problem's units."""
    across, up = radius * np.array([plot.area.width(), plot.area.height()]) / np.diff(plot.ranges)[:, 0]
    return float(across), float(up)


def _draw_neighbourhood(painter: QPainter, plot: MapPlot, snapshot: Snapshot, trial: Trial, spot: Floats) -> None:
    """Draw the circle around a candidate in which neighbours are counted, and mark them."""
    look = plot.look
    across, up = pixel_radii(plot, trial.radius)
    colour = look.role(Role.OTHER)
    if max(across, up, *np.abs(spot)) < LARGEST_CIRCLE:
        painter.setPen(look.pen(colour, 2))
        painter.setBrush(tint(colour, 0.12))
        painter.drawEllipse(QPointF(*spot), across, up)
    neighbours = snapshot.previous[np.square(snapshot.previous - trial.x).sum(axis=1) < trial.radius**2]
    markers.stamp(painter, look, markers.neighbour(look), plot.locate(neighbours))


def _draw_origin(painter: QPainter, plot: MapPlot, snapshot: Snapshot, trial: Trial, axis: int, spot: Floats) -> None:
    """Draw how one coordinate of the candidate was set: a line from its donor, then the step within its window."""
    look = plot.look
    j = plot.variables[axis]
    origin = trial.origins[j]
    rule = snapshot.algorithm.narration.rule(int(origin["rule"]))
    role = rule.role
    colour = look.role(rule.role)
    if not rule.guide:  # the rule moves all its coordinates together, so one line leads from where they started
        bases = np.where(trial.origins["rule"] == origin["rule"], trial.origins["base"], trial.x)
        strokes.line(painter, look.pen(colour, 2, DASHED), plot.locate(bases)[0], spot)
        markers.stamp(painter, look, markers.for_role(look, role), plot.locate(bases))
        return

    def at(value: float) -> Floats:
        """The candidate's spot, with this coordinate set to `value`."""
        moved = spot.copy()
        moved[axis] = plot.to_pixels((value, value))[axis]
        return moved

    if role is Role.RANDOM:
        tail = spot.copy()
        head = spot.copy()
        tail[1 - axis] = look.px(8)
        head[1 - axis] = plot.area.height() if axis == 0 else plot.area.width()
        strokes.line(painter, look.pen(colour, 2.5, DOTTED), tail, head)
        markers.stamp(painter, look, markers.for_role(look, role), tail)
        return
    base = at(origin["base"])
    if origin["window"] > 0:
        draw_window(painter, look, at(origin["base"] - origin["window"]), at(origin["base"] + origin["window"]), axis)
    if origin["window"] == NEIGHBOUR:  # the step goes to the next allowed value on either side
        lattice = snapshot.problem.lattice
        place = place_of(lattice, j, origin["base"])
        for side in (-1, 1):
            beside = at(np.clip(value_at_place(lattice, j, place + side), *snapshot.problem.bounds[j]))
            markers.stamp(painter, look, markers.next_value(colour), beside)
    if origin["step"]:
        strokes.line(painter, look.pen(colour, 3.5), base, spot)
    if origin["donor"] != NOBODY:
        # The donor is drawn where it was before this generation, unless it gave the value after it had moved.
        earlier = snapshot.previous[origin["donor"]]
        donor = plot.locate(earlier if origin["base"] in earlier else snapshot.memory[origin["donor"]])[0]
        strokes.line(painter, look.pen(colour, 2.5, DASHED if origin["step"] else Qt.PenStyle.SolidLine), donor, base)
        markers.stamp(painter, look, markers.for_role(look, role, 7.5), donor)
        if np.abs(donor - spot).max() > look.px(24):
            plot.labels.add(f"#{origin['donor'] + 1}", donor, colour)


def draw_window(painter: QPainter, look: Look, start: Floats, end: Floats, axis: int, thickness: float = 8) -> None:
    """Draw the range of a pitch adjustment, as a bar along one axis between two pixel positions."""
    sideways = np.zeros(2)
    sideways[1 - axis] = look.px(thickness)
    corners = np.clip([start - sideways, end + sideways], -50, 1e4)
    if np.isfinite(corners).all():
        painter.setPen(look.pen(look.role(Role.PITCH), 1.2))
        painter.setBrush(tint(look.role(Role.PITCH), 0.28))
        painter.drawRoundedRect(QRectF(QPointF(*corners[0]), QPointF(*corners[1])).normalized(), 2, 2)
