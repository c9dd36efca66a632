"""Files that a release saved, with a formula that is now refused because another language reads it differently."""

import pytest

import hsgui
from hsgui.cli import main
from hsgui.lessons.lesson import lesson_from
from hsgui.scene.reading import load_scene
from hsgui.scene.toml_file import parse
from hsgui.scene.writing import save_scene
from hsgui.support.cautions import ProblemWarning, printed_as_lines

FORMULA = "sum(50*(x[2:n] - x[1:(n-1)]^2)^2 + (x[1:(n-1)] - 1)^2)"
# As release 1.1.0 saved it, and the best value that it then found.
SAVED = f"""
format = 1
view = "landscape"
seed = 7
evaluations = 200
algorithm = [
    {{ name = "ehs", hms = 50, hmcr = 0.99, par = 0.33, k = 1.17 }},
]

[problem]
dim = 3
formula = "{FORMULA}"
"""
RELEASED_BEST = 0.9225136329485347


def test_a_saved_scene_keeps_its_run_and_warns_of_the_other_reading():
    with pytest.warns(ProblemWarning, match="in R and Julia.*as it did when it was saved"):
        outcome = hsgui.run_scene(SAVED)
    assert outcome["results"][0]["fun"] == pytest.approx(RELEASED_BEST, rel=1e-12)


def test_the_command_line_runs_a_saved_scene_with_a_warning(tmp_path, capsys):
    path = tmp_path / "scene.toml"
    path.write_text(SAVED)
    with printed_as_lines():
        assert main(["run", str(path)]) == 0
    assert capsys.readouterr().err.count("hsgui: warning: formula, column 9: this is ambiguous") == 1


def test_a_scene_that_was_typed_is_refused():
    with pytest.raises(ValueError, match="in R and Julia"):
        hsgui.run_scene(f'format = 1\nevaluations = 200\nproblem = {{formula = "{FORMULA}"}}')


def test_a_saved_scene_that_the_release_refused_is_still_refused():
    with pytest.raises(ValueError, match=r"write 2\.2 for one number"):
        hsgui.run_scene(SAVED.replace(FORMULA, "sum(x^2,2) + log(2, y)"))


def test_saving_again_keeps_the_text(tmp_path):
    path = tmp_path / "scene.toml"
    path.write_text(SAVED)
    save_scene(tmp_path / "again.toml", load_scene(path))
    assert parse((tmp_path / "again.toml").read_text())["problem"]["formula"] == FORMULA


def test_a_lesson_opens_with_its_step_flagged(tmp_path):
    lesson = lesson_from(parse('[[step]]\nscene = {problem = {formula = "Log[2, 3 + x^2]"}}'), tmp_path, "Old")
    problem = lesson.steps[0].scene.problem
    assert problem.doubt.formula == "Log[2, 3 + x^2]"
    assert problem.build()([1]) == pytest.approx(0.5)
