"""Handing a study's runs to an executor, a few at a time."""

import math
import os
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from hsgui import __version__
from hsgui.analysis.batch.executors import (
    check_workers,
    explaining_lost_workers,
    is_dask_client,
    perform_in_worker,
    pickled,
    processes_for,
)
from hsgui.analysis.batch.failures import Failure
from hsgui.analysis.batch.runs import Results, Setting, perform
from hsgui.analysis.batch.termination import Termination
from hsgui.problems.user.noise import UsersSeeds
from hsgui.support.checks import SettingError
from hsgui.support.streams.global_streams import lock_released

# Work is counted in coordinates: a run's evaluations times its problem's variables.
_WORK_PER_TASK = 400_000  # short runs are sent together, in tasks of about this much work
_MOST_RUNS_PER_TASK = 100
_PYTHON_COST = 10_000  # Python code may be as slow as a simulation, so it counts as enough work to be sent alone
_QUEUED_PER_WORKER = 6
_CLUSTER_CHECK_SECONDS = 1
_WAIT_SECONDS = 0.2  # how long `finish` waits for a result before it looks for signals and lost workers


def cores() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _work_per_run(setting: Setting) -> int:
    cost = _PYTHON_COST if setting.runs_python else 1
    return setting.evaluations * setting.problem.dim * cost


def _has_results(future: Future[Any]) -> bool:
    """Wait for a task, and return whether it succeeded."""
    return not future.cancelled() and future.exception() is None and not isinstance(future.result(), Failure)


class _Task(NamedTuple):
    """Some runs of one setting, which a worker makes in one go."""

    results: Results  # where they belong
    numbers: list[int]


class _Progress(NamedTuple):
    """How much work was left at one moment."""

    time: float
    work_left: int


