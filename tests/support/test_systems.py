"""Files that must not be destroyed, and other systems' ways, simulated."""

import os
import re
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

from hsgui.analysis.warm import _stamp
from hsgui.cli import main
from hsgui.lessons.lesson import load_lesson
from hsgui.scene.reading import load_scene
from hsgui.support import compiling, files
from hsgui.support.checks import SettingError
from tests.helpers import HANG_SECONDS, watched

STUDY = 'runs = 5\nevaluations = 600\nproblem = "sphere"\nalgorithm = ["ehs", "random", "hs"]'
PROGRESS_LINE = re.compile(rb"[\d,]+ of [\d,]+ runs")  # printed by a study that is slow, as on an empty cache
posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such files")


@pytest.fixture
def study(tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    return tmp_path / "study.toml"


def hsgui(*words, cwd=None, stdout=subprocess.PIPE, **variables):
    command = [sys.executable, "-m", "hsgui", *map(str, words)]
    environment = os.environ | {"PYTHONPATH": str(files.PACKAGE.parent)} | variables
    return subprocess.run(
        command, env=environment, cwd=cwd, stdout=stdout, stderr=subprocess.PIPE, timeout=HANG_SECONDS
    )


@pytest.mark.slow
@posix
def test_a_narrow_code_page_a_stray_module_and_a_redirected_stream(study):
    study.with_name("random.py").write_text("raise SystemExit('the stray module ran')")
    study.write_text(STUDY + '\ntitle = "σ ≤ 1.8e−5 for x₁"', encoding="utf-8")
    (log := study.with_name("log")).write_text("earlier\n")
    with log.open("ab") as output:
        finished = hsgui(
            "compare", study, "--csv", "/dev/stdout", cwd=study.parent, stdout=output, PYTHONIOENCODING="cp1252"
        )
    complaints = [line for line in finished.stderr.splitlines() if not PROGRESS_LINE.match(line)]
    assert (finished.returncode, complaints) == (0, [])
    lines = log.read_bytes().splitlines()
    assert lines[:2] == [b"earlier", b"sigma <= 1.8e-5 for x1"]
    assert lines[-4].startswith(b"problem,algorithm,runs")


@posix
def test_a_named_pipe_is_written_to_and_stays_a_pipe(study):
    os.mkfifo(pipe := study.with_name("pipe"))
    read = []
    (reader := threading.Thread(target=lambda: read.append(pipe.read_text()), daemon=True)).start()
    assert main(["compare", str(study), "--csv", str(pipe)]) == 0
    reader.join(20)
    assert (len(read[0].splitlines()), pipe.is_fifo()) == (4, True)


def test_no_output_may_overwrite_the_scene_or_another(study, capsys):
    assert main(["compare", str(study), "--csv", str(study)]) == 2
    assert main(["compare", str(study), "--csv", f"{study}.csv", "--runs-csv", f"{study}.csv"]) == 2
    assert (capsys.readouterr().err.count("named twice"), study.read_text()) == (2, STUDY)


@pytest.mark.parametrize("opened", ["before", "during"])
def test_a_file_that_excel_has_open(study, monkeypatch, capsys, opened):
    (sheet := study.with_name("a.csv")).write_text("old")
    real_open, looks = Path.open, []

    def locked(path, mode="r", *rest, **named):
        if path == sheet and mode != "r":
            looks.append(mode)
            if opened == "before" or len(looks) > 1:
                raise PermissionError(13, "Permission denied")
        return real_open(path, mode, *rest, **named)

    monkeypatch.setattr(Path, "open", locked)
    assert main(["compare", str(study), "--csv", str(sheet)]) == 2
    printed = capsys.readouterr()
    assert (f"{sheet}: Permission denied" in printed.err, sheet.read_text()) == (True, "old")
    assert [bool(printed.out), study.with_name("a-2.csv").exists(), "a-2.csv" in printed.err] == [
        opened == "during"
    ] * 3


def test_an_empty_scene_is_refused_and_a_fenced_one_is_read(tmp_path):
    (path := tmp_path / "a.toml").write_text("# nothing\n")
    with pytest.raises(SettingError, match="empty"):
        load_scene(path)
    path.write_text("\n```toml\nseed = 12\n```\n")
    assert load_scene(path).seed == 12
    path.write_text("Try this:\n```\nseed = 12\n```\n")
    with pytest.raises(SettingError, match="between the ``` lines"):
        load_scene(path)


@pytest.mark.parametrize("latex", [r"\frac{a}{b}", r"\theta \times \beta", r"\rho \neq \nu \text{ or } \bar{x}"])
def test_latex_in_double_quotes_keeps_its_backslashes(tmp_path, latex):
    (path := tmp_path / "a.toml").write_text(
        f'[[step]]\nmath = "{latex}"\ntext = "so ${latex}$"\nscene.problem.formula = "\\frac{{x}}{{2}}"'
    )
    (step,) = load_lesson(path).steps
    assert (step.math, step.text, step.scene.problem.build()([3])) == (latex, f"so ${latex}$", 1.5)


@pytest.mark.parametrize(
    "line", [r'title = "\sigma"', r'problem.data_dir = "C:\Users"', r'problem.data_dir = "C:\temp"']
)
def test_other_backslashes_get_advice_on_quotes(tmp_path, line):
    (path := tmp_path / "a.toml").write_text(line)
    with pytest.raises(SettingError, match="single quotes"):
        load_scene(path)


@pytest.mark.skipif(sys.platform != "linux", reason="the plug-in is Linux's")
def test_qts_own_diagnosis_is_passed_on():
    finished = hsgui(QT_QPA_PLATFORM="absent-plugin")
    assert finished.returncode == 2
    assert b'Could not find the Qt platform plugin "absent-plugin"' in finished.stderr


def test_another_processor_does_not_take_this_ones_stamp(monkeypatch):
    ours = _stamp()
    monkeypatch.setattr(compiling.fingerprints, "processor", lambda: "another")
    assert _stamp() != ours


def test_only_our_own_unused_code_is_pruned(tmp_path, monkeypatch):
    monkeypatch.setenv("HSGUI_CACHE", str(tmp_path))
    for name, file, days in (
        ("0" * 16, "checksum", 40),
        ("old-" + "1" * 16, "checksum", 40),
        ("2" * 16, "checksum", 3),
        ("3" * 16, "mine", 40),
        ("notes", "checksum", 40),
    ):
        (folder := tmp_path / "kernels" / name).mkdir(parents=True)
        (folder / file).touch()
        os.utime(folder / file, (time.time() - days * 86400,) * 2)
    compiling.prune()
    assert {path.name for path in (tmp_path / "kernels").iterdir()} == {"2" * 16, "3" * 16, "notes"}


def test_cache_paths_fit_within_windows_limit():
    watched("crowding", "schwefel-2.21").advance(200)
    root = r"C:\Users\Alexandra.Featherstonehaugh\AppData\Local\hsgui\Cache"
    ours = (files.cache_folder() / "kernels").glob("[0-9a-f]" * 16 + "/*.nbc")
    longest = max(len(str(path.relative_to(files.cache_folder()))) for path in ours)
    assert len(root) + longest + len(".tmp.0123456789abcdef") < 260
