"""Running a study without a window, and turning its findings into text and files."""

import sys
import time
from functools import partial
from pathlib import Path
from typing import Any

from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.papers.tallies import readings_in_words
from hsgui.analysis.papers.verdict import RULE
from hsgui.playback.compare import ComparePlayback
from hsgui.scene.views import CompareScene
from hsgui.studies import findings_text, sheets
from hsgui.studies.ioh_export import write_ioh
from hsgui.studies.keeper import Storage
from hsgui.studies.report_table import marks_remark, remarks_on_cells, report_caption, report_grid, report_list
from hsgui.studies.results_caption import measures_remark, penalty_remark, remark_on_test, results_caption, tuned_remark
from hsgui.studies.results_table import results_table
from hsgui.studies.reuse import Reuse
from hsgui.studies.run_store import RunStore
from hsgui.studies.study import Findings
from hsgui.support import files
from hsgui.tables.latex_table import latex
from hsgui.tables.sheet import write_csv
from hsgui.tables.table import for_terminal, plain_text, wrapped

_SLICE_SECONDS = 0.2
_LOG_EVERY_SECONDS = 10.0  # between lines of progress, where they cannot overwrite each other
_PROGRESS_WIDTH = 60
_SHEET_MAKERS = {"summary": sheets.summary_sheet, "runs": sheets.runs_sheet, "curves": sheets.curves_sheet}


class _ProgressLine:
    """Shows progress on stderr: in a terminal as one line that is rewritten, and elsewhere as a line now and then."""

    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty()
        self._logged_at = time.monotonic()

    def show(self, text: str) -> None:
        if self._is_terminal:
            print(f"\r{text:<{_PROGRESS_WIDTH}}", end="", file=sys.stderr, flush=True)
        elif time.monotonic() - self._logged_at > _LOG_EVERY_SECONDS:
            print(text, file=sys.stderr, flush=True)
            self._logged_at = time.monotonic()

    def erase(self) -> None:
        if self._is_terminal:
            print(f"\r{'':<{_PROGRESS_WIDTH}}\r", end="", file=sys.stderr)


def findings_of(
    scene: CompareScene, workers: int | None = None, executor: Any = None, file: Path | None = None
) -> Findings:
    """Make every run that is not already in `file`, and return the findings. Show progress if that takes a while.

    `executor` is an Executor or a Dask client, to make the runs in place of our own workers.
    """
    storage = Storage(file=file) if file else Storage(store=RunStore.for_commands())
    playback = ComparePlayback(workers, executor, storage)
    progress_line = _ProgressLine()
    playback.show(scene.with_display(panels=()).checked())
    _print_reuse(playback.keeper.reuse, scene)
    try:
        playback.save()  # so that a file that cannot be written fails before any run
        while playback.position < playback.last:
            playback.approach(playback.last, _SLICE_SECONDS)
            progress_line.show(playback.progress)
    finally:
        playback.rest()
        progress_line.erase()
        if playback.keeper.trouble:
            print(f"hsgui: {playback.keeper.trouble}", file=sys.stderr)
    return playback.frame().content


def _print_reuse(reuse: Reuse, scene: CompareScene) -> None:
    """Print which stored runs are used, and how to do without them."""
    sentences = reuse.sentences()
    paths = [reused.file for reused in reuse.by_setting.values()]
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


def _wrapped_paragraphs(*paragraphs: str) -> str:
    """Wrap each paragraph to the terminal's width, and join those that are not empty."""
    return "\n".join(line for paragraph in paragraphs if paragraph for line in wrapped(paragraph))


def described(scene: CompareScene, findings: Findings) -> str:
    """Return the findings as text for a terminal of 100 columns."""
    if isinstance(findings, Report):
        table = for_terminal(report_list(findings))
        above_table = [findings.recorded, *findings.notes, *readings_in_words(findings), RULE]
        below_table = [marks_remark(findings), *remarks_on_cells(findings)]
    else:
        table = for_terminal(results_table(scene, findings))
        above_table = []
        below_table = [
            penalty_remark(findings),
            findings_text.success_remark(scene),
            measures_remark(table.header),
            remark_on_test(scene, findings),
            tuned_remark(scene),
        ]
    parts = [
        _wrapped_paragraphs(findings_text.heading(scene, findings)),
        _wrapped_paragraphs(*above_table),
        plain_text(table),
        _wrapped_paragraphs(*below_table),
        _wrapped_paragraphs(findings_text.conclusion(scene, findings)),
    ]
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
        make_sheet = _SHEET_MAKERS[kind]
        write_csv(path, make_sheet(scene, findings))
