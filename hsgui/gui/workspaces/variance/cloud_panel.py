"""The `cloud` panel: the lab's memory in the plane, beside those of any pinned settings."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtWidgets import QGridLayout, QWidget

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.renewal import Renewal
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import GREEN, VERMILLION
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.base.motion import FASTEST_GLIDING_PACE, LONGEST_GLIDE
from hsgui.gui.plots.charts.chart import DASHED
from hsgui.gui.plots.charts.folding_key import FoldingKey
from hsgui.gui.plots.charts.legend import Key, Legend
from hsgui.gui.plots.map.landscape_map import MapPlot
from hsgui.gui.widgets.layouts import column
from hsgui.gui.workspaces.variance.cloud import stage_keys
from hsgui.gui.workspaces.variance.cloud_camera import ROOM, points_to_frame, reach_for, view_around
from hsgui.gui.workspaces.variance.cloud_pane import CloudPane
from hsgui.gui.workspaces.variance.lab_panel import exact_theory, hides_verdicts
from hsgui.gui.workspaces.variance.plane import Plane
from hsgui.playback.frame import Frame, Score
from hsgui.playback.story.model import Act, Moment
from hsgui.playback.variance import NamedCloud
from hsgui.scene.views import VarianceScene
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

_ALIKE = 0.95  # the least ratio of two spreads that look the same
_MOST_ROWS = 3  # of the grid of panes, and as many columns


@lru_cache(maxsize=16)
def predicted_deviations(settings: VarianceSettings) -> Floats:
    """Return the standard deviation at each generation: by the lemma, or for a fixed bw by Theorem 1."""
    variances = theory.lemma(settings) if settings.adaptive else exact_theory(settings).variance
    return np.sqrt(variances)


def _predicted_spread(named: NamedCloud) -> float:
    """Return the standard deviation that theory predicts for the cloud's generation."""
    generation = len(named.cloud.history) - 1
    return float(predicted_deviations(named.settings)[generation])


def _measured_spread(named: NamedCloud, scene: VarianceScene) -> float:
    """Return the memory's standard deviation, pooled over the variables on show."""
    # Without selection every run is one variable, so the plane shows the first two runs.
    available = scene.problem.dim if scene.variance.selection else named.settings.runs
    variables = min(2, available)
    return math.sqrt(float(np.square(named.cloud.deviation).sum()) / variables)


def _remark_on_chance(frame: Frame[VarianceScene]) -> str:
    """Warn that one memory proves nothing, and say where the median run stands."""
    scene = frame.scene
    distribution = frame.content.distribution
    if scene.variance.selection:
        if scene.problem.dim > 2:
            return "Each is the first run, in its first two variables."
        return "Each is the first run."
    if distribution is not None and not hides_verdicts(scene):
        own_cloud = frame.content.clouds[0]
        typical = math.sqrt(distribution.median)
        predicted = _predicted_spread(own_cloud)
        if typical < _ALIKE * predicted < _ALIKE * _measured_spread(own_cloud, scene):
            return "Wider than predicted, but most are narrower."
        if typical < _ALIKE * predicted:
            return "Most memories spread less than predicted."
        if predicted < _ALIKE * typical:
            return "Most memories spread more than predicted."
    return "Each seed gives a different spread."


def _covering(first: Floats, second: Floats) -> Floats:
    """Return the smallest view that holds both views."""
    return np.column_stack([np.fmin(first, second)[:, 0], np.fmax(first, second)[:, 1]])


