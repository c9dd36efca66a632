"""Finding the user's own line in an error."""

import traceback
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

_users_files: set[str] = set()  # the files whose lines are worth pointing at
_LONGEST_LINE = 120
_LONGEST_CAUSE = 300


class Stopped(BaseException):
    """Raised within code that is taking too long. It is no Exception, so that the code does not catch it."""


class CodePlace(NamedTuple):
    """Where in the user's code something has happened."""

    file_name: str  # empty if none of their lines was running
    text: str  # for the user to read


def note_file(filename: str) -> None:
    """Count a file as the user's, so that errors point at its lines."""
    _users_files.add(filename)


def note_function(function: object) -> None:
    """Count the file that defines a function as the user's."""
    code = getattr(function, "__code__", None)
    if code is not None:
        note_file(code.co_filename)


def is_users_file(filename: str) -> bool:
    """Return whether a file has been noted as the user's."""
    return filename in _users_files


def blame(error: BaseException, place: CodePlace | None = None) -> None:
    """Mark an error as the user's, even if none of their lines raised it, or it has come from another process."""
    with suppress(AttributeError):
        error.users_place = place  # type: ignore[attr-defined]


def explained(error: BaseException) -> str:
    """Describe an error with the user's file and line. Return "" if it is not the user's."""
    place = place_of(error)
    return "" if place is None else place.text


def place_of(error: BaseException) -> CodePlace | None:
    """Return where the user's code raised an error, with its cause in the text. Return None if it is not theirs."""
    places = [(each.filename, each.lineno, each.line) for each in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        places.append((str(error.filename), error.lineno, error.text))
        cause = error.msg
    elif isinstance(error, Stopped):
        cause = "it was taking too long"
    else:
        cause = f"{type(error).__name__}: {error}".rstrip(": ")
    for file, number, line in reversed(places):
        if is_users_file(file):
            short_line = (line or "").strip()[:_LONGEST_LINE]
            short_cause = " ".join(cause.split())[:_LONGEST_CAUSE]
            name = Path(file).name
            return CodePlace(name, f"{name}, line {number}: {short_line} — {short_cause}")
    if hasattr(error, "users_place"):
        return error.users_place or CodePlace("", cause)
    return None
