"""The signatures in the docs and the parameters in docstrings are those of the real functions."""

import inspect
import re

import pytest

import hsgui
from hsgui import variant
from tests.helpers import CHECKOUT

DOCS = CHECKOUT / "docs"


def documented(page, module, pattern):
    """Each public function whose signature the page gives, with the text between its brackets."""
    found = re.findall(pattern, (DOCS / page).read_text(encoding="utf-8"), re.MULTILINE)
    return [pytest.param(getattr(module, name), text, id=name) for name, text in found if name in module.__all__]


FUNCTIONS = documented("python.md", hsgui, r"^(?:## )?`(\w+)\((.*?)\)`")
VERBS = documented("variants.md", variant, r"(?:^\| |(?<=`), )`(\w+)\((.*?)\)`")


def described(function):
    return [(each.name, each.kind, each.default) for each in inspect.signature(function).parameters.values()]


def test_every_function_has_its_signature_in_the_docs():
    assert {each.id for each in FUNCTIONS} == {name for name in hsgui.__all__ if name.islower()} - {"load_variant"}
    assert {each.id for each in VERBS} == set(variant.__all__)


@pytest.mark.parametrize(("function", "text"), FUNCTIONS)
def test_a_documented_signature_is_the_real_one(function, text):
    stated = described(eval(f"lambda {text.removesuffix(', ...')}: 0"))
    real = described(function)
    assert stated == (real[: len(stated)] if text.endswith("...") else real)


@pytest.mark.parametrize(("verb", "text"), VERBS)
def test_a_documented_verb_has_the_real_parameters(verb, text):
    assert [each.partition("=")[0] for each in text.split(", ")] == list(inspect.signature(verb).parameters)


@pytest.mark.parametrize("function", [hsgui.optimize, hsgui.compare])
def test_a_docstring_explains_every_parameter(function):
    section = inspect.getdoc(function).partition("Parameters\n")[2].partition("Returns\n")[0]
    names = ", ".join(re.findall(r"^(\w[\w, ]*) : ", section, re.MULTILINE)).split(", ")
    assert names == list(inspect.signature(function).parameters)


def test_show_takes_the_arguments_of_optimize():
    assert described(hsgui.show) == described(hsgui.optimize)
