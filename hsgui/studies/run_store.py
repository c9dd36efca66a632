"""Keeping runs that the user has not saved to a file."""

import os
import time
import uuid
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from hsgui import __version__
from hsgui.analysis.batch.runs import Setting
from hsgui.studies import archive
from hsgui.studies.archive import StoredRuns
from hsgui.studies.study_key import has_key, key_of
from hsgui.support import files
from hsgui.support.checks import SettingError

MOST_BYTES = 200 * 2**20  # for a whole store
UNUSED_SECONDS = 90 * 24 * 3600  # runs that nobody has used for this long are removed


@dataclass(frozen=True)
class RunStore:
    """A folder with an archive for each setting, so that any later study with that setting finds its runs."""

    folder: Path
    keeps_finished: bool  # if not, it holds only the runs of long studies that were interrupted

    @classmethod
    def for_window(cls) -> "RunStore":
        """Return the window's store. It is in the settings folder, since a cache may be emptied at any time."""
        return cls(files.settings_folder() / "runs", keeps_finished=True)

    @classmethod
    def for_commands(cls) -> "RunStore":
        """Return the store of `hsgui compare` and `hsgui.compare`, whose callers expect new runs."""
        return cls(files.cache_folder() / "studies", keeps_finished=False)

    def load(self, setting: Setting) -> StoredRuns | None:
        """Return a setting's runs, or None if there are none that can be read."""
        with suppress(OSError, SettingError):
            if not has_key(setting):
                return None
            path = self._path(setting)
            if path.exists():
                with archive.reading(path) as reader:
                    runs = reader.runs(key_of(setting), setting)
                with suppress(OSError):
                    os.utime(path)  # mark it as just used, so that it is not pruned
                return runs
        return None

    def save(self, runs: StoredRuns) -> None:
        """Add a setting's runs to any that are there. Raise OSError if they cannot be written."""
        setting = runs.results.setting
        if not has_key(setting):
            return
        self.folder.mkdir(parents=True, exist_ok=True)
        # Not files.replacing, whose wait for the disk would be too slow for the hundreds of settings in a sweep.
        draft = self.folder / f"{uuid.uuid4().hex}.draft"
        with files.locked(draft):
            stored = self.load(setting)
            try:
                with archive.writing(draft) as writer:
                    archive.write_runs(writer, key_of(setting), archive.merged(runs, stored) if stored else runs)
                draft.replace(self._path(setting))
            finally:
                draft.unlink(missing_ok=True)

    def discard(self, setting: Setting) -> None:
        """Remove a setting's runs."""
        if has_key(setting):
            with suppress(OSError):
                self._path(setting).unlink()

    def prune(self, in_use: Collection[Setting]) -> None:
        """Remove runs that have long been unused, and the least recently used while the store is too large."""
        protected = {self._path(setting) for setting in in_use if has_key(setting)}
        statuses = {}
        for path in self.folder.glob("*"):
            with suppress(OSError):
                statuses[path] = path.stat()
        newest_first = sorted(statuses, key=lambda path: -statuses[path].st_mtime)
        total_bytes = 0
        for path in newest_first:
            status = statuses[path]
            total_bytes += status.st_size
            is_old = time.time() - status.st_mtime > UNUSED_SECONDS
            if (is_old or total_bytes > MOST_BYTES) and path not in protected:
                with suppress(OSError):
                    path.unlink()

    def _path(self, setting: Setting) -> Path:
        """Return the setting's file. Each version has its own, since another may have corrected an algorithm."""
        return self.folder / f"{key_of(setting)}-{__version__}.zip"
