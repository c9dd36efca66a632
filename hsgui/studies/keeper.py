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

_WORTH_RESUMING_SECONDS = 2.0  # a command stores no runs until it has been at work this long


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
        """Remove the runs that were kept automatically, so that new ones are made."""


class TableKeeper(Keeper):
    """Keeps the runs of a paper's table, which has a file of its own in the cache."""

    def __init__(self, reproduction: Reproduction, storage: Storage) -> None:
        self._reproduction = reproduction
        # A Reproduction has already loaded whatever the cache has.
        kept = {each.setting: each for each in reproduction.results if each.records["done"].any()}
        if not storage.restores:
            for results in kept.values():
                results.records[:] = 0
        elif kept and reproduction.saved is not None:
            provenance = Provenance(reproduction.saved.made, data={})
            file = reproduction.saved.path
            self.reuse = Reuse(
                {setting: Reused(len(results.finished), provenance, file) for setting, results in kept.items()}
            )

    def save(self) -> None:
        self._reproduction.save()

    def discard(self) -> None:
        """Leave the file, which other tables share. The same code can only make the same runs again."""


class RunKeeper(Keeper):
    """Keeps the runs of a study or a sweep."""

    def __init__(self, scene: CompareScene, results: Sequence[Results], storage: Storage, earlier: Reuse) -> None:
        """Fill `results` from storage. `earlier` tells which of the runs that they already have came from there."""
        self._scene = scene
        self._results = {each.setting: each for each in results}
        self._store = storage.store
        # Absolute, because the user's objective may be running in another working folder when this is saved.
        self._file = None if storage.file is None else storage.file.absolute()
        self._began = time.monotonic()
        self._file_is_current = False
        self.reuse = Reuse(
            {
                setting: replace(reused, count=min(reused.count, scene.runs))
                for setting, reused in earlier.by_setting.items()
                if setting in self._results
            }
        )
        # The file that the scene was opened from, and the one to save to. They may be the same.
        for path in dict.fromkeys([scene.results, self._file]):
            if path is not None and path.exists():
                self._take_from_file(path)
        if self._store is not None and storage.restores:
            self._take_from_store(self._store)
        self._saved_counts = self._finished_counts()

    def _take_from_file(self, path: Path) -> None:
        """Use the runs in a .study file. Raise HoldsOtherRuns if saving to it would later lose some."""
        contents = study_file.contents_of(path, self._scene, list(self._results))
        saves_there = path == self._file
        if saves_there and contents.has_other_runs(self._scene.runs) and not contents.is_within_study:
            raise HoldsOtherRuns(path)
        taken = 0
        for runs in contents.runs.values():
            taken += self._take(runs, path)
        if saves_there:
            self._file_is_current = taken == len(self._results) * self._scene.runs and not contents.has_older_keys
        # Unmatched runs are worth a remark only if the scene still asks for them: then its code or data has changed.
        if contents.is_within_study and len(contents.runs) < len(self._results):
            self.reuse = replace(self.reuse, unmatched=contents.unmatched, unmatched_file=path)

    def _take_from_store(self, store: RunStore) -> None:
        for setting, results in self._results.items():
            if results.records["done"].all():
                continue
            if runs := store.load(setting):
                self._take(runs, file=None)

    def _take(self, runs: StoredRuns, file: Path | None) -> int:
        """Copy stored runs into the results, note them in `reuse`, and return how many were copied.

        Runs from a file replace those that the study has, since the user asked to see them. A store's only fill gaps.
        """
        setting = runs.results.setting
        is_from_store = file is None
        taken = take_runs(self._results[setting], runs.results, only_missing=is_from_store)
        if taken:
            before = self.reuse.by_setting.get(setting)
            if is_from_store and before is not None:
                reused = replace(before, count=before.count + taken, file=None)
            else:
                reused = Reused(taken, runs.provenance, file)
            self.reuse = replace(self.reuse, by_setting={**self.reuse.by_setting, setting: reused})
        return taken

    def _finished_counts(self) -> list[int]:
        return [int(each.records["done"].sum()) for each in self._results.values()]

    def save(self) -> None:
        counts = self._finished_counts()
        if self._file is not None:
            if counts != self._saved_counts or not self._file_is_current:
                self._save_to_file(self._file)
        elif self._store is not None:
            is_saved = self._save_to_store(self._store, counts)
            if not is_saved:
                return
        self._saved_counts = counts

    def _save_to_file(self, path: Path) -> None:
        """Write the study to its file. If another study has taken that, go on in a new file beside it."""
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
        """Store the settings whose `counts` of finished runs have changed. Return whether the store is up to date."""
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
