"""Playing a compare scene. A position is a count of finished runs, and only ever rises."""

import time
from dataclasses import dataclass, replace
from importlib import import_module
from itertools import product
from typing import Any

from hsgui.analysis.batch.queue import RunQueue
from hsgui.analysis.batch.runs import Setting, perform
from hsgui.analysis.papers.reproduction import recorded_report
from hsgui.playback.frame import Frame, Playback
from hsgui.scene.display import Display
from hsgui.scene.unused_keys import UnusedKeys
from hsgui.scene.views import CompareScene
from hsgui.studies.keeper import NO_STORAGE, Keeper, Storage
from hsgui.studies.reuse import NOTHING_REUSED, Reuse
from hsgui.studies.run_store import RunStore
from hsgui.studies.study import Findings, Study
from hsgui.support.compiling import is_compiling

_SAVE_EVERY_SECONDS = 1.0


def _essence(scene: CompareScene) -> CompareScene:
    return replace(scene, position=0, display=Display(), title="", speed=None, unused_keys=UnusedKeys())


def time_left(seconds: float | None) -> str:
    if seconds is None:
        return ""
    count, unit = (seconds, "s") if seconds < 90 else (seconds / 60, "min") if seconds < 5400 else (seconds / 3600, "h")
    return f" · about {max(1, round(count)):,} {unit} left"


@dataclass(frozen=True, eq=False, kw_only=True)
class StudyFrame(Frame[CompareScene]):
    """A frame that also tells where its runs came from."""

    reuse: Reuse
    saving_trouble: str  # why the runs could not be saved where they should be, or ""


class ComparePlayback(Playback[CompareScene]):
    """Makes a study's runs, and saves them as it goes."""

    frame_seconds = 0.2  # statistics take time from the runs

    def __init__(self, workers: int | None = None, executor: Any = None, storage: Storage = NO_STORAGE) -> None:
        self._workers = workers
        self._executor = executor
        self._storage = storage
        self._has_new_storage = False
        self._starts_empty = False
        self._study: Study | None = None
        self._busy, self._saved_at = False, 0.0

    def show(self, scene: CompareScene) -> None:
        self.scene = scene
        if self._starts_empty or self._has_new_storage or not self._is_on_show(scene):
            self.rest()
            self._study = self._next_study(scene)
            self._queue, self._begun = RunQueue(self._study.results, self._workers, self._executor), False
        self.position = self._queue.done

    def _is_on_show(self, scene: CompareScene) -> bool:
        """Return whether the present study serves the scene."""
        if self._study is None:
            return False
        present = self._study.scene
        return _essence(present) == _essence(scene) and present.results == scene.results

    def _next_study(self, scene: CompareScene) -> Study:
        self._has_new_storage = False
        if self._starts_empty:
            self._starts_empty = False
            return Study(scene, storage=replace(self._storage, restores=False))
        if self._study is None:
            return Study(scene, storage=self._storage)
        return Study(scene, self._study.results, self._storage, self._study.keeper.reuse)

    def keep_results(self, restores: bool) -> None:
        storage = Storage(store=RunStore.for_window(), restores=restores)
        self._has_new_storage |= storage != self._storage
        self._storage = storage

    def discard_results(self) -> None:
        self.rest()
        if self._study is not None:
            self._study.keeper.discard()
        self._starts_empty = True

    @property
    def keeper(self) -> Keeper:
        """What stores the runs of the study on show."""
        assert self._study is not None
        return self._study.keeper

    @property
    def last(self) -> int:
        return self._queue.total

    def prepare(self) -> None:
        for problem, config in () if self.scene.table else product(self.scene.problems, self.scene.configs):
            perform(Setting(problem, config, config.hms + 1, 0), [0])
        import_module("scipy.stats")

    def approach(self, position: int, seconds: float) -> bool:
        """Wherever it has got to is a fine place to stop, so it always arrives."""
        if self._queue.done < min(position, self.last) and self._study is not None:
            self._busy = self._begun = True
            self._queue.work(seconds)
            self.position = self._queue.done
            if self._queue.finished or time.monotonic() - self._saved_at > _SAVE_EVERY_SECONDS:
                started = time.monotonic()
                self.keeper.save()
                self._saved_at = time.monotonic() + 10 * (time.monotonic() - started)  # a large study saves less often
        return True

    def save(self) -> None:
        if self._study is not None:
            self.keeper.save()

    def after(self, generations: int) -> int:
        return self.position + 1

    def before(self) -> int:
        return self.position

    def rest(self) -> bool:
        was_busy, self._busy = self._busy, False
        if was_busy and self._study is not None:
            self._queue.pause()
            self.keeper.save()
            self.position = self._queue.done
        return was_busy

    @property
    def progress(self) -> str:
        state = " · compiling, the first time only" if is_compiling() else time_left(self._queue.seconds_left)
        state = state if self._queue.has_workers else " · waiting for a worker"
        return f"{self.position:,} of {self.last:,} runs{state * self._busy}"

    def frame(self) -> Frame[CompareScene]:
        """A table shows the runs that came with the app, until others are asked for."""
        assert self._study is not None
        scene = replace(self.scene, position=self.position)
        if scene.table and not (self._begun or self._queue.finished):
            content: Findings = recorded_report(scene.table, scene.equal_evaluations, scene.fitted)
            reuse = NOTHING_REUSED
        else:
            content = self._study.findings()
            reuse = self.keeper.reuse
        trouble = self.keeper.trouble
        return StudyFrame(scene, 0, self.last, self.progress, content=content, reuse=reuse, saving_trouble=trouble)
