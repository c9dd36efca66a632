"""Lessons: a few scenes in order, each with words to go with it."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from hsgui.algorithms.core.parameters import Value
from hsgui.lessons.slider import first_control, read_slider_values
from hsgui.playback.frame import UNTOLD_GENERATION
from hsgui.scene.keys.values import tables
from hsgui.scene.model import Scene
from hsgui.scene.named_files import note_named_files
from hsgui.scene.reading import check_format, scene_from
from hsgui.scene.toml_file import holds_lesson, read_table, text_of, with_backslashes
from hsgui.support import checks, files
from hsgui.support.checks import SettingError
from hsgui.support.user_code import Consent

MOST_STEPS = 100
LONGEST = {"title": 200, "text": 2000, "math": 400, "question": 1000, "answer": 2000, "notes": 5000}  # in characters
MOST_STAGED = 20
MOST_SLIDER_VALUES = 15
MOST_POINTS = 8
LONGEST_POINT = 400  # characters
KINDS = ("run", "title", "recap", "exercise")
HIDEABLE = ("names", "verdicts", "math")
# A [[step]] line, with the comment lines just above it.
_STEP_HEADER = re.compile(r"^(?:[ \t]*#.*\n)*[ \t]*\[\[[ \t]*step[ \t]*\]\]", re.MULTILINE | re.IGNORECASE)


@dataclass(frozen=True)
class Step:
    """One slide of a lesson: its words, and usually a scene."""

    scene: Scene | None  # None for words alone
    title: str = ""
    text: str = ""
    math: str = ""  # LaTeX
    question: str = ""  # to predict before the run
    answer: str = ""
    notes: str = ""  # for the lecturer alone
    kind: str = "run"  # one of KINDS
    points: tuple[str, ...] = ()  # a bulleted list
    hide: tuple[str, ...] = ()  # until the answer
    staged: int = 0  # generations that are clicked through stage by stage, before the rest is played
    slider_values: tuple[Value, ...] = ()  # of the scene's first control, for the students' page
    source: str = field(default="", compare=False)  # its text in its file, with any comments

    def edited(self, **changes: Any) -> "Step":
        """Return the step with these keys changed, checked and tidied as if read from a file."""
        return replace(self, **{key: _read_value(key, value) for key, value in changes.items()})

    def without_stale_slider_values(self, earlier: "Step | None" = None) -> "Step":
        """Drop the slider's values if the scene refuses them, or if `earlier` had them for another parameter."""
        if earlier is not None and _control_name(earlier) != _control_name(self):
            return replace(self, slider_values=())
        try:
            return replace(self, slider_values=read_slider_values(self.scene, self.slider_values))
        except SettingError:
            return replace(self, slider_values=())

    def hidden(self, revealed: bool) -> tuple[str, ...]:
        """Return what to hide until the answer is revealed. That includes other seeds, which would give it away."""
        if revealed or not self.answer or self.kind != "run":
            return ()
        if self.staged and self.scene is not None and self.scene.position:
            return ("seeds", UNTOLD_GENERATION, *self.hide)
        return ("seeds", *self.hide)


def _control_name(step: Step) -> str | None:
    parameter = first_control(step.scene)
    return None if parameter is None else parameter.name


def _read_text(name: str, value: Any, longest: int) -> str:
    """Check the length of a step's text, and tidy it. Only the notes keep their line breaks.

    TOML reads the start of some LaTeX commands as an escape, so in mathematics those backslashes are put back.
    """
    text = checks.text(name, value)
    checks.count(f"the length of {name}", len(text), 0, longest)
    if name == "math":
        text = with_backslashes(text)
        if within_dollars := re.fullmatch(r"\s*\$\$?([^$]+)\$\$?\s*", text):
            text = within_dollars[1]
    else:
        text = re.sub(r"\$[^$]+\$", lambda formula: with_backslashes(formula[0]), text)
    return text.strip() if name == "notes" else " ".join(text.split())


