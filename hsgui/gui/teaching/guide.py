"""Where the class is in a lesson."""

from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from hsgui.gui.controls.typeset import typeset
from hsgui.gui.errand import Errand
from hsgui.gui.session import Session
from hsgui.scene.lesson import Lesson, Step
from hsgui.scene.playback import compile_for


def _prepare(step: Step, ink: str) -> None:
    compile_for(step.scene)
    typeset(step.math, ink)


class Guide(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self.lesson: Lesson | None = None
        self.index, self.revealed, self.ink = 0, False, ""
        self._unprepared: list[Step] = []
        self._errand = Errand(self, "lesson")
        self._errand.done.connect(self._prepare_next)
        session.finished.connect(self._run_ended)

    @property
    def step(self) -> Step | None:
        return None if self.lesson is None else self.lesson.steps[self.index]

    @property
    def preparing(self) -> bool:
        return self._errand.pending

    def begin(self, lesson: Lesson) -> None:
        """Every step's kernels are compiled from now on, in the background, so that none waits when it is reached."""
        self.lesson, self._unprepared = lesson, list(lesson.steps)
        self._prepare_next()
        self.go_to(0)

    def go_to(self, index: int) -> None:
        if self.lesson is not None and 0 <= index < len(self.lesson.steps):
            self.index, self.revealed = index, False
            self._session.open(self.lesson.steps[index].scene, for_lesson=True)
            self.changed.emit()

    def move(self, steps: int) -> None:
        self.go_to(self.index + steps)

    @Slot()
    def reveal(self) -> None:
        if self.step is not None and not self.revealed and self._session.scene.view == self.step.scene.view:
            self.revealed = True
            self.changed.emit()

    @Slot()
    def _run_ended(self) -> None:
        # In the variance lab, a question is often about dragging a slider after the curves are drawn.
        if self._session.scene.view != "variance":
            self.reveal()

    @Slot()
    def leave(self) -> None:
        self.lesson, self._unprepared = None, []
        self._session.end_lesson()
        self.changed.emit()

    @Slot()
    def _prepare_next(self) -> None:
        if self._unprepared:
            self._errand.ask(partial(_prepare, self._unprepared.pop(0), self.ink))
        elif self.lesson is not None:
            self.changed.emit()
