"""What a user's type checker makes of hsgui, which it finds as it would find an installed package."""

import os
import re
import subprocess
import sys

import pytest

import hsgui
from tests.helpers import CHECKOUT, HANG_SECONDS

PROGRAM = """
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, assert_type

import numpy as np
from numpy.typing import NDArray

import hsgui
from hsgui import variant

Floats = NDArray[np.float64]

class Limits:  # as scipy's Bounds and constraints are
    lb: Floats
    ub: Floats

def bowl(x: Floats, centre: float = 0) -> float: return float(x @ x) - centre
def watch(result: hsgui.Result) -> None: ...
def watch_as_in_scipy(xk: Floats, convergence: float) -> bool: return False
def watch_by_name(*, intermediate_result: hsgui.Result) -> None: ...
def watch_convergence_by_name(x: Floats, *, convergence: float) -> None: ...

box = [(-5, 5), (0.5, 1)]
options = {"hms": 20, "bw": "5%"}
problem = assert_type(hsgui.problem("sphere", np.int64(3), (-1, 1), np.ones(3), Path("data")), hsgui.Problem)
mine = assert_type(hsgui.load_variant(Path("mine.py")), hsgui.Variant)
result = assert_type(hsgui.optimize(bowl, box, "hs", options=options, max_evals=5e4, args=(2,)), hsgui.Result)
study = assert_type(hsgui.compare([problem, "ackley", (bowl, box)], [mine, ("hs", options)]), hsgui.Comparison)
growth = assert_type(hsgui.variance_growth(np.int32(5), bw="5%", bounds=[0, 1]), hsgui.VarianceGrowth)
assert_type(hsgui.run_scene("", allow_code=True), dict[str, Any])
assert_type(problem([1, 2, 3]), float)
assert_type(problem.bounds, Floats)
assert_type(problem.maximize, bool)
assert_type(problem.optimum, float | None)
assert_type(result.x, Floats)
assert_type(result.fun, float)
assert_type(study.values, Floats)
assert_type(growth.mean, Floats)
assert_type(mine.path, Path)

hsgui.optimize(problem, method=mine, seed=np.int64(1), maximize=np.True_, start=(0, 1), callback=watch)
hsgui.optimize(bowl, np.ones((2, 2)), rng=np.random.default_rng(), x0=np.ones(2), callback=watch_as_in_scipy)
hsgui.optimize(bowl, Limits(), constraints=[Limits(), bowl], integrality=[1, 0], callback=watch_by_name)
hsgui.optimize(bowl, zip([0, 0], [1, 1]), constraints=Limits(), rng=[1, 2], callback=watch_convergence_by_name)
hsgui.optimize(bowl, [None, [0, 1]], choices={0: range(3), 1: np.ones(2), 2: {0.5, 1}}, x0=[[0, 1], [1, 1]])
hsgui.optimize(lambda x: x[0], (0, 1), callback=lambda result: result.fun < 1)
hsgui.optimize(lambda x: x[0], (0, 1), callback=lambda xk, convergence: convergence > 1)
hsgui.show(bowl, box, seed=np.random.RandomState(1), feasibility_tolerance=np.float32(0))
hsgui.compare((bowl, box), ("hs", options), executor=ThreadPoolExecutor(), results=Path("a.study"), optimum=0)
hsgui.compare(({"fun": bowl, "bounds": box}, Path("a.py")), ("hs", "ehs"), threshold=None, optimum=[0, None])
variant.parameter("5%", 0, 1, "How far to move.", length=True)

def generation(s: Any, p: Any) -> None:
    variant.copy_from(s, 0, np.argmin(np.ones(3)))
    assert_type(variant.challenge(s, variant.worst(s)), bool)
    variant.copy_from(s, 0.5, 0)  # arg-type

hsgui.optimise(bowl, box)  # attr-defined
hsgui.optimize(bowl, box, maxiter=10)  # call-arg
hsgui.optimize("sphere")  # arg-type
hsgui.optimize(bowl, 5)  # arg-type
hsgui.optimize(bowl, box, (1, 2))  # arg-type
hsgui.optimize(bowl, box, max_evals="many")  # arg-type
hsgui.optimize(bowl, box, constraints={"type": "ineq"})  # arg-type
hsgui.optimize(bowl, box, callback=len)  # arg-type
hsgui.show(bowl, box, options=["hms"])  # arg-type
hsgui.compare("sphere", "hs", executor=4)  # arg-type
hsgui.problem(3)  # arg-type
hsgui.run_scene(Path("scene.toml"))  # arg-type
result.population  # attr-defined
"""
# No public type comes from these, and reading them would take most of the time.
SETTINGS = """
[mypy]
strict = True
cache_dir = {nowhere}
[mypy-hsgui.gui.*,hsgui.commands.*,hsgui.playback.*,hsgui.scene.*,hsgui.studies.*,numba.*,llvmlite.*]
follow_imports = skip
follow_imports_for_stubs = True
"""


def python_examples(page):
    text = (CHECKOUT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(r"```python\n(.*?)```", text, re.DOTALL)


@pytest.fixture(scope="module")
def errors(tmp_path_factory):
    """The (line, code) of each error that mypy finds, by file. One run checks them all, since it takes seconds."""
    folder = tmp_path_factory.mktemp("user")
    programs = {
        "program.py": PROGRAM,
        "exported.py": f"from hsgui import {', '.join(hsgui.__all__)}",
        "examples.py": "# mypy: allow-untyped-defs\n" + "".join(python_examples("python.md")),
    }
    for name, text in (programs | {"mypy.ini": SETTINGS.format(nowhere=os.devnull)}).items():
        (folder / name).write_text(text, encoding="utf-8")
    checked = subprocess.run(
        [sys.executable, "-m", "mypy", *programs],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(CHECKOUT)},
        capture_output=True,
        text=True,
        timeout=HANG_SECONDS,
    )
    print(checked.stdout, checked.stderr)
    assert "(checked 3 source files)" in checked.stdout
    found = re.findall(r"^(.+?):(\d+): error: .*\[([\w-]+)\]$", checked.stdout, re.MULTILINE)
    return {name: [(int(line), code) for file, line, code in found if file == name] for name in programs}


@pytest.mark.slow
def test_mypy_knows_each_result_accepts_each_good_call_and_flags_each_bad_one(errors):
    marks = [re.search(r"  # ([a-z]+-[a-z]+)$", line) for line in PROGRAM.splitlines()]
    assert errors["program.py"] == [(number, mark[1]) for number, mark in enumerate(marks, 1) if mark]
    assert errors["exported.py"] == []
    assert errors["examples.py"] == []
