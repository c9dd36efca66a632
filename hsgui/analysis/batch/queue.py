"""Handing a study's runs to an executor, a few at a time."""

import math
import os
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

import numpy as np

from hsgui import __version__
from hsgui.analysis.batch.executors import (
    check_workers,
    explaining_lost_workers,
    is_client,
    perform_elsewhere,
    pickled,
    processes_for,
)
from hsgui.analysis.batch.failures import Failure
from hsgui.analysis.batch.runs import Results, Setting, perform
from hsgui.analysis.batch.termination import Termination
from hsgui.problems.user.noise import UsersSeeds
from hsgui.support.checks import SettingError
from hsgui.support.streams.global_streams import lock_released

_TASK_COORDINATES = 400_000  # short runs travel together, in tasks of about this much work
_QUEUED_PER_WORKER = 6
_PYTHON_COST = 10_000  # unknown, and perhaps a simulation, so such runs travel alone


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _work_of(results: Results) -> int:
    return (
        results.setting.evaluations * results.setting.problem.dim * (_PYTHON_COST if results.setting.runs_python else 1)
    )


def _has_results(future: Future[Any]) -> bool:
    """Wait for a task, and return whether it succeeded."""
    return not future.cancelled() and future.exception() is None and not isinstance(future.result(), Failure)


class RunQueue:
    """Each run has its own seed and its own place in the results, so neither order nor workers can change them.

    The kernels release the GIL, so by default the workers are threads. Any executor or Dask client may be given.
    """

    def __init__(self, results: Sequence[Results], workers: int | None = None, executor: Any = None) -> None:
        self.results, self._workers = results, workers or cores()
        self.total = sum(len(each.records) for each in results)
        self.done = sum(len(each.finished) for each in results)
        self._given = executor
        self._executor: Any = None
        self._stop, self._watched_at, self.has_workers = threading.Event(), -math.inf, True
        self._termination = Termination()
        self._users_seeds: dict[Setting, UsersSeeds] = {}
        self._tasks: Iterator[tuple[Results, list[int]]] | None = None
        self._running: dict[Future[Any], tuple[Results, list[int]]] = {}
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
        """Keep the workers fed, and collect what finishes within `seconds`.

        If the process has been told to end, this raises SystemExit, so that the caller can `pause` and save.
        """
        try:
            self._feed_and_collect(seconds)
        finally:
            self._termination.exit_if_asked()

    def _feed_and_collect(self, seconds: float) -> None:
        if self._tasks is None:
            self._tasks, self._stop, self._executor = self._remaining(), threading.Event(), self._start()
        while len(self._running) < self._workers * _QUEUED_PER_WORKER and (task := next(self._tasks, None)):
            self._running[self._submit(task[0].setting, task[1])] = task
        if is_client(self._given):
            self._watch_cluster()
        with lock_released():
            done = wait(self._running, seconds, FIRST_COMPLETED).done
        for future in done:
            self._collect(future)
        if self.finished:
            self.pause()

    def _start(self) -> Any:
        self._termination.listen()
        # Read before any run begins, as a run in a thread puts its own states into the user's generators.
        self._users_seeds = {each.setting: each.setting.users_seeds for each in self.results}
        if is_client(self._given):
            self._watch_cluster()
            check_workers(self._given)
            return self._given.get_executor(pure=False)
        settings = [each.setting for each in self.results]
        return self._given or processes_for(settings, self._workers) or ThreadPoolExecutor(self._workers, "study")

    def _submit(self, setting: Setting, numbers: list[int]) -> Future[Any]:
        seeds = self._users_seeds[setting]
        with explaining_lost_workers():
            if isinstance(self._executor, ThreadPoolExecutor):
                return self._executor.submit(perform, setting, numbers, self._stop.is_set, seeds)
            return self._executor.submit(perform_elsewhere, __version__, pickled(setting), numbers, seeds)

    def _watch_cluster(self) -> None:
        """Workers may come and go. The scheduler gives a lost one's runs to another."""
        if time.monotonic() - self._watched_at > 1:
            try:
                if self._given.status != "running":
                    raise OSError
                threads = sum(self._given.nthreads().values())
            except (OSError, RuntimeError):
                raise SettingError("the scheduler can no longer be reached; finished runs are kept") from None
            self._workers, self.has_workers, self._watched_at = max(1, threads), threads > 0, time.monotonic()

    def finish(self) -> None:
        try:
            while not self.finished:
                self.work(0.2)
        finally:
            self.pause()

    def pause(self) -> None:
        """Stop the workers, keeping every run that finished. `work` goes on from there."""
        try:
            with lock_released():
                self._stop_workers()
        finally:
            self._termination.stop_listening()

    def _stop_workers(self) -> None:
        self._stop.set()
        in_threads = isinstance(self._executor, ThreadPoolExecutor)  # only they can be told to stop, and waited for
        for future in list(self._running):
            cancelled = (in_threads or self._given is not None) and future.cancel()
            if not cancelled and (in_threads or future.done()) and _has_results(future):
                self._collect(future)
        self._running.clear()
        if self._executor is not None and self._given is None:
            self._executor.shutdown(**{} if in_threads else {"kill_workers": True})
        elif self._executor is not None and is_client(self._given):
            with suppress(Exception):  # the scheduler may be gone
                self._executor.shutdown(wait=False)
        self._tasks = self._executor = self._timed_from = None

    def _collect(self, future: Future[Any]) -> None:
        results, numbers = self._running.pop(future)
        with explaining_lost_workers():
            outcome = future.result()
        if isinstance(outcome, Failure):
            raise outcome.as_exception()
        part = outcome if isinstance(outcome, Results) else Results(results.setting, len(numbers))
        vars(part).update({} if part is outcome else outcome)
        results.take(numbers, part)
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
