import runpy
from pathlib import Path

import pytest

from hsgui import variant as verbs
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.lessons.lesson import lesson_from
from hsgui.scene.toml_file import parse
from tests.docs.pages import blocks
from tests.helpers import CHECKOUT, generations, scene, watched


def test_the_parameter_reference_is_up_to_date():
    reference = runpy.run_path(CHECKOUT / "packaging/parameters.py")["reference"]
    assert (CHECKOUT / "docs/parameters.md").read_text(encoding="utf-8") == reference() + "\n"


@pytest.mark.parametrize("name", ["scenes", "formulas", "teaching"])
def test_example_files_are_accepted(name):
    examples = blocks(CHECKOUT / f"docs/{name}.md", "toml")
    assert examples
    for text in examples:
        if "[[step]]" in text:
            assert len(lesson_from(parse(text), CHECKOUT, "").steps) == text.count("[[step]]")
        else:
            assert scene(text).checked() != scene("")


def test_the_python_examples_run():
    names = {}
    for code in blocks(CHECKOUT / "docs/python.md", "python"):
        exec(code, names)
    assert names["result"].nfev == 2000
    assert names["can"].x.tolist() == [5, 13]
    assert names["study"].values.shape == (2, 2, 5)


@pytest.mark.slow
def test_the_page_on_variants_runs(tmp_path, monkeypatch):
    variant, use = blocks(CHECKOUT / "docs/variants.md", "python")
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(variant, encoding="utf-8")
    exec(use, names := {})
    assert names["result"].x == pytest.approx([3, 3], abs=0.01)
    page = (CHECKOUT / "docs/variants.md").read_text(encoding="utf-8")
    assert [verb for verb in verbs.__all__ if f"`{verb}(" not in page] == []


@pytest.mark.slow
def test_the_example_variant_challenges_a_random_member(monkeypatch):
    names = {"__name__": "rhs"}
    exec(next(code for code in blocks(CHECKOUT / "docs/architecture.md", "python") if "RHS =" in code), names)
    monkeypatch.setitem(ALGORITHMS, "rhs", names["RHS"])
    ranks = []
    for before, after in generations(watched("rhs", "rastrigin", dim=5, evaluations=804, hms=4)):
        (trial,) = after.featured
        assert trial.slot == (trial.rival if trial.value < before.values[trial.rival] else -1)
        ranks.append(before.order.tolist().index(trial.rival))
    assert [ranks.count(rank) for rank in range(4)] == pytest.approx([200] * 4, abs=40)
