"""A seeded user who clicks, drags and types at random, on whatever is on screen."""

import random
from collections import Counter, deque

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QPlainTextEdit,
    QTabBar,
    QWidget,
)

from hsgui.gui.plots.canvas import Canvas
from tests.gui.driver import LEFT

TEXTS = (
    *(
        "0",
        "1",
        "2",
        "3",
        "4",
        "7",
        "12",
        "50",
        "300",
        "5e4",
        "0,02",
        "0.5",
        "0.99",
        "1e-6",
        "-1",
        "5%",
        "1e-300",
        "1e300",
    ),
    *(
        "",
        " ",
        "nan",
        "inf",
        "abc",
        "1,000",
        "<b>x</b>",
        "=1+1",
        "-3 to 8",
        "5 to 5",
        "0 1; -2 2",
        "1e-9 2e-9",
        "-1e150 1e150",
    ),
    *(
        "x^2 + y^2",
        "log(x) y",
        "sqrt(-x)",
        "1/x + 1/y",
        "9^9^9^9",
        "((x",
        "sum(x_i^2)",
        "exp(x^9 y)",
        "x + y <= 1",
        "x = y",
    ),
)
MODIFIERS = (Qt.KeyboardModifier.NoModifier,) * 3 + (
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
)
SIZES = ((1024, 700), (1280, 720), (1500, 900), (1920, 1080))


class Monkey:
    def __init__(self, app, seed, folder):
        self.app, self.random, self.folder = app, random.Random(seed), folder
        self.recent = deque(maxlen=12)

    def act(self):
        kinds = (self.use_widget, self.use_plot, self.use_menu, self.play, self.close_something, self.resize, self.wait)
        self.random.choices(kinds, (50, 14, 20, 6, 5, 0.5, 5))[0]()
        self.app.qtbot.wait(1)

    def visible(self, *kinds):
        found = [widget for widget in self.app.window.findChildren(QWidget) if isinstance(widget, kinds)]
        return [w for w in found if w.isVisible() and w.isEnabled() and not isinstance(w.window(), QFileDialog)]

    def spot(self, widget):
        return QPoint(
            self.random.randint(1, max(1, widget.width() - 1)), self.random.randint(1, max(1, widget.height() - 1))
        )

    def note(self, *what):
        self.recent.append(what)

    def use_widget(self):
        widget = self.random.choice(
            self.visible(
                QAbstractButton, QAbstractSlider, QLineEdit, QPlainTextEdit, QComboBox, QTabBar, QAbstractItemView
            )
        )
        self.note(type(widget).__name__, widget.accessibleName())
        if isinstance(widget, QLineEdit | QPlainTextEdit):
            self.note(text := self.random.choice(TEXTS))
            widget.setFocus()
            widget.selectAll()
            QTest.keyClick(widget, Qt.Key.Key_Delete)
            QTest.keyClicks(widget, text)
            QTest.keyClick(widget, self.random.choice([Qt.Key.Key_Return] * 4 + [Qt.Key.Key_Tab, Qt.Key.Key_Escape]))
        elif isinstance(widget, QComboBox):
            widget.showPopup()
            widget.view().setCurrentIndex(widget.model().index(self.random.randrange(max(1, widget.count())), 0))
            QTest.keyClick(widget.view(), Qt.Key.Key_Return)
            widget.hidePopup()
            self.note(widget.currentText())
        elif isinstance(widget, QAbstractItemView):
            spot = self.spot(widget.viewport())
            QTest.mouseClick(widget.viewport(), LEFT, pos=spot)
            QTest.mouseDClick(widget.viewport(), LEFT, pos=spot)
        elif not (hasattr(widget, "menu") and widget.menu()):  # a menu would wait for a hand
            QTest.mouseClick(widget, LEFT, pos=self.spot(widget))

    def use_plot(self):
        if not (plots := self.visible(Canvas)):
            return
        plot, gesture = self.random.choice(plots), self.random.choice(("hover", "drag", "drag", "wheel", "double"))
        self.note(gesture, plot.accessibleName())
        view, modifier = plot.viewport(), self.random.choice(MODIFIERS)
        if gesture == "hover":
            QTest.mouseMove(view, self.spot(view))
        elif gesture == "double":
            QTest.mouseDClick(view, LEFT, pos=self.spot(view))
        elif gesture == "wheel":
            self.app.scroll(plot, plot.ranges.mean(axis=1), self.random.choice((-30, -3, 3, 30, 200)))
        else:
            QTest.mousePress(view, LEFT, modifier, self.spot(view))
            QTest.mouseMove(view, self.spot(view))
            QTest.mouseRelease(view, LEFT, modifier, self.spot(view))

    def use_menu(self):
        name = self.random.choice(
            [
                name
                for name in self.app.window.menus.named
                if name not in ("quit", "surface") and not name.startswith("lesson-as")
            ]
        )
        self.note("menu", name)
        self.app.window.menus.named[name].trigger()

    def play(self):
        self.note("play")
        self.app.window.menus.named["play"].trigger()

    def close_something(self):
        self.note("close")
        for dialog in [each for each in self.app.window.findChildren(QDialog) if each.isVisible()]:
            if isinstance(dialog, QFileDialog) and self.random.random() < 0.7:
                name = self.random.choice(("a", "b")) + (
                    f".{dialog.defaultSuffix()}" if dialog.defaultSuffix() else ".toml"
                )
                dialog.fileSelected.emit(str(self.folder / name))
            dialog.reject()
        if self.random.random() < 0.5:
            self.app.window.presenting.stop()

    def resize(self):
        self.note("resize")
        self.app.window.resize(*self.random.choice(SIZES))

    def wait(self):
        self.app.qtbot.wait(40)

    def tidy(self):
        for dialog in self.app.window.findChildren(QDialog):
            dialog.close()
        self.app.window.presenting.stop()
        self.app.qtbot.wait(50)
        return Counter(type(widget).__name__ for widget in QApplication.allWidgets())
