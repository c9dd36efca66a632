"""A study's file: its scene and its runs. Saving adds to the runs that the file has, and never drops one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from io import BytesIO
from pathlib import Path, PureWindowsPath
from typing import Any

import tomli_w

from hsgui.analysis.batch.runs import Results, Setting
from hsgui.problems.thresholds import ABSOLUTE_THRESHOLD
from hsgui.scene.model import Scene
from hsgui.scene.reading import scene_from
from hsgui.scene.toml_file import parse
from hsgui.scene.views import CompareScene
from hsgui.scene.writing import table_from
from hsgui.studies import archive
from hsgui.studies.archive import ArchiveReader, StoredRuns
from hsgui.studies.reuse import Reuse
from hsgui.studies.study_key import key_of, older_keys
from hsgui.support import checks, files
from hsgui.support.checks import SettingError
from hsgui.support.user_code import Consent

SUFFIX = ".study"
# Here a "table" is a scene as TOML has it. These keys of it apply to all of a study's runs.
_SHARED_SETTINGS = ("seed", "evaluations", "generations", "start", "threshold", "sweep")
PATH_KEYS = ("file", "data_dir")  # the keys of a problem or an algorithm whose values are paths


class HoldsOtherRuns(SettingError):
    """Raised when a study's file holds another study's runs, which saving would lose."""

    def __init__(self, path: Path) -> None:
        spare = path.with_stem(f"{path.stem}-2")  # a study saves here if another has taken its file
        hint = f", or {spare.name} if this study went on there" if spare.exists() else ""
        cause = "it holds runs of another seed or settings, which would be lost"
        super().__init__(f"{path}: {cause}: name another file{hint}")


@dataclass(frozen=True)
class Contents:
    """What a file holds for a study."""

    runs: dict[Setting, StoredRuns]
    unmatched_keys: list[str]  # those that have finished runs, but belong to none of the study's settings
    unmatched: int  # the number of those runs
    has_older_keys: bool  # some of `runs` are under keys of release 1.1.0, so the file should be written again
    is_within_study: bool  # the file's scene asks for nothing that the study does not
    covers_study: bool  # the file's scene asks for all that the study does

    def has_other_runs(self, runs: int) -> bool:
        """Return whether the file has finished runs that the study, with `runs` for each setting, has no place for."""
        has_more = any(each.results.records["done"][runs:].any() for each in self.runs.values())
        return has_more or self.unmatched > 0


def is_study(path: Path) -> bool:
    """Return whether a path is named as a study's file."""
    return path.suffix.lower() == SUFFIX


def seed_in(path: Path) -> int:
    """Return the seed of a file's study."""
    with archive.reading(path) as reader:
        return checks.count("seed", reader.scene_table().get("seed", CompareScene.seed), 0, checks.MAX_SEED)


def with_released_threshold(scene: CompareScene, path: Path) -> CompareScene:
    """Give a scene that names no threshold the default of release 1.1.0, if the file's runs were made under that.

    That release judged every problem by one default. A run's key holds its threshold, so no other can resume them.
    """
    if scene.threshold is not None or not path.stat().st_size:
        return scene
    with archive.reading(path) as reader:
        stored = reader.scene_table().get("threshold")
    return replace(scene, threshold=ABSOLUTE_THRESHOLD) if stored == ABSOLUTE_THRESHOLD else scene


def load_study(path: Path, allow_code: Consent = False) -> Scene:
    """Return a file's scene, which will take its runs from the file."""
    folder = path.absolute().parent
    with archive.reading(path) as reader:
        table = reader.scene_table()
        for entry in (*_entries(table, "problem"), *_entries(table, "algorithm")):
            for key in PATH_KEYS:
                if isinstance(entry.get(key), str):
                    entry[key] = _relocated(entry[key], folder)
        scene = scene_from(table, folder, allow_code)
        reader.check_whole()
    return replace(scene, results=path.absolute()) if isinstance(scene, CompareScene) else scene


def _relocated(stored: str, folder: Path) -> str:
    """Return where a file or folder is now, if its absolute path has gone because it moved with the study.

    The runs' keys depend on its content, so if this finds the wrong one they are not used.
    """
    old = PureWindowsPath(stored)  # which reads the paths of any system
    if not old.anchor or Path(stored).exists():
        return stored
    for start in range(1, len(old.parts)):  # try ever shorter endings of the old path
        for base in (folder, folder.parent):
            candidate = base.joinpath(*old.parts[start:])
            if candidate.exists():
                return str(candidate)
    return stored


def contents_of(path: Path, scene: CompareScene, settings: Sequence[Setting]) -> Contents:
    """Read the runs that a file has of a study's settings."""
    with archive.reading(path) as reader:
        return _contents(reader, table_from(scene), settings)


