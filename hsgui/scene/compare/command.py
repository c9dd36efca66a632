"""`hsgui compare` and `hsgui reproduce`."""

import sys
from pathlib import Path

from hsgui import files
from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.papers.verdict import RULE
from hsgui.scene.compare import sheets
from hsgui.scene.compare.playback import ComparePlayback
from hsgui.scene.compare.study import Findings
from hsgui.scene.model import Scene
from hsgui.scene.sheet import latex, plain_text, write_csv
from hsgui.scene.views import CompareScene


def findings_of(scene: Scene, workers: int | None = None) -> Findings:
    """Make every run, showing progress on a terminal."""
    playback = ComparePlayback(workers)
    playback.show(CompareScene(**vars(scene.with_display(panels=()))).checked())
    try:
        while playback.position < playback.last:
            playback.approach(playback.last, 0.2)
            if sys.stderr.isatty():
                print(f"\r{playback.progress:<60}", end="", file=sys.stderr, flush=True)
    finally:
        playback.rest()
        if sys.stderr.isatty():
            print(f"\r{'':<60}\r", end="", file=sys.stderr)
    return playback.frame().content


def described(scene: Scene, findings: Findings) -> str:
    notes = [*findings.notes, RULE] if isinstance(findings, Report) else []
    table = plain_text(sheets.summary_sheet(scene, findings))
    return "\n\n".join(
        filter(None, [sheets.heading(scene, findings), "\n".join(notes), table, sheets.conclusion(scene, findings)])
    )


def write(kind: str, path: Path, scene: Scene, findings: Findings) -> None:
    """`kind` is summary, runs, curves or latex."""
    if kind == "latex":
        files.write_text(
            path, latex(sheets.summary_sheet(scene, findings), sheets.heading(scene, findings)), rescue=True
        )
    else:
        make = {"summary": sheets.summary_sheet, "runs": sheets.runs_sheet, "curves": sheets.curves_sheet}[kind]
        write_csv(path, make(scene, findings))
