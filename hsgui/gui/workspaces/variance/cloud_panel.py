"""The `cloud` panel: the lab's memory in the plane, beside those of any pinned settings, under one camera."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import GREEN, VERMILLION, Look
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots import markers
from hsgui.gui.plots.chart import DASHED
from hsgui.gui.plots.heading import MapHeading
from hsgui.gui.plots.legend import Key, Legend
from hsgui.gui.plots.map import MapPlot
from hsgui.gui.plots.motion import FASTEST_GLIDING_PACE, LONGEST_GLIDE, share_covered
from hsgui.gui.widgets.basic import column, line_up
from hsgui.gui.workspaces.variance.cloud import LOST_VALUE, CloudPicture
from hsgui.gui.workspaces.variance.plane import Plane
from hsgui.numerals import shown
from hsgui.problems.native import Floats
from hsgui.scene.frame import Frame, Score
from hsgui.scene.model import Scene
from hsgui.scene.story.model import Moment
from hsgui.scene.variance_playback import NamedCloud

_ROOM = 1.15  # around the farthest member so far
_ROOM_AT_START = 1.4
_ALIKE = 0.95  # the least ratio of two spreads that look the same
_MOST_ROOM_FOR_THEORY = 2.5  # a prediction further out than this would leave the members too small to see
_CAMERA_SECONDS = 0.2


@lru_cache(maxsize=16)
def predicted_deviations(settings: VarianceSettings) -> Floats:
    """Return the standard deviation at each generation: by the lemma, or for a fixed bw by the exact recursion."""
    return np.sqrt(theory.lemma(settings) if settings.adaptive else theory.exact(settings)[0])


def _predicted(named: NamedCloud) -> float:
    return float(predicted_deviations(named.settings)[len(named.cloud.history) - 1])


def _reach_for(named: NamedCloud, centre: Floats) -> Floats:
    """Return how far across and up the view must reach: to every member so far, and if it can to the prediction."""
    settings, cloud = named.settings, named.cloud
    farthest = np.abs(cloud.extent - centre[:, None]).max(axis=1)
    start = _ROOM_AT_START * settings.half_range + abs(sum(settings.bounds) / 2 - centre[0])
    reach = np.fmax(_ROOM * farthest, start)
    if settings.clamp:
        return reach
    wanted = _ROOM * (np.abs(cloud.mean - centre) + _predicted(named))
    return np.fmax(reach, np.minimum(wanted, _MOST_ROOM_FOR_THEORY * reach.max()))


def _remark_on_luck(frame: Frame) -> str:
    """Warn that one memory proves nothing, and say where the median run stands."""
    scene, distribution = frame.scene, frame.content.distribution
    if scene.variance.selection:
        return "Each is the first run" + (", in its first two variables." if scene.problem.dim > 2 else ".")
    if distribution is not None and "verdicts" not in scene.display.hidden:
        typical, predicted = math.sqrt(distribution.median), _predicted(frame.content.clouds[0])
        if typical < _ALIKE * predicted:
            return "Most memories spread less than predicted."
        if predicted < _ALIKE * typical:
            return "Most memories spread more than predicted."
    return "Each seed gives a different spread."


class CloudPane(QWidget):
    """One memory under its heading: on a landscape if there is selection, and otherwise in an empty plane."""

    def __init__(self, look: Look, on_landscape: bool) -> None:
        super().__init__()
        self.picture = CloudPicture()
        self.heading = MapHeading(look)
        self.plot: MapPlot | Plane = MapPlot(look) if on_landscape else Plane(look, self.picture)
        if isinstance(self.plot, MapPlot):
            self.plot.show_surround(bar=False, bare=True)
            self.plot.paint_content = self._draw_on_map
        line_up(QVBoxLayout(self), self.heading, self.plot, stretching=self.plot)

    def _draw_on_map(self, painter: QPainter) -> None:
        self.picture.draw(painter, self.plot)


class CloudPanel(Panel):
    leads = True

    def __init__(self, context: StageContext) -> None:
        self._grid = QGridLayout(holder := QWidget())
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        self.key = Legend(context.look, centred=True)
        self.remark = Legend(context.look, centred=True)
        super().__init__(context, column(holder, self.key, self.remark))
        self.panes: list[CloudPane] = []
        self._on_landscape = False
        self._frame: Frame | None = None
        self._reach: Floats = np.ones(2)
        self._wanted_reach = self._reach

    def forget_frame(self) -> None:
        self._frame = None

    def show_frame(self, frame: Frame) -> None:
        scene, clouds = frame.scene, frame.content.clouds
        earlier, self._frame = self._frame, frame
        follows_on = earlier is not None and 0 < frame.position - earlier.position <= LONGEST_GLIDE
        # After a story without selection the members are already in their places.
        glides = follows_on and scene.pace <= FASTEST_GLIDING_PACE and not (frame.story and frame.story.renewals)
        self._make_panes(len(clouds), scene.variance.selection and scene.problem.dim > 1)
        moving = []
        for pane, named in zip(self.panes, clouds, strict=True):
            predicted = math.nan if scene.variance.selection else _predicted(named)
            moving.append(pane.picture.show_cloud(named.cloud, predicted, glides))
            self._show_heading(pane, named, scene, predicted)
            pane.plot.redraw()
        self._show_key(scene, clouds[0])
        self.remark.show_keys([Key(_remark_on_luck(frame))])
        is_unchanged = earlier is not None and earlier.scene == scene
        self._show_ground(scene, clouds, smoothly=follows_on or is_unchanged)
        if any(moving) or (self._reach != self._wanted_reach).any():
            self.context.motion.start(self._move)

    def show_moment(self, moment: Moment | None) -> None:
        renewals = moment.story.renewals if moment else ()
        for index, pane in enumerate(self.panes):
            renewal = renewals[index] if index < len(renewals) else None
            if renewal is not None or pane.picture.renewal is not None:
                pane.picture.renewal = renewal
                pane.picture.moment = moment
                pane.plot.redraw()
            if renewal is not None and isinstance(pane.plot, Plane):
                self._make_room_for(renewal.new, pane.plot.centre)

    def _make_room_for(self, members: Floats, centre: Floats) -> None:
        """Pull back before the members move, so that they do not leave the picture."""
        needed = _ROOM * np.abs(members - centre).max(axis=0)
        if (needed > self._wanted_reach).any():
            self._wanted_reach = np.maximum(needed, self._wanted_reach)
            self.context.motion.start(self._move)

    def _make_panes(self, count: int, on_landscape: bool) -> None:
        if (count, on_landscape) == (len(self.panes), self._on_landscape):
            return
        for pane in self.panes:
            self._grid.removeWidget(pane)
            pane.hide()
            pane.deleteLater()
        self._on_landscape = on_landscape
        self.panes = [CloudPane(self.look, on_landscape) for _ in range(count)]
        columns = math.ceil(math.sqrt(count))
        for index, pane in enumerate(self.panes):
            self._grid.addWidget(pane, *divmod(index, columns))
            pane.show()
        for line in range(3):
            self._grid.setColumnStretch(line, int(line < columns))
            self._grid.setRowStretch(line, int(line * columns < count))

    def _show_heading(self, pane: CloudPane, named: NamedCloud, scene: Scene, predicted: float) -> None:
        variables = min(2, scene.problem.dim if scene.variance.selection else named.settings.runs)
        measured = math.sqrt(float(np.square(named.cloud.deviation).sum()) / variables)
        source = "the lemma" if named.settings.adaptive else "theory"
        detail = "" if scene.variance.selection else f"{source} predicts {shown(predicted, 3)}"
        name = named.name or f"One memory of {named.settings.hms:,}"
        pane.heading.show_score(name, Score(f"spread σ = {shown(measured, 3)}", detail), None, False)
        pane.heading.stack(len(self.panes) > 1)

    def _show_key(self, scene: Scene, named: NamedCloud) -> None:
        settings = scene.variance
        drawn = len(named.cloud.members)
        keys = [
            Key("members" if drawn == settings.hms else f"{drawn} of the members", markers.member(self.look)),
            Key("their spread, ±σ", None, self.look.theme.accent),
        ]
        if not settings.selection:
            keys.append(Key("predicted spread", None, VERMILLION, DASHED))
            keys.append(Key("starting range", markers.Marker("square", 6, None, GREEN, 1.5)))
            if settings.clamp:
                keys.append(Key("bounds", None, self.look.theme.ink))
            if scene.in_slow_motion:
                keys.append(Key("old member", markers.rejected(self.look)))
                keys.append(Key("copies of an old value", markers.Marker("bar", 7, None, self.look.theme.accent, 2)))
                keys.append(Key("old value lost", LOST_VALUE))
        self.key.show_keys(keys)

    def _show_ground(self, scene: Scene, clouds: tuple[NamedCloud, ...], smoothly: bool) -> None:
        """Show the landscape, or else aim the camera."""
        if scene.variance.selection:
            problem = scene.problem.build()
            through = problem.optimizers[0] if len(problem.optimizers) else problem.extent.mean(axis=1)
            centre = np.array([problem.extent[0].mean(), 0.0])
            self._wanted_reach = np.full(2, _ROOM * np.ptp(problem.extent[0]) / 2)
        else:
            centre = np.full(2, sum(scene.variance.bounds) / 2)
            self._wanted_reach = np.max([_reach_for(named, centre) for named in clouds], axis=0)
        if not smoothly:
            self._reach = self._wanted_reach
        for pane, named in zip(self.panes, clouds, strict=True):
            if isinstance(pane.plot, MapPlot):
                pane.plot.show_problem(problem, (0, 1), through, scene.display.backdrop)
            else:
                pane.plot.settings = None if scene.variance.selection else named.settings
                pane.plot.centre = centre
                pane.plot.reach = self._reach

    def _move(self, seconds: float) -> bool:
        """Move the members, and pull the camera back at an even rate of zoom."""
        zoom_left = self._wanted_reach / self._reach
        share = share_covered(seconds, _CAMERA_SECONDS)
        has_arrived = share == 1 or np.abs(zoom_left - 1).max() < 0.004
        self._reach = self._wanted_reach if has_arrived else self._reach * zoom_left**share
        moving = [pane.picture.move(seconds) for pane in self.panes]
        for pane in self.panes:
            if isinstance(pane.plot, Plane):
                pane.plot.reach = self._reach
            pane.plot.redraw()
        return any(moving) or not has_arrived
