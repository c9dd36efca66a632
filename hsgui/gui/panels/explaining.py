"""The panels that put a generation into words and numbers."""

from PySide6.QtCore import Slot

from hsgui.engine.caption import Phrase, caption
from hsgui.engine.lost_best import explain_lost_best
from hsgui.gui.appearance.look import ORANGE, VERMILLION
from hsgui.gui.panels.panel import CaptionPanel, Panel, StageContext
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.base.footnote import Footnote
from hsgui.gui.plots.captions.algorithm_card import AlgorithmCard
from hsgui.gui.plots.charts.chart import DASHED, DOTTED, SOLID
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.plots.charts.parallel_coordinates import ParallelPlot
from hsgui.gui.plots.map.heading import MapHeading
from hsgui.gui.plots.tables.story_table import StoryTable
from hsgui.gui.widgets.layouts import column, row
from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Moment
from hsgui.scene.views import RaceScene

_LEAST_CAPTION_LINES = 3
_LINES_PER_MOVE = 0.7


class ScorePanel(Panel[RaceScene]):
    """Each racer's name and score, for layouts in which no map's heading gives them."""

    is_main = True

    def __init__(self, context: StageContext) -> None:
        self.headings = [MapHeading(context.look) for _ in range(RaceScene.most_algorithms)]
        arrange = column if context.look.printed else row
        super().__init__(context, arrange(*self.headings, stretching=-1))

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        labels = frame.scene.labels()
        is_race = len(frame.scores) > 1
        for index, heading in enumerate(self.headings):
            heading.setVisible(index < len(labels))
        in_use = self.headings[: len(labels)]
        for index, heading in enumerate(in_use):
            name = labels[index] if is_race else f"{labels[0]} on {frame.scene.problem.label}"
            colour = self.look.series(index) if is_race else None
            heading.show_score(name, frame.scores[index], colour, chosen=False)
        width_of_each = self.width() if self.look.printed else self.width() / len(labels)
        needs_two_lines = not all(heading.fits_one_line(width_of_each) for heading in in_use)
        for heading in self.headings:
            heading.stack(needs_two_lines)


class StepCaption(CaptionPanel[RaceScene]):
    """Says in words what the racer in focus did in its latest generation."""

    def show_scene(self, scene: RaceScene) -> None:
        """Make room for the caption, which is longer if an algorithm has more kinds of move to describe."""
        moves = max(len(config.algorithm.narration.moves) for config in scene.configs)
        most_moves = 3 if len(scene.configs) < 3 else 1  # a large race needs the room
        self.box.set_lines(_LEAST_CAPTION_LINES + _LINES_PER_MOVE * min(moves, most_moves))

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        scene = frame.scene
        lines = caption(frame.explained, scene.variables)
        if self.context.skipping_details:
            lines = [[Phrase("Pause, or choose slow motion (M), to see each step explained.")]]
        elif len(frame.snapshots) > 1 and lines:
            name = Phrase(f"{scene.labels()[scene.focus]}:", strong=True)
            named_line = lines[0] if frame.explained.algorithm.narration.moves else lines[-1]
            named_line.insert(0, name)
        self.box.show_caption(lines)


class MemoryPanel(Panel[RaceScene]):
    """The harmony memory of the racer in focus, as a table."""

    is_main = True

    def __init__(self, context: StageContext) -> None:
        self.table = StoryTable(context.look)
        super().__init__(context, self.table, "Memory")
        self.footnote = Footnote(context.look, "Note on the memory")
        self.column.addWidget(self.footnote)
        self._shown_for: object = None  # the algorithm and the function for which the footnote keeps its room
        self.table.left_out_changed.connect(self._say_left_out)

    @Slot(str)
    def _say_left_out(self, sentence: str) -> None:
        """Say in the heading what the table has no room for."""
        self.legend.show_keys([Key(sentence)] if sentence else [])

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        self.footnote.show_text(explain_lost_best(frame.explained))
        shown_for = (frame.explained.algorithm, frame.explained.problem.function)
        if shown_for != self._shown_for:
            self._shown_for = shown_for
            self.footnote.give_back_room()
        self.table.show_snapshot(frame.explained, frame.scene.variables)

    def show_moment(self, moment: Moment | None) -> None:
        self.table.show_moment(moment)


class VariablesPanel(Panel[RaceScene]):
    """The memory of the racer in focus in parallel coordinates: a line for each member, across all the variables."""

    def __init__(self, context: StageContext) -> None:
        self.plot = ParallelPlot(context.look)
        super().__init__(context, self.plot, "The whole memory")

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        scene = frame.scene
        problem = scene.problem.build()
        self.plot.show_snapshot(problem, frame.explained)
        if self.legend.title:  # behind a tab it has no heading
            keys = self._keys(has_optimum=len(problem.optimizers) > 0)
            self.legend.show_keys(keys, f"The memory of {scene.labels()[scene.focus]}")

    def _keys(self, has_optimum: bool) -> list[Key]:
        look = self.look
        keys = [
            Key("member", colour=look.theme.accent, width=1),
            Key("best", marker=markers.best(look) if look.printed else None, colour=ORANGE),
            Key("worst", colour=VERMILLION, style=DASHED if look.printed else SOLID, width=1),
        ]
        if has_optimum:
            keys.append(Key("optimum", colour=look.theme.ink, style=DOTTED))
        return keys


class PseudocodePanel(Panel[RaceScene]):
    """The card that sums up the algorithm in focus, with its pseudocode."""

    is_main = True

    def __init__(self, context: StageContext) -> None:
        self.card = AlgorithmCard(context.look)
        super().__init__(context, self.card)

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        named = "names" not in frame.scene.display.hidden
        brief = self.look.slide or self.look.printed or frame.scene.in_slow_motion
        self.card.show_snapshot(frame.explained, named, brief)

    def show_moment(self, moment: Moment | None) -> None:
        self.card.pseudocode.show_moment(moment)
