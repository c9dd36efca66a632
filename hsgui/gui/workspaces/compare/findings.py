"""What the panels of a comparison share."""

import math
from typing import Any

from PySide6.QtCore import Slot

from hsgui.analysis.batch.runs import Setting
from hsgui.gui.panels.panel import Panel
from hsgui.playback.frame import Frame
from hsgui.scene.views import CompareScene
from hsgui.studies.study import StudyFindings, scene_of_run
from hsgui.support.numerals import shown

NOTHING_YET = "Results appear here once the runs begin."


def number(value: float, form: str = "") -> str:
    return "–" if math.isnan(value) else format(value, form) if form else shown(value)


class FindingsPanel(Panel[CompareScene]):
    """It stays blank for findings of another kind, as when a study is given the panel of a sweep."""

    is_main = True
    kind: type = StudyFindings

    def show_frame(self, frame: Frame[CompareScene]) -> None:
        if isinstance(frame.content, self.kind):
            self.show_findings(frame.scene, frame.content)

    def show_findings(self, scene: CompareScene, findings: Any) -> None:
        raise NotImplementedError

    @Slot(object, int)
    def watch(self, setting: Setting, run: int) -> None:
        self.ask_edit(lambda scene: scene_of_run(setting, run), "")
