"""Finished runs, kept on disk so that a long job can go on after it is stopped."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

import numpy as np

from hsgui.analysis.batch.runs import RECORD, Results, Setting
from hsgui.problems.builtin.catalogue import FUNCTIONS
from hsgui.support import compiling, files

# A run's key is its setting's key plus its number, so a setting's runs lie together once sorted.
_ROW = np.dtype([("key", "<i8"), ("record", RECORD)])
_SEAL_BYTES = hashlib.sha256().digest_size


def _code() -> bytes:
    # The fingerprint does not follow `from package import module`, which is how kernels and functions are reached.
    objectives = {function.value.__module__ for function in FUNCTIONS.values()}
    return compiling.fingerprint([Setting.__module__, "hsgui.engine.kernels", *objectives]).encode()


def _key(setting: Setting) -> int:
    """The instance counts too, as the files in a data folder can change while its name stays."""
    problem = setting.problem.build()
    identity = repr((setting, problem.optimum)).encode() + problem.bounds.tobytes() + problem.instance.data.tobytes()
    return int.from_bytes(hashlib.sha256(identity).digest()[:8]) >> 2


class SavedRuns:
    """One file holds many settings, because each write waits for the disk. Making one fills in `results`."""

    def __init__(self, name: str, results: Sequence[Results]) -> None:
        self.path, self._code = files.cache_folder() / "papers" / f"{name}.runs", _code()
        self._keyed = [(_key(each.setting), each) for each in results]
        rows = self._read()
        keys = rows["key"].copy()
        for key, each in self._keyed:
            found = rows[slice(*np.searchsorted(keys, (key, key + len(each.records))))]
            each.records[found["key"] - key] = found["record"]
        self._written = self._finished()
        self.made = datetime.now().astimezone()  # when the latest of the runs that it found was saved
        with suppress(OSError):
            self.made = datetime.fromtimestamp(self.path.stat().st_mtime).astimezone()

    def save(self) -> None:
        finished = self._finished()
        if finished == self._written:
            return
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with files.locked(self.path), files.replacing(self.path) as draft:
                # What is on disk stays: it may be another table's, or a longer job's.
                rows = np.concatenate([*(self._rows(key, each) for key, each in self._keyed), self._read()])
                payload = rows[np.unique(rows["key"], return_index=True)[1]].tobytes()
                draft.write_bytes(self._seal(payload) + payload)
            self._written = finished

    def _finished(self) -> int:
        return sum(int(np.count_nonzero(each.records["done"])) for _, each in self._keyed)

    @staticmethod
    def _rows(key: int, results: Results) -> np.ndarray:
        numbers = np.flatnonzero(results.records["done"])
        rows = np.zeros(len(numbers), _ROW)
        rows["key"], rows["record"] = key + numbers, results.records[numbers]
        return rows

    def _seal(self, payload: bytes) -> bytes:
        """It fails alike for a damaged file and for runs made by other code."""
        return hashlib.sha256(self._code + payload).digest()

    def _read(self) -> np.ndarray:
        with suppress(OSError):
            content = self.path.read_bytes()
            if content[:_SEAL_BYTES] == self._seal(payload := content[_SEAL_BYTES:]):
                return np.frombuffer(payload, _ROW)
        return np.zeros(0, _ROW)
