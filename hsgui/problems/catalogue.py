"""The registry of built-in functions."""

from hsgui.problems import cec2005, cec2008, classic, constrained, designs, multimodal, rugged, soco
from hsgui.problems.network import NETWORK
from hsgui.problems.truss import TRUSS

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
