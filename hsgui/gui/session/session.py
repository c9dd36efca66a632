"""The scene being shown, and the editing of it. Controls edit through here, and stages listen here."""

import time
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from hsgui.gui.session.history import History
from hsgui.gui.session.player import Player
from hsgui.gui.session.tuner import Tuner
from hsgui.playback.scheduling.scheduler import Scheduler
from hsgui.scene.model import CodeVersion, Scene
from hsgui.scene.views import AlgorithmScene, CompareScene, TimelineScene
from hsgui.support.checks import SettingError
from hsgui.support.rng import fresh_seed

_ONE_GESTURE_SECONDS = 0.8


# A ghost is the curve of the settings before the last edit. A study has none, so these three leave one as it is.


def _ghost_of(scene: Scene) -> object:
    return scene.ghost if isinstance(scene, TimelineScene) else None


def _with_ghost(scene: Scene, ghost: object) -> Scene:
    return replace(scene, ghost=ghost) if isinstance(scene, TimelineScene) else scene


def _with_ghost_from(earlier: Scene, scene: Scene) -> Scene:
    if isinstance(scene, TimelineScene) and isinstance(earlier, type(scene)):
        return scene.with_ghost_from(earlier)
    return scene


class Session(Player):
    """A player whose scene can be edited. Each workspace has its own scene and its own undo history."""

    opened = Signal()  # the scene that follows is no edit of the one on show
    hidden_changed = Signal()
    branching_changed = Signal(bool)
    leaving_view = Signal()  # its scene is still on show, and can take a last edit
    file_wanted = Signal(str, bool)  # a control asks for a problem or a variant, and whether a new one

    def __init__(self, scene: Scene, stored: Callable[[str], Scene], parent: QObject | None = None) -> None:
        """`stored` gives the scene of a workspace that has not been visited yet."""
        super().__init__(scene, parent)
        self._stored = stored
        self.branching = False  # a change made while paused applies from there on
        self.hidden: tuple[str, ...] = ()  # what a lesson keeps from the class for now
        self._holding = False
        self._histories: defaultdict[str, History] = defaultdict(History)
        self._before_gesture = scene
        self._gesture = ""  # the name of the latest edit, while further edits of that name may join it
        self._edited_at = 0.0
        self.tuner = Tuner(self, self.revise)
        self.leaving_view.connect(self.tuner.abandon)
        self.opened.connect(self.tuner.abandon)

    def close(self) -> None:
        self.tuner.abandon()
        super().close()

    def edit(self, scene: Scene, gesture: str = "") -> None:
        """Show `scene`, or raise SettingError and change nothing. Quick edits of one `gesture` undo as one."""
        if scene.checked() == self.scene and _ghost_of(scene) == _ghost_of(self.scene):
            return
        is_recent = self._holding or time.monotonic() - self._edited_at < _ONE_GESTURE_SECONDS
        continuing = bool(gesture) and gesture == self._gesture and is_recent
        if not continuing:
            self.history.note(self.scene)
            self._before_gesture = self.scene
        self._gesture = gesture
        self._edited_at = time.monotonic()
        self._load(_with_ghost_from(self._before_gesture, scene), continuing)

    def revise(self, scene: Scene, undone: Scene, gesture: str) -> None:
        """Show the next scene of a `gesture` that may take any time. One undo then goes to `undone`.

        A gesture that comes back to where it began leaves nothing to undo.
        """
        continuing = gesture == self._gesture
        if not continuing:
            self.history.note(undone if scene != undone else self.scene)
            self._before_gesture = undone
        self._gesture = gesture
        self._edited_at = time.monotonic()
        if continuing and scene == undone:
            self.history.stack.drop_latest()
            self._gesture = ""
        scene = _with_ghost(scene, _ghost_of(self._before_gesture))
        self._load(_with_ghost_from(self._before_gesture, scene), continuing)

    def restore(self, scene: Scene) -> None:
        """Go back to earlier settings. That can be undone like an edit, but leaves no ghost."""
        self.history.note(self.scene)
        self._gesture = ""
        self._load(scene)

    def take_code(self, newer: Mapping[CodeVersion, CodeVersion], ghost: bool = True) -> None:
        """Go on with other versions of the user's files. That is no edit, so there is nothing to undo."""
        scene = self.scene.reloaded(newer).checked()
        self._load(_with_ghost_from(self.scene, scene) if ghost else _with_ghost(scene, None))

    def set(self, name: str, value: object) -> None:
        """Give a slider's parameter a value. While playing or branching, it applies from the present position on."""
        self.edit(self.scene.with_setting(name, value, branch=self.playing or self.branching), name)

    def hold(self, holding: bool) -> None:
        """Note that a slider is taken or let go. All between is one gesture, however slow."""
        self._holding = holding
        self._gesture = ""

    def hide(self, hidden: tuple[str, ...]) -> None:
        """Name the things that a lesson keeps from the class."""
        if hidden != self.hidden:
            self.hidden = hidden
            self.hidden_changed.emit()

    def set_branching(self, branching: bool) -> None:
        self.branching = branching
        self.branching_changed.emit(branching)

    def attempt(self, act: Callable[[], object]) -> None:
        """Carry out a command, and signal `refused` if the scene cannot take it."""
        try:
            act()
        except SettingError as error:
            self.refused.emit(str(error))

    def open(self, scene: Scene, for_lesson: bool = False) -> None:
        """Show a scene of any view, in place of that workspace's own. Undo brings the old one back."""
        history = self._histories[scene.checked().view]
        old = self._scene_in(scene.view)
        if for_lesson:
            history.begin_lesson(old)
            self.worker.order(Scheduler.forget, scene.view)  # or a rehearsed study would open with its results
        else:
            history.replace(old, scene)
        self.tuner.unlock_all()
        self.set_branching(False)
        self._replace_scene(scene)

    def switch_to(self, view: str) -> None:
        """Go to another workspace, as it was left."""
        if view != self.scene.view:
            self._replace_scene(self._scene_in(view))

    def end_lesson(self) -> None:
        """Give each workspace back the scene that it had before the lesson."""
        for view, history in list(self._histories.items()):
            if history.set_aside is not None:
                history.left_at = history.end_lesson(self._scene_in(view))
                if view == self.scene.view:
                    self._replace_scene(history.left_at)

    def bind(self, path: Path | None) -> None:
        """Tie the scene to a file. Save goes to `path` from now on, for this scene and no other."""
        if path is not None and path != self.history.path:
            for history in self._histories.values():
                history.forget(path)
        self.history.path = path

    @property
    def own_scene(self) -> Scene:
        """The user's own scene, even while a lesson has the workspace. It is what the next start shows."""
        return self.scene if self.history.set_aside is None else self.history.set_aside.scene

    def _scene_in(self, view: str) -> Scene:
        if view == self.scene.view:
            return self.scene
        return self._histories[view].left_at or self._stored(view)

    @property
    def history(self) -> History:
        return self._histories[self.scene.view]

    def undo(self) -> None:
        self._show_from_history(self.history.undo(self.scene))

    def redo(self) -> None:
        self._show_from_history(self.history.redo(self.scene))

    def new_seed(self) -> None:
        """Start again with a seed chosen at random."""
        self.edit(replace(self.scene.restarted(), seed=fresh_seed()))

    def watch_seed(self, seed: int) -> None:
        """Play the run of another seed. Mid-run changes stay, as they were part of that run."""
        self.edit(replace(self.scene, seed=seed, position=0))
        self._set_playing(True)

    def run_again(self) -> None:
        """Make a study's runs again, in place of those that came from storage. Its file is left as it is."""
        if isinstance(self.scene, CompareScene):
            self.pause()
            self.worker.order(Scheduler.discard_results)
            self._load(replace(self.scene, position=0, results=None))
            self.play()

    def extend(self) -> None:
        """Lengthen the run, and play on."""
        if isinstance(self.scene, TimelineScene):
            self.edit(self.scene.extended())
            self.play()

    def replay(self) -> None:
        """Play from the start, with the values that are on the sliders."""
        from_start = self.scene.with_changes_from_start() if isinstance(self.scene, AlgorithmScene) else self.scene
        if from_start != self.scene:
            self.history.note(self.scene)
            self._load(replace(from_start, position=0))
        super().replay()

    def _show_from_history(self, scene: Scene | None) -> None:
        """Show what undo or redo has given. At the same place in slow motion the stage stays, as in an edit."""
        if scene is None:
            return
        is_same_place = scene.position == self.scene.position and scene.in_slow_motion and self.scene.in_slow_motion
        self._replace_scene(scene, keep_stage=is_same_place)

    def _replace_scene(self, scene: Scene, keep_stage: bool = False) -> None:
        """Pause, and show a scene that is no edit of the present one."""
        if scene.view != self.scene.view:
            self.leaving_view.emit()
            self.history.left_at = self.scene
        self.pause()
        self._gesture = ""
        if not keep_stage:
            self._ordinary_speed = None
            self.slow_motion.leave_story()
        self.opened.emit()
        # A lesson's study is there to be run before the class, however often it has been run before.
        self.worker.order(Scheduler.set_restores_results, self._histories[scene.view].set_aside is None)
        self._load(scene)
