"""A step as pictures for the students' page: its stages, its run, and its outcome at each value of its slider.

They share a budget of bytes. The slider is served first, then the stages, and the run gets what is left.
"""

import math
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from hsgui.algorithms.core.parameters import Value
from hsgui.gui.appearance.look import Theme
from hsgui.gui.export.album import QUALITIES, Album, best_quality, drawing_of
from hsgui.gui.export.lesson_pictures import renderer_for
from hsgui.gui.export.outcomes import Outcome, outcome_of
from hsgui.gui.export.renderer import Renderer
from hsgui.gui.export.shots import told_frame
from hsgui.gui.export.steps import Slow, Steps, seek
from hsgui.gui.panels.panel import CaptionPanel
from hsgui.lessons.lesson import Step
from hsgui.lessons.slider import first_control, offered_values, with_slider_at
from hsgui.playback.frame import Frame, Playback
from hsgui.playback.registry import playback_for
from hsgui.playback.story.model import Moment
from hsgui.scene.model import SLOW_MOTION, Scene
from hsgui.scene.views import RaceScene, TimelineScene

# What each kind of picture usually costs, as a share of a whole one.
_SETTING_COST = 0.8
_STAGE_COST = 0.35
_RUN_COST = 0.4
_MAP_DISCOUNT = 0.6  # the landscape takes most of a map's bytes, and later pictures reuse it
_USUAL_STAGES = 10  # in a generation
_FEWEST_OF_RUN = 10  # pictures; rather than have fewer, the quality is lowered
# Evaluations times variables, over all racers. A longer scene has a tally only if it asks for one.
_MOST_FOR_UNASKED_TALLY = 200_000


class View(NamedTuple):
    """A picture of the album, with what it shows in words."""

    picture: int
    progress: str  # the seed, and how far the run has got
    scores: list[str]  # one for each racer
    caption: str


class Setting(NamedTuple):
    """The end of the run at one value of the slider."""

    value: Value | None  # None if the step has no slider
    view: View
    outcome: Outcome


@dataclass
class Flipbook:
    """All the pictures of one step, and the order in which its controls show them."""

    album: Album
    timeline: list[View] = field(default_factory=list)  # the opening, then any stages, then the run
    stage_count: int = 0
    settings: list[Setting] = field(default_factory=list)
    original: int = 0  # which of the settings is the step's own

    @property
    def has_slider(self) -> bool:
        return len(self.settings) > 1


class Allowance(NamedTuple):
    """What one step may take of the page."""

    budget: int  # in bytes
    most_of_run: int  # pictures
    start: float  # the share of the export that is done before this step
    end: float


def cost_of(step: Step, run_pictures: int = _FEWEST_OF_RUN) -> float:
    """Estimate how many whole pictures a step's flipbook is worth."""
    if step.scene is None:
        return 0.0
    cost = 1 + _SETTING_COST * len(offered_values(step.scene, step.slider_values))
    if step.kind == "run":
        cost += 1 + _STAGE_COST * _USUAL_STAGES * step.staged + _RUN_COST * run_pictures
    return cost


def flipbook(step: Step, theme: Theme, allowance: Allowance) -> Steps[Flipbook]:
    """Compute and draw everything that the page shows of a step that has a scene."""
    assert step.scene is not None
    scene = _without_tally_panel(step.scene)
    playback = yield Slow(partial(playback_for, scene), allowance.start)
    try:
        return (yield from _Maker(step, scene, playback, theme, allowance).make())
    finally:
        playback.rest()


def _without_tally_panel(scene: Scene) -> Scene:
    """Give the tally's room to the other panels, since the page has the tally as a table of its own."""
    others = tuple(panel for panel in scene.display.panels if panel != "tally")
    if not others or others == scene.display.panels:
        return scene
    return scene.with_display(panels=others, seeds=True)


def _view_of(frame: Frame, picture: int, caption: str) -> View:
    labels = frame.scene.labels() if isinstance(frame.scene, RaceScene) else []
    labelled = zip(labels, frame.scores, strict=False)
    scores = [f"{label}: {score.headline}" for label, score in labelled]
    return View(picture, f"Seed {frame.scene.seed} · {frame.progress}", scores, caption)


def _caption(renderer: Renderer) -> str:
    panel = renderer.stage.panels.get("caption")
    return panel.box.text() if isinstance(panel, CaptionPanel) else ""


def _with_tally(scene: Scene) -> Scene:
    """Return the scene with other seeds turned on, unless they would take very long and it did not ask for them."""
    if not isinstance(scene, RaceScene):
        return scene
    work = scene.timeline()[1] * scene.problem.dim * len(scene.configs)
    if scene.problem.function.python or work > _MOST_FOR_UNASKED_TALLY:
        return scene
    return scene.with_display(seeds=True)


def _stages_of(told: Frame) -> list[Frame]:
    """Return a frame for each stage of the generation, at rest. The last is the ordinary picture."""
    story = told.story
    if story is None:
        return [told]
    return [*(replace(told, moment=Moment(story, number, 1.0)) for number in range(story.length - 1)), told]


