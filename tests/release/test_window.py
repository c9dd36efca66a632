"""The real window, started on the settings that a release left behind."""

import json
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSplitter, QWidget

from tests.gui.conftest import start  # noqa: F401
from tests.release import calls, stored

FOLDING_ACTIONS = {"sidebar": "Controls", "side-panels": "Side panels"}  # by their keys in the settings


def action_named(window, text):
    return next(each for each in window.findChildren(QAction) if each.text().replace("&", "") == text)


def check_layout(window, layout):
    """Only the parts on show are built. The others' numbers wait in the settings."""
    for name, numbers in layout.items():
        parts = window.findChildren(QWidget, name)
        part = next((each for each in parts if each.isVisible()), None)
        if isinstance(part, QSplitter):
            shares = [size / sum(part.sizes()) for size in part.sizes()]
            assert shares == pytest.approx([number / sum(numbers) for number in numbers], abs=0.03), name
        elif part is not None:
            assert [part.currentIndex()] == numbers, name


@pytest.mark.slow
@pytest.mark.parametrize("folder", stored.files("settings"))
def test_the_window_returns_as_it_was_left(folder, own_settings, request):
    for path in folder.iterdir():
        stored.copied(path, own_settings)
    then = json.loads(stored.text_of(folder / "settings.json"))
    app = request.getfixturevalue("start")()
    assert calls.saved_again(app.session.scene)["view"] == then["view"]
    assert (app.window.grab().toImage().pixelColor(1, 1).lightness() < 128) == (then["theme"] == "dark")

    folded = [action_named(app.window, text) for key, text in FOLDING_ACTIONS.items() if not then.get(key, True)]
    for action in folded:
        assert not action.isChecked()
        action.trigger()  # unfold it, so that its layout can be checked

    for number, view in enumerate(("landscape", "niching", "variance", "compare"), start=1):
        app.press(number, Qt.KeyboardModifier.ControlModifier)
        app.settle()
        shown = calls.saved_again(app.session.scene)
        assert stored.differences(stored.table_of(folder / f"last-{view}.toml"), shown) == []
        check_layout(app.window, then[f"layout-{view}"])

    (recent,) = [menu for menu in app.window.findChildren(QMenu) if "recent" in menu.title()]
    recent.aboutToShow.emit()
    assert [action.text().split()[0] for action in recent.actions()] == [Path(name).name for name in then["recent"]]

    for action in folded:
        action.trigger()
    if "text-size" in then:
        action_named(app.window, "Larger (+ while presenting)").trigger()
        then["text-size"] += 1
    for path in folder.glob("*lesson.toml"):
        action_named(app.window, "Lesson editor").trigger()
        assert len(app.window.lessons.editor.draft.lesson.steps) == len(stored.table_of(path)["step"])

    app.window.close()
    unmoved = {key: value for key, value in then.items() if not key.startswith(("view", "geometry", "layout-"))}
    now = json.loads((own_settings / "settings.json").read_bytes())
    assert stored.differences(unmoved, now) == []
    assert all(set(then[key]) <= set(now[key]) for key in then if key.startswith("layout-"))
