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

LOST_VALUE = markers.Marker("cross", 4.5, None, VERMILLION, 1.8)
_FARTHEST = 5000  # pixels; Qt is slow to draw an ellipse that is far larger than the screen
_MOST_TRAILS = 60
_FEW_MEMBERS = 80


def in_reading_order(points: Floats) -> Floats:
    """Sort points into columns from left to right, each from the bottom up.

    A new memory's members have nothing to do with the old ones of the same number. Paired in this order, each glides
    only a short way, and the cloud does not seem to collapse in between.
    """
    columns = np.argsort(np.argsort(points[:, 0])) // math.ceil(math.sqrt(len(points)))
    return points[np.lexsort((points[:, 1], columns))]


class CloudPicture:
    """What is drawn for one memory, on any view: its members, their spread, and the spread that theory predicts."""

    def __init__(self) -> None:
        self.cloud: Cloud | None = None
        self.predicted = math.nan  # the standard deviation
        self.renewal: Renewal | None = None
        self.moment: Moment | None = None
        self._members = Glide()
        self._ellipses = Glide()  # the centre, the measured half axes, and the predicted ones

    def show_cloud(self, cloud: Cloud, predicted: float, smoothly: bool) -> bool:
        """Take a new generation. Returns whether it must now be moved there, by `move`."""
        self.cloud = cloud
        self.predicted = predicted
        ellipses = np.array([cloud.mean, cloud.deviation, np.full(2, np.nan_to_num(predicted))])
        moving = [self._members.aim(in_reading_order(cloud.members), smoothly), self._ellipses.aim(ellipses, smoothly)]
        return any(moving)

    def move(self, seconds: float) -> bool:
        moving = [self._members.move(seconds), self._ellipses.move(seconds)]
        return any(moving)

    def draw(self, painter: QPainter, view: View) -> None:
        if self.cloud is None:
            return
        centre, measured, predicted = self._ellipses.points
        if self.moment is not None and self.renewal is not None and not self.moment.gives_outcome:
            _draw_renewal(painter, view, self.renewal, self.moment)
            before, after = (_spread_of(points) for points in _before_and_after(self.renewal, self.moment.stage.act))
            centre, measured = before + self.moment.eased(0.3, 1) * (after - before)
        else:
            markers.stamp(
                painter, view.look, _member(view, len(self._members.points)), view.locate(self._members.points)
            )
        _draw_ellipse(painter, view, centre, measured, is_measured=True)
        _draw_ellipse(painter, view, centre, predicted, is_measured=False)


def stage_keys(look: Look, act: Act) -> list[Key]:
    """List the marks that a stage of the generation adds to the picture."""
    if act is Act.COPY_ALL:
        return [
            Key("old member", markers.rejected(look)._replace(edge=look.theme.muted)),
            Key("new member", markers.member(look, look.role(Role.MEMORY))),
            Key("copies of an old value", markers.Marker("bar", 7, None, look.theme.accent, 2)),
            Key("old value lost", LOST_VALUE),
        ]
    if act is Act.ADJUST_ALL:
        colour = look.role(Role.PITCH)
        return [Key("adjusted member", markers.member(look, colour)), Key("±bw", markers.window(look))]
    return [Key("member with a random value", markers.member(look, look.role(Role.RANDOM)))]


def _member(view: View, count: int, colour: str | None = None) -> markers.Marker:
    return markers.member(view.look, colour)._replace(radius=5.5 if count <= _FEW_MEMBERS else 3.5)


def _draw_ellipse(painter: QPainter, view: View, centre: Floats, half_axes: Floats, is_measured: bool) -> None:
    look = view.look
    middle, corner = view.locate(np.array([centre, centre + half_axes]))
    across, up = np.abs(corner - middle)
    if not 0 < max(across, up) < _FARTHEST or not np.abs(middle).max() < _FARTHEST:
        return
    painter.setPen(look.pen(look.theme.accent, 2.5) if is_measured else look.pen(VERMILLION, 2.5, DASHED))
    painter.setBrush(tint(look.theme.accent, 0.08) if is_measured else Qt.BrushStyle.NoBrush)
    painter.drawEllipse(QPointF(*middle), across, up)


