"""The user's Python files: loading them with what they import, stopping them, and pointing at their mistakes.

A file's *neighbours* are the modules beside it that it can import. A *place* is a path from the file's folder.
Start reading at `loading.py`.
"""

from hsgui.support.user_code.consent import Consent, NeedsConsent, require
from hsgui.support.user_code.errors import CodePlace, blame, explained, note_function, place_of
from hsgui.support.user_code.loading import UserCode, is_loading, load, modules_of, restore
from hsgui.support.user_code.sources import Sources, stamps_of
from hsgui.support.user_code.stopping import running, stop_all, stop_thread, within

__all__ = [
    "CodePlace",
    "Consent",
    "NeedsConsent",
    "Sources",
    "UserCode",
    "blame",
    "explained",
    "is_loading",
    "load",
    "modules_of",
    "note_function",
    "place_of",
    "require",
    "restore",
    "running",
    "stamps_of",
    "stop_all",
    "stop_thread",
    "within",
]
