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
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def _code_fingerprint() -> bytes:
    """Return a hash of the source code on which the results of a run depend."""
    # The fingerprint does not follow `from package import module`, which is how kernels and functions are reached.
    objectives = {function.value.__module__ for function in FUNCTIONS.values()}
    return compiling.fingerprint([Setting.__module__, "hsgui.engine.kernels", *objectives]).encode()


def _key(setting: Setting) -> int:
    """Return a 62-bit hash of a setting, to which a run's number can be added without overflow.

    The problem's data count too, as the files in a data folder can change while its name stays.
    """
    problem = setting.problem.build()
    identity = repr((setting, problem.optimum)).encode() + problem.bounds.tobytes() + problem.instance.data.tobytes()
    return int.from_bytes(hashlib.sha256(identity).digest()[:8]) >> 2


def _finished_rows(key: int, results: Results) -> np.ndarray:
    numbers = np.flatnonzero(results.records["done"])
    rows = np.zeros(len(numbers), _ROW)
    rows["key"] = key + numbers
    rows["record"] = results.records[numbers]
    return rows


class SavedRuns:
    """A file in the cache that keeps the finished runs of some Results. Making one fills them in from that file.

    The file is a checksum, and then a row for each run, sorted by key. One file holds many settings, because each
    write waits for the disk.
    """

    def __init__(self, name: str, results: Sequence[Results]) -> None:
        self.path = files.cache_folder() / "papers" / f"{name}.runs"
        self._code_fingerprint = _code_fingerprint()
        self._keyed_results = [(_key(each.setting), each) for each in results]
        self._fill_in_results()
        self._saved_count = self._finished_count()
        self.made = datetime.now().astimezone()  # when the latest of the runs that it found was saved
        with suppress(OSError):
            self.made = datetime.fromtimestamp(self.path.stat().st_mtime).astimezone()

    def save(self) -> None:
        """Add any newly finished runs to the file. A file that cannot be written is no error."""
        finished_count = self._finished_count()
        if finished_count == self._saved_count:
            return
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with files.locked(self.path), files.replacing(self.path) as draft:
                ours = [_finished_rows(key, results) for key, results in self._keyed_results]
                # What is on disk stays: it may be another table's, or a longer job's.
                rows = np.concatenate([*ours, self._read()])
                _, first_with_each_key = np.unique(rows["key"], return_index=True)
                payload = rows[first_with_each_key].tobytes()
                draft.write_bytes(self._checksum(payload) + payload)
            self._saved_count = finished_count

    def _fill_in_results(self) -> None:
        rows = self._read()
        keys = rows["key"].copy()  # contiguous, so that each search need not copy it
        for key, results in self._keyed_results:
            first, end = np.searchsorted(keys, (key, key + len(results.records)))
            found = rows[first:end]
            results.records[found["key"] - key] = found["record"]

    def _finished_count(self) -> int:
        return sum(int(np.count_nonzero(results.records["done"])) for _, results in self._keyed_results)

    def _checksum(self, payload: bytes) -> bytes:
        """Hash the rows together with our code, so that neither a damaged file nor other code's runs will match."""
        return hashlib.sha256(self._code_fingerprint + payload).digest()

    def _read(self) -> np.ndarray:
        """Return the file's rows, or none if it is missing or its checksum does not match."""
        with suppress(OSError):
            content = self.path.read_bytes()
            payload = content[_CHECKSUM_BYTES:]
            if content[:_CHECKSUM_BYTES] == self._checksum(payload):
                return np.frombuffer(payload, _ROW)
        return np.zeros(0, _ROW)
