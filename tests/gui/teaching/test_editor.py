"""Writing a lesson in the window."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QScrollArea

from hsgui.lessons.course import shipped
from hsgui.lessons.lesson import load_lesson
from tests.gui.lessons import EXERCISE, open_step


@pytest.fixture
def editor(app):
    app.press("L", Qt.KeyboardModifier.ControlModifier)
    return app.window.lessons.editor


def add(app, title, text="seed = 1"):
    app.open(text)
    app.click("Add this scene")
    QTest.keyClicks(app.find("Step title", app.window.lessons.editor), title)


def turn_to(app, title):
    bar = app.find("Editor pages")
    (index,) = [index for index in range(bar.count()) if bar.tabText(index) == title]
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(index).center())


def warning(app, editor):
    app.until(lambda: not editor.rehearsal.pending)
    return editor.warning.text() if editor.warning.isVisible() else ""


def titles(editor):
    return [step.title for step in editor.draft.lesson.steps]


def test_adding_rewording_ordering_deleting_undoing_and_saving(app, editor, tmp_path):
    add(app, "One")
    add(app, "<b>Two</b>", "seed = 2")
    turn_to(app, "Slide")
    app.click("memory")
    app.click("names")
    app.choose("Add words", "Add: recap")
    app.find("Step points").setPlainText("first\n\n$x_1$")
    turn_to(app, "Lesson")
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
    app.click("Start at the present generation")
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


def test_the_editor_warns_of_a_slide_that_does_not_fit_until_it_does(app, editor):
    add(app, "Crowded", 'algorithm = "hstl"\nspeed = 5')
    assert warning(app, editor) == ""
    for field in ("text", "question"):
        app.find(f"Step {field}", editor).setPlainText("many words " * 90)
    assert "The words are too long" in warning(app, editor)
    app.click("Undo")
    app.click("Undo")
    turn_to(app, "Slide")
    app.click("pseudocode")
    assert "Cut off: pseudocode" in warning(app, editor)
    app.click("pseudocode")
    assert warning(app, editor) == ""


def test_the_editor_judges_the_layout_of_the_stages_too(app, editor):
    add(app, "Staged", 'algorithm = "hstl"\nspeed = 50\ndisplay = {panels = ["map", "pseudocode", "memory"]}')
    assert warning(app, editor) == ""
    turn_to(app, "Slide")
    app.choose("Stages", "Click through the stages of 1 generation")
    assert "Cut off: pseudocode" in warning(app, editor)


def test_the_forms_need_no_scrolling_in_a_window_of_720_lines(app, editor):
    add(app, "Race", 'algorithm = ["hs", "ihs"]')
    for page in ("Words", "Slide"):
        turn_to(app, page)
        app.settle()
        (area,) = [each for each in editor.findChildren(QScrollArea) if each.isVisible()]
        assert area.verticalScrollBar().maximum() == 0
        assert area.height() > 450


def test_an_exercise_can_choose_its_panels_and_sliders(app):
    open_step(app, EXERCISE)
    app.press("L", Qt.KeyboardModifier.ControlModifier)
    editor = app.window.lessons.editor
    turn_to(app, "Slide")
    for name in ("convergence", "PAR", "bw"):
        QTest.mouseClick(app.find(name, editor), Qt.MouseButton.LeftButton, pos=QPoint(6, 8))
    assert not app.find("HMS", editor).isEnabled()
    slide = app.present().slide
    assert (list(app.stage.panels), list(slide.controls.fields)) == (["map", "tally"], ["hmcr", "par", "bw"])


def test_the_timeline_keeps_room_beside_the_editor(app, editor):
    app.window.resize(1180, 660)
    app.open('evaluations = 2500\nposition = 2500\nalgorithm = ["hs", "hs"]')
    assert app.frame.progress.startswith("generation")
    assert app.find("Timeline").width() > 100
    assert app.window.transport.runs.readout.text == "evaluation 2,500 of 2,500"
