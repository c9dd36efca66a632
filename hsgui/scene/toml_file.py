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
_QUOTED_LINE_LENGTH = 60
_PARSER_MESSAGE_LENGTH = 120
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A whole text within a Markdown fence. The groups are the space before the fence, and the lines within it.
_FENCED = re.compile(r"(\s*+)(?:```|~~~)[ \w]*+(\n.*\n)[ \t]*+(?:```|~~~)\s*+", re.DOTALL)
# A control character that was the start of a LaTeX command, such as the tab that \theta becomes in double quotes.
_SWALLOWED = re.compile(
    r"[\f\x08](?=[a-z])|\r(?=[a-z])"
    r"|\t(?=(?:heta|imes|au|anh?|ext[a-z]*|ilde|op?|frac|riangle|herefore)(?![a-z]))"
    r"|\n(?=(?:u|eq?|eg|abla|ot|otin|leq|geq|mid|olimits)(?![a-z]))"
)
_ESCAPE_OF = {"\f": r"\f", "\b": r"\b", "\t": r"\t", "\r": r"\r", "\n": r"\n"}
# The parser's time grows with the square of a dotted key's length.
_ENDLESS_KEY = re.compile(r"""^[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){50}""", re.MULTILINE)


def _normalised(text: str) -> str:
    """Return the text with Unix line ends, and without a byte order mark."""
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def parse(text: str) -> dict[str, Any]:
    """Parse TOML, forgiving what copying and pasting does to it. Raise SettingError if it is not valid."""
    text = _normalised(text)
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
        raise SettingError(_explained(str(error), text)) from None


def _explained(message: str, text: str) -> str:
    """Add the offending line to one of tomllib's messages, and a remedy if there is a likely one."""
    explanation = f"not valid TOML: {message[:_PARSER_MESSAGE_LENGTH]}"
    quoted_line = ""
    if number := re.search(r"at line (\d+)", message):
        line = text.split("\n")[int(number[1]) - 1]
        quoted_line = repr(line.strip()[:_QUOTED_LINE_LENGTH])
        explanation += f": {quoted_line}"
    if "\\" in quoted_line and re.search("escape|hex value", message, re.IGNORECASE):
        return f"{explanation}; put text with backslashes in 'single quotes'"
    if re.search("^(```|~~~)", text, re.MULTILINE):
        return f"{explanation}; keep only what is between the ``` lines"
    return explanation


def _encoding(raw: bytes) -> str:
    """Tell the encoding from the first bytes."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if raw.startswith(mark):
            return encoding
    if b"\0" in raw[:2]:  # an ASCII letter in UTF-16, without a mark
        return "utf-16-be" if raw[0] == 0 else "utf-16-le"
    return "utf-8"


def parse_bytes(raw: bytes) -> dict[str, Any]:
    """Decode and parse the content of a file."""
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
    """Return the text of a file that `read_table` accepts, with Unix line ends."""
    raw = path.read_bytes()
    try:
        text = raw.decode(_encoding(raw))
    except UnicodeDecodeError:  # only its comments can be in a legacy code page
        text = raw.decode("cp1252", "backslashreplace")
    return _normalised(text)


def holds_lesson(table: Mapping[str, Any]) -> bool:
    """Return whether the table has steps, and so is a lesson and not a scene."""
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
    """Return LaTeX as it was typed. In double quotes, TOML makes \\frac a form feed and "rac"."""
    return _SWALLOWED.sub(lambda found: _ESCAPE_OF[found[0]], latex)
