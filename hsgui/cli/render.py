"""`hsgui render`: write a scene, a paper's figure or a lesson to a file."""

import argparse
from pathlib import Path

from hsgui.cli.parsing import Commands, add_allow_code
from hsgui.commands import exit_status
from hsgui.support.checks import SettingError

_QUICKER_UNCOMPILED = 100_000  # coordinates: a shorter run is over before its kernel would be ready
_USED_HERE = ("action", "scene", "lesson", "figure", "allow_code", "output")  # the other flags go to the export


def add_command(commands: Commands) -> None:
    parser = commands.add_parser(
        "render",
        description="Write a scene as a picture, a film, data or Python, or a lesson for students, with no display.",
        epilog="A picture shows the scene's saved position, or its end if it has none.",
        argument_default=argparse.SUPPRESS,  # so that the export sees which flags were given, and can refuse some
    )
    parser.add_argument("scene", type=Path, nargs="?", default=None)
    parser.add_argument("--lesson", metavar="NAME", help="in place of a scene: a lesson's name, number or file")
    parser.add_argument("--figure", metavar="NAME", help="in place of a scene: a paper's figure, such as das-6a")
    parser.add_argument("--answers", action=argparse.BooleanOptionalAction, help="in a lesson's .pdf (default: none)")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FILE",
        help=".png .svg .pdf .gif .mp4 .csv or .py; for a lesson, .html or .pdf",
    )
    parser.add_argument("--panel", metavar="NAME", help="draw one panel alone, such as convergence, as a figure")
    parser.add_argument(
        "--size",
        metavar="WxH",
        help="in pixels, or ending in cm, mm or in (default: 1600x900; a panel, 8.5x6cm; a film, 960x540)",
    )
    parser.add_argument("--dpi", metavar="N", help="of a .png whose size is in cm, mm or in (default: 300)")
    parser.add_argument("--theme", choices=("light", "dark"), type=str.lower, help="(default: light)")
    parser.add_argument("--from", metavar="N", help="a film's start, in evaluations; in a variance scene, generations")
    parser.add_argument("--to", metavar="N", help="a film's end (default: the whole run)")
    parser.add_argument(
        "--seconds", metavar="S", help="a film's length (default: 6, or 2 for each stage of a short clip)"
    )
    parser.add_argument("--fps", metavar="N", help="a film's frames a second (default: 15)")
    parser.add_argument("--memory", action="store_true", help="a .csv of the memory, instead of every generation")
    add_allow_code(parser)
    parser.set_defaults(action=execute)


def execute(arguments: argparse.Namespace) -> int:
    from hsgui.engine import driver

    driver.may_go_uncompiled = lambda name, size: size <= _QUICKER_UNCOMPILED
    try:
        _render(arguments)
    finally:
        driver.may_go_uncompiled = None
    return exit_status.SUCCESS


def _render(arguments: argparse.Namespace) -> None:
    """Open whichever of a scene, a lesson and a figure was named, and export it."""
    from hsgui.commands.opening import open_scene, warn_about_problems
    from hsgui.gui.export.render_command import render, render_lesson
    from hsgui.lessons.course import find_lesson
    from hsgui.lessons.lesson import is_lesson, load_lesson
    from hsgui.scene.figures import scene_of_figure

    path = arguments.scene
    lesson_name = getattr(arguments, "lesson", None)
    figure_name = getattr(arguments, "figure", None)
    if sum(source is not None for source in (path, lesson_name, figure_name)) != 1:
        raise SettingError("give a scene or --lesson or --figure, and not both")
    flags = {name: value for name, value in vars(arguments).items() if name not in _USED_HERE}
    output = arguments.output.absolute()  # the user's objective may be running in another folder when it is written
    if figure_name is not None:
        render(scene_of_figure(figure_name), output, flags)
    elif lesson_name is not None:
        render_lesson(find_lesson(lesson_name, arguments.allow_code), output, flags)
    elif is_lesson(path):
        render_lesson(load_lesson(path, arguments.allow_code), output, flags)
    else:
        scene = open_scene(path, arguments.allow_code).require_unambiguous()
        warn_about_problems(scene)
        render(scene, output, flags)
