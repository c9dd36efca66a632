"""Where the program keeps things, and how it writes them without destroying what was there."""

from hsgui.files.inputs import note_input
from hsgui.files.locks import locked
from hsgui.files.places import PACKAGE, RESOURCES, cache_folder, is_same_file, same, settings_folder
from hsgui.files.writing import check_writable, replacing, set_aside, write_text

__all__ = [
    "PACKAGE",
    "RESOURCES",
    "cache_folder",
    "check_writable",
    "is_same_file",
    "locked",
    "note_input",
    "replacing",
    "same",
    "set_aside",
    "settings_folder",
    "write_text",
]
