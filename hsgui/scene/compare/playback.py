"""Playing a compare scene. A position is a count of finished runs, and only ever rises."""

import time
from dataclasses import replace

from hsgui.analysis.study.batch import Batch
from hsgui.compiling import is_compiling
from hsgui.scene.compare.work import Work
from hsgui.scene.frame import Frame, Playback
from hsgui.scene.model import Display, Scene

_SAVE_EVERY_SECONDS = 1.0


def _essence(scene: Scene) -> Scene:
    return replace(scene, position=0, display=Display(), title="", speed=None)


def time_left(seconds: float | None) -> str:
    if seconds is None:
        return ""
    count, unit = (seconds, "s") if seconds < 90 else (seconds / 60, "min") if seconds < 5400 else (seconds / 3600, "h")
    return f" · about {max(1, round(count)):,} {unit} left"


class ComparePlayback(Playback):
    frame_seconds = 0.2  # statistics take time from the runs

    def __init__(self, workers: int | None = None) -> None:
        self._workers = workers
        self._work: Work | None = None
        self._busy, self._saved_at = False, 0.0

    def show(self, scene: Scene) -> None:
        self.scene = scene
        if self._work is None or _essence(self._work.scene) != _essence(scene):
            self.rest()
            self._work = Work(scene, self._work.results if self._work else None)
            self._batch = Batch(self._work.results, self._workers)
        self.position = self._batch.done

    @property
    def last(self) -> int:
        return self._batch.total

    def approach(self, position: int, seconds: float) -> bool:
        """Wherever it has got to is a fine place to stop, so it always arrives."""
        if self._batch.done < min(position, self.last) and self._work is not None:
            self._busy = True
            self._batch.work(seconds)
            self.position = self._batch.done
            if self._batch.finished or time.monotonic() - self._saved_at > _SAVE_EVERY_SECONDS:
                self._work.save()
                self._saved_at = time.monotonic()
        return True

    def after(self, generations: int) -> int:
        return self.position + 1

    def before(self) -> int:
        return self.position

    def rest(self) -> bool:
        was_busy, self._busy = self._busy, False
        if was_busy and self._work is not None:
            self._batch.pause()
            self._work.save()
            self.position = self._batch.done
        return was_busy

    @property
    def progress(self) -> str:
        state = " · compiling, the first time only" if is_compiling() else time_left(self._batch.seconds_left)
        return f"{self.position:,} of {self.last:,} runs{state * self._busy}"

    def frame(self) -> Frame:
        assert self._work is not None
        return Frame(
            replace(self.scene, position=self.position), 0, self.last, self.progress, content=self._work.findings()
        )
