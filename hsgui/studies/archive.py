"""Reading and writing the zip archives that hold runs: .study files, and the files of a RunStore.

Each setting's runs are in a folder named after its key. docs/studies.md gives the format.
"""

import json
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np

from hsgui import __version__
from hsgui.analysis.batch.runs import ARRAYS, RECORD, Results, Setting
from hsgui.scene.toml_file import MAX_BYTES, parse_bytes
from hsgui.studies.reuse import Provenance
from hsgui.support import checks
from hsgui.support.checks import SettingError

FORMAT = 1
_LARGEST_FORMAT = 10**9  # any higher number is a mistake, not a newer format
_ARRAY_HEADER_BYTES = 4096


@dataclass(frozen=True)
class StoredRuns:
    """One setting's runs, and where they came from."""

    results: Results
    provenance: Provenance


class ArchiveReader:
    """An archive that is open for reading. No member is unpacked beyond the size that a valid one can have.

    Attributes:
        keys: The key of each setting that has a folder in the archive.
    """

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in archive.infolist()):
            raise SettingError("it is packed in a way that hsgui does not read: zip it with the usual method, deflate")
        header = json.loads(self._read("study.json", MAX_BYTES))
        version = checks.count("format", header["format"], 1, _LARGEST_FORMAT)
        if version > FORMAT:
            raise SettingError(f"format {version} is newer than this hsgui reads ({FORMAT}): upgrade hsgui")
        self.keys = list(dict.fromkeys(name.partition("/")[0] for name in archive.namelist() if "/" in name))

    def scene_bytes(self) -> bytes:
        """Return the text of the scene."""
        return self._read("scene.toml", MAX_BYTES)

    def scene_table(self) -> dict[str, Any]:
        """Return the scene as a parsed TOML table. Unlike making a Scene of it, this runs no code."""
        return parse_bytes(self.scene_bytes())

    def check_whole(self) -> None:
        """Raise SettingError if any member fails its checksum."""
        if damaged := self._archive.testzip():
            raise SettingError(f"it is damaged, in {damaged}")

    def finished_numbers(self, key: str) -> np.ndarray:
        """Return the numbers of the finished runs under a key."""
        return np.flatnonzero(self._records(key)["done"])

    def runs(self, key: str, setting: Setting) -> StoredRuns:
        """Return all the runs under a key, which must be a key of `setting`."""
        records = self._records(key)
        results = Results(setting, len(records))
        results.records[:] = records
        for name in ("curves", "arrivals"):
            array = getattr(results, name)
            array[:] = self._array(f"{key}/{name}.npy", array.nbytes)
        return StoredRuns(results, self._provenance(key))

    def copy_runs(self, key: str, writer: zipfile.ZipFile) -> None:
        """Copy a key's members into another archive, as they are."""
        for member in self._archive.infolist():
            if member.filename.startswith(f"{key}/"):
                copy = zipfile.ZipInfo(member.filename, member.date_time)
                copy.compress_type = zipfile.ZIP_DEFLATED
                with self._archive.open(member) as source, writer.open(copy, "w") as destination:
                    shutil.copyfileobj(source, destination)

    def _provenance(self, key: str) -> Provenance:
        try:
            about = json.loads(self._read(f"{key}/about.json", MAX_BYTES))
        except KeyError:  # release 1.1.0 wrote none
            written = datetime(*self._archive.getinfo(f"{key}/records.npy").date_time)
            return Provenance(made=written.astimezone(), data=None)
        data = None if about["data"] is None else dict(about["data"])
        return Provenance(made=datetime.fromisoformat(about["made"]).astimezone(), data=data)

    def _records(self, key: str) -> np.ndarray:
        return self._array(f"{key}/records.npy", checks.MAX_RUNS * RECORD.itemsize)

    def _array(self, name: str, most_bytes: int) -> np.ndarray:
        return np.load(BytesIO(self._read(name, most_bytes + _ARRAY_HEADER_BYTES)))

    def _read(self, name: str, most_bytes: int) -> bytes:
        """Unpack a member, or raise SettingError if it is larger than `most_bytes`."""
        with self._archive.open(name) as member:
            content = member.read(most_bytes + 1)
        if len(content) > most_bytes:
            raise SettingError(f"its {name} is larger than the limit of {most_bytes:,} bytes")
        return content


@contextmanager
def reading(path: Path) -> Iterator[ArchiveReader]:
    """Open an archive. Whatever goes wrong within the block becomes a SettingError that names the file."""
    with checks.naming(path):
        try:
            with zipfile.ZipFile(path) as archive:
                yield ArchiveReader(archive)
        except SettingError:
            raise
        except OSError as error:
            raise SettingError(f"cannot be read: {error.strerror or error}") from None
        except Exception:  # zipfile, zlib, json and numpy each raise their own kinds of error
            raise SettingError("this is not a study’s file, or it is damaged") from None


@contextmanager
def writing(target: Path | BytesIO) -> Iterator[zipfile.ZipFile]:
    """Open a new archive for writing, with the member that states its format already in it."""
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as writer:
        writer.writestr("study.json", json.dumps({"format": FORMAT, "hsgui": __version__}))
        yield writer


def write_runs(writer: zipfile.ZipFile, key: str, runs: StoredRuns) -> None:
    """Add one setting's runs to an archive."""
    # Runs may finish meanwhile, so the records go first: any run that they mark as done has its curves by then.
    for name in reversed(ARRAYS):
        content = BytesIO()
        np.save(content, getattr(runs.results, name))
        writer.writestr(f"{key}/{name}.npy", content.getvalue())
    about = {"made": runs.provenance.made.isoformat(timespec="seconds"), "data": runs.provenance.data}
    writer.writestr(f"{key}/about.json", json.dumps(about))


def take_runs(results: Results, source: Results, only_missing: bool) -> int:
    """Copy the finished runs of `source` that fit into `results`, and return how many were copied."""
    shared = min(len(results.records), len(source.records))
    wanted = source.records["done"][:shared].copy()
    if only_missing:
        wanted &= ~results.records["done"][:shared]
    numbers = np.flatnonzero(wanted)
    for name in ARRAYS:
        getattr(results, name)[numbers] = getattr(source, name)[numbers]
    return len(numbers)


def merged(ours: StoredRuns, theirs: StoredRuns) -> StoredRuns:
    """Return our runs together with any others of the same setting. The older provenance stands for them all."""
    results = Results(ours.results.setting, max(len(ours.results.records), len(theirs.results.records)))
    take_runs(results, ours.results, only_missing=False)
    added = take_runs(results, theirs.results, only_missing=True)
    is_older = added > 0 and theirs.provenance.made < ours.provenance.made
    return StoredRuns(results, theirs.provenance if is_older else ours.provenance)
