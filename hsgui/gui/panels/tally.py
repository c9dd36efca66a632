"""The `tally` panel: the results of the other seeds, as a table on a slide and as sentences and bars elsewhere."""

from PySide6.QtGui import QResizeEvent

from hsgui.gui.panels.panel import Mode, Panel, StageContext
from hsgui.gui.panels.tally_notes import TallyNotes
from hsgui.gui.plots.charts.tally_bars import TallyBars
from hsgui.gui.plots.tables.tally_table import TallyTable
from hsgui.playback.frame import Frame
from hsgui.playback.seeds.other_seeds import SEEDS, OtherSeeds
from hsgui.playback.seeds.tally import Medians, Successes
from hsgui.scene.views import RaceScene

_WIDTH_FOR_MEDIAN = 340  # a narrower panel has no room for the median in its title
_BLANK_TITLE = " "  # keeps the heading's room, which an empty title would give up


def _title(seeds: OtherSeeds) -> str:
    return f"Over {SEEDS} seeds" if seeds.count == SEEDS else f"Over {seeds.count} of {SEEDS} seeds so far"


def _median(seeds: OtherSeeds) -> str:
    """Return the median of a single racer whose sentence counts successes, or else nothing."""
    match seeds.tallies:
        case (Successes(), Medians() as medians):
            return medians.numerals[0]
    return ""


class TallyPanel(Panel[RaceScene]):
    """Sums up how the scene's settings do with other seeds. With `counts_peaks`, it does so for a niching scene."""

    is_main = True

    def __init__(self, context: StageContext, counts_peaks: bool = False) -> None:
        self.body = TallyTable(context.look) if context.look.slide else TallyBars(context.look)
        self.body.setAccessibleName("Tally")
        self.seeds: OtherSeeds | None = None
        self._counts_peaks = counts_peaks
        super().__init__(context, self.body, "" if context.look.slide else _BLANK_TITLE)
        self.column.setStretchFactor(self.body, 0)
        self.notes = TallyNotes(context) if context.mode in (Mode.WINDOW, Mode.FOLDED) else None
        if self.notes is not None:
            self.add_to_heading(self.notes.study)
            self.column.addWidget(self.notes)
        self.column.addStretch(1)

    def show_scene(self, scene: RaceScene) -> None:
        self.setVisible(scene.wants_seeds)
        if self.notes is not None:
            self.notes.show_scene(scene)
        racers = len(scene.configs)
        if isinstance(self.body, TallyBars):
            self.body.reserve(racers if self._counts_peaks else 1)
        else:
            self.body.reserve(racers, has_remarks=racers > 1 and not self._counts_peaks)

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        if self.notes is not None:
            self.notes.references.show_tallies(frame.reference_tallies)
        if frame.seeds is self.seeds:
            return
        self.seeds = frame.seeds
        seeds = frame.seeds or OtherSeeds(0)
        sentences = [tally.text for tally in seeds.tallies]
        self.body.setAccessibleDescription(" ".join(sentences))
        if isinstance(self.body, TallyBars):
            self._show_bars(self.body)
        else:
            self.body.show_tallies(seeds.tallies, seeds.current, _title(seeds), seeds.short_labels)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if isinstance(self.body, TallyBars) and event.oldSize().width() != self.width():
            self._show_bars(self.body)

    def _show_bars(self, bars: TallyBars) -> None:
        """Show the tally, with the median in the title if it fits there, and otherwise beneath the bar."""
        seeds = self.seeds or OtherSeeds(0)
        median = _median(seeds)
        is_narrow = self.notes is not None and self.width() < self.look.px(_WIDTH_FOR_MEDIAN)
        remark = f"The median result is {median}." if median and is_narrow else ""
        bars.show_tallies(seeds.tallies, seeds.current, remark)
        title = _title(seeds)
        if not seeds.current:
            title += ", updating…"
        elif median and not is_narrow:
            title += f", median result {median}"
        self.legend.show_keys([], title if self.seeds else _BLANK_TITLE)
