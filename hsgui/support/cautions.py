"""Things that a user should know about a problem, although it can still be run.

A `Caution` is data. Python's callers get it through `warn`, the command line prints those warnings as plain lines,
and the window shows the cautions themselves.
"""

import sys
import traceback
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple


class Caution(NamedTuple):
    """A warning about a problem, to be shown in whichever way suits the caller."""

    topic: str  # a short name for its kind, by which code tells cautions apart
    message: str  # one line that names the cause and the remedy, with no full stop at the end


class ProblemWarning(UserWarning):
    """The category of the Python warning that a caution becomes."""


def warn(cautions: Iterable[Caution]) -> None:
    """Issue each caution as a Python warning, pointing at the line that called hsgui."""
    for caution in cautions:
        warnings.warn(caution.message, ProblemWarning, stacklevel=_level_of_caller())


def _level_of_caller() -> int:
    """Return the `stacklevel`, as `warn` counts it, of the nearest frame outside hsgui."""
    level = 1
    for frame, _ in traceback.walk_stack(sys._getframe(1)):
        if frame.f_globals.get("__name__", "").partition(".")[0] != "hsgui":
            break
        level += 1
    return level


@contextmanager
def printed_as_lines() -> Iterator[None]:
    """Print each of our warnings once on stderr, as one plain line. Other warnings are shown as usual."""
    printed: set[str] = set()
    show_as_usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if not issubclass(category, ProblemWarning):
            show_as_usual(message, category, *place, **more)
        elif str(message) not in printed:
            printed.add(str(message))
            print(f"hsgui: warning: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", ProblemWarning)
        warnings.showwarning = show
        yield
