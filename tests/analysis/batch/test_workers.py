"""Worker processes: what they run, when they end, and what comes back from them."""

import io
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path, PurePath

import cloudpickle
import pytest

import hsgui
from hsgui.cli import main
from hsgui.commands.templates import FOLDER

# Dask leaves sockets for the collector, and under Wine loky cannot look for a worker’s own children.
pytestmark = pytest.mark.filterwarnings("ignore:.*unclosed", "ignore:Failed to kill subprocesses")
BOUNDS = [(0, 1)]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(hsgui.__file__).parents[1])}


@pytest.mark.slow
def test_workers_run_nothing_from_the_working_folder_and_find_a_scripts_neighbours(tmp_path):
    (working := tmp_path / "working").mkdir()
    for name in ("random", "signal", "pickle", "threading", "loky", "numpy"):
        (working / f"{name}.py").write_text("open(__file__ + '.ran', 'w').close()")
    (tmp_path / "model.py").write_text(
        "import os\ndef fun(x): return os.getpid() * ('PYTHONSAFEPATH' not in os.environ)"
    )
    (tmp_path / "script.py").write_text(
        "import os, hsgui, model\n"
        "from hsgui.analysis.batch import queue\n"
        "queue.cores = lambda: 2\n"
        "found = hsgui.compare((model.fun, [(0, 1)]), 'hs', 2, 30).values\n"
        "print(found.all(), os.getpid() not in found, 'PYTHONSAFEPATH' not in os.environ)"
    )
    printed = subprocess.check_output([sys.executable, tmp_path / "script.py"], cwd=working, env=ENVIRONMENT, text=True)
    assert list(working.glob("*.ran")) == []
    assert printed.split() == ["True"] * 3


