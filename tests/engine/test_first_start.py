import pytest

import hsgui
from hsgui.engine import driver
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.run import Run
from hsgui.support import compiling


@pytest.mark.parametrize("name", ["ehs", "hsba", "differential"])
def test_a_run_is_the_same_if_its_kernel_arrives_midway(name, monkeypatch):
    problem, asked = hsgui.problem("rastrigin", 4), []
    expected = hsgui.optimize(problem, method=name, max_evals=1500, seed=3)
    monkeypatch.setattr(driver, "may_go_uncompiled", lambda name, size: not asked.append(name))
    monkeypatch.setattr(driver, "_LOOK_EVERY_SECONDS", 0)
    with monkeypatch.context() as cold:
        cold.setattr(compiling, "is_cached", lambda *_: False)
        run = Run(problem, Plan(AlgorithmConfig.read(name), 3, 1500))
        run.begin()
        run.advance(700)
        assert (asked, run.is_fast) == ([name], False)
    run.finish()
    assert run.is_fast
    assert run.search.memory.tolist() == expected.memory.tolist()


def test_a_run_compiles_its_own_kernel_if_the_background_compiler_fails(monkeypatch):
    monkeypatch.setattr(driver, "may_go_uncompiled", lambda name, size: True)
    monkeypatch.setattr(driver, "_LOOK_EVERY_SECONDS", 0)
    monkeypatch.setattr(compiling, "is_cached", lambda *_: False)
    run = Run(hsgui.problem("rastrigin", 4), Plan(AlgorithmConfig.read("ehs"), 3, 300))
    run.begin()
    run.advance(100)
    assert not run.is_fast
    monkeypatch.setattr(driver, "may_go_uncompiled", None)
    run.advance(200)
    assert run.is_fast
