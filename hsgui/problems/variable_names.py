"""Reading which variable a user means, in settings such as `whole` and `choices`."""

import re
import unicodedata
from collections.abc import Mapping

from hsgui.support import checks
from hsgui.support.checks import SettingError

_NUMBERED = re.compile(r"(?:x_?)?[(\[{]?(\d{1,9})[)\]}]?")


def variable_number(setting: str, name: object, dim: int, letters: Mapping[str, int]) -> int:
    """Return the number, from 1, of a variable named as 2, x2, x_2 or x₂, or by one of a formula's letters."""
    text = unicodedata.normalize("NFKC", str(name)).strip()
    numbered = _NUMBERED.fullmatch(text.lower().removesuffix(".0"))
    number = letters.get(text.lower()) or (int(numbered[1]) if numbered else None)
    known = "the only variable is x1" if dim == 1 else f"the variables are x1 {'and' if dim == 2 else 'to'} x{dim}"
    if number is None and text.lower() == "x":
        if dim == 1:
            return 1
        raise SettingError(f"{setting}: 'x' does not say which variable: {known}")
    if number is None:
        raise SettingError(f"{setting}: {checks.quoted(text)} is not a variable: {known}")
    if not 1 <= number <= dim:
        raise SettingError(f"{setting}: there is no variable {checks.quoted(text)}: {known}")
    return number
