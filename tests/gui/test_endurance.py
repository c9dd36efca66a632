import os
import threading

from hsgui.gui.window.pages import FOLDING
from hsgui.gui.workspaces.registry import WORKSPACES
from hsgui.scene.writing import table_from
from tests.gui.driver import PATIENCE_MS
from tests.gui.monkey import Monkey

ACTIONS = int(os.environ.get("HSGUI_MONKEY_ACTIONS", "400"))
SEED = int(os.environ.get("HSGUI_MONKEY_SEED", "1"))


def fresh_workspaces(app):
    app.window.lessons.guide.leave()
    app.window.lessons.editor.hide()
    for name in FOLDING:
        if not app.window.menus.named[name].isChecked():
            app.window.menus.named[name].trigger()
    for view in WORKSPACES:
        app.session.switch_to(view)
        app.window.files.new()
        app.settle()


def test_a_monkey_cannot_break_it(app, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pathlib.Path.home", lambda: tmp_path)
    raised = []
    threads_of_earlier_tests = set(threading.enumerate())
    monkeypatch.setattr("sys.excepthook", lambda kind, error, trace: raised.append(error))
    monkey = Monkey(app, SEED, tmp_path)
    fresh_workspaces(app)
    exports = app.window.exports
    assert len({exports.picture_dialog, exports.figure_dialog, exports.film_dialog}) == 3  # made once, and kept
    widgets = monkey.tidy()
    for number in range(ACTIONS):
        if number % 100 == 0:
            app.session.switch_to(list(WORKSPACES)[number // 100 % len(WORKSPACES)])
        monkey.act()
        if number % 50 == 49:  # the worker must still answer
            app.session.pause()
            with app.qtbot.waitSignal(app.session.framed, timeout=PATIENCE_MS, raising=False) as answer:
                answer.connect(app.session.code_failed)  # the monkey's own mistake is an answer too
                app.session.seek(0)
            assert answer.signal_triggered or app.failures, table_from(app.session.scene)
        if raised or app.failures:
            raise AssertionError(f"action {number}: {list(monkey.recent)}\n{app.failures}") from next(
                iter(raised), None
            )
    monkey.tidy()
    app.window.exports.close()
    fresh_workspaces(app)
    extra = monkey.tidy() - widgets
    assert extra.total() <= 30, extra
    names = [thread.name for thread in set(threading.enumerate()) - threads_of_earlier_tests]
    assert not [name for name in names if name.startswith("study")]
    assert len(names) < 12
