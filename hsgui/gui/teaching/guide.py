"""Leads a class through a lesson: it knows the step on show, and what the next press of Page Down does."""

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
from hsgui.scene.views import TimelineScene


class Next(Enum):
    """What moving forward does next. Each value is the text that the button and the slide's hint show."""

    STAGE = "next stage"
    PLAY = "play"
    END = "skip to the end"
    ANSWER = "answer"
    STEP = "next step"
    LESSON = "next lesson"
    NOTHING = "the end"


def _prepare(step: Step, ink: str) -> None:
    """Compile a step's kernels and typeset its formulas in the colour `ink`, so that it opens without a wait."""
    scene = opening_scene_of(step)
    # The user's code may fail or never return, so it runs only on show, where that can be reported or stopped.
    if scene is not None and not (scene.runs_python or scene.code_files):
        playback_for(scene).prepare()
    typeset(step.math, ink)
    for words in (step.title, step.text, step.question, step.answer, *step.points):
        for text, is_math in pieces(words):
            if is_math:
                typeset(text, ink)


def _without_layout(scene: Scene | None) -> Scene | None:
    """Return the scene without its choice of panels and sliders, which make no difference to the run."""
    return None if scene is None else scene.with_display(panels=(), controls=())


class Guide(QObject):
    """Leads the session through a lesson's steps.

    Within a step, `advance` goes through these in turn, leaving out those that the step lacks: the stages of its first
    generations, playing the run, and the answer. Then it opens the next step, or the course's next lesson.
    """

    changed = Signal()

    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self.lesson: Lesson | None = None
        self.index = 0  # of the step on show
        self.revealed = False  # whether its answer is on show
        self.coming = Next.NOTHING  # what `advance` will do
        self.ink = ""  # the colour in which later steps' formulas are typeset ahead of time
        self.borrows_scene = False  # the step has only words, but the window shows another step's scene with it
        self._settings_were_changed = False  # `settings_changed`, when `changed` was last emitted
        self._played = False  # whether the step's run has been played, or sent to its end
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
        """The step on show, if a lesson is open."""
        return None if self.lesson is None else self.lesson.steps[self.index]

    @property
    def preparing(self) -> bool:
        """Whether later steps are still being compiled and typeset."""
        return self._job.pending

    @property
    def settings_changed(self) -> bool:
        """Whether the run on show is no longer the one that the step's words describe."""
        step = self.step
        return step is not None and step.scene is not None and not is_same_run(self._session.scene, step.scene)

    def begin(self, lesson: Lesson, index: int = 0) -> None:
        """Open a lesson at a step. The other steps are prepared in the background, so that none has to wait."""
        self.lesson = lesson
        self.index = index
        self._unprepared = [*lesson.steps[index:], *lesson.steps[:index]]
        self._prepare_next()
        self.go_to(index)

    def show_edited(self, lesson: Lesson, index: int) -> None:
        """Go on with an edited version of the lesson. The run on show stays, unless the step now has another."""
        before = None if self.step is None else opening_scene_of(self.step)
        after = opening_scene_of(lesson.steps[index])
        shown = self._session.scene
        self.lesson = lesson
        self.index = index
        self.borrows_scene = False
        has_another_run = _without_layout(after) not in (_without_layout(before), _without_layout(shown))
        if has_another_run:
            self.go_to(index)
            return
        if after is not None and after != before and after.view == shown.view:
            self._session.edit(shown.with_display(panels=after.display.panels, controls=after.display.controls))
        self._set_revealed(self.revealed)

    def go_to(self, index: int) -> None:
        """Open one of the lesson's steps at its beginning, paused and with its answer hidden."""
        assert self.lesson is not None
        step = self.lesson.steps[index]
        session = self._session
        session.pause()
        self.index = index
        self.revealed = False
        self.borrows_scene = False
        self._played = False
        self._first_generation = None
        if (scene := opening_scene_of(step)) is not None:
            session.hide(step.hidden(revealed=False))
            session.open(scene, for_lesson=True)
            if step.staged and self._has_timeline:
                session.set_slow_motion(True)
        is_last_but_one = index == len(self.lesson.steps) - 2
        if is_last_but_one:
            self._prepare_next_lesson(self.lesson)
        self._announce()

    @Slot()
    def advance(self) -> None:
        """Move forward, by doing what `coming` says."""
        if self.lesson is None:
            return
        if self.coming is Next.STAGE:
            self._session.step_stage(True)
        elif self.coming is Next.PLAY:
            self._play()
        elif self.coming in (Next.END, Next.ANSWER):
            self._finish_step()
        elif self.coming is Next.STEP:
            self.go_to(self.index + 1)
        elif next_lesson := neighbour(self.lesson, 1):
            self.begin(find_lesson(next_lesson))

    @Slot()
    def retreat(self) -> None:
        """Move back: hide the answer, go back a stage, rewind the step, or show the end of the step before."""
        if self.lesson is None:
            return
        if self.revealed:
            self._set_revealed(False)
        elif self._is_among_stages:
            self._session.step_stage(False)
        elif self._played:
            self.go_to(self.index)
        elif self.index > 0:
            self.go_to(self.index - 1)
            self._finish_step()
        elif previous_lesson := neighbour(self.lesson, -1):
            lesson = find_lesson(previous_lesson)
            self.begin(lesson, len(lesson.steps) - 1)
            self._finish_step()

    @Slot()
    def reveal(self) -> None:
        """Show the step's answer, and whatever was hidden until then."""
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
        if self.revealed and not isinstance(original, TimelineScene):  # a study's results must be made again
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
            nearest = min(with_scenes, key=lambda index: abs(index - self.index))
            scene = opening_scene_of(steps[nearest])
            assert scene is not None
            self._session.open(scene, for_lesson=True)
        self._session.hide(())
        self.borrows_scene = True
        self._announce()

    @Slot()
    def leave(self) -> None:
        """Close the lesson, and give the user's own scenes back."""
        self.lesson = None
        self._unprepared = []
        self._session.hide(())
        self._session.end_lesson()
        self._announce()

    def _play(self) -> None:
        step = self.step
        if step is not None and step.staged and step.scene is not None:
            self._session.set_speed(step.scene.speed)  # its stages were in slow motion
        self._session.play()

    def _finish_step(self) -> None:
        """Send the step's run to its end, and show the answer."""
        if self._has_unfinished_run:
            self._played = True
            self._session.run_to_end()
        self._set_revealed(True)

    def _set_revealed(self, revealed: bool) -> None:
        if self.step is None:
            return
        self.revealed = revealed and bool(self.step.answer)
        if self.step.scene is not None:
            self._session.hide(self.step.hidden(revealed))
        self._announce()

    # Working out what comes next

    @property
    def _has_run(self) -> bool:
        """Whether the step has a run to play, and the user is in that run's workspace."""
        step = self.step
        return (
            step is not None
            and step.kind == "run"
            and step.scene is not None
            and step.scene.view == self._session.scene.view
        )

    @property
    def _has_unfinished_run(self) -> bool:
        return self._has_run and not self._session.at_end

    @property
    def _has_timeline(self) -> bool:
        """Whether the step is a run with a timeline, which a study lacks. Only such a run has stages."""
        return self._has_run and isinstance(self._session.scene, TimelineScene)

    @property
    def _generations_made(self) -> int:
        """How many generations the run has made since the step opened."""
        frame = self._session.frame
        if frame is None or self._first_generation is None:
            return 0
        return frame.generation - self._first_generation

    @property
    def _is_among_stages(self) -> bool:
        """Whether the class has begun to click through the step's stages, and has not yet played the rest."""
        is_staged = self._has_timeline and self.step is not None and self.step.staged > 0
        return is_staged and not self._played and self._generations_made > 0

    def _has_stages_left(self, step: Step) -> bool:
        """Return whether the generations that the step clicks through have a stage that is still to be shown."""
        if not step.staged or not self._has_timeline:
            return False
        if self._generations_made == step.staged:  # the last of them has begun
            frame = self._session.frame
            return frame is not None and not frame.shows_outcome
        return self._generations_made < step.staged

    def _what_comes(self) -> Next:
        step = self.step
        if self.lesson is None or step is None:
            return Next.NOTHING
        if self._has_unfinished_run and not self._played:
            return Next.STAGE if self._has_stages_left(step) else Next.PLAY
        if step.answer and not self.revealed:
            return Next.ANSWER
        if not step.answer and self._has_unfinished_run and self._session.playing and self._has_timeline:
            return Next.END
        if self.index + 1 < len(self.lesson.steps):
            return Next.STEP
        return Next.LESSON if neighbour(self.lesson, 1) else Next.NOTHING

    def _announce(self) -> None:
        """Bring `coming` up to date, and emit `changed`."""
        self.coming = self._what_comes()
        self._settings_were_changed = self.settings_changed
        self.changed.emit()

    @Slot()
    def _follow_run(self) -> None:
        """Note how far the step's run has got. This runs for every frame, so it announces only a real change."""
        frame = self._session.frame
        if self._first_generation is None and self._has_run and frame is not None and self._session.settled:
            self._first_generation = frame.generation
        if self._has_run and self._session.playing:
            self._played = True
        if self._what_comes() is not self.coming or self.settings_changed != self._settings_were_changed:
            self._announce()

    # Preparing steps in the background

    def _prepare_next_lesson(self, lesson: Lesson) -> None:
        if next_lesson := neighbour(lesson, 1):
            self._unprepared = list(find_lesson(next_lesson).steps)
            self._prepare_next()

    @Slot()
    def _prepare_next(self) -> None:
        if self._unprepared:
            self._job.ask(partial(_prepare, self._unprepared.pop(0), self.ink))
        elif self.lesson is not None:
            self.changed.emit()  # `preparing` is now false
