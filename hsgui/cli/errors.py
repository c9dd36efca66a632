"""Turning an exception into one line on stderr and an exit status."""

import errno
import os
import sys

from hsgui.commands import exit_status
from hsgui.support.checks import SettingError
from hsgui.support.user_code import explained


def report_error(error: Exception | KeyboardInterrupt) -> int | None:
    """Tell the user what went wrong, and return the exit status.

    Return None for a fault in hsgui itself, which should end in a traceback.
    """
    if isinstance(error, KeyboardInterrupt):
        return exit_status.INTERRUPTED
    if isinstance(error, SettingError | OSError):
        if _is_closed_pipe(error):  # as in `hsgui list problems | head`, which is no failure
            _discard_further_output()
            return exit_status.SUCCESS
        print("hsgui:", _cause_in_one_line(error), file=sys.stderr)
        return exit_status.BAD_INPUT
    if fault_in_users_code := explained(error):
        print("hsgui:", fault_in_users_code, file=sys.stderr)
        return exit_status.RUN_FAILED
    return None


def _cause_in_one_line(error: Exception) -> str:
    cause = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and error.filename else str(error)
    return " ".join(cause.splitlines())


def _is_closed_pipe(error: Exception) -> bool:
    """Return whether the error came from printing into a pipe that its reader has closed."""
    # Windows reports that as EINVAL, which has many other causes, so try printing again.
    if isinstance(error, OSError) and error.errno == errno.EINVAL:
        try:
            print(flush=True)
        except OSError:
            return True
    return isinstance(error, BrokenPipeError)


def _discard_further_output() -> None:
    """Point stdout at the null device. Otherwise Python fails again when it flushes stdout on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
