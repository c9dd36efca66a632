"""Lesson files: finding, reading and saving them."""

import codecs
import re
from dataclasses import replace

import pytest

from hsgui.lessons.course import find_lesson, shipped
from hsgui.lessons.lesson import Lesson, Step, is_lesson, load_lesson
from hsgui.lessons.prose import pieces
from hsgui.lessons.writing import save_lesson
from hsgui.support.checks import SettingError
from tests.helpers import scene


@pytest.mark.parametrize("name", ["ehs", "EHS", "6", "06-ehs"])
def test_a_shipped_lesson_is_found_by_name_or_number(name):
    assert find_lesson(name).title.startswith("Lemma 1.1")


OWN = """# Week 3: café notes
format = 1
title = "Café"

[[step]]  # the opener
title = "Début"
text = '''Two
lines'''

[step.scene]
seed = 12

[[step.scene.algorithm]]
name = "hs"
hms = 8
"""
ADDED = Step(
    scene('seed = 3\nalgorithm = ["ihs", "ghs"]\n[display]\nfocus = 2'),
    "Next",
    "Words",
    r"\sigma",
    "Who?",
    "IHS",
    "a\n[[step]]",
)


def assert_is_own(lesson):
    step = lesson.steps[0]
    assert (lesson.title, step.title, step.text) == ("Café", "Début", "Two lines")
    assert (step.scene.seed, step.scene.configs[0].name, step.scene.configs[0].hms) == (12, "hs", 8)


@pytest.mark.parametrize("filename", ["week 3.toml", "WEEK.TOML", "notes"])
def test_a_lesson_is_found_by_its_path(tmp_path, filename):
    (tmp_path / filename).write_text(OWN, encoding="utf-8")
    assert_is_own(find_lesson(str(tmp_path / filename)))


@pytest.mark.parametrize(("name", "cause"), [("nichng", "niching"), ("99", "99"), ("gone.toml", "cannot be read")])
def test_an_unknown_lesson_is_refused(name, cause):
    with pytest.raises(SettingError, match=cause):
        find_lesson(name)


def upper_case_keys(text):
    for key in ("format", "title", "text", "step", "scene", "seed", "algorithm", "name", "hms"):
        text = text.replace(key, key.upper())
    return text


SAVED = {
    "byte-order mark": codecs.BOM_UTF8 + OWN.encode(),
    "UTF-16": OWN.encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + OWN.encode("utf-16-be"),
    "CRLF": OWN.replace("\n", "\r\n").encode(),
    "upper-case keys": upper_case_keys(OWN).encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_lesson_opens_however_it_was_saved(tmp_path, how):
    path = tmp_path / "own.toml"
    path.write_bytes(SAVED[how])
    assert is_lesson(path)
    assert_is_own(load_lesson(path))


def test_a_mistake_is_reported_with_its_file_and_step(tmp_path):
    path = tmp_path / "own.toml"
    path.write_text(OWN + '\n[[step]]\nanser = "Yes"\n', encoding="utf-8")
    with pytest.raises(SettingError, match=r"own\.toml: step 2: .*answer"):
        load_lesson(path)


@pytest.mark.parametrize("name", shipped())
def test_an_unchanged_lesson_is_saved_as_it_was_and_a_rebuilt_one_means_the_same(tmp_path, name):
    lesson, path = find_lesson(name), tmp_path / "copy.toml"
    save_lesson(path, lesson)
    assert (path.read_bytes() == lesson.path.read_bytes()) == (name != "variant")  # whose file is now elsewhere
    save_lesson(path, Lesson(lesson.title, tuple(replace(step, source="") for step in lesson.steps)))
    assert load_lesson(path, allow_code=True) == lesson


@pytest.mark.parametrize("how", SAVED)
def test_editing_keeps_every_comment(tmp_path, how):
    path = tmp_path / "own.toml"
    path.write_bytes(SAVED[how])
    lesson = load_lesson(path)
    wanted = replace(lesson, title="# no comment", steps=(ADDED, lesson.steps[0].edited(answer="It's #2")))
    for _ in range(2):
        save_lesson(path, wanted)
        loaded = load_lesson(path)
        assert loaded == wanted
        wanted = replace(loaded, steps=loaded.steps[::-1])
    assert re.findall("^#.*", path.read_text(encoding="utf-8"), re.MULTILINE) == [
        "# Week 3: café notes",
        "# the opener",
    ]


@pytest.mark.parametrize(
    ("text", "formulas"),
    [
        ("so $x_1$ and $a + b$.", ["x_1", "a + b"]),
        ("from $5 to $10", []),
        ("US$5/US$10", []),
        (r"\$x\$ and $ y $", []),
    ],
)
def test_only_dollars_that_hug_a_formula_make_one(text, formulas):
    assert [part for part, is_math in pieces(text) if is_math] == formulas
