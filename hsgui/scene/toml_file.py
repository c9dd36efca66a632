"""Reading a TOML file however an editor saved it."""

import codecs
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from hsgui.support import files
from hsgui.support.checks import SettingError

MAX_BYTES = 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FENCED = re.compile(r"(\s*+)(?:```|~~~)[ \w]*+(\n.*\n)[ \t]*+(?:```|~~~)\s*+", re.DOTALL)
_SWALLOWED = re.compile(
    r"[\f\x08](?=[a-z])|\r(?=[a-z])"
    r"|\t(?=(?:heta|imes|au|anh?|ext[a-z]*|ilde|op?|frac|riangle|herefore)(?![a-z]))"
    r"|\n(?=(?:u|eq?|eg|abla|ot|otin|leq|geq|mid|olimits)(?![a-z]))"
)
# The parser's time grows with the square of a dotted key's length.
_ENDLESS_KEY = re.compile(r"""^[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){50}""", re.MULTILINE)


def parse(text: str) -> dict[str, Any]:
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if fenced := _FENCED.fullmatch(text):  # as copied from a chat or a README; the lines keep their numbers
        text = fenced[1] + fenced[2]
    if _ENDLESS_KEY.search(text):
        raise SettingError("a key is nested too deeply")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise SettingError("lists or tables are nested too deeply") from None
    except ValueError as error:
        if "\xa0" in text:  # text pasted from a web page or a slide
            return parse(text.replace("\xa0", " "))
        line = re.search(r"at line (\d+)", str(error))
        where = f": {text.split(chr(10))[int(line[1]) - 1].strip()[:60]!r}" if line else ""
        if "\\" in where and re.search("escape|hex value", str(error), re.IGNORECASE):
            where += "; put text with backslashes in 'single quotes'"
        elif re.search("^(```|~~~)", text, re.MULTILINE):
            where += "; keep only what is between the ``` lines"
        raise SettingError(f"not valid TOML: {str(error)[:120]}{where}") from None


def _encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    if b"\0" in raw[:2]:
        return "utf-16-be" if raw[0] == 0 else "utf-16-le"
    return "utf-8"


def parse_bytes(raw: bytes) -> dict[str, Any]:
    if len(raw) > MAX_BYTES:
        raise SettingError("the file is larger than the limit of 1 MB")
    encoding = _encoding(raw)
    try:
        return parse(raw.decode(encoding))
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise SettingError(f"the file is not valid {encoding.upper()} text") from None
        line = raw.count(b"\n", 0, error.start) + 1
    # A code page does not name itself. Which one it is does not matter if only comments use it.
    with suppress(SettingError):
        western, cyrillic = (parse(raw.decode(page)) for page in ("latin-1", "iso8859-5"))
        if repr(western) == repr(cyrillic):
            return western
    raise SettingError(f"line {line} uses a legacy code page, which is ambiguous: save the file as UTF-8")


def text_of(path: Path) -> str:
    """The text of a file that `read_table` accepts, with Unix line ends."""
    raw = path.read_bytes()
    try:
        text = raw.decode(_encoding(raw))
    except UnicodeDecodeError:  # only its comments can be in a legacy code page
        text = raw.decode("cp1252", "backslashreplace")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def holds_lesson(table: Mapping[str, Any]) -> bool:
    return any(key.strip().casefold() == "step" and isinstance(value, list | dict) for key, value in table.items())


def read_table(path: Path) -> dict[str, Any]:
    """Read a scene's or a lesson's file, which no export may replace from then on."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise SettingError(f"cannot be read: {error.strerror}") from None
    table = parse_bytes(content)
    files.note_document(path, "lesson" if holds_lesson(table) else "scene", files.version_of(content))
    return table


def with_backslashes(latex: str) -> str:
    """LaTeX as it was typed: in double quotes TOML makes \\frac a form feed and "rac", and \\theta a tab and "heta"."""
    return _SWALLOWED.sub(lambda found: "\\" + "fbtrn"["\f\b\t\r\n".index(found[0])], latex)
