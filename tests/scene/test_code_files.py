"""Scenes that name Python files, and the consent that they need."""

from functools import partial

import pytest
from scipy.optimize import Bounds

import hsgui
from hsgui.cli import main
from hsgui.lessons.lesson import load_lesson
from hsgui.lessons.writing import save_lesson
from hsgui.scene.reading import load_scene
from hsgui.scene.writing import save_scene
from tests.helpers import scene

TELLTALE = """
import pathlib
pathlib.Path(__file__).with_name("ran").touch()
from hsgui.variant import *
bounds = [(0, 1)]
def fun(x): return x[0]
def generation(s, p):
    draw_at_random(s, 0)
    challenge(s, worst(s))
"""
SPHERE = 'problem = {name = "sphere", dim = 1}\n'
SCENES = [
    'problem = {file = "code.py"}',
    SPHERE + 'algorithm = {FILE = "code.py"}',
    SPHERE + 'pinned = {file = "code.py"}',
]


@pytest.mark.parametrize("text", SCENES)
@pytest.mark.parametrize(
    "command", [["run"], ["compare", "--runs", "1", "--workers", "1"], ["render", "-o", "out.csv"]]
)
def test_a_command_runs_a_file_only_when_allowed(tmp_path, monkeypatch, capsys, text, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "code.py").write_text(TELLTALE)
    (tmp_path / "scene.toml").write_text(f"evaluations = 60\n{text}")
    assert (main([*command, "scene.toml"]), (tmp_path / "ran").exists()) == (2, False)
    assert "--allow-code" in capsys.readouterr().err
    assert (main([*command, "scene.toml", "--allow-code"]), (tmp_path / "ran").exists()) == (0, True)


def test_python_and_lessons_need_consent_too(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "code.py").write_text(TELLTALE)
    (lesson := tmp_path / "lesson.toml").write_text(f"[[step]]\n[step.scene]\n{SCENES[0]}")
    for attempt in (
        lambda: hsgui.run_scene(SCENES[0]),
        lambda: load_lesson(lesson),
        lambda: load_lesson(lesson, {lesson}),
    ):
        with pytest.raises(ValueError, match="allow_code"):
            attempt()
    assert not (tmp_path / "ran").exists()
    assert hsgui.run_scene(SCENES[0], allow_code=True)["results"][0]["fun"] < 0.01
    (tmp_path / "elsewhere").mkdir()
    save_lesson(copy := tmp_path / "elsewhere/lesson.toml", load_lesson(lesson, True))
    assert load_lesson(copy, True).code_files == {tmp_path / "code.py"}


def test_the_example_problem_finds_the_can_that_calculus_does(tmp_path, capsys):
    path = tmp_path / "can.py"
    assert main(["new", "problem", str(path)]) == 0
    save_scene(saved := tmp_path / "can.toml", load_scene(path))
    assert 'file = "can.py"' in saved.read_text()
    assert load_scene(saved, True) == load_scene(path)
    assert main(["run", str(path)]) == 0
    assert "f = 553.5" in capsys.readouterr().out  # 6πr², where r³ = 500/π


def test_an_error_names_the_users_line(tmp_path, capsys):
    (path := tmp_path / "bad.py").write_text("bounds = [(0, 1)]\ndef fun(x):\n    return x[7]\n")
    assert main(["run", str(path)]) == 1
    assert "bad.py, line 3: return x[7]" in capsys.readouterr().err


def test_kinds_of_variable_are_saved(tmp_path):
    text = '[problem]\nname = "sphere"\nbounds = [[0, 9], [1, 1], [0, 9]]\n'
    text += "whole = [1]\nchoices = {x3 = [2, 7.5]}\nx0 = [4, 1, 2]"
    save_scene(path := tmp_path / "scene.toml", scene(text))
    assert load_scene(path) == scene(text)
    assert hsgui.run_scene(text)["results"][0]["x"] == [0, 1, 2]


def test_run_says_how_it_read_a_formula_and_refuses_an_ambiguous_one(tmp_path, capsys):
    (path := tmp_path / "scene.toml").write_text('evaluations = 60\nproblem = {formula = "sum(x.^2,2)"}')
    assert main(["run", str(path)]) == 0
    assert "read as sum(x_i^2, i = 1..n)" in capsys.readouterr().out
    path.write_text('evaluations = 60\nproblem = {formula = "1 + sum(x^2,2)"}')
    assert main(["run", str(path)]) == 2
    save_scene(path, load_scene(path))
    assert "1 + sum(x^2,2)" in path.read_text()


def test_a_study_with_no_seed_takes_that_of_its_results(tmp_path):
    study = partial(hsgui.compare, "sphere", "hs", 1, 30, results=tmp_path / "a.study")
    assert study().runs == study().runs


def test_common_slips_are_named(tmp_path):
    (path := tmp_path / "p.py").write_text("bounds = [(0, 1)]\nmaximise = True\ndef fun(x): return x[0]")
    for act, advice in (
        (lambda: hsgui.compare(path, "hs"), "call it maximize"),
        (lambda: hsgui.compare("sphere", "mine.py"), "load_variant"),
        (lambda: hsgui.compare("sphere", "hs", results=tmp_path / "a.csv"), r"\.study"),
        (lambda: hsgui.compare((sum, [(0, 1)]), "hs", results=tmp_path / "a.study"), "problem file"),
    ):
        with pytest.raises(ValueError, match=advice):
            act()
    assert hsgui.optimize(sum, Bounds(-1, 1), x0=[0, 0, 0], max_evals=60).x.shape == (3,)
