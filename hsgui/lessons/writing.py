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

_STRING_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|\'{3}.*?\'{3,5}|"(?:\\.|[^"\\])*"|\'[^\']*\'|(#[^\n]*)''', re.DOTALL
)


def _anew(source: str, text: str) -> str:
    comments = [found for found in _STRING_OR_COMMENT.findall(source) if found]
    return "\n".join([*comments, text])


def _heading(lesson: Lesson) -> str:
    table = {"format": FORMAT, "title": lesson.title}
    with suppress(SettingError):
        if {key.casefold(): value for key, value in parse(lesson.source).items()} == table:
            return lesson.source
    return _anew(lesson.source, tomli_w.dumps(table))


def _step(step: Step, folder: Path) -> str:
    step = step.without_stale_slider_values()
    with suppress(SettingError, ValueError):
        ((key, (table,)),) = parse(step.source).items()
        if key == "step" and read_step(table, folder, step.scene.code_files if step.scene else False) == step:
            return step.source
    keys = ("kind", "title", "text", "points", "math", "question", "answer", "hide", "staged", "slider_values", "notes")
    table = {key: getattr(step, key) for key in keys if getattr(step, key) != getattr(Step(None), key)}
    if step.scene is not None:
        table["scene"] = {key: value for key, value in table_from(step.scene, folder).items() if key != "format"}
    # Written as one table and then renamed, since a short list of tables would be put on one line.
    return _anew(step.source, "[[step]]\n" + tomli_w.dumps({"step": table}).removeprefix("[step]\n"))


def save_lesson(path: Path, lesson: Lesson, expected: str | None = None) -> str:
    """Write the lesson, unless the file holds another version than `expected`. Return its new version."""
    checks.count("the number of steps", len(lesson.steps), 1, MOST_STEPS)
    parts = [_heading(lesson), *(_step(step, path.absolute().parent) for step in lesson.steps)]
    return write_toml(path, "lesson", "\n\n".join(part.strip() for part in parts) + "\n", expected)
