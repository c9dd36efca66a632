"""Giving one user's code the process's module names, for libraries that pass code on by name.

pickle finds a class by its module's name, often from another thread, and the processes of multiprocessing and joblib
import that name for themselves. Code that uses such libraries therefore takes turns, and during its turn the names of
its neighbours mean its own modules and no others.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from hsgui.support.user_code import stand_ins
from hsgui.support.user_code.sources import Sources
from hsgui.support.user_code.stand_ins import Neighbours

_STARTS_PROCESSES = {"concurrent", "dask", "distributed", "joblib", "loky", "multiprocessing", "pathos", "ray"}
_PICKLES = {"cloudpickle", "dill", "pickle", "shelve", "torch"}
_REUSABLE_POOLS = ("joblib.externals.loky.reusable_executor", "loky.reusable_executor")
_turn = threading.RLock()


class SoleUse:
    """The turns of one version of a user's code."""

    _latest: "SoleUse | None" = None  # whose code any processes that are still running have imported

    def __init__(self, sources: Sources, importer: Neighbours) -> None:
        libraries = {name.partition(".")[0] for name in sources.mentions.modules}
        self._starts_processes = bool(libraries & _STARTS_PROCESSES)
        self.is_needed = self._starts_processes or bool(libraries & _PICKLES)
        self._importer = importer
        self._folder = str(sources.path.parent)
        self._added_folder = False
        self._names: list[str] = []
        if self.is_needed:
            with suppress(OSError):
                self._names = [each.stem for each in sources.path.parent.iterdir() if not each.name.startswith("__")]

    @contextmanager
    def entered(self) -> Iterator[None]:
        """Take a turn, if the code needs one."""
        if not self.is_needed:
            yield
            return
        with _turn:
            if self._starts_processes and SoleUse._latest is not self:
                self._take_over_processes()
            with stand_ins.serving(self._importer, self._names):
                yield

    def _take_over_processes(self) -> None:
        """Make new processes import from this folder, and end those that libraries keep for reuse."""
        previous = SoleUse._latest
        SoleUse._latest = self
        if previous is not None:
            if previous._added_folder and previous._folder in sys.path:
                sys.path.remove(previous._folder)
            for name in _REUSABLE_POOLS:
                if (pool := getattr(sys.modules.get(name), "_executor", None)) is not None:
                    pool.shutdown()  # the library then starts another
        self._added_folder = self._folder not in sys.path
        if self._added_folder:
            sys.path.append(self._folder)  # last, so that its files hide nothing
