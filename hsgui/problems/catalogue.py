"""The registry of built-in functions."""

from hsgui.problems import classic, multimodal

FAMILIES = {
    "Classic": classic.FUNCTIONS,
    "Many peaks": multimodal.FUNCTIONS,
}
FUNCTIONS = {function.name: function for family in FAMILIES.values() for function in family}
