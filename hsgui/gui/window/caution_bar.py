"""A strip that shows the cautions about the problem on show, for as long as they hold."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Slot

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.runtime.job import Job
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.banner import Banner
from hsgui.playback.frame import Frame
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.tolerance_check import deciding_tolerances
from hsgui.scene.model import Scene
from hsgui.scene.problem_cautions import reading_cautions, tolerance_cautions
from hsgui.support import user_code
from hsgui.support.cautions import Caution
from hsgui.support.checks import SettingError

_LONGEST_CHECK_SECONDS = 20.0
_MOST_SHOWN = 3


class _Checked(NamedTuple):
    """The cautions that a check found, and the problems that it checked."""

    problems: tuple[ProblemSpec, ...]
    cautions: list[Caution]


def _check_tolerances(scene: Scene, ends: Sequence[Snapshot]) -> _Checked:
    """Look for cautions about the constraints' tolerances: in the problems, or else at the ends of their runs.

    This may call the user's constraints, so it runs as a background job.
    """
    try:
        with user_code.within(_LONGEST_CHECK_SECONDS):
            cautions = tolerance_cautions(scene)
            for end in ends:
                cautions = cautions or deciding_tolerances(end.problem, end.champion, end.violation)
    except (SettingError, SystemExit):  # the run itself reports code that fails or never ends
        cautions = []
    return _Checked(scene.problems, cautions)


class CautionBar(Banner):
    """Shows the cautions about the scene's problems. It has its own banner, so that other news cannot replace it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._problems: tuple[ProblemSpec, ...] = ()
        self._cautions: list[Caution] = []
        self._checked_ends: list[bytes] = []  # the best points of the runs whose ends were last checked
        self._job = Job(self, "cautions")
        self._job.done.connect(self._take_checked)
        session.opened.connect(self._forget)
        session.scene_changed.connect(self._show_scene)
        session.framed.connect(self._show_frame)

    @Slot()
    def _forget(self) -> None:
        """Have cautions that were dismissed shown again."""
        self._problems = ()

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        if scene.problems == self._problems:
            return
        self._problems = scene.problems
        self._checked_ends = []
        self._cautions = []
        self.hide()
        self._add(reading_cautions(scene))
        self._check(scene, ())

    @Slot(object)
    def _show_frame(self, frame: Frame) -> None:
        """Add what has been noticed while the user's code ran, and check each run that has newly ended."""
        if frame.scene.problems != self._problems:
            return
        for spec in self._problems:
            if (code := spec.build().function.python) is not None:
                self._add(list(code.noticed))
        if frame.at_end and frame.snapshots:
            ends = [each.champion.tobytes() for each in frame.snapshots]
            if ends != self._checked_ends:
                self._checked_ends = ends
                self._check(frame.scene, frame.snapshots)

    def _check(self, scene: Scene, ends: Sequence[Snapshot]) -> None:
        """Start a check of the tolerances, if any of the problems has constraints."""
        if any(spec.function.constraints for spec in scene.problems):
            self._job.ask(partial(_check_tolerances, scene, ends))

    @Slot(object)
    def _take_checked(self, checked: _Checked) -> None:
        already_told = any(caution.topic == "tolerance" for caution in self._cautions)
        if checked.problems == self._problems and not already_told:
            self._add(checked.cautions)

    def _add(self, cautions: Sequence[Caution]) -> None:
        """Show the bar if any of these is new. Otherwise a bar that was dismissed stays hidden."""
        new = [caution for caution in cautions if caution not in self._cautions]
        if not new:
            return
        self._cautions += new
        lines = [f"Warning: {caution.message}." for caution in self._cautions[:_MOST_SHOWN]]
        if len(self._cautions) > _MOST_SHOWN:
            lines[-1] += f" There are {len(self._cautions) - _MOST_SHOWN} more."
        self.say("\n".join(lines))
