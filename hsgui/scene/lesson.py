"""Lessons: a few scenes in order, each with words to go with it."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from hsgui import checks, files
from hsgui.checks import SettingError
from hsgui.scene.model import Scene
from hsgui.scene.reading import FORMAT, check_format, holds_lesson, scene_from, tables
from hsgui.scene.toml_file import read_table
from hsgui.scene.writing import append_table, table_from, write_table

FOLDER = files.RESOURCES / "lessons"
MOST_STEPS = 100
LONGEST = {"title": 200, "text": 2000, "math": 400, "question": 1000, "answer": 2000}  # in characters


@dataclass(frozen=True)
class Step:
    scene: Scene
    title: str = ""
    text: str = ""
    math: str = ""  # LaTeX
    question: str = ""  # to predict before pressing Play
    answer: str = ""

    @classmethod
    def read(cls, scene: Scene, words: dict[str, Any]) -> "Step":
        for key, value in words.items():
            checks.count(f"the length of {key}", len(checks.text(key, value)), 0, LONGEST[key])
        return cls(scene, **{key: " ".join(value.split()) for key, value in words.items()})


@dataclass(frozen=True)
class Lesson:
    title: str
    steps: tuple[Step, ...]


def _step(number: int, table: Any, folder: Path) -> Step:
    try:
        words = checks.keyed("step key", table, ("scene", *LONGEST))
        return Step.read(scene_from(words.pop("scene", {}), folder), words)
    except SettingError as error:
        raise SettingError(f"step {number}: {error}") from None


def lesson_from(table: Any, folder: Path, title: str) -> Lesson:
    given = checks.keyed("lesson key", check_format(table), ("format", "title", "step"))
    steps = tables(given.get("step", []), MOST_STEPS)
    if not steps:
        raise SettingError("a lesson needs at least one [[step]]")
    title = " ".join(checks.text("title", given.get("title", title)).split())[: LONGEST["title"]]
    return Lesson(title, tuple(_step(number, step, folder) for number, step in enumerate(steps, start=1)))


def load_lesson(path: Path) -> Lesson:
    try:
        table = read_table(path)
        if not holds_lesson(table) and {key.casefold() for key in table} & {"view", "problem", "algorithm"}:
            raise SettingError("this is a scene, not a lesson: it has no [[step]]")
        return lesson_from(table, path.absolute().parent, path.stem)
    except SettingError as error:
        raise SettingError(f"{path}: {error}") from None


def is_lesson(path: Path) -> bool:
    try:
        return holds_lesson(read_table(path))
    except SettingError:
        return False


def add_step(path: Path, step: Step) -> None:
    """Append to a lesson, or begin one. The file's own text, with its comments, stays as it is."""
    words = {key: getattr(step, key) for key in LONGEST if getattr(step, key)}
    added = {
        "step": [words | {"scene": {key: value for key, value in table_from(step.scene).items() if key != "format"}}]
    }
    if not path.exists():
        write_table(path, {"format": FORMAT, "title": path.stem, **added})
        return
    checks.count("the number of steps", len(load_lesson(path).steps) + 1, 1, MOST_STEPS)
    spelling = next(key for key in read_table(path) if key.strip().casefold() == "step")
    try:
        append_table(path, {spelling: added["step"]}, lambda draft: lesson_from(read_table(draft), draft.parent, ""))
    except SettingError as error:
        raise SettingError(f"{path} cannot take another step: {error}") from None


class Listed:
    """A lesson that ships with the app. Its file is named like 01-improvisation.toml."""

    def __init__(self, path: Path) -> None:
        self.path, self.number, self.title = path, int(path.stem[:2]), str(read_table(path)["title"])


@cache
def shipped() -> dict[str, Listed]:
    return {path.stem[3:]: Listed(path) for path in sorted(FOLDER.glob("*.toml"))}


def find_lesson(name: str) -> Lesson:
    """By a shipped lesson's name or number, or by the path of a file."""
    lessons = shipped()
    for each in lessons.values():
        if name in (str(each.number), each.path.stem):
            return load_lesson(each.path)
    if name.lower().endswith(".toml") or Path(name[:1000]).is_file():
        return load_lesson(Path(name))
    return load_lesson(lessons[checks.choice("lesson", name, lessons)].path)
