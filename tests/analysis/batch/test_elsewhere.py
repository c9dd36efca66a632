"""Studies in other processes and on a cluster. Everything listens on loopback alone."""

import os
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import hsgui
from hsgui.cli import main
from hsgui.commands.templates import FOLDER

pytestmark = pytest.mark.filterwarnings("ignore")
SLOW = """
import os, time
bounds = [(-1, 1)]
def fun(x):
    time.sleep(0.002)
    with open(__file__ + ".log", "a") as log:
        log.write(f"{os.getpid()}\\n")
    return x[0] ** 2
"""
STUDY = 'runs = 24\nevaluations = 100\nalgorithm = "hs"\nproblem = {file = "slow.py"}'


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def calls(folder):
    return (folder / "slow.py.log").read_text().split() if (folder / "slow.py.log").exists() else []


@pytest.fixture
def study(tmp_path):
    (tmp_path / "slow.py").write_text(SLOW)
    (tmp_path / "scene.toml").write_text(STUDY)
    return ["compare", str(tmp_path / "scene.toml"), "--allow-code", "--runs-csv", str(tmp_path / "runs.csv")]


def assert_as_if_run_here(folder):
    with ThreadPoolExecutor(1) as here:
        expected = hsgui.compare((lambda x: x[0] ** 2, [(-1, 1)]), "hs", 24, 100, 7, here).values.ravel()
    assert np.array_equal(
        np.loadtxt(folder / "runs.csv", delimiter=",", skiprows=1, usecols=-4, quotechar='"'), expected
    )


@pytest.mark.slow
def test_lambdas_and_variants_run_in_processes_and_give_optimizes_results(monkeypatch):
    monkeypatch.setattr("hsgui.analysis.batch.queue.cores", lambda: 2)
    parent, variant = os.getpid(), hsgui.load_variant(FOLDER / "hs.py")
    bowl = {"fun": lambda x: x @ x + (os.getpid() == parent), "bounds": [(-5, 5)] * 2, "integrality": [1, 0]}
    found = hsgui.compare([bowl, "ackley"], ["hs", (variant, {"hms": 5})], runs=3, max_evals=200, seed=1)
    assert np.array_equal(found.values[:, 0], found.values[:, 1])
    alone = hsgui.optimize(**bowl, method="hs", max_evals=200, seed=found.runs[2]["seed"])
    assert found.values[0, 0, 2] == pytest.approx(alone.fun - 1, abs=1e-12)
    assert "Friedman" in str(found)


@pytest.mark.slow
def test_a_killed_study_resumes(study, tmp_path):
    command = [sys.executable, "-m", "hsgui", *study, "--workers", "1", "--results", str(tmp_path / "a.study")]
    with subprocess.Popen(command) as process:
        wait_for(lambda: len(calls(tmp_path)) > 1500)
        process.kill()
    (tmp_path / "slow.py.log").unlink()
    assert main(command[3:]) == 0
    assert 0 < len(calls(tmp_path)) < 2000
    assert_as_if_run_here(tmp_path)


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as made:
        yield made


@pytest.mark.slow
def test_a_cluster_gives_the_same_results_though_a_worker_is_killed_and_refuses_another_version(
    cluster, study, tmp_path, capsys
):
    def kill_one():
        wait_for(lambda: len(calls(tmp_path)) > 450)
        os.kill(int(calls(tmp_path)[-1]), 9)

    (killer := threading.Thread(target=kill_one)).start()
    assert main([*study, "--scheduler", cluster.scheduler_address]) == 0
    killer.join()
    assert len(set(calls(tmp_path)) - {str(os.getpid())}) >= 2
    assert_as_if_run_here(tmp_path)
    with cluster.get_client() as client:
        client.wait_for_workers(2)
        there, here = (hsgui.compare("rastrigin", ["hs", "de"], 4, 500, 1, each).values for each in (client, None))
        assert np.array_equal(there, here)
        client.run(lambda: setattr(__import__("hsgui"), "__version__", "0.9"))
    assert main([*study, "--scheduler", cluster.scheduler_address]) == 2
    assert "has hsgui 0.9" in capsys.readouterr().err


@pytest.mark.slow
def test_an_unreachable_scheduler_is_named(study, monkeypatch, capsys):
    pytest.importorskip("distributed")
    monkeypatch.setattr("hsgui.analysis.batch.executors._CONNECT_SECONDS", 1)
    with socket.socket() as ours:  # bound, but not listening
        ours.bind(("127.0.0.1", 0))
        assert main([*study, "--scheduler", f"127.0.0.1:{ours.getsockname()[1]}"]) == 2
    assert "cannot be reached" in capsys.readouterr().err
