"""Playing a compare scene. A position is a count of finished runs, and only ever rises."""

import time
from dataclasses import dataclass, replace
from importlib import import_module
from itertools import product
from typing import Any

from hsgui.analysis.batch.queue import RunQueue
from hsgui.analysis.batch.runs import Setting, perform
from hsgui.analysis.papers.reproduction import recorded_report
from hsgui.playback.base import Playback
from hsgui.playback.frame import Frame
from hsgui.scene.display import Display
from hsgui.scene.unused_keys import UnusedKeys
from hsgui.scene.views import CompareScene
from hsgui.studies.keeper import NO_STORAGE, Keeper, Storage
from hsgui.studies.reuse import NOTHING_REUSED, Reuse
from hsgui.studies.run_store import RunStore
from hsgui.studies.study import Findings, Study
from hsgui.support.compiling import is_compiling

_SAVE_EVERY_SECONDS = 1.0
_EXTRA_WAIT_FACTOR = 10  # times as long as the last save took, so that a large study saves less often


def _without_presentation(scene: CompareScene) -> CompareScene:
    """Return the scene without what affects only how it is shown."""
    return replace(scene, position=0, display=Display(), title="", speed=None, unused_keys=UnusedKeys())


def _time_left_in_words(seconds: float) -> str:
    if seconds < 90:
        return f"about {max(1, round(seconds))} s left"
    if seconds < 90 * 60:
        return f"about {round(seconds / 60)} min left"
    return f"about {round(seconds / 3600):,} h left"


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
        self._starts_empty = False  # whether the next study must not reuse any runs
        self._study: Study | None = None
        self._has_begun = False  # whether any run of this study has been asked for
        self._is_running = False
        self._next_save_at = 0.0

    def show(self, scene: CompareScene) -> None:
        self.scene = scene
        if self._starts_empty or self._has_new_storage or not self._is_on_show(scene):
            self.rest()
            self._study = self._next_study(scene)
            self._queue = RunQueue(self._study.results, self._workers, self._executor)
            self._has_begun = False
        self.position = self._queue.done

    def _is_on_show(self, scene: CompareScene) -> bool:
        """Return whether the present study serves the scene."""
        if self._study is None:
            return False
        present = self._study.scene
        return _without_presentation(present) == _without_presentation(scene) and present.results == scene.results

    def _next_study(self, scene: CompareScene) -> Study:
        """Return a study of the scene, which reuses the present study's runs unless those were discarded."""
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
        if not self.scene.table:
            for problem, config in product(self.scene.problems, self.scene.configs):
                perform(Setting(problem, config, evaluations=config.hms + 1, seed=0), [0])
        import_module("scipy.stats")

    def approach(self, position: int, seconds: float) -> bool:
        """Make runs for about `seconds`. A study can be shown after any number of runs, so this returns True."""
        if self._queue.done < min(position, self.last) and self._study is not None:
            self._has_begun = True
            self._is_running = True
            self._queue.work(seconds)
            self.position = self._queue.done
            self._save_if_due()
        return True

    def _save_if_due(self) -> None:
        started = time.monotonic()
        if self._queue.finished or started > self._next_save_at:
            self.keeper.save()
            ended = time.monotonic()
            self._next_save_at = ended + _SAVE_EVERY_SECONDS + _EXTRA_WAIT_FACTOR * (ended - started)

    def save(self) -> None:
        if self._study is not None:
            self.keeper.save()

    def after(self, generations: int) -> int:
        return self.position + 1

    def before(self) -> int:
        return self.position

    def rest(self) -> bool:
        was_running = self._is_running
        self._is_running = False
        if was_running and self._study is not None:
            self._queue.pause()
            self.keeper.save()
            self.position = self._queue.done
        return was_running

    @property
    def progress(self) -> str:
        """Words such as "12 of 300 runs · about 40 s left"."""
        done = f"{self.position:,} of {self.last:,} runs"
        if not self._is_running:
            return done
        if not self._queue.has_workers:
            return f"{done} · waiting for a worker"
        if is_compiling():
            return f"{done} · compiling, the first time only"
        seconds_left = self._queue.seconds_left
        return done if seconds_left is None else f"{done} · {_time_left_in_words(seconds_left)}"

    def frame(self) -> Frame[CompareScene]:
        """Return the findings so far. A paper's table shows the runs that came with the app, until its own begin."""
        assert self._study is not None
        scene = replace(self.scene, position=self.position)
        if scene.table and not (self._has_begun or self._queue.finished):
            content: Findings = recorded_report(scene.table, scene.equal_evaluations, scene.fitted)
            reuse = NOTHING_REUSED
        else:
            content = self._study.findings()
            reuse = self.keeper.reuse
        return StudyFrame(
            scene=scene,
            first=0,
            last=self.last,
            progress=self.progress,
            content=content,
            reuse=reuse,
            saving_trouble=self.keeper.trouble,
        )
