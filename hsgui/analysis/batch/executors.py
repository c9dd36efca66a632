"""Where a study's runs are made: in threads, in processes, or on a Dask cluster."""

import pickle
import sys
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from contextlib import contextmanager
from typing import Any

import numpy as np

from hsgui import __version__
from hsgui.analysis.batch.failures import Failure
from hsgui.analysis.batch.processes import process_pool
from hsgui.analysis.batch.runs import ARRAYS, Setting, perform
from hsgui.analysis.batch.sending import portable_pickle
from hsgui.problems.user.noise import UsersSeeds
from hsgui.support import extras, user_code
from hsgui.support.checks import SettingError
from hsgui.support.streams.dask_streams import give_dask_its_own_random

_CONNECT_SECONDS = 10


def pickled(setting: Setting) -> bytes:
    """Pickle a setting for another process, or raise SettingError if that cannot be done."""
    try:
        return portable_pickle(setting)
    except Exception as error:
        raise SettingError(f"{setting.problem.label} cannot be sent to another process: {error}") from None


def _unpickled(setting: bytes) -> Setting:
    try:
        return pickle.loads(setting)
    except ImportError as error:
        raise SettingError(f"a worker cannot import what the study needs: {error}") from None


def perform_in_worker(
    version: str, setting: bytes, numbers: list[int], seeds: UsersSeeds
) -> dict[str, np.ndarray] | Failure:
    """Make the numbered runs in a worker process. Return their arrays by name, or what went wrong."""
    if version != __version__:
        raise SettingError(f"a worker has hsgui {__version__}, and this is {version}: install the same on both")
    try:
        unpickled = _unpickled(setting)
        if unpickled.runs_python:
            give_dask_its_own_random()
        part = perform(unpickled, numbers, seeds=seeds)
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        return Failure.of(error)
    return {name: getattr(part, name) for name in ARRAYS}


@contextmanager
def explaining_lost_workers() -> Iterator[None]:
    """Turn an executor's own errors into a SettingError that says what happened."""
    try:
        yield
    except Exception as error:
        if user_code.explained(error):
            raise
        if _is_killed_dask_worker(error):
            cause = "every worker that tried one of the runs died, as when the code crashes or uses too much memory"
        elif isinstance(error, CancelledError | BrokenExecutor):
            cause = f"the workers were lost ({type(error).__name__})"
        else:
            raise
        raise SettingError(f"{cause}; finished runs are kept") from None


def _is_killed_dask_worker(error: Exception) -> bool:
    distributed = sys.modules.get("distributed")  # if nothing has imported Dask, the error cannot be Dask's
    return isinstance(error, getattr(distributed, "KilledWorker", ()))


def processes_for(settings: list[Setting], workers: int) -> Executor | None:
    """Return a pool of processes if these settings need one and can be sent to it. Otherwise return None.

    Threads take turns at running Python code, so settings that have any gain only from processes.
    """
    is_bundled_app = getattr(sys, "frozen", False)
    if workers == 1 or is_bundled_app or not any(each.runs_python for each in settings):
        return None
    one_for_each_problem = {each.problem: each for each in settings}.values()
    try:
        for setting in one_for_each_problem:
            pickled(setting)
    except SettingError as error:
        print(f"hsgui: {error}. Its runs are made one at a time.", file=sys.stderr)
        return None
    return process_pool(workers)


def is_dask_client(executor: object) -> bool:
    return hasattr(executor, "get_executor") and hasattr(executor, "nthreads")


def check_workers(client: Any) -> None:
    """Raise SettingError unless every worker of a Dask client has this version of hsgui."""

    def version() -> str:  # local, so that it reaches even a worker without hsgui
        try:
            return "hsgui " + __import__("hsgui").__version__
        except ImportError:
            return "no hsgui"

    for worker, found in client.run(version, on_error="ignore").items():
        if found != f"hsgui {__version__}":
            raise SettingError(f"the worker at {worker} has {found}, and this is hsgui {__version__}")


@contextmanager
def connected(address: str | None) -> Iterator[Any]:
    """Connect to the Dask scheduler at an address, and yield its client. With no address, yield None."""
    if address is None:
        yield None
        return
    distributed = extras.require("distributed", "--scheduler")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise SettingError(f"the scheduler at {address} cannot be reached: {str(error).splitlines()[0]}") from None
    with client:
        yield client
