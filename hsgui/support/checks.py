"""Reading settings as people write them, and refusing bad ones by name.

Most functions take a setting's `name` and its `value`. They return the value in a standard form, or raise SettingError.
"""

import difflib
import math
import numbers
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

MAX_VARIABLES = 1_000
MAX_MEMORY = 10_000
MAX_EVALUATIONS = 10**9
MAX_RUNS = 10_000
MAX_SEED = 2**63 - 1
# Squares of coordinates, as in a variance or a distance, must stay finite.
MAX_COORDINATE = 1e150

TRANSPOSED = "if these are (lows, highs), give a (low, high) for each variable instead: list(zip(lows, highs))"

_WITH_THOUSANDS_COMMAS = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+")  # such as 50,000
_THOUSANDS_SPACE = re.compile(r"(?<=\d)\s(?=\d{3}\b)")  # the space in 50 000
_INTEGER = re.compile(r"[+-]?\d{1,30}")
_MAX_QUOTED_LENGTH = 60
_MAX_NAMES_LISTED = 16  # with more to choose from, an error suggests the nearest, however unlike it is


class SettingError(ValueError):
    """A setting that cannot be used. The message is one line and names the cause."""


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Prefix "place: " to the message of any SettingError raised in the block. The error keeps its type."""
    try:
        yield
    except SettingError as error:
        error.args = (f"{place}: {error}",)
        raise


def quoted(value: object) -> str:
    """Return a user's value as short text on one line, for an error message."""
    try:
        text = " ".join(repr(value).split())
    except (ValueError, RecursionError):
        return "a value that large"
    if len(text) <= _MAX_QUOTED_LENGTH:
        return text
    return text[: _MAX_QUOTED_LENGTH - len("...")] + "..."


def _parse_number(name: str, text: str, whole: bool) -> float | int:
    """Read a number that may have a decimal comma or separators between thousands. Refuse what could be either."""
    plain = _THOUSANDS_SPACE.sub("", text.strip()).replace("−", "-")
    if _WITH_THOUSANDS_COMMAS.fullmatch(plain):
        if not whole and plain.count(",") == 1:
            both_readings = f"{plain.replace(',', '.')} or {plain.replace(',', '')}"
            raise SettingError(f"{name} is ambiguous: for {quoted(text)} write {both_readings}")
        plain = plain.replace(",", "")
    elif whole and _WITH_THOUSANDS_COMMAS.fullmatch(plain.replace(".", ",")):  # 50.000 could be 50 or 50,000
        raise SettingError(f"{name} is ambiguous: write {quoted(text)} as a whole number, without a point")
    try:
        return int(plain) if _INTEGER.fullmatch(plain) else float(plain.replace(",", "."))
    except ValueError:
        raise SettingError(f"{name} must be a number, not {quoted(text)}") from None


def _finite_number(name: str, value: object, whole: bool) -> Any:
    """Return a finite number, given one or its text. An integer stays an integer, and so stays exact."""
    number = _parse_number(name, value, whole) if isinstance(value, str) else value
    if isinstance(number, bool) or not isinstance(number, numbers.Real):
        raise SettingError(f"{name} must be a number, not {quoted(value)}")
    try:
        if math.isfinite(number):
            return number
    except OverflowError:
        pass
    raise SettingError(f"{name} must be a finite number, not {quoted(value)}")


