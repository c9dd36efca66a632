"""The `cloud` panel: the lab's memory in the plane, beside those of any pinned settings."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import Slot
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.renewal import Renewal
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import GREEN, VERMILLION, Look
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.base.motion import FASTEST_GLIDING_PACE, LONGEST_GLIDE
from hsgui.gui.plots.charts.chart import DASHED
from hsgui.gui.plots.charts.folding_key import FoldingKey
from hsgui.gui.plots.charts.legend import Key, Legend
from hsgui.gui.plots.map import camera
from hsgui.gui.plots.map.heading import MapHeading
from hsgui.gui.plots.map.landscape_map import MapPlot
from hsgui.gui.widgets.basic import column, line_up
from hsgui.gui.workspaces.variance.cloud import CloudPicture, stage_keys
from hsgui.gui.workspaces.variance.cloud_camera import ROOM, close_view, points_to_frame, reach_for, view_around
from hsgui.gui.workspaces.variance.plane import Plane
from hsgui.playback.frame import Frame, Score
from hsgui.playback.story.model import Act, Moment
from hsgui.playback.variance import NamedCloud
from hsgui.scene.views import VarianceScene
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

_ALIKE = 0.95  # the least ratio of two spreads that look the same
_CAMERA_SPEED = 0.5  # as a share of a map's, since here the change of scale is itself the lesson


@lru_cache(maxsize=16)
def predicted_deviations(settings: VarianceSettings) -> Floats:
    """Return the standard deviation at each generation: by the lemma, or for a fixed bw by Theorem 1."""
    return np.sqrt(theory.lemma(settings) if settings.adaptive else theory.exact(settings)[0])


def _predicted(named: NamedCloud) -> float:
    return float(predicted_deviations(named.settings)[len(named.cloud.history) - 1])


def _measured(named: NamedCloud, scene: VarianceScene) -> float:
    """Return the memory's standard deviation, pooled over the variables on show."""
    variables = min(2, scene.problem.dim if scene.variance.selection else named.settings.runs)
    return math.sqrt(float(np.square(named.cloud.deviation).sum()) / variables)


def _remark_on_luck(frame: Frame[VarianceScene]) -> str:
    """Warn that one memory proves nothing, and say where the median run stands."""
    scene, distribution = frame.scene, frame.content.distribution
    if scene.variance.selection:
        return "Each is the first run" + (", in its first two variables." if scene.problem.dim > 2 else ".")
    if distribution is not None and "verdicts" not in scene.display.hidden:
        typical, predicted = math.sqrt(distribution.median), _predicted(frame.content.clouds[0])
        if typical < _ALIKE * predicted < _ALIKE * _measured(frame.content.clouds[0], scene):
            return "Wider than predicted, but most are narrower."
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
            self.plot.moved_by_hand.connect(self._stop_following)
            self.plot.reset_asked.connect(self._follow_again)
        self._close_view: Floats | None = None
        self._goal: Floats | None = None
        self._is_following = True
        line_up(QVBoxLayout(self), self.heading, self.plot, stretching=self.plot)

    def _draw_on_map(self, painter: QPainter) -> None:
        if isinstance(self.plot, MapPlot) and self.plot.problem is not None:
            optima = self.plot.locate(self.plot.problem.optimizers)
            markers.stamp(painter, self.plot.look, markers.optimum(self.plot.look), optima)
        self.picture.draw(painter, self.plot)

    def aim_camera(self, points: Floats, smoothly: bool) -> bool:
        """Look at the points closely if they need it. Returns whether the camera must be moved, by `move_camera`."""
        plot = self.plot
        wide = plot.home
        if isinstance(plot, Plane):  # it has one scale for both axes, whatever the shape of the view
            wide = view_around(wide.mean(axis=1), np.ptp(wide, axis=1).max(keepdims=True) / 2)
        self._close_view = close_view(points, wide, self._close_view if smoothly else None)
        if isinstance(plot, Plane):
            plot.is_close_up = self._close_view is not None
        is_first = self._goal is None
        self._goal = plot.home if self._close_view is None else self._close_view
        if is_first or not smoothly:
            self.move_camera(math.inf)
        return self._is_following and not np.array_equal(self._goal, plot.ranges)

    def move_camera(self, seconds: float) -> bool:
        """Move the camera for so many seconds. Returns whether it has further to go."""
        if self._goal is None or not self._is_following:
            return False
        before = self.plot.ranges
        view = camera.eased(before, self._goal, _CAMERA_SPEED * seconds)
        self.plot.show_ranges(view)
        return view is not self._goal and not camera.is_held(before, self.plot.ranges, seconds)

    @Slot()
    def _stop_following(self) -> None:
        self._is_following = False

    @Slot()
    def _follow_again(self) -> None:
        self._is_following = True
        self.move_camera(math.inf)


