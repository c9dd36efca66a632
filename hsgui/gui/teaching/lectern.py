"""What the lecturer sees on the laptop while the slide is on another display."""

import time

from PySide6.QtCore import Qt, QTimer, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from hsgui.gui.appearance import style
from hsgui.gui.appearance.look import Look, Theme
from hsgui.gui.controls.section import SliderSection
from hsgui.gui.controls.sidebar import Sidebar
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.clicker import ClickerKeys
from hsgui.gui.teaching.guide import Guide
from hsgui.gui.teaching.owner import SliderOwner
from hsgui.gui.teaching.presenter import Presenter
from hsgui.gui.teaching.slide import hint
from hsgui.gui.teaching.wording import RESTORE_KEY, question_and_answer, setting_out
from hsgui.gui.widgets.basic import button, label, line_up, row
from hsgui.gui.widgets.prose import Paragraph, Prose
from hsgui.lessons.exercise import adjustable
from hsgui.lessons.prose import pieces
from hsgui.playback.frame import Frame
from hsgui.scene.model import Scene
from hsgui.scene.views import RaceScene


class Lectern(QWidget):
    def __init__(self, presenter: Presenter, session: Session, guide: Guide, theme: Theme, began: float) -> None:
        super().__init__(presenter.parentWidget(), Qt.WindowType.Window)
        self.setObjectName("stage")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Notes — hsgui")
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._presenter, self._session, self._guide, self._began = presenter, session, guide, began
        self.look = look = Look(theme, 1.25)
        self.setStyleSheet(style.style_sheet(theme, look.scale))
        self.addActions(presenter.actions())
        ClickerKeys(self, self.keyPressEvent)
        self.now, self.next = Prose(look, "Notes", fills=True), Prose(look, "Next step")
        self.now.top_aligned = True
        self.clock, self.hint, self.controls = label("", "title"), label("", "title"), _AllSliders(session, look)
        self.clock.setAccessibleName("Clock")
        self.restore = button(f"Original settings ({RESTORE_KEY})", guide.restore_settings)
        buttons = [button("Back", guide.retreat), button("Forward", guide.advance, primary=True)]
        buttons += [
            self.restore,
            button("Black screen", lambda: presenter.blank(presenter.curtain.isHidden())),
            button("Stop presenting", presenter.close),
        ]
        side = Sidebar([self.controls])
        side.setFixedWidth(look.px(330))
        left = QWidget()
        parts = row(self.hint, self.clock), self.now, self.next, row(*buttons, stretching=1)
        line_up(QVBoxLayout(left), *parts, stretching=self.now, gap=18, margins=(28, 18, 28, 18))
        line_up(QHBoxLayout(self), left, side, stretching=left)
        self._timer = QTimer(self, interval=1000)
        self._timer.timeout.connect(self._tick)
        self._timer.start()
        guide.changed.connect(self._show_step)
        presenter.blanked.connect(self._show_step)
        session.scene_changed.connect(self.controls.show_scene)
        session.framed.connect(self._show_frame)
        self.controls.show_scene(session.scene)
        self._show_step()
        self._tick()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._presenter.keyPressEvent(event)

    @Slot()
    def _tick(self) -> None:
        minutes, seconds = divmod(int(time.monotonic() - self._began), 60)
        self.clock.setText(f"{minutes}:{seconds:02} so far · {time.strftime('%H:%M')}")

    @Slot(object)
    def _show_frame(self, frame: Frame) -> None:
        self.controls.show_position(self._session.scene)
        self.controls.show_responses(frame.responses)

    @Slot()
    def _show_step(self) -> None:
        guide, look, theme = self._guide, self.look, self.look.theme
        self.hint.setText("The screen is black" if self._presenter.curtain.isVisible() else hint(guide))
        self.restore.setEnabled(guide.settings_changed)
        if guide.lesson is None or (step := guide.step) is None:
            self.now.show_words([Paragraph([("No lesson is open, so there are no notes.", False)], 16, theme.muted)])
            self.next.show_words([])
            return
        notes = [Paragraph(pieces(line), 19, theme.ink, gap=12) for line in step.notes.splitlines() if line.strip()]
        title = Paragraph(pieces(step.title), 22, theme.ink, bold=True)
        answered = question_and_answer(step, look, 14, True, 6, guide.settings_changed)
        self.now.show_words([title, *setting_out(step, look, 14, 6), *answered, *notes])
        later = guide.lesson.steps[guide.index + 1 : guide.index + 2]
        self.next.show_words(
            [
                Paragraph(
                    pieces(" — ".join(filter(None, [each.title, each.question or each.text]))), 15, theme.muted, "Next:"
                )
                for each in later
            ]
        )


class _AllSliders(SliderSection):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "Sliders")
        self.owner = self.add(SliderOwner(look))

    def show_scene(self, scene: Scene) -> None:
        self.offer(list(adjustable(scene).values()), self.column)
        if isinstance(scene, RaceScene) and len(scene.configs) > 1 and self.fields:
            self.owner.show()
            self.owner.show_scene(scene)
        else:
            self.owner.hide()
        for field in self.fields.values():
            field.entry.setFixedWidth(self.look.px(62))
        self.show_position(scene)
