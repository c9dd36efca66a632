"""The exports of `hsgui render`: checking its flags against the kind of file, and then writing that file.

Whatever needs Qt is imported late, so that data can be written where Qt's libraries are missing.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hsgui.commands.compare import findings_of, write
from hsgui.gui.export import csv_files
from hsgui.gui.export.figure_panels import read_panel
from hsgui.gui.export.options import (
    FIGURE_SIZE,
    FILM_SIZE,
    FILMS,
    STILL_SIZE,
    STILLS,
    Clip,
    PageSize,
    Size,
    read_size,
    read_still_size,
)
from hsgui.gui.export.steps import carry_out
from hsgui.gui.runtime.application import application
from hsgui.lessons.lesson import Lesson
from hsgui.playback.frame import Frame
from hsgui.playback.registry import frame_at, playback_for
from hsgui.scene.as_python import as_python
from hsgui.scene.model import Scene, SceneT
from hsgui.scene.views import CompareScene, RaceScene
from hsgui.support import files
from hsgui.support.checks import SettingError

if TYPE_CHECKING:
    from hsgui.gui.appearance.look import Theme

_SCENE_FLAGS = {  # those that each kind of file takes
    **dict.fromkeys(STILLS, ("size", "theme", "panel")),
    ".png": ("size", "theme", "panel", "dpi"),
    **dict.fromkeys(FILMS, ("size", "theme", "from", "to", "seconds", "fps")),
    ".csv": ("memory",),
    ".py": (),
}
_LESSON_FLAG = {".html": "theme", ".pdf": "answers"}  # the one that each kind of file takes


def render(scene: Scene, path: Path, flags: Mapping[str, str] | None = None) -> None:
    """Write a scene as the kind of file that the path's ending names.

    `flags` are those given to the command, by name and as typed. They are all checked before anything is run.
    """
    suffix = path.suffix.lower()
    flags = flags or {}
    _check_scene_flags(path, flags)
    files.check_writable(path)
    if suffix == ".py":
        files.write_text(path, as_python(scene))
    elif suffix == ".csv":
        _render_csv(scene, path, memory="memory" in flags)
    elif suffix in FILMS:
        _render_film(scene, path, flags)
    else:
        _render_still(scene, path, flags)


def render_lesson(lesson: Lesson, path: Path, flags: Mapping[str, Any]) -> None:
    """Write a lesson as a web page or as a handout, according to the path's ending."""
    suffix = path.suffix.lower()
    if suffix not in _LESSON_FLAG:
        raise SettingError(f"cannot write {path.name}: a lesson's file must end in {' or '.join(_LESSON_FLAG)}")
    for flag in flags:
        if flag != _LESSON_FLAG[suffix]:
            raise SettingError(f"--{flag} is not for a lesson's {suffix}, which takes --{_LESSON_FLAG[suffix]}")
    files.check_writable(path)
    theme = _start_qt(flags)
    from hsgui.gui.export.lesson.handout import write_handout
    from hsgui.gui.export.lesson.web_page import write_page

    if suffix == ".html":
        carry_out(write_page(path, lesson, theme))
    else:
        carry_out(write_handout(path, lesson, answers=flags.get("answers", False)))


def _check_scene_flags(path: Path, flags: Mapping[str, str]) -> None:
    """Raise SettingError if a scene cannot be written as that kind of file, or if a flag does not suit the kind."""
    suffix = path.suffix.lower()
    if suffix not in _SCENE_FLAGS:
        raise SettingError(f"cannot write {path.name}: the file must end in one of {' '.join(_SCENE_FLAGS)}")
    for flag in flags:
        if flag not in _SCENE_FLAGS[suffix]:
            suitable = " ".join(ending for ending, taken in _SCENE_FLAGS.items() if flag in taken) or "a lesson's .pdf"
            raise SettingError(f"--{flag} is for {suitable}, not for {suffix}")


def _start_qt(flags: Mapping[str, str]) -> "Theme":
    """Start Qt without a display, in the theme that the flags name, and return that theme."""
    application(offscreen=True)
    from hsgui.gui.appearance import style
    from hsgui.gui.appearance.look import DARK, LIGHT

    theme = DARK if flags.get("theme") == "dark" else LIGHT
    style.apply_theme(theme)
    return theme


def _saved_frame(scene: SceneT) -> Frame[SceneT]:
    """Return the frame at the scene's saved position, or at its end if it has none."""
    playback = playback_for(scene)
    return frame_at(playback, scene.opening_position or playback.last)


def _render_csv(scene: Scene, path: Path, memory: bool) -> None:
    """Write the memory if that is asked for; otherwise a study's summary, or a run's every generation."""
    if memory:
        if not isinstance(scene, RaceScene):
            raise SettingError(f"a {scene.view} scene has no one memory to write: leave out --memory")
        carry_out(csv_files.write_memory(path, _saved_frame(scene)))
    elif isinstance(scene, CompareScene):
        write("summary", path, scene, findings_of(scene))
    else:
        carry_out(csv_files.write_generations(path, scene))


def _render_film(scene: Scene, path: Path, flags: Mapping[str, str]) -> None:
    clip = Clip.read(
        scene,
        path.suffix.lower(),
        start=flags.get("from"),
        end=flags.get("to"),
        seconds=flags.get("seconds"),
        fps=flags.get("fps"),
    )
    size = read_size(flags["size"]) if "size" in flags else FILM_SIZE
    theme = _start_qt(flags)
    from hsgui.gui.export.film.film_file import write_film
    from hsgui.gui.export.renderer import PictureOptions

    carry_out(write_film(path, scene, PictureOptions(size, theme), clip))


def _render_still(scene: Scene, path: Path, flags: Mapping[str, str]) -> None:
    panel = read_panel(scene, flags["panel"]) if "panel" in flags else ""
    size = _still_size(flags, path.suffix.lower())
    theme = _start_qt(flags)
    from hsgui.gui.export.renderer import PictureOptions
    from hsgui.gui.export.still.still_file import write_still

    carry_out(write_still(path, _saved_frame(scene), PictureOptions.of_still(size, theme, panel)))


def _still_size(flags: Mapping[str, str], suffix: str) -> Size | PageSize:
    """Return the size that was asked for. By default one panel is a figure for a paper."""
    size: Size | PageSize = STILL_SIZE
    if "size" in flags or "panel" in flags:
        size = read_still_size(flags.get("size", FIGURE_SIZE))
    if not isinstance(size, PageSize):
        if "dpi" in flags:
            raise SettingError("--dpi needs a size on paper, such as --size 8.5x6cm")
        return size
    return size.for_png(flags.get("dpi", size.dpi)) if suffix == ".png" else size
