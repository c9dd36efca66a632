"""Starting and ending the app."""

import gc
import os
import signal
import subprocess
import sys
import time
import traceback
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hsgui import files
from hsgui.checks import SettingError
from hsgui.scene.lesson import Lesson
from hsgui.scene.model import Scene

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication, QWidget

    from hsgui.gui.window import Window

_NO_WINDOW = "`hsgui render SCENE -o picture.png` draws a scene without one"
_PATIENCE_SECONDS = 0.8
_COLLECT_EVERY_MS = 500


def _check_display() -> None:
    if sys.platform in ("win32", "darwin") or os.environ.get("QT_QPA_PLATFORM", "xcb") not in ("", "xcb", "wayland"):
        return
    if not os.environ.get("DISPLAY") and not os.environ.get("WAYLAND_DISPLAY"):
        raise SettingError(f"there is no display to open a window on; {_NO_WINDOW}")


def _explain_fatal(kind: Any, context: Any, message: str) -> None:
    """Qt aborts when it cannot open a window. Leave with a sentence instead."""
    if kind.name == "QtFatalMsg":
        remedy = "check DISPLAY, and that Qt's system libraries are installed (docs/installing.md lists them)"
        print(f"hsgui: no window could be opened on this display: {remedy}; {_NO_WINDOW}", file=sys.stderr, flush=True)
        os._exit(2)


def application(offscreen: bool = False) -> "QApplication":
    try:
        from PySide6.QtCore import qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise SettingError(f"Qt needs a system library ({error}); docs/installing.md lists them all") from None
    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    before = qInstallMessageHandler(_explain_fatal)
    created = QApplication(["hsgui", *(["-platform", "offscreen"] if offscreen and sys.platform == "linux" else [])])
    qInstallMessageHandler(before)
    created.setApplicationName("hsgui")
    created.setDesktopFileName("hsgui")
    return created


def share_the_interpreter(parent: "QWidget") -> None:
    """Make room for worker threads without letting them stall or crash the window."""
    from PySide6.QtCore import QTimer

    # Qt gives up the GIL at many calls, and by default would wait 5 ms to regain it from the compiler each time.
    sys.setswitchinterval(0.0002)
    # A collection started by another thread would delete widgets there, so only this thread collects.
    gc.disable()
    timer = QTimer(parent, interval=_COLLECT_EVERY_MS)

    def collect() -> None:
        young, middle, old = gc.get_count()
        if young > 2000:
            gc.collect(2 if old >= 10 else 1 if middle >= 10 else 0)

    timer.timeout.connect(collect)
    timer.start()


def dispose(widget: "QWidget") -> None:
    """Delete now: a plot that is still alive when Python exits can crash it."""
    from PySide6.QtCore import QCoreApplication, QEvent

    widget.close()
    widget.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


class _BackgroundCompiler:
    """Fills the kernel cache from a process of low priority, so that later choices are instant."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._tried = False

    def start(self, *_: Any) -> None:
        from hsgui.engine.warm import everything_is_compiled

        if self._tried:
            return
        self._tried = True
        with suppress(OSError):
            if not everything_is_compiled() and os.access(files.cache_folder(), os.W_OK):
                command = [sys.executable, *([] if getattr(sys, "frozen", False) else ["-m", "hsgui"]), "compile"]
                # If this process is killed, the other's next line of output fails, and so ends it.
                self._process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.communicate()


def _finish(window: "Window") -> None:
    from hsgui.gui.errand import abandon_errands, errands_running

    abandon_errands()
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while window.session.worker.isRunning() or errands_running():
        if time.monotonic() > deadline:
            os._exit(0)  # The compiler cannot be interrupted, and everything worth keeping has been written.
        time.sleep(0.005)
    dispose(window)


def launch(scene: Scene | None, path: Path | None, lesson: Lesson | None, present: bool) -> int:
    _check_display()
    app = application()
    from PySide6.QtCore import QTimer

    from hsgui.gui.errand import may_start
    from hsgui.gui.window import Window

    may_start.clear()
    try:
        window = Window(scene, path)
        if lesson is not None:
            window.lessons.guide.begin(lesson)
        window.show()
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not window.windowHandle().isExposed() and time.monotonic() < deadline:
            app.processEvents()
    finally:
        may_start.set()
    share_the_interpreter(window)
    gc.freeze()

    def report(*failure: Any) -> None:
        traceback.print_exception(*failure)
        window.report_failure("".join(traceback.format_exception(*failure)))

    sys.excepthook = report
    for ending in (signal.SIGINT, signal.SIGTERM):
        # A handler may run in the middle of a paint, so it only asks for the window to be closed.
        signal.signal(ending, lambda *_: QTimer.singleShot(0, window.close))
    compiler = _BackgroundCompiler()
    window.session.framed.connect(compiler.start)
    if lesson is None and scene is None and not present:
        window.lessons.offer_first()
    if present:
        window.present()
    if window.isVisible():
        app.exec()
    compiler.stop()
    sys.excepthook = sys.__excepthook__
    window.close()
    _finish(window)
    return 0
