"""Tuning in the window: it runs off the window's thread, and edits the scene as it finds better settings."""

import itertools
import threading
import traceback
from collections import defaultdict
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from hsgui.engine.plan import AlgorithmConfig
from hsgui.gui.runtime.job import Job
from hsgui.gui.session.player import Player
from hsgui.scene.model import Scene
from hsgui.scene.views import AlgorithmScene
from hsgui.support import user_code
from hsgui.support.checks import SettingError
from hsgui.tuning.report import Report
from hsgui.tuning.tuning import FEWEST_RUNS, Progress, Tuning, task_of

_SLICE_SECONDS = 0.2  # the sliders move at most once in each
_LAST_CHECK_MS = 1500  # after Stop, the time that the check may take before it is dropped too
_lane_numbers = itertools.count()

Revise = Callable[[Scene, Scene, str], None]  # `Session.revise`


class _Attempt:
    """One tuning in progress. Only the job's thread runs `work`, and the window's reads its results between slices."""

    def __init__(self, tuning: Tuning, gesture: str) -> None:
        self.tuning = tuning
        self.gesture = gesture
        self.racer = tuning.scene.focus
        self.shown: AlgorithmConfig | None = None  # the tuned settings that are on the sliders
        self.progress = tuning.progress()
        self.thread: int | None = None  # while a slice is running
        self.error: BaseException | None = None

    def work(self) -> "_Attempt":
        try:
            self.thread = threading.get_ident()
            self.tuning.work(_SLICE_SECONDS)
            self.thread = None
        except BaseException as error:  # the user's code may even call sys.exit
            self.thread = None
            self.error = error
        return self


