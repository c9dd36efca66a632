"""The window on a 1366×768 laptop at 150%."""

import json

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QDialog, QMenu, QSplitter, QWidget

from hsgui.gui.plots.charts.folding_key import FoldingKey
from hsgui.gui.plots.charts.legend import Legend
from hsgui.gui.widgets.folding_tabs import FoldingTabs
from hsgui.lessons.course import offered
from tests.gui.displays import passes_under_xvfb
from tests.gui.driver import LEFT

SMALL = (910, 510)
UNDER_A_TITLE_BAR_AND_OVER_A_TASK_BAR = (906, 450)
SEEDS = "evaluations = 300\nposition = 200\ndisplay = {seeds = true}\n"
SCENES = {  # each with the least side of its maps
    "one": (SEEDS, 270),
    "two": (SEEDS + 'algorithm = ["hs", "ehs"]', 220),
    "four": (SEEDS + 'algorithm = ["hs", "ehs", "de", "pso"]', 145),
    "slow motion": ("speed = 0.05", 270),
    "design": (SEEDS + 'problem = "spring"', 0),
    "many variables": (SEEDS + 'problem = {name = "sphere", dim = 10}', 0),
    "niching": (SEEDS + 'view = "niching"', 220),
    "variance": ('view = "variance"', 0),
    "variance in slow motion": ('view = "variance"\nspeed = 0.05', 0),
    "compare": ("runs = 3\nevaluations = 200", 0),
}
RACES = ("two", "four", "niching")


def resize(app, size):
    app.window.resize(*size)
    app.qtbot.wait(20)
    app.settle()


def clipped(window):
    """Name the widgets that reach beyond their parents, or have less room than they need."""
    # A frame may have just changed a widget's needs, and each round passes them up through one level of layouts.
    for _ in range(10):
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    found = []
    for widget in window.findChildren(QWidget):
        parent = widget.parentWidget()
        if not widget.isVisible() or widget.isWindow() or widget.size().isEmpty():
            continue
        scrolls = isinstance(parent.parentWidget(), QAbstractScrollArea)
        folds = isinstance(widget, Legend) and isinstance(parent.parentWidget(), FoldingKey)
        needed = widget.layout().minimumSize() if widget.layout() else widget.minimumSize()
        is_squeezed = needed.height() > widget.height() or needed.width() > widget.width()
        if is_squeezed or not (scrolls or folds or parent.rect().contains(widget.geometry())):
            found.append((type(widget).__name__, widget.accessibleName(), widget.geometry(), needed))
    return found


def map_sides(app):
    return [min(pane.map.area.width(), pane.map.area.height()) for pane in app.stage.maps.panes]


def turn_to(app, tabs, index):
    """Click the tab, or choose it under More."""
    if tabs.isTabVisible(index):
        QTest.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(index).center())
    else:
        assert tabs.more.isVisible()
        menu = tabs.more.menu()
        menu.popup(QPoint())
        (action,) = [each for each in menu.actions() if each.text() == tabs.tabText(index)]
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    app.settle()
    assert tabs.currentIndex() == index
    assert tabs.tabBar().rect().contains(tabs.tabBar().tabRect(index))


@pytest.mark.parametrize("name", SCENES)
def test_panels_fold_before_the_map_shrinks_and_return_with_the_room(app, name):
    text, least_side = SCENES[name]
    app.open(text)
    usual = set(app.stage.panels)
    for size in (SMALL, UNDER_A_TITLE_BAR_AND_OVER_A_TASK_BAR):
        resize(app, size)
        assert app.window.size().toTuple() == size
        assert clipped(app.window) == []
        assert not least_side or min(map_sides(app)) >= least_side
    (tabs,) = app.stage.findChildren(FoldingTabs)
    seen = set()
    for index in range(tabs.count()):
        turn_to(app, tabs, index)
        assert clipped(app.window) == []
        seen |= {name for name, panel in app.stage.panels.items() if panel.isVisible()}
    assert seen >= usual
    resize(app, (1280, 720))
    assert set(app.stage.panels) == usual
    assert not least_side or app.stage.maps.isVisible()
    assert clipped(app.window) == []


@pytest.mark.parametrize(("name", "size"), [(name, (1200, 645) if name in RACES else (1080, 615)) for name in SCENES])
def test_the_usual_layout_is_whole_in_the_least_room_that_it_is_given(app, name, size):
    app.open(SCENES[name][0])
    usual = shares(app).keys()
    resize(app, size)
    assert shares(app).keys() == usual
    assert clipped(app.window) == []


def test_the_tally_stays_beside_the_map_under_a_banner_and_a_warning(app):
    resize(app, SMALL)
    app.window.show_about()
    app.window.cautions.say("Warning: this is a sentence about the problem.")
    app.settle()
    app.settle()
    tally = app.stage.panels["tally"]
    app.until(lambda: tally.seeds is not None and tally.seeds.count == 200)
    assert tally.isVisible()
    assert tally.look.width_of(tally.legend.title, 13, bold=True) < tally.legend.width() - 12
    assert "median result" in tally.body.remarks
    assert clipped(app.window) == []
    assert min(map_sides(app)) >= 250


