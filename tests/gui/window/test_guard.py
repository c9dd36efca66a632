"""The window never replaces an input, a file that has changed since it was read, or another window's work."""

import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QListView, QMessageBox

from hsgui.lessons.lesson import load_lesson
from hsgui.scene.presets import opening_scene
from hsgui.scene.reading import load_scene
from hsgui.scene.views import VIEWS
from tests.gui.driver import answer_dialog, news
from tests.helpers import scene

CONTROL = Qt.KeyboardModifier.ControlModifier
PROBLEM = "bounds = [(-1, 1)] * 2\n\ndef fun(x):\n    return float(x @ x)\n"
ANOTHER_HSGUI = """
import sys
from hsgui.gui.runtime.application import application
from hsgui.gui.window.window import Window
from hsgui.lessons.lesson import Step

application()
window = Window()
window.lessons.editor.draft.add(Step(None, "Theirs", kind="title"))
window.lessons.editor.keep()
print("kept", flush=True)
sys.stdin.read()
"""
SHOW_AND_SAVE = """
from pathlib import Path
from PySide6.QtCore import QTimer
import hsgui
from hsgui.gui.runtime.application import application
from hsgui.gui.window.window import Window

def save_over_this_script():
    for window in application().topLevelWidgets():
        if isinstance(window, Window) and window.isVisible():
            window.files.new()
            window.files.save_to(Path(__file__))
            print(window.banner.message.text())
            window.close()

QTimer(application(), timeout=save_over_this_script, interval=100).start()
hsgui.show(lambda x: x[0], [(0, 1)])
"""


def lesson_text(title):
    return f'[[step]]\nkind = "title"\ntitle = "{title}"\n'


def said(app):
    return app.window.banner.message.text() if app.window.banner.isVisible() else ""


def titles(app):
    return [step.title for step in app.window.lessons.editor.draft.lesson.steps]


def add_step(app, title):
    app.refocus()
    app.window.lessons.editor.show()
    app.click("Add this scene")
    QTest.keyClicks(app.find("Step title", app.window.lessons.editor), title)


def name_in_dialog(app, path):
    """Name a file in the dialog, as if any question about replacing it were answered with Yes."""
    for dialog in app.window.findChildren(QFileDialog):
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
        dialog.findChild(QListView, "listView").clearSelection()  # as typing does
    answer_dialog(app, path)


def wait_for_autosave(app):
    with app.qtbot.waitSignal(app.window._autosave_timer.timeout):
        app.window._autosave_timer.start(0)
    app.window._autosave_timer.stop()


@pytest.fixture
def talk(app, tmp_path):
    """A scene's file, which is open in the window and has been edited there."""
    path = tmp_path / "talk.toml"
    path.write_text("seed = 1\n")
    app.window.files.open(path)
    app.session.watch_seed(2)
    app.session.pause()
    return path


def test_a_scene_edited_outside_is_overwritten_only_when_asked(app, talk):
    talk.write_text("seed = 1\n# a note\n")
    app.press("S", CONTROL)
    assert "changed by another program" in said(app)
    assert not app.window.findChildren(QMessageBox)
    assert talk.read_text() == "seed = 1\n# a note\n"

    talk.write_text("seed = 3\n")
    app.click("Overwrite")
    assert talk.read_text() == "seed = 3\n"  # the question was about the note
    app.click("Overwrite")
    assert (load_scene(talk).seed, said(app)) == (2, "")
    app.press("Z", CONTROL)
    app.press("S", CONTROL)
    assert (load_scene(talk).seed, said(app)) == (1, "")


def test_save_as_keeps_both_versions(app, talk):
    talk.write_text("seed = 3\n")
    app.press("S", CONTROL)
    app.click("Save as…")
    name_in_dialog(app, talk.with_stem("mine"))
    assert (talk.read_text(), load_scene(talk.with_stem("mine")).seed, said(app)) == ("seed = 3\n", 2, "")


