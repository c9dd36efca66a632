"""A strip that says how a study differs from the race that it was made from, and from the papers."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtGui import Qt
from PySide6.QtWidgets import QWidget

from hsgui.gui.session.session import Session
from hsgui.gui.widgets.banner import Banner, Offer
from hsgui.scene.model import Scene
from hsgui.scene.paper_settings import (
    differences_from_paper,
    has_inherited_size,
    lacks_paper_settings,
    with_paper_settings,
    with_paper_sizes,
)
from hsgui.scene.race_study import remark_when_nothing_departs, remarks_on_race, remarks_on_settings
from hsgui.scene.views import CompareScene


def change_and_run(session: Session, change: Callable[[CompareScene], Scene]) -> None:
    """Edit the study on show as one step to undo, and start it."""
    if isinstance(session.scene, CompareScene):
        session.edit(change(session.scene))
        session.play()


class RaceStudyBar(Banner):
    """Lists a study's departures from its race and from the papers, and offers to adopt the papers' settings.

    It is apart from the window's banner, so that other news does not replace it.
    """

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__()
        self.setParent(parent)  # now, or it could open as a window of its own
        self._session = session
        self._said = ""
        self._dismissed = ""  # what it said when the user closed it
        session.scene_changed.connect(self._show_scene)
        self._show_scene(session.scene)

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        """Follow the study as it is edited. Once dismissed, stay hidden until there is something else to say."""
        if self._said and self.isHidden():
            self._dismissed = self._said
        if not isinstance(scene, CompareScene) or scene.race is None or scene.table or scene.sweeps:
            self._said = ""
            self.hide()
            return
        settings = remarks_on_settings(scene) or [remark_when_nothing_departs(scene)]
        text = " ".join([*settings, *remarks_on_race(scene)])
        if text == self._said:
            return
        self._said = text
        if text == self._dismissed:
            self.hide()
            return
        self._say_with_offers(text, scene)

    def _say_with_offers(self, text: str, scene: CompareScene) -> None:
        """Show the text, with a button for each way to the papers' settings that would change something."""
        sizes = self._offer("Use the papers’ sizes", with_paper_sizes)
        everything = self._offer("Use the papers’ settings", with_paper_settings)
        self.say(
            text,
            offer=sizes if any(has_inherited_size(scene, each) for each in scene.configs) else None,
            second_offer=everything if lacks_paper_settings(scene) else None,
        )
        differences = (differences_from_paper(scene, config) for config in scene.configs)
        lines = [f"{label}: {each}" for label, each in zip(scene.labels(), differences, strict=True) if each]
        self.second_offer.setToolTip(Qt.convertFromPlainText("\n".join(lines)))

    def _offer(self, text: str, change: Callable[[CompareScene], Scene]) -> Offer:
        return text, partial(self._session.attempt, partial(change_and_run, self._session, change))