def real(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    """Return a finite number within [low, high]. Text may use a decimal comma or an exponent."""
    number = float(_finite_number(name, value, whole=False))
    if not low <= number <= high:
        allowed = f"at least {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
        raise SettingError(f"{name} must be {allowed}, not {quoted(number)}")
    return number


def count(name: str, value: object, low: int, high: int) -> int:
    """Return a whole number within [low, high]. Both 5e4 and "50,000" are accepted."""
    number = _finite_number(name, value, whole=True)
    if number != int(number):
        raise SettingError(f"{name} must be a whole number, not {quoted(value)}")
    if not low <= int(number) <= high:
        raise SettingError(f"{name} must be between {low:,} and {high:,}, not {quoted(value)}")
    return int(number)


def flag(name: str, value: object) -> bool:
    """Return a truth value, given as a bool, as 0 or 1, or as a word such as "yes" or "off"."""
    spelled = str(value).strip().lower() if isinstance(value, str) or value in (0, 1) else ""
    if spelled in ("true", "yes", "on", "1"):
        return True
    if spelled in ("false", "no", "off", "0"):
        return False
    raise SettingError(f"{name} must be true or false, not {quoted(value)}")


def text(name: str, value: object) -> str:
    """Return the value, which must be a string."""
    if not isinstance(value, str):
        raise SettingError(f"{name} must be text in quotes, not {quoted(value)}")
    return value


def is_list(value: object) -> bool:
    """Return whether the value is a list, a tuple or an array."""
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def items(name: str, value: Any) -> list[Any]:
    """Return the items of a list, a tuple or an array."""
    if not is_list(value):
        raise SettingError(f"{name} must be a list, not {quoted(value)}")
    return list(value)


def _normalised(name: str) -> str:
    """Return a name in lower case, with one hyphen for each run of spaces, underscores and hyphens."""
    return re.sub(r"[\s_-]+", "-", name.strip().casefold())


def choice(kind: str, value: object, known: Collection[str]) -> str:
    """Return the known name that `value` spells, in any letter case. The error suggests the nearest name."""
    if isinstance(value, str) and value in known:
        return value
    spellings = {_normalised(name): name for name in known}
    wanted = _normalised(text(kind, value))
    if wanted in spellings:
        return spellings[wanted]
    least_likeness = 0.6 if len(known) <= _MAX_NAMES_LISTED else 0.0
    nearest = difflib.get_close_matches(wanted[:100], spellings, n=1, cutoff=least_likeness)  # long text is slow
    advice = f"did you mean {spellings[nearest[0]]!r}?" if nearest else f"choose from {', '.join(known)}"
    raise SettingError(f"unknown {kind} {quoted(value)}: {advice}")


def keyed(kind: str, table: object, known: Iterable[str]) -> dict[str, Any]:
    """Return a mapping with its keys respelled as the known ones. `kind` is what errors call such a key."""
    if not isinstance(table, Mapping):
        raise SettingError(f"expected a table of {kind}s, not {quoted(table)}")
    names = list(known)
    found: dict[str, Any] = {}
    for key, value in table.items():
        name = choice(kind, key, names)
        if name in found:
            raise SettingError(f"{kind} {name!r} is given twice")
        found[name] = value
    return found


def interval(name: str, pair: Any, may_be_fixed: bool = False) -> tuple[float, float]:
    """Return a pair (low, high) with low below high. With `may_be_fixed`, the two may be equal."""
    if not is_list(pair) or len(pair) != 2:
        raise SettingError(f"{name} must be a pair (low, high), not {quoted(pair)}")
    low, high = (real(name, end, -MAX_COORDINATE, MAX_COORDINATE) for end in pair)
    if low == high and may_be_fixed:
        return low, high
    if low >= high:
        raise SettingError(f"{name} are reversed or empty: low {low:g} must be below high {high:g}")
    if high - low < 1 / MAX_COORDINATE:
        raise SettingError(f"{name} must be at least {1 / MAX_COORDINATE:g} apart")
    return low, high


def intervals(name: str, value: Any) -> tuple[tuple[float, float], ...]:
    """Return the variables' bounds, given one (low, high) or a list of them.

    A variable with low = high is fixed, but not all may be.
    """
    pairs = items(name, value)
    if not pairs or not is_list(pairs[0]):
        return (interval(name, pairs),)
    if len(pairs) > MAX_VARIABLES:
        raise SettingError(f"{name} give {len(pairs):,} variables; the limit is {MAX_VARIABLES:,}")
    try:
        found = tuple(interval(f"{name} of x{j + 1}", pair, may_be_fixed=True) for j, pair in enumerate(pairs))
        if all(low == high for low, high in found):
            raise SettingError(f"{name} are empty: every low equals its high, which leaves nothing to search")
    except SettingError as error:
        hint = f"; {TRANSPOSED}" if looks_transposed(pairs) else ""
        raise SettingError(f"{error}{hint}") from None
    return found


def looks_transposed(rows: list[Any]) -> bool:
    """Return whether bounds make sense as (all the lows, all the highs), which is a common mistake."""
    with suppress(TypeError, ValueError):
        lows, highs = rows
        return all(low <= high for low, high in zip(lows, highs, strict=True)) and list(lows) != list(highs)
    return False
