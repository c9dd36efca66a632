"""What the class sees: a step's words, the panels that make its point, and a few sliders."""

import re
from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from hsgui.algorithms.parameters import Parameter
from hsgui.gui.appearance import style
from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.section import SliderSection
from hsgui.gui.controls.sliders import ParameterField
from hsgui.gui.panels.panel import Mode
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.guide import Guide, Next
from hsgui.gui.teaching.strip import LessonStrip
from hsgui.gui.widgets.basic import label, line_up, row, toggle, tool
from hsgui.gui.widgets.readout import Readout
from hsgui.gui.workspaces.page import Page
from hsgui.gui.workspaces.registry import workspace_of
from hsgui.scene.exercise import MOST_CONTROLS, adjustable
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene
from hsgui.scene.sliders import Response


class PickedControls(SliderSection):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "")
        self.heading.hide()
        self._row = line_up(QHBoxLayout(), gap=look.px(14))
        self.column.addLayout(self._row)

    def show_scene(self, scene: Scene) -> None:
        offered = adjustable(scene)
        self.offer([offered[name] for name in scene.display.controls if name in offered][:MOST_CONTROLS], self._row)
        whose = f"{scene.labels()[scene.focus].partition(', ')[0]}: " * (
            len(scene.entrants) > 1 and len({each.name for each in scene.entrants}) > 1
        )
        for index, field in enumerate(self.fields.values()):
            field.name.setText(whose * (index == 0) + field.parameter.label)
        self.show_position(scene)

    def show_responses(self, responses: Mapping[str, Response]) -> None:
        super().show_responses(responses if self.session.scene.display.seeds else {})

    def show_fields(self, shown: bool) -> None:
        for field in self.fields.values():
            field.setVisible(shown)

    def field_for(self, parameter: Parameter) -> ParameterField:
        field = super().field_for(parameter)
        field.help.hide()
        field.name.setMinimumWidth(1)
        field.entry.setFixedWidth(self.look.px(56))
        field.setMaximumWidth(self.look.px(330))
        return field


class Slide(QWidget):
    """Everything at one size. A display of another size gets a new one."""

    def __init__(
        self, session: Session, guide: Guide, actions: Mapping[str, QAction], look: Look, size: QSize, words: Look
    ) -> None:
        super().__init__()
        self._session, self._guide, self.look = session, guide, look
        self.setFixedSize(size)  # it is in no layout, so nothing in it can ask for more room than the display has
        self.setStyleSheet(style.style_sheet(look.theme, look.scale))
        self.page: Page | None = None
        self.strip, self.controls = LessonStrip(guide, words), PickedControls(session, look)
        self._play = tool("play", look.theme.ink, "Play or pause", actions["play"], look.px(16))
        self._slow = toggle(actions["slow-motion"], "slow-motion", look.theme.ink, size=look.px(16))
        self._branch = toggle(actions["branch"], "branch", look.theme.ink, size=look.px(16))
        self.trouble, self._readout, self.hint = label("", "error"), Readout(look), label("", "help")
        self.trouble.setMinimumWidth(1)
        self._running = row(
            self._play, self._slow, self.controls, self._branch, self.trouble, self._readout, stretching=2
        )
        foot = line_up(
            QHBoxLayout(),
            self._running,
            stretching=self._running,
            gap=look.px(14),
            margins=(look.px(8), 0, look.px(12), look.px(3)),
        )
        foot.addWidget(self.hint, 0, Qt.AlignmentFlag.AlignRight)
        self._column = line_up(QVBoxLayout(self), self.strip)
        self._column.addLayout(foot)
        session.scene_changed.connect(self._show_scene)
        session.framed.connect(self._show_frame)
        session.playing_changed.connect(self._show_playing)
        session.busy_changed.connect(self._show_busy)
        session.failed.connect(self._show_failure)
        session.code_failed.connect(self.trouble.setText)
        guide.changed.connect(self._show_step)
        self.strip.show_step()
        self._show_scene(session.scene)
        self._show_playing(session.playing)
        if session.frame is not None:
            self._show_frame(session.frame)

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        if self.page is None or self.page.view != scene.view:
            if self.page is not None:
                self.page.retire()
            stage = workspace_of(scene).stage(self.look, Mode.PRESENT)
            stage.tall = self.width() < 1.5 * self.height()
            self.page = Page(self._session, stage, [self.controls], None)
            self._column.insertWidget(1, self.page, 1)
        self._show_step()

    @Slot()
    def _show_step(self) -> None:
        guide, session, fills = self._guide, self._session, self.strip.fills
        self._column.setStretchFactor(self.strip, int(fills))
        self._running.setVisible(not fills)
        if self.page is not None:
            self.page.setVisible(not fills)
        self._slow.setVisible("slow-motion" in workspace_of(session.scene).actions)
        sliders = bool(self.controls.fields) and "names" not in session.hidden  # their names would tell
        self.controls.show_fields(sliders)
        self._branch.setVisible(sliders and "branch" in workspace_of(session.scene).actions)
        self._readout.setVisible(guide.lesson is None or len(self.controls.fields) < MOST_CONTROLS)
        self.hint.setText(hint(guide))

    @Slot(object)
    def _show_frame(self, frame: Frame) -> None:
        self.trouble.clear()
        self._readout.show_text(re.sub(r"^generation [\d,]+ · ", "", frame.progress))

    @Slot(bool)
    def _show_playing(self, playing: bool) -> None:
        self._play.setIcon(style.icon("pause" if playing else "play", self.look.theme.ink))

    @Slot(bool)
    def _show_busy(self, busy: bool) -> None:
        if busy:
            self._readout.show_text("compiling…")

    @Slot()
    def _show_failure(self) -> None:
        self.trouble.setText("Something went wrong. Press Escape for details.")


def hint(guide: Guide) -> str:
    if guide.lesson is None:
        return ""
    coming = guide.coming.value if guide.coming is Next.NOTHING else f"Page Down: {guide.coming.value}"
    return f"{guide.index + 1}/{len(guide.lesson.steps)} · {coming}"
