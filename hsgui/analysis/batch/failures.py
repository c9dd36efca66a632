"""Bringing an exception back from a worker process, whether or not it can be pickled."""

import pickle
import traceback
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from hsgui.analysis.batch.sending import portable_pickle
from hsgui.support import user_code
from hsgui.support.user_code.errors import note_file


class WorkerError(Exception):
    """Stands for an exception that could not be rebuilt in this process, or for a worker's traceback."""


@dataclass(frozen=True)
class Failure:
    """An exception in a worker, in a form that can always be sent back.

    The worker returns this in place of results. If it raised an exception that could not be unpickled, the executor
    would take that for a lost worker.
    """

    pickles: tuple[bytes, ...]  # of the exception, the most faithful first
    summary: str  # its type and message
    place: user_code.CodePlace | None  # None unless the error is the user's
    traceback: str

    @classmethod
    def of(cls, error: BaseException) -> "Failure":
        """Describe an exception that has just been caught in a worker."""
        if user_code.explained(error):
            _note_users_file(error)
        return cls(
            pickles=tuple(_pickles_of(error)),
            summary=_summary(error),
            place=user_code.place_of(error),
            traceback="".join(traceback.format_exception(error)),
        )

    def as_exception(self) -> BaseException:
        """Return the exception, of its own type if possible, with the worker's traceback as its cause."""
        error = self._rebuilt() or WorkerError(self.summary)
        with suppress(AttributeError):  # a frozen dataclass
            error.__cause__ = WorkerError(f"in a worker process\n{self.traceback.rstrip()}")
            if self.place:
                error.add_note(self.place.text)
        if self.place:
            user_code.blame(error, self.place)
        return error

    def _rebuilt(self) -> BaseException | None:
        """Return the first pickle that gives the original's type and message, or None if none does."""
        for each in self.pickles:
            with suppress(Exception):
                error = pickle.loads(each)
                if _summary(error) == self.summary:  # a constructor may build its message a second time
                    return error
        return None


def _note_users_file(error: BaseException) -> None:
    """Count the first code that hsgui called as the user's. A worker does not know a function that came in a pickle."""
    for frame, _ in traceback.walk_tb(error.__traceback__):
        if not str(frame.f_globals.get("__name__")).startswith("hsgui."):
            note_file(frame.f_code.co_filename)
            return


def _summary(error: BaseException) -> str:
    """Return the exception's type and message, or its type alone if its message cannot be made."""
    with suppress(Exception):
        return f"{type(error).__name__}: {error}"
    return type(error).__name__


def _bare_exception(kind: type[BaseException], args: tuple[Any, ...], attributes: dict[str, Any]) -> BaseException:
    """Make an exception without its constructor, whose arguments may differ from the `args` that it keeps."""
    error = kind.__new__(kind, *args)
    error.args = args
    vars(error).update(attributes)
    return error


class _BareException:
    """Unpickles as `_bare_exception(*parts)`."""

    def __init__(self, *parts: Any) -> None:
        self._parts = parts

    def __reduce__(self) -> tuple[Any, ...]:
        return _bare_exception, self._parts


def _pickles_of(error: BaseException) -> Iterator[bytes]:
    """Yield each form of the exception that can be pickled, the most faithful first."""
    attributes = {name: value for name, value in vars(error).items() if _pickle_or_none(value)}
    _, _, message = _summary(error).partition(": ")
    without_constructor = _BareException(type(error), error.args, attributes)
    with_message_only = _BareException(type(error), (message,), attributes)
    for form in (error, without_constructor, with_message_only):
        if pickled := _pickle_or_none(form):
            yield pickled


def _pickle_or_none(value: Any) -> bytes | None:
    try:
        return portable_pickle(value)
    except Exception:
        return None
