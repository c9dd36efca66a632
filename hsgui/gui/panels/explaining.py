"""The panels that put a generation into words and numbers."""

from PySide6.QtCore import Slot

from hsgui.engine.caption import Phrase, caption
from hsgui.engine.lost_best import about_two_bests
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
from hsgui.gui.widgets.basic import column, row
from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Moment
from hsgui.scene.views import RaceScene


class ScorePanel(Panel[RaceScene]):
    is_main = True

    def __init__(self, context: StageContext) -> None:
        self.headings = [MapHeading(context.look) for _ in range(RaceScene.most_algorithms)]
        arrange = column if context.look.printed else row
        super().__init__(context, arrange(*self.headings, stretching=-1))

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        labels, racing = frame.scene.labels(), len(frame.scores) > 1
        for index, heading in enumerate(self.headings):
            heading.setVisible(index < len(labels))
            if index < len(labels):
                name = labels[index] if racing else f"{labels[0]} on {frame.scene.problem.label}"
                heading.show_score(name, frame.scores[index], self.look.series(index) if racing else None, False)
        width = self.width() if self.look.printed else self.width() / len(labels)
        stacked = not all(each.fits_one_line(width) for each in self.headings[: len(labels)])
        for heading in self.headings:
            heading.stack(stacked)


class StepCaption(CaptionPanel[RaceScene]):
    def show_scene(self, scene: RaceScene) -> None:
        moves = max(len(each.algorithm.narration.moves) for each in scene.configs)
        most_moves = 3 if len(scene.configs) < 3 else 1  # a large race needs the room
        self.box.set_lines(3 + 0.7 * min(moves, most_moves))

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        scene, lines = frame.scene, caption(frame.explained, frame.scene.variables)
        if self.context.skipping_details:
            lines = [[Phrase("Pause, or choose slow motion (M), to see each step explained.")]]
        elif len(frame.snapshots) > 1 and lines:
            name = Phrase(f"{scene.labels()[scene.focus]}:", strong=True)
            lines[0 if frame.explained.algorithm.narration.moves else -1].insert(0, name)
        self.box.show_caption(lines)


class MemoryPanel(Panel[RaceScene]):
    is_main = True

    def __init__(self, context: StageContext) -> None:
        self.table = StoryTable(context.look)
        super().__init__(context, self.table, "Memory")
        self.footnote = Footnote(context.look, "Note on the memory")
        self.column.addWidget(self.footnote)
        self._shown_for: object = None
        self.table.left_out_changed.connect(self._say_left_out)

    @Slot(str)
    def _say_left_out(self, sentence: str) -> None:
        self.legend.show_keys([Key(sentence)] if sentence else [])

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        self.footnote.show_text(about_two_bests(frame.explained))
        if self._shown_for != (shown_for := (frame.explained.algorithm, frame.explained.problem.function)):
            self._shown_for = shown_for
            self.footnote.give_back_room()
        self.table.show_snapshot(frame.explained, frame.scene.variables)

    def show_moment(self, moment: Moment | None) -> None:
        self.table.show_moment(moment)


class VariablesPanel(Panel[RaceScene]):
    def __init__(self, context: StageContext) -> None:
        self.plot = ParallelPlot(context.look)
        super().__init__(context, self.plot, "The whole memory")

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        self.plot.show_snapshot(frame.scene.problem.build(), frame.explained)
        if self.legend.title:
            theme = self.look.theme
            keys = [
                Key("member", None, theme.accent, width=1),
                Key("best", markers.best(self.look) if self.look.printed else None, ORANGE),
                Key("worst", None, VERMILLION, DASHED if self.look.printed else SOLID, width=1),
            ]
            if len(frame.scene.problem.build().optimizers):
                keys.append(Key("optimum", None, theme.ink, DOTTED))
            self.legend.show_keys(keys, f"The memory of {frame.scene.labels()[frame.scene.focus]}")


class PseudocodePanel(Panel[RaceScene]):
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