def _remaining_tasks(all_results: Sequence[Results]) -> Iterator[_Task]:
    """Yield the runs that are not done, a few of each setting in turn, so that a cancelled study is still fair."""
    waiting = [(results, np.flatnonzero(~results.records["done"])) for results in all_results]
    runs_that_fit = min((_WORK_PER_TASK // _work_per_run(results.setting) for results in all_results), default=1)
    task_size = min(max(1, runs_that_fit), _MOST_RUNS_PER_TASK)
    most_waiting = max((len(numbers) for _, numbers in waiting), default=0)
    for first in range(0, most_waiting, task_size):
        for results, numbers in waiting:
            if first < len(numbers):
                yield _Task(results, numbers[first : first + task_size].tolist())


class RunQueue:
    """Makes the runs that are missing from some Results, in parallel, and fills them in.

    Each run has its own seed and its own row in the results, so neither the order nor the workers can change it.
    The kernels release the GIL, so by default the workers are threads. Any executor or Dask client may be given.
    """

    def __init__(self, results: Sequence[Results], workers: int | None = None, executor: Any = None) -> None:
        self.results = results
        self.total = sum(len(each.records) for each in results)
        self.done = sum(len(each.finished) for each in results)
        self.has_workers = True  # a cluster may have none for a while
        self._workers = workers or cores()
        self._users_executor = executor
        self._executor: Executor | None = None  # None before the work begins, and while it is paused
        self._stop = threading.Event()
        self._cluster_checked_at = -math.inf
        self._termination = Termination()
        self._users_seeds: dict[Setting, UsersSeeds] = {}
        self._tasks: Iterator[_Task] = iter(())  # those still to be submitted
        self._running: dict[Future[Any], _Task] = {}
        self._work_left = sum(
            _work_per_run(each.setting) * (len(each.records) - len(each.finished)) for each in results
        )
        self._at_first_result: _Progress | None = None

    @property
    def finished(self) -> bool:
        return self.done == self.total

    @property
    def seconds_left(self) -> float | None:
        """An estimate of the time still needed, or None if it is too early to tell.

        The pace is measured from the first result, which leaves out any compiling.
        """
        start = self._at_first_result
        if start is None or start.work_left == self._work_left:
            return None
        return (time.monotonic() - start.time) * self._work_left / (start.work_left - self._work_left)

    def work(self, seconds: float) -> None:
        """Keep the workers busy, and collect what finishes within `seconds`.

        If the process has been told to end, this raises SystemExit, so that the caller can `pause` and save.
        """
        try:
            self._submit_and_collect(seconds)
        finally:
            self._termination.exit_if_asked()

    def finish(self) -> None:
        """Make all the remaining runs, and wait for them."""
        try:
            while not self.finished:
                self.work(_WAIT_SECONDS)
        finally:
            self.pause()

    def pause(self) -> None:
        """Stop the workers, keeping every run that finished. `work` goes on from there."""
        try:
            with lock_released():
                self._stop_workers()
        finally:
            self._termination.stop_listening()

    def _submit_and_collect(self, seconds: float) -> None:
        """Start the workers if need be, top up their tasks, and wait up to `seconds` for any to finish."""
        if self._executor is None:
            self._executor = self._start()
            self._tasks = _remaining_tasks(self.results)
            self._stop = threading.Event()
        while len(self._running) < self._workers * _QUEUED_PER_WORKER:
            task = next(self._tasks, None)
            if task is None:
                break
            self._running[self._submit(self._executor, task)] = task
        if is_dask_client(self._users_executor):
            self._check_cluster()
        with lock_released():
            done = wait(self._running, seconds, FIRST_COMPLETED).done
        for future in done:
            self._collect(future)
        if self.finished:
            self.pause()

    def _start(self) -> Executor:
        """Prepare for the runs, and return the executor that is to make them."""
        self._termination.listen()
        # Read before any run begins, as a run in a thread puts its own states into the user's generators.
        self._users_seeds = {each.setting: each.setting.users_seeds for each in self.results}
        if is_dask_client(self._users_executor):
            self._check_cluster()
            check_workers(self._users_executor)
            return self._users_executor.get_executor(pure=False)
        settings = [each.setting for each in self.results]
        return (
            self._users_executor
            or processes_for(settings, self._workers)
            or ThreadPoolExecutor(self._workers, thread_name_prefix="study")
        )

    def _submit(self, executor: Executor, task: _Task) -> Future[Any]:
        setting = task.results.setting
        seeds = self._users_seeds[setting]
        with explaining_lost_workers():
            if isinstance(executor, ThreadPoolExecutor):
                return executor.submit(perform, setting, task.numbers, self._stop.is_set, seeds)
            return executor.submit(perform_in_worker, __version__, pickled(setting), task.numbers, seeds)

    def _check_cluster(self) -> None:
        """Count a Dask cluster's threads, at most once a second. Raise SettingError if its scheduler is gone.

        Workers may come and go. The scheduler gives a lost one's runs to another.
        """
        if time.monotonic() - self._cluster_checked_at <= _CLUSTER_CHECK_SECONDS:
            return
        client = self._users_executor
        try:
            if client.status != "running":
                raise OSError
            threads = sum(client.nthreads().values())
        except (OSError, RuntimeError):
            raise SettingError("the scheduler can no longer be reached; finished runs are kept") from None
        self._workers = max(1, threads)
        self.has_workers = threads > 0
        self._cluster_checked_at = time.monotonic()

    def _stop_workers(self) -> None:
        """Give up the unfinished tasks, collect the finished ones, and release the executor."""
        self._stop.set()
        in_threads = isinstance(self._executor, ThreadPoolExecutor)  # only they can be told to stop, and waited for
        in_our_processes = not in_threads and self._users_executor is None
        for future in list(self._running):
            if not in_our_processes and future.cancel():  # our own processes are killed instead
                continue
            if (in_threads or future.done()) and _has_results(future):
                self._collect(future)
        self._running.clear()
        if self._executor is not None:
            self._shut_down(self._executor)
        self._executor = None
        self._at_first_result = None

    def _shut_down(self, executor: Any) -> None:
        """Shut down an executor that this queue made. One that the user gave is left running."""
        if is_dask_client(self._users_executor):
            with suppress(Exception):  # the scheduler may be gone
                executor.shutdown(wait=False)
        elif self._users_executor is not None:
            return
        elif isinstance(executor, ThreadPoolExecutor):
            executor.shutdown()
        else:
            executor.shutdown(kill_workers=True)

    def _collect(self, future: Future[Any]) -> None:
        """Put a finished task's runs into their results, or raise what went wrong in it."""
        results, numbers = self._running.pop(future)
        with explaining_lost_workers():
            outcome = future.result()
        if isinstance(outcome, Failure):
            raise outcome.as_exception()
        if isinstance(outcome, Results):
            part = outcome
        else:  # another process sends back only the arrays, by name
            part = Results(results.setting, len(numbers))
            vars(part).update(outcome)
        results.copy_runs_from(part, numbers)
        self.done += len(part.finished)
        self._work_left -= _work_per_run(results.setting) * len(part.finished)
        if self._at_first_result is None:
            self._at_first_result = _Progress(time.monotonic(), self._work_left)
