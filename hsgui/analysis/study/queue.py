"""Handing a study's runs to an executor, a few at a time."""

import os
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait

import numpy as np

from hsgui.analysis.study.runs import Results, perform

_TASK_COORDINATES = 400_000  # short runs travel together, in tasks of about this much work
_QUEUED_PER_WORKER = 6


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _work_of(results: Results) -> int:
    return results.setting.evaluations * results.setting.problem.dim


class RunQueue:
    """Each run has its own seed and its own place in the results, so neither order nor workers can change them.

    The kernels release the GIL, so by default the workers are threads. Any other executor may be given.
    """

    def __init__(
        self, results: Sequence[Results], workers: int | None = None, executor: Executor | None = None
    ) -> None:
        self.results, self._workers = results, workers or cores()
        self.total = sum(len(each.records) for each in results)
        self.done = sum(len(each.finished) for each in results)
        self._given, self._executor = executor, executor
        self._stop = threading.Event()
        self._tasks: Iterator[tuple[Results, list[int]]] | None = None
        self._running: dict[Future[Results], tuple[Results, list[int]]] = {}
        self._work_left = sum(_work_of(each) * (len(each.records) - len(each.finished)) for each in results)
        self._timed_from: tuple[float, int] | None = None

    @property
    def finished(self) -> bool:
        return self.done == self.total

    @property
    def seconds_left(self) -> float | None:
        """Timed from the first result, which leaves out any compiling."""
        if self._timed_from is None or self._timed_from[1] == self._work_left:
            return None
        began, work_then = self._timed_from
        return (time.monotonic() - began) * self._work_left / (work_then - self._work_left)

    def work(self, seconds: float) -> None:
        """Keep the workers fed, and collect what finishes within `seconds`."""
        if self._tasks is None:
            self._tasks, self._stop = self._remaining(), threading.Event()
            self._executor = self._given or ThreadPoolExecutor(self._workers, "study")
        assert self._executor is not None
        cancelled = self._stop.is_set if isinstance(self._executor, ThreadPoolExecutor) else None
        while len(self._running) < self._workers * _QUEUED_PER_WORKER and (task := next(self._tasks, None)):
            self._running[self._executor.submit(perform, task[0].setting, task[1], cancelled)] = task
        for future in wait(self._running, seconds, FIRST_COMPLETED).done:
            self._collect(future)
        if self.finished:
            self.pause()

    def finish(self) -> None:
        try:
            while not self.finished:
                self.work(0.2)
        finally:
            self.pause()

    def pause(self) -> None:
        """Stop the workers, keeping every run that finished. `work` goes on from there."""
        self._stop.set()
        for future in list(self._running):
            if future.cancel() or future.exception() is not None:
                del self._running[future]
        for future in list(self._running):
            self._collect(future)
        if self._executor is not None and self._given is None:
            self._executor.shutdown()
        self._tasks = self._executor = self._timed_from = None

    def _collect(self, future: Future[Results]) -> None:
        results, numbers = self._running.pop(future)
        part = future.result()
        results.records[numbers], results.curves[numbers] = part.records, part.curves
        self.done += len(part.finished)
        self._work_left -= _work_of(results) * len(part.finished)
        self._timed_from = self._timed_from or (time.monotonic(), self._work_left)

    def _remaining(self) -> Iterator[tuple[Results, list[int]]]:
        """Round by round over the settings, so that a cancelled study is still a fair one."""
        waiting = [(each, np.flatnonzero(~each.records["done"])) for each in self.results]
        size = max(1, min((_TASK_COORDINATES // _work_of(each) for each in self.results), default=1))
        for first in range(0, max((len(numbers) for _, numbers in waiting), default=0), min(size, 100)):
            for each, numbers in waiting:
                if first < len(numbers):
                    yield each, numbers[first : first + min(size, 100)].tolist()
