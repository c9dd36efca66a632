"""`hsgui new`: write an example of a problem or a variant, for the user to edit."""

import argparse
from pathlib import Path

from hsgui.cli.parsing import Commands
from hsgui.commands import exit_status


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("new", description="Write a short working example, to make your own.")
    parser.add_argument("kind", help="problem or variant")
    parser.add_argument("file", type=Path, help="a .py file that does not exist yet")
    parser.add_argument("--from", dest="start", metavar="NAME", help="the harmony search that a variant starts as")
    parser.set_defaults(action=execute)


def execute(arguments: argparse.Namespace) -> int:
    from hsgui.commands.templates import write_template

    write_template(arguments.kind, arguments.file, arguments.start)
    print(f"Wrote {arguments.file}. Watch it with: hsgui {arguments.file}")
    return exit_status.SUCCESS
