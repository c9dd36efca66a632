"""In-app help: the shortcuts, as the menus have them, and a glossary."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QTabWidget, QTextBrowser, QVBoxLayout, QWidget

from hsgui.gui.widgets.labels import in_native_keys
from hsgui.gui.widgets.windows import Dialog
from hsgui.support import files

SHORTCUTS_TAB = 0
GLOSSARY_TAB = 1

# The keys and gestures that no menu lists, with what each does, under their headings.
_BEYOND_THE_MENUS = {
    "On a map": {
        "Drag, scroll": "Move the view and zoom. A double click shows everything again",
        "Drag a member": "Move it. This costs one evaluation",
        "Drag the optimum": "Move the landscape. With Ctrl, you can drag from any point",
        "Click a green circle": "Watch the run of another seed that ended there",
        "Shift-drag": "Draw the box that the memory starts in",
    },
    "In presenter mode": {
        "B or .": "Make the screen black",
        "Enter": "Show the answer",
        "+, −": "Make the text larger or smaller",
        "Esc": "Stop presenting, and try things in the window",
    },
    "In a field": {"Enter": "Use the value", "Esc": "Cancel what you typed"},
}


def _submenus(parent: QMenu | QMenuBar) -> list[QMenu]:
    return list(parent.findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly))


def _shortcuts_in(menu: QMenu) -> dict[str, str]:
    """Return each shortcut of a menu and its submenus, with the text of its action."""
    shortcuts = {}
    for action in menu.actions():
        if not action.shortcut().isEmpty():
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            shortcuts[keys] = action.text().replace("&", "").rstrip("…")
    for submenu in _submenus(menu):
        shortcuts |= _shortcuts_in(submenu)
    return shortcuts


def shortcuts_html(menus: QMenuBar) -> str:
    """Return a table of every shortcut, under the name of its menu, followed by those that no menu lists."""
    groups = {menu.title().replace("&", ""): _shortcuts_in(menu) for menu in _submenus(menus)}
    groups |= _BEYOND_THE_MENUS
    rows = []
    for title, shortcuts in groups.items():
        if shortcuts:
            rows.append(f"<tr><td colspan=2><br><big><b>{title}</b></big></td></tr>")
        for keys, text in shortcuts.items():
            rows.append(f"<tr><td width=150><b>{escape(keys)}</b></td><td>{escape(in_native_keys(text))}</td></tr>")
    return f"<table cellpadding=2>{''.join(rows)}</table>"


class HelpWindow(Dialog):
    """A window with two tabs: the shortcuts and the glossary."""

    def __init__(self, parent: QWidget, menus: QMenuBar) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Help — hsgui")
        self.resize(620, 620)
        self.tabs = QTabWidget()
        self.shortcuts = QTextBrowser()
        self.glossary = QTextBrowser()
        self.shortcuts.setHtml(shortcuts_html(menus))
        self.glossary.setMarkdown((files.RESOURCES / "glossary.md").read_text(encoding="utf-8"))
        self.tabs.tabBar().setAccessibleName("Help pages")
        for title, page in (("Shortcuts", self.shortcuts), ("Glossary", self.glossary)):
            page.setAccessibleName(title)
            page.document().setDocumentMargin(14)
            self.tabs.addTab(page, title)
        QVBoxLayout(self).addWidget(self.tabs)
