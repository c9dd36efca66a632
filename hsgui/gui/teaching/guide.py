"""Where the class is in a lesson, and what one press of the clicker does next."""

from enum import Enum
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from hsgui.gui.runtime.job import Job
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.typeset import typeset
from hsgui.lessons.course import find_lesson, neighbour
from hsgui.lessons.exercise import opening_scene_of
from hsgui.lessons.lesson import Lesson, Step
from hsgui.lessons.prose import pieces
from hsgui.playback.registry import playback_for
from hsgui.scene.model import Scene
from hsgui.scene.original import is_same_run, restored


class Next(Enum):
    STAGE = "next stage"
    PLAY = "play"
    END = "skip to the end"
    ANSWER = "answer"
    STEP = "next step"
    LESSON = "next lesson"
    NOTHING = "the end"


def _prepare(step: Step, ink: str) -> None:
    # The user's code may fail or never return, so it runs only on show, where that can be reported or stopped.
    scene = opening_scene_of(step)
    if scene is not None and not (scene.runs_python or scene.code_files):
        playback_for(scene).prepare()
    for words in (step.title, step.text, step.question, step.answer, *step.points):
        for latex in [step.math, *(text for text, is_math in pieces(words) if is_math)]:
            typeset(latex, ink)


def _without_layout(scene: Scene | None) -> Scene | None:
    return None if scene is None else scene.with_display(panels=(), controls=())


