"""`hsgui render`."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hsgui.commands import compare as comparing
from hsgui.gui.export import data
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
    from hsgui.gui.export.renderer import PictureOptions

_FLAGS = {  # those that each kind of file takes
    **dict.fromkeys(STILLS, ("size", "theme", "panel")),
    ".png": ("size", "theme", "panel", "dpi"),
    **dict.fromkeys(FILMS, ("size", "theme", "from", "to", "seconds", "fps")),
    ".csv": ("memory",),
    ".py": (),
}
_LESSON_FLAGS = {".html": "theme", ".pdf": "answers"}


def _saved_frame(scene: SceneT) -> Frame[SceneT]:
    """At the scene's position, or at its end if it has none."""
    playback = playback_for(scene)
    return frame_at(playback, scene.opening_position or playback.last)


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


def _options(flags: Mapping[str, str], size: Size | PageSize, panel: str = "") -> "PictureOptions":
    """Qt is started here, so that data can be written where its libraries are missing."""
    application(offscreen=True)
    from hsgui.gui.appearance import style
    from hsgui.gui.appearance.look import DARK, LIGHT
    from hsgui.gui.export.renderer import PictureOptions

    theme = DARK if flags.get("theme") == "dark" else LIGHT
    style.apply_theme(theme)
    return PictureOptions.of_still(size, theme, panel)


def _write_csv(scene: Scene, path: Path, memory: bool) -> None:
    if memory:
        if not isinstance(scene, RaceScene):
            raise SettingError(f"a {scene.view} scene has no one memory to write: leave out --memory")
        carry_out(data.write_memory(path, _saved_frame(scene)))
    elif isinstance(scene, CompareScene):
        comparing.write("summary", path, scene, comparing.findings_of(scene))
    else:
        carry_out(data.write_generations(path, scene))


def render(scene: Scene, path: Path, flags: Mapping[str, str] | None = None) -> None:
    """`flags` are the command's, by name and as typed. All is checked before anything is run."""
    suffix, flags = path.suffix.lower(), flags or {}
    if suffix not in _FLAGS:
        raise SettingError(f"cannot write {path.name}: the file must end in one of {' '.join(_FLAGS)}")
    for flag in flags:
        if flag not in _FLAGS[suffix]:
            takers = " ".join(ending for ending, taken in _FLAGS.items() if flag in taken) or "a lesson's .pdf"
            raise SettingError(f"--{flag} is for {takers}, not for {suffix}")
    files.check_writable(path)
    if suffix == ".py":
        files.write_text(path, as_python(scene))
    elif suffix == ".csv":
        _write_csv(scene, path, "memory" in flags)
    elif suffix in FILMS:
        clip = Clip.read(scene, suffix, *map(flags.get, ("from", "to", "seconds", "fps")))
        options = _options(flags, read_size(flags["size"]) if "size" in flags else FILM_SIZE)
        from hsgui.gui.export.films import write_film

        carry_out(write_film(path, scene, options, clip))
    else:
        panel = read_panel(scene, flags["panel"]) if "panel" in flags else ""
        options = _options(flags, _still_size(flags, suffix), panel)
        from hsgui.gui.export.stills import write_still

        carry_out(write_still(path, _saved_frame(scene), options))


def render_lesson(lesson: Lesson, path: Path, flags: Mapping[str, Any]) -> None:
    suffix = path.suffix.lower()
    if suffix not in _LESSON_FLAGS:
        raise SettingError(f"cannot write {path.name}: a lesson's file must end in {' or '.join(_LESSON_FLAGS)}")
    for flag in set(flags) - {_LESSON_FLAGS[suffix]}:
        raise SettingError(f"--{flag} is not for a lesson's {suffix}, which takes --{_LESSON_FLAGS[suffix]}")
    files.check_writable(path)
    theme = _options(flags, STILL_SIZE).theme
    from hsgui.gui.export.handout import write_handout
    from hsgui.gui.export.web_page import write_page

    carry_out(
        write_page(path, lesson, theme)
        if suffix == ".html"
        else write_handout(path, lesson, flags.get("answers", False))
    )
