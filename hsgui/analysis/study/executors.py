"""Where a study's runs are made: in threads, in processes, or on a Dask cluster."""

import pickle
import sys
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from hsgui import __version__, extras, user_code
from hsgui.analysis.study.runs import ARRAYS, Setting, perform
from hsgui.checks import SettingError

_CONNECT_SECONDS = 10


def pickled(setting: Setting) -> bytes:
    """It takes lambdas, and functions defined in a script or a notebook, with it."""
    import cloudpickle

    try:
        return cloudpickle.dumps(setting)
    except Exception as error:
        raise SettingError(f"{setting.problem.label} cannot be sent to another process: {error}") from None


def perform_elsewhere(version: str, setting: bytes, numbers: list[int]) -> dict[str, Any]:
    if version != __version__:
        raise SettingError(f"a worker has hsgui {__version__}, and this is {version}: install the same on both")
    try:
        part = perform(pickle.loads(setting), numbers)
    except (Exception, SystemExit) as error:
        if place := user_code.explained(error):  # the traceback stays behind
            user_code.blame(error, place)
        raise
    return {name: getattr(part, name) for name in ARRAYS}


def processes_for(settings: list[Setting], workers: int) -> Executor | None:
    """Python's threads take turns, so Python functions get processes, where they can be sent to them."""
    if workers == 1 or getattr(sys, "frozen", False) or not any(each.runs_python for each in settings):
        return None
    try:
        for setting in {each.problem: each for each in settings}.values():
            pickled(setting)
    except SettingError as error:
        print(f"hsgui: {error}. Its runs are made one at a time.", file=sys.stderr)
        return None
    import loky

    return loky.ProcessPoolExecutor(workers, env={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"})


def is_client(executor: object) -> bool:
    return hasattr(executor, "get_executor") and hasattr(executor, "nthreads")


def check_workers(client: Any) -> None:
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
    """A Dask client, or None without an address."""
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
