"""The guard on writing: inputs, files that changed since they were read, and other processes' work."""

import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from hsgui.cli import main
from hsgui.support import files

PROBLEM = "bounds = [(-1, 1)] * 2\n\ndef fun(x):\n    return float(x @ x)\n"
STUDY = "runs = 2\nevaluations = 60\n"
COUNT_UP = """
import sys, time
from pathlib import Path
from hsgui.support import files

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
from hsgui.support import files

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


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A working folder with a problem, a variant, scenes, a lesson and benchmark data."""
    folder = tmp_path / "project"
    (folder / "data" / "cec2008").mkdir(parents=True)
    monkeypatch.chdir(folder)
    Path("can.py").write_text(PROBLEM)
    assert main(["new", "variant", "mine.py"]) == 0
    Path("can.toml").write_text(STUDY + 'problem.file = "can.py"\nalgorithm.file = "mine.py"')
    Path("lesson.toml").write_text('[[step]]\nscene.problem.file = "can.py"')
    Path("data/cec2008/sphere_shift.txt").write_text("1 2 3")
    Path("data.toml").write_text(STUDY + 'problem = {name = "cec2008-f1", dim = 2, data_dir = "data"}')
    return folder


def contents_of(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc"}


@pytest.mark.parametrize(
    ("command", "linked"),
    [
        ("render can.toml --allow-code -o can.py", None),
        ("render can.toml --allow-code -o mine.py", None),
        ("render can.py -o can.py", None),
        ("render can.toml --allow-code -o link.png", "can.toml"),
        ("render lesson.toml --allow-code -o link.html", "lesson.toml"),
        ("render --lesson lesson.toml --allow-code -o link.pdf", "can.py"),
        ("compare can.toml --allow-code --latex mine.py", None),
        ("compare can.toml --allow-code --ioh can.py", None),
        ("compare data.toml --csv data/cec2008/sphere_shift.txt", None),
    ],
)
def test_no_command_replaces_what_it_reads(project, capsys, command, linked):
    if linked:
        Path(command.split()[-1]).hardlink_to(linked)
    before = contents_of(project)
    capsys.readouterr()
    assert main(command.split()) == 2
    printed = capsys.readouterr()
    assert "is an input" in printed.err
    assert printed.out == ""  # nothing was run first
    assert contents_of(project) == before


def test_a_papers_table_is_not_written_over_its_data(tmp_path, official_data, capsys):
    data = shutil.copytree(official_data, tmp_path / "data")
    shifts = data / "cec2008" / "sphere_shift.txt"
    before = shifts.read_bytes()
    assert main(["reproduce", "tuo-5", "--runs", "1", "--data-dir", str(data), "--csv", str(shifts)]) == 2
    assert (capsys.readouterr().out, shifts.read_bytes()) == ("", before)


def test_a_study_is_not_replaced_by_its_own_table(project, capsys):
    assert main(["compare", "data.toml", "--workers", "1", "--results", "a.study"]) == 0
    before = Path("a.study").read_bytes()
    assert main(["compare", "a.study", "--results", "b.study", "--csv", "a.study"]) == 2
    assert "is an input (a study)" in capsys.readouterr().err
    assert Path("a.study").read_bytes() == before


@pytest.mark.parametrize("name", ["script.py", "data/summary.csv"])
def test_an_earlier_export_is_replaced(project, name):
    command = ["render", "data.toml", "-o", name]
    assert main(command) == 0
    exported = Path(name).read_text()
    Path(name).write_text("stale")
    assert main(command) == 0
    assert Path(name).read_text() == exported
