"""The menu of the parameters that tuning can be told to leave alone."""

from PySide6.QtCore import Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from hsgui.gui.session.session import Session
from hsgui.tuning.tuning import shared_parameters


class LocksMenu(QMenu):
    """Lists the parameters of the algorithm in focus, with a tick beside each that tuning must leave alone."""

    def __init__(self, title: str, session: Session, parent: QWidget) -> None:
        super().__init__(title, parent)
        self._session = session
        self.aboutToShow.connect(self._fill)
        self.triggered.connect(self._toggle)

    @Slot()
    def _fill(self) -> None:
        self.clear()
        scene = self._session.scene
        tuner = self._session.tuner
        shared = shared_parameters(scene)  # tuning never changes these, so they are always ticked
        for parameter in scene.settings():
            action = self.addAction(parameter.label)
            action.setData(parameter.name)
            action.setCheckable(True)
            action.setChecked(parameter.name in (*tuner.locked, *shared))
            action.setEnabled(parameter.name not in shared and tuner.progress is None)

    @Slot(QAction)
    def _toggle(self, action: QAction) -> None:
        self._session.tuner.toggle_lock(action.data())
