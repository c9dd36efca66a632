"""Reading and writing the text in a problem's boxes. Errors speak of the boxes, and not of a scene file's keys."""

import re

from hsgui.gui.controls.fields import number_text, split_list, split_ranges
from hsgui.problems.spec import Intervals, ProblemSpec
from hsgui.support import checks
from hsgui.support.checks import SettingError
from hsgui.support.numerals import counted

CHOICES_EXAMPLE = "x1: 1 2 5; x2: 0.5 4"


def read_whole(text: str) -> bool | list[str]:
    """Read which variables are whole numbers. Return True for all, False for none, or else their names."""
    names = [word for word in re.findall(r"[^\s,;]+", text.lower()) if word != "and"]
    if names == ["all"]:
        return True
    if names == ["none"]:
        return False
    if "all" in names:
        raise SettingError("write either all or a list of variables, not both")
    return names


def whole_text(spec: ProblemSpec) -> str:
    """Write which variables are whole numbers."""
    if len(spec.whole) == spec.dim:
        return "all"
    return " ".join(f"x{number}" for number in spec.whole)


def read_choices(text: str) -> dict[str, list[str]]:
    """Read the values that some variables are limited to. Return them by the variable's name."""
    choices = {}
    for part in filter(str.strip, text.lower().split(";")):
        name, *values = (each.strip() for each in re.split("[:=]", part))
        if not (name and values):
            raise SettingError(f"begin with the variable and a colon, as in {CHOICES_EXAMPLE}")
        if len(values) > 1:
            raise SettingError(f"put a semicolon between variables, as in {CHOICES_EXAMPLE}")
        if name in choices:
            raise SettingError(f"give each variable once, with all its values, as in {CHOICES_EXAMPLE}")
        choices[name] = _listed_values(name, values[0])
    return choices


def choices_text(spec: ProblemSpec) -> str:
    """Write the values that some variables are limited to."""
    parts = [f"{name}: {' '.join(map(number_text, values))}" for name, values in spec.listed_choices.items()]
    return "; ".join(parts)


def _listed_values(name: str, text: str) -> list[str]:
    """Split one variable's values. Raise SettingError if there are none, or they could be misread."""
    if not text:
        raise SettingError(f"{name} has no values: list them after the colon, as in {CHOICES_EXAMPLE}")
    if re.search(r"\bto\b|\.\.", text):
        raise SettingError(
            f"list each value of {name}, as in 1 2 5; for a range of whole numbers, use Bounds and Whole"
        )
    if re.fullmatch(r"[-−]?\d+,\d+", text):
        as_one = text.replace(",", ".")
        as_two = text.replace(",", " ")
        raise SettingError(f"{text} could be one value or two: write {as_one} or {as_two}")
    return split_list(text)


def read_ranges(name: str, text: str, dim: int) -> Intervals | None:
    """Return one range for all the variables, or one for each. No text gives None."""
    ranges = split_ranges(text)
    if not ranges:
        return None
    for ends in ranges:
        if len(ends) != 2:
            example = "write it as 0 to 1, with a semicolon before the next"
            raise SettingError(f"{checks.quoted(' '.join(ends))} is not a range: {example}")
        low, high = (checks.real("each end of a range", end) for end in ends)
        if low > high:
            raise SettingError(f"{low:g} to {high:g} is reversed: write the lower end first")
    _check_count(len(ranges), "range", dim)
    return checks.intervals(name, ranges)


def read_shift(text: str, dim: int) -> list[str] | None:
    """Return one number for all the variables, or one for each. No text gives None."""
    numbers = split_list(text)
    if not numbers:
        return None
    _check_count(len(numbers), "number", dim)
    return numbers


def shift_text(spec: ProblemSpec) -> str:
    return "; ".join(map(number_text, spec.shift or (0,)))


def _check_count(count: int, noun: str, dim: int) -> None:
    """Raise SettingError unless there is one item for all the variables, or one for each."""
    if count not in (1, dim):
        remedy = "give one" if dim == 1 else "give one for all, or one for each"
        raise SettingError(f"that is {counted(count, noun)} for {counted(dim, 'variable')}: {remedy}")
