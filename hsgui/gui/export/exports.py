"""The Export menu's work."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from hsgui.checks import SettingError
from hsgui.gui.banner import Banner
from hsgui.gui.scene_files import SceneFiles, ask_path, cause
from hsgui.gui.session import Session
from hsgui.scene.compare import command
from hsgui.scene.model import Scene

TABLE_KINDS = {
    "summary": "Summary as CSV",
    "runs": "Every run as CSV",
    "curves": "Curves as CSV",
    "latex": "Summary as a LaTeX table",
}

EXPORTS = {kind: (f"{text}…", "") for kind, text in TABLE_KINDS.items()}  # the menu: each one's text and shortcut


def can_export(name: str, scene: Scene) -> bool:
    kept = {"runs": not scene.table, "curves": not scene.table and not scene.sweeps}
    return scene.view == "compare" and kept.get(name, True)


class Exports(QObject):
    def __init__(self, window: QWidget, session: Session, files: SceneFiles, banner: Banner) -> None:
        super().__init__(window)
        self._window, self._session, self._files, self._banner = window, session, files, banner

    def begin(self, name: str) -> None:
        self.ask_table(name)

    def close(self) -> None:
        """The window is closing."""

    def ask_table(self, kind: str) -> None:
        name, form = ("table.tex", "LaTeX (*.tex)") if kind == "latex" else (f"{kind}.csv", "CSV (*.csv)")
        ask_path(
            self._window, TABLE_KINDS[kind], form, self._files.folder / name, True, partial(self.write_table, kind)
        )

    def write_table(self, kind: str, path: Path) -> None:
        frame = self._session.frame
        try:
            if frame is None or frame.scene.view != "compare":
                raise SettingError("there are no results to export yet")
            command.write(kind, path, frame.scene, frame.content)
        except (OSError, SettingError) as error:
            self._banner.say(f"Could not write {path}: {cause(error)}", error=True)
        else:
            self._banner.say(f"Wrote {path}")