# Its first runs finish. The rest wait for as long as the file `hold` exists, each showing that it is alive.
HELD = """
import os, time
from pathlib import Path
bounds, here, calls = [(0, 1)], Path(__file__).parent, []
def fun(x):
    calls.append(1)
    while len(calls) > 70 and (here / "hold").exists():
        (here / f"{os.getpid()}.alive").touch()
        time.sleep(0.02)
    with open(here / "calls", "a") as log:
        log.write(".")
    return x[0]
"""


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["SIGTERM", "SIGHUP", "kill"])
def test_workers_end_with_the_study_and_a_signal_keeps_its_runs(tmp_path, ending):
    if ending != "kill" and sys.platform == "win32":
        pytest.skip("Windows has no such signal")
    (tmp_path / "held.py").write_text(HELD)
    (tmp_path / "hold").touch()
    (tmp_path / "scene.toml").write_text('runs = 8\nevaluations = 30\nalgorithm = "hs"\nproblem = {file = "held.py"}')
    words = ["compare", str(tmp_path / "scene.toml"), "--allow-code", "--results", str(tmp_path / "a.study")]
    # With no saves on the way, only the signal can keep the runs.
    program = "import sys, hsgui.cli, hsgui.playback.compare as p; p._SAVE_EVERY_SECONDS = 1e12; hsgui.cli.main()"
    command = [sys.executable, "-c", program, *words, "--workers", "2"]
    with subprocess.Popen(command, env=ENVIRONMENT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        try:
            while len(list(tmp_path.glob("*.alive"))) < 2:
                assert process.poll() is None
                time.sleep(0.05)
            if ending == "kill":
                process.kill()
            else:
                process.send_signal(getattr(signal, ending))
            said = process.communicate(timeout=60)[0]  # the workers share this pipe, so it ends only when they do
            for alive in tmp_path.glob("*.alive"):
                alive.unlink()
            time.sleep(0.5)
            assert list(tmp_path.glob("*.alive")) == []
        finally:
            (tmp_path / "hold").unlink()
    if ending != "kill":
        assert (process.returncode, said) == (128 + getattr(signal, ending), b"")
        (tmp_path / "calls").unlink()
        assert main([*words, "--workers", "1"]) == 0
        assert len((tmp_path / "calls").read_text()) == 4 * 30


def test_a_study_leaves_the_signal_handlers_as_it_found_them():
    def own(*_):
        pass

    for handler in (own, signal.SIG_DFL):
        usual = signal.signal(signal.SIGTERM, handler)
        hsgui.compare("sphere", "hs", 1, 30)
        assert signal.signal(signal.SIGTERM, usual) == handler


@pytest.fixture(scope="module")
def processes():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        yield pool


def awkward_errors():
    class TwoArguments(Exception):
        def __init__(self, step, reason):
            super().__init__(f"step {step}: {reason}")
            self.step = step

    class Decorating(Exception):
        def __init__(self, reason):
            super().__init__(f"step 3: {reason}")

    class HoldingALock(Exception):
        def __init__(self):
            super().__init__("step 3: diverged")
            self.lock = threading.Lock()

    class LockAsArgument(Exception):
        def __str__(self):
            return "step 3: diverged"

    return {
        TwoArguments: lambda: TwoArguments(3, "diverged"),
        Decorating: lambda: Decorating("diverged"),
        HoldingALock: HoldingALock,
        LockAsArgument: lambda: LockAsArgument(threading.Lock()),
        ValueError: lambda: ValueError("step 3: diverged"),
    }


@pytest.mark.slow
@pytest.mark.parametrize("role", ["fun", "constraints"])
def test_any_exception_comes_back_as_itself_with_its_line(processes, role):
    for kind, make in awkward_errors().items():

        def failing(x, make=make):
            raise make()

        with pytest.raises(kind) as caught:
            hsgui.compare({"fun": lambda x: 0, "bounds": BOUNDS, role: failing}, "hs", 1, 30, executor=processes)
        assert str(caught.value) == "step 3: diverged"
        line = failing.__code__.co_firstlineno + 1
        assert caught.value.__notes__[0].startswith(f"test_workers.py, line {line}: raise make()")


TWO_ARGUMENTS = """class Diverged(Exception):
    def __init__(self, step, reason):
        super().__init__(f"step {step}: {reason}")
bounds = [(0, 1)]
def fun(x):
    raise Diverged(3, "too stiff")
"""


@pytest.mark.slow
def test_the_command_names_the_line_of_an_exception_with_two_arguments(tmp_path, capsys):
    (path := tmp_path / "stiff.py").write_text(TWO_ARGUMENTS)
    assert main(["compare", str(path), "--allow-code", "--workers", "2"]) == 1
    said = capsys.readouterr().err
    assert "stiff.py, line 6: raise Diverged(3" in said
    assert "Diverged: step 3: too stiff" in said


@pytest.mark.slow
def test_a_run_that_kills_every_worker_is_explained(tmp_path, capsys):
    distributed = pytest.importorskip("distributed")
    import dask

    (path := tmp_path / "crash.py").write_text("import os\nbounds = [(0, 1)]\ndef fun(x): os._exit(1)")
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        distributed.LocalCluster(
            n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
    ):
        words = ["compare", str(path), "--allow-code", "--runs", "1", "--scheduler", cluster.scheduler_address]
        assert main(words) == 2
    assert "hsgui: every worker that tried one of the runs died" in capsys.readouterr().err


class _RefusingPaths(cloudpickle.Pickler):
    def reducer_override(self, value):
        assert not isinstance(value, PurePath), value
        return super().reducer_override(value)


class _OnAnotherSystem(pickle.Unpickler):
    def find_class(self, module, name):
        assert not name.endswith(("PosixPath", "WindowsPath"))
        return super().find_class(module, name)


class Inspecting(Executor):
    """Makes each task here, and checks all that would travel in either direction."""

    def __init__(self):
        self.settings = []

    def submit(self, function, version, setting, *rest):
        self.settings.append(_OnAnotherSystem(io.BytesIO(setting)).load())
        outcome = function(version, setting, *rest)
        _RefusingPaths(io.BytesIO()).dump((function, version, rest, outcome))
        for pickled in getattr(outcome, "pickles", ()):
            _OnAnotherSystem(io.BytesIO(pickled)).load()
        future = Future()
        future.set_result(outcome)
        return future


def test_no_path_of_ours_is_sent(tmp_path):
    (tmp_path / "model.py").write_text("K = 1")
    (path := tmp_path / "p.py").write_text("import model\nbounds = [(0, 1)]\ndef fun(x): return model.K")
    problems = [path, hsgui.problem("sphere", data_dir=tmp_path), (lambda x: x[0], BOUNDS)]
    hsgui.compare(problems, ["hs", hsgui.load_variant(FOLDER / "hs.py")], 1, 30, executor=(executor := Inspecting()))
    assert len(executor.settings) == 6
    _RefusingPaths(io.BytesIO()).dump(executor.settings)


def test_a_users_own_path_arrives_as_the_other_systems_kind(tmp_path):
    def reading(x, path):
        raise LookupError(path / "y.csv")

    with pytest.raises(LookupError) as caught:
        hsgui.compare({"fun": reading, "bounds": BOUNDS, "args": (tmp_path,)}, "hs", 1, 30, executor=Inspecting())
    assert caught.value.args == (tmp_path / "y.csv",)
