"""One moment of a trial on a map: the lines that fix the candidate, then its comparison and its fate."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from hsgui.algorithms.core.narration import Role
from hsgui.algorithms.core.search import NEIGHBOUR, NOBODY
from hsgui.engine.records import TrialRecord
from hsgui.gui.appearance.look import GREEN, VERMILLION, Look, tint
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.base.labels import Labels
from hsgui.gui.plots.base.story_view import View
from hsgui.gui.plots.base.strokes import faded
from hsgui.gui.plots.charts.chart import DASHED
from hsgui.gui.plots.map import run_marks
from hsgui.gui.plots.map.story.focus import radii_in_pixels, window_anchor
from hsgui.playback.story.model import JUDGING, Act, Moment, Profile
from hsgui.support.arrays import Floats
from hsgui.support.numerals import digits_to_tell_apart, shown, stated

DIMMED = 0.45  # the opacity of members that take no part
_MOST_LABELLED_NEIGHBOURS = 4
_NAME_ALONG_LINE = 0.14  # far enough from the edge to keep a line's label off the axis
_WINDOW_OPENS = 0.25  # this and the next are shares of a stage's motion
_WINDOW_IS_OPEN = 0.55


def role_at(moment: Moment, record: TrialRecord, j: int) -> Role:
    """Return the role that colours variable j at this moment. A copied value is the memory's until it is moved."""
    stage = moment.stage
    origin = record.trial.origins[j]
    awaits_step = stage.end is not None and stage.end[j] != origin["value"]
    if awaits_step and origin["donor"] != NOBODY:
        return Role.MEMORY
    return record.before.algorithm.narration.rule(int(origin["rule"])).role


def _loser_ring(look: Look) -> markers.Marker:
    """Return the ring around a member that is being challenged or replaced."""
    return markers.Marker("ring", radius=11, fill=None, edge=VERMILLION, width=2.5, halo=look.theme.paper)


