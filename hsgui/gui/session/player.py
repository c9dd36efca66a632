"""Plays one scene: it gives the worker its orders, keeps the time of slow motion, and passes the frames on."""

import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QTimer, Signal, Slot

from hsgui.gui.session.slow_motion import Arrival, SlowMotion
from hsgui.gui.session.worker import Worker
from hsgui.playback.base import Event
from hsgui.playback.frame import Frame
from hsgui.playback.scheduling.scheduler import Scheduler
from hsgui.scene.model import SLOW_MOTION, Scene
from hsgui.scene.views import AlgorithmScene, TimelineScene
from hsgui.support import user_code
from hsgui.support.checks import MAX_EVALUATIONS
from hsgui.support.compiling import is_compiling
from hsgui.support.user_code import CodePlace

_BUSY_AFTER_MS = 400
_OVERRULED_AFTER_SECONDS = 1.0  # the user's code gives way to an edit that would wait for it


class Player(QObject):
    """The scene on show and its latest frame. `Session` adds editing, undo and workspaces."""

    scene_changed = Signal(object)
    framed = Signal(object)
    moment_changed = Signal(object)  # within the latest frame's story
    smooth_changed = Signal(bool)
    playing_changed = Signal(bool)
    busy_changed = Signal(bool)  # waiting on the compiler
    refused = Signal(str)  # why a command cannot be carried out
    failed = Signal(str)  # the traceback of a fault of our own
    code_failed = Signal(object, str)  # the CodePlace in the user's file, and the traceback

    def __init__(self, scene: Scene, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.scene = scene  # its position keeps up with the timeline
        self.frame: Frame | None = None  # the latest one of this scene
        self.playing = False
        self.busy = False
        self._ticket = 0  # the number of the latest order to the worker
        self._scene_ticket = 0  # of the first order for this scene
        self._answered_ticket = 0
        self._broken = False
        self._busy_timer = QTimer(self, singleShot=True, interval=_BUSY_AFTER_MS)
        self._busy_timer.timeout.connect(self._become_busy)
        self._painting = QTimer(self, singleShot=True, interval=0)  # runs from a frame's arrival until it is painted
        self._painting.timeout.connect(self._after_painting)
        self.pause_when: Callable[[Frame], bool] = lambda frame: False
        self.slow_motion = SlowMotion(self)
        self.slow_motion.moved.connect(self._show_moment)
        self.slow_motion.position_wanted.connect(self._go_to)
        self.slow_motion.run_ended.connect(self.pause)
        self._ordinary_speed: float | None = None  # to go back to, after slow motion
        self.worker = self._new_worker()

    def _new_worker(self) -> Worker:
        worker = Worker()
        worker.framed.connect(self._receive)
        worker.none_found.connect(self._report_none_found)
        worker.failed.connect(self._fail)
        return worker

    def stuck_in(self, seconds: float) -> CodePlace | None:
        """Return where the user's code is, if it has held the worker up for so long."""
        held_up = time.perf_counter() - self.worker.working_since > seconds
        if not held_up or is_compiling():
            return None
        configs = self.scene.configs if isinstance(self.scene, AlgorithmScene) else ()
        # Compiled code has no Python frame to find it by.
        compiled = [
            CodePlace(each.name, each.name) for each in configs if each.variant and each.variant.wants_compiling
        ]
        return next(iter([*user_code.running().values(), *compiled]), None)

    def stop_code(self) -> None:
        """Stop the user's code, and mark the scene as broken.

        A thread that is asleep or in a library cannot be stopped at once, so a new worker takes over.
        """
        self.worker.framed.disconnect(self._receive)
        self.worker.failed.disconnect(self._fail)
        self.worker.stop()
        user_code.stop_all()
        self.worker = self._new_worker()
        self._broken = True
        self.worker.start()
        self._set_busy(False)
        self.pause()

    def start(self) -> None:
        """Start the worker on the first scene."""
        self.worker.start()
        self._load(self.scene)

    def close(self) -> None:
        """Stop the worker, and ignore any frame that is still on its way."""
        self._scene_ticket = self._next_ticket()
        self._busy_timer.stop()
        self.slow_motion.expect_frame()
        self.worker.stop()
        if self.stuck_in(0):
            user_code.stop_all()

    @property
    def settled(self) -> bool:
        """Whether the frame on screen is the one last asked for."""
        return self._answered_ticket == self._ticket

    @property
    def is_broken(self) -> bool:
        """Whether the scene has failed, so that no frame of it will come."""
        return self._broken

    @property
    def at_end(self) -> bool:
        """Whether the run is over, and so is the story of its last generation."""
        is_finished = isinstance(self.scene, TimelineScene) and self.scene.finished
        reached = is_finished or (self.settled and self.frame is not None and self.frame.at_end)
        return reached and not self.slow_motion.is_telling

    def play(self) -> None:
        """Play on, or from the start if the run is over or has failed."""
        if self._broken or self.at_end:
            self.replay()
        else:
            self._set_playing(True)

    def pause(self) -> None:
        self._set_playing(False)

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        else:
            self.play()

    def replay(self) -> None:
        """Play from the start."""
        self.seek(0)
        self._set_playing(True)

    def step(self, forward: bool) -> None:
        """Go one generation forward or back; in slow motion, one stage."""
        self.pause()
        if self.scene.in_slow_motion:
            self.slow_motion.step(forward)
        elif not self._broken:
            self.worker.order(Scheduler.step, self._next_ticket(), forward)

    def step_stage(self, forward: bool) -> None:
        """Go one stage forward or back, turning slow motion on if it is not."""
        self.pause()
        self.set_slow_motion(True)
        self.step(forward)

    def skip_to(self, event: Event) -> None:
        """Go to the next such event of the run that is being explained. In slow motion, its story is then told."""
        if self._broken:
            return
        if not self.scene.in_slow_motion:
            self.pause()
        if event is Event.CROWDED:  # only its stages show the crowd
            self.set_slow_motion(True)
        after = self.scene.position if self.frame is None else self.frame.generation_end
        self.slow_motion.leave_story()
        self.slow_motion.expect_frame(Arrival.UP_TO_VERDICT if self.scene.in_slow_motion else None)
        self.worker.order(Scheduler.find, self._next_ticket(), event, after, self.scene.in_slow_motion)

    def seek(self, position: int) -> None:
        """Go to a position, and show its ordinary picture."""
        self.slow_motion.leave_story()
        self.slow_motion.expect_frame()
        self._go_to(position, with_story=False)

    @Slot(int, bool)
    def _go_to(self, position: int, with_story: bool) -> None:
        self.scene = replace(self.scene, position=position)
        if self._broken:
            self._load(self.scene)
        else:
            self.worker.order(Scheduler.seek, self._next_ticket(), position, with_story)

    def seek_end(self) -> None:
        self.seek(MAX_EVALUATIONS if self.frame is None else self.frame.last)

    def run_to_end(self) -> None:
        """Go to the end. A study has no timeline, and gets there only by playing."""
        if isinstance(self.scene, TimelineScene):
            self.pause()
            self.seek(self.scene.position_range()[1])
        else:
            self._set_playing(True)

    def set_speed(self, speed: float | None) -> None:
        """Set the generations a second. None gives the scene's own speed."""
        if not self.scene.in_slow_motion:
            self._ordinary_speed = self.scene.speed
        self.scene = replace(self.scene, speed=speed)
        if not self.scene.in_slow_motion:
            self.slow_motion.leave_story()
        self.scene_changed.emit(self.scene)
        if self.frame is not None:  # the layout may have changed, and no new frame is due
            self.frame = self.frame.at_speed(speed)
            self.framed.emit(self.frame)
        self._drive()

    def set_slow_motion(self, slow: bool) -> None:
        """Change to the usual speed of slow motion, or back to the speed from before."""
        if slow != self.scene.in_slow_motion:
            self.set_speed(SLOW_MOTION if slow else self._ordinary_speed)

    def set_smooth(self, smooth: bool) -> None:
        """Turn all movement between pictures on or off."""
        self.slow_motion.smooth = smooth
        self.smooth_changed.emit(smooth)
        self._show_moment()

    def _load(self, scene: Scene, continuing: bool = False) -> None:
        """Put the scene on show. Frames of earlier scenes are dropped, except those from earlier in the same drag."""
        if self.stuck_in(_OVERRULED_AFTER_SECONDS):
            self.stop_code()
        self.scene = scene
        self.frame = None
        self._broken = False
        self.slow_motion.expect_frame()
        ticket = self._next_ticket()
        if not continuing:
            self._scene_ticket = ticket
        self._busy_timer.start()
        self.scene_changed.emit(scene)  # first, so that controls and theory need not share the interpreter
        self.worker.order(Scheduler.load, self._ticket, self.scene, self.slow_motion.is_telling)
        self._drive()

    def _next_ticket(self) -> int:
        self._ticket += 1
        return self._ticket

    def _set_playing(self, playing: bool) -> None:
        changed = playing != self.playing
        self.playing = playing
        if changed:
            self.playing_changed.emit(playing)
        self._drive()

    def _drive(self) -> None:
        """Hand the playing to whichever clock suits the speed: the worker's, or that of slow motion."""
        slow = self.scene.in_slow_motion
        self.worker.order(Scheduler.play, self.playing and not slow, self.scene.pace)
        if slow:
            self.slow_motion.stage_seconds = self.scene.stage_seconds
        self.slow_motion.play(self.playing and slow)

    def _set_busy(self, busy: bool) -> None:
        self._busy_timer.stop()
        if busy != self.busy:
            self.busy = busy
            self.busy_changed.emit(busy)

    @Slot()
    def _become_busy(self) -> None:
        self._set_busy(True)

    @Slot()
    def _after_painting(self) -> None:
        QCoreApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)  # a zero timer may overtake the paint
        self.worker.note_painted()

    @Slot(int, object, bool)
    def _receive(self, ticket: int, frame: Frame, arrived: bool) -> None:
        """Show a frame from the worker, unless it belongs to an earlier scene."""
        self._painting.start()
        if ticket < self._scene_ticket:
            return
        self._set_busy(False)
        frame = frame.at_speed(self.scene.speed)
        answered = ticket == self._ticket and arrived
        if answered:
            self._answered_ticket = ticket
            self.scene = replace(self.scene, position=frame.position)
            self.slow_motion.receive(frame)
        self.frame = frame if frame.story is None else replace(frame, moment=self.slow_motion.moment_in(frame))
        if answered and self.playing and (self.pause_when(frame) or (frame.at_end and frame.story is None)):
            self.pause()
        self.framed.emit(self.frame)
        self.slow_motion.go_on()

    @Slot()
    def _show_moment(self) -> None:
        """Signal the moment of the story that slow motion has reached."""
        if self.frame is None:
            return
        moment = self.slow_motion.moment_in(self.frame)
        if moment != self.frame.moment:
            self.frame = replace(self.frame, moment=moment)
            self.moment_changed.emit(moment)

    @Slot(int, object)
    def _report_none_found(self, ticket: int, event: Event) -> None:
        if ticket == self._ticket:
            self.pause()
            self.refused.emit(f"the rest of this run has no {event.value}")

    @Slot(int, str, object)
    def _fail(self, ticket: int, details: str, users_place: CodePlace | None) -> None:
        """Mark the scene as broken, and report the worker's error."""
        if ticket >= self._scene_ticket:
            self._broken = True
            self._set_busy(False)
            self.slow_motion.leave_story()
            self.pause()
            if users_place is not None:
                self.code_failed.emit(users_place, details)
            else:
                self.failed.emit(details)
