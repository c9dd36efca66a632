"""Files of which each running window has its own, such as its last scene.

They form a series: `name.toml`, `name-2.toml` and so on. A window holds a lock on the one that it uses. A file
that nobody holds was left by a window that has closed or crashed, and the next window takes it over.
"""

import re
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from hsgui.support.files.locks import Lock


class Claim(NamedTuple):
    """The sole right to write, rename or delete `path`, until it is released or the process ends."""

    path: Path
    lock: Lock

    def release(self) -> None:
        self.lock.release()


def try_to_claim(path: Path) -> Claim | None:
    """Claim a file, which need not exist, or return None if it is claimed already."""
    lock_folder = path.parent / "locks"
    lock_folder.mkdir(parents=True, exist_ok=True)
    lock = Lock.try_to_take(lock_folder / f"{path.stem}.lock")
    return None if lock is None else Claim(path, lock)


def series_of(first: Path) -> list[Path]:
    """Return the existing files of the series that starts with `first`, the most recently written first."""
    pattern = re.compile(rf"{re.escape(first.stem)}(-\d+)?")
    written: dict[Path, int] = {}
    try:
        candidates = list(first.parent.glob(f"{first.stem}*{first.suffix}"))
    except OSError:  # the folder may not be entered
        return []
    for path in candidates:
        if pattern.fullmatch(path.stem):
            with suppress(OSError):  # its window has just deleted it
                written[path] = path.stat().st_mtime_ns
    return sorted(written, key=written.__getitem__, reverse=True)


def left_behind(first: Path) -> list[Path]:
    """Return the files of the series that no running window has claimed, the most recently written first."""
    unclaimed = []
    for path in series_of(first):
        if (claim := try_to_claim(path)) is not None:
            claim.release()
            unclaimed.append(path)
    return unclaimed


def claim_unused(first: Path) -> Claim:
    """Claim the first name of the series that is neither claimed nor the name of a file."""
    numbers = count(2)
    path = first
    while True:
        if (claim := try_to_claim(path)) is not None:
            if not path.exists():
                return claim
            claim.release()
        path = first.with_stem(f"{first.stem}-{next(numbers)}")


def claim_newest(first: Path) -> Claim:
    """Claim the newest file that was left behind, or else an unused name."""
    for path in series_of(first):
        if (claim := try_to_claim(path)) is not None:
            return claim
    return claim_unused(first)
