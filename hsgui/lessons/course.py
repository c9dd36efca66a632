"""The lessons that ship with the app, and the one-hour lecture that is made from them."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from hsgui.lessons import hour
from hsgui.lessons.lesson import Lesson, load_lesson
from hsgui.scene.toml_file import read_table
from hsgui.support import checks, files
from hsgui.support.user_code import Consent

FOLDER = files.RESOURCES / "lessons"
HOUR = "hour"  # the name of the one-hour lecture
_LONGEST_PATH = 1000  # characters of a name that are looked for on disk


class ListedLesson(NamedTuple):
    """A lesson as a menu lists it. The one-hour lecture has no number and no file."""

    title: str
    number: int = 0
    path: Path | None = None


@cache
def shipped() -> dict[str, ListedLesson]:
    """Return the lessons that ship with the app, in order, by name. A file is named like 01-improvisation.toml."""
    lessons = {}
    for path in sorted(FOLDER.glob("*.toml")):
        number, name = path.stem.split("-", maxsplit=1)
        lessons[name] = ListedLesson(str(read_table(path)["title"]), int(number), path)
    return lessons


def offered() -> dict[str, ListedLesson]:
    """Return the shipped lessons and the one-hour lecture, by name."""
    return shipped() | {HOUR: ListedLesson(hour.TITLE)}


def find_lesson(name: str, allow_code: Consent = False) -> Lesson:
    """Load the shipped lesson of that name or number, or the file at that path. Raise SettingError if there is none."""
    for key, listed in shipped().items():
        if listed.path and name in (key, str(listed.number), listed.path.stem):
            return load_lesson(listed.path, allow_code=True)
    if name != HOUR and (name.lower().endswith(".toml") or Path(name[:_LONGEST_PATH]).is_file()):
        return load_lesson(Path(name), allow_code)
    exact_name = checks.choice("lesson", name, offered())
    if exact_name == HOUR:
        return hour.build_hour(find_lesson)
    return find_lesson(exact_name)


def neighbour(lesson: Lesson, offset: int) -> str | None:
    """Return the name of the shipped lesson that comes `offset` places after this one, or None if there is none."""
    numbers = [each.number + offset for each in shipped().values() if each.path == lesson.path]
    return next((name for name, each in shipped().items() if each.number in numbers), None)
