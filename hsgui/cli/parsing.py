"""What the commands' parsers share."""

import argparse
from typing import NoReturn, TypeAlias

from hsgui.support.checks import SettingError


class Parser(argparse.ArgumentParser):
    """A parser that raises SettingError for bad arguments, so that they are reported like any other mistake."""

    def error(self, message: str) -> NoReturn:
        raise SettingError(f"{message} (see {self.prog} --help)")


Commands: TypeAlias = "argparse._SubParsersAction[Parser]"  # what `add_subparsers` returns


def add_allow_code(parser: Parser) -> None:
    """Add the flag by which the user agrees to run the Python files that a scene names."""
    parser.add_argument("--allow-code", action="store_true", default=False, help="run any Python files that it names")
