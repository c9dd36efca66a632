"""The window on other systems: Wayland for real, and the rest simulated."""

import subprocess
import sys
import time
from types import SimpleNamespace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from hsgui.gui.appearance.look import LIGHT, Look
from hsgui.gui.plots.base import backdrop
from hsgui.gui.runtime.application import dispose
from hsgui.gui.runtime.compiler import BackgroundCompiler
from hsgui.gui.window.help import shortcuts_html
from hsgui.gui.window.window import Window
from tests.gui.displays import passes_under_wayland
from tests.gui.driver import Driver
from tests.gui.lessons import lesson
from tests.helpers import scene


@pytest.mark.slow
def test_playing_and_presenting_under_wayland(request):
    if passes_under_wayland(request):
        return
    qapp, qtbot = request.getfixturevalue("qapp"), request.getfixturevalue("qtbot")
    assert qapp.platformName() == "wayland"
    window = Window()  # without a keyboard no window is ever active, which the usual driver waits for
    window.show()
    app = Driver(qtbot, window)
    app.until(window.windowHandle().isExposed)
    window.lessons.guide.begin(lesson())
    window.menus.named["present"].trigger()
    presenter = window.presenting.presenter
    app.until(lambda: presenter.slide and presenter.slide.size() == presenter.screen().size())
    for _ in range(2):
        QTest.keyClick(presenter, Qt.Key.Key_PageDown)
    app.until(lambda: app.frame and 6 < app.frame.position < app.frame.last)
    assert presenter.isFullScreen() and presenter.windowHandle().isExposed()
    QTest.keyClick(presenter, Qt.Key.Key_Escape)
    app.settle()
    assert window.presenting.presenter is None
    window.close()
    window.session.worker.wait()
    dispose(window)


def test_a_coarse_clock_for_processor_time_does_not_make_a_dear_map_finer(monkeypatch):
    problem = scene('problem = {name = "rastrigin", dim = 1000}').problem.build()
    request = backdrop.Request(problem, (0, 1), (0.0,) * 1000, ((-5, 5), (-5, 5)), (400, 400), 1, Look(LIGHT))
    monkeypatch.setattr(time, "thread_time", lambda: 0.0)
    monkeypatch.setattr(backdrop, "_SAMPLING_SECONDS", 1e-4)
    assert len(backdrop.sample(request)) < 100


@pytest.mark.parametrize("system", ["linux", "win32"])
def test_the_background_compiler_is_reaped_and_on_windows_has_low_priority(monkeypatch, tmp_path, system):
    asked, start = [], subprocess.Popen
    monkeypatch.setenv("HSGUI_CACHE", str(tmp_path))
    monkeypatch.setattr("hsgui.gui.runtime.compiler.sys", SimpleNamespace(platform=system, executable="python"))
    monkeypatch.setattr(
        subprocess,
        "Popen",
        lambda command, creationflags, **rest: (
            asked.append((command, creationflags)) or start([sys.executable, "-c", ""], **rest)
        ),
    )
    compiler = BackgroundCompiler()
    compiler.start()
    compiler._watcher.join(30)
    compiler.stop()
    ((command, flags),) = asked
    assert (compiler.process.returncode, "-P" in command, bool(flags & 0x40)) == (0, True, system == "win32")


def test_on_a_mac_the_worker_has_a_deep_stack_and_help_says_cmd(app, monkeypatch):
    monkeypatch.setattr("hsgui.gui.widgets.labels.sys", SimpleNamespace(platform="darwin"))
    assert "With Cmd, you can drag from any point" in shortcuts_html(app.window.menus)
    assert app.session.worker.stackSize() >= 8 * 2**20


def test_what_cannot_be_read_at_the_start_is_set_aside_and_not_overwritten(own_settings, start):
    own_settings.mkdir()
    stored = {"last-landscape.toml": "format = 99", "settings.json": "{broken"}
    for name, text in stored.items():
        (own_settings / name).write_text(text)
    start().window.close()
    assert {path.read_text() for path in own_settings.glob("*-unreadable-1.*")} == set(stored.values())
