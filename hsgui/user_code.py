"""Running the user's Python files, stopping them, and pointing at their mistakes."""

import ctypes
import hashlib
import importlib.util
import linecache
import re
import sys
import threading
import traceback
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from types import ModuleType

from hsgui.checks import SettingError

_PREFIX = "hsgui_user_"
_loaded: set[str] = set()  # the files whose lines are worth pointing at
_neighbours: dict[str, tuple[Path, bytes]] = {}  # modules that those files import from beside them, with their text


Consent = bool | Collection[Path]  # to run any file, or these


class NeedsConsent(SettingError):
    def __init__(self, path: Path) -> None:
        super().__init__(
            f"it would run the Python file {path}; if you trust that, pass --allow-code or allow_code=True"
        )
        self.path = path


def require(consent: Consent, path: Path) -> Path:
    if not (consent if isinstance(consent, bool) else path in consent):
        raise NeedsConsent(path)
    return path


class Stopped(BaseException):
    """Raised within code that is taking too long. It is no Exception, so that the code does not catch it."""


def _source_of(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise SettingError(f"{path} cannot be read: {error.strerror}") from None


def module_of(path: Path) -> ModuleType:
    """Run a file, unless this version of it, and of the modules beside it that it imports, has been run."""
    if any(_text_of(file) != text for file, text in _neighbours.values()):
        for name in _neighbours:
            sys.modules.pop(name, None)
        _neighbours.clear()
        module_from.cache_clear()
    return module_from(path, _source_of(path))


def _text_of(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError:
        return b""


def _note_neighbours(folder: Path, imported: Collection[str]) -> None:
    for name in imported:
        file = Path(getattr(sys.modules.get(name), "__file__", None) or "")
        top = folder / name.partition(".")[0]  # which leaves out a .venv in that folder
        if file.suffix == ".py" and top.name != "hsgui" and (file.with_suffix("") == top or top in file.parents):
            _neighbours[name] = file, _text_of(file)
            _loaded.add(str(file))


def neighbours_of(source: bytes) -> list[bytes]:
    """The text of the user's other modules that this code names, and of those that they name."""
    found: dict[str, bytes] = {}
    texts = [source]
    for text in texts:
        words = set(re.findall(rb"\w+", text))
        for name, (_, other) in sorted(_neighbours.items()):
            if name not in found and name.partition(".")[0].encode() in words:
                found[name] = other
                texts.append(other)
    return texts[1:]


@lru_cache(maxsize=64)
def module_from(path: Path, source: bytes) -> ModuleType:
    """A module of its own for each version of each file, whatever the file is called."""
    name = f"{_PREFIX}{hashlib.sha256(bytes(path) + source).hexdigest()[:16]}"
    module = sys.modules[name] = ModuleType(name)
    vars(module).update(__file__=str(path), __source__=source)
    _loaded.add(str(path))
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))  # for its neighbours; last, so that they hide nothing
    before = set(sys.modules)
    try:
        code = compile(source, path, "exec", dont_inherit=True)
        lines = importlib.util.decode_source(source).splitlines(keepends=True)
        linecache.cache[str(path)] = len(source), None, lines, str(path)  # this version's, even after the file changes
        exec(code, vars(module))
    except (Exception, SystemExit) as error:
        raise SettingError(explained(error) or f"{path.name}: {error}") from error
    finally:
        _note_neighbours(path.parent, sys.modules.keys() - before)
    return module


def is_loading() -> bool:
    """Whether the caller is a file that hsgui is running."""
    return any(frame.f_globals.get("__name__", "").startswith(_PREFIX) for frame, _ in traceback.walk_stack(None))


def note_function(function: object) -> None:
    if (code := getattr(function, "__code__", None)) is not None:
        _loaded.add(code.co_filename)


def blame(error: BaseException, place: str = "") -> None:
    """It is the user's, even if none of their lines raised it, or it has come from another process."""
    with suppress(AttributeError):
        error.users_place = place  # type: ignore[attr-defined]


def explained(error: BaseException) -> str:
    """The user's own file and line, if the error came through one."""
    cause = "it was taking too long" if isinstance(error, Stopped) else f"{type(error).__name__}: {error}".rstrip(": ")
    places = [(each.filename, each.lineno, each.line) for each in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        places, cause = [*places, (str(error.filename), error.lineno, error.text)], error.msg
    for file, number, line in reversed(places):
        if file in _loaded:
            return f"{Path(file).name}, line {number}: {(line or '').strip()[:120]} — {' '.join(cause.split())[:300]}"
    return (getattr(error, "users_place", "") or cause) * hasattr(error, "users_place")


def stop(thread: int | None) -> None:
    """It takes effect at that thread's next line of Python."""
    if thread is not None:
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(Stopped))


def stop_all() -> None:
    for thread in running():
        stop(thread)


def running() -> dict[int, str]:
    """The other threads that are in the user's code, each with its file and line."""
    found = {}
    for thread, top in sys._current_frames().items():
        places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_stack(top)]
        mine = next((place for place in places if place[0] in _loaded), None)
        if mine and thread not in (threading.get_ident(), threading.main_thread().ident):
            found[thread] = f"{Path(mine[0]).name}, line {mine[1]}"
    return found


@contextmanager
def within(seconds: float) -> Iterator[None]:
    """Stop the block if it takes longer, with a SettingError."""
    timer = threading.Timer(seconds, stop, [threading.get_ident()])
    timer.daemon = True
    try:
        try:
            timer.start()
            yield
        finally:
            timer.cancel()
    except Stopped as error:
        raise SettingError(explained(error) or f"it did not finish within {seconds:g} seconds") from None
