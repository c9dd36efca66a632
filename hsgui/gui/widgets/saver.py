"""Saving a document from the window, and offering other ways to save when that fails."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.file_dialog import cause
from hsgui.support import files
from hsgui.support.checks import SettingError


class Saver:
    """Saves the open scene or lesson, and reports any failure in the banner."""

    def __init__(self, banner: Banner, write: Callable[[Path, str | None], None], ask_save: Callable[[], None]) -> None:
        """`write` takes the path and the version that is expected there. `ask_save` opens Save as."""
        self._banner = banner
        self._write = write
        self._save_as = ("Save as…", ask_save)
        self._failure_message: str | None = None  # the message beside the offers that are open

    def save(self, path: Path, expected: str | None) -> None:
        """Save to `path`, unless it holds another version than `expected`. None accepts any."""
        self.withdraw_offers()
        try:
            was_deleted = expected is not None and not path.exists()
            self._write(path, expected)
        except files.ChangedOutside as error:
            # Overwrite covers only the version that is there now, so a further change is asked about again.
            overwrite = ("Overwrite", partial(self.save, path, error.version))
            self._failure_message = (
                f"Not saved: {path} has been changed by another program or window since it was read."
            )
            self._banner.say(self._failure_message, error=True, offer=self._save_as, second_offer=overwrite)
        except (OSError, SettingError) as error:
            self._failure_message = f"Could not save {path}: {cause(error)}"
            self._banner.say(
                self._failure_message, error=True, offer=self._save_as if isinstance(error, OSError) else None
            )
        else:
            if was_deleted:
                self._banner.say(f"{path} had been deleted or moved, so it was written again.")

    def withdraw_offers(self) -> None:
        """Hide the banner's offers to save. Call this when another document is opened, which they must not save."""
        if self._banner.message.text() == self._failure_message:
            self._banner.hide()
        self._failure_message = None
