"""The guard on writing: inputs, files that changed since they were read, and other processes' work."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest

from hsgui import files

COUNT_UP = """
import sys, time
from pathlib import Path
from hsgui import files

path = Path(sys.argv[1])
for _ in range(20):
    with files.locked(path):
        count = int(path.read_text())
        time.sleep(0.002)
        files.write_text(path, str(count + 1))
"""
HOLD_THE_LOCK = """
import sys
from pathlib import Path
from hsgui import files

with files.locked(Path(sys.argv[1])):
    print("held", flush=True)
    sys.stdin.read()
"""


def another_name(path, how, monkeypatch):
    """Return a second way to name an existing file."""
    other = path.with_stem("other")
    if how == "relative":
        monkeypatch.chdir(path.parent)
        return Path("..", path.parent.name, path.name)
    if how == "letter case":
        other = path.with_stem(path.stem.upper())
    elif how == "hard link":
        other.hardlink_to(path)
    elif sys.platform != "win32":
        other.symlink_to(path)
    if not other.exists():
        pytest.skip(f"this file system has no such name: {how}")
    return other


@pytest.mark.parametrize("how", ["relative", "symbolic link", "hard link", "letter case"])
def test_an_input_is_refused_under_any_name(tmp_path, monkeypatch, how):
    source = tmp_path / "model.py"
    source.write_text("mine")
    files.note_input(source)
    output = another_name(source, how, monkeypatch)
    with pytest.raises(OSError, match="is an input"):
        files.check_writable(output)
    with pytest.raises(OSError, match="is an input"):
        files.write_text(output, "lost")
    assert output.read_text() == "mine"
    assert files.same([source, output])


def test_processes_take_turns_and_leave_nothing_behind(tmp_path):
    counter = tmp_path / "counter"
    counter.write_text("0")
    processes = [subprocess.Popen([sys.executable, "-c", COUNT_UP, counter]) for _ in range(3)]
    assert [process.wait(60) for process in processes] == [0, 0, 0]
    assert counter.read_text() == "60"
    assert list(tmp_path.iterdir()) == [counter]


def test_the_lock_of_a_killed_process_is_free(tmp_path):
    path = tmp_path / "runs.study"
    command = [sys.executable, "-c", HOLD_THE_LOCK, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        assert holder.stdout.readline().strip() == b"held"
        with pytest.raises(TimeoutError), files.locked(path, wait_seconds=0):
            pass
        holder.kill()
    with files.locked(path, wait_seconds=30):
        assert not list(tmp_path.iterdir())


def test_a_thread_may_lock_twice_and_keeps_other_threads_out(tmp_path):
    path = tmp_path / "runs.study"
    outcomes = []

    def try_to_lock():
        try:
            with files.locked(path, wait_seconds=0):
                outcomes.append("entered")
        except TimeoutError:
            outcomes.append("kept out")

    with files.locked(path):
        try_to_lock()
        thread = threading.Thread(target=try_to_lock)
        thread.start()
        thread.join()
    assert outcomes == ["entered", "kept out"]
