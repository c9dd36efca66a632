"""Every public function, class and verb has an example in its docstring, and it works."""

import doctest
import subprocess
import sys

import pytest

import hsgui
from hsgui import variant
from tests.helpers import HANG_SECONDS


def examples_of(thing):
    examples = doctest.DocTestParser().get_doctest(thing.__doc__, {}, thing.__name__, None, 0)
    assert examples.examples
    return examples


def source_of(examples):
    return "".join(example.source for example in examples.examples)


@pytest.mark.parametrize("name", sorted(set(hsgui.__all__) - {"show"}))
def test_an_example_prints_what_it_says(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert doctest.DocTestRunner(verbose=False).run(examples_of(getattr(hsgui, name))).failed == 0


@pytest.mark.slow
def test_the_example_of_show_opens_a_window_on_its_run():
    closing = """
from PySide6.QtCore import QTimer
from hsgui.gui.runtime.application import application
app, seen = application(), set()
def close():
    for window in app.topLevelWidgets():
        if hasattr(window, "session") and window.isVisible():
            seen.add((window.session.scene.configs[0].name, window.session.scene.evaluations))
            app.closeAllWindows()
QTimer(app, timeout=close, interval=100).start()
"""
    program = closing + source_of(examples_of(hsgui.show)) + "print(seen)"
    assert (
        subprocess.check_output([sys.executable, "-c", program], text=True, timeout=HANG_SECONDS) == "{('hs', 500)}\n"
    )


@pytest.mark.parametrize("verb", variant.__all__)
def test_a_verbs_example_is_a_variant_that_improves_its_memory(verb, tmp_path):
    source = source_of(examples_of(getattr(variant, verb)))
    assert f"{verb}(" in source
    (tmp_path / "example.py").write_text(f"from hsgui.variant import *\n{source}", encoding="utf-8")
    method = hsgui.load_variant(tmp_path / "example.py")
    sphere = hsgui.problem("sphere")
    at_first = hsgui.optimize(sphere, method=method, options={"hms": 10}, max_evals=10, seed=1)
    at_last = hsgui.optimize(sphere, method=method, options={"hms": 10}, max_evals=200, seed=1)
    assert at_last.nfev == 200
    assert at_last.values.mean() < at_first.values.mean()