class Guide(QObject):
    """Leads the session through a lesson's steps."""

    changed = Signal()

    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self.lesson: Lesson | None = None
        self.index, self.revealed, self.ink = 0, False, ""
        self.coming = Next.NOTHING
        self.borrows_scene = False  # a step of words alone has made way for a scene in the window
        self._announced_change = False
        self._played = False
        self._first_generation: int | None = None  # the one at which the step's scene opened, once that is known
        self._unprepared: list[Step] = []
        self._job = Job(self, "lesson")
        self._job.done.connect(self._prepare_next)
        session.playing_changed.connect(self._follow_run)
        session.framed.connect(self._follow_run)
        session.moment_changed.connect(self._follow_run)
        session.scene_changed.connect(self._follow_run)

    @property
    def step(self) -> Step | None:
        return None if self.lesson is None else self.lesson.steps[self.index]

    @property
    def preparing(self) -> bool:
        return self._job.pending

    @property
    def settings_changed(self) -> bool:
        """Whether the run on show is no longer the one that the step's words describe."""
        step = self.step
        return step is not None and step.scene is not None and not is_same_run(self._session.scene, step.scene)

    def begin(self, lesson: Lesson, index: int = 0) -> None:
        """Every step's kernels are compiled from now on, in the background, so that none waits when it is reached."""
        self.lesson, self.index, self._unprepared = lesson, index, [*lesson.steps[index:], *lesson.steps[:index]]
        self._prepare_next()
        self.go_to(index)

    def reword(self, lesson: Lesson, index: int) -> None:
        """Take up an edited lesson. The scene on show stays, unless the step has another."""
        before = None if self.step is None else opening_scene_of(self.step)
        after = opening_scene_of(lesson.steps[index])
        self.lesson = lesson
        self.index = index
        self.borrows_scene = False
        shown = self._session.scene
        if _without_layout(after) not in (_without_layout(before), _without_layout(shown)):
            self.go_to(index)
            return
        if after is not None and after != before and after.view == shown.view:
            self._session.edit(shown.with_display(panels=after.display.panels, controls=after.display.controls))
        self._set_revealed(self.revealed)

    def go_to(self, index: int) -> None:
        assert self.lesson is not None
        step, session = self.lesson.steps[index], self._session
        session.pause()
        self.index, self.revealed, self._played = index, False, False
        self._first_generation = None
        self.borrows_scene = False
        if (scene := opening_scene_of(step)) is not None:
            session.hide(step.hidden(False))
            session.open(scene, for_lesson=True)
            if step.staged and self._has_stages:
                session.set_slow_motion(True)
        if index == len(self.lesson.steps) - 2 and (sequel := neighbour(self.lesson, 1)):
            self._unprepared = list(find_lesson(sequel).steps)
            self._prepare_next()
        self._announce()

    @Slot()
    def advance(self) -> None:
        if self.lesson is None:
            return
        if self.coming is Next.STAGE:
            self._session.step_stage(True)
        elif self.coming is Next.PLAY:
            if self.step and self.step.staged and self.step.scene:
                self._session.set_speed(self.step.scene.speed)
            self._session.play()
        elif self.coming in (Next.END, Next.ANSWER):
            self._finish()
        elif self.coming is Next.STEP:
            self.go_to(self.index + 1)
        elif sequel := neighbour(self.lesson, 1):
            self.begin(find_lesson(sequel))

    @Slot()
    def retreat(self) -> None:
        if self.lesson is None:
            return
        if self.revealed:
            self._set_revealed(False)
        elif self._is_among_stages:
            self._session.step_stage(False)
        elif self._played:
            self.go_to(self.index)
        elif self.index:
            self.go_to(self.index - 1)
            self._finish()
        elif earlier := neighbour(self.lesson, -1):
            lesson = find_lesson(earlier)
            self.begin(lesson, len(lesson.steps) - 1)
            self._finish()

    @Slot()
    def reveal(self) -> None:
        self._set_revealed(True)

    @Slot()
    def restore_settings(self) -> None:
        """Go back to the step's own settings, at the same generation. A revealed answer stays."""
        original = None if self.step is None else opening_scene_of(self.step)
        if original is None:
            return
        session = self._session
        session.switch_to(original.view)
        if self.settings_changed:
            session.restore(restored(session.scene, original))
        if self.revealed and "film" not in original.exports:  # a study's results must be made again
            session.run_to_end()

    @Slot()
    def offer_scene(self) -> None:
        """On a step of words alone, give the window a scene: the last that was shown, or else the nearest."""
        if self.lesson is None or self.lesson.steps[self.index].scene is not None:
            return
        steps = self.lesson.steps
        with_scenes = [index for index, step in enumerate(steps) if step.scene is not None]
        has_shown_one = self._session.history.set_aside is not None
        if with_scenes and not has_shown_one:
            nearest = opening_scene_of(steps[min(with_scenes, key=lambda index: abs(index - self.index))])
            assert nearest is not None
            self._session.open(nearest, for_lesson=True)
        self._session.hide(())
        self.borrows_scene = True
        self._announce()

    @Slot()
    def leave(self) -> None:
        self.lesson, self._unprepared = None, []
        self._session.hide(())
        self._session.end_lesson()
        self._announce()

    @property
    def _has_run(self) -> bool:
        step = self.step
        return (
            step is not None
            and step.kind == "run"
            and step.scene is not None
            and step.scene.view == self._session.scene.view
        )

    @property
    def _ended(self) -> bool:
        return self._session.at_end

    @property
    def _generations_made(self) -> int:
        """How many generations the run has made since the step opened."""
        frame = self._session.frame
        return 0 if frame is None or self._first_generation is None else frame.generation - self._first_generation

    @property
    def _is_among_stages(self) -> bool:
        """Whether the class has begun to click through the step's stages, and has not yet played the rest."""
        is_staged = self._has_stages and self.step is not None and self.step.staged > 0
        return is_staged and not self._played and self._generations_made > 0

    @property
    def _has_stages(self) -> bool:
        """Whether the step is a run with a timeline, which a study lacks."""
        return self._has_run and "film" in self._session.scene.exports

    def _has_stages_left(self, step: Step) -> bool:
        if not step.staged or not self._has_stages:
            return False
        frame = self._session.frame
        is_telling = frame is not None and not frame.shows_outcome
        return self._generations_made < step.staged or (is_telling and self._generations_made == step.staged)

    def _finish(self) -> None:
        if self._has_run and not self._ended:
            self._played = True
            self._session.run_to_end()
        self._set_revealed(True)

    def _set_revealed(self, revealed: bool) -> None:
        if self.step is not None:
            self.revealed = revealed and bool(self.step.answer)
            if self.step.scene is not None:
                self._session.hide(self.step.hidden(revealed))
            self._announce()

    def _what_comes(self) -> Next:
        if self.lesson is None or self.step is None:
            return Next.NOTHING
        running = self._has_run and not self._ended
        if running and not self._played:
            return Next.STAGE if self._has_stages_left(self.step) else Next.PLAY
        if self.step.answer and not self.revealed:
            return Next.ANSWER
        if running and self._session.playing and "film" in self._session.scene.exports and not self.step.answer:
            return Next.END
        if self.index + 1 < len(self.lesson.steps):
            return Next.STEP
        return Next.LESSON if neighbour(self.lesson, 1) else Next.NOTHING

    def _announce(self) -> None:
        self.coming = self._what_comes()
        self._announced_change = self.settings_changed
        self.changed.emit()

    @Slot()
    def _follow_run(self) -> None:
        frame = self._session.frame
        if self._first_generation is None and self._has_run and frame is not None and self._session.settled:
            self._first_generation = frame.generation
        self._played |= self._has_run and self._session.playing
        if self._what_comes() is not self.coming or self.settings_changed != self._announced_change:
            self._announce()

    @Slot()
    def _prepare_next(self) -> None:
        if self._unprepared:
            self._job.ask(partial(_prepare, self._unprepared.pop(0), self.ink))
        elif self.lesson is not None:
            self.changed.emit()
