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
from hsgui.gui.export.film.shots import frame_with_story
from hsgui.gui.export.lesson.album import QUALITIES, Album, best_quality, drawing_of
from hsgui.gui.export.lesson.outcomes import Outcome, outcome_of
from hsgui.gui.export.lesson.step_pictures import renderer_for
from hsgui.gui.export.renderer import Renderer
from hsgui.gui.export.steps import Slow, Steps, seek
from hsgui.gui.panels.panel import CaptionPanel
from hsgui.lessons.lesson import Step
from hsgui.lessons.slider import first_control, offered_values, with_slider_at
from hsgui.playback.base import Playback
from hsgui.playback.frame import Frame
from hsgui.playback.registry import playback_for
from hsgui.playback.story.model import Moment
from hsgui.scene.model import SLOW_MOTION, Scene
from hsgui.scene.views import RaceScene, TimelineScene

# What each kind of picture usually costs, as a share of a whole one.
_STOP_COST = 0.8
_STAGE_COST = 0.35
_RUN_COST = 0.4
_MAP_DISCOUNT = 0.6  # the landscape takes most of a map's bytes, and later pictures reuse it
_USUAL_STAGES = 10  # in a generation
_FEWEST_RUN_PICTURES = 10  # rather than have fewer, the quality is lowered
# Evaluations times variables, over all algorithms. A longer scene has a tally only if it asks for one.
_MOST_FOR_UNASKED_TALLY = 200_000
# The number of pictures is not known in advance, so each moves the progress bar this part of the way that is left.
_PROGRESS_DIVISOR = 30


class View(NamedTuple):
    """A picture of the album, with what it shows in words."""

    picture: int  # its number in the album
    progress: str  # the seed, and how far the run has got
    scores: list[str]  # one for each algorithm
    caption: str


class SliderStop(NamedTuple):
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
    stops: list[SliderStop] = field(default_factory=list)
    original: int = 0  # which of the stops is the step's own

    @property
    def has_slider(self) -> bool:
        return len(self.stops) > 1


class Allowance(NamedTuple):
    """What one step may take of the page."""

    budget: int  # in bytes
    most_run_pictures: int
    start: float  # the share of the export that is done before this step
    end: float  # the share that is done after it


def cost_of(step: Step, run_pictures: int = _FEWEST_RUN_PICTURES) -> float:
    """Estimate how many whole pictures a step's flipbook is worth."""
    if step.scene is None:
        return 0.0
    cost = 1 + _STOP_COST * len(offered_values(step.scene, step.slider_values))
    if step.kind == "run":
        cost += 1 + _STAGE_COST * _USUAL_STAGES * step.staged + _RUN_COST * run_pictures
    return cost


def make_flipbook(step: Step, theme: Theme, allowance: Allowance) -> Steps[Flipbook]:
    """Compute and draw everything that the page shows of a step that has a scene."""
    assert step.scene is not None
    scene = _without_tally_panel(step.scene)
    playback = yield Slow(partial(playback_for, scene), allowance.start)
    try:
        return (yield from _FlipbookMaker(step, scene, playback, theme, allowance).make())
    finally:
        playback.rest()


def _without_tally_panel(scene: Scene) -> Scene:
    """Give the tally's room to the other panels, since the page has the tally as a table of its own."""
    others = tuple(panel for panel in scene.display.panels if panel != "tally")
    if not others or others == scene.display.panels:
        return scene
    return scene.with_display(panels=others, seeds=True)


def _view_of(frame: Frame, picture: int, caption: str) -> View:
    """Describe a frame whose picture has that number in the album."""
    labels = frame.scene.labels() if isinstance(frame.scene, RaceScene) else []
    scores = [f"{label}: {score.headline}" for label, score in zip(labels, frame.scores, strict=False)]
    return View(picture, progress=f"Seed {frame.scene.seed} · {frame.progress}", scores=scores, caption=caption)


def _caption(renderer: Renderer) -> str:
    panel = renderer.stage.panels.get("caption")
    return panel.box.text() if isinstance(panel, CaptionPanel) else ""


def _with_tally(scene: Scene) -> Scene:
    """Return the scene with other seeds turned on, unless they would take very long and it did not ask for them."""
    if not isinstance(scene, RaceScene):
        return scene
    _, evaluations = scene.position_range()
    work = evaluations * scene.problem.dim * len(scene.configs)
    if scene.problem.function.python or work > _MOST_FOR_UNASKED_TALLY:
        return scene
    return scene.with_display(seeds=True)


def _stages_of(frame: Frame) -> list[Frame]:
    """Return a frame for each stage of a frame's story, at rest. The last is the ordinary picture."""
    story = frame.story
    if story is None:
        return [frame]
    stages = [replace(frame, moment=Moment(story, number, progress=1.0)) for number in range(story.length - 1)]
    return [*stages, frame]


