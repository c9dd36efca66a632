"""Finding the modules that lie beside a user's file."""

import posixpath
import sys
from collections.abc import Iterable
from importlib.machinery import EXTENSION_SUFFIXES, PathFinder
from pathlib import Path

_LIBRARY_FOLDERS = {"site-packages", "dist-packages"}
_SUFFIXES = (*EXTENSION_SUFFIXES, ".py", ".pyc")  # in Python's own order


def is_library_folder(folder: Path) -> bool:
    """Return whether installed packages are kept in the folder."""
    return not _LIBRARY_FOLDERS.isdisjoint(folder.parts) or str(folder) == getattr(sys, "_MEIPASS", None)


def _is_library(name: str) -> bool:
    """Return whether a top-level module is Python's own or an installed one. A neighbour never hides those."""
    if name == "hsgui" or name in sys.stdlib_module_names:
        return True
    spec = PathFinder.find_spec(name, [entry for entry in sys.path if is_library_folder(Path(entry))])
    return spec is not None and spec.origin is not None


def package_of(folder: Path) -> str:
    """Return the dotted name of the package that a folder is, or "" if it is none."""
    parts: list[str] = []
    while folder.name.isidentifier() and (folder / "__init__.py").is_file():
        parts.insert(0, folder.name)
        folder = folder.parent
    return ".".join(parts)


def is_package(place: str) -> bool:
    """Return whether a place that `find_module` gave is that of a package."""
    return place.endswith("/") or posixpath.basename(place).startswith("__init__.")


def find_module(folder: Path, name: str, parent: str | None, subfolders: Iterable[str] = ()) -> str | None:
    """Return the place of a module among the neighbours in `folder`, or None.

    A place is a path from `folder`, with forward slashes. That of a package with no `__init__.py` ends in a slash.
    `parent` is the place of the module's package. A top-level module is also looked for in `subfolders`.
    """
    last_name = name.rpartition(".")[2]
    if not last_name.isidentifier():
        return None
    if parent is not None:
        return _find_in(folder, posixpath.dirname(parent), last_name) if is_package(parent) else None
    roots = ["", *subfolders]
    packages = package_of(folder).split(".")
    if name == packages[0]:  # the file is in a package, and names its neighbours through that
        roots.append("/".join([".."] * len(packages)))
    for root in roots:
        place = _find_in(folder, root, name)
        if place is None or _is_library(name):
            continue
        elsewhere = PathFinder.find_spec(name) if place.endswith("/") else None
        if elsewhere is None or elsewhere.origin is None:  # as in Python, a bare folder gives way to a real module
            return place
    return None


def _find_in(folder: Path, root: str, name: str) -> str | None:
    """Return the place of a package or module within one folder."""
    stem = posixpath.join(root, name)
    try:
        # Compared with the listing, since imports mind letter case even where the file system does not.
        listed = {entry.name for entry in (folder / root).iterdir()}
    except OSError:
        return None
    if name in listed and (folder / stem / "__init__.py").is_file():
        return f"{stem}/__init__.py"
    for suffix in _SUFFIXES:
        if name + suffix in listed and (folder / (stem + suffix)).is_file():
            return stem + suffix
    return f"{stem}/" if name in listed and (folder / stem).is_dir() else None
