"""`hsgui` with no command: open the window, on any scene, lesson or figure that is named."""

import argparse
import gc
from pathlib import Path
from typing import TYPE_CHECKING

from hsgui import __version__
from hsgui.cli.parsing import Parser, add_allow_code
from hsgui.support.checks import SettingError
from hsgui.support.user_code import NeedsConsent

if TYPE_CHECKING:
    from hsgui.gui.app import Opening


def make_parser(command_names: list[str]) -> Parser:
    """Return the parser of the window's arguments. Its help is `hsgui --help`, so it also names the commands."""
    parser = Parser(
        prog="hsgui",
        description="See, teach and test Harmony Search. Without a command, it opens the app.",
        epilog=f"commands: {', '.join(command_names)}; each has its own --help",
    )
    parser.add_argument(
        "scene", nargs="?", type=Path, help="a scene, a lesson, or a Python file with a problem or a variant"
    )
    add_allow_code(parser)
    parser.add_argument("--lesson", metavar="NAME", help="a lesson's name or number (hsgui list lessons), or its file")
    parser.add_argument("--figure", metavar="NAME", help="a paper's figure, such as das-6a (hsgui list figures)")
    parser.add_argument("--present", action="store_true", help="start in presenter mode")
    parser.add_argument("--version", action="version", version=f"hsgui {__version__}")
    parser.set_defaults(action=execute)
    return parser


def execute(arguments: argparse.Namespace) -> int:
    gc.disable()  # collecting would only slow the imports; the window then collects garbage for itself
    from hsgui.gui.app import Opening, launch

    if sum(source is not None for source in (arguments.scene, arguments.lesson, arguments.figure)) > 1:
        raise SettingError("give a scene or --lesson or --figure, not both")
    if arguments.figure is not None:
        from hsgui.scene.figures import scene_of_figure

        return launch(Opening(scene=scene_of_figure(arguments.figure), present=arguments.present, play=True))
    opening = _load(arguments.scene, arguments.lesson, arguments.allow_code)
    return launch(opening._replace(present=arguments.present, allow_code=arguments.allow_code))


def _load(path: Path | None, lesson_name: str | None, allow_code: bool) -> "Opening":
    """Read the scene or the lesson that the window opens with, if either was named."""
    from hsgui.commands.opening import open_scene
    from hsgui.gui.app import Opening
    from hsgui.lessons.course import find_lesson
    from hsgui.lessons.lesson import is_lesson

    if path is not None and is_lesson(path):
        lesson_name = str(path)
    # A file that would run Python without the user's consent is handed over unread, and the window asks.
    if lesson_name is not None:
        try:
            return Opening(lesson=find_lesson(lesson_name, allow_code))
        except NeedsConsent:
            return Opening(path=Path(lesson_name).absolute())
    if path is not None:
        try:
            return Opening(scene=open_scene(path, allow_code), path=path)
        except NeedsConsent:
            return Opening(path=path.absolute())
    return Opening()
