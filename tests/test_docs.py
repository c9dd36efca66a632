import re
from pathlib import Path

import pytest

from hsgui.algorithms.reference import reference
from hsgui.scene.lesson import lesson_from
from hsgui.scene.toml_file import parse
from tests.helpers import scene

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def test_the_parameter_reference_is_up_to_date():
    assert (ROOT / "docs/parameters.md").read_text(encoding="utf-8") == reference() + "\n"


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text("utf-8"))]
    assert len(links) > 15
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("name", ["scenes", "formulas", "teaching"])
def test_example_files_are_accepted(name):
    examples = blocks(ROOT / f"docs/{name}.md", "toml")
    assert examples
    for text in examples:
        assert lesson_from(parse(text), ROOT, "").steps if "[[step]]" in text else scene(text).checked()


def test_the_python_examples_run():
    names = {}
    for code in blocks(ROOT / "docs/python.md", "python"):
        exec(code, names)
    assert names["result"].nfev == 2000