class CloudPanel(Panel[VarianceScene]):
    """A grid with a pane for each cloud, over a key and a remark."""

    is_main = True

    def __init__(self, context: StageContext) -> None:
        holder = QWidget()
        self._grid = QGridLayout(holder)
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
        scene = frame.scene
        clouds = frame.content.clouds
        earlier = self._frame
        self._frame = frame
        is_small_step = earlier is not None and 0 < frame.position - earlier.position <= LONGEST_GLIDE
        is_unchanged = earlier is not None and earlier.scene == scene
        story_moved_members = frame.story is not None and bool(frame.story.renewals)
        glides = is_small_step and scene.pace <= FASTEST_GLIDING_PACE and not story_moved_members
        self._make_panes(len(clouds), on_landscape=scene.variance.selection and scene.problem.dim > 1)
        members_must_move = self._show_clouds(scene, clouds, smoothly=glides)
        self._show_key(scene, clouds[0])
        self.remark.show_keys([Key(_remark_on_chance(frame))])
        self._show_backgrounds(scene, clouds)
        cameras_must_move = self._aim_cameras(scene, clouds, smoothly=is_small_step or is_unchanged)
        if members_must_move or cameras_must_move:
            self.context.motion.start(self._move)

    def _show_clouds(self, scene: VarianceScene, clouds: Sequence[NamedCloud], smoothly: bool) -> bool:
        """Give each pane its cloud and its heading. Returns whether any members must now be moved."""
        must_move = False
        for pane, named in zip(self.panes, clouds, strict=True):
            predicted = math.nan if scene.variance.selection else _predicted_spread(named)
            must_move |= pane.picture.show_cloud(named.cloud, predicted, smoothly)
            self._show_heading(pane, named, scene, predicted)
            pane.plot.redraw()
        return must_move

    def _show_key(self, scene: VarianceScene, named: NamedCloud) -> None:
        """Show the usual keys. In slow motion, leave room for the most that a stage adds."""
        self._keys = self._usual_keys(scene, named)
        has_stages = scene.in_slow_motion and not scene.variance.selection
        most_added = stage_keys(self.look, Act.COPY_ALL) if has_stages else []
        self.key.reserve(self._keys + most_added)
        self.key.show_keys(self._keys)

    def _aim_cameras(self, scene: VarianceScene, clouds: Sequence[NamedCloud], smoothly: bool) -> bool:
        """Aim each pane's camera at its cloud. Returns whether any must now be moved."""
        must_move = False
        for pane, named in zip(self.panes, clouds, strict=True):
            must_move |= pane.aim_camera(points_to_frame(named, scene.variance.selection), smoothly)
        return must_move

    def show_moment(self, moment: Moment | None) -> None:
        """Pass the moment of a story to each pane, and add that stage's marks to the key."""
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
        farthest = np.max([np.abs(each.new - centre).max(axis=0) for each in renewals], axis=0)
        home = _covering(home, view_around(centre, ROOM * farthest))
        for pane, named, renewal in zip(self.panes, self._frame.content.clouds, renewals, strict=False):
            if isinstance(pane.plot, Plane):
                pane.plot.set_home(home)
            points = points_to_frame(named, has_selection=False)
            if len(points):
                points = np.concatenate([points, renewal.new])
            if pane.aim_camera(points, smoothly=True):
                self.context.motion.start(self._move)

    def _make_panes(self, count: int, on_landscape: bool) -> None:
        """Replace the panes, unless they are already of that number and kind."""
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
            row, place_in_row = divmod(index, columns)
            self._grid.addWidget(pane, row, place_in_row)
            pane.show()
        rows = math.ceil(count / columns)
        for index in range(_MOST_ROWS):  # a grid keeps its emptied rows and columns, which must take no room
            self._grid.setColumnStretch(index, 1 if index < columns else 0)
            self._grid.setRowStretch(index, 1 if index < rows else 0)

    def _show_heading(self, pane: CloudPane, named: NamedCloud, scene: VarianceScene, predicted: float) -> None:
        measured = _measured_spread(named, scene)
        source = "the lemma" if named.settings.adaptive else "theory"
        if named.settings.clamp:
            source = f"with no bounds, {source}"
        detail = "" if scene.variance.selection else f"{source} predicts σ = {shown(predicted, 3)}"
        name = named.name or f"One memory of {named.settings.hms:,}"
        pane.heading.show_score(name, Score(f"spread σ = {shown(measured, 3)}", detail), colour=None, chosen=False)
        pane.heading.stack(len(self.panes) > 1)

    def _usual_keys(self, scene: VarianceScene, named: NamedCloud) -> list[Key]:
        """List the marks that are drawn at every generation."""
        settings = scene.variance
        drawn = len(named.cloud.members)
        keys = [
            Key("members" if drawn == settings.hms else f"{drawn} of the members", markers.member(self.look)),
            Key("their spread, ±σ", colour=self.look.theme.accent),
        ]
        if not settings.selection:
            keys.append(Key("predicted spread", colour=VERMILLION, style=DASHED))
            keys.append(Key("starting range", markers.Marker("square", 6, fill=None, edge=GREEN, width=1.5)))
            if settings.clamp:
                keys.append(Key("bounds", colour=self.look.theme.ink))
        elif self._on_landscape and len(scene.problem.build().optimizers):
            keys.append(Key("optimum", markers.optimum(self.look)))
        return keys

    def _show_backgrounds(self, scene: VarianceScene, clouds: tuple[NamedCloud, ...]) -> None:
        """Show the landscape, or else give every plane the same wide view."""
        if scene.variance.selection:
            self._show_problem(scene)
            return
        centre = np.full(2, sum(scene.variance.bounds) / 2)
        reach = np.max([reach_for(named, centre, _predicted_spread(named)) for named in clouds], axis=0)
        for pane, named in zip(self.panes, clouds, strict=True):
            assert isinstance(pane.plot, Plane)
            pane.plot.settings = named.settings
            pane.plot.set_home(view_around(centre, reach))

    def _show_problem(self, scene: VarianceScene) -> None:
        """Show a slice of the problem through its optimum. A problem of one variable gets a plane around its range."""
        problem = scene.problem.build()
        through = problem.optimizers[0] if len(problem.optimizers) else problem.extent.mean(axis=1)
        centre = np.array([problem.extent[0].mean(), 0.0])
        reach = np.full(2, ROOM * np.ptp(problem.extent[0]) / 2)
        for pane in self.panes:
            if isinstance(pane.plot, MapPlot):
                pane.plot.show_problem(problem, (0, 1), through, scene.display.backdrop)
            else:
                pane.plot.settings = None
                pane.plot.set_home(view_around(centre, reach))

    def _move(self, seconds: float) -> bool:
        """Move the members and the cameras. Returns whether any has further to go."""
        is_moving = False
        for pane in self.panes:
            is_moving |= pane.picture.move(seconds)
            is_moving |= pane.move_camera(seconds)
            pane.plot.redraw()
        return is_moving
