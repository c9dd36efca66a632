"""Users' own variants, from Python."""

import os
import re
import subprocess
import sys

import numpy as np
import pytest

import hsgui
from hsgui.cli import main
from hsgui.commands.templates import FOLDER
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.timeline import Timeline
from hsgui.support import user_code
from tests.helpers import Recorder

TEMPLATE = (FOLDER / "hs.py").read_text(encoding="utf-8")


@pytest.fixture
def variant(tmp_path):
    def load(text, name="mine.py"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return hsgui.load_variant(tmp_path / name)

    return load


def written(body, before=""):
    return f"from hsgui.variant import *\n{before}\ndef generation(s, p):\n{body}"


def run(method, problem=None, **given):
    return hsgui.optimize(
        problem or hsgui.problem("rastrigin", 3), method=method, **{"seed": 4, "max_evals": 700} | given
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hs", "ihs", "ehs", "ghs", "ighs1", "ighs2", "sghs", "nghs"])
def test_a_new_variant_is_the_built_in_draw_for_draw(tmp_path, name):
    assert main(["new", "variant", str(path := tmp_path / "new.py"), "--from", name]) == 0
    for problem, options in ((None, {}), (hsgui.problem("speed-reducer"), {"hms": 7})):
        assert np.array_equal(
            run(hsgui.load_variant(path), problem, options=options).memory, run(name, problem, options=options).memory
        )


def test_new_never_overwrites(tmp_path, capsys):
    (path := tmp_path / "mine.py").write_text("mine")
    assert (main(["new", "variant", str(path)]), path.read_text()) == (2, "mine")
    assert "exists already" in capsys.readouterr().err


@pytest.mark.slow
def test_a_compiled_file_named_hs_is_neither_the_built_in_nor_its_own_earlier_version(variant, capsys):
    options = {"hms": 9, "bw": "3%", "par": 0.6}
    plain = run("hs", options=options).memory
    assert np.array_equal(run(variant(TEMPLATE + "compiled = True\n", "hs.py"), options=options).memory, plain)
    changed = TEMPLATE.replace("challenge(s, worst(s))", "for _ in range(1): challenge(s, any_member(s))")
    quick, slow = (run(variant(changed + end, "hs.py"), options=options).memory for end in ("compiled = True\n", ""))
    assert np.array_equal(quick, slow)
    assert not np.array_equal(quick, plain)
    assert np.array_equal(run("hs", options=options).memory, plain)
    assert not capsys.readouterr().err


def test_one_that_cannot_be_compiled_says_why_in_a_line_and_runs(variant, capsys):
    result = run(variant(TEMPLATE + "    import os\ncompiled = True\n"))
    (line,) = capsys.readouterr().err.splitlines()
    assert f"mine.py runs uncompiled: line {len(TEMPLATE.splitlines()) + 1}" in line
    assert result.fun == run("hs").fun


def test_it_cannot_overspend_or_leave_the_bounds(variant):
    greedy = variant(written("    while True:\n        set_value(s, 0, 99 * uniform(s) - 50)\n        challenge(s, 0)"))
    result = hsgui.optimize(objective := Recorder(), [(-1, 2)], greedy, max_evals=123, seed=1)
    assert (len(objective.points), result.nfev, np.min(objective.points), np.max(objective.points)) == (123, 123, -1, 2)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("    s.memory[0, 0] = 9", "line 4.*read-only"),
        ("    challenge(s, 0)", "line 4.*every variable must be set"),
        ("    set_value(s, 0, float('nan'))", "line 4.*NaN"),
        ("    copy_from(s, 0, -1)", "line 4.*member's index"),
        ("    draw_at_random(s, s.dim)", "line 4.*variable's index"),
        ("    p.hmrc", "line 4.*hmrc"),
        ("    pass", "never calls challenge"),
    ],
)
def test_a_mistake_is_raised_with_its_line(variant, body, cause):
    with pytest.raises((ValueError, IndexError, AttributeError, RuntimeError)) as caught:
        run(variant(written(body)))
    assert re.search(cause, user_code.explained(caught.value))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x = 1", "defines generation"),
        ("def generation(s): pass", "must take"),
        ("def generation(s, p)", "mine.py, line 1"),
        ("import nothing_such", "line 1.*ModuleNotFoundError"),
        ("raise SystemExit", "line 1"),
        (written("    pass", "class Parameters:\n    a = parameter(3, 0, 1)"), "line 3.*low < high"),
        (written("    pass", "class Parameters:\n    file = 0.5"), "name is taken"),
    ],
)
def test_a_bad_file_is_refused(variant, text, cause):
    with pytest.raises(ValueError, match=cause):
        variant(text)


STATEFUL = """
import random
import numpy as np
from hsgui.variant import *
count, tried, own = 0, [], np.random.default_rng(1)
class Memory:
    last = 0.0
def generation(s, p, seen={}):
    global count
    count += 1
    seen[count] = generation.calls = getattr(generation, "calls", 0) + 1
    tried.append(np.random.rand() + random.random() + own.random() + Memory.last)
    Memory.last = tried[len(seen) // 2] % 1
    for j in range(s.dim):
        set_value(s, j, (tried[-1] + count + generation.calls) % 3)
    challenge(s, count % s.hms, always=True)
"""


def test_its_own_state_belongs_to_one_run_and_rewinds(variant):
    method, outside = variant(STATEFUL), np.random.get_state()[1].copy()
    plan, problem = Plan(AlgorithmConfig.read(method), 4, 1500), hsgui.problem("sphere")
    timelines = [Timeline(problem, plan), Timeline(problem, plan)]
    for position in (1200, 700, 90, 1000):
        for timeline in timelines:
            while not timeline.is_at(position):
                timeline.approach(position, 0.01)
        expected = run(method, problem, max_evals=position).memory
        assert all(np.array_equal(each.run.search.memory, expected) for each in timelines)
    assert not np.array_equal(run(method, problem, max_evals=1000, seed=5).memory, expected)
    assert np.array_equal(np.random.get_state()[1], outside)


@pytest.mark.slow
def test_without_the_compiler_a_debugger_sees_the_built_in_and_the_run_is_the_same():
    program = """
import sys, hsgui
seen = set()
sys.settrace(lambda frame, *_: seen.add(frame.f_code.co_filename[-6:] + frame.f_code.co_name))
print(hsgui.optimize(hsgui.problem("rastrigin", 3), seed=4, max_evals=700).fun, "ehs.pygeneration" in seen)
"""
    printed = subprocess.check_output([sys.executable, "-c", program], env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    assert printed.decode().split() == [repr(run("ehs").fun), "True"]
