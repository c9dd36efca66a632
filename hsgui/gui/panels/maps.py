"""The map panel: a map for each racer, or one curve for a problem of one variable."""

from PySide6.QtWidgets import QStackedWidget

from hsgui.gui.appearance.look import VERMILLION
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots import end_points, markers
from hsgui.gui.plots.legend import Key, Legend
from hsgui.gui.plots.line_plot import LinePlot
from hsgui.gui.plots.linked_maps import LinkedMaps
from hsgui.gui.plots.markers import Marker
from hsgui.gui.plots.run_map import RunMap
from hsgui.gui.widgets.basic import column
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene
from hsgui.scene.story.model import Moment


class MapPanel(Panel):
    leads = shows_seeds = True
    map_kind, shows_ends = RunMap, True

    def __init__(self, context: StageContext) -> None:
        look = context.look
        self.maps, self.line = LinkedMaps(look, self.map_kind, context.ask_edit, context.motion), LinePlot(look)
        self.key, self._plots = Legend(look, centred=True), QStackedWidget()
        self._plots.addWidget(self.maps)
        self._plots.addWidget(self.line)
        super().__init__(context, column(self._plots, self.key))
        self.legend.centred = True
        self.maps.shows_ends = self.shows_ends
        self.maps.seed_chosen.connect(context.choose_seed)

    def marker_keys(self, scene: Scene) -> list[Key]:
        look = self.look
        keys = [Key("memory", markers.member(look)), Key("best", markers.best(look)), Key("worst", markers.worst(look))]
        if not look.slide:
            keys += [Key("kept", markers.newcomer(look)), Key("rejected", markers.newcomer(look, kept=False))]
            keys += [Key("trail", markers.past_best(look)), Key("misses", markers.rejected(look))]
        keys += [Key("optimum", markers.optimum(look))] * bool(len(scene.problem.build().optimizers))
        return keys + [Key("other seeds", end_points.marker(look, 9))] * (scene.wants_seeds and not look.slide)

    def show_scene(self, scene: Scene) -> None:
        """What the maps have in common is said once, beneath them, where it hides nothing."""
        problem, keys, paper = scene.problem, self.marker_keys(scene), self.look.theme.paper
        if problem.dim > 1 and scene.display.landings:
            keys.append(Key("where the next can land", Marker("square", 7, VERMILLION, paper)))
        if problem.dim > 1 and problem.function.constraints:
            penalised = ", so f includes a penalty" * (not problem.build().ranked)
            keys.append(Key(f"striped: infeasible{penalised}", Marker("barred", 7, None, VERMILLION)))
        if problem.dim > 2:
            keys.append(Key("the map is a slice through the best point"))
        racing = len(scene.entrants) > 1 and problem.dim > 1
        self.key.show_keys(
            keys, scene.title or problem.label if racing and not (self.look.slide and problem.dim == 2) else ""
        )

    def show_moment(self, moment: Moment | None) -> None:
        is_line = self._plots.currentWidget() is self.line
        self.line.show_moment(moment if is_line else None)
        self.maps.show_moment(None if is_line else moment)

    def show_frame(self, frame: Frame) -> None:
        scene, problem = frame.scene, frame.scene.problem.build()
        self._plots.setCurrentWidget(self.line if problem.dim == 1 else self.maps)
        if problem.dim > 1:
            self.legend.show_keys([], "")
            self.maps.show_frame(frame)
            for index, pane in enumerate(self.maps.panes):
                is_bystander = scene.in_slow_motion and index != scene.focus  # one thing happens at a time
                pane.explaining = not (self.context.rushing or is_bystander)
            return
        self.line.show_snapshots(problem, frame.snapshots, scene.focus, scene.display.backdrop)
        labels = scene.labels()
        keys = [Key(label, markers.member(self.look, self.look.series(index))) for index, label in enumerate(labels)]
        title = scene.title or f"{' and '.join(labels)} on {problem.function.title}"
        self.legend.show_keys(keys if len(keys) > 1 else [], title)