class _Maker:
    """Makes one step's flipbook."""

    def __init__(self, step: Step, scene: Scene, playback: Playback, theme: Theme, allowance: Allowance) -> None:
        self._step = step
        self._scene = scene
        self._playback = playback
        self._theme = theme
        self._allowance = allowance
        self._values = offered_values(scene, step.slider_values)
        self._book = Flipbook(Album(QUALITIES[0]))
        self._share = allowance.start

    def make(self) -> Steps[Flipbook]:
        opening = yield from self._seek(self._scene.opening_position)
        if self._step.kind == "exercise" and not self._values:  # its picture only shows what the app will open
            with closing(renderer_for(self._scene, self._theme)) as renderer:
                yield from self._begin(renderer, opening)
                self._book.settings = [Setting(None, (yield from self._add(renderer, opening)), Outcome())]
            return self._book
        generations = yield from self._staged_generations(opening)
        slow_speed = self._scene.speed if self._scene.in_slow_motion else SLOW_MOTION
        if generations and generations[-1].at_end:  # with nothing left to play, the answer keeps the stages' layout
            self._scene = replace(self._scene, speed=slow_speed)
        with closing(renderer_for(self._scene, self._theme)) as renderer:
            yield from self._add_settings(renderer)  # first, as a tally may need more room, which it then keeps
            if self._step.kind == "exercise":
                return self._book
            if generations:
                reached = yield from self._add_stages(opening, generations, slow_speed)
            else:
                reached = opening
                self._book.timeline.append((yield from self._add_unanswered(renderer, opening, afresh=True)))
            yield from self._add_run(renderer, reached)
        return self._book

    @property
    def _room(self) -> int:
        return self._allowance.budget - self._book.album.size

    def _seek(self, position: int) -> Steps[Frame]:
        frame = yield from seek(self._playback, position, self._share)
        return frame.at_speed(self._scene.speed)

    def _staged_generations(self, opening: Frame) -> Steps[list[Frame]]:
        """Return the frame at the end of each generation that is told in stages, with its story."""
        generations: list[Frame] = []
        frame = opening
        is_staged = self._step.kind == "run" and isinstance(self._scene, TimelineScene)
        while is_staged and len(generations) < self._step.staged and not frame.at_end:
            following = yield from self._seek(max(frame.position, frame.generation_end) + 1)
            frame = yield from told_frame(self._playback, following.generation_end, self._share)
            generations.append(frame)
        return generations

    def _begin(self, renderer: Renderer, sample: Frame) -> Steps[None]:
        """Start the album, at the best quality that the budget allows for pictures like this one."""
        yield from renderer.show(sample)
        cost = cost_of(self._step)
        if "map" in self._scene.slide_panels:
            cost *= _MAP_DISCOUNT
        choose = partial(best_quality, drawing_of(renderer), cost, self._allowance.budget)
        self._book.album = Album((yield Slow(choose)))

    def _add(self, renderer: Renderer, frame: Frame, afresh: bool = False) -> Steps[View]:
        yield from renderer.show(frame)
        drawing = drawing_of(renderer)
        picture = yield Slow(partial(self._book.album.add, drawing, afresh), self._share)
        self._share += (self._allowance.end - self._share) / 30  # the number of pictures is not known in advance
        return _view_of(frame.background, picture, _caption(renderer))

    def _add_unanswered(self, renderer: Renderer, frame: Frame, afresh: bool = False) -> Steps[View]:
        """Add a picture that may be seen before the answer."""
        return (yield from self._add(renderer, frame.hiding(self._step.hidden(False)), afresh))

    def _add_settings(self, renderer: Renderer) -> Steps[None]:
        """Add the end of the run at each value of the slider. Without a slider, add the step's own end."""
        parameter = first_control(self._scene)
        if parameter is None or not self._values:
            ending = yield from self._seek(self._playback.last)
            yield from self._begin(renderer, ending)
            self._book.settings.append(Setting(None, (yield from self._add(renderer, ending)), outcome_of(ending)))
            return
        own = self._scene.settings()[parameter]
        self._book.original = self._values.index(own)
        for value in self._values:
            # Setting a value undoes any scripted change to it, so the step's own scene is used as it is.
            scene = self._scene if value == own else with_slider_at(self._scene, parameter, value)
            yield Slow(partial(self._playback.show, _with_tally(scene)))
            ending = yield from self._seek(self._playback.last)
            drawn = ending
            if isinstance(scene, RaceScene) and not scene.wants_seeds:  # the picture keeps the step's own panels
                drawn = replace(ending, scene=replace(scene, position=ending.position), seeds=None)
            if not self._book.settings:
                yield from self._begin(renderer, drawn)
            self._book.settings.append(Setting(value, (yield from self._add(renderer, drawn)), outcome_of(ending)))
        yield Slow(partial(self._playback.show, self._scene))

    def _add_stages(self, opening: Frame, generations: list[Frame], speed: float | None) -> Steps[Frame]:
        """Add the opening and as many generations as there is room for, at least one. Return the last of them."""
        timeline = self._book.timeline
        with closing(renderer_for(replace(self._scene, speed=speed), self._theme)) as renderer:
            timeline.append((yield from self._add_unanswered(renderer, opening.at_speed(speed), afresh=True)))
            for told in generations:
                room_before = self._room
                for frame in _stages_of(told.at_speed(speed)):
                    timeline.append((yield from self._add_unanswered(renderer, frame)))
                if self._room < room_before - self._room:  # another like it would not fit
                    break
        self._book.stage_count = len(timeline) - 1
        return told

    def _add_run(self, renderer: Renderer, frame: Frame) -> Steps[None]:
        """Add evenly spaced pictures from after `frame` to the end."""
        album = self._book.album
        # A study cannot be rewound, so it goes from nothing to its results.
        most = self._allowance.most_of_run if isinstance(self._scene, TimelineScene) else 1
        size_before = album.size
        added = 0
        while not frame.at_end:
            each = (album.size - size_before) / added if added else _RUN_COST * len(album.layers[0].source)
            left = max(1, min(most - added, int(self._room / each) - 1))
            frame = yield from self._seek(frame.position + math.ceil((frame.last - frame.position) / left))
            follows_stages = added == 0 and self._book.stage_count > 0
            self._book.timeline.append((yield from self._add_unanswered(renderer, frame, afresh=follows_stages)))
            added += 1
