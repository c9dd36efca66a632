import gc
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from hsgui.analysis.papers import saved
from hsgui.gui.runtime.application import dispose, share_the_interpreter
from hsgui.gui.runtime.job import jobs_running
from hsgui.gui.window.window import Window
from hsgui.support import files
from tests.gui.driver import PATIENCE_MS, Driver


def pytest_itemcollected(item):
    """Every test that opens the window is slow."""
    if "start" in item.fixturenames:
        item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def own_saved_runs(tmp_path, monkeypatch):
    """No test resumes another's table. Compiled kernels stay in the usual cache."""
    monkeypatch.setattr(saved, "files", SimpleNamespace(**vars(files) | {"cache_folder": lambda: tmp_path / "cache"}))


@pytest.fixture
def start(qtbot, qapp):
    """Opens windows, and fails the test if one leaves a thread or a widget behind."""
    windows, failures = [], []
    before = set(qapp.topLevelWidgets())

    def start(*arguments, size=(1280, 720)):
        window = Window(*arguments)
        windows.append(window)
        share_the_interpreter(window)
        window.session.failed.connect(failures.append)
        if size is not None:
            window.resize(*size)
        window.show()
        driver = Driver(qtbot, window)
        driver.failures = failures
        driver.refocus()
        driver.settle()
        return driver

    yield start
    for window in windows:
        window.close()
        assert window.session.worker.wait(PATIENCE_MS)
        dispose(window)
    qtbot.waitUntil(lambda: not jobs_running(), timeout=PATIENCE_MS)
    gc.enable()
    assert not failures
    assert set(qapp.topLevelWidgets()) <= before


@pytest.fixture
def app(start):
    return start()


@pytest.fixture
def type_drawn(monkeypatch):
    """The size in pixels of each text that the app paints for itself."""
    sizes, draw = {}, QPainter.drawText

    def noting(painter, *arguments):
        assert isinstance(arguments[0], QRectF | QPointF)
        sizes[arguments[-1]] = painter.font().pixelSize()
        return draw(painter, *arguments)

    monkeypatch.setattr(QPainter, "drawText", noting)
    return sizes
