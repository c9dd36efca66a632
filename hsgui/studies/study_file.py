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
_SHARED_SETTINGS = ("seed", "evaluations", "generations", "start", "threshold", "sweep")  # keys of a scene's table
_PATH_KEYS = ("file", "data_dir")


class HoldsOtherRuns(SettingError):
    """Raised in place of writing a study over another's runs."""

    def __init__(self, path: Path) -> None:
        spare = path.with_stem(f"{path.stem}-2")  # where a study goes on, if another takes its file
        hint = f", or {spare.name} if this study went on there" if spare.exists() else ""
        cause = "it holds runs of another seed or settings, which would be lost"
        super().__init__(f"{path}: {cause}: name another file{hint}")


@dataclass(frozen=True)
class Contents:
    """What a file holds for a study."""

    runs: dict[Setting, StoredRuns]
    unmatched_keys: list[str]  # those that have finished runs, but belong to none of the study's settings
    unmatched: int  # the number of those runs
    has_older_keys: bool
    is_part: bool  # its scene asks for nothing that the study does not
    is_whole: bool  # its scene asks for all that the study does

    def has_others(self, runs: int) -> bool:
        """Return whether it has finished runs that a study with this many runs a setting has no place for."""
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
    """Return a scene that names no threshold with the one under which release 1.1.0 made the runs in a file.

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
            entry |= {key: _relocated(entry[key], folder) for key in _PATH_KEYS if isinstance(entry.get(key), str)}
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
    for start in range(1, len(old.parts)):
        for base in (folder, folder.parent):
            if (found := base.joinpath(*old.parts[start:])).exists():
                return str(found)
    return stored


def contents_of(path: Path, scene: CompareScene, settings: Sequence[Setting]) -> Contents:
    """Read the runs that a file has of a study's settings."""
    with archive.reading(path) as reader:
        return _contents(reader, table_from(scene), settings)


def _contents(reader: ArchiveReader, table: dict[str, Any], settings: Sequence[Setting]) -> Contents:
    stored_table = reader.scene_table()
    data_folders = [str(each["data_dir"]) for each in _entries(stored_table, "problem") if "data_dir" in each]
    stored_keys = set(reader.keys)
    keys = {setting: key for setting in settings if (key := key_of(setting)) in stored_keys}
    current_keys = set(keys.values())
    for setting in settings if stored_keys - current_keys else ():
        older = (key for key in older_keys(setting, data_folders) if key in stored_keys)
        if setting not in keys and (key := next(older, "")):
            keys[setting] = key
    matched_keys = set(keys.values())
    others = {key: len(reader.finished_numbers(key)) for key in reader.keys if key not in matched_keys}
    table = parse(tomli_w.dumps(table))  # as it would be read back
    return Contents(
        runs={setting: reader.runs(key, setting) for setting, key in keys.items()},
        unmatched_keys=[key for key, finished in others.items() if finished],
        unmatched=sum(others.values()),
        has_older_keys=matched_keys != current_keys,
        is_part=_asks_for_all_of(table, stored_table),
        is_whole=_asks_for_all_of(stored_table, table),
    )


def _entries(table: dict[str, Any], key: str) -> list[dict[str, Any]]:
    """Return the problems or the algorithms in a scene's table."""
    found = table.get(key, [])
    return [each for each in (found if isinstance(found, list) else [found]) if isinstance(each, dict)]


def _asks_for_all_of(table: dict[str, Any], other: dict[str, Any]) -> bool:
    """Return whether one scene's table asks for every run that another's does, whatever their files now hold."""

    def compared(entry: dict[str, Any]) -> dict[str, Any]:
        names = {key: PureWindowsPath(entry[key]).name for key in _PATH_KEYS if key in entry}
        return entry | names | {"floor": None}

    for key in ("problem", "algorithm"):
        entries = [compared(entry) for entry in _entries(table, key)]
        if any(compared(entry) not in entries for entry in _entries(other, key)):
            return False
    has_enough_runs = table.get("runs", CompareScene.runs) >= other.get("runs", CompareScene.runs)
    # Release 1.1.0 wrote its default threshold into every study.
    table, other = ({"threshold": ABSOLUTE_THRESHOLD} | each for each in (table, other))
    return has_enough_runs and all(table.get(key) == other.get(key) for key in _SHARED_SETTINGS)


def save(path: Path, scene: CompareScene, results: Sequence[Results], reuse: Reuse, keep_larger: bool = True) -> None:
    """Write a study, together with the runs that its file has by now, which another process may have added.

    If the file holds a larger study of which this is a part, then with `keep_larger` its scene stays. Any other study
    with runs there raises HoldsOtherRuns.
    """
    table = table_from(scene, path.absolute().parent)
    text = tomli_w.dumps(table).encode()
    runs = {each.setting: StoredRuns(each, reuse.provenance_of(each.setting)) for each in results}
    content = BytesIO()  # Windows cannot replace a file while it is open for reading
    with files.locked(path):
        with archive.writing(content) as writer:
            if path.is_file() and path.stat().st_size:
                with archive.reading(path) as reader:
                    stored = _contents(reader, table, list(runs))
                    stored_text = reader.scene_bytes()
                    for key in stored.unmatched_keys:
                        reader.copy_runs(key, writer)
                if stored.has_others(scene.runs) and not stored.is_part:
                    if not (stored.is_whole and keep_larger):
                        raise HoldsOtherRuns(path)
                    text = stored_text
                runs |= {setting: archive.merged(runs[setting], each) for setting, each in stored.runs.items()}
            writer.writestr("scene.toml", text)
            for key, each in {key_of(setting): each for setting, each in runs.items()}.items():
                archive.write_runs(writer, key, each)
        with files.replacing(path, saving="study") as draft:
            draft.write_bytes(content.getbuffer())


def export(path: Path, scene: CompareScene, results: Sequence[Results], reuse: Reuse) -> Path | None:
    """Write a study to a file that the user has chosen. If that holds another study, return where that was put."""
    table_from(scene)  # a scene that cannot be written must not displace anything
    try:
        save(path, scene, results, reuse, keep_larger=False)
    except SettingError:
        files.check_writable(path, saving="study")
        earlier = files.set_aside(path, "earlier")
        save(path, scene, results, reuse)
        return earlier
    return None
