"""The registry of built-in functions."""

from hsgui.problems.builtin import cec2005, cec2008, classic, constrained, designs, multimodal, rugged, soco
from hsgui.problems.builtin.bbob import NAMES, bbob_function, bbob_name
from hsgui.problems.builtin.network import NETWORK
from hsgui.problems.builtin.truss import TRUSS
from hsgui.problems.function import Function
from hsgui.support import checks, extras

FAMILIES = {
    "Classic": (*classic.FUNCTIONS, *rugged.FUNCTIONS),
    "Gao’s peaks": multimodal.GAO_FUNCTIONS,
    "Niching competition": multimodal.COMPETITION_FUNCTIONS,
    "CEC 2005": cec2005.FUNCTIONS,
    "CEC 2008": cec2008.FUNCTIONS,
    "SOCO": soco.FUNCTIONS,
    "Constrained": (*constrained.FUNCTIONS, designs.SIMIONESCU),
    "Designs": (*designs.FUNCTIONS, TRUSS, NETWORK),
}
FUNCTIONS = {function.name: function for family in FAMILIES.values() for function in family}


def function_named(name: object) -> Function:
    """Return a built-in function, or raise SettingError with the nearest name."""
    if known := bbob_name(name):
        return bbob_function(known)
    return FUNCTIONS[checks.choice("problem", name, FUNCTIONS)]


def offered() -> dict[str, tuple[Function, ...]]:
    """Return the families of functions to offer the user, with BBOB if its library is installed."""
    families = dict(FAMILIES)
    if extras.is_installed("ioh"):
        families["BBOB"] = tuple(map(bbob_function, NAMES))
    return families
