"""Where the program keeps things, and how it writes them without destroying what was there."""

from hsgui.support.files.documents import ChangedOutside, save_document
from hsgui.support.files.inputs import DocumentKind, note_document, note_input, version_of, version_read
from hsgui.support.files.locks import WINDOW_WAIT_SECONDS, locked
from hsgui.support.files.places import PACKAGE, RESOURCES, cache_folder, is_same_file, same, settings_folder
from hsgui.support.files.writing import check_writable, replacing, set_aside, write_text

__all__ = [
    "PACKAGE",
    "RESOURCES",
    "WINDOW_WAIT_SECONDS",
    "ChangedOutside",
    "DocumentKind",
    "cache_folder",
    "check_writable",
    "is_same_file",
    "locked",
    "note_document",
    "note_input",
    "replacing",
    "same",
    "save_document",
    "set_aside",
    "settings_folder",
    "version_of",
    "version_read",
    "write_text",
]
