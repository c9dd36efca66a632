"""A seeded user who clicks, drags and types at random, on whatever is on screen."""

import random
from collections import Counter, deque

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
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
    QMenu,
    QPlainTextEdit,
    QSlider,
    QSplitterHandle,
    QTabBar,
    QWidget,
)

from hsgui.gui.plots.base.canvas import Canvas
from hsgui.support import files, user_code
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
        "sum(x.^2,2)",
        "all",
        "x1",
        "x1: 1 2 5",
        "x2: 0.5",
        "$\\frac{1}{$",
    ),
)
MODIFIERS = (Qt.KeyboardModifier.NoModifier,) * 3 + (
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
)
EDITS = (
    *[("", "")] * 4,
    ("range(s.dim)", "range(s.dim + 1)"),
    ("worst(s))", "any_member(s))"),
    ("    hmcr =", "    extra = parameter(3, 1, 9)\n    hmcr ="),
    ("hmcr", "rate"),
    ("def ", "deff "),
    ("(radius + height)", "(radius + height) / (radius > 3)"),
    ("2 * pi * radius", "None * radius"),
    ("# integrality", "integrality"),
    ("# choices", "choices"),
    ("# maximize", "maximize"),
    ("(2, 30)]", "(2, 30), (0, 1)]"),
)
KEYS = (
    "Left",
    "Right",
    "Up",
    "Down",
    "PageUp",
    "PageDown",
    "Home",
    "End",
    "Space",
    "Return",
    "Escape",
    "Tab",
    "B",
    "Period",
    "2",
)
SIZES = ((910, 510), (1024, 700), (1280, 720), (1500, 900), (1920, 1080))


class Monkey:
    def __init__(self, app, seed, folder):
        self.app, self.random, self.folder = app, random.Random(seed), folder
        self.recent = deque(maxlen=12)
        self.has_opengl = QApplication.platformName() != "offscreen"

    def act(self):
        kinds = {self.use_widget: 50, self.use_plot: 14, self.use_menu: 20, self.play: 6, self.close_something: 5}
        kinds |= {self.resize: 0.5, self.wait: 5, self.use_code: 1.5, self.use_paper: 0.5, self.use_surface: 2}
        kinds |= {self.use_key: 6, self.use_slider: 4, self.use_divider: 1.5, self.use_context_menu: 1}
        self.random.choices(list(kinds), list(kinds.values()))[0]()
        self.app.qtbot.wait(1)

    def visible(self, *kinds):
        found = [widget for widget in QApplication.allWidgets() if isinstance(widget, kinds)]
        found.sort(key=lambda widget: (type(widget).__name__, widget.accessibleName()))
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
        elif hasattr(widget, "menu") and widget.menu():  # on show, it would wait for a hand
            widget.menu().aboutToShow.emit()
            self.choose_from(widget.menu())
        else:
            QTest.mouseClick(widget, LEFT, pos=self.spot(widget))

    def choose_from(self, menu):
        if actions := [each for each in menu.actions() if each.isEnabled() and each.isVisible() and each.text()]:
            action = self.random.choice(actions)
            self.note(action.text())
            action.trigger()

    def drag(self, widget, start, end, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.mousePress(widget, LEFT, modifier, start)
        QTest.mouseMove(widget, end)
        QTest.mouseRelease(widget, LEFT, modifier, end)

    def use_key(self):
        """Press a key in any window that is open, as a clicker would."""
        window = self.random.choice([each for each in self.visible(QWidget) if each.isWindow()])
        key = self.random.choice(KEYS)
        self.note("key", type(window).__name__, key)
        if not isinstance(window.focusWidget(), QAbstractButton) or key not in ("Space", "Return", "Down"):  # a menu
            QTest.keyClick(window.focusWidget() or window, getattr(Qt.Key, f"Key_{key}"))

    def use_slider(self):
        if sliders := self.visible(QSlider):
            slider = self.random.choice(sliders)
            self.note("drag", slider.accessibleName())
            self.drag(slider, self.spot(slider), self.spot(slider))

    def use_divider(self):
        if handles := self.visible(QSplitterHandle):
            handle = self.random.choice(handles)
            shift = self.random.choice((-2000, -80, 80, 2000))
            self.note("divider", shift)
            self.drag(handle, handle.rect().center(), handle.rect().center() + QPoint(shift, shift))

    def use_context_menu(self):
        pages = self.app.window.pages
        self.note("context menu")
        spot = self.spot(pages)
        QApplication.sendEvent(pages, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, pages.mapToGlobal(spot)))
        if isinstance(menu := QApplication.activePopupWidget(), QMenu):
            self.choose_from(menu)
            menu.close()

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
            self.drag(view, self.spot(view), self.spot(view), modifier)

    def use_menu(self):
        name = self.random.choice(
            [name for name in self.app.window.menus.named if name != "quit" and (name != "surface" or self.has_opengl)]
        )
        self.note("menu", name)
        self.app.window.menus.named[name].trigger()

    def use_paper(self):
        (papers,) = (each for each in self.app.window.menus.findChildren(QMenu) if each.title() == "&Papers")
        action = self.random.choice([e for menu in papers.findChildren(QMenu) for e in menu.actions() if e.text()])
        self.note("paper", action.text())
        action.trigger()

    def use_code(self):
        """Save a problem or a variant, sometimes with a mistake, and perhaps open it."""
        name = self.random.choice(("problem", "hs", "ehs", "sghs"))
        old, new = self.random.choice(EDITS)
        path = self.folder / f"my_{name}.py"
        self.note("code", name, new)
        text = (files.RESOURCES / "templates" / f"{name}.py").read_text(encoding="utf-8")
        path.write_text(text.replace(old, new), encoding="utf-8")
        if self.random.random() < 0.5:
            self.app.window.files.open(path)

    def use_surface(self):
        if (surface := self.app.window.surface) is None or not surface.isVisible():
            return
        self.note("surface")
        QTest.mousePress(surface.view, LEFT, pos=self.spot(surface.view))
        QTest.mouseMove(surface.view, self.spot(surface.view))
        QTest.mouseRelease(surface.view, LEFT, pos=self.spot(surface.view))
        if self.random.random() < 0.3:
            surface.close()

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
        user_code.stop_all()  # it may have opened a study that it exported as Python
        for dialog in self.app.window.findChildren(QDialog):
            dialog.close()
        self.app.window.presenting.stop()
        if self.has_opengl:  # it is made once, and kept
            self.app.window.show_surface()
            self.app.window.surface.close()
        self.app.qtbot.wait(50)
        return Counter(type(widget).__name__ for widget in QApplication.allWidgets())
