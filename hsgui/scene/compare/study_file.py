"""A study's file: its scene and its runs, in one zip archive. docs/studies.md gives the format."""

import hashlib
import json
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from hsgui import __version__, checks, files
from hsgui.analysis.study.runs import ARRAYS, Results
from hsgui.checks import SettingError
from hsgui.scene.compare.study_key import key_of, older_keys
from hsgui.scene.display import Display
from hsgui.scene.model import Scene
from hsgui.scene.reading import scene_from
from hsgui.scene.toml_file import parse_bytes
from hsgui.scene.writing import table_from
from hsgui.user_code import Consent

FORMAT = 1
SUFFIX = ".study"


def is_study(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def _digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:20]


def spare_file(scene: Scene) -> Path | None:
    """None for a function that was handed over from Python, which cannot be recognised again."""
    try:
        table = table_from(replace(scene, display=Display(), title="", speed=None))
    except SettingError:
        return None
    return files.cache_folder() / "studies" / (_digest(tomli_w.dumps(table), __version__) + SUFFIX)


def save(path: Path, scene: Scene, results: Sequence[Results]) -> None:
    text = tomli_w.dumps(table_from(scene, path.absolute().parent))
    with files.replacing(path) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("study.json", json.dumps({"format": FORMAT, "hsgui": __version__}))
        archive.writestr("scene.toml", text)
        for each in results:
            for name in reversed(ARRAYS):  # records first: any run that they call done has its curves by then
                np.save(content := BytesIO(), getattr(each, name))
                archive.writestr(f"{key_of(each.setting)}/{name}.npy", content.getvalue())


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    with checks.naming(path):
        try:
            with zipfile.ZipFile(path) as archive:
                version = checks.count("format", json.loads(archive.read("study.json"))["format"], 1, 10**9)
                if version > FORMAT:
                    raise SettingError(f"format {version} is newer than this hsgui reads ({FORMAT}): upgrade hsgui")
                yield archive
        except SettingError:
            raise
        except OSError as error:
            raise SettingError(f"cannot be read: {error.strerror}") from None
        except Exception:  # zipfile, zlib, json and numpy each have their own
            raise SettingError("this is not a study’s file, or it is damaged") from None


def seed_in(path: Path) -> int:
    with _opened(path) as archive:
        return checks.count("seed", parse_bytes(archive.read("scene.toml")).get("seed", Scene.seed), 0, checks.MAX_SEED)


def load_study(path: Path, allow_code: Consent = False) -> Scene:
    with _opened(path) as archive:
        scene = scene_from(parse_bytes(archive.read("scene.toml")), path.absolute().parent, allow_code)
        if damaged := archive.testzip():
            raise SettingError(f"it is damaged, in {damaged}")
    return replace(scene, results=path.absolute())


def fill(path: Path, results: Sequence[Results], whole: bool = False, needed: bool = True) -> None:
    """Take over the runs that it has of these settings. With `whole` it will be rewritten, and must have no more."""
    try:
        with _opened(path) as archive:
            wanted = {key: each for each in results for key in (key_of(each.setting), *older_keys(each.setting, ()))}
            for key in {name.partition("/")[0] for name in archive.namelist() if "/" in name}:
                arrays = {name: np.load(BytesIO(archive.read(f"{key}/{name}.npy"))) for name in ARRAYS}
                numbers, each = np.flatnonzero(arrays["records"]["done"]), wanted.get(key)
                fitting = numbers[numbers < (len(each.records) if each else 0)]
                if whole and len(fitting) < len(numbers):
                    raise SettingError(
                        "it holds runs of another seed, settings or code, which would be lost: name another file"
                    )
                for name in ARRAYS if each else ():
                    getattr(each, name)[fitting] = arrays[name][fitting]
    except SettingError:
        if needed:
            raise
