"""Turning plain functions into machine code, and keeping that code between launches."""

import hashlib
import re
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import binding as llvm
from numba.core.caching import _CacheLocator
from numba.core.errors import NumbaError
from numba.extending import overload, register_jitable

from hsgui.support import files

F = TypeVar("F", bound=Callable[..., Any])

# Without reference counting (_nrt) compiled code cannot allocate, and in return pays nothing to pass arrays about.
# The numpy error model gives inf or NaN for a division by zero: an exception would be swallowed at a C boundary.
OPTIONS = {"error_model": "numpy", "_nrt": False}
_IMPORT = re.compile(r"^from (hsgui\.[\w.]+) import", re.MULTILINE)
SHIPPED = files.RESOURCES / "kernels"  # only the bundle has these
_UNUSED_SECONDS = 30 * 24 * 3600
# NUMBA_DISABLE_JIT runs the algorithms uncompiled. Objectives are called by address, so they are compiled even then.
DISABLED = bool(numba.config.DISABLE_JIT)
_lock = threading.RLock()
_built: dict[str, Any] = {}


def compiled(function: F) -> F:
    """Let kernels call `function`. It stays an ordinary Python function, and may not allocate or return arrays."""
    return register_jitable(forceinline=True, **OPTIONS)(function)


def compiled_noinline(function: F) -> F:
    """As `compiled`, for code that most runs never reach. It is called rather than inlined, to keep kernels small."""
    return register_jitable(**OPTIONS)(function)


def always_compiled(function: F) -> F:
    """For a `compiled_sum` that an algorithm uses: uncompiled, it would add in another order, and change the run."""

    def through_kernel(*arguments: Any) -> Any:
        return kernel(forward, arguments, [function])(*arguments)

    def forward(a: Any, b: Any, c: Any) -> Any:
        return function(a, b, c)

    overload(through_kernel, strict=False, jit_options={"forceinline": True, **OPTIONS})(lambda *_: forward)
    return cast(F, through_kernel)


def checked(function: F) -> F:
    """As `compiled`, for the user's code: an index out of range is an error rather than a crash."""
    return register_jitable(forceinline=True, boundscheck=True, **OPTIONS)(function)


def compiled_sum(function: F) -> F:
    """As `compiled`, for a sum of finite terms, whose order may change so that it can use vector instructions."""
    return register_jitable(forceinline=True, fastmath=True, **OPTIONS)(function)


@cache
def _source(module: str) -> str:
    if not module.startswith("hsgui."):  # a user's, whose name is a digest of its text
        return f"{module}\nfrom hsgui.variant import\nfrom hsgui.algorithms.core.operators import"
    path = files.PACKAGE.parent.joinpath(*module.split("."))
    file = path / "__init__.py" if path.is_dir() else path.with_name(path.name + ".py")
    return file.read_text(encoding="utf-8")


@cache
def processor() -> str:
    """Machines that share a home folder must not share machine code."""
    if numba.config.CPU_NAME:  # the bundle names a baseline, so that its machine code runs anywhere
        return str(numba.config.CPU_NAME)
    with suppress(RuntimeError):
        return f"{llvm.get_host_cpu_name()} {llvm.get_host_cpu_features().flatten()}"
    return llvm.get_host_cpu_name()


def _short(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@cache
def _imports(source: str) -> list[str]:
    return _IMPORT.findall(source)


def fingerprint(modules: Sequence[str]) -> str:
    """A digest of every module that the code may draw on: numba itself watches only a kernel's own file."""
    waiting, seen = [*modules, __name__], set()
    while waiting:
        module = waiting.pop()
        if module not in seen:
            seen.add(module)
            waiting += _imports(_source(module))
    identity = [sys.version, numba.__version__, processor(), *map(_source, sorted(seen))]
    return _short("\0".join(identity))


def _checksum(folder: Path) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(folder.rglob("*.nb?")))).hexdigest()


class Locator(_CacheLocator):
    """Tells numba to use the folder in hand, whose name already says everything about the source."""

    folder = Path()

    def get_cache_path(self) -> str:
        return str(self.folder)

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, py_func: object, py_file: object) -> "Locator":
        return cls()

    def ensure_cache_path(self) -> None:
        pass


