"""Taking a study's runs from wherever they were stored, and storing them as they finish."""

import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from hsgui.analysis.batch.runs import Results
from hsgui.analysis.papers.reproduction import Reproduction
from hsgui.scene.views import CompareScene
from hsgui.studies import study_file
from hsgui.studies.archive import StoredRuns, take_runs
from hsgui.studies.reuse import NOTHING_REUSED, Provenance, Reuse, Reused
from hsgui.studies.run_store import RunStore
from hsgui.studies.study_file import HoldsOtherRuns

_WORTH_RESUMING_SECONDS = 2.0


@dataclass(frozen=True)
class Storage:
    """Where a study's runs are kept: in the user's file, in a store, or nowhere."""

    file: Path | None = None
    store: RunStore | None = None
    restores: bool = True  # whether it begins with the store's runs


NO_STORAGE: Storage = Storage()


class Keeper(ABC):
    """Fills a study's results from storage as it is made, and writes them back in `save`.

    Attributes:
        reuse: What was taken from storage.
        trouble: A sentence on why runs could not be saved where they should be, or "".
    """

    reuse = NOTHING_REUSED
    trouble = ""

    @abstractmethod
    def save(self) -> None:
        """Store the runs that have finished since the last time."""

    @abstractmethod
    def discard(self) -> None:
        """Make way for new runs in place of those that were kept without the user's asking."""


class TableKeeper(Keeper):
    """Keeps the runs of a paper's table, which has a file of its own in the cache."""

    def __init__(self, reproduction: Reproduction, storage: Storage) -> None:
        self._reproduction = reproduction
        kept = {each.setting: each for each in reproduction.results if each.records["done"].any()}
        if not storage.restores:
            for results in kept.values():
                results.records[:] = 0
        elif kept and reproduction.saved is not None:
            provenance = Provenance(reproduction.saved.made, data={})
            file = reproduction.saved.path
            self.reuse = Reuse({key: Reused(len(each.finished), provenance, file) for key, each in kept.items()})

    def save(self) -> None:
        self._reproduction.save()

    def discard(self) -> None:
        """Leave the file, which other tables share. The same code can only make the same runs again."""


class RunKeeper(Keeper):
    """Keeps the runs of a study or a sweep."""

    def __init__(self, scene: CompareScene, results: Sequence[Results], storage: Storage, earlier: Reuse) -> None:
        """`earlier` describes the runs that `results` already have."""
        self._scene = scene
        self._results = {each.setting: each for each in results}
        self._store = storage.store
        # Absolute, because the user's objective may be running in another working folder when this is saved.
        self._file = None if storage.file is None else storage.file.absolute()
        self._began = time.monotonic()
        self._file_is_current = False
        carried = {setting: each for setting, each in earlier.by_setting.items() if setting in self._results}
        self.reuse = Reuse(
            {setting: replace(each, count=min(each.count, scene.runs)) for setting, each in carried.items()}
        )
        for path in dict.fromkeys([scene.results, self._file]):
            if path is not None and path.exists():
                self._take_from_file(path)
        if self._store is not None and storage.restores:
            self._take_from_store(self._store)
        self._saved_counts = self._finished_counts()

    def _take_from_file(self, path: Path) -> None:
        contents = study_file.contents_of(path, self._scene, list(self._results))
        if path == self._file and contents.has_others(self._scene.runs) and not contents.is_part:
            raise HoldsOtherRuns(path)
        taken = sum(self._take(runs, path) for runs in contents.runs.values())
        if path == self._file:
            self._file_is_current = taken == len(self._results) * self._scene.runs and not contents.has_older_keys
        # If the scene has been changed, then of course some runs are no longer wanted.
        if contents.is_part and len(contents.runs) < len(self._results):
            self.reuse = replace(self.reuse, unmatched=contents.unmatched, unmatched_file=path)

    def _take_from_store(self, store: RunStore) -> None:
        for setting, results in self._results.items():
            if not results.records["done"].all() and (runs := store.load(setting)):
                self._take(runs, None)

    def _take(self, runs: StoredRuns, file: Path | None) -> int:
        """Use stored runs, and return how many. A file's replace those in hand, as the user asked to see them."""
        setting = runs.results.setting
        taken = take_runs(self._results[setting], runs.results, only_missing=file is None)
        if taken:
            reused = Reused(taken, runs.provenance, file)
            if file is None and (before := self.reuse.by_setting.get(setting)):
                reused = replace(before, count=before.count + taken, file=None)
            self.reuse = replace(self.reuse, by_setting={**self.reuse.by_setting, setting: reused})
        return taken

    def _finished_counts(self) -> list[int]:
        return [int(each.records["done"].sum()) for each in self._results.values()]

    def save(self) -> None:
        counts = self._finished_counts()
        if self._file is not None:
            if counts != self._saved_counts or not self._file_is_current:
                self._save_to_file(self._file)
        elif self._store is not None and not self._save_to_store(self._store, counts):
            return
        self._saved_counts = counts

    def _save_to_file(self, path: Path) -> None:
        results = list(self._results.values())
        try:
            study_file.save(path, self._scene, results, self.reuse)
        except HoldsOtherRuns:
            nearby = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
            self._file = next(each for each in nearby if not each.exists())
            self.trouble = f"Another study has been written to {path.name}, so these runs are in {self._file.name}."
            self._save_to_file(self._file)
        self._file_is_current = True

    def _save_to_store(self, store: RunStore, counts: list[int]) -> bool:
        """Return whether the store is up to date."""
        is_finished = all(each == self._scene.runs for each in counts)
        if not store.keeps_finished:
            if is_finished:
                self.discard()
                return True
            if time.monotonic() - self._began < _WORTH_RESUMING_SECONDS:
                return False
        try:
            for results, now, before in zip(self._results.values(), counts, self._saved_counts, strict=True):
                if now != before:
                    store.save(StoredRuns(results, self.reuse.provenance_of(results.setting)))
        except OSError as error:
            if store.keeps_finished:
                self.trouble = f"These runs cannot be kept in {store.folder} ({error.strerror}): export the study."
            return False
        if counts != self._saved_counts:
            store.prune(self._results)
        self.trouble = ""
        return True

    def discard(self) -> None:
        """Remove the study's runs from the store. A file keeps its own."""
        if self._store is not None:
            for setting in self._results:
                self._store.discard(setting)
