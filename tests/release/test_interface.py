"""The public interface may grow, but loses nothing."""

import os
import subprocess
import sys

import pytest

import hsgui
from hsgui.cli import main
from tests.release import calls, stored


@pytest.mark.parametrize(("call", "arguments", "then"), stored.records("signatures"))
def test_a_signature_only_gains_optional_parameters(call, arguments, then):
    now = getattr(calls, call)(**arguments)
    kept = [each for each in now if each in then]
    assert kept == then
    positional = [each for each in then if each[1] != "KEYWORD_ONLY"]
    assert now[: len(positional)] == positional
    assert [name for name, kind, default in now if default == "required" and [name, kind, default] not in then] == []


@pytest.mark.parametrize(("call", "arguments", "then"), stored.records("names"))
def test_no_name_or_flag_is_lost(call, arguments, then):
    assert set(then) - set(getattr(calls, call)(**arguments)) == set()


@pytest.mark.parametrize(("call", "arguments", "then"), stored.records("options"))
def test_options_keep_their_defaults(call, arguments, then):
    assert stored.differences(then, getattr(calls, call)(**arguments)) == []


def test_bad_settings_raise_value_error():
    with pytest.raises(ValueError, match="dim"):
        hsgui.problem("sphere", dim=0)
    with pytest.raises(ValueError, match="hmcr"):
        hsgui.optimize(hsgui.problem("sphere"), options={"hmcr": 2})
    with pytest.raises(ValueError, match="runs"):
        hsgui.variance_growth(runs=0)
    with pytest.raises(ValueError, match="seed"):
        hsgui.run_scene("seed = -1")


def test_bad_input_exits_with_2_and_one_line(tmp_path, capsys):
    assert main(["run", str(tmp_path / "absent.toml")]) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1


@pytest.mark.parametrize("path", stored.files("templates/*.py"))
def test_new_still_writes_each_kind_of_file(path, tmp_path):
    written = str(tmp_path / path.name)
    if path.stem == "problem":
        calls.printed("new", "problem", written)
        calls.run_problem_file(written, seed=1)
    else:
        calls.printed("new", "variant", written, "--from", path.stem)
        hsgui.load_variant(written)


@pytest.mark.slow
def test_a_compiled_variant_still_compiles():
    """Its results cannot show this, because a variant that fails to compile runs uncompiled."""
    variant = hsgui.load_variant(stored.HERE / "typed/code/compiled.py")
    hsgui.optimize(hsgui.problem("sphere"), method=variant, max_evals=20, seed=1)
    assert variant.wants_compiling
    assert variant.not_compiled == []


def test_version():
    assert calls.printed("--version") == f"hsgui {hsgui.__version__}\n"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_the_app_accepts_its_arguments():
    """Without a display it gets as far as asking for one, which is after it has read what it was given."""
    lines = [["--lesson", name] for name in ("ehs", "6", "06-ehs", "format-1/lessons/built.toml")]
    lines += [[], ["format-1/lessons/shipped.toml"], ["format-1/scenes/race.toml", "--present"]]
    lines += [["--figure", "das-6a"], ["1.1.0/studies/sweep.study"], ["1.1.0/templates/problem.py"]]
    lines += [["typed/own-code.toml", "--allow-code"], ["typed/lessons/every-key.toml"]]
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    finished = subprocess.run(
        [sys.executable, "-c", f"from hsgui.cli import main\nfor line in {lines!r}: main(line)"],
        cwd=stored.HERE,
        env=environment | {"PYTHONPATH": str(stored.HERE.parents[1])},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert ["no display" in line for line in finished.stderr.splitlines()] == [True] * len(lines), finished.stderr
