"""A file that a scene names runs only if the user has agreed to it."""

from collections.abc import Collection
from pathlib import Path

from hsgui.support.checks import SettingError

Consent = bool | Collection[Path]  # to run any file, or these


class NeedsConsent(SettingError):
    """Raised in place of running a file that the user has not agreed to."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"it would run the Python file {path}; if you trust that, pass --allow-code or allow_code=True"
        )
        self.path = path


def require(consent: Consent, path: Path) -> Path:
    """Return the path if it may be run, and raise NeedsConsent if not."""
    allowed = consent if isinstance(consent, bool) else path in consent
    if not allowed:
        raise NeedsConsent(path)
    return path
