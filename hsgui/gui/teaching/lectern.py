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
from hsgui.gui.teaching.wording import RESTORE_KEY, question_and_answer, text_and_points
from hsgui.gui.widgets.buttons import button
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up, row
from hsgui.gui.widgets.prose import Paragraph, Prose
from hsgui.lessons.exercise import adjustable
from hsgui.lessons.lesson import Step
from hsgui.lessons.prose import pieces
from hsgui.playback.frame import Frame
from hsgui.scene.model import Scene
from hsgui.scene.views import RaceScene


class Lectern(QWidget):
    """The lecturer's own window: the step's notes and answer, the next step, a clock and all the sliders."""

    def __init__(self, presenter: Presenter, session: Session, guide: Guide, theme: Theme, began: float) -> None:
        """`began` is the time at which the presentation began, by `time.monotonic`."""
        super().__init__(presenter.parentWidget(), Qt.WindowType.Window)
        self.setObjectName("stage")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Notes — hsgui")
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._presenter = presenter
        self._session = session
        self._guide = guide
        self._began = began
        self.look = Look(theme, scale=1.25)
        self.setStyleSheet(style.style_sheet(theme, self.look.scale))
        self.addActions(presenter.actions())
        ClickerKeys(self, self.keyPressEvent)
        self._lay_out()
        self._clock_timer = QTimer(self, interval=1000)
        self._clock_timer.timeout.connect(self._show_time)
        self._clock_timer.start()
        guide.changed.connect(self._show_step)
        presenter.blanked.connect(self._show_step)
        session.scene_changed.connect(self.controls.show_scene)
        session.framed.connect(self._show_frame)
        self.controls.show_scene(session.scene)
        self._show_step()
        self._show_time()
        self.setFocus()

    def _lay_out(self) -> None:
        """Put the notes and the buttons on the left, and the sliders on the right."""
        self.now = Prose(self.look, "Notes", fills=True)
        self.now.top_aligned = True
        self.next = Prose(self.look, "Next step")
        self.hint = label("", "title")
        self.clock = label("", "title")
        self.clock.setAccessibleName("Clock")
        self.controls = _AllSliders(self._session, self.look)
        sidebar = Sidebar([self.controls])
        sidebar.setFixedWidth(self.look.px(330))
        left = QWidget()
        parts = [row(self.hint, self.clock), self.now, self.next, self._make_buttons()]
        line_up(QVBoxLayout(left), *parts, stretching=self.now, gap=18, margins=(28, 18, 28, 18))
        line_up(QHBoxLayout(self), left, sidebar, stretching=left)

    def _make_buttons(self) -> QWidget:
        guide = self._guide
        presenter = self._presenter
        self.restore = button(f"Original settings ({RESTORE_KEY})", guide.restore_settings)
        return row(
            button("Back", guide.retreat),
            button("Forward", guide.advance, primary=True),
            self.restore,
            button("Black screen", lambda: presenter.blank(presenter.curtain.isHidden())),
            button("Stop presenting", presenter.close),
            stretching=1,
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._presenter.keyPressEvent(event)

    @Slot()
    def _show_time(self) -> None:
        minutes, seconds = divmod(int(time.monotonic() - self._began), 60)
        self.clock.setText(f"{minutes}:{seconds:02} so far · {time.strftime('%H:%M')}")

    @Slot(object)
    def _show_frame(self, frame: Frame) -> None:
        self.controls.show_position(self._session.scene)
        self.controls.show_responses(frame.responses)

    @Slot()
    def _show_step(self) -> None:
        guide = self._guide
        step = guide.step
        self.hint.setText("The screen is black" if self._presenter.curtain.isVisible() else hint(guide))
        self.restore.setEnabled(guide.settings_changed)
        if guide.lesson is None or step is None:
            no_notes = pieces("No lesson is open, so there are no notes.")
            self.now.show_words([Paragraph(no_notes, size=16, colour=self.look.theme.muted)])
            self.next.show_words([])
            return
        self.now.show_words(self._notes_on(step))
        later_steps = guide.lesson.steps[guide.index + 1 :]
        self.next.show_words([self._preview_of(later_steps[0])] if later_steps else [])

    def _notes_on(self, step: Step) -> list[Paragraph]:
        """Return the step's own words with its answer, in small type, and then the notes in large type."""
        look = self.look
        ink = look.theme.ink
        changed = self._guide.settings_changed
        notes = [line for line in step.notes.splitlines() if line.strip()]
        return [
            Paragraph(pieces(step.title), size=22, colour=ink, bold=True),
            *text_and_points(step, look, size=14, gap=6),
            *question_and_answer(step, look, size=14, revealed=True, gap=6, settings_changed=changed),
            *(Paragraph(pieces(line), size=19, colour=ink, gap=12) for line in notes),
        ]

    def _preview_of(self, step: Step) -> Paragraph:
        """Return one paragraph that says what a coming step is about."""
        parts = [part for part in (step.title, step.question or step.text) if part]
        return Paragraph(pieces(" — ".join(parts)), size=15, colour=self.look.theme.muted, lead="Next:")


class _AllSliders(SliderSection):
    """A slider for every parameter of the scene, where the slide has only a few."""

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
