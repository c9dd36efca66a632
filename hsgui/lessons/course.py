"""The lessons that ship with the app, and the hour that is made from them."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from hsgui.lessons import hour
from hsgui.lessons.lesson import Lesson, load_lesson
from hsgui.scene.toml_file import read_table
from hsgui.support import checks, files
from hsgui.support.user_code import Consent

FOLDER = files.RESOURCES / "lessons"
HOUR = "hour"


class Listed(NamedTuple):
    title: str
    number: int = 0
    path: Path | None = None


@cache
def shipped() -> dict[str, Listed]:
    """A file is named like 01-improvisation.toml."""
    paths = sorted(FOLDER.glob("*.toml"))
    return {path.stem[3:]: Listed(str(read_table(path)["title"]), int(path.stem[:2]), path) for path in paths}


def offered() -> dict[str, Listed]:
    return shipped() | {HOUR: Listed(hour.TITLE)}


def find_lesson(name: str, allow_code: Consent = False) -> Lesson:
    """By a shipped lesson's name or number, or by the path of a file."""
    for key, each in shipped().items():
        if each.path and name in (key, str(each.number), each.path.stem):
            return load_lesson(each.path, allow_code=True)
    if name != HOUR and (name.lower().endswith(".toml") or Path(name[:1000]).is_file()):
        return load_lesson(Path(name), allow_code)
    if (name := checks.choice("lesson", name, offered())) != HOUR:
        return find_lesson(name)
    return hour.build_hour(find_lesson)


def neighbour(lesson: Lesson, offset: int) -> str | None:
    """The name of the shipped lesson after or before this one."""
    numbers = [each.number + offset for each in shipped().values() if each.path == lesson.path]
    return next((name for name, each in shipped().items() if each.number in numbers), None)