class Tuner(QObject):
    """Tunes the algorithm in focus. Any change to what it is tuning for, or to the sliders, ends it."""

    changed = Signal()

    def __init__(self, player: Player, revise: Revise) -> None:
        super().__init__(player)
        self._player = player
        self._revise = revise
        self._locks: defaultdict[str, set[str]] = defaultdict(set)  # by the algorithm's name
        self._attempt: _Attempt | None = None
        self._attempt_numbers = itertools.count()
        self._expected: object = None  # the task and the algorithms, as the tuner last left them
        self._outcome: Report | str | None = None
        self._outcome_is_about: object = None
        self._job = self._new_job("tuning")
        self._ran_python = False  # in the job's latest slice
        self._last_check = QTimer(self, singleShot=True, interval=_LAST_CHECK_MS)
        self._last_check.timeout.connect(self.abandon)
        player.scene_changed.connect(self._notice)

    def _new_job(self, lane: str) -> Job:
        job = Job(self, lane)
        job.done.connect(self._take_slice)
        return job

    @property
    def progress(self) -> Progress | None:
        """How far the tuning has got, or None if there is none under way."""
        return None if self._attempt is None else self._attempt.progress

    @property
    def is_stopping(self) -> bool:
        return self._last_check.isActive()

    @property
    def outcome(self) -> Report | str | None:
        """The last report, or the reason why there is none, for as long as that is about the scene on show."""
        return self._outcome if self._outcome_is_about == self._task_for(self._racer_in_focus) else None

    @property
    def locked(self) -> frozenset[str]:
        """The parameters of the algorithm in focus that tuning must leave alone."""
        scene = self._player.scene
        if not isinstance(scene, AlgorithmScene):
            return frozenset()
        config = scene.focused_config
        return frozenset(self._locks[config.name].intersection(dict(config.settings)))

    @property
    def fewer_runs(self) -> int | None:
        """The runs of a quicker search than the one in progress, if there can be one."""
        if self._attempt is None or self._attempt.tuning.search_runs <= FEWEST_RUNS:
            return None
        return max(self._attempt.tuning.search_runs // 10, FEWEST_RUNS)

    def toggle_lock(self, name: str) -> None:
        scene = self._player.scene
        if isinstance(scene, AlgorithmScene):
            self._locks[scene.focused_config.name] ^= {name}
            self.changed.emit()

    def unlock_all(self) -> None:
        """Free every parameter, since another scene is being opened."""
        self._locks.clear()
        self.changed.emit()

    def toggle(self) -> None:
        if self._attempt is None:
            self.start()
        else:
            self.stop()

    def start(self) -> None:
        try:
            tuning = Tuning(self._player.scene, self.locked)
        except SettingError as error:
            self._conclude(f"{error}.", self._racer_in_focus)
            return
        self._begin(_Attempt(tuning, f"tuning {next(self._attempt_numbers)}"))

    def start_again_with_fewer_runs(self) -> None:
        attempt = self._attempt
        runs = self.fewer_runs
        if attempt is not None and runs is not None:
            self._show(attempt, None)
            self._drop()
            self._begin(_Attempt(Tuning(attempt.tuning.scene, attempt.tuning.locked, runs), attempt.gesture))

    def stop(self) -> None:
        """Keep the best settings so far, and check them if that is quick."""
        if self._attempt is not None and not self.is_stopping:
            self._attempt.tuning.stop_search()
            self._last_check.start()
            self.changed.emit()

    @Slot()
    def abandon(self) -> None:
        """End at once, and leave the sliders as they are."""
        if (attempt := self._attempt) is not None:
            self._drop()
            self._conclude(Report.unchecked(has_new_settings=attempt.shown is not None), attempt.racer)

    def _begin(self, attempt: _Attempt) -> None:
        if self._job.pending and self._ran_python:
            # The user's code cannot be stopped while it is asleep or in a library, so leave its thread behind.
            self._job.deleteLater()
            self._job = self._new_job(f"tuning-{next(_lane_numbers)}")
        self._ran_python = attempt.tuning.scene.runs_python
        self._attempt = attempt
        self._outcome = None
        self._expected = self._state_of(self._player.scene)
        self._job.ask(attempt.work)
        self.changed.emit()

    def _drop(self) -> None:
        """Forget the attempt, and stop any of the user's code that it is in."""
        attempt = self._attempt
        self._attempt = None
        self._last_check.stop()
        thread = None if attempt is None else attempt.thread
        if thread is not None:
            user_code.stop_thread(thread)

    def _conclude(self, outcome: Report | str, racer: int) -> None:
        """Publish the report, or the reason why there is none."""
        self._outcome = outcome
        self._outcome_is_about = self._task_for(racer)
        self.changed.emit()

    @property
    def _racer_in_focus(self) -> int:
        return self._player.scene.display.focus - 1

    def _task_for(self, racer: int) -> object:
        """Return what an outcome for that racer is about: the task, and the racer's settings."""
        scene = self._player.scene
        return (task_of(scene), scene.configs[racer]) if isinstance(scene, AlgorithmScene) else None

    @staticmethod
    def _state_of(scene: Scene) -> object:
        return (task_of(scene), scene.configs) if isinstance(scene, AlgorithmScene) else None

    @Slot(object)
    def _notice(self, scene: Scene) -> None:
        """End the tuning if someone else has changed its task or its settings."""
        if self._attempt is not None and self._state_of(scene) != self._expected:
            self._drop()
            self.changed.emit()

    @Slot(object)
    def _take_slice(self, attempt: _Attempt) -> None:
        """Show what a slice of tuning has found, and ask for the next unless it is over."""
        if attempt is not self._attempt:
            return
        if attempt.error is not None:
            self._fail(attempt, attempt.error)
            return
        tuning = attempt.tuning
        best = tuning.best
        report = tuning.report
        attempt.progress = tuning.progress()
        if report is None:
            self._job.ask(attempt.work)  # first, so that the search goes on while the window draws
        self._show(attempt, best)
        if report is None:
            self.changed.emit()
        else:
            self._drop()
            self._conclude(report, attempt.racer)

    def _show(self, attempt: _Attempt, best: AlgorithmConfig | None) -> None:
        """Put these settings on the sliders, or with None the user's own."""
        present = self._player.scene
        if best != attempt.shown and isinstance(present, AlgorithmScene):
            attempt.shown = best
            scene = attempt.tuning.applied_to(present, best)
            self._expected = self._state_of(scene)
            self._revise(scene, attempt.tuning.applied_to(present, None), attempt.gesture)

    def _fail(self, attempt: _Attempt, error: BaseException) -> None:
        """Put the user's own settings back, and say why."""
        self._show(attempt, None)
        self._drop()
        cause = user_code.explained(error) or (str(error) if isinstance(error, SettingError) else "")
        self._conclude(f"Tuning failed, so your settings stay. {cause}".strip(), attempt.racer)
        if not cause:
            self._player.failed.emit("".join(traceback.format_exception(error)))
