import re
from dataclasses import replace
from pathlib import Path

import hsgui
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.run import Run
from hsgui.engine.snapshot import snapshot
from hsgui.playback.tasks import go_to_with_story
from hsgui.scene.reading import scene_from
from hsgui.scene.toml_file import parse

CHECKOUT = Path(__file__).resolve().parents[1]
HANG_SECONDS = 600  # for a subprocess. It only ends a hang, so it allows for an empty cache on a busy machine.

# Idioms, rare words, and second names for things that have one. No text that a student reads may use them.
RETIRED_WORDS = re.compile(
    r"(?<!\\)\b(nudg\w+|bends?|bent|strides?|pitched|pitch[ -]steps?|pitch-adjusting|invent(s|ed|ing|ions?)?"
    r"|dear(er|est)?|all but|for good|timetables?|broods?|shuts? (\w+ ){0,2}out|turned away|passed over"
    r"|afresh|anew|likelier|outlives?|flatters?|(?<=-)fold)\b",
    re.IGNORECASE,
)


def scene(text, allow_code=False):
    return scene_from(parse(text), allow_code=allow_code)


def finished(task):
    """The result of a playback's task."""
    try:
        while True:
            next(task)
    except StopIteration as stop:
        return stop.value


def told_at(playback, position):
    """The frame at that position, with the story of its generation."""
    story, earlier = finished(go_to_with_story(playback, position, 0.05))
    return replace(playback.frame(), story=story, earlier=earlier)


def watched(method, problem="sphere", dim=2, evaluations=1000, seed=1, **options):
    built = hsgui.problem(problem, dim=dim) if isinstance(problem, str) else problem
    run = Run(built, Plan(AlgorithmConfig.read(method, options), seed, evaluations), watched=True)
    run.begin()
    return run


def generations(run):
    """Each generation's snapshots before and after."""
    before = snapshot(run)
    while not run.finished:
        run.advance(run.nfev + 1)
        after = snapshot(run)
        yield before, after
        before = after


class Recorder:
    """A Python objective that keeps every point that it is given."""

    def __init__(self, function=lambda x: float(x @ x)):
        self.function, self.points = function, []

    def __call__(self, x):
        self.points.append(x)
        return self.function(x)