def test_neither_undo_nor_another_name_for_the_file_hides_the_change(app, talk):
    talk.write_text("seed = 3\n")
    link = talk.with_stem("link")
    link.hardlink_to(talk)
    app.press("N", CONTROL)
    app.press("Z", CONTROL)
    for name in (talk, link):
        app.window.files.save_to(name)
        assert "changed by another program" in said(app)
        assert name.read_text() == "seed = 3\n"


def test_the_offer_to_overwrite_goes_with_its_scene(app, talk):
    talk.write_text("seed = 3\n")
    app.press("S", CONTROL)
    app.press("2", CONTROL)
    assert not app.window.banner.second_offer.isVisible()


def test_a_touch_or_new_line_ends_are_no_change(app, talk):
    talk.write_bytes(b"seed = 1\r\n")
    os.utime(talk, (0, 0))
    app.press("S", CONTROL)
    assert (load_scene(talk).seed, said(app)) == (2, "")


def test_a_deleted_file_is_written_again_with_a_word(app, talk):
    talk.unlink()
    app.press("S", CONTROL)
    assert load_scene(talk).seed == 2
    assert "deleted or moved" in said(app)


def test_two_windows_do_not_save_over_each_other(app, talk, start):
    second = start(load_scene(talk), talk)
    second.session.watch_seed(3)
    second.press("S", CONTROL)
    app.refocus()
    app.press("S", CONTROL)
    assert load_scene(talk).seed == 3
    assert "changed by another program or window" in said(app)


def test_a_comment_added_to_a_lesson_counts_even_after_it_is_opened_again_and_undone(app, tmp_path):
    path = tmp_path / "lesson.toml"
    path.write_text(lesson_text("First"))
    editor = app.window.lessons.editor
    editor.edit(load_lesson(path))
    add_step(app, "Mine")
    path.write_text(theirs := "# a note\n" + lesson_text("First"))
    editor.edit(load_lesson(path))
    app.click("Undo")
    app.click("Save")
    assert path.read_text() == theirs
    app.click("Overwrite")
    assert [step.title for step in load_lesson(path).steps] == ["First", "Mine"]
    app.click("Undo")
    app.click("Save")
    assert (len(load_lesson(path).steps), load_lesson(path).steps[-1].title, said(app)) == (2, "", "")


def test_a_scene_is_not_saved_over_a_lesson_nor_a_lesson_over_a_scene(app, talk):
    lesson = talk.with_stem("lesson")
    lesson.write_text(lesson_text("First"))
    app.window.lessons.editor.edit(load_lesson(lesson))
    app.window.files.save_to(lesson)
    assert "is an input (a lesson)" in said(app)
    app.window.lessons.editor.save(talk)
    assert "is an input (a scene)" in said(app)
    assert (talk.read_text(), lesson.read_text()) == ("seed = 1\n", lesson_text("First"))


def test_an_export_spares_every_file_of_a_lesson_whose_code_was_not_agreed_to(app, tmp_path):
    sources = [tmp_path / "first.py", tmp_path / "second.py"]
    for source in sources:
        source.write_text(PROBLEM)
    lesson = tmp_path / "lesson.toml"
    lesson.write_text("".join(f'[[step]]\nscene.problem.file = "{source.name}"\n' for source in sources))
    app.window.files.open(lesson)
    assert "Run it only if you trust it" in said(app)
    for path in (*sources, lesson):
        before = path.read_text()
        link = tmp_path / f"to-{path.stem}.py"
        link.hardlink_to(path)
        app.window.exports.begin("python")
        name_in_dialog(app, link)
        assert "is an input" in news(app)
        assert link.read_text() == before


