"""Starting and ending the app."""

import gc
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from hsgui.gui.runtime.application import application, check_display, dispose, share_the_interpreter
from hsgui.gui.runtime.compiler import BackgroundCompiler
from hsgui.lessons.lesson import Lesson
from hsgui.playback.frame import Frame
from hsgui.scene.model import Scene

if TYPE_CHECKING:
    from hsgui.gui.window.window import Window

_MOST_WAITING_SECONDS = 0.8  # for the window to appear, and for threads to end


class Opening(NamedTuple):
    """What the window starts on. A path with neither a scene nor a lesson is left for the window to open."""

    scene: Scene | None = None
    path: Path | None = None
    lesson: Lesson | None = None
    present: bool = False
    allow_code: bool = False
    play: bool = False
    on_frame: Callable[[Frame], bool] | None = None  # true pauses the run


def _finish(window: "Window", may_exit: bool) -> None:
    """Wait for the window's threads, and delete it."""
    from hsgui.gui.runtime.job import abandon_jobs, jobs_running
    from hsgui.gui.session.worker import workers_running

    abandon_jobs()
    deadline = time.monotonic() + _MOST_WAITING_SECONDS
    while workers_running() or jobs_running():
        if may_exit and time.monotonic() > deadline:
            os._exit(0)  # The compiler cannot be interrupted, and everything worth keeping has been written.
        time.sleep(0.005)
    dispose(window)


def _appear(opening: Opening) -> "Window":
    """Show the window. Other threads wait until it is on the screen."""
    from hsgui.gui.runtime.job import may_start
    from hsgui.gui.window.window import Window

    may_start.clear()
    try:
        window = Window(opening.scene, opening.path if opening.scene else None, opening.allow_code)
        if opening.lesson is not None:
            window.lessons.guide.begin(opening.lesson)
        elif opening.scene is None and opening.path is not None:
            window.files.open(opening.path)
        window.show()
        deadline = time.monotonic() + _MOST_WAITING_SECONDS
        while not window.windowHandle().isExposed() and time.monotonic() < deadline:
            application().processEvents()
    finally:
        may_start.set()
    return window


@contextmanager
def _taking_over(window: "Window") -> Iterator[None]:
    """Send errors and signals to the window for a while, and then leave the interpreter as it was found."""
    from PySide6.QtCore import QTimer

    def report(*failure: Any) -> None:
        traceback.print_exception(*failure)
        window.report_failure("".join(traceback.format_exception(*failure)))

    def close(*_: Any) -> None:  # a handler may run in the middle of a paint, so it only asks
        QTimer.singleShot(0, window.close)

    hook = sys.excepthook
    interval = sys.getswitchinterval()
    collecting = gc.isenabled()
    handlers = {ending: signal.signal(ending, close) for ending in (signal.SIGINT, signal.SIGTERM)}
    sys.excepthook = report
    share_the_interpreter(window)
    gc.freeze()
    try:
        yield
    finally:
        sys.excepthook = hook
        sys.setswitchinterval(interval)
        for ending, handler in handlers.items():
            signal.signal(ending, handler)
        if collecting:
            gc.unfreeze()
            gc.enable()


def launch(opening: Opening, may_exit: bool = True) -> int:
    """Run the app until its window is closed. With `may_exit`, work that will not stop ends the process."""
    check_display()
    app = application()
    compiler = BackgroundCompiler()
    compiler.start()
    window = _appear(opening)
    with _taking_over(window):
        if opening.on_frame is not None:
            window.session.pause_when = opening.on_frame
        is_plain_start = opening._replace(allow_code=False) == Opening()
        if is_plain_start and window.banner.isHidden() and not window.preferences.waiting:
            window.lessons.offer_first()
        if opening.play:
            window.session.run_to_end()
        if opening.present:
            window.present()
        if window.isVisible():
            app.exec()
        compiler.stop()
        window.close()
        _finish(window, may_exit)
    return 0
