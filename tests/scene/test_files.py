import pytest

from hsgui.scene.reading import load_scene
from hsgui.scene.writing import save_scene
from hsgui.support.checks import SettingError
from tests.helpers import scene

CLEAN = """format = 1
seed = 11  # café
evaluations = 50000

[problem]
name = "ackley"
dim = 3

[[algorithm]]
name = "ihs"
hms = 20
bw_max = "2%"
"""


def test_a_saved_scene_comes_back_whole(tmp_path):
    full = scene(
        """
        title = "<b>Ünï</b> \\"x\\" \\n"
        seed = 0
        position = 321
        extension = 50
        speed = "max"
        start = [[0, 1], [1, 2], [2, 3]]
        problem = {name = "sphere", dim = 3, bounds = [-4, 4], shift = 0.1, maximize = true, rotation = 30}
        display = {follow = true, axes = [3, 1], focus = 2}
        algorithm = [{name = "hs", bw = "0.1%", change = [{at = 90, par = 0}, {at = 30, bw = 0.3}]},
                     {name = "ehs", move = {at = 70, member = 2, to = [1, 2, 3]}}]
        """
    )
    save_scene(tmp_path / "сцена.toml", full)
    assert load_scene(tmp_path / "сцена.toml") == full
    assert full.change_times() == [30, 90, 70]


@pytest.mark.parametrize(
    "raw",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("utf-32"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.upper().encode(),
        CLEAN.replace("= ", "=\xa0").encode(),
        CLEAN.replace("50000", "5e4").replace("20", '"20"').replace('"2%"', '"2,0 %"').encode(),
        CLEAN.replace("[[algorithm]]", "[algorithm]").replace("bw_max", "bw-max").encode(),
    ],
)
def test_however_it_was_saved_it_is_the_same_scene(tmp_path, raw):
    (tmp_path / "scene.toml").write_bytes(raw)
    assert load_scene(tmp_path / "scene.toml") == scene(CLEAN)


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (b"format = 2\nnovelty = 1", "format 2 is newer"),
        (b"sede = 1", "did you mean 'seed'"),
        (b"seed = 1\nSeed = 2", "given twice"),
        (b'view = "landscap"', "did you mean 'landscape'"),
        (b"[problem]\ndims = 3", "did you mean 'dim'"),
        (b"[[algorithm]]\npar = 2", "par must be between 0 and 1"),
        (b"[[algorithm]]\nchange = {at = 99, hms = 3}", "hms cannot change"),
        (b"[[algorithm]]\n" * 5, "1 to 4 algorithms"),
        (b"evaluations = 3", "cannot fill"),
        (b"display = {axes = [1, 3]}", "axes"),
        (b"algorithm = {move = {at = 60, member = 51, to = [0, 0]}}", "member must be between 1 and 50"),
        (b"algorithm = {move = {at = 60, member = 1, to = [0, 9]}}", "`to` must be between"),
        (b'problem = {formula = "sinn(x)"}', "sin"),
        (b'problem = {formula = "x", name = "sphere"}', "not both"),
        (b"seed = ", "not valid TOML"),
        (b'\ntitle = "caf\xe9"', "line 2 uses a legacy code page"),
        ('title = "表"'.encode("cp932"), "line 1 uses a legacy code page"),
        (b"a = " + b"[" * 5000, "nested too deeply"),
        (b"a." * 5000 + b"a = 1", "nested too deeply"),
        (b"#" * (2**20 + 1), "1 MB"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_scene_is_refused_in_one_line_that_names_the_cause(tmp_path, raw, cause):
    (tmp_path / "bad.toml").write_bytes(raw)
    with pytest.raises(SettingError, match=rf"^[^\n]*bad.toml: [^\n]*{cause}[^\n]*$"):
        load_scene(tmp_path / "bad.toml")


def test_a_lesson_given_as_a_scene_is_named_as_one(tmp_path):
    (tmp_path / "lesson.toml").write_text('[[Step]]\ntitle = "One"')
    with pytest.raises(ValueError, match="is a lesson"):
        load_scene(tmp_path / "lesson.toml")
