"""Reading what is typed into a problem's boxes. Errors speak of the boxes, and not of a scene file's keys."""

import re

from hsgui.gui.controls.fields import split_list, split_ranges
from hsgui.problems.spec import Intervals
from hsgui.support import checks
from hsgui.support.checks import SettingError
from hsgui.support.numerals import counted

_CHOICES_EXAMPLE = "x1: 1 2 5; x2: 0.5 4"


def read_whole(text: str) -> bool | list[str]:
    """Return True for all the variables, or else their names."""
    names = [word for word in re.findall(r"[^\s,;]+", text.lower()) if word != "and"]
    if names in (["all"], ["none"]):
        return names == ["all"]
    if "all" in names:
        raise SettingError("write either all or a list of variables, not both")
    return names


def read_choices(text: str) -> dict[str, list[str]]:
    """Return each variable's name with its values."""
    choices = {}
    for part in filter(str.strip, text.lower().split(";")):
        name, *values = (each.strip() for each in re.split("[:=]", part))
        if not (name and values):
            raise SettingError(f"begin with the variable and a colon, as in {_CHOICES_EXAMPLE}")
        if len(values) > 1:
            raise SettingError(f"put a semicolon between variables, as in {_CHOICES_EXAMPLE}")
        if name in choices:
            raise SettingError(f"give each variable once, with all its values, as in {_CHOICES_EXAMPLE}")
        choices[name] = _listed_values(name, values[0])
    return choices


def _listed_values(name: str, text: str) -> list[str]:
    if not text:
        raise SettingError(f"{name} has no values: list them after the colon, as in {_CHOICES_EXAMPLE}")
    if re.search(r"\bto\b|\.\.", text):
        raise SettingError(
            f"list each value of {name}, as in 1 2 5; for a range of whole numbers, use Bounds and Whole"
        )
    if re.fullmatch(r"[-−]?\d+,\d+", text):
        one, two = text.replace(",", "."), text.replace(",", " ")
        raise SettingError(f"{text} could be one value or two: write {one} or {two}")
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


def _check_count(count: int, noun: str, dim: int) -> None:
    if count not in (1, dim):
        remedy = "give one" if dim == 1 else "give one for all, or one for each"
        raise SettingError(f"that is {counted(count, noun)} for {counted(dim, 'variable')}: {remedy}")
