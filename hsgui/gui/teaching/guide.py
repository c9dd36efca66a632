"""Where the class is in a lesson."""

from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from hsgui.gui.runtime.job import Job
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.typeset import typeset
from hsgui.gui.workspaces.registry import workspace_of
from hsgui.scene.lesson import Lesson, Step
from hsgui.scene.playback import playback_for


def _prepare(step: Step, ink: str) -> None:
    playback_for(step.scene).prepare()
    typeset(step.math, ink)


class Guide(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self.lesson: Lesson | None = None
        self.index, self.revealed, self.ink = 0, False, ""
        self._unprepared: list[Step] = []
        self._job = Job(self, "lesson")
        self._job.done.connect(self._prepare_next)
        session.finished.connect(self._run_ended)

    @property
    def step(self) -> Step | None:
        return None if self.lesson is None else self.lesson.steps[self.index]

    @property
    def preparing(self) -> bool:
        return self._job.pending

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
        if workspace_of(self._session.scene).answers_at_end:
            self.reveal()

    @Slot()
    def leave(self) -> None:
        self.lesson, self._unprepared = None, []
        self._session.end_lesson()
        self.changed.emit()

    @Slot()
    def _prepare_next(self) -> None:
        if self._unprepared:
            self._job.ask(partial(_prepare, self._unprepared.pop(0), self.ink))
        elif self.lesson is not None:
            self.changed.emit()
