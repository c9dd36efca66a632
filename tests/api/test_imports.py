"""What `import hsgui` offers, and what it costs."""

import pickle
import subprocess
import sys

import pytest

import hsgui

HEAVY = "print(*sorted({'PySide6', 'numba', 'numpy'} & set(sys.modules)))"


def output_of(program):
    return subprocess.check_output([sys.executable, "-c", f"import sys, hsgui\n{program}"], text=True).split()


def test_importing_the_package_loads_no_heavy_library():
    assert output_of(f"dir(hsgui)\n{HEAVY}") == []


@pytest.mark.slow
def test_the_python_interface_imports_no_qt():
    assert output_of(f"[getattr(hsgui, name) for name in hsgui.__all__]\n{HEAVY}") == ["numba", "numpy"]


@pytest.mark.parametrize("name", hsgui.__all__)
def test_each_exported_name_is_the_thing_of_that_name(name):
    assert getattr(hsgui, name).__name__ == name


def test_a_misspelt_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="optimise"):
        hsgui.optimise  # noqa: B018


def test_a_pickled_result_names_the_class_as_release_1_1_did():
    result = hsgui.optimize(hsgui.problem("sphere"), max_evals=60, seed=1)
    stored = pickle.dumps(result, protocol=0)
    assert b"hsgui.engine.optimize\nResult\n" in stored
    assert pickle.loads(stored).fun == result.fun
