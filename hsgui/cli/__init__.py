"""The command line. Each command has a file, with its flags in `add_command` and its work in `execute`.

Those files import the rest of hsgui inside their functions, so that a command loads only what it uses.
"""

import argparse
import codecs
import sys
from collections.abc import Sequence
from pathlib import Path

from hsgui.cli import compare, compile_ahead, list_names, new, render, reproduce, run, tune, window
from hsgui.cli.errors import report_error
from hsgui.cli.parsing import Parser
from hsgui.support import cautions, checks
from hsgui.support.numerals import plainly

_COMMAND_MODULES = (run, render, compare, reproduce, tune, new, list_names, compile_ahead)  # in the order of --help
_LONGEST_FILE_NAME = 200  # asking the system about a much longer name raises an error


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command that the arguments name, or open the window if they name none. Return the exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    _replace_unprintable_characters()
    try:
        arguments = _parse(words)
        with cautions.printed_as_lines():
            return int(arguments.action(arguments))
    except (Exception, KeyboardInterrupt) as error:
        status = report_error(error)
        if status is None:
            raise
        return status


def _replace_unprintable_characters() -> None:
    """Make stdout and stderr write the nearest ASCII for any character that their encoding lacks."""
    codecs.register_error("plainly", plainly)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="plainly")


def _parse(words: list[str]) -> argparse.Namespace:
    """Read the arguments. The result's `action` is the function that carries them out."""
    parser = Parser(prog="hsgui")
    commands = parser.add_subparsers(required=True)
    for module in _COMMAND_MODULES:
        module.add_command(commands)
    names = list(commands.choices)
    if words and _is_meant_as_command(words[0]):
        words = [checks.choice("command", words[0], names), *words[1:]]
    if words and words[0] in names:
        return parser.parse_args(words)
    return window.make_parser(names).parse_args(words)


def _is_meant_as_command(word: str) -> bool:
    """Return whether the first argument is a command, perhaps misspelt, and not a flag or a file."""
    return word.isalpha() and not Path(word[:_LONGEST_FILE_NAME]).is_file()
