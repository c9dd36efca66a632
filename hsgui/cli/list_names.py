"""`hsgui list`: print the names that scenes and the other commands accept."""

import argparse
from collections.abc import Mapping
from typing import Protocol

from hsgui.cli.parsing import Commands
from hsgui.commands import exit_status
from hsgui.support import checks


class _Titled(Protocol):
    """Anything that can be listed, such as an algorithm or a lesson."""

    @property
    def title(self) -> str: ...


def add_command(commands: Commands) -> None:
    parser = commands.add_parser(
        "list", description="List names, one at the start of each line. A claim's line starts with its table or figure."
    )
    parser.add_argument("what", help="algorithms, problems, lessons, tables, figures or claims")
    parser.set_defaults(action=execute)


def execute(arguments: argparse.Namespace) -> int:
    from hsgui.algorithms.registry import ALGORITHMS
    from hsgui.analysis.papers.claims.findings import recorded_findings
    from hsgui.analysis.papers.tables import TABLES
    from hsgui.lessons.course import offered
    from hsgui.problems.builtin import catalogue
    from hsgui.scene.figures import FIGURES

    lists: dict[str, Mapping[str, _Titled]] = {
        "algorithms": ALGORITHMS,
        "problems": {function.name: function for family in catalogue.offered().values() for function in family},
        "lessons": offered(),
        "tables": TABLES,
        "figures": FIGURES,
    }
    what = checks.choice("list", arguments.what, [*lists, "claims"])
    if what == "claims":
        for finding in recorded_findings():
            print(f"{finding.claim.source:<15} {finding.verdict:<21} {finding.in_full}")
    else:
        print_titles(lists[what])
    return exit_status.SUCCESS


def print_titles(entries: Mapping[str, _Titled]) -> None:
    """Print each name with its title, in two columns."""
    width = max(map(len, entries), default=0)
    for name, entry in entries.items():
        print(f"{name:<{width}}  {entry.title}")
