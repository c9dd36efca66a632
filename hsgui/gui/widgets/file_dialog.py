"""Asking for a file, and saying why one failed."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QWidget


def ask_path(parent: QWidget, title: str, kind: str, start: Path, saving: bool, act: Callable[[Path], None]) -> None:
    """Show a file dialog without blocking the run behind it. `kind` is a filter such as "Scenes (*.toml)"."""
    for earlier in parent.findChildren(QFileDialog):
        earlier.close()
    dialog = QFileDialog(parent, title, str(start), kind)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave if saving else QFileDialog.AcceptMode.AcceptOpen)
    dialog.setFileMode(QFileDialog.FileMode.AnyFile if saving else QFileDialog.FileMode.ExistingFile)
    dialog.setWindowModality(Qt.WindowModality.NonModal)
    dialog.setDefaultSuffix(start.suffix.lstrip(".") if saving else "")
    dialog.fileSelected.connect(lambda name: act(Path(name)))
    dialog.show()


def cause(error: Exception) -> str:
    """Return why a file could not be read or written, without the error's number or the path."""
    if isinstance(error, OSError) and error.strerror:
        return str(error.strerror)
    return str(error)
