"""`hsgui compare`: run a scene's algorithms many times, and print statistics."""

import argparse
from dataclasses import replace
from pathlib import Path

from hsgui.cli.parsing import Commands, add_allow_code
from hsgui.cli.study import add_study_flags, run_study
from hsgui.commands import exit_status
from hsgui.support import checks
from hsgui.support.checks import SettingError


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("compare", description="Run a scene's algorithms many times, and print statistics.")
    parser.add_argument("scene", type=Path)
    parser.add_argument("--runs-csv", dest="runs_file", type=Path, metavar="FILE", help="write every run")
    parser.add_argument("--curves-csv", dest="curves_file", type=Path, metavar="FILE", help="write the quartile curves")
    parser.add_argument("--ioh", dest="ioh_file", type=Path, metavar="FILE", help="write a .zip for IOHanalyzer")
    parser.add_argument("--results", type=Path, metavar="FILE", help="keep the runs in a .study file, or resume it")
    add_study_flags(parser)
    add_allow_code(parser)
    parser.set_defaults(action=execute)


def execute(arguments: argparse.Namespace) -> int:
    """Open the scene, turn it into a study if it is a race, and run that."""
    from hsgui.commands.opening import open_scene, warn_about_problems
    from hsgui.scene.race_study import as_study
    from hsgui.scene.views import AlgorithmScene

    opened = open_scene(arguments.scene, arguments.allow_code).require_unambiguous()
    if not isinstance(opened, AlgorithmScene):
        raise SettingError(f"a {opened.view} scene has no algorithms to compare: use hsgui run")
    scene = as_study(opened)
    if arguments.runs is not None:
        scene = replace(scene, runs=checks.count("runs", arguments.runs, 1, checks.MAX_RUNS))
    warn_about_problems(scene)
    run_study(scene, arguments, scene_file=arguments.scene, results_file=arguments.results)
    return exit_status.SUCCESS