def _contents(reader: ArchiveReader, table: dict[str, Any], settings: Sequence[Setting]) -> Contents:
    """Compare an open file with the study whose scene is `table`, and read the runs that it has of `settings`."""
    stored_table = reader.scene_table()
    stored_keys = set(reader.keys)
    keys = {}
    for setting in settings:
        key = key_of(setting)
        if key in stored_keys:
            keys[setting] = key
    current_keys = set(keys.values())
    if stored_keys != current_keys:
        keys |= _find_older_keys([setting for setting in settings if setting not in keys], stored_keys, stored_table)
    matched_keys = set(keys.values())
    unmatched_counts = {key: len(reader.finished_numbers(key)) for key in reader.keys if key not in matched_keys}
    table = parse(tomli_w.dumps(table))  # as it would be read back
    return Contents(
        runs={setting: reader.runs(key, setting) for setting, key in keys.items()},
        unmatched_keys=[key for key, finished in unmatched_counts.items() if finished],
        unmatched=sum(unmatched_counts.values()),
        has_older_keys=matched_keys != current_keys,
        is_within_study=_asks_for_all_of(table, stored_table),
        covers_study=_asks_for_all_of(stored_table, table),
    )


def _find_older_keys(
    settings: Sequence[Setting], stored_keys: set[str], stored_table: dict[str, Any]
) -> dict[Setting, str]:
    """Return the key of each setting that the file holds under a key of release 1.1.0."""
    data_folders = [str(each["data_dir"]) for each in _entries(stored_table, "problem") if "data_dir" in each]
    found = {}
    for setting in settings:
        for key in older_keys(setting, data_folders):
            if key in stored_keys:
                found[setting] = key
                break
    return found


def _entries(table: dict[str, Any], key: str) -> list[dict[str, Any]]:
    """Return the problems or the algorithms in a scene's table."""
    found = table.get(key, [])
    return [each for each in (found if isinstance(found, list) else [found]) if isinstance(each, dict)]


def _comparable(entry: dict[str, Any]) -> dict[str, Any]:
    """Return a problem or an algorithm without what leaves its runs the same: its floor, and where its files are."""
    bare_names = {key: PureWindowsPath(entry[key]).name for key in PATH_KEYS if key in entry}
    return entry | bare_names | {"floor": None}


def _asks_for_all_of(table: dict[str, Any], other: dict[str, Any]) -> bool:
    """Return whether one scene's table asks for every run that another's does, whatever their files now hold."""
    for key in ("problem", "algorithm"):
        entries = [_comparable(entry) for entry in _entries(table, key)]
        if any(_comparable(entry) not in entries for entry in _entries(other, key)):
            return False
    has_enough_runs = table.get("runs", CompareScene.runs) >= other.get("runs", CompareScene.runs)
    defaults = {"threshold": ABSOLUTE_THRESHOLD}  # release 1.1.0 wrote its default threshold into every study
    table = defaults | table
    other = defaults | other
    return has_enough_runs and all(table.get(key) == other.get(key) for key in _SHARED_SETTINGS)


def save(path: Path, scene: CompareScene, results: Sequence[Results], reuse: Reuse, keep_larger: bool = True) -> None:
    """Write a study, together with the runs that its file has by now, which another process may have added.

    If the file holds a larger study of which this is a part, then with `keep_larger` its scene stays. Any other study
    with runs there raises HoldsOtherRuns.
    """
    table = table_from(scene, path.absolute().parent)
    scene_text = tomli_w.dumps(table).encode()
    runs = {each.setting: StoredRuns(each, reuse.provenance_of(each.setting)) for each in results}
    content = BytesIO()  # made in memory, since Windows cannot replace a file while it is open for reading
    with files.locked(path):
        with archive.writing(content) as writer:
            if path.is_file() and path.stat().st_size:
                with archive.reading(path) as reader:
                    stored = _contents(reader, table, list(runs))
                    stored_scene_text = reader.scene_bytes()
                    for key in stored.unmatched_keys:
                        reader.copy_runs(key, writer)
                if stored.has_other_runs(scene.runs) and not stored.is_within_study:
                    if not (stored.covers_study and keep_larger):
                        raise HoldsOtherRuns(path)
                    scene_text = stored_scene_text
                for setting, stored_runs in stored.runs.items():
                    runs[setting] = archive.merged(runs[setting], stored_runs)
            writer.writestr("scene.toml", scene_text)
            runs_by_key = {key_of(setting): each for setting, each in runs.items()}  # two settings may share a key
            for key, each in runs_by_key.items():
                archive.write_runs(writer, key, each)
        with files.replacing(path, saving="study") as draft:
            draft.write_bytes(content.getbuffer())


def export(path: Path, scene: CompareScene, results: Sequence[Results], reuse: Reuse) -> Path | None:
    """Write a study to a file that the user has chosen.

    If the file holds another study, or cannot be read as one, rename it first and return its new path.
    """
    table_from(scene)  # raises now if the scene cannot be written, before any file is renamed
    try:
        save(path, scene, results, reuse, keep_larger=False)
    except SettingError:
        files.check_writable(path, saving="study")
        earlier = files.set_aside(path, "earlier")
        save(path, scene, results, reuse)
        return earlier
    return None
