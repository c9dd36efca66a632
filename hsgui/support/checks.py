"""Reading settings as people write them, and refusing bad ones by name."""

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

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+")


class SettingError(ValueError):
    """A setting that cannot be used. The message is one line and names the cause."""


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Say where any refusal arose. The error keeps its type."""
    try:
        yield
    except SettingError as error:
        error.args = (f"{place}: {error}",)
        raise


def quoted(value: object) -> str:
    """A user's value, short and on one line, for an error message."""
    try:
        text = " ".join(repr(value).split())
    except (ValueError, RecursionError):
        return "a value that large"
    return text if len(text) <= 60 else text[:57] + "..."


def _parse(name: str, text: str, whole: bool) -> float | int:
    plain = re.sub(r"(?<=\d)\s(?=\d{3}\b)", "", text.strip()).replace("−", "-")
    if _GROUPED.fullmatch(plain):
        if not whole and plain.count(",") == 1:
            either = f"{plain.replace(',', '.')} or {plain.replace(',', '')}"
            raise SettingError(f"{name} is ambiguous: for {quoted(text)} write {either}")
        plain = plain.replace(",", "")
    elif whole and _GROUPED.fullmatch(plain.replace(".", ",")):
        raise SettingError(f"{name} is ambiguous: write {quoted(text)} as a whole number, without a point")
    try:
        return int(plain) if re.fullmatch(r"[+-]?\d{1,30}", plain) else float(plain.replace(",", "."))
    except ValueError:
        raise SettingError(f"{name} must be a number, not {quoted(text)}") from None


def _finite(name: str, value: object, whole: bool) -> Any:
    number = _parse(name, value, whole) if isinstance(value, str) else value
    if isinstance(number, bool) or not isinstance(number, numbers.Real):
        raise SettingError(f"{name} must be a number, not {quoted(value)}")
    try:
        if math.isfinite(number):
            return number
    except OverflowError:
        pass
    raise SettingError(f"{name} must be a finite number, not {quoted(value)}")


def real(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    """A finite number within [low, high]. Text may use a decimal comma or an exponent."""
    number = float(_finite(name, value, whole=False))
    if not low <= number <= high:
        allowed = f"at least {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
        raise SettingError(f"{name} must be {allowed}, not {quoted(number)}")
    return number


def count(name: str, value: object, low: int, high: int) -> int:
    """A whole number within [low, high]; 5e4 and "50,000" both count."""
    number = _finite(name, value, whole=True)
    if number != int(number):
        raise SettingError(f"{name} must be a whole number, not {quoted(value)}")
    if not low <= int(number) <= high:
        raise SettingError(f"{name} must be between {low:,} and {high:,}, not {quoted(value)}")
    return int(number)


def flag(name: str, value: object) -> bool:
    spelled = str(value).strip().lower() if isinstance(value, str) or value in (0, 1) else ""
    if spelled in ("true", "yes", "on", "1"):
        return True
    if spelled in ("false", "no", "off", "0"):
        return False
    raise SettingError(f"{name} must be true or false, not {quoted(value)}")


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise SettingError(f"{name} must be text in quotes, not {quoted(value)}")
    return value


def is_list(value: object) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def items(name: str, value: Any) -> list[Any]:
    if not is_list(value):
        raise SettingError(f"{name} must be a list, not {quoted(value)}")
    return list(value)


def _folded(name: str) -> str:
    return re.sub(r"[\s_-]+", "-", name.strip().casefold())


def choice(kind: str, value: object, known: Collection[str]) -> str:
    """The known name that `value` spells in any letter case, or an error with a suggestion."""
    if isinstance(value, str) and value in known:
        return value
    spellings = {_folded(name): name for name in known}
    wanted = _folded(text(kind, value))
    if wanted in spellings:
        return spellings[wanted]
    nearest = difflib.get_close_matches(wanted[:100], spellings, n=1, cutoff=0.6 if len(known) <= 16 else 0.0)
    advice = f"did you mean {spellings[nearest[0]]!r}?" if nearest else f"choose from {', '.join(known)}"
    raise SettingError(f"unknown {kind} {quoted(value)}: {advice}")


def keyed(kind: str, table: object, known: Iterable[str]) -> dict[str, Any]:
    """A mapping with its keys respelled as the known ones; `kind` names such a key in errors."""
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
    """One (low, high), or a list of them. A variable with low = high is fixed, but not all may be."""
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
        raise SettingError(f"{error}{f'; {TRANSPOSED}' * looks_transposed(pairs)}") from None
    return found


def looks_transposed(rows: list[Any]) -> bool:
    with suppress(TypeError, ValueError):
        lows, highs = rows
        return all(low <= high for low, high in zip(lows, highs, strict=True)) and list(lows) != list(highs)
    return False
