"""`hsgui compare` and `hsgui reproduce`."""

import sys
import time
from functools import partial
from pathlib import Path
from typing import Any

from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.papers.tallies import trials_of
from hsgui.analysis.papers.verdict import RULE
from hsgui.playback.compare import ComparePlayback
from hsgui.scene.views import CompareScene
from hsgui.studies import sheets
from hsgui.studies.ioh_export import write_ioh
from hsgui.studies.keeper import Storage
from hsgui.studies.report_table import marks_remark, remarks_on_cells, report_caption, report_grid, report_list
from hsgui.studies.results_table import (
    measures_remark,
    penalty_remark,
    remark_on_test,
    results_caption,
    results_table,
    tuned_remark,
)
from hsgui.studies.reuse import Reuse
from hsgui.studies.run_store import RunStore
from hsgui.studies.study import Findings
from hsgui.support import files
from hsgui.tables.latex_table import latex
from hsgui.tables.sheet import write_csv
from hsgui.tables.table import for_terminal, plain_text, wrapped

_QUIET_SECONDS = 10.0  # between lines of progress, where they cannot overwrite each other


def findings_of(
    scene: CompareScene, workers: int | None = None, executor: Any = None, file: Path | None = None
) -> Findings:
    """Make every run that is not already in `file`, showing progress if that takes a while."""
    storage = Storage(file=file) if file else Storage(store=RunStore.for_commands())
    playback = ComparePlayback(workers, executor, storage)
    terminal = sys.stderr.isatty()
    told_at = time.monotonic()
    playback.show(scene.with_display(panels=()).checked())
    _tell_of_reuse(playback.keeper.reuse, scene)
    try:
        playback.save()  # a file that cannot be written is found out now
        while playback.position < playback.last:
            playback.approach(playback.last, 0.2)
            if terminal or time.monotonic() - told_at > _QUIET_SECONDS:
                print(
                    f"\r{playback.progress:<60}" if terminal else playback.progress,
                    end="" if terminal else "\n",
                    file=sys.stderr,
                    flush=True,
                )
                told_at = time.monotonic()
    finally:
        playback.rest()
        if terminal:
            print(f"\r{'':<60}\r", end="", file=sys.stderr)
        if playback.keeper.trouble:
            print(f"hsgui: {playback.keeper.trouble}", file=sys.stderr)
    return playback.frame().content


def _tell_of_reuse(reuse: Reuse, scene: CompareScene) -> None:
    """Print which stored runs are used, and how to do without them."""
    sentences = reuse.sentences()
    paths = [each.file for each in reuse.by_setting.values()]
    if paths and scene.table:
        sentences.append(f"To make new runs, delete {paths[0]}.")
    elif paths and scene.results:
        sentences.append("To make new runs, open the study in the window and press Run again.")
    elif paths:
        if None in paths:
            sentences.append("They are from a study that was interrupted.")
        sentences.append("To make new runs, name a new .study file for the results.")
    if sentences:
        print(f"hsgui: {' '.join(sentences)}", file=sys.stderr, flush=True)


def described(scene: CompareScene, findings: Findings) -> str:
    """Return the findings as text for a terminal of 100 columns."""
    if isinstance(findings, Report):
        table = for_terminal(report_list(findings))
        notes = [findings.recorded, *findings.notes, *trials_of(findings), RULE]
        key = [marks_remark(findings), *remarks_on_cells(findings)]
    else:
        table = for_terminal(results_table(scene, findings))
        notes = []
        key = [
            penalty_remark(findings),
            sheets.success_remark(scene),
            measures_remark(table.header),
            remark_on_test(scene, findings),
            tuned_remark(scene),
        ]

    def prose(*paragraphs: str) -> str:
        return "\n".join(line for paragraph in paragraphs if paragraph for line in wrapped(paragraph))

    conclusion = sheets.conclusion(scene, findings)
    parts = [prose(sheets.heading(scene, findings)), prose(*notes), plain_text(table), prose(*key), prose(conclusion)]
    return "\n\n".join(filter(None, parts))


def as_latex(scene: CompareScene, findings: Findings) -> str:
    """Return the findings as a LaTeX table with its caption."""
    if isinstance(findings, Report):
        return latex(report_grid(findings), lambda header: report_caption(scene, findings))
    return latex(results_table(scene, findings), partial(results_caption, scene, findings))


def write(kind: str, path: Path, scene: CompareScene, findings: Findings) -> None:
    """Write findings as a file. `kind` is summary, runs, curves, latex or ioh."""
    if kind == "ioh":
        write_ioh(path, scene, findings)
    elif kind == "latex":
        files.write_text(path, as_latex(scene, findings), rescue=True)
    else:
        make = {"summary": sheets.summary_sheet, "runs": sheets.runs_sheet, "curves": sheets.curves_sheet}[kind]
        write_csv(path, make(scene, findings))
