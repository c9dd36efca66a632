import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractScrollArea, QAbstractSlider, QApplication, QScrollBar, QWidget

from hsgui.gui.window.help import HelpWindow
from hsgui.gui.workspaces.registry import WORKSPACES
from hsgui.lessons.course import shipped
from tests.gui.lessons import RUN, STUDY, open_step, present_step


def test_the_first_start_offers_lesson_1_once(start):
    app = start()
    app.window.lessons.offer_first()
    app.click("Start lesson 1")
    assert app.window.lessons.guide.lesson.title == shipped()["improvisation"].title
    assert app.window.strip.isVisible()
    later = start()
    later.window.lessons.offer_first()
    assert not later.window.banner.isVisible()


def test_the_presenter_shows_only_the_picked_controls_and_scales_to_4k(app):
    app.window.menus.controls.aboutToShow.emit()
    next(action for action in app.window.menus.controls.actions() if action.text() == "PAR").trigger()
    slide = app.present(3840, 2160).slide
    assert (list(slide.controls.fields), slide.look.scale > 3) == (["par"], True)
    app.press("Right")
    app.until(lambda: app.frame.position == 21)
    app.press("Left")
    app.until(lambda: app.frame.position == 20)
    app.type("PAR", "0.9", within=slide)
    assert dict(app.session.scene.configs[0].settings)["par"] == 0.9
    app.press("Space")
    app.until(lambda: app.frame.position > 22)


def test_help_lists_the_menus_shortcuts_and_a_glossary(app):
    app.press("F1")
    help_window = app.window.findChild(HelpWindow)
    assert "Replay with the same seed" in help_window.shortcuts.toPlainText()
    assert "Restore the step’s original settings" in help_window.shortcuts.toPlainText()
    assert "HMCR" in help_window.glossary.toPlainText()


def test_no_two_actions_share_a_shortcut(app):
    keys = [key.toString() for action in app.window.menus.named.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))


@pytest.mark.parametrize("view", WORKSPACES)
def test_tab_reaches_every_control_and_each_has_a_name(app, view):
    app.session.switch_to(view)
    app.settle()
    reached = set()
    for _ in range(150):
        app.press("Tab")
        reached.add(QApplication.focusWidget())
    kinds = ("QAbstractButton", "QLineEdit", "QComboBox", "QTabBar")
    controls = {
        widget
        for widget in app.window.findChildren(QWidget)
        if widget.isVisible() and widget.isEnabled() and not isinstance(widget, QScrollBar)
        if isinstance(widget, QAbstractSlider) or any(widget.inherits(kind) for kind in kinds)
        if not widget.parentWidget().inherits("QTabBar") and not isinstance(widget.parentWidget(), QAbstractScrollArea)
    }
    assert len(controls) > 15
    assert [widget.accessibleName() for widget in controls - reached] == []
    assert [widget for widget in reached if not widget.accessibleName()] == []


def test_leaving_a_lesson_gives_every_workspace_its_own_scene_back(app, tmp_path):
    (tmp_path / "mine.toml").write_text("seed = 99")
    app.open('view = "niching"\nseed = 98')
    app.window.files.open(tmp_path / "mine.toml")
    open_step(app, 0, '[[step]]\nscene = {view = "niching"}')
    open_step(app, RUN)
    taught = app.session.scene.configs
    app.click("Leave the lesson")
    assert (app.session.scene.seed, app.window.files.path) == (99, tmp_path / "mine.toml")
    app.press("Z", Qt.KeyboardModifier.ControlModifier)
    assert (app.session.scene.configs, app.window.files.path) == (taught, None)
    app.session.switch_to("niching")
    assert app.session.scene.seed == 98


def test_closing_during_a_lesson_keeps_the_users_scene_for_the_next_start(start):
    first = start()
    first.open("seed = 99")
    open_step(first, RUN)
    first.window.close()
    assert start().session.scene.seed == 99


def test_a_new_or_opened_scene_ends_the_lesson_but_a_bad_file_does_not(app, tmp_path):
    (tmp_path / "good.toml").write_text("seed = 99")
    for act, ends in (
        (lambda: app.window.files.open(tmp_path / "absent.toml"), False),
        (lambda: app.window.files.open(tmp_path / "good.toml"), True),
        (app.window.menus.named["new"].trigger, True),
    ):
        app.window.menus.named["lesson-improvisation"].trigger()
        act()
        assert app.window.strip.isVisible() != ends


def test_a_presented_study_gives_the_tests_against_the_first_algorithm(app):
    present_step(app, STUDY)
    app.press("Space")
    app.until(lambda: app.frame.at_end)
    assert "Against" not in app.stage.panels["caption"].box.text()
    app.press("PageDown")
    assert "Against EHS: Random is worse" in app.stage.panels["caption"].box.text()


def test_a_presented_race_names_its_function_and_explains_its_shading(app):
    app.open('problem = "g09"\nalgorithm = ["hs", "ehs"]\ndisplay = {landings = true, panels = ["map"]}')
    app.present(1280, 720)
    said = app.stage.panels["map"].key.accessibleName().lower()
    assert all(words in said for words in ("g09", "7-d", "can land", "infeasible", "slice"))


def test_undo_in_a_lesson_stops_at_the_start_of_the_step(app):
    open_step(app, RUN - 1)
    app.click("Skip")
    app.type("HMCR", "0.123")
    for _ in range(3):
        app.press("Z", Qt.KeyboardModifier.ControlModifier)
    assert app.session.scene.configs == app.window.lessons.guide.step.scene.configs


def test_a_scene_is_not_taken_for_a_lesson(app, tmp_path):
    (tmp_path / "scene.toml").write_text('view = "niching"')
    app.window.lessons.open(tmp_path / "scene.toml")
    assert "is a scene, not a lesson" in app.window.banner.message.text()
