"""What each picture of a film shows: a position on the timeline and, in a slow film, a moment of its story."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from hsgui.gui.export.options import Clip, require_timeline
from hsgui.gui.export.steps import SLICE_SECONDS, Slow, Steps, run_errand, seek
from hsgui.playback.errands import tell
from hsgui.playback.frame import Frame, Playback
from hsgui.playback.registry import playback_for
from hsgui.playback.story.model import Moment
from hsgui.scene.model import SLOW_MOTION, Scene


class Shot(NamedTuple):
    position: int
    moment: Moment | None = None


@dataclass(frozen=True)
class Film:
    scene: Scene  # with the film's own speed
    shots: list[Shot]
    playback: Playback
    told: dict[int, Frame]  # by position, the frames of a slow film, each with its story

    def frame_for(self, shot: Shot, share: float) -> Steps[Frame]:
        if shot.position in self.told:
            return replace(self.told[shot.position], moment=shot.moment)
        return (yield from seek(self.playback, shot.position, share))


def _generation_ends(playback: Playback, clip: Clip) -> Steps[list[int] | None]:
    """Return where each generation of the clip ends, or None if they are too many to have a second each."""
    ends: list[int] = []
    end = (yield from seek(playback, clip.start, 0.0)).generation_end
    while end < clip.end:
        if len(ends) + 1 > clip.seconds:
            return None
        end = (yield from seek(playback, end + 1, 0.0)).generation_end
        ends.append(end)
    return ends or None


def told_frame(playback: Playback, end: int, share: float) -> Steps[Frame]:
    """Return the frame at the end of a generation, with that generation's story."""
    told = yield from run_errand(tell(playback, end, SLICE_SECONDS), share)
    frame = yield from seek(playback, end, share)
    return frame if told is None else replace(frame, story=told.story, earlier=told.earlier)


def _slow_shots(frames: list[Frame], count: int) -> list[Shot]:
    """Share out so many pictures among the frames' stages, which all get the same time."""
    stages = [(frame, number) for frame in frames for number in range(frame.story.length if frame.story else 1)]
    shots = []
    for index in range(count - 1):
        stage, within = divmod(index * len(stages) / (count - 1), 1)
        frame, number = stages[int(stage)]
        shots.append(Shot(frame.position, frame.story.moment_at(number + within) if frame.story else None))
    return [*shots, Shot(frames[-1].position)]


def plan_film(scene: Scene, clip: Clip) -> Steps[Film]:
    """Plan a film of the clip. One that gives each generation a second or more shows their stages."""
    playback = yield Slow(partial(playback_for, scene))
    ends = yield from _generation_ends(playback, clip)
    if ends is None:
        generations = (clip.end - clip.start) / require_timeline(scene).generation_length
        scene = replace(scene, speed=max(1.0, generations / clip.seconds))
        yield Slow(partial(playback.show, scene))
        return Film(scene, list(map(Shot, clip.positions)), playback, {})
    scene = replace(scene, speed=SLOW_MOTION)
    yield Slow(partial(playback.show, scene))
    frames = []
    for end in ends:
        frames.append((yield from told_frame(playback, end, 0.0)))
    stages = sum(frame.story.length if frame.story else 1 for frame in frames)
    seconds = clip.seconds if clip.has_set_length else stages * scene.stage_seconds
    shots = _slow_shots(frames, max(2, round(seconds * clip.fps)))
    return Film(scene, shots, playback, {frame.position: frame for frame in frames})
