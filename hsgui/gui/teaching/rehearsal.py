"""Presents a step out of sight, on small projectors, to tell its author what will not fit."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QSize, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QAction

from hsgui.gui.appearance.look import LIGHT
from hsgui.gui.runtime.application import dispose
from hsgui.gui.runtime.job import Job
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.fit import Fault, Misfit, misfits_of_scene, misfits_of_words
from hsgui.gui.teaching.guide import Guide
from hsgui.gui.teaching.slide import Slide
from hsgui.lessons.exercise import opening_scene_of
from hsgui.lessons.lesson import Lesson, Step
from hsgui.playback.scheduling.scheduler import Scheduler
from hsgui.scene.views import LandscapeScene

PROJECTORS = ((1280, 720), (1024, 768))  # the lowest and the narrowest
_TYPING_PAUSE_MS = 500
_TURN_MS = 10
_LEVELS_OF_LAYOUT = 8  # a layout passes its changes on one level at a time

Projector = tuple[int, int]  # its width and height in pixels
Findings = dict[Misfit, list[Projector]]  # each misfit, with the projectors on which it happens

_COMPLAINTS = {
    Fault.WORDS_SHRUNK: "The words are too long, so they are made smaller.",
    Fault.FORMULA_SHRUNK: "The formula is too large, so it is made much smaller.",
    Fault.PANEL_CUT: "Cut off: {panels}.",
    Fault.PANEL_SMALL: "Too small: {panels}.",
    Fault.SLIDERS_SHORT: "The sliders are too short.",
}


def warning_for(findings: Findings) -> str:
    """Put the findings into sentences for the author. With none, the text is empty."""
    if not findings:
        return ""
    failing = [size for size in PROJECTORS if any(size in projectors for projectors in findings.values())]
    sizes = " or ".join(f"{width} × {height}" for width, height in failing)
    sentences = [f"This slide does not fit at {sizes}."]
    for fault, complaint in _COMPLAINTS.items():
        if panels := [misfit.panel for misfit in findings if misfit.fault is fault]:
            sentences.append(complaint.format(panels=", ".join(panels)))
    if any(misfit.panel for misfit in findings):
        sentences.append("Use fewer panels or fewer words.")
    return " ".join(sentences)


class Rehearsal(QObject):
    """Judges whether a step fits its slide. It has a session and slides of its own.

    Slides are widgets, so the work must be done on the window's thread. It is written as generators, and each `yield`
    gives the window a turn, so that typing stays smooth.
    """

    judged = Signal(object)  # the findings

    def __init__(self, parent: QObject, delay_ms: int = _TYPING_PAUSE_MS) -> None:
        """`delay_ms` passes before work on a step begins, so that it waits for a pause in the typing."""
        super().__init__(parent)
        self._delay_ms = delay_ms
        self._step: Step | None = None
        self._session: Session | None = None
        self._guide: Guide | None = None
        self._slides: dict[Projector, Slide] = {}
        self._work: Iterator[None] = iter(())
        # Laying panels out is slow, so their findings stand until the scene or its room changes.
        self._scene_judged: object = None
        self._scene_findings: Findings = {}
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._take_turn)

    @property
    def pending(self) -> bool:
        """Whether the latest step has yet to be judged."""
        return self._timer.isActive()

    def judge(self, step: Step) -> None:
        """Begin on this step, in place of any other. `judged` gives the result."""
        step = replace(step, notes="")
        if step != self._step:
            self._step = step
            self._work = self._rehearse(step)
            self._timer.start(self._delay_ms)

    def close(self) -> None:
        """Stop, and give up the slides and the worker."""
        self._timer.stop()
        self._work = iter(())
        self._step = None
        self._scene_judged = None
        while self._slides:
            _, slide = self._slides.popitem()
            dispose(slide)
        if self._session is not None:
            self._session.worker.stop()  # closing the session might also stop the user's code in the window
            self._session.deleteLater()
        self._session = None
        self._guide = None

    @Slot()
    def _take_turn(self) -> None:
        """Work up to the next `yield`, and come back later unless the work is over."""
        try:
            next(self._work)
        except StopIteration:
            return
        self._timer.start(_TURN_MS)

    def _rehearse(self, step: Step) -> Iterator[None]:
        """Show the step on every projector with its answer revealed, and emit what does not fit."""
        # The user's own code may never return, so it is not run here. Only the words of its slide are judged.
        has_own_code = step.scene is not None and bool(step.scene.runs_python or step.scene.code_files)
        shown_step = replace(step, scene=LandscapeScene()) if has_own_code else step
        lesson = Lesson("", (shown_step,))
        yield from self._make_slides()
        assert self._session is not None and self._guide is not None
        self._guide.show_edited(lesson, 0)
        self._guide.reveal()
        yield from self._lay_out()
        findings: Findings = defaultdict(list)
        for projector, slide in self._slides.items():
            for misfit in misfits_of_words(slide):
                findings[misfit].append(projector)
        if step.scene is not None and not has_own_code:
            yield from self._judge_scene(lesson)
            findings |= self._scene_findings
        self._session.worker.order(Scheduler.drop_spare_work)  # it would slow the window down
        self.judged.emit(dict(findings))

    def _make_slides(self) -> Iterator[None]:
        """Make the session and an unseen slide for each projector, if they are not there from an earlier step."""
        if self._session is None or self._guide is None:
            self._session = Session(LandscapeScene(), lambda view: LandscapeScene(), self)
            self._guide = Guide(self._session, self._session)
            self._session.start()
        for projector in PROJECTORS:
            if projector not in self._slides:
                actions = {name: QAction(self._session) for name in ("play", "slow-motion", "branch")}
                slide = Slide(self._session, self._guide, actions, LIGHT, QSize(*projector))
                self._slides[projector] = slide
                slide.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
                slide.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
                slide.show()
                yield

    def _judge_scene(self, lesson: Lesson) -> Iterator[None]:
        """Judge the step as it opens, and for a staged step also as it is played, which is laid out differently."""
        assert self._session is not None and self._guide is not None
        (step,) = lesson.steps
        scene = opening_scene_of(step)
        assert scene is not None
        heights_of_words = [slide.strip.height() for slide in self._slides.values()]
        scene_and_room = (scene, step.staged, step.kind, heights_of_words)
        if scene_and_room == self._scene_judged:
            return
        self._guide.begin(lesson)
        self._guide.reveal()
        findings: Findings = defaultdict(list)
        speeds = [self._session.scene.speed]  # a staged step opens in slow motion
        if scene.speed not in speeds:
            speeds.append(scene.speed)
        for speed in speeds:
            self._session.set_speed(speed)
            yield from self._lay_out()
            for projector, slide in self._slides.items():
                for misfit in misfits_of_scene(slide):
                    if projector not in findings[misfit]:
                        findings[misfit].append(projector)
        self._scene_judged = scene_and_room
        self._scene_findings = dict(findings)

    def _lay_out(self) -> Iterator[None]:
        """Wait for the scene's first frame and the formula, and then for everything to take its place."""
        session = self._session
        assert session is not None
        jobs = [job for slide in self._slides.values() for job in slide.strip.findChildren(Job)]
        while (session.frame is None and not session.is_broken) or any(job.pending for job in jobs):
            yield
        yield
        # No turn passes from here until the slides are judged, or news of other seeds could unsettle them again.
        for _ in range(_LEVELS_OF_LAYOUT):
            for slide in self._slides.values():
                if slide.page is not None:
                    slide.page.stage.catch_up()
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
