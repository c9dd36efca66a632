"""Drawing one memory of the lab as a cloud of points, with its spread, and the stages in which it is renewed."""

import math

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from hsgui.algorithms.core.narration import Role
from hsgui.algorithms.core.search import NOBODY
from hsgui.analysis.variance.cloud import Cloud
from hsgui.analysis.variance.renewal import Renewal
from hsgui.gui.appearance.look import VERMILLION, Look, tint
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.base.motion import Glide
from hsgui.gui.plots.base.story_view import View
from hsgui.gui.plots.base.strokes import faded
from hsgui.gui.plots.charts.chart import DASHED
from hsgui.gui.plots.charts.legend import Key
from hsgui.playback.story.model import Act, Moment
from hsgui.support.arrays import Floats

LOST_VALUE = markers.Marker("cross", 4.5, fill=None, edge=VERMILLION, width=1.8)
_FARTHEST = 5000  # pixels; Qt is slow to draw an ellipse that is far larger than the screen
_MOST_TRAILS = 60  # lines from where members were to where they are
_FEW_MEMBERS = 80  # more are drawn smaller
_MOVING_FROM = 0.3  # this share of a stage's motion goes on showing what will move, and the rest on moving it


def in_columns(points: Floats) -> Floats:
    """Sort points into columns from left to right, each from the bottom up.

    A new memory's members have nothing to do with the old ones of the same number. Paired in this order, each glides
    only a short way, and the cloud does not seem to collapse in between.
    """
    ranks_from_left = np.argsort(np.argsort(points[:, 0]))
    points_in_a_column = math.ceil(math.sqrt(len(points)))
    columns = ranks_from_left // points_in_a_column
    return points[np.lexsort((points[:, 1], columns))]


class CloudPicture:
    """What is drawn for one memory, on any view: its members, their spread, and the spread that theory predicts."""

    def __init__(self) -> None:
        self.cloud: Cloud | None = None
        self.predicted = math.nan  # the standard deviation
        self.renewal: Renewal | None = None  # in slow motion, how this generation was made from the last
        self.moment: Moment | None = None
        self._members = Glide()
        self._ellipses = Glide()  # the centre, the measured half axes, and the predicted ones

    def show_cloud(self, cloud: Cloud, predicted: float, smoothly: bool) -> bool:
        """Take a new generation. Returns whether it must now be moved there, by `move`."""
        self.cloud = cloud
        self.predicted = predicted
        ellipses = np.array([cloud.mean, cloud.deviation, np.full(2, np.nan_to_num(predicted))])
        members_must_move = self._members.aim(in_columns(cloud.members), smoothly)
        ellipses_must_move = self._ellipses.aim(ellipses, smoothly)
        return members_must_move or ellipses_must_move

    def move(self, seconds: float) -> bool:
        """Move the members and the ellipses for so many seconds. Returns whether they have further to go."""
        members_are_moving = self._members.move(seconds)
        ellipses_are_moving = self._ellipses.move(seconds)
        return members_are_moving or ellipses_are_moving

    def draw(self, painter: QPainter, view: View) -> None:
        if self.cloud is None:
            return
        centre, measured, predicted = self._ellipses.points
        if self.moment is not None and self.renewal is not None and not self.moment.gives_outcome:
            _draw_renewal(painter, view, self.renewal, self.moment)
            centre, measured = _spread_during(self.renewal, self.moment)
        else:
            members = self._members.points
            markers.stamp(painter, view.look, _member_marker(view, len(members)), view.locate(members))
        _draw_ellipse(painter, view, centre, measured, is_measured=True)
        _draw_ellipse(painter, view, centre, predicted, is_measured=False)


def stage_keys(look: Look, act: Act) -> list[Key]:
    """List the marks that a stage of the generation adds to the picture."""
    if act is Act.COPY_ALL:
        return [
            Key("old member", _old_member_marker(look)),
            Key("new member", markers.member(look, look.role(Role.MEMORY))),
            Key("copies of an old value", markers.Marker("bar", 7, fill=None, edge=look.theme.accent, width=2)),
            Key("old value lost", LOST_VALUE),
        ]
    if act is Act.ADJUST_ALL:
        colour = look.role(Role.PITCH)
        return [Key("adjusted member", markers.member(look, colour)), Key("±bw", markers.window(look))]
    return [Key("member with a random value", markers.member(look, look.role(Role.RANDOM)))]


def _member_marker(view: View, count: int, colour: str | None = None) -> markers.Marker:
    return markers.member(view.look, colour)._replace(radius=5.5 if count <= _FEW_MEMBERS else 3.5)


def _old_member_marker(look: Look) -> markers.Marker:
    return markers.rejected(look)._replace(edge=look.theme.muted)


def _draw_ellipse(painter: QPainter, view: View, centre: Floats, half_axes: Floats, is_measured: bool) -> None:
    """Draw a spread: solid and filled if it was measured, and dashed if it is predicted."""
    look = view.look
    middle, corner = view.locate(np.array([centre, centre + half_axes]))
    radius_across, radius_up = np.abs(corner - middle)
    is_drawable = 0 < max(radius_across, radius_up) < _FARTHEST and np.abs(middle).max() < _FARTHEST
    if not is_drawable:
        return
    if is_measured:
        painter.setPen(look.pen(look.theme.accent, 2.5))
        painter.setBrush(tint(look.theme.accent, 0.08))
    else:
        painter.setPen(look.pen(VERMILLION, 2.5, DASHED))
        painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawEllipse(QPointF(*middle), radius_across, radius_up)


