"""Refusing a number of variables that a function cannot have, in words that suit a typed formula too."""

from hsgui.formula import letters_of
from hsgui.problems.function import Function
from hsgui.problems.typed_formula import typed_function
from hsgui.support.checks import SettingError
from hsgui.support.numerals import counted, variable


def check_dim(function: Function, dim: int, formula: str, constraints: tuple[str, ...]) -> None:
    """Raise SettingError if the function cannot have `dim` variables.

    If it was made from a `formula` and its `constraints`, the message names the part of those that decides.
    """
    if formula and dim < function.min_dim:
        needed = function.min_dim
        part = "the formula" if typed_function(formula).min_dim == needed else "a constraint"
        name = _name_as_typed(needed, formula, constraints)
        raise SettingError(f"{part} uses {name}, so it needs at least {needed} variables, not {dim}")
    if formula and dim > function.max_dim:
        most = counted(function.max_dim, "variable")
        raise SettingError(f"a list in the formula has items for only {most}, not {dim}")
    function.check_dim(dim)


def _name_as_typed(number: int, formula: str, constraints: tuple[str, ...]) -> str:
    """Return a variable's letter if the formula or its constraints use that, or else its numbered name."""
    text = " ".join([formula, *constraints])
    for letter, its_number in letters_of(formula, constraints).items():
        if its_number == number and letter in text:
            return letter
    return variable(number - 1)
