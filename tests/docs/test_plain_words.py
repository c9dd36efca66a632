"""The text that students read keeps to one term for each thing, and uses no idioms."""

import ast
import re
from pathlib import Path

import pytest

import hsgui
from hsgui.algorithms.harmony.hs import HS
from hsgui.support import files
from tests.helpers import RETIRED_WORDS

PACKAGE = Path(hsgui.__file__).parent


def phrases_in(path):
    """Every string of several words in a source file, except docstrings. That includes the parts of f-strings."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    strings = [node for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]
    return [node.value for node in strings if node not in docstrings and (" " in node.value or node.value.istitle())]


@pytest.mark.slow
@pytest.mark.parametrize(
    "folder", ["gui/controls", "gui/panels", "gui/plots", "gui/teaching", "gui/window", "gui/workspaces"]
)
def test_keys_and_labels_use_no_retired_word(folder):
    idioms = re.compile(r"\b(ghost|flat out|yardstick|too crowded|lost to|off by|sags|exact recursion|told apart)\b")
    phrases = [phrase for path in (PACKAGE / folder).rglob("*.py") for phrase in phrases_in(path)]
    assert phrases
    assert [phrase for phrase in phrases if RETIRED_WORDS.search(phrase) or idioms.search(phrase)] == []


@pytest.mark.parametrize(
    "folder",
    [
        "algorithms",
        "analysis/variance",
        "api",
        "commands",
        "engine",
        "formula",
        "lessons",
        "playback",
        "problems",
        "scene",
        "studies",
        "tables",
        "tuning",
    ],
)
def test_help_ideas_captions_and_remarks_use_no_retired_word(folder):
    phrases = [phrase for path in (PACKAGE / folder).rglob("*.py") for phrase in phrases_in(path)]
    assert phrases
    assert [phrase for phrase in phrases if RETIRED_WORDS.search(phrase)] == []


def test_the_glossary_and_the_templates_use_no_retired_word():
    paths = [files.RESOURCES / "glossary.md", *(files.RESOURCES / "templates").glob("*.py")]
    lines = [line for path in paths for line in path.read_text(encoding="utf-8").splitlines()]
    assert [line for line in lines if RETIRED_WORDS.search(line)] == []


@pytest.mark.parametrize("name", ["hms", "hmcr", "par"])
def test_a_sliders_help_spells_out_its_abbreviation(name):
    parameter = HS.parameter(name)
    full_name = parameter.help.partition(":")[0]
    assert "".join(word[0] for word in full_name.split()).upper() == parameter.label
