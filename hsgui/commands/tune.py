"""`hsgui tune`: tuning a scene without a window."""

import sys
import time
from collections.abc import Collection
from pathlib import Path

from hsgui.commands import exit_status
from hsgui.commands.opening import warn_about_problems
from hsgui.engine.plan import AlgorithmConfig
from hsgui.scene.model import Scene
from hsgui.scene.writing import save_scene
from hsgui.support import checks, files
from hsgui.support.checks import SettingError
from hsgui.support.numerals import counted
from hsgui.tuning.report import Report
from hsgui.tuning.tuning import Tuning, require_tunable, shared_parameters

_SLICE_SECONDS = 0.5
_FIRST_PROGRESS_SECONDS = 5.0  # before the first line of progress
_PROGRESS_SECONDS = 60.0  # between later ones


def tune_scene(scene: Scene, output: Path | None, locked: Collection[str], runs: int | None, racer: int | None) -> int:
    """Tune the scene, print the report, and write the tuned scene to any `output`. Return the exit status.

    `racer` counts from 1, and is by default the algorithm in focus. Ctrl-C keeps the best settings so far.
    """
    scene = require_tunable(scene.require_unambiguous())
    if racer is not None:
        scene = scene.with_display(focus=checks.count("racer", racer, 1, len(scene.configs)))
    if output is not None:
        output = output.absolute()  # the user's objective may be running in another folder when it is written
        if output.suffix.lower() != ".toml":
            raise SettingError(f"the tuned scene is a .toml file, not {output.name}")
        files.check_writable(output, "scene")
    tuning = Tuning(scene, locked, runs)
    warn_about_problems(scene)
    print(_opening_line(tuning), flush=True)
    was_interrupted = False
    try:
        report = _work_until_report(tuning)
    except KeyboardInterrupt:
        was_interrupted = True
        report = Report.unchecked(has_new_settings=tuning.best is not None)
    _print_report(report, tuning)
    if output is not None and (tuning.best is not None or not was_interrupted):
        save_scene(output, tuning.applied_to(scene, tuning.best))
        print(f"\nWrote {output}")
    return exit_status.INTERRUPTED if was_interrupted else exit_status.SUCCESS


def _opening_line(tuning: Tuning) -> str:
    """Say what is about to be tuned, and with how much work."""
    scene = tuning.scene
    budget = counted(scene.evaluations + scene.extension, "evaluation")
    algorithm = scene.focused_config.algorithm.label
    return f"Tuning {algorithm} on {scene.problem.label}, with {counted(tuning.search_runs, 'run')} of {budget}."


def _work_until_report(tuning: Tuning) -> Report:
    """Tune to the end and return the report. If that takes long, print the progress on stderr."""
    progress_due = time.monotonic() + _FIRST_PROGRESS_SECONDS
    advice = " --runs sets the work, and Ctrl-C keeps the best so far."
    while tuning.report is None:
        tuning.work(_SLICE_SECONDS)
        progress = tuning.progress()
        if tuning.report is None and progress.seconds_left is not None and time.monotonic() > progress_due:
            print(f"hsgui: {progress.text}.{advice}", file=sys.stderr, flush=True)
            progress_due = time.monotonic() + _PROGRESS_SECONDS
            advice = ""  # it is given only once
    return tuning.report


def _print_report(report: Report, tuning: Tuning) -> None:
    print("", report.headline, *report.sentences, sep="\n")
    if report.definition:
        print(report.definition)
    if tuning.best is not None:
        print("", *_settings_table(tuning, tuning.best), sep="\n")


def _settings_table(tuning: Tuning, best: AlgorithmConfig) -> list[str]:
    """Return the lines of a table that has each parameter's value before and after tuning."""
    notes = dict.fromkeys(tuning.locked, "locked") | dict.fromkeys(shared_parameters(tuning.scene), "shared")
    tuned = dict(best.settings)
    rows = [("", "before", "tuned", "")]
    for parameter, value in tuning.scene.settings().items():
        rows.append((parameter.name, str(value), str(tuned[parameter.name]), notes.get(parameter.name, "")))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
