"""The Qt application. Qt is imported late, so that a missing library gets a plain message."""

import gc
import os
import sys
from typing import TYPE_CHECKING, Any

from hsgui.support.checks import SettingError

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication, QWidget

_NO_WINDOW = "`hsgui render SCENE -o picture.png` draws a scene without one"
_COLLECT_EVERY_MS = 500
_NEW_OBJECTS_TO_COLLECT = 2000
_COLLECTIONS_TO_GO_DEEPER = 10


def check_display() -> None:
    """Raise SettingError if there is no display to open a window on."""
    if sys.platform in ("win32", "darwin") or os.environ.get("QT_QPA_PLATFORM", "xcb") not in ("", "xcb", "wayland"):
        return
    if not os.environ.get("DISPLAY") and not os.environ.get("WAYLAND_DISPLAY"):
        raise SettingError(f"there is no display to open a window on; {_NO_WINDOW}")


def _explain_fatal(kind: Any, context: Any, message: str) -> None:
    """Print a message of Qt's. If it is fatal, exit with advice, where Qt would abort."""
    print(f"Qt: {message.strip()}", file=sys.stderr, flush=True)
    if kind.name == "QtFatalMsg":
        remedy = "check DISPLAY, and that Qt's system libraries are installed (docs/installing.md lists them)"
        print(f"hsgui: no window could be opened on this display: {remedy}; {_NO_WINDOW}", file=sys.stderr, flush=True)
        os._exit(2)


def application(offscreen: bool = False) -> "QApplication":
    """Return the Qt application, and create it if need be. With `offscreen`, it needs no display on Linux."""
    try:
        from PySide6.QtCore import qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise SettingError(f"Qt needs a system library ({error}); docs/installing.md lists them all") from None
    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    before = qInstallMessageHandler(_explain_fatal)
    platform = ["-platform", "offscreen"] if offscreen and sys.platform == "linux" else []
    created = QApplication(["hsgui", *platform])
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
    timer.timeout.connect(_collect_garbage)
    timer.start()


def _collect_garbage() -> None:
    """Collect the generations that are due, much as Python would by itself."""
    new_objects, young_collections, middle_collections = gc.get_count()
    if new_objects <= _NEW_OBJECTS_TO_COLLECT:
        return
    if middle_collections >= _COLLECTIONS_TO_GO_DEEPER:
        gc.collect(2)
    elif young_collections >= _COLLECTIONS_TO_GO_DEEPER:
        gc.collect(1)
    else:
        gc.collect(0)


def dispose(widget: "QWidget") -> None:
    """Close and delete a widget now. A plot that is still alive when Python exits can crash it."""
    from PySide6.QtCore import QCoreApplication, QEvent

    widget.close()
    widget.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
