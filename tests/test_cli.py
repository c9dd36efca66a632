import json
import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import hsgui
from hsgui.cli import main
from tests.helpers import HANG_SECONDS

SCENE = 'seed = 7\nevaluations = 2000\n[problem]\nname = "rastrigin"\n[[algorithm]]\nname = "ehs"\nhms = 20\n'


@pytest.fixture
def scene_file(tmp_path):
    (tmp_path / "scene.toml").write_text(SCENE)
    return tmp_path / "scene.toml"


def without_display(*arguments, **variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden} | variables
    command = [sys.executable, "-m", "hsgui", *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=HANG_SECONDS)


def test_run_gives_what_python_gives(scene_file, capsys):
    assert main(["run", str(scene_file), "--json"]) == 0
    result = hsgui.optimize(hsgui.problem("rastrigin"), method="ehs", max_evals=2000, seed=7, options={"hms": 20})
    expected = {"algorithm": "ehs", "x": result.x.tolist(), "fun": result.fun, "nfev": 2000}
    assert json.loads(capsys.readouterr().out) == {"results": [expected]}


@pytest.mark.parametrize(("what", "name"), [("algorithms", "ehs"), ("problems", "schwefel-2.26"), ("tables", "das-2")])
def test_list_starts_each_line_with_a_name(what, name, capsys):
    assert main(["list", what]) == 0
    assert name in [line.split()[0] for line in capsys.readouterr().out.splitlines()]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["run", "absent.toml"], "absent.toml: cannot be read"),
        (["run"], "required"),
        (["reproduce", "das2"], "did you mean 'das-2'"),
        (["compare", "SCENE", "--runs", "0"], "runs must be"),
        (["compare", "SCENE", "--csv", "absent/x.csv"], "No such file"),
        (["rendr"], "did you mean 'render'"),
        (["list", "algorithm"], "did you mean 'algorithms'"),
        (["render", "SCENE", "-o", "x.bmp"], "must end in"),
        (["render", "SCENE", "-o", "absent/x.png"], "No such file"),
        (["render", "SCENE", "-o", "x.png", "--size", "9"], "WIDTHxHEIGHT"),
        (["render", "SCENE", "-o", "x.png", "--fps", "9"], "--fps is for .gif .mp4"),
        (["render", "SCENE", "-o", "x.gif", "--fps", "60"], "between 1 and 50"),
        (["render", "SCENE", "-o", "x.gif", "--to", "2001"], "to must be between"),
        (["render", "SCENE", "-o", "x.mp4", "--from", "90", "--to", "80"], "must end after it starts"),
        (["render", "SCENE", "-o", "x.gif", "--from", "1", "--to", "2"], "only fill the memory"),
        (["render", "SCENE", "-o", "x.gif", "--seconds", "nan"], "seconds must be"),
    ],
)
def test_bad_input_exits_with_2_and_one_line(arguments, cause, scene_file, capsys, qapp):
    assert main([str(scene_file) if word == "SCENE" else word for word in arguments]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


@pytest.mark.slow
def test_render_needs_no_display(scene_file, tmp_path):
    finished = without_display("render", scene_file, "-o", tmp_path / "out.png", "--size", "800x500")
    complaints = [line for line in finished.stderr.splitlines() if "DpiAwareness" not in line]  # Qt's, under Wine
    assert (finished.returncode, complaints) == (0, [])
    with Image.open(tmp_path / "out.png") as image:
        pixels = np.asarray(image.convert("RGB"))
    assert pixels.shape == (500, 800, 3)
    assert (pixels == (0xF0, 0xE4, 0x42)).all(axis=2).any(), "the best member's yellow star"
    assert (pixels != 255).any(axis=2).mean() > 0.2, "the landscape"


@pytest.mark.parametrize(("output", "cause"), [(["x.gif"], "no timeline to film"), (["x.csv", "--memory"], "--memory")])
def test_render_refuses_what_a_study_does_not_have(output, cause, scene_file, capsys, monkeypatch):
    scene_file.write_text("runs = 10000\nevaluations = 1e9")
    monkeypatch.chdir(scene_file.parent)
    assert main(["render", str(scene_file), "-o", *output]) == 2
    assert cause in capsys.readouterr().err
    assert list(scene_file.parent.iterdir()) == [scene_file]


def test_render_writes_a_studys_summary(scene_file, tmp_path):
    scene_file.write_text('runs = 2\nevaluations = 100\nalgorithm = ["hs", "ehs"]')
    assert main(["render", str(scene_file), "-o", str(tmp_path / "rendered.csv")]) == 0
    assert main(["compare", str(scene_file), "--csv", str(tmp_path / "compared.csv")]) == 0
    assert (tmp_path / "rendered.csv").read_text() == (tmp_path / "compared.csv").read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_app_points_to_render():
    finished = without_display()
    assert finished.returncode == 2
    assert "hsgui render" in finished.stderr


def test_version():
    assert without_display("--version").stdout == f"hsgui {hsgui.__version__}\n"