@pytest.mark.slow
def test_the_script_that_shows_the_window_is_an_input(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(SHOW_AND_SAVE)
    assert b"is an input" in subprocess.check_output([sys.executable, script], timeout=120)
    assert script.read_text() == SHOW_AND_SAVE


def test_a_new_problem_never_replaces_a_file(app, tmp_path):
    source = tmp_path / "mine.py"
    source.write_text(PROBLEM)
    app.session.file_wanted.emit("problem", True)
    name_in_dialog(app, source)
    assert "exists already" in said(app)
    assert source.read_text() == PROBLEM


def test_another_process_keeps_its_unsaved_lesson_until_it_is_killed(start, own_settings):
    command = [sys.executable, "-c", ANOTHER_HSGUI]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        try:
            assert other.stdout.readline().strip() == b"kept"
            idle = start()
            wait_for_autosave(idle)
            assert titles(idle) == []
        finally:
            other.kill()
    wait_for_autosave(idle)
    assert titles(start()) == ["Theirs"]


def test_a_recovery_file_that_an_older_hsgui_writes_meanwhile_is_left_alone(start, own_settings):
    app = start()
    theirs = own_settings / "unsaved-lesson.toml"
    theirs.write_text(lesson_text("Theirs"))
    wait_for_autosave(app)
    add_step(app, "Mine")
    app.window.close()
    assert theirs.read_text() == lesson_text("Theirs")
    assert titles(start()) == ["Mine"]


def test_the_unsaved_lessons_of_two_windows_both_return(start):
    windows = [start(), start()]
    for app, title in zip(windows, ("One", "Two"), strict=True):
        add_step(app, title)
    for app in windows:
        app.window.close()
    app = start()
    returned = titles(app)
    app.press("L", CONTROL)
    app.click("Open it")
    assert sorted(returned + titles(app)) == ["One", "Two"]
    app.click("Undo")
    assert titles(app) == returned


def test_an_unsaved_lesson_with_code_waits_for_consent(start, own_settings):
    own_settings.mkdir()
    (own_settings / "can.py").write_text(PROBLEM)
    (own_settings / "unsaved-lesson.toml").write_text('[[step]]\ntitle = "Can"\nscene.problem.file = "can.py"\n')
    declining = start()
    declining.press("L", CONTROL)
    assert "Run it only if you trust it" in said(declining)
    declining.window.close()
    app = start()
    app.press("L", CONTROL)
    app.click("Run it")
    app.until(lambda: titles(app) == ["Can"])
    app.window.close()
    assert [path.name for path in own_settings.glob("unsaved*")] == ["unsaved-lesson.toml"]


def test_an_idle_window_does_not_replace_the_last_scene(start):
    working, idle = start(), start()
    for view in VIEWS:
        working.session.open(replace(opening_scene(view), seed=5))
    working.window.close()
    for view in VIEWS:
        idle.session.switch_to(view)
        idle.settle()
    idle.window.close()
    app = start()
    for view in VIEWS:
        app.session.switch_to(view)
        assert app.session.scene.seed == 5


def test_the_last_scenes_of_two_windows_both_return(start):
    windows = [start(scene("seed = 5")), start(scene("seed = 6"))]
    for app in windows:
        app.window.close()
    assert {start().session.scene.seed, start().session.scene.seed} == {5, 6}


def test_two_windows_share_the_recent_list_and_keep_each_others_settings(start, own_settings, tmp_path):
    first, second = start(), start()
    first.window.files.save_to(tmp_path / "a.toml")
    first.window.choose_theme("light")
    second.window.files.save_to(tmp_path / "b.toml")
    assert [path.name for path in first.window.preferences.recent()] == ["b.toml", "a.toml"]
    first.window.close()
    second.window.close()
    stored = json.loads((own_settings / "settings.json").read_text())
    assert (stored["theme"], len(stored["recent"])) == ("light", 2)


def test_an_unwritable_settings_folder_gives_one_warning_and_is_used_once_mended(start, own_settings):
    own_settings.write_text("a file is in the way, even for root")
    app = start()
    warning = app.window.settings_warning
    assert warning.isVisible()
    assert str(own_settings) in warning.message.text()
    QTest.mouseClick(app.find("Dismiss", warning), Qt.MouseButton.LeftButton)
    add_step(app, "Late")
    wait_for_autosave(app)
    assert not warning.isVisible()
    own_settings.unlink()
    app.window.close()
    assert titles(start()) == ["Late"]