def _spread_of(points: Floats) -> Floats:
    return np.array([points.mean(axis=0), points.std(axis=0)])


def _before_and_after(renewal: Renewal, act: Act) -> tuple[Floats, Floats]:
    """Return the members at the start and at the end of a stage."""
    return {
        Act.COPY_ALL: (renewal.old, renewal.copied),
        Act.ADJUST_ALL: (renewal.copied, renewal.adjusted),
        Act.RANDOM_ALL: (renewal.adjusted, renewal.new),
    }[act]


def _draw_renewal(painter: QPainter, view: View, renewal: Renewal, moment: Moment) -> None:
    """Draw the members during a stage of the generation. Those that it moves are in its colour."""
    look, act = view.look, moment.stage.act
    start, end = _before_and_after(renewal, act)
    if act is Act.COPY_ALL:
        start = _at_first_donors(renewal)
    points = start + moment.eased(0.3, 1) * (end - start)
    origins, spots = view.locate(start), view.locate(points)
    colour = look.role(moment.stage.role or Role.MEMORY)
    involved = (start != end).any(axis=1) | (act is Act.COPY_ALL)
    if act is Act.COPY_ALL:
        _draw_old_values(painter, view, renewal, moment)
    elif act is Act.ADJUST_ALL:
        _draw_windows(painter, view, renewal, moment.eased(0, 0.3))
    for member in np.flatnonzero(involved)[:_MOST_TRAILS]:
        strokes.line(painter, look.pen(colour, 1.5, alpha=0.6), origins[member], spots[member])
    with faded(painter, 0.5):
        markers.stamp(painter, look, _member(view, len(spots)), spots[~involved])
    with faded(painter, moment.eased(0, 0.3) if act is Act.COPY_ALL else 1.0):
        markers.stamp(painter, look, _member(view, len(spots), colour), spots[involved])


def _at_first_donors(renewal: Renewal) -> Floats:
    """Place each new member on the donor of its first value. From there it slides to the level of its second."""
    members = np.arange(len(renewal.old))
    donors = renewal.donors[:, 0]
    is_on_show = (donors != NOBODY) & (donors < len(members))
    return np.where(is_on_show[:, None], renewal.old[np.where(is_on_show, donors, members)], renewal.copied)


def _draw_old_values(painter: QPainter, view: View, renewal: Renewal, moment: Moment) -> None:
    """Fade the old members, and mark their values along two edges: longer for each copy made, crossed if lost."""
    look = view.look
    spots = view.locate(renewal.old)
    with faded(painter, 1 - moment.eased(0, 0.5)):
        markers.stamp(painter, look, _member(view, len(spots)), spots)
    markers.stamp(painter, look, markers.rejected(look)._replace(edge=look.theme.muted), spots)
    if renewal.donors.max() >= len(spots):  # some donors are not among the members on show
        return
    edges = look.px(5), view.area.width() - look.px(5)  # the top and the right, where there are no numbers
    inward = look.px(9), -look.px(9)
    with faded(painter, moment.eased(0.3, 1)):
        for axis, edge in enumerate(edges):
            donors = renewal.donors[:, axis]
            uses = np.bincount(donors[donors != NOBODY], minlength=len(spots))
            feet = spots.copy()
            feet[:, 1 - axis] = edge
            heads = feet.copy()
            heads[:, 1 - axis] += uses * inward[axis]
            for member in np.flatnonzero(uses):
                strokes.line(painter, look.pen(look.theme.accent, 2), feet[member], heads[member])
            markers.stamp(painter, look, LOST_VALUE, feet[uses == 0])


def _draw_windows(painter: QPainter, view: View, renewal: Renewal, openness: float) -> None:
    """Draw ±bandwidth around each value that is adjusted."""
    pen = view.look.pen(view.look.role(Role.PITCH), 5, alpha=0.22)
    for member, j in np.argwhere(renewal.adjusted != renewal.copied)[:_MOST_TRAILS]:
        ends = np.array([renewal.copied[member]] * 2)
        ends[:, j] += np.array([-1, 1]) * renewal.bandwidth[j] * openness
        strokes.line(painter, pen, *view.locate(ends))
