"""In-app help: the shortcuts, as the menus have them, and a glossary."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QTabWidget, QTextBrowser, QVBoxLayout, QWidget

from hsgui.gui.widgets.basic import in_native_keys
from hsgui.gui.widgets.windows import Dialog
from hsgui.support import files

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


def _keys_in(menu: QMenu) -> dict[str, str]:
    found = {}
    for action in menu.actions():
        if not action.shortcut().isEmpty():
            found[action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)] = (
                action.text().replace("&", "").rstrip("…")
            )
    for submenu in menu.findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly):
        found |= _keys_in(submenu)
    return found


def shortcuts_html(menus: QMenuBar) -> str:
    top = menus.findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly)
    groups = {menu.title().replace("&", ""): _keys_in(menu) for menu in top} | _BEYOND_THE_MENUS
    rows = (
        f"<tr><td colspan=2><br><big><b>{title}</b></big></td></tr>"
        + "".join(
            f"<tr><td width=150><b>{escape(keys)}</b></td><td>{escape(in_native_keys(text))}</td></tr>"
            for keys, text in group.items()
        )
        for title, group in groups.items()
        if group
    )
    return f"<table cellpadding=2>{''.join(rows)}</table>"


class HelpWindow(Dialog):
    def __init__(self, parent: QWidget, menus: QMenuBar) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Help — hsgui")
        self.resize(620, 620)
        self.tabs, self.shortcuts, self.glossary = QTabWidget(), QTextBrowser(), QTextBrowser()
        self.shortcuts.setHtml(shortcuts_html(menus))
        self.glossary.setMarkdown((files.RESOURCES / "glossary.md").read_text(encoding="utf-8"))
        self.tabs.tabBar().setAccessibleName("Help pages")
        for title, page in (("Shortcuts", self.shortcuts), ("Glossary", self.glossary)):
            page.setAccessibleName(title)
            page.document().setDocumentMargin(14)
            self.tabs.addTab(page, title)
        QVBoxLayout(self).addWidget(self.tabs)
