"""The process that compiles beside the app, and what the app does when that process fails."""

import subprocess
import sys
import textwrap
from contextlib import contextmanager

import pytest

from hsgui.engine import driver
from hsgui.gui.runtime import compiler
from tests.gui.driver import PATIENCE_MS
from tests.helpers import CHECKOUT, HANG_SECONDS

LISTEN = ("-m", "hsgui", "compile", "--listen")
# On Windows, numpy cannot load while a thread waits for piped input. This finds such a thread on any system.
LISTEN_WITHOUT_WAITING = textwrap.dedent("""
    import os, sys
    from hsgui.cli import main

    def check(event, arguments):
        if event == "import" and len(sys._current_frames()) > 1:
            print("another thread runs while importing", arguments[0], flush=True)
            os._exit(1)

    sys.addaudithook(check)
    main(["compile", "--listen"])
""")


@contextmanager
def running(*arguments, stdin=subprocess.PIPE):
    command = [sys.executable, *arguments]
    with subprocess.Popen(command, cwd=CHECKOUT, stdin=stdin, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.slow
def test_it_works_while_its_input_is_open_and_silent_and_no_thread_waits_there():
    with running("-c", LISTEN_WITHOUT_WAITING) as process:
        assert process.stdout.readline() == "compiled the variance lab\n"


@pytest.mark.slow
def test_requested_algorithms_go_first_and_the_end_of_input_does_not_stop_it():
    with running(*LISTEN) as process:
        process.stdin.write("ehs\nno-such-algorithm\nihs\n")
        process.stdin.close()
        lines = [process.stdout.readline() for _ in range(3)]
    assert lines == ["compiled ehs\n", "compiled ihs\n", "compiled the variance lab\n"]


@pytest.mark.slow
def test_it_ends_when_the_app_has_gone():
    with running(*LISTEN) as process:
        process.stdin.close()
        process.stdout.close()
        assert process.wait(HANG_SECONDS) == 0


@pytest.fixture
def start_compiler(monkeypatch, tmp_path):
    """Starts a BackgroundCompiler on an empty cache, with the given Python in place of `hsgui compile`."""
    background = compiler.BackgroundCompiler()
    real_popen = subprocess.Popen

    def start(code):
        with monkeypatch.context() as patch:
            patch.setenv("HSGUI_CACHE", str(tmp_path))
            patch.setattr(subprocess, "Popen", lambda _, **options: real_popen([sys.executable, "-c", code], **options))
            background.start()
        return background

    yield start
    background.stop()


def test_the_app_relies_on_it_until_it_dies(start_compiler, qtbot):
    background = start_compiler("import sys; sys.exit(3 if input() == 'ehs' else 4)")
    assert driver.may_go_uncompiled("ehs", 1000)
    qtbot.waitUntil(lambda: background.process.returncode is not None, timeout=PATIENCE_MS)
    assert (background.process.returncode, driver.may_go_uncompiled) == (3, None)


def test_the_app_stops_relying_on_it_when_it_stalls(start_compiler, qtbot, monkeypatch):
    monkeypatch.setattr(compiler, "_MOST_SILENT_SECONDS", 0.1)
    background = start_compiler("print('compiled hs', flush=True); input()")
    qtbot.waitUntil(lambda: driver.may_go_uncompiled is None, timeout=PATIENCE_MS)
    assert background.process.poll() is None


def test_the_app_relies_on_it_again_when_it_recovers(start_compiler, qtbot, monkeypatch):
    monkeypatch.setattr(compiler, "_MOST_SILENT_SECONDS", 0.1)
    background = start_compiler("input(); print('compiled hs', flush=True); input()")
    qtbot.waitUntil(lambda: driver.may_go_uncompiled is None, timeout=PATIENCE_MS)
    monkeypatch.setattr(compiler, "_MOST_SILENT_SECONDS", HANG_SECONDS)
    background.process.stdin.write(b"go on\n")
    qtbot.waitUntil(lambda: driver.may_go_uncompiled is not None, timeout=PATIENCE_MS)


@pytest.mark.slow
def test_stopping_does_not_wait_for_another_process_that_holds_its_pipe(start_compiler, qtbot, tmp_path):
    """On Windows, an environment's python.exe starts the real one, which can outlive it."""
    started = tmp_path / "started"
    inner = f"import sys; open({str(started)!r}, 'w').close(); sys.stdin.read()"
    background = start_compiler(f"import subprocess, sys; subprocess.call([sys.executable, '-c', {inner!r}])")
    qtbot.waitUntil(started.exists, timeout=PATIENCE_MS)
    background.stop()
    assert driver.may_go_uncompiled is None
    background.process.stdin.close()  # which ends the inner process