class _FlipbookMaker:
    """Makes one step's flipbook."""

    def __init__(self, step: Step, scene: Scene, playback: Playback, theme: Theme, allowance: Allowance) -> None:
        self._step = step
        self._scene = scene
        self._playback = playback
        self._theme = theme
        self._allowance = allowance
        self._values = offered_values(scene, step.slider_values)  # those of the slider, if the step has one
        self._book = Flipbook(Album(QUALITIES[0]))
        self._share = allowance.start  # of the whole export that is done

    def make(self) -> Steps[Flipbook]:
        """Draw the slider's stops, then the stages, and then the run. An exercise has only the stops."""
        opening = yield from self._seek(self._scene.opening_position)
        if self._step.kind == "exercise" and not self._values:  # its picture only shows what the app will open
            with closing(renderer_for(self._scene, self._theme)) as renderer:
                yield from self._start_album(renderer, opening)
                view = yield from self._add(renderer, opening)
                self._book.stops.append(SliderStop(value=None, view=view, outcome=Outcome()))
            return self._book
        generations = yield from self._staged_generations(opening)
        slow_speed = self._scene.speed if self._scene.in_slow_motion else SLOW_MOTION
        if generations and generations[-1].at_end:  # with nothing left to play, the answer keeps the stages' layout
            self._scene = replace(self._scene, speed=slow_speed)
        with closing(renderer_for(self._scene, self._theme)) as renderer:
            yield from self._add_stops(renderer)  # first, as a tally may need more room, which it then keeps
            if self._step.kind == "exercise":
                return self._book
            if generations:
                reached = yield from self._add_stages(opening, generations, slow_speed)
            else:
                reached = opening
                yield from self._add_to_timeline(renderer, opening, whole=True)
            yield from self._add_run(renderer, reached)
        return self._book

    @property
    def _bytes_left(self) -> int:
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
            frame = yield from frame_with_story(self._playback, following.generation_end, self._share)
            generations.append(frame)
        return generations

    def _start_album(self, renderer: Renderer, sample: Frame) -> Steps[None]:
        """Start the album, at the best quality that the budget allows for pictures like this one."""
        yield from renderer.show(sample)
        cost = cost_of(self._step)
        if "map" in self._scene.slide_panels:
            cost *= _MAP_DISCOUNT
        quality = yield Slow(partial(best_quality, drawing_of(renderer), cost, self._allowance.budget))
        self._book.album = Album(quality)

    def _add(self, renderer: Renderer, frame: Frame, whole: bool = False) -> Steps[View]:
        """Draw a frame and put it in the album. A `whole` picture is not stored as changes to an earlier one."""
        yield from renderer.show(frame)
        drawing = drawing_of(renderer)
        picture = yield Slow(partial(self._book.album.add, drawing, whole), self._share)
        self._share += (self._allowance.end - self._share) / _PROGRESS_DIVISOR
        return _view_of(frame.background, picture, _caption(renderer))

    def _add_to_timeline(self, renderer: Renderer, frame: Frame, whole: bool = False) -> Steps[None]:
        """Add the timeline's next picture. It may be seen before the answer, so it hides what would give that away."""
        view = yield from self._add(renderer, frame.hiding(self._step.hidden(revealed=False)), whole)
        self._book.timeline.append(view)

    def _add_stop(self, renderer: Renderer, value: Value | None, drawn: Frame, outcome: Outcome) -> Steps[None]:
        """Add one stop of the slider. The first also starts the album."""
        if not self._book.stops:
            yield from self._start_album(renderer, drawn)
        view = yield from self._add(renderer, drawn)
        self._book.stops.append(SliderStop(value, view, outcome))

    def _add_stops(self, renderer: Renderer) -> Steps[None]:
        """Add the end of the run at each value of the slider. Without a slider, add the step's own end."""
        parameter = first_control(self._scene)
        if parameter is None or not self._values:
            ending = yield from self._seek(self._playback.last)
            yield from self._add_stop(renderer, None, ending, outcome_of(ending))
            return
        own_value = self._scene.settings()[parameter]
        self._book.original = self._values.index(own_value)
        for value in self._values:
            # Setting a value undoes any scripted change to it, so the step's own scene is used as it is.
            scene = self._scene if value == own_value else with_slider_at(self._scene, parameter, value)
            yield Slow(partial(self._playback.show, _with_tally(scene)))
            ending = yield from self._seek(self._playback.last)
            drawn = ending
            if isinstance(scene, RaceScene) and not scene.wants_seeds:  # the picture keeps the step's own panels
                drawn = replace(ending, scene=replace(scene, position=ending.position), seeds=None)
            yield from self._add_stop(renderer, value, drawn, outcome_of(ending))
        yield Slow(partial(self._playback.show, self._scene))

    def _add_stages(self, opening: Frame, generations: list[Frame], speed: float | None) -> Steps[Frame]:
        """Add the opening and as many generations as there is room for, at least one. Return the last of them."""
        with closing(renderer_for(replace(self._scene, speed=speed), self._theme)) as renderer:
            yield from self._add_to_timeline(renderer, opening.at_speed(speed), whole=True)
            for generation in generations:
                left_before = self._bytes_left
                for frame in _stages_of(generation.at_speed(speed)):
                    yield from self._add_to_timeline(renderer, frame)
                bytes_taken = left_before - self._bytes_left
                if self._bytes_left < bytes_taken:  # another like it would not fit
                    break
        self._book.stage_count = len(self._book.timeline) - 1
        return generation

    def _add_run(self, renderer: Renderer, frame: Frame) -> Steps[None]:
        """Add evenly spaced pictures from after `frame` to the end, as many as the budget seems to allow."""
        album = self._book.album
        # A study cannot be rewound, so it goes from nothing to its results.
        most = self._allowance.most_run_pictures if isinstance(self._scene, TimelineScene) else 1
        size_before = album.size
        added = 0
        while not frame.at_end:
            bytes_each = (album.size - size_before) / added if added else _RUN_COST * len(album.layers[0].source)
            affordable = int(self._bytes_left / bytes_each) - 1
            pictures_left = max(1, min(most - added, affordable))
            frame = yield from self._seek(frame.position + math.ceil((frame.last - frame.position) / pictures_left))
            follows_stages = added == 0 and self._book.stage_count > 0  # and so has another layout
            yield from self._add_to_timeline(renderer, frame, whole=follows_stages)
            added += 1
