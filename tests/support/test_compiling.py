import os
import shutil
import subprocess
import sys

import pytest

from hsgui.support import files

PROGRAM = "import hsgui; print(hsgui.problem('rastrigin')([0, 0]), hsgui.problem('sphere')([3, 4]))"


def evaluate(folder, cache):
    environment = os.environ | {"HSGUI_CACHE": str(cache), "PYTHONPATH": str(folder), "PYTHONDONTWRITEBYTECODE": "1"}
    command = [sys.executable, "-c", PROGRAM]
    return subprocess.run(command, env=environment, cwd=folder, capture_output=True, text=True, check=True).stdout


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(files.PACKAGE, tmp_path / "hsgui", ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path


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


def test_it_works_where_no_cache_can_be_written(copy):
    (copy / "file").touch()
    assert evaluate(copy, copy / "file" / "cache") == "0.0 25.0\n"
