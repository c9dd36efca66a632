"""The signatures in the docs, and the parameters and attributes in docstrings, are the real ones."""

import dataclasses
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
PUBLIC = [getattr(module, name) for module in (hsgui, variant) for name in module.__all__]
PUBLIC_FUNCTIONS = list(filter(inspect.isfunction, PUBLIC))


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


def names_in_section(title, thing):
    """The names that a section of a docstring explains. Each needs a type, and some text under it."""
    section = re.search(rf"^{title}\n-+\n(.*?)(?=^\w+\n-+\n|\Z)", inspect.getdoc(thing), re.MULTILINE | re.DOTALL)[1]
    return ", ".join(re.findall(r"^(\w[\w, ]*) : .+\n    \S", section, re.MULTILINE)).split(", ")


@pytest.mark.parametrize("function", PUBLIC_FUNCTIONS, ids=lambda function: function.__name__)
def test_a_docstring_explains_every_parameter(function):
    assert names_in_section("Parameters", function) == list(inspect.signature(function).parameters)


@pytest.mark.parametrize("function", PUBLIC_FUNCTIONS, ids=lambda function: function.__name__)
def test_a_docstring_explains_what_is_returned(function):
    returns_nothing = inspect.signature(function).return_annotation is None
    assert returns_nothing or "\nReturns\n-------\n" in inspect.getdoc(function)


@pytest.mark.parametrize("kind", [hsgui.Result, hsgui.Comparison, hsgui.VarianceGrowth])
def test_a_results_docstring_explains_every_attribute(kind):
    attributes = [field.name for field in dataclasses.fields(kind)] + list(vars(kind))
    assert set(names_in_section("Attributes", kind)) == {name for name in attributes if not name.startswith("_")}


def test_show_takes_the_arguments_of_optimize():
    assert described(hsgui.show) == described(hsgui.optimize)
    assert inspect.signature(hsgui.show).parameters == inspect.signature(hsgui.optimize).parameters
