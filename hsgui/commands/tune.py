"""`hsgui tune`: tuning a scene without a window."""

import sys
import time
from collections.abc import Collection
from pathlib import Path

from hsgui.engine.plan import AlgorithmConfig
from hsgui.scene.model import Scene
from hsgui.scene.problem_cautions import reading_cautions, tolerance_cautions
from hsgui.scene.writing import save_scene
from hsgui.support import cautions, checks, files
from hsgui.support.checks import SettingError
from hsgui.support.numerals import counted
from hsgui.tuning.report import Report
from hsgui.tuning.tuning import Tuning, require_tunable, shared_parameters

_SLICE_SECONDS = 0.5
_FIRST_NEWS_SECONDS, _NEWS_SECONDS = 5.0, 60.0
_INTERRUPTED = 130


def tune_scene(scene: Scene, output: Path | None, locked: Collection[str], runs: int | None, racer: int | None) -> int:
    """Tune the scene, print the report, and write the tuned scene to any `output`. Return the exit code.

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
    cautions.warn([*reading_cautions(scene), *tolerance_cautions(scene)])
    print(_opening_line(tuning), flush=True)
    try:
        report, code = _finished(tuning), 0
    except KeyboardInterrupt:
        report, code = Report.unchecked(has_new_settings=tuning.best is not None), _INTERRUPTED
    print("", report.headline, *report.sentences, sep="\n")
    if report.definition:
        print(report.definition)
    if tuning.best is not None:
        print("", *_settings_table(tuning, tuning.best), sep="\n")
    if output is not None and (tuning.best is not None or code != _INTERRUPTED):
        save_scene(output, tuning.applied_to(scene, tuning.best))
        print(f"\nWrote {output}")
    return code


def _opening_line(tuning: Tuning) -> str:
    scene = tuning.scene
    budget = counted(scene.evaluations + scene.extension, "evaluation")
    subject = f"{scene.focused_config.algorithm.label} on {scene.problem.label}"
    return f"Tuning {subject}, with {counted(tuning.search_runs, 'run')} of {budget}."


def _finished(tuning: Tuning) -> Report:
    """Work until there is a report. A long wait is told on stderr."""
    news_due = time.monotonic() + _FIRST_NEWS_SECONDS
    advice = " --runs sets the work, and Ctrl-C keeps the best so far."
    while tuning.report is None:
        tuning.work(_SLICE_SECONDS)
        progress = tuning.progress()
        if tuning.report is None and progress.seconds_left is not None and time.monotonic() > news_due:
            print(f"hsgui: {progress.text}.{advice}", file=sys.stderr, flush=True)
            news_due = time.monotonic() + _NEWS_SECONDS
            advice = ""
    return tuning.report


def _settings_table(tuning: Tuning, best: AlgorithmConfig) -> list[str]:
    notes = dict.fromkeys(tuning.locked, "locked") | dict.fromkeys(shared_parameters(tuning.scene), "shared")
    tuned = dict(best.settings)
    rows = [("", "before", "tuned", "")]
    for parameter, value in tuning.scene.settings().items():
        rows.append((parameter.name, str(value), str(tuned[parameter.name]), notes.get(parameter.name, "")))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
