"""`hsgui tune`: search for the settings that do best on a scene's problem."""

import argparse
from pathlib import Path

from hsgui.cli.parsing import Commands, add_allow_code


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("tune", description="Search for the settings that do best on a scene's problem.")
    parser.add_argument("scene", type=Path)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the tuned scene to this .toml file")
    parser.add_argument("--lock", action="append", default=[], metavar="NAME", help="leave this parameter alone")
    parser.add_argument("--racer", metavar="N", help="which algorithm to tune, from 1 (default: the one in focus)")
    parser.add_argument("--runs", metavar="N", help="runs for the search (default: fewer, the longer a run is)")
    add_allow_code(parser)
    parser.set_defaults(action=execute)


def execute(arguments: argparse.Namespace) -> int:
    from hsgui.commands.opening import open_scene
    from hsgui.commands.tune import tune_scene

    scene = open_scene(arguments.scene, arguments.allow_code)
    return tune_scene(scene, output=arguments.output, locked=arguments.lock, runs=arguments.runs, racer=arguments.racer)
