import ast
import os
import shutil
import subprocess
import sys

import pytest

from hsgui.support import files

PROGRAM = "import hsgui; print(hsgui.problem('rastrigin')([0, 0]), hsgui.problem('sphere')([3, 4]))"


def evaluate(folder, cache, program=PROGRAM):
    environment = os.environ | {"HSGUI_CACHE": str(cache), "PYTHONPATH": str(folder), "PYTHONDONTWRITEBYTECODE": "1"}
    command = [sys.executable, "-c", program]
    return subprocess.run(command, env=environment, cwd=folder, capture_output=True, text=True, check=True).stdout


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(files.PACKAGE, tmp_path / "hsgui", ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path


@pytest.mark.slow
def test_neither_damaged_nor_stale_machine_code_is_used(copy):
    cache = copy / "cache"
    assert evaluate(copy, cache) == "0.0 25.0\n"
    damaged = list(cache.rglob("*.nbc"))
    assert damaged
    for path in damaged:
        code = path.read_bytes()
        path.write_bytes(code[:1000] + bytes(400) + code[1400:])
    assert evaluate(copy, cache) == "0.0 25.0\n"
    source = copy / "hsgui/problems/builtin/classic.py"
    source.write_text(source.read_text(encoding="utf-8").replace("total = 0.0", "total = 4000.0", 1), encoding="utf-8")
    assert evaluate(copy, cache) == "0.0 4025.0\n"


@pytest.mark.slow
def test_values_do_not_depend_on_what_was_compiled_first(copy):
    program = (
        "import hsgui, numpy as np\n"
        "hsgui.problem({first!r}, dim=12)(np.ones(12))\n"
        "print(list(map(hsgui.problem('rastrigin', dim=12), np.random.default_rng(1).uniform(-5, 5, (600, 12)))))"
    )
    alone, after = (evaluate(copy, copy / first, program.format(first=first)) for first in ("rastrigin", "rosenbrock"))
    assert alone == after


def test_no_reordered_sum_shares_the_power_operator():
    sums = [
        node
        for path in files.PACKAGE.rglob("*.py")
        if "@compiled_sum" in (text := path.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.FunctionDef) and "compiled_sum" in map(ast.unparse, node.decorator_list)
    ]
    assert len(sums) > 10
    assert [each.name for each in sums if any(isinstance(node, ast.Pow) for node in ast.walk(each))] == []


@pytest.mark.slow
def test_it_works_where_no_cache_can_be_written(copy):
    (copy / "file").touch()
    assert evaluate(copy, copy / "file" / "cache") == "0.0 25.0\n"
