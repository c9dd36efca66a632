"""What a release saved still opens whole."""

import pytest

from hsgui.lessons.lesson import load_lesson
from hsgui.scene.reading import load_scene
from tests.release import calls, stored


@pytest.mark.parametrize("path", stored.files("scenes/*.toml", "settings/last-*.toml"))
def test_saving_a_scene_again_keeps_every_value(path, tmp_path):
    scene = load_scene(stored.copied(path, tmp_path), allow_code=True)
    assert stored.differences(stored.table_of(path), calls.saved_again(scene)) == []


@pytest.mark.parametrize("path", stored.files("scenes/*.toml"))
def test_a_typed_scene_means_what_it_meant(path):
    scene = load_scene(stored.HERE / "typed" / path.name, allow_code=True)
    assert stored.differences(stored.table_of(path), calls.saved_again(scene)) == []


@pytest.mark.parametrize("path", stored.files("lessons/*.toml", "settings/*lesson.toml"))
def test_a_lesson_keeps_its_words(path, tmp_path):
    then = stored.table_of(path)
    lesson = load_lesson(stored.copied(path, tmp_path), allow_code=True)
    assert lesson.title == then["title"]
    for written, step in zip(then["step"], lesson.steps, strict=True):
        written.pop("scene", None)
        for key, value in written.items():
            assert getattr(step, key) == (tuple(value) if isinstance(value, list) else value), key


@pytest.mark.parametrize("path", stored.files("lessons/built.toml", "lessons/every-key.toml", "settings/*lesson.toml"))
def test_a_built_lesson_keeps_its_scenes(path, tmp_path):
    then = [step.get("scene") for step in stored.table_of(path)["step"]]
    assert stored.differences(then, calls.lesson(stored.copied(path, tmp_path))) == []


@pytest.mark.parametrize(("call", "arguments", "then"), stored.records("lessons"))
def test_a_typed_lesson_means_what_it_meant(call, arguments, then):
    assert stored.differences(then, getattr(calls, call)(**arguments)) == []