def test_the_map_stays_zoomed_when_the_panels_fold(app):
    app.press("Plus")
    app.settle()
    zoomed = app.stage.maps.panes[0].map.magnification
    resize(app, SMALL)
    assert app.stage.maps.panes[0].map.magnification == pytest.approx(zoomed, rel=0.2)
    assert zoomed > 1.3


def test_the_whole_key_is_one_click_away(app):
    app.open(SCENES["two"][0])
    resize(app, SMALL)
    key = app.stage.panels["map"].key
    assert key.visibleRegion().boundingRect().height() < key.height()
    button = app.find("Whole key")
    place = button.mapToGlobal(QPoint())
    app.click("Whole key")
    app.settle()
    assert key.visibleRegion().boundingRect().height() == key.height()
    assert button.mapToGlobal(QPoint()) == place


def shares(app):
    return {
        split.objectName(): [round(size / sum(split.sizes()), 2) for size in split.sizes()]
        for split in app.stage.findChildren(QSplitter)
    }


def test_only_a_drag_changes_the_sizes_that_are_remembered(start, own_settings):
    app = start()
    handle = app.stage.findChild(QSplitter, "sides").handle(1)
    QTest.mousePress(handle, LEFT, pos=QPoint(0, 50))
    QTest.mouseMove(handle, QPoint(60, 50))
    QTest.mouseRelease(handle, LEFT, pos=QPoint(0, 50))
    app.settle()
    dragged = shares(app)
    assert dragged["sides"][0] > 0.68
    for size in ((1090, 620), SMALL, (1280, 720)):  # the first squeezes the usual layout
        resize(app, size)
    assert shares(app) == dragged
    resize(app, (1090, 620))
    app.window.close()
    assert "panels" not in json.loads((own_settings / "settings.json").read_bytes())["layout-landscape"]
    assert shares(start()) == dragged


def test_the_controls_give_way_to_the_editor_and_can_be_had_back(app):
    resize(app, SMALL)
    app.press("L", Qt.KeyboardModifier.ControlModifier)
    app.window.show_about()
    app.settle()
    assert app.window.size().toTuple() == SMALL
    assert not app.window.page.side.isVisible()
    assert clipped(app.window) == []
    assert min(map_sides(app)) >= 250
    app.click("Controls")
    assert app.window.page.side.isVisible()
    app.window.lessons.editor.hide()
    app.settle()
    app.window.lessons.editor.show()
    app.settle()
    assert not app.window.page.side.isVisible()
    app.window.lessons.editor.hide()
    app.settle()
    assert app.window.page.side.isVisible()


@pytest.mark.parametrize(("size", "least_side"), [((1280, 720), 300), (SMALL, 200)])
def test_a_race_keeps_its_maps_under_a_lessons_words(app, size, least_side):
    resize(app, size)
    app.window.lessons.open(list(offered())[2])
    app.settle()
    place = app.window.strip.next.mapToGlobal(QPoint())
    app.window.lessons.guide.go_to(2)
    app.settle()
    app.settle()
    assert len(map_sides(app)) == 2
    assert min(map_sides(app)) >= least_side
    assert clipped(app.window) == []
    assert app.window.strip.next.mapToGlobal(QPoint()) == place
    app.window.lessons.editor.show()
    app.settle()
    app.settle()
    assert app.window.size().toTuple() == size
    assert clipped(app.window) == []


@pytest.mark.slow
def test_every_window_and_menu_opens_within_a_small_screen(request, monkeypatch, own_settings):
    monkeypatch.setenv("QT_SCALE_FACTOR", "2.11")  # which leaves 910 × 512 of the display
    if passes_under_xvfb(request):
        return
    start = request.getfixturevalue("start")
    start().window.close()  # which remembers 1280 × 720
    app = start(size=None)
    screen = app.window.screen().availableGeometry()
    assert screen.width() == 910

    def fits(widget, title_bar=30):
        app.settle()
        return screen.contains(widget.geometry()) and widget.height() + title_bar <= screen.height()

    assert fits(app.window)
    for name in ("problem", "claims", "shortcuts", "open", "export-picture", "export-film"):
        app.window.menus.named[name].trigger()
        (dialog,) = [each for each in QApplication.topLevelWidgets() if isinstance(each, QDialog) and each.isVisible()]
        assert fits(dialog), name
        assert clipped(dialog) == [], name
        dialog.close()
    for menu in app.window.menus.findChildren(QMenu):
        menu.popup(QPoint(100, 40))
        assert fits(menu, title_bar=0), menu.title()
        assert all(menu.actionGeometry(each).right() < menu.width() for each in menu.actions()), menu.title()
        menu.close()
    choice = app.find("Algorithm")
    choice.showPopup()
    assert fits(choice.view().window(), title_bar=0)
    choice.hidePopup()
