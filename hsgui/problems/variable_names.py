"""Reading which variable a user means, in settings such as `whole` and `choices`."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from hsgui.problems.user.arguments import read_integrality
from hsgui.problems.variables import Choices, read_choices
from hsgui.support import checks
from hsgui.support.checks import SettingError
from hsgui.support.numerals import variable

# Such as 2, x2, x_2, x(2), x[2] or x_{2}.
_NUMBERED = re.compile(r"(?:x_?)?[(\[{]?(\d{1,9})[)\]}]?")


def variable_number(setting: str, name: object, dim: int, letters: Mapping[str, int]) -> int:
    """Return the number, from 1, of a variable named as 2, x2, x_2 or x₂, or by one of a formula's letters."""
    text = unicodedata.normalize("NFKC", str(name)).strip()
    number = _number_in(text.lower(), letters)
    known = _known_variables(dim)
    if number is None and text.lower() == "x":
        if dim == 1:
            return 1
        raise SettingError(f"{setting}: 'x' does not say which variable: {known}")
    if number is None:
        raise SettingError(f"{setting}: {checks.quoted(text)} is not a variable: {known}")
    if not 1 <= number <= dim:
        raise SettingError(f"{setting}: there is no variable {checks.quoted(text)}: {known}")
    return number


def _number_in(text: str, letters: Mapping[str, int]) -> int | None:
    if text in letters:
        return letters[text]
    numbered = _NUMBERED.fullmatch(text.removesuffix(".0"))
    return int(numbered[1]) if numbered else None


def _known_variables(dim: int) -> str:
    if dim == 1:
        return "the only variable is x1"
    if dim == 2:
        return "the variables are x1 and x2"
    return f"the variables are x1 to x{dim}"


def read_whole(given: Any, dim: int, letters: Mapping[str, int]) -> tuple[int, ...]:
    """Return the numbers, from 1, of the whole variables.

    `given` is their names or numbers, or one flag for all the variables, or a flag for each.
    """
    listed = given if checks.is_list(given) else [given]
    if len(listed) and all(isinstance(each, bool) for each in listed):
        return tuple(j + 1 for j in read_integrality(given, dim))
    return tuple(sorted({variable_number("whole", each, dim, letters) for each in listed}))


def read_named_choices(given: Any, dim: int, letters: Mapping[str, int]) -> Choices:
    """Read a mapping from variables, by name or by number from 1, to their values."""
    if not isinstance(given, Mapping):
        return read_choices(given, first=1)  # which refuses it
    numbered = {}
    for name, values in given.items():
        number = variable_number("choices", name, dim, letters)
        if number in numbered:
            raise SettingError(f"choices are given twice for {variable(number - 1)}")
        numbered[number] = values
    return read_choices(numbered, first=1)
