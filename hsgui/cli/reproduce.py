"""`hsgui reproduce`: run a paper's table again, and print our figures beside the paper's."""

import argparse

from hsgui.cli.list_names import print_titles
from hsgui.cli.parsing import Commands
from hsgui.cli.study import add_study_flags, run_study
from hsgui.commands import exit_status
from hsgui.support import checks
from hsgui.support.checks import SettingError

_DEFAULT_SEED = "1"


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("reproduce", description="Re-run a paper's table. An interrupted one resumes.")
    parser.add_argument("table", nargs="?", help="without one, the tables are listed")
    parser.add_argument("--quick", action="store_true", help="use fewer runs than the paper")
    parser.add_argument("--equal-evaluations", action="store_true", help="for Wang's tables, which count generations")
    parser.add_argument("--fitted", action="store_true", help="as probably run: readings fitted to the table")
    parser.add_argument("--recorded", action="store_true", help="print the runs that came with hsgui, at once")
    parser.add_argument("--data-dir", metavar="FOLDER", help="the benchmark suites' official data")
    parser.add_argument("--seed", default=_DEFAULT_SEED)
    add_study_flags(parser)
    parser.set_defaults(action=execute)


def execute(arguments: argparse.Namespace) -> int:
    if arguments.table is None:
        _list_tables(arguments)
    else:
        _reproduce_table(arguments)
    return exit_status.SUCCESS


def _list_tables(arguments: argparse.Namespace) -> None:
    """Print the tables to choose from, or raise SettingError if the flags show that one was meant to be named."""
    from hsgui.analysis.papers.tables import TABLES

    if arguments.summary_file or arguments.latex_file or arguments.runs:
        raise SettingError(f"name the table to re-run: {', '.join(TABLES)}")
    print("Name a table to re-run, as in `hsgui reproduce lin-3 --quick`:")
    print_titles(TABLES)


def _reproduce_table(arguments: argparse.Namespace) -> None:
    """Make the scene of the named table, and run it as a study."""
    from hsgui.analysis.papers.tables import TABLES
    from hsgui.scene.reading import scene_from
    from hsgui.scene.views import CompareScene

    table = TABLES[checks.choice("table", arguments.table, TABLES)]
    asks_for_new_runs = arguments.runs or arguments.quick or arguments.data_dir or arguments.seed != _DEFAULT_SEED
    if arguments.recorded and asks_for_new_runs:
        raise SettingError("--recorded runs nothing, so it takes no --runs, --quick, --seed or --data-dir")
    default_runs = table.quick_runs if arguments.quick else table.runs
    scene = scene_from(
        {
            "table": table.name,
            "runs": arguments.runs or default_runs,
            "seed": arguments.seed,
            "equal_evaluations": arguments.equal_evaluations,
            "fitted": arguments.fitted,
            "problem": {"data_dir": arguments.data_dir},
        }
    )
    assert isinstance(scene, CompareScene)  # as any scene with a table is
    run_study(scene, arguments, recorded=arguments.recorded)