class CloudPanel(Panel[VarianceScene]):
    is_main = True

    def __init__(self, context: StageContext) -> None:
        self._grid = QGridLayout(holder := QWidget())
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        self.key = Legend(context.look, centred=True)
        self.remark = Legend(context.look, centred=True)
        super().__init__(context, column(FoldingKey(holder, self.key), self.remark))
        self.panes: list[CloudPane] = []
        self._on_landscape = False
        self._frame: Frame[VarianceScene] | None = None
        self._keys: list[Key] = []  # apart from those of a stage

    def forget_frame(self) -> None:
        self._frame = None

    def show_frame(self, frame: Frame[VarianceScene]) -> None:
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
        self._keys = self._usual_keys(scene, clouds[0])
        is_staged = scene.in_slow_motion and not scene.variance.selection
        self.key.reserve(self._keys + (stage_keys(self.look, Act.COPY_ALL) if is_staged else []))
        self.key.show_keys(self._keys)
        self.remark.show_keys([Key(_remark_on_luck(frame))])
        self._show_ground(scene, clouds)
        is_unchanged = earlier is not None and earlier.scene == scene
        for pane, named in zip(self.panes, clouds, strict=True):
            points = points_to_frame(named, scene.variance.selection)
            moving.append(pane.aim_camera(points, smoothly=follows_on or is_unchanged))
        if any(moving):
            self.context.motion.start(self._move)

    def show_moment(self, moment: Moment | None) -> None:
        renewals = moment.story.renewals if moment else ()
        for index, pane in enumerate(self.panes):
            renewal = renewals[index] if index < len(renewals) else None
            if renewal is not None or pane.picture.renewal is not None:
                pane.picture.renewal = renewal
                pane.picture.moment = moment
                pane.plot.redraw()
        if moment is not None and renewals and not moment.gives_outcome:
            self.key.show_keys(self._keys + stage_keys(self.look, moment.stage.act))
            self._make_room_for(renewals)
        else:
            self.key.show_keys(self._keys)

    def _make_room_for(self, renewals: Sequence[Renewal]) -> None:
        """Pull back before the members move, so that they do not leave the picture."""
        if self._frame is None:
            return
        home = self.panes[0].plot.home
        centre = home.mean(axis=1)
        needed = view_around(centre, ROOM * np.max([np.abs(each.new - centre).max(axis=0) for each in renewals], 0))
        home = np.column_stack([np.fmin(home, needed)[:, 0], np.fmax(home, needed)[:, 1]])
        for pane, named, renewal in zip(self.panes, self._frame.content.clouds, renewals, strict=False):
            if isinstance(pane.plot, Plane):
                pane.plot.set_home(home)
            points = points_to_frame(named, has_selection=False)
            if len(points):
                points = np.concatenate([points, renewal.new])
            if pane.aim_camera(points, smoothly=True):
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

    def _show_heading(self, pane: CloudPane, named: NamedCloud, scene: VarianceScene, predicted: float) -> None:
        measured = _measured(named, scene)
        source = "the lemma" if named.settings.adaptive else "theory"
        if named.settings.clamp:
            source = f"with no bounds, {source}"
        detail = "" if scene.variance.selection else f"{source} predicts σ = {shown(predicted, 3)}"
        name = named.name or f"One memory of {named.settings.hms:,}"
        pane.heading.show_score(name, Score(f"spread σ = {shown(measured, 3)}", detail), None, False)
        pane.heading.stack(len(self.panes) > 1)

    def _usual_keys(self, scene: VarianceScene, named: NamedCloud) -> list[Key]:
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
        elif self._on_landscape and len(scene.problem.build().optimizers):
            keys.append(Key("optimum", markers.optimum(self.look)))
        return keys

    def _show_ground(self, scene: VarianceScene, clouds: tuple[NamedCloud, ...]) -> None:
        """Show the landscape, or else give every plane the same wide view."""
        if scene.variance.selection:
            problem = scene.problem.build()
            through = problem.optimizers[0] if len(problem.optimizers) else problem.extent.mean(axis=1)
            centre = np.array([problem.extent[0].mean(), 0.0])
            reach = np.full(2, ROOM * np.ptp(problem.extent[0]) / 2)
        else:
            centre = np.full(2, sum(scene.variance.bounds) / 2)
            reach = np.max([reach_for(named, centre, _predicted(named)) for named in clouds], axis=0)
        for pane, named in zip(self.panes, clouds, strict=True):
            if isinstance(pane.plot, MapPlot):
                pane.plot.show_problem(problem, (0, 1), through, scene.display.backdrop)
            else:
                pane.plot.settings = None if scene.variance.selection else named.settings
                pane.plot.set_home(view_around(centre, reach))

    def _move(self, seconds: float) -> bool:
        """Move the members and the cameras. Returns whether any has further to go."""
        moving = []
        for pane in self.panes:
            moving += [pane.picture.move(seconds), pane.move_camera(seconds)]
            pane.plot.redraw()
        return any(moving)
