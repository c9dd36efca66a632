"""Saving a lesson. What was not changed keeps its text, and what was changed keeps its comments."""

import re
from contextlib import suppress
from pathlib import Path

import tomli_w

from hsgui.lessons.lesson import MOST_STEPS, Lesson, Step, read_step
from hsgui.scene.keys.declared import FORMAT
from hsgui.scene.toml_file import parse
from hsgui.scene.writing import table_from, write_toml
from hsgui.support import checks
from hsgui.support.checks import SettingError

# A step's keys, in the order in which they are written. Its scene follows them.
_STEP_KEYS = (
    "kind",
    "title",
    "text",
    "points",
    "math",
    "question",
    "answer",
    "hide",
    "staged",
    "slider_values",
    "notes",
)
# Matches TOML's four kinds of string, so that a # within one is passed over. Only a comment is captured.
_STRING_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|\'{3}.*?\'{3,5}|"(?:\\.|[^"\\])*"|\'[^\']*\'|(#[^\n]*)''', re.DOTALL
)


def _with_comments_from(source: str, text: str) -> str:
    """Return new TOML `text`, headed by the comments of the `source` that it replaces."""
    comments = [found for found in _STRING_OR_COMMENT.findall(source) if found]
    return "\n".join([*comments, text])


def _heading_text(lesson: Lesson) -> str:
    """Return the TOML that comes before the first step: the original text, if that is still right."""
    table = {"format": FORMAT, "title": lesson.title}
    with suppress(SettingError):
        if {key.casefold(): value for key, value in parse(lesson.source).items()} == table:
            return lesson.source
    return _with_comments_from(lesson.source, tomli_w.dumps(table))


def _source_is_current(step: Step, folder: Path) -> bool:
    """Return whether the text that the step was read from still describes it."""
    allow_code = step.scene.code_files if step.scene else False
    try:
        document = parse(step.source)
        if list(document) != ["step"]:
            return False
        (table,) = document["step"]
        return read_step(table, folder, allow_code) == step
    except (SettingError, ValueError):
        return False


def _step_text(step: Step, folder: Path) -> str:
    """Return a step as TOML: its original text if that is still right, or else the keys that are not at default."""
    step = step.without_stale_slider_values()
    if _source_is_current(step, folder):
        return step.source
    defaults = Step(None)
    table = {key: getattr(step, key) for key in _STEP_KEYS if getattr(step, key) != getattr(defaults, key)}
    if step.scene is not None:
        table["scene"] = {key: value for key, value in table_from(step.scene, folder).items() if key != "format"}
    # Written as one table and then renamed, since a short list of tables would be put on one line.
    body = tomli_w.dumps({"step": table}).removeprefix("[step]\n")
    return _with_comments_from(step.source, "[[step]]\n" + body)


def save_lesson(path: Path, lesson: Lesson, expected: str | None = None) -> str:
    """Write the lesson, unless the file holds another version than `expected`. Return its new version."""
    checks.count("the number of steps", len(lesson.steps), 1, MOST_STEPS)
    parts = [_heading_text(lesson), *(_step_text(step, path.absolute().parent) for step in lesson.steps)]
    return write_toml(path, "lesson", "\n\n".join(part.strip() for part in parts) + "\n", expected)