class TrialPainter:
    """Draws one moment of one trial on a view."""

    def __init__(self, painter: QPainter, view: View, moment: Moment, record: TrialRecord, labels: Labels) -> None:
        self._painter = painter
        self._view = view
        self._look = view.look
        self._moment = moment
        self._stage = moment.stage
        self._record = record
        self._trial = record.trial
        self._labels = labels
        self._members = view.locate(record.before.memory)  # in pixels
        self._spot = view.locate(record.trial.x)[0]  # the candidate's

    def draw(self) -> None:
        """Draw the memory, and over it whatever the stage is about."""
        act = self._stage.act
        self._labels.avoid(self._members)
        optimizers = self._record.before.problem.optimizers
        if len(optimizers):
            self._labels.avoid(self._view.locate(optimizers), large=True)
        if act in (Act.COUNT_NEIGHBOURS, Act.NEIGHBOURS_MEAN) or (act is Act.VERDICT and self._record.met_neighbours):
            self._draw_radius()
        self._draw_memory()
        if act is Act.SPREAD:
            self._draw_spread()
        elif act in JUDGING:
            self._draw_judging()
        else:
            self._draw_making()

    def _stamp(self, marker: markers.Marker, spots: Floats, opacity: float = 1.0) -> None:
        with faded(self._painter, opacity):
            markers.stamp(self._painter, self._look, marker, spots)

    def _draw_memory(self) -> None:
        """Draw the members, dimmed, without one that the verdict is replacing."""
        before = self._record.before
        staying = np.ones(len(self._members), bool)
        if self._stage.act is Act.VERDICT and self._trial.kept:
            staying[self._trial.slot] = False
        with faded(self._painter, 1.0 if self._stage.act is Act.SPREAD else DIMMED):
            run_marks.draw_members(self._painter, self._look, self._members[staying])
            markers.stamp(self._painter, self._look, markers.archived(self._look), self._view.locate(before.archive))
            if not np.isnan(before.values[before.best]):
                markers.stamp(self._painter, self._look, markers.best(self._look), self._members[before.best])

    def _draw_spread(self) -> None:
        """Draw the bandwidth's box, growing out of the memory's mean."""
        assert self._stage.bandwidth is not None
        memory = self._record.before.memory
        bandwidth = self._stage.bandwidth * self._moment.eased()
        run_marks.draw_bandwidth(self._painter, self._view, memory, bandwidth)
        corner = self._view.locate(memory.mean(axis=0) + bandwidth)[0]
        self._labels.add("±bw = ±k·σ", corner, self._look.role(Role.PITCH))

    # Making the candidate

    def _draw_making(self) -> None:
        """Draw the candidate as far as it is made: a line for each value, its donors, and any arrows."""
        act = self._stage.act
        candidate = self._moment.candidate
        made = [(axis, j) for axis, j in enumerate(self._view.variables) if not np.isnan(candidate[j])]
        opacity = 1 - 0.6 * self._moment.eased() if act is Act.EVALUATE else 1.0
        with faded(self._painter, opacity):
            for axis, j in made:
                self._draw_variable(axis, j, float(candidate[j]))
            for _, j in made:
                self._draw_donor(j)
        if act in (Act.ARROW, Act.MOVE):
            self._draw_arrows(np.where(np.isnan(candidate), self._trial.x, candidate))
        if act is Act.EVALUATE:
            self._draw_valley_ends()
            self._draw_candidate(self._moment.eased(0, 0.6))
            if self._moment.is_evaluated:
                self._labels.add(f"new: {stated(self._trial.value)}", self._spot, self._look.theme.ink)

    def _is_arriving(self, j: int) -> bool:
        """Whether this is the stage in which variable j first gets a value."""
        return self._stage.start is not None and bool(np.isnan(self._stage.start[j]))

    def _pixel_of(self, axis: int, j: int, value: float) -> float:
        """Return how far along the axis, in pixels, variable j has this value."""
        return float(self._view.locate(window_anchor(self._record, j, value))[0, axis])

    def _draw_variable(self, axis: int, j: int, value: float) -> None:
        """Draw the line of all the points that have this value of variable j."""
        look = self._look
        area = self._view.area
        colour = look.role(role_at(self._moment, self._record, j))
        is_current = self._stage.index == j
        if is_current and self._stage.act is Act.RANDOM:
            self._painter.fillRect(area, tint(colour, 0.16 * self._moment.eased(0, 0.3)))
        if is_current and self._stage.act is Act.ADJUST:
            self._draw_window(axis, j, value)
        ends = np.zeros((2, 2))
        ends[:, axis] = self._pixel_of(axis, j, value)
        other_axis = 1 - axis
        ends[1, other_axis] = area.height() if axis == 0 else area.width()
        grown = 1.0  # a copied value's line grows outward from its donor
        if self._is_arriving(j) and self._stage.act is not Act.RANDOM:
            grown = self._moment.eased(0.3, 1)
            source = self._view.locate(window_anchor(self._record, j, value))[0]
            ends[:, other_axis] += (1 - grown) * (source[other_axis] - ends[:, other_axis])
        if grown > 0:
            strokes.line(self._painter, look.pen(colour, 2.5), *ends)
        if grown == 1 and self._stage.act not in (Act.ARROW, Act.MOVE, Act.EVALUATE):  # it would cover their marks
            origin = self._trial.origins[j]
            digits = min(digits_to_tell_apart(float(origin["base"]), float(origin["value"])), 10)
            text = f"{self._record.before.problem.name_of(j)} = {shown(value, digits)}"
            named_end, other_end = ends[::-1] if axis == 0 else ends
            self._labels.add(text, named_end + _NAME_ALONG_LINE * (other_end - named_end), colour)

    def _draw_window(self, axis: int, j: int, value: float) -> None:
        """Open the window of a pitch adjustment, and show the step within it."""
        origin = self._trial.origins[j]
        base = float(origin["base"])
        start, now = self._view.locate(np.array([window_anchor(self._record, j, each) for each in (base, value)]))
        now[1 - axis] = start[1 - axis]
        colour = self._look.role(Role.PITCH)
        if origin["window"] != NEIGHBOUR:
            full_reach = self._pixel_of(axis, j, base + origin["window"]) - start[axis]
            reach = np.zeros(2)
            reach[axis] = full_reach * self._moment.eased(_WINDOW_OPENS, _WINDOW_IS_OPEN)
            run_marks.draw_window(self._painter, self._look, start - reach, start + reach, axis, thickness=14)
            if self._moment.progress > _WINDOW_IS_OPEN:
                end_away_from_step = start - reach * np.sign(origin["step"] or 1)
                self._labels.add(f"±{shown(origin['window'], 3)}", end_away_from_step, colour)
        strokes.arrow(self._painter, self._look, self._look.theme.ink, start, now, width=2)

    def _draw_donor(self, j: int) -> None:
        """Mark the member that variable j is copied from. The mark shrinks onto it as it appears."""
        donor = int(self._trial.origins["donor"][j])
        if donor == NOBODY:
            return
        appeared = self._moment.eased(0, 0.35) if self._is_arriving(j) else 1.0
        marker = markers.for_role(self._look, Role.MEMORY, round(7.5 + 12 * (1 - appeared)))
        self._stamp(marker, self._members[donor], appeared)
        self._labels.avoid(self._members[donor], large=True)
        if self._stage.act is not Act.EVALUATE:
            self._labels.add(f"#{donor + 1}", self._members[donor], self._look.role(Role.MEMORY))

    def _draw_arrows(self, point: Floats) -> None:
        """Draw the arrows that have been told so far, and the move from the starting point to `point`."""
        assert self._stage.start is not None
        look = self._look
        trial = self._trial
        base = np.where(np.isnan(self._stage.start), trial.x, self._stage.start)
        base_spot, spot = self._view.locate(np.array([base, point]))
        told = trial.arrows if self._stage.act is Act.MOVE else trial.arrows[: self._stage.index + 1]
        for index in range(len(told)):
            self._draw_arrow(index, base, base_spot)
        strokes.arrow(self._painter, look, look.theme.ink, base_spot, spot, width=2)
        self._stamp(markers.Marker("circle", radius=6, fill=look.theme.paper, edge=look.theme.ink, width=2), spot)

    def _draw_arrow(self, index: int, base: Floats, base_spot: Floats) -> None:
        """Draw one arrow faintly between its ends, and a copy that is carried to `base`, the point that it moves."""
        look = self._look
        origins = self._trial.origins
        kind, tail, head = self._trial.arrows[index]
        rule = self._record.before.algorithm.narration.arrows[kind]
        colour = look.role(rule.role)
        is_current = self._stage.act is Act.ARROW and index == self._stage.index
        ends = self._view.locate(np.array([tail, head]))
        if is_current:  # it is still growing from its tail
            ends[1] += (1 - self._moment.eased(0, 0.45)) * (ends[0] - ends[1])
        leads_to_base = (head == origins["base"])[origins["step"] != 0].any() or (head == base).all()
        if leads_to_base:
            carried = 0.0
        elif is_current:
            carried = self._moment.eased(0.55, 1)
        else:
            carried = 1.0
        with faded(self._painter, 0.35):
            strokes.arrow(self._painter, look, colour, *ends)
        ring = markers.Marker("ring", radius=8, fill=None, edge=colour, width=2)
        self._stamp(ring, self._view.locate(np.array([tail, head])))
        with faded(self._painter, 1.0 if is_current else 0.6):
            start, end = ends + carried * (base_spot - ends[0])
            strokes.arrow(self._painter, look, colour, start, end, width=3)
        if is_current:
            self._labels.add(rule.phrase, self._view.locate((tail + head) / 2)[0], colour)
            self._name_member_at(tail, colour)
            self._name_member_at(head, colour)

    def _name_member_at(self, point: Floats, colour: str) -> None:
        if (member := self._record.member_at(point)) is not None:
            self._labels.add(f"#{member + 1}", self._members[member], colour)

    # Judging it

    def _draw_candidate(self, appeared: float = 1.0) -> None:
        """Mark the finished candidate. Its ring shrinks onto it as `appeared` goes from 0 to 1."""
        ring = markers.newcomer(self._look)._replace(radius=round(11 + 24 * (1 - appeared)))
        self._stamp(ring, self._spot, appeared)
        ink = self._look.theme.ink
        self._stamp(markers.Marker("circle", radius=3, fill=ink, edge=ink), self._spot, appeared)
        self._labels.avoid(self._spot, large=True)

    def _draw_judging(self) -> None:
        """Draw the candidate with whatever it is being judged against, or else the verdict."""
        act = self._stage.act
        if act is Act.VERDICT:
            self._draw_verdict()
            return
        if act is Act.COMPARE:
            self._draw_rival()
        elif act is Act.VALLEY:
            self._draw_valley_ends()
        self._draw_candidate()
        text = "new" if act is Act.COUNT_NEIGHBOURS else f"new: {stated(self._trial.value)}"
        self._labels.add(text, self._spot, self._look.theme.ink)
        if act in (Act.COUNT_NEIGHBOURS, Act.NEIGHBOURS_MEAN):
            self._draw_neighbours()

    def _draw_rival(self) -> None:
        look = self._look
        trial = self._trial
        rival = self._members[trial.rival]
        reached = self._spot + self._moment.eased(0, 0.6) * (rival - self._spot)
        strokes.line(self._painter, look.pen(look.theme.ink, 1.5, DASHED), self._spot, reached)
        self._stamp(markers.member(look), rival)
        self._stamp(_loser_ring(look), rival, self._moment.eased(0, 0.6))
        self._labels.avoid(rival, large=True)
        self._labels.add(f"#{trial.rival + 1}: {stated(trial.rival_value)}", rival, VERMILLION)

    def _draw_valley_ends(self) -> None:
        """For a probe, draw the line that it lies on, and once it is judged the values at the ends."""
        if self._record.before.algorithm.narration.valley_test(self._trial) is None:
            return
        look = self._look
        colour = look.role(Role.OTHER)
        _, tail, head = self._trial.arrows[0]
        ends = self._view.locate(np.array([tail, head]))
        strokes.line(self._painter, look.pen(colour, 2.5, DASHED), *ends)
        self._stamp(markers.for_role(look, Role.OTHER, 7), ends)
        self._labels.avoid(ends, large=True)
        profile = self._stage.diagram
        if isinstance(profile, Profile):  # its first and last entries are the ends
            for end, name, value in zip(ends, profile.names[::2], profile.values[::2], strict=True):
                self._labels.add(f"{name}: {stated(value)}", end, colour)

    def _draw_radius(self) -> None:
        """Draw the circle in which neighbours are counted. Once they are, it is red if they are too many."""
        counting = self._stage.act is Act.COUNT_NEIGHBOURS
        grown = self._moment.eased(0.25, 0.6) if counting else 1.0
        across, up = radii_in_pixels(self._view, self._trial.x, self._trial.radius) * grown
        if max(across, up, *np.abs(self._spot)) > run_marks.LARGEST_CIRCLE:
            return
        colour = self._look.theme.accent
        if self._moment.progress == 1 or not counting:
            colour = VERMILLION if self._record.was_crowded else GREEN
        self._painter.setPen(self._look.pen(colour, 2.5))
        self._painter.setBrush(tint(colour, 0.14))
        self._painter.drawEllipse(QPointF(*self._spot), across, up)
        if across > self._look.px(30):  # there is room to draw the radius, and to name it V
            self._painter.setFont(self._look.font(14, bold=True))
            self._painter.setPen(self._look.pen(self._look.theme.ink))
            rim = self._spot - (across, 0)
            strokes.line(self._painter, self._look.pen(self._look.theme.ink, 1), self._spot, rim)
            self._painter.drawText(QRectF(rim[0] + across * 0.15, rim[1], across, self._look.px(20)), "V")
            self._labels.avoid(rim + np.array([across * 0.15 + self._look.px(5), self._look.px(10)]), large=True)

    def _draw_neighbours(self) -> None:
        """Light the members within the radius, nearest first, as they are counted."""
        before = self._record.before
        distances = np.square(before.memory - self._trial.x).sum(axis=1)
        neighbours = np.argsort(distances)[: np.count_nonzero(distances < self._trial.radius**2)]
        counting = self._stage.act is Act.COUNT_NEIGHBOURS
        lit = neighbours[: self._moment.counted(len(neighbours))] if counting else neighbours
        colour = self._look.theme.accent
        self._stamp(markers.member(self._look), self._members[lit])
        self._stamp(markers.neighbour(self._look)._replace(radius=9, width=3), self._members[lit])
        if len(neighbours) <= _MOST_LABELLED_NEIGHBOURS and self._stage.act is not Act.VERDICT:
            for number, member in enumerate(lit.tolist(), start=1):
                text = str(number) if counting else stated(before.value_of(member))
                self._labels.add(text, self._members[member], colour)

    def _draw_verdict(self) -> None:
        """Draw the candidate being rejected, or taking the place of a member that fades out."""
        look = self._look
        trial = self._trial
        done = self._moment.eased()
        self._labels.avoid(self._spot, large=True)
        if not trial.kept:
            if self._record.met_neighbours:
                self._draw_neighbours()
            self._stamp(markers.newcomer(look), self._spot, 1 - done)
            self._stamp(markers.newcomer(look, kept=False)._replace(edge=VERMILLION, width=3), self._spot, done)
            self._labels.add("not kept", self._spot, VERMILLION)
            return
        leaving = self._members[trial.slot]
        self._stamp(markers.member(look), leaving, 1 - done)
        self._stamp(_loser_ring(look), leaving, 1 - 0.5 * done)
        self._labels.avoid(leaving, large=True)
        self._labels.add(f"old #{trial.slot + 1} leaves", leaving, VERMILLION)
        self._stamp(markers.newcomer(look)._replace(edge=GREEN, width=3), self._spot)
        self._stamp(markers.member(look), self._spot, done)
        self._labels.add("kept", self._spot, GREEN)
