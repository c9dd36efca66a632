"""What each picture of a film shows: a position on the timeline and, in a slow film, a moment of its story."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from hsgui.gui.export.options import Clip, require_timeline
from hsgui.gui.export.steps import SLICE_SECONDS, Slow, Steps, run_task, seek
from hsgui.playback.base import Playback
from hsgui.playback.frame import Frame
from hsgui.playback.registry import playback_for
from hsgui.playback.story.model import Moment
from hsgui.playback.tasks import go_to_with_story
from hsgui.scene.model import SLOW_MOTION, Scene


class Shot(NamedTuple):
    """What one picture of a film shows."""

    position: int
    moment: Moment | None = None  # in a slow film, how far the generation's story has got


@dataclass(frozen=True)
class Film:
    """The plan of a film, from which its frames can be computed."""

    scene: Scene  # with the film's own speed
    shots: list[Shot]
    playback: Playback
    story_frames: dict[int, Frame]  # by position, the frames of a slow film, each with its story

    def frame_for(self, shot: Shot, share: float) -> Steps[Frame]:
        """Return the frame to draw for a shot. `share` is the progress to show meanwhile."""
        if shot.position in self.story_frames:
            return replace(self.story_frames[shot.position], moment=shot.moment)
        return (yield from seek(self.playback, shot.position, share))


def _generation_ends(playback: Playback, clip: Clip) -> Steps[list[int] | None]:
    """Return where each generation of the clip ends, or None if they are too many to have a second each."""
    ends: list[int] = []
    frame = yield from seek(playback, clip.start, share=0.0)
    while frame.generation_end < clip.end:
        if len(ends) + 1 > clip.seconds:
            return None
        frame = yield from seek(playback, frame.generation_end + 1, share=0.0)
        ends.append(frame.generation_end)
    return ends or None


def frame_with_story(playback: Playback, end: int, share: float) -> Steps[Frame]:
    """Return the frame at the end of a generation, with that generation's story."""
    told = yield from run_task(go_to_with_story(playback, end, SLICE_SECONDS), share)
    frame = yield from seek(playback, end, share)
    return frame if told is None else replace(frame, story=told.story, earlier=told.earlier)


def _stage_count(frame: Frame) -> int:
    return frame.story.length if frame.story else 1


def _slow_shots(frames: list[Frame], count: int) -> list[Shot]:
    """Share out so many pictures among the frames' stages, which all get the same time."""
    stages = [(frame, number) for frame in frames for number in range(_stage_count(frame))]
    shots = []
    for index in range(count - 1):
        stage_index, progress = divmod(index * len(stages) / (count - 1), 1)
        frame, number = stages[int(stage_index)]
        moment = frame.story.moment_at(number + progress) if frame.story else None
        shots.append(Shot(frame.position, moment))
    at_rest = Shot(frames[-1].position)
    return [*shots, at_rest]


def plan_film(scene: Scene, clip: Clip) -> Steps[Film]:
    """Plan a film of the clip. One that gives each generation a second or more shows their stages."""
    playback = yield Slow(partial(playback_for, scene))
    ends = yield from _generation_ends(playback, clip)
    if ends is None:
        return (yield from _plan_ordinary_film(scene, clip, playback))
    return (yield from _plan_slow_film(scene, clip, playback, ends))


def _plan_ordinary_film(scene: Scene, clip: Clip, playback: Playback) -> Steps[Film]:
    """Plan a film whose pictures are evenly spaced along the timeline."""
    generations = (clip.end - clip.start) / require_timeline(scene).generation_length
    scene = replace(scene, speed=max(1.0, generations / clip.seconds))
    yield Slow(partial(playback.show, scene))
    return Film(scene, [Shot(position) for position in clip.positions], playback, story_frames={})


def _plan_slow_film(scene: Scene, clip: Clip, playback: Playback, generation_ends: list[int]) -> Steps[Film]:
    """Plan a film that tells each generation in stages."""
    scene = replace(scene, speed=SLOW_MOTION)
    yield Slow(partial(playback.show, scene))
    frames = []
    for end in generation_ends:
        frame = yield from frame_with_story(playback, end, share=0.0)
        frames.append(frame)
    stages = sum(map(_stage_count, frames))
    seconds = clip.seconds if clip.has_set_length else stages * scene.stage_seconds
    shots = _slow_shots(frames, count=max(2, round(seconds * clip.fps)))
    return Film(scene, shots, playback, story_frames={frame.position: frame for frame in frames})
