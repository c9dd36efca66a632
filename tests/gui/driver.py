"""Using the real window as a person does, with real input events and the real worker."""

import os

from PySide6.QtCore import QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QScrollArea, QTabBar, QWidget

from hsgui.gui.plots.base.canvas import Canvas
from hsgui.gui.runtime.job import Job
from hsgui.support import compiling
from tests.helpers import scene

LEFT = Qt.MouseButton.LeftButton
PATIENCE_MS = int(os.environ.get("HSGUI_TEST_PATIENCE_MS", "60000"))  # one kernel's compiling, on a busy machine


def widget_point(plot, point):
    return plot.box.scenePos() + QPointF(*plot.to_pixels(point))


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.session = qtbot, window, window.session

    @property
    def stage(self):
        presenter = self.window.presenting.presenter
        return (presenter.slide.page if presenter and presenter.slide else self.window.page).stage

    @property
    def frame(self):
        return self.stage.frame

    def until(self, condition):
        """Wait for the condition. On an empty cache one scene may need a dozen kernels, so each buys more time."""
        while True:
            kernels_before = len(compiling.built_kernels)
            try:
                self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)
                return
            except self.qtbot.TimeoutError:
                if len(compiling.built_kernels) == kernels_before:
                    raise

    def _at_rest(self):
        arrived = self.session.settled
        for _ in range(4):  # nobody clicks on what is not laid out and painted yet, which goes a level at a time
            QApplication.processEvents()
        moving = self.stage.motion.is_moving or (self.session.slow_motion.is_moving and not self.session.playing)
        working = any(job.pending for job in self.window.findChildren(Job))
        return arrived and self.session.settled and not moving and not working

    def settle(self):
        self.until(self._at_rest)
        self.stage.catch_up()

    def open(self, text):
        self.session.open(scene(text))
        self.settle()

    def find(self, name, within=None):
        """As a person would, it waits for a control that is just being put on show."""

        def on_show():
            top = within or self.window.presenting.presenter or self.window
            return [w for w in top.findChildren(QWidget) if w.accessibleName() == name and w.isVisible()]

        QApplication.processEvents()
        if not (matches := on_show()):
            self.until(on_show)
        (found,) = matches or on_show()
        for area in self.window.findChildren(QScrollArea):
            if area.isAncestorOf(found):
                area.ensureWidgetVisible(found)
        return found

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.keyClick(
            QApplication.focusWidget() or QApplication.activeWindow() or self.window,
            getattr(Qt.Key, f"Key_{key}"),
            modifier,
        )

    def click(self, name, share=None):
        widget = self.find(name)
        at = (
            widget.rect().center()
            if share is None
            else QPoint(round(8 + share * (widget.width() - 16)), widget.height() // 2)
        )
        QTest.mouseClick(widget, LEFT, pos=at)

    def type(self, name, text, within=None):
        entry = self.find(name, within)
        entry.setFocus()
        entry.selectAll()
        QTest.keyClicks(entry, text)
        QTest.keyClick(entry, Qt.Key.Key_Return)
        return entry.parent()

    def choose(self, name, text):
        box = self.find(name)
        index = box.findText(text, Qt.MatchFlag.MatchStartsWith | Qt.MatchFlag.MatchCaseSensitive)
        assert index >= 0, text
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(index, 0))
        QTest.keyClick(box.view(), Qt.Key.Key_Return)
        self.refocus()

    def choose_tab(self, title):
        ((bar, index),) = [
            (bar, index)
            for bar in self.stage.findChildren(QTabBar)
            for index in range(bar.count())
            if bar.isVisible() and bar.tabText(index) == title
        ]
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())

    def choose_problem(self, title, button="Problem"):
        self.click(button)
        search = self.find("Search problems")
        QTest.keyClicks(search, title)
        QTest.keyClick(search, Qt.Key.Key_Return)
        self.refocus()

    def refocus(self):
        """Without a window manager, nothing gives the focus back after a popup."""
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)

    def present(self, width=1280, height=720):
        self.press("F5")
        presenter = self.window.presenting.presenter
        presenter.showNormal()
        presenter.resize(width, height)
        presenter.activateWindow()
        self.until(lambda: presenter.isActiveWindow() and presenter.slide and presenter.slide.width() == width)
        return presenter

    def hover(self, plot, point):
        QTest.mouseMove(plot.viewport(), widget_point(plot, point).toPoint() + QPoint(3, 3))
        QTest.mouseMove(plot.viewport(), widget_point(plot, point).toPoint())
        self.until(lambda: plot.pointer is not None)

    def drag(self, plot, start, end, modifier=Qt.KeyboardModifier.NoModifier):
        start, end = widget_point(plot, start).toPoint(), widget_point(plot, end).toPoint()
        QTest.mousePress(plot.viewport(), LEFT, modifier, start)
        for share in (0.3, 0.6, 1.0):
            self.qtbot.wait(15)
            QTest.mouseMove(plot.viewport(), start + (end - start) * share)
        QTest.mouseRelease(plot.viewport(), LEFT, modifier, end)

    def scroll(self, plot, point, notches):
        at = widget_point(plot, point)
        event = QWheelEvent(
            at,
            QPointF(plot.mapToGlobal(at)),
            QPoint(),
            QPoint(0, 120 * notches),
            Qt.MouseButton.NoButton,
            Qt.KeyboardModifier.NoModifier,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(plot.viewport(), event)


def stale_on_screen(app):
    """The plots whose pixels on the screen differ from those of a fresh painting."""
    window, shape = app.stage.window(), QImage.Format.Format_RGB32
    screen = window.screen().grabWindow(window.winId()).toImage().convertToFormat(shape)
    return [
        each.accessibleName()
        for each in app.stage.findChildren(Canvas)
        if each.isVisible()
        and each.grab().toImage().convertToFormat(shape)
        != screen.copy(QRect(each.mapTo(window, QPoint()), each.size()))
    ]


def answer_dialog(app, path):
    (dialog,) = [each for each in app.window.findChildren(QFileDialog) if each.isVisible()]
    entry = dialog.findChild(QLineEdit, "fileNameEdit")
    entry.setText(str(path))
    QTest.keyClick(entry, Qt.Key.Key_Return)
    app.refocus()


def news(app):
    app.until(lambda: not app.window.exports.busy)
    return app.window.banner.message.text()
