"""The plan of a one-hour lecture, made from steps of the shipped lessons."""

from collections.abc import Callable
from typing import NamedTuple

from hsgui.lessons.lesson import Lesson, Step

TITLE = "Harmony Search in one hour"


class StepReference(NamedTuple):
    """Names a step of a shipped lesson."""

    lesson: str
    title: str


def _steps_of(lesson: str, *titles: str) -> list[StepReference]:
    return [StepReference(lesson, title) for title in titles]


def _heading(title: str, text: str) -> Step:
    return Step(None, title, text, kind="title")


_CLOSING_POINTS = (
    "Three rules make a harmony: copy, pitch adjustment and random selection.",
    "A bandwidth that follows the spread can make the variance grow. On a landscape, it gives precise results.",
    "To hold several peaks, a memory must reject harmonies in crowded places.",
    "Before you believe a result, try many seeds and move the optimum.",
)

# Each step may use only what an earlier one has introduced. Exercises are left for home.
_PLAN: list[Step | StepReference] = [
    *_steps_of(
        "improvisation",
        "From musicians to search",
        "Rule 1: copy from the memory",
        "Is copying enough?",
        "Rule 2: pitch adjustment",
        "A landscape with many valleys",
        "Rule 3: random selection",
        "Is random selection worth its cost?",
        "To remember",
    ),
    _heading("How large should a move be?", "We try fixed bandwidths first. Then we let the memory choose its own."),
    *_steps_of("parameters", "bw: how far a value can move", "Is a larger bandwidth always better?"),
    *_steps_of("variance", "Ten points, and no landscape", "Copying loses a tenth of the variance"),
    *_steps_of(
        "ehs",
        "A bandwidth that follows the spread",
        "Lemma 1.1: exponential growth",
        "The mean is not the typical run",
        "EHS on a landscape",
        "EHS against plain HS",
    ),
    _heading("Many peaks: niching", "Some problems have several good answers. Niching means keeping several at once."),
    *_steps_of(
        "niching",
        "Four equally good answers",
        "Gao’s rule: three conditions",
        "Gao’s rule: a crowded place",
        "Gao’s rule against plain HS",
    ),
    _heading("When a test misleads", "We look for the lowest f again, and test a method that seems to beat HS."),
    *_steps_of("hybrids", "HS-DE: a move from two members", "HS-DE against plain HS"),
    *_steps_of("benchmarks", "Move the optimum"),
    Step(None, "The hour in four sentences", kind="recap", points=_CLOSING_POINTS),
]


def build_hour(find_lesson: Callable[[str], Lesson]) -> Lesson:
    """Put the lecture together from the lessons that `find_lesson` returns by name."""
    names = {entry.lesson for entry in _PLAN if isinstance(entry, StepReference)}
    available = {StepReference(name, step.title): step for name in names for step in find_lesson(name).steps}
    steps = (available[entry] if isinstance(entry, StepReference) else entry for entry in _PLAN)
    return Lesson(TITLE, tuple(steps))
