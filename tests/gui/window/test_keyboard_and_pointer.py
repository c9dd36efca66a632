"""Tab follows the visual order, and a control stays under the pointer that has used it."""

import subprocess
from itertools import pairwise

import pytest
from PySide6.QtCore import QPoint, QRect, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QDialog, QLineEdit, QSlider, QToolButton, QWidget

from hsgui.gui.panels.panel import Panel
from tests.gui.displays import passes_under_xvfb
from tests.gui.driver import LEFT

VIEWS = ("landscape", "niching", "variance", "compare")


def tab_round(app, key="Tab"):
    """Press the key until it comes round, and return the controls that it reached."""
    reached = []
    for _ in range(200):
        app.press(key)
        focused = QApplication.focusWidget()
        if focused in reached:
            return reached
        assert not focused.visibleRegion().isEmpty(), focused.accessibleName()
        reached.append(focused)
    raise AssertionError("Tab never came round")


def box_of(widget):
    return QRect(widget.mapToGlobal(QPoint()), widget.size())


def out_of_order(controls):
    """Name the controls that are neither to the right of the one before, on its line, nor below it."""
    wrong = []
    for earlier, later in pairwise(controls):
        first, second = box_of(earlier), box_of(later)
        shares_line = second.top() < first.bottom() and first.top() < second.bottom()
        if not (second.left() > first.left() if shares_line else second.top() > first.top()):
            wrong.append((earlier.accessibleName(), later.accessibleName()))
    return wrong


@pytest.mark.parametrize("view", VIEWS)
def test_tab_goes_through_the_bar_the_controls_the_stage_and_the_transport(app, view):
    window = app.window
    app.session.switch_to(view)
    app.settle()
    if view == "landscape":
        app.choose("Algorithm", "IHS")  # its sliders are made after everything else
        app.click("Bounds, variables and placement")
        app.settle()
    window.tabs.setFocus()
    reached = tab_round(app)
    reached = reached[-1:] + reached[:-1]
    areas = [window.tabs.parentWidget(), window.page.side, app.stage, window.transport]
    groups = [[each for each in reached if area.isAncestorOf(each)] for area in areas]
    assert reached == [each for group in groups for each in group]
    for group in (groups[0], groups[1], groups[3]):
        assert out_of_order(group) == []
    for panel in app.stage.findChildren(Panel):
        assert out_of_order([each for each in reached if panel.isAncestorOf(each)]) == []
    fields = [each for kind in (QSlider, QLineEdit, QCheckBox) for each in window.findChildren(kind)]
    assert {each for each in fields if each.isVisible() and each.isEnabled()} <= set(reached)
    window.tabs.setFocus()
    assert tab_round(app, "Backtab") == reached[::-1]


@pytest.mark.parametrize("action", ["export-picture", "export-film", "shortcuts"])
def test_tab_follows_the_visual_order_in_a_dialog(app, action):
    app.window.menus.named[action].trigger()
    (dialog,) = [each for each in app.window.findChildren(QDialog) if each.isVisible()]
    dialog.activateWindow()
    app.until(dialog.isActiveWindow)
    reached = tab_round(app)
    first = reached.index(min(reached, key=lambda each: (box_of(each).top(), box_of(each).left())))
    assert out_of_order(reached[first:] + reached[:first]) == []


def test_tab_follows_the_visual_order_in_the_lesson_editor(app):
    editor = app.window.lessons.editor
    app.window.menus.named["add-step"].trigger()
    for index in range(editor.tabs.count()):
        editor.tabs.setCurrentIndex(index)
        app.settle()
        app.window.tabs.setFocus()
        reached = [each for each in tab_round(app) if editor.isAncestorOf(each)]
        assert len(reached) > 8
        assert out_of_order(reached) == []


@pytest.mark.parametrize(
    ("view", "size"),
    [("landscape", (910, 510)), ("compare", (910, 510)), ("variance", (910, 510)), ("variance", (1400, 940))],
)
def test_a_tick_or_a_disclosure_stays_under_the_pointer(app, view, size):
    app.window.resize(*size)
    app.session.switch_to(view)
    app.settle()
    side = app.window.page.side

    def toggles(widget):
        return isinstance(widget, QCheckBox) or (
            isinstance(widget, QToolButton) and widget.property("kind") == "disclosure"
        )

    for control in [each for each in side.findChildren(QWidget) if toggles(each)]:
        if not (control.isVisible() and control.isEnabled()):
            continue
        side.ensureWidgetVisible(control)
        app.settle()
        place = control.mapToGlobal(QPoint())
        for _ in ("on", "off"):
            QTest.mouseClick(control, LEFT, Qt.KeyboardModifier.NoModifier, QPoint(8, control.height() // 2))
            app.settle()
            app.settle()
            assert control.mapToGlobal(QPoint()) == place, control.accessibleName()


def test_a_button_that_adds_controls_above_itself_stays_under_the_pointer(app):
    app.window.resize(910, 510)
    app.settle()
    button = app.find("Race another")
    app.settle()
    place = button.mapToGlobal(QPoint())
    QTest.mouseClick(button, LEFT)
    app.settle()
    app.settle()
    assert len(app.session.scene.configs) == 2
    assert button.mapToGlobal(QPoint()) == place


def test_after_enter_the_window_has_the_keys_and_tab_goes_on_from_the_box(app):
    app.find("HMCR").setFocus()
    app.press("Tab")
    following = QApplication.focusWidget()
    app.type("HMCR", "0.8")
    assert QApplication.focusWidget() is app.window
    app.press("Tab")
    assert QApplication.focusWidget() is following


def test_the_report_of_tuning_comes_into_view_in_a_small_window(app):
    app.window.resize(910, 510)
    app.open("evaluations = 60")
    panel = app.window.findChild(QWidget, "tuning")
    app.press("U")
    app.until(lambda: app.session.tuner.outcome is not None and app.session.tuner.progress is None)
    app.until(lambda: panel.visibleRegion().boundingRect().height() >= panel.height() - 1)


def test_the_skip_button_looks_idle_again_after_its_menu_is_used(start, request):
    if passes_under_xvfb(request, needs="xdotool"):
        return

    def point_at(widget, *more):
        at = widget.mapToGlobal(widget.rect().center())
        subprocess.run(["xdotool", "mousemove", str(at.x()), str(at.y()), *more], check=True)

    app = start()
    skip = app.find("Skip to…")
    point_at(app.stage)
    app.until(app.stage.underMouse)
    idle = skip.grab().toImage()
    closed = []
    skip.menu().aboutToShow.connect(lambda: QTimer.singleShot(0, lambda: point_at(skip.menu(), "click", "1")))
    skip.menu().aboutToHide.connect(lambda: closed.append(True))
    point_at(skip, "click", "1")
    app.until(lambda: closed)
    point_at(app.stage)
    app.until(app.stage.underMouse)
    assert skip.grab().toImage() == idle
    point_at(skip)
    app.until(lambda: skip.grab().toImage() != idle)  # it still lights up under the pointer
