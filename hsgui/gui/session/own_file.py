"""A file in the settings folder that belongs to one window."""

from collections.abc import Callable
from pathlib import Path

from hsgui.support.files import claims


class OwnFile:
    """This window's file in a series (see `files.claims`). It starts as the newest that another window left behind.

    `path` is None while there is no claim: the folder cannot be written, or the window has closed.
    """

    def __init__(self, first: Path, report: Callable[[OSError], None]) -> None:
        """`first` is the first name of the series. `report` is told when the folder cannot be written."""
        self._first = first
        self._report = report
        self._claim: claims.Claim | None = None
        self._is_closed = False
        self._take(claims.claim_newest)

    @property
    def path(self) -> Path | None:
        return None if self._claim is None else self._claim.path

    def newest(self) -> Path | None:
        """Return the newest file of the series, whichever window owns it. It may only be read."""
        return next(iter(claims.series_of(self._first)), None)

    def left_behind(self) -> list[Path]:
        """Return the files that no running window owns, newest first."""
        try:
            return claims.left_behind(self._first)
        except OSError:  # where nothing can be claimed, they can still be read
            return claims.series_of(self._first)

    def update(self, write: Callable[[Path], object]) -> bool:
        """Call `write` with the file's path, and return whether that worked."""
        if self._claim is None and not self._is_closed:
            self.start_new_file()  # the folder may have become writable
        if self._claim is None:
            return False
        try:
            self._claim.path.parent.mkdir(parents=True, exist_ok=True)
            write(self._claim.path)
        except OSError as error:
            self._report(error)
            return False
        return True

    def start_new_file(self) -> None:
        """Leave the present file behind, and go on under an unused name."""
        self._take(claims.claim_unused)

    def take_over(self, path: Path) -> bool:
        """Go on with a file that was left behind. Return False if another window has just taken it."""
        self._take(lambda _: claims.try_to_claim(path))
        return self.path == path

    def close(self) -> None:
        """Leave the file for the next window."""
        self._is_closed = True
        self._release()

    def _take(self, claim_in: Callable[[Path], claims.Claim | None]) -> None:
        try:
            claim = claim_in(self._first)
        except OSError as error:
            self._report(error)
            return
        if claim is not None:
            self._release()
            self._claim = claim

    def _release(self) -> None:
        if self._claim is not None:
            self._claim.release()
            self._claim = None