def _name_of(parts: Sequence[Callable[..., Any]]) -> str:
    return " ".join(f"{part.__module__}.{part.__name__}" for part in parts)


def _folder_of(parts: Sequence[Callable[..., Any]]) -> Path:
    key = _short(_name_of(parts) + fingerprint([part.__module__ for part in parts]))
    return SHIPPED / key if (SHIPPED / key).is_dir() else files.cache_folder() / "kernels" / key


def _through_cache(parts: Sequence[Callable[..., Any]], build: Callable[[bool], Any]) -> Any:
    folder = _folder_of(parts)
    stored = folder / "checksum"
    # Damaged machine code would crash the process rather than raise, so it is checked before it is loaded.
    intact = stored.is_file() and stored.read_bytes() == _checksum(folder).encode()
    if not intact:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.glob("*.nb?")):
            raise OSError(f"{folder} cannot be emptied")
    Locator.folder, users = folder, numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.Locator"
    try:
        result = build(True)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = users
    with suppress(OSError):
        if not intact or stored.read_text() != _checksum(folder):
            stored.write_text(_checksum(folder))
        if folder.parent != SHIPPED:
            stored.touch()  # in use, so not to be pruned
    return result


def is_cached(function: Callable[..., Any], uses: Sequence[Callable[..., Any]] = ()) -> bool:
    """Whether its machine code can be had without compiling."""
    return _name_of([function, *uses]) in _built or (_folder_of([function, *uses]) / "checksum").is_file()


@contextmanager
def _compiler() -> Iterator[None]:
    with _lock:
        disabled, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, False
        try:
            yield
        finally:
            numba.config.DISABLE_JIT = disabled


def _once(function: Callable[..., Any], uses: Sequence[Callable[..., Any]], build: Callable[[bool], Any]) -> Any:
    parts = [function, *uses]
    name = _name_of(parts)
    if name not in _built:
        with _compiler():
            if name not in _built:
                # numba names machine-code symbols after the function, and closures would share one name.
                # Its cache's files are named so too, and Windows limits a path to 260 characters.
                function.__qualname__ = f"k{_short(name)}"
                try:
                    _built[name] = _through_cache(parts, build)
                except NumbaError:
                    raise
                except Exception:  # A cache that cannot be used costs time only; a true fault is raised again here.
                    _built[name] = build(False)
    return _built[name]


def prune() -> None:
    """Remove compiled code that nothing has used for a month, such as that of earlier versions."""
    for entry in (files.cache_folder() / "kernels").glob("*" + "[0-9a-f]" * 16):
        with suppress(OSError):
            mark = entry if entry.name.startswith("complete-") else entry / "checksum"
            if time.time() - mark.stat().st_mtime > _UNUSED_SECONDS:
                entry.unlink() if mark is entry else shutil.rmtree(entry)


def is_compiling() -> bool:
    """Whether another thread is compiling, or loading compiled code."""
    if free := _lock.acquire(blocking=False):
        _lock.release()
    return not free


def kernel(function: F, example: Sequence[object], uses: Sequence[Callable[..., Any]] = ()) -> F:
    """Compile `function`, which then runs without the GIL, for arguments typed exactly like `example`.

    `uses` are the functions that it closes over. Calls skip numba's type dispatch, which costs more than a short run.
    """

    def build(cached: bool) -> tuple[Any, Any]:
        dispatcher = numba.njit(nogil=True, cache=cached, no_cfunc_wrapper=True, **OPTIONS)(function)
        return dispatcher, dispatcher.compile(tuple(map(numba.typeof, example)))

    return _once(function, uses, build)[1]


def c_function(function: Callable[..., Any], signature: Any, uses: Sequence[Callable[..., Any]] = ()) -> Any:
    """Compile `function` with the C calling convention. The result has an `address`."""
    return _once(function, uses, lambda cached: numba.cfunc(signature, cache=cached, **OPTIONS)(function))


def passing_c_function(function: Callable[..., Any], signature: Any) -> Any:
    """As `c_function`, for code made at run time. Keep the result alive while its address is in use."""
    with _compiler():
        return numba.cfunc(signature, **OPTIONS)(function)
