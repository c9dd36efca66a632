"""Writing a lesson in the window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from hsgui.scene.course import shipped
from hsgui.scene.lesson import load_lesson


@pytest.fixture
def editor(app):
    app.press("L", Qt.KeyboardModifier.ControlModifier)
    return app.window.lessons.editor


def add(app, title, text="seed = 1"):
    app.open(text)
    app.click("Add this scene")
    QTest.keyClicks(app.find("Step title", app.window.lessons.editor), title)


def titles(editor):
    return [step.title for step in editor.draft.lesson.steps]


def test_adding_rewording_ordering_deleting_undoing_and_saving(app, editor, tmp_path):
    add(app, "One")
    add(app, "<b>Two</b>", "seed = 2")
    app.click("memory")
    app.click("names")
    app.choose("Add words", "Add: recap")
    app.find("Step points").setPlainText("first\n\n$x_1$")
    app.click("Up")
    assert titles(editor) == ["One", "Recap", "<b>Two</b>"]
    app.click("Delete")
    assert titles(editor) == ["One", "<b>Two</b>"]
    app.click("Undo")
    editor.save(tmp_path / "mön.toml")
    one, recap, two = load_lesson(tmp_path / "mön.toml").steps
    assert (one.scene.seed, recap.points, two.hide) == (1, ("first", "$x_1$"), ("names",))
    assert two.scene.display.panels == ("map", "convergence", "memory")
    app.click("Down")
    app.click("Up")
    QTest.mouseClick(
        editor.steps.viewport(),
        Qt.MouseButton.LeftButton,
        pos=editor.steps.visualItemRect(editor.steps.item(2)).center(),
    )
    app.click("Preview")
    app.until(lambda: app.window.presenting.presenter.slide)
    assert app.window.presenting.presenter.slide.strip.title.text() == "<b>Two</b>"
    assert app.window.width() == 1280


def test_a_new_step_starts_at_generation_0_unless_the_author_says(app, editor):
    add(app, "Unsolved", "position = 2000")
    app.click("Start where the timeline stands")
    add(app, "Midway", "position = 700")
    assert [step.scene.position for step in editor.draft.lesson.steps] == [0, 700]


def test_unsaved_work_returns_at_the_next_start(start):
    first = start()
    first.press("L", Qt.KeyboardModifier.ControlModifier)
    add(first, "Not lost")
    first.window.close()
    assert titles(start().window.lessons.editor) == ["Not lost"]


def test_too_many_words_are_refused_beside_their_field(app, editor):
    add(app, "Short")
    app.find("Step title", editor).setPlainText("x" * 201)
    assert "between 0 and 200" in editor.form._errors["title"].text()
    assert titles(editor) == ["Short"]


def test_a_file_changed_meanwhile_is_not_overwritten(app, editor, tmp_path):
    add(app, "Mine")
    editor.save(path := tmp_path / "a.toml")
    path.write_text(theirs := path.read_text().replace("Mine", "Theirs"))
    app.click("Save")
    assert path.read_text() == theirs
    assert "changed by another program" in app.window.banner.message.text()


def test_a_shipped_lesson_is_edited_as_a_copy(app):
    app.window.lessons.open("ehs")
    app.press("L", Qt.KeyboardModifier.ControlModifier)
    lesson = app.window.lessons.editor.draft.lesson
    assert (lesson.title, lesson.path) == (shipped()["ehs"].title, None)
