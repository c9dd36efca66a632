import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QSplitter

from tests.gui.driver import answer_dialog
from tests.gui.lessons import RUN, open_step
from tests.helpers import scene

CONTROL = Qt.KeyboardModifier.ControlModifier


def test_a_saved_scene_reopens_at_the_same_generation_with_the_same_memory(app, tmp_path):
    app.open("position = 200")
    app.type("k", "2")
    app.click("Timeline", 0.4)
    app.settle()
    saved = app.frame.snapshots[0]
    app.press("S", CONTROL)
    answer_dialog(app, tmp_path / "talk")
    app.press("N", CONTROL)
    app.settle()
    assert app.frame.snapshots[0].generation == 0
    app.press("O", CONTROL)
    answer_dialog(app, tmp_path / "talk.toml")
    app.settle()
    assert app.frame.snapshots[0].generation == saved.generation
    assert np.array_equal(app.frame.snapshots[0].memory, saved.memory)
    assert app.window.preferences.recent() == [tmp_path / "talk.toml"]


def test_a_bad_file_or_folder_is_reported_and_the_scene_stays(app, tmp_path):
    before = app.session.scene
    (tmp_path / "bad.toml").write_text("sede = 1")
    app.window.files.open(tmp_path / "bad.toml")
    assert "did you mean 'seed'" in app.window.banner.message.text()
    app.window.files.save_to(tmp_path / "absent" / "scene.toml")
    assert "No such file" in app.window.banner.message.text()
    assert app.session.scene == before


def test_the_last_scene_and_layout_return(start):
    first = start()
    first.open('seed = 5\nposition = 444\nproblem = "ackley"')
    splitter = first.window.findChild(QSplitter, "sides")
    divider = splitter.handle(1)
    grip = divider.rect().center()
    QTest.mousePress(divider, Qt.MouseButton.LeftButton, pos=grip)
    QTest.mouseMove(divider, grip + QPoint(splitter.width() // 2 - divider.x(), 0))
    QTest.mouseRelease(divider, Qt.MouseButton.LeftButton, pos=grip)
    first.window.close()
    second = start()
    assert second.session.scene == first.session.scene
    assert second.frame.position == 444
    left, right = second.window.findChild(QSplitter, "sides").sizes()
    assert left == pytest.approx(right, abs=10)


@pytest.mark.parametrize(
    "rubbish", [b"\xff\x00{", b"[1]", b'{"view": 3, "geometry": "?", "layout-landscape": {"sides": "x"}}']
)
def test_corrupt_settings_do_not_stop_it_starting(start, own_settings, rubbish):
    own_settings.mkdir()
    for name in ("settings.json", "last-landscape.toml"):
        (own_settings / name).write_bytes(rubbish)
    assert start().frame.snapshots[0].generation == 0


def test_undoing_past_an_opened_file_does_not_leave_save_pointing_at_it(app, tmp_path):
    (tmp_path / "other.toml").write_text("seed = 99")
    app.window.files.open(tmp_path / "other.toml")
    app.session.switch_to("variance")
    app.session.switch_to("landscape")
    app.press("Z", CONTROL)
    assert (app.session.scene.view, app.session.scene.seed, app.window.files.path) == ("landscape", 7, None)
    app.press("Y", CONTROL)
    assert (app.session.scene.seed, app.window.files.path) == (99, tmp_path / "other.toml")


def test_save_does_not_put_a_lessons_scene_or_a_studys_run_into_the_users_file(app, tmp_path):
    mine = tmp_path / "mine.toml"
    mine.write_text("seed = 99")
    for replace_it in (
        lambda: open_step(app, RUN),
        lambda: (app.session.switch_to("compare"), app.stage.context.ask_edit(lambda _: scene("seed = 3"), "watch")),
    ):
        app.window.files.open(mine)
        replace_it()
        app.settle()
        app.press("S", CONTROL)
        answer_dialog(app, tmp_path / f"seed-{app.session.scene.seed}")
        assert mine.read_text() == "seed = 99"
    assert len(list(tmp_path.glob("seed-*.toml"))) == 2


def test_a_scene_from_the_last_start_can_be_undone_to_even_if_it_was_never_shown(start, tmp_path):
    first = start()
    first.open('view = "niching"\nseed = 5')
    first.session.switch_to("landscape")
    first.window.close()
    second = start()
    second.open('view = "niching"\nseed = 6')
    second.press("Z", CONTROL)
    assert second.session.scene.seed == 5


def test_a_scene_from_the_command_line_can_be_undone_to_the_last_one(start):
    first = start()
    first.open("seed = 5")
    first.window.close()
    second = start(scene("seed = 6"))
    second.press("Z", CONTROL)
    assert second.session.scene.seed == 5


def test_a_file_belongs_to_one_scene_at_a_time(app, tmp_path):
    files = app.window.files
    files.save_to(tmp_path / "talk.toml")
    open_step(app, RUN)
    files.save_to(tmp_path / "talk.toml")
    app.click("Leave the lesson")
    assert files.path is None
    files.save_to(tmp_path / "talk.toml")
    app.session.switch_to("variance")
    files.save_to(tmp_path / "talk.toml")
    app.choose("Preset", "Example 1")
    assert files.path is None
    app.press("Z", CONTROL)
    assert files.path == tmp_path / "talk.toml"
    app.session.switch_to("landscape")
    assert files.path is None
