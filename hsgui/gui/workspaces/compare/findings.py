"""The base class and the helpers that the Compare workspace's panels share."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import Slot

from hsgui.analysis.batch.runs import Setting
from hsgui.gui.panels.panel import Panel
from hsgui.gui.plots.charts.gap_scale import GapScale
from hsgui.playback.frame import Frame
from hsgui.scene.views import CompareScene
from hsgui.studies.study import AlgorithmResults, StudyFindings, scene_of_run
from hsgui.support.numerals import shown

NOTHING_YET = "Results appear here once the runs begin."


class FinishedRun(NamedTuple):
    """One run of a study."""

    entry: AlgorithmResults
    place: int  # among the entry's finished runs

    @property
    def setting(self) -> Setting:
        return self.entry.summary.setting

    @property
    def number(self) -> int:
        """Its number among all the runs of its setting, from 0."""
        return int(self.entry.summary.numbers[self.place])

    @property
    def record(self) -> np.void:
        return self.entry.summary.records[self.place]


def number_or_dash(value: float, format_spec: str = "") -> str:
    """Format a number for a table, or return a dash for NaN."""
    if math.isnan(value):
        return "–"
    return format(value, format_spec) if format_spec else shown(value)


def hides_winner(scene: CompareScene) -> bool:
    """Return whether a lesson is keeping from the class which algorithm did best."""
    return "names" in scene.display.hidden or "verdicts" in scene.display.hidden


def chosen_entries(scene: CompareScene, findings: StudyFindings) -> list[AlgorithmResults]:
    """Return each algorithm's results on the chosen problem, under the label that the scene now gives it."""
    entries = findings.entries[scene.display.problem - 1]
    return [replace(entry, label=label) for entry, label in zip(entries, scene.labels(), strict=True)]


def scale_for(scene: CompareScene, entries: list[AlgorithmResults]) -> GapScale:
    """Return the scale on which to plot those results of the chosen problem."""
    return GapScale.fitting(scene.chosen_problem.build(), [entry.summary.best for entry in entries])


class FindingsPanel(Panel[CompareScene]):
    """A panel that shows one kind of findings: a study's, a sweep's or a paper's table's.

    It stays blank for findings of another kind, as when a study is given the panel of a sweep.
    """

    is_main = True
    kind: type = StudyFindings  # of the findings that it can show

    def show_frame(self, frame: Frame[CompareScene]) -> None:
        if isinstance(frame.content, self.kind):
            self.show_findings(frame.scene, frame.content)

    def show_findings(self, scene: CompareScene, findings: Any) -> None:
        """Draw the findings, which are an instance of `kind`."""
        raise NotImplementedError

    @Slot(object, int)
    def watch(self, setting: Setting, run: int) -> None:
        """Open one run of a setting, counted from 0, so that it can be played."""
        self.ask_edit(lambda scene: scene_of_run(setting, run))
