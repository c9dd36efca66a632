"""`hsgui run`: run a scene to its end and print the results."""

import argparse
import json
import math
import sys
from pathlib import Path
from typing import Any

from hsgui.cli.parsing import Commands, add_allow_code
from hsgui.commands import exit_status


def add_command(commands: Commands) -> None:
    parser = commands.add_parser("run", description="Run a scene to its end, without a window.")
    parser.add_argument("scene", type=Path)
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    add_allow_code(parser)
    parser.set_defaults(action=execute)


def execute(arguments: argparse.Namespace) -> int:
    from hsgui.commands.opening import open_scene
    from hsgui.commands.outcome import outcome_of
    from hsgui.engine.optimize import UNDEFINED

    outcome = outcome_of(open_scene(arguments.scene, arguments.allow_code))
    print(json.dumps(_with_nulls(outcome.data)) if arguments.json else outcome.text)
    results = outcome.data["results"]
    if results and all(math.isnan(result["fun"]) for result in results):
        print(f"hsgui: {UNDEFINED}", file=sys.stderr)
        return exit_status.RUN_FAILED
    return exit_status.SUCCESS


def _with_nulls(value: Any) -> Any:
    """Return a copy of nested dicts and lists with None in place of NaN and infinity, which JSON lacks."""
    if isinstance(value, dict):
        return {key: _with_nulls(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_nulls(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