def _spread_of(points: Floats) -> Floats:
    """Return two rows: the points' mean, and their standard deviation."""
    return np.array([points.mean(axis=0), points.std(axis=0)])


def _spread_during(renewal: Renewal, moment: Moment) -> Floats:
    """Return the same two rows at a moment, partway between those before and after its stage."""
    before, after = map(_spread_of, _before_and_after(renewal, moment.stage.act))
    return before + moment.eased(_MOVING_FROM, 1) * (after - before)


def _before_and_after(renewal: Renewal, act: Act) -> tuple[Floats, Floats]:
    """Return the members at the start and at the end of a stage."""
    return {
        Act.COPY_ALL: (renewal.old, renewal.copied),
        Act.ADJUST_ALL: (renewal.copied, renewal.adjusted),
        Act.RANDOM_ALL: (renewal.adjusted, renewal.new),
    }[act]


def _draw_renewal(painter: QPainter, view: View, renewal: Renewal, moment: Moment) -> None:
    """Draw the members during a stage of the generation. Those that it moves are in its colour."""
    look = view.look
    act = moment.stage.act
    start, end = _before_and_after(renewal, act)
    if act is Act.COPY_ALL:
        start = _at_first_donors(renewal)
    points = start + moment.eased(_MOVING_FROM, 1) * (end - start)
    origins = view.locate(start)
    spots = view.locate(points)
    colour = look.role(moment.stage.role or Role.MEMORY)
    involved = (start != end).any(axis=1)
    opacity = 1.0  # of the members that are involved
    if act is Act.COPY_ALL:  # every member is new, and fades in
        involved[:] = True
        opacity = moment.eased(0, _MOVING_FROM)
        _draw_old_values(painter, view, renewal, moment)
    elif act is Act.ADJUST_ALL:
        _draw_windows(painter, view, renewal, moment.eased(0, _MOVING_FROM))
    for member in np.flatnonzero(involved)[:_MOST_TRAILS]:
        strokes.line(painter, look.pen(colour, 1.5, alpha=0.6), origins[member], spots[member])
    with faded(painter, 0.5):
        markers.stamp(painter, look, _member_marker(view, len(spots)), spots[~involved])
    with faded(painter, opacity):
        markers.stamp(painter, look, _member_marker(view, len(spots), colour), spots[involved])


def _at_first_donors(renewal: Renewal) -> Floats:
    """Place each new member on the donor of its first value. From there it slides to the level of its second."""
    donors = renewal.donors[:, 0]
    is_on_show = (donors != NOBODY) & (donors < len(renewal.old))
    starts = renewal.copied.copy()  # where a member stays if its donor is not on show
    starts[is_on_show] = renewal.old[donors[is_on_show]]
    return starts


def _draw_old_values(painter: QPainter, view: View, renewal: Renewal, moment: Moment) -> None:
    """Fade the old members, and mark their values along two edges: longer for each copy made, crossed if lost."""
    look = view.look
    spots = view.locate(renewal.old)
    with faded(painter, 1 - moment.eased(0, 0.5)):
        markers.stamp(painter, look, _member_marker(view, len(spots)), spots)
    markers.stamp(painter, look, _old_member_marker(look), spots)
    if renewal.donors.max() >= len(spots):  # some donors are not among the members on show
        return
    # The marks go along the top and the right, where there are no numbers.
    top = look.px(5)
    right = view.area.width() - look.px(5)
    with faded(painter, moment.eased(_MOVING_FROM, 1)):
        _draw_copy_counts(painter, look, renewal, spots, variable=0, edge=top, pixels_per_copy=look.px(9))
        _draw_copy_counts(painter, look, renewal, spots, variable=1, edge=right, pixels_per_copy=-look.px(9))


def _draw_copy_counts(
    painter: QPainter, look: Look, renewal: Renewal, spots: Floats, variable: int, edge: float, pixels_per_copy: int
) -> None:
    """Draw a line inward from an edge for each old value of one variable, or a cross if nothing copied it."""
    donors = renewal.donors[:, variable]
    copies = np.bincount(donors[donors != NOBODY], minlength=len(spots))
    other_axis = 1 - variable
    starts = spots.copy()
    starts[:, other_axis] = edge
    ends = starts.copy()
    ends[:, other_axis] += copies * pixels_per_copy
    for member in np.flatnonzero(copies):
        strokes.line(painter, look.pen(look.theme.accent, 2), starts[member], ends[member])
    markers.stamp(painter, look, LOST_VALUE, starts[copies == 0])


def _draw_windows(painter: QPainter, view: View, renewal: Renewal, openness: float) -> None:
    """Draw ±bandwidth around each value that is adjusted. The lines grow as `openness` goes from 0 to 1."""
    pen = view.look.pen(view.look.role(Role.PITCH), 5, alpha=0.22)
    for member, variable in np.argwhere(renewal.adjusted != renewal.copied)[:_MOST_TRAILS]:
        ends = np.array([renewal.copied[member]] * 2)
        ends[:, variable] += np.array([-1, 1]) * renewal.bandwidth[variable] * openness
        strokes.line(painter, pen, *view.locate(ends))
