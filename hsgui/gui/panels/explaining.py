"""The panels that put a generation into words and numbers."""

from dataclasses import replace

from hsgui.engine.caption import Phrase, caption
from hsgui.gui.panels.panel import CaptionPanel, Panel, StageContext
from hsgui.gui.plots.caption import CaptionBox
from hsgui.gui.plots.card import AlgorithmCard
from hsgui.gui.plots.memory_table import MemoryTable
from hsgui.gui.plots.parallel import ParallelPlot
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene


class ScorePanel(Panel):
    leads = True

    def __init__(self, context: StageContext) -> None:
        self.box = CaptionBox(
            replace(context.look, scale=(1.6 if context.look.slide else 1.15) * context.look.scale), lines=1
        )
        super().__init__(context, self.box)

    def show_frame(self, frame: Frame) -> None:
        scored = zip(frame.scene.labels(), frame.scores, strict=True)
        phrases = [
            Phrase(f"{label}: {score.headline}{f' ({score.detail})' * bool(score.detail)}", strong=True)
            for label, score in scored
        ]
        self.box.show_caption([phrases])


class StepCaption(CaptionPanel):
    def show_scene(self, scene: Scene) -> None:
        self.box.set_lines(3 + 0.7 * max(len(each.algorithm.narration.moves) for each in scene.entrants))

    def show_frame(self, frame: Frame) -> None:
        scene, lines = frame.scene, caption(frame.explained, frame.scene.variables)
        if self.context.rushing:
            lines = [[Phrase("Pause, or slow down, to have each step explained.")]]
        elif len(frame.snapshots) > 1 and lines:
            name = Phrase(f"{scene.labels()[scene.focus]}:", strong=True)
            lines[0 if frame.explained.algorithm.narration.moves else -1].insert(0, name)
        self.box.show_caption(lines)


class MemoryPanel(Panel):
    leads = True

    def __init__(self, context: StageContext) -> None:
        self.table = MemoryTable(context.look)
        super().__init__(context, self.table, "Memory")

    def show_frame(self, frame: Frame) -> None:
        self.table.show_snapshot(frame.explained, frame.scene.variables)


class VariablesPanel(Panel):
    def __init__(self, context: StageContext) -> None:
        self.plot = ParallelPlot(context.look)
        super().__init__(context, self.plot, "The whole memory")

    def show_frame(self, frame: Frame) -> None:
        self.plot.show_snapshot(frame.scene.problem.build(), frame.explained)


class PseudocodePanel(Panel):
    leads = True

    def __init__(self, context: StageContext) -> None:
        self.card = AlgorithmCard(context.look)
        super().__init__(context, self.card)

    def show_frame(self, frame: Frame) -> None:
        self.card.show_snapshot(frame.explained)
