"""Replaces PyInstaller's hook, to leave out Qt plugins that hsgui never loads, and so the libraries they need."""

from pathlib import Path

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

# The virtual keyboard is GPL and brings QML; the GTK theme brings all of GTK; the rest are for embedded devices.
UNUSED = ("virtualkeyboard", "qgtk3", "qpdf", "eglfs", "evdev", "tuiotouch", "linuxfb", "vnc", "vkkhr", "minimal")

hiddenimports, _plugins, datas = add_qt6_dependencies(__file__)
binaries = [plugin for plugin in _plugins if not any(word in Path(plugin[0]).name for word in UNUSED)]
