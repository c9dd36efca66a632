"""Starting and ending the app."""

import gc
import os
import signal
import sys
import time
import traceback
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hsgui.gui.runtime.application import application, check_display, dispose, share_the_interpreter
from hsgui.gui.runtime.compiler import BackgroundCompiler
from hsgui.scene.lesson import Lesson
from hsgui.scene.model import Scene

if TYPE_CHECKING:
    from hsgui.gui.window.window import Window

_PATIENCE_SECONDS = 0.8


def _finish(window: "Window") -> None:
    from hsgui.gui.runtime.job import abandon_jobs, jobs_running

    abandon_jobs()
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while window.session.worker.isRunning() or jobs_running():
        if time.monotonic() > deadline:
            os._exit(0)  # The compiler cannot be interrupted, and everything worth keeping has been written.
        time.sleep(0.005)
    dispose(window)


def launch(scene: Scene | None, path: Path | None, lesson: Lesson | None, present: bool) -> int:
    check_display()
    app = application()
    from PySide6.QtCore import QTimer

    from hsgui.gui.runtime.job import may_start
    from hsgui.gui.window.window import Window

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
    compiler = BackgroundCompiler()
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
