"""The registry of built-in functions."""

from hsgui.problems import cec2005, cec2008, classic, constrained, multimodal, rugged, soco

FAMILIES = {
    "Classic": (*classic.FUNCTIONS, *rugged.FUNCTIONS),
    "Gao’s peaks": multimodal.GAO_FUNCTIONS,
    "Niching competition": multimodal.COMPETITION_FUNCTIONS,
    "CEC 2005": cec2005.FUNCTIONS,
    "CEC 2008": cec2008.FUNCTIONS,
    "SOCO": soco.FUNCTIONS,
    "Constrained": constrained.FUNCTIONS,
}
FUNCTIONS = {function.name: function for family in FAMILIES.values() for function in family}
