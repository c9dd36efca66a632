"""Starting worker processes that import nothing from the working folder by accident, and end with this process."""

import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

# Without this variable, a new Python looks for modules in the working folder first, and would run a random.py there.
# A worker is given this process's sys.path once it has started, so it still finds the modules beside a script.
_SAFE_PATH = "PYTHONSAFEPATH"
_ONE_THREAD_EACH = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
_LOOK_EVERY_SECONDS = 0.2


def process_pool(workers: int) -> Executor:
    """Return a pool of worker processes, in each of which numerical libraries use one thread."""
    import loky

    _start_resource_trackers()
    return loky.ProcessPoolExecutor(
        workers,
        initializer=_prepare_worker,
        initargs=(os.getpid(), os.environ.get(_SAFE_PATH)),
        env=_ONE_THREAD_EACH | {_SAFE_PATH: "1"},
    )


def _start_resource_trackers() -> None:
    """Start the processes that tidy up after loky. They take this process's environment, rather than the workers'."""
    from multiprocessing import resource_tracker

    from loky.backend import resource_tracker as lokys_resource_tracker

    with _safe_path():
        lokys_resource_tracker.ensure_running()
        if sys.platform != "win32":
            resource_tracker.ensure_running()


@contextmanager
def _safe_path() -> Iterator[None]:
    """Set PYTHONSAFEPATH for the processes that are started inside this context."""
    before = os.environ.get(_SAFE_PATH)
    os.environ[_SAFE_PATH] = "1"
    try:
        yield
    finally:
        _restore_safe_path(before)


def _restore_safe_path(value: str | None) -> None:
    if value is None:
        os.environ.pop(_SAFE_PATH, None)
    else:
        os.environ[_SAFE_PATH] = value


def _prepare_worker(parent: int, safe_path: str | None) -> None:
    """In a new worker, put back the parent's own PYTHONSAFEPATH, and start to watch for the parent's end."""
    _restore_safe_path(safe_path)  # an objective may start a Python script that imports from its own folder
    threading.Thread(target=_exit_after, args=[parent], name="parent watcher", daemon=True).start()


def _exit_after(parent: int) -> None:
    """End this worker once its parent has ended. A parent that is killed cannot say so."""
    if sys.platform == "win32":  # where a process keeps its parent's id, and is given a handle to wait on
        multiprocessing.parent_process().join()
    else:
        while os.getppid() == parent:
            time.sleep(_LOOK_EVERY_SECONDS)
    os._exit(1)
