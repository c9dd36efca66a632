"""The registry of built-in functions."""

from hsgui.problems import classic, multimodal

FAMILIES = {
    "Classic": classic.FUNCTIONS,
    "Gao’s peaks": multimodal.GAO_FUNCTIONS,
    "Niching competition": multimodal.COMPETITION_FUNCTIONS,
}
FUNCTIONS = {function.name: function for family in FAMILIES.values() for function in family}
