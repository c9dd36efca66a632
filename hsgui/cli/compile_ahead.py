"""`hsgui compile`: fill the cache of compiled kernels. The app runs this in the background at its first start."""

import argparse
import os
import sys

from hsgui.cli.parsing import Commands
from hsgui.commands import exit_status

_LOWEST_PRIORITY = 19


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("compile", description="Compile every algorithm and function ahead of time.")
    # The app gives this hidden flag, and then says which kernels it needs first.
    parser.add_argument("--listen", action="store_true", help=argparse.SUPPRESS)
    parser.set_defaults(action=execute)


def execute(arguments: argparse.Namespace) -> int:
    if sys.platform != "win32":  # on Windows the app sets the priority as it starts this process
        os.nice(_LOWEST_PRIORITY)

    from hsgui.analysis.warm import compile_everything

    for name in compile_everything(arguments.listen):
        print("compiled", name, flush=True)
    return exit_status.SUCCESS
