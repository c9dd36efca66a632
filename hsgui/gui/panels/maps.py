"""The map panel: a map for each racer, or one curve for a problem of one variable."""

from PySide6.QtWidgets import QStackedWidget

from hsgui.engine.lost_best import may_lose_best
from hsgui.gui.appearance.look import VERMILLION
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.base.markers import Marker
from hsgui.gui.plots.charts.folding_key import FoldingKey
from hsgui.gui.plots.charts.legend import Key, Legend
from hsgui.gui.plots.map import end_points, landings, map_keys
from hsgui.gui.plots.map.line_plot import LinePlot
from hsgui.gui.plots.map.linked_maps import LinkedMaps
from hsgui.gui.plots.map.run_map import RunMap
from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Moment
from hsgui.problems.problem import Problem
from hsgui.scene.views import RaceScene

_LANDINGS = "where the next harmony can land"
_INFEASIBLE_MARKER = Marker("barred", radius=7, fill=None, edge=VERMILLION)


class MapPanel(Panel[RaceScene]):
    """The maps or the curve, over one key to all their marks."""

    is_main = True
    map_kind = RunMap  # the class of each racer's map
    shows_ends = True  # the maps mark where the other seeds ended

    def __init__(self, context: StageContext) -> None:
        look = context.look
        self.maps = LinkedMaps(look, self.map_kind, context.ask_edit, context.motion)
        self.line = LinePlot(look)
        self.key = Legend(look, centred=True)
        self._plots = QStackedWidget()
        self._plots.addWidget(self.maps)
        self._plots.addWidget(self.line)
        super().__init__(context, FoldingKey(self._plots, self.key))
        self.legend.centred = True
        self.maps.shows_ends = self.shows_ends
        self.maps.seed_chosen.connect(context.choose_seed)

    def run_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        """List the marks that the maps draw for the runs as they stand."""
        look = self.look
        runs = frame.snapshots
        layers = map_keys.layers_for(look, frame.scene)
        keys = map_keys.memory_keys(look, any(map(may_lose_best, runs)))
        if len(frame.explained.problem.optimizers):
            keys.append(Key("optimum", markers.optimum(look)))
        if layers.past:
            keys += map_keys.past_keys(look, runs)
        keys += map_keys.bandwidth_keys(look, runs)
        if layers.step:
            keys += map_keys.step_keys(look, runs, frame.moves)
        if frame.seeds and frame.seeds.spreads:
            keys.append(self._seeds_key(has_counts=frame.at_end))
        return keys

    def usual_keys(self, scene: RaceScene) -> list[Key]:
        """List the marks that a run of the scene is likely to have, for which the key keeps room."""
        look = self.look
        layers = map_keys.layers_for(look, scene)
        keys = [*map_keys.memory_keys(look), Key("optimum")]
        if layers.past:
            keys += [Key("earlier bests"), Key("rejected earlier")]
        if layers.step:
            keys += map_keys.trial_keys(look, [map_keys.USUAL_MOVES])
        if scene.wants_seeds:
            keys.append(self._seeds_key(has_counts=False))
        return keys

    def _seeds_key(self, has_counts: bool) -> Key:
        text = "seeds that ended here" if has_counts else "where seeds end"
        return Key(text, end_points.marker(self.look, 9))

    def _landing_keys(self) -> list[Key]:
        """List the marks that show where the next harmony can land: lines with crossings, shading, or both."""
        samples = [pane.landings for pane in self.maps.panes if pane.landings is not None]
        keys = []
        if any(sample.crossings is not None for sample in samples):
            keys.append(Key(_LANDINGS, landings.crossing_marker(self.look), VERMILLION, width=1))
        if any(sample.crossings is None for sample in samples):
            keys.append(Key(_LANDINGS, landings.shading_marker(self.look)))
        return keys

    def _problem_keys(self, scene: RaceScene) -> list[Key]:
        """List what the key says about the problem itself."""
        problem = scene.problem
        keys = []
        if problem.function.constraints:
            text = "striped: infeasible"
            if problem.build().is_penalised:
                text += ", penalised"
            keys.append(Key(text, _INFEASIBLE_MARKER))
        if problem.dim > 2:
            keys.append(Key("the map is a slice through the best point"))
        return keys

    def show_scene(self, scene: RaceScene) -> None:
        """Make room for the key. What the maps have in common is said once, beneath them, where it hides nothing."""
        problem = scene.problem
        usual = self.usual_keys(scene) + self._problem_keys(scene)
        if scene.display.landings:
            usual.append(Key(_LANDINGS))
        self.key.reserve(usual if problem.dim > 1 else [])
        is_race_of_maps = len(scene.configs) > 1 and problem.dim > 1
        names_problem = is_race_of_maps and not (self.look.slide and problem.dim == 2)
        title = scene.title or problem.label
        self.key.show_keys(self.key.keys, title if names_problem else "")

    def _line_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        """List the marks on the curve of a problem with one variable."""
        look = self.look
        keys = map_keys.memory_keys(look, any(map(may_lose_best, frame.snapshots)))
        if frame.explained.featured:
            roles = frame.moves[frame.scene.focus].roles
            keys += map_keys.arrow_keys(look, roles) + map_keys.newcomer_keys(look)
        return keys

    def show_moment(self, moment: Moment | None) -> None:
        is_line = self._plots.currentWidget() is self.line
        self.line.show_moment(moment if is_line else None)
        self.maps.show_moment(None if is_line else moment)

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        problem = frame.scene.problem.build()
        if problem.dim == 1:
            self._show_line(frame, problem)
        else:
            self._show_maps(frame)

    def _show_maps(self, frame: Frame[RaceScene]) -> None:
        scene = frame.scene
        self._plots.setCurrentWidget(self.maps)
        self.legend.show_keys([], title="")  # each map has its own heading
        self.maps.show_frame(frame)
        for index, pane in enumerate(self.maps.panes):
            is_waiting = scene.in_slow_motion and index != scene.focus  # one thing happens at a time
            pane.explaining = not (self.context.skipping_details or is_waiting)
        self.key.show_keys(self.run_keys(frame) + self._landing_keys() + self._problem_keys(scene))

    def _show_line(self, frame: Frame[RaceScene], problem: Problem) -> None:
        scene = frame.scene
        self._plots.setCurrentWidget(self.line)
        self.key.show_keys(self._problem_keys(scene) + self._line_keys(frame))  # a short key shows only its start
        self.line.show_snapshots(problem, frame.snapshots, scene.focus, scene.display.backdrop)
        labels = scene.labels()
        keys = [Key(label, markers.member(self.look, self.look.series(index))) for index, label in enumerate(labels)]
        title = scene.title or f"{' and '.join(labels)} on {problem.function.title}"
        self.legend.show_keys(keys if len(keys) > 1 else [], title)
