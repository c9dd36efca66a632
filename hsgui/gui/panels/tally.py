"""The `tally` panel: what the other seeds came to, as a table on a slide and as a sentence in the window."""

from hsgui.gui.panels.panel import Mode, Panel, StageContext
from hsgui.gui.panels.tally_notes import TallyNotes
from hsgui.gui.plots.tally_bars import TallyBars
from hsgui.gui.plots.tally_table import TallyTable
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene
from hsgui.scene.other_seeds import SEEDS, OtherSeeds
from hsgui.scene.tally import Medians, Successes


def _title(seeds: OtherSeeds) -> str:
    return f"Over {SEEDS} seeds" if seeds.count == SEEDS else f"Over {seeds.count} of {SEEDS} seeds so far"


def _remark(seeds: OtherSeeds) -> str:
    """Return what the window adds to the title: the median of a single racer, whose sentence counts successes."""
    if not seeds.current:
        return ", updating…"
    match seeds.tallies:
        case (Successes(), Medians() as medians):
            return f", median result {medians.numerals[0]}"
    return ""


class TallyPanel(Panel):
    leads = shows_seeds = True

    def __init__(self, context: StageContext, counts_peaks: bool = False) -> None:
        self.body = TallyTable(context.look) if context.look.slide else TallyBars(context.look)
        self.body.setAccessibleName("Tally")
        self.seeds: OtherSeeds | None = None
        self._counts_peaks = counts_peaks
        super().__init__(context, self.body, "" if context.look.slide else " ")
        self.column.setStretchFactor(self.body, 0)
        self.notes = TallyNotes(context) if context.mode in (Mode.WINDOW, Mode.FOLDED) else None
        if self.notes is not None:
            self.add_to_heading(self.notes.study)
            self.column.addWidget(self.notes)
        self.column.addStretch(1)

    def show_scene(self, scene: Scene) -> None:
        self.setVisible(scene.wants_seeds)
        if self.notes is not None:
            self.notes.show_scene(scene)
        racers = len(scene.entrants)
        if isinstance(self.body, TallyBars):
            self.body.reserve(racers if self._counts_peaks else 1)
        else:
            self.body.reserve(racers, has_remarks=racers > 1 and not self._counts_peaks)

    def show_frame(self, frame: Frame) -> None:
        if self.notes is not None:
            self.notes.references.show_tallies(frame.reference_tallies)
        if frame.seeds is self.seeds:
            return
        self.seeds = frame.seeds
        seeds = frame.seeds or OtherSeeds(0)
        sentences = [tally.text for tally in seeds.tallies]
        self.body.setAccessibleDescription(" ".join(sentences))
        if isinstance(self.body, TallyBars):
            self.body.show_tallies(seeds.tallies, seeds.current)
            self.legend.show_keys([], _title(seeds) + _remark(seeds) if frame.seeds else " ")
        else:
            self.body.show_tallies(seeds.tallies, seeds.current, _title(seeds))