def _read_value(key: str, value: Any) -> Any:
    """Return the value of one of a step's keys in the form that `Step` holds, or raise SettingError."""
    if key == "kind":
        return checks.choice("kind of step", value, KINDS)
    if key == "staged":
        return checks.count("staged", value, 0, MOST_STAGED)
    if key == "slider_values":
        checks.count("the number of slider values", len(checks.items(key, value)), 0, MOST_SLIDER_VALUES)
        return tuple(value)
    if key == "hide":
        listed = [value] if isinstance(value, str) else checks.items(key, value)
        return tuple(dict.fromkeys(checks.choice("thing to hide", each, HIDEABLE) for each in listed))
    if key == "points":
        checks.count("the number of points", len(checks.items(key, value)), 0, MOST_POINTS)
        return tuple(_read_text("a point", each, LONGEST_POINT) for each in value)
    return _read_text(key, value, LONGEST[key])


@dataclass(frozen=True)
class Lesson:
    """A title and its steps, with what is needed to save them back to their file."""

    title: str
    steps: tuple[Step, ...]
    path: Path | None = field(default=None, compare=False)
    source: str = field(default="", compare=False)  # its file's text before the first step
    version: str | None = field(default=None, compare=False)  # of its file, when it was read or last saved

    def without_file(self) -> "Lesson":
        """Return a copy that Save must ask a name for."""
        return replace(self, path=None, version=None)

    @property
    def code_files(self) -> set[Path]:
        """The Python files that the lesson's scenes run."""
        return {path for step in self.steps if step.scene for path in step.scene.code_files}


def read_step(table: Any, folder: Path, allow_code: Consent = False) -> Step:
    """Build a step from its TOML table. Any files that its scene names are relative to `folder`."""
    given = checks.keyed("step key", table, ("scene", "kind", "points", "hide", "staged", "slider_values", *LONGEST))
    scene = given.pop("scene", None)
    step = Step(None).edited(**given)
    if scene is not None and step.kind in ("title", "recap"):
        raise SettingError(f"a {step.kind} step has no scene")
    if scene is not None or step.kind == "run":
        step = replace(step, scene=scene_from({} if scene is None else scene, folder, allow_code))
    return replace(step, slider_values=read_slider_values(step.scene, step.slider_values))


def lesson_from(table: Any, folder: Path, title: str, allow_code: Consent = False) -> Lesson:
    """Build a lesson from a file's TOML table. `title` is used if the table has none."""
    note_named_files(table, folder)
    given = checks.keyed("lesson key", check_format(table), ("format", "title", "step"))
    steps = []
    for number, each in enumerate(tables(given.get("step", []), MOST_STEPS), start=1):
        with checks.naming(f"step {number}"):
            steps.append(read_step(each, folder, allow_code))
    if not steps:
        raise SettingError("a lesson needs at least one [[step]]")
    title = " ".join(checks.text("title", given.get("title", title)).split())[: LONGEST["title"]]
    return Lesson(title, tuple(steps))


def _with_sources(lesson: Lesson, text: str) -> Lesson:
    """Give the lesson and each step its own part of the file's text, so that saving can keep it."""
    starts = [found.start() for found in _STEP_HEADER.finditer(text)]
    if len(starts) != len(lesson.steps):  # the steps are written in some other way, such as inline tables
        return replace(lesson, source=text)
    parts = (text[start:end] for start, end in pairwise([*starts, len(text)]))
    steps = tuple(replace(step, source=part) for step, part in zip(lesson.steps, parts, strict=True))
    return replace(lesson, steps=steps, source=text[: starts[0]])


def load_lesson(path: Path, allow_code: Consent = False) -> Lesson:
    """Read a lesson's file. Raise SettingError, with the file's name, if it is not a valid lesson."""
    with checks.naming(path):
        table = read_table(path)
        version = files.version_read(path)
        has_scene_keys = any(key.casefold() in ("view", "problem", "algorithm") for key in table)
        if has_scene_keys and not holds_lesson(table):
            raise SettingError("this is a scene, not a lesson: it has no [[step]]")
        lesson = lesson_from(table, path.absolute().parent, path.stem, allow_code)
        return _with_sources(replace(lesson, path=path.absolute(), version=version), text_of(path))


def is_lesson(path: Path) -> bool:
    """Return whether the file can be read as TOML, and has steps."""
    try:
        return holds_lesson(read_table(path))
    except SettingError:
        return False
