"""What `hsgui compare` and `hsgui reproduce` share: their common flags, and running and writing a study."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from hsgui.cli.parsing import Parser
from hsgui.support import checks, files
from hsgui.support.checks import SettingError

if TYPE_CHECKING:
    from hsgui.scene.views import CompareScene
    from hsgui.studies.study import Findings

_OUTPUT_KINDS = ("summary", "runs", "curves", "latex", "ioh")  # the parsers store each one's path as KIND_file
_MAX_WORKERS = 1024


def add_study_flags(parser: Parser) -> None:
    """Add the flags that both commands have."""
    parser.add_argument("--runs", metavar="N", help="runs of each algorithm on each problem")
    parser.add_argument("--csv", dest="summary_file", type=Path, metavar="FILE", help="write the summary")
    parser.add_argument("--latex", dest="latex_file", type=Path, metavar="FILE", help="write it as a LaTeX table")
    parser.add_argument("--workers", metavar="N", help="cores to use (default: all)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def run_study(
    scene: "CompareScene",
    arguments: argparse.Namespace,
    scene_file: Path | None = None,
    results_file: Path | None = None,
    recorded: bool = False,
) -> None:
    """Make the study's runs, print its findings, and write the files that the flags name.

    `scene_file` is where the scene came from, and `results_file` is the .study file that keeps the runs. With
    `recorded`, a paper's table shows the runs that came with hsgui, and nothing is run.
    """
    from hsgui.analysis.batch.executors import connected
    from hsgui.analysis.papers.reproduction import design_of, recorded_report
    from hsgui.commands.compare import described, findings_of, write
    from hsgui.studies.study_file import is_study, with_released_threshold

    workers = None if arguments.workers is None else checks.count("workers", arguments.workers, 1, _MAX_WORKERS)
    results_file = results_file or scene.results
    if results_file and (scene.table or not is_study(results_file)):
        raise SettingError("--results names a .study file; a paper’s table needs none, as its runs are always kept")
    if results_file and results_file.exists():
        scene = with_released_threshold(scene, results_file)
    if scene.table:  # this reads the table's data files, which protects them from being overwritten
        design_of(scene.table, scene.equal_evaluations, scene.problem.data_dir)
    outputs = _output_files(arguments)
    # A scene that has results came from a .study file, which may also be the one that keeps the runs.
    _check_outputs(list(outputs.values()), others=[results_file, None if scene.results else scene_file])

    findings: Findings
    if recorded:
        findings = recorded_report(scene.table, scene.equal_evaluations, scene.fitted)
    else:
        with connected(arguments.scheduler) as client:
            findings = findings_of(scene, workers, client, results_file)
    print(described(scene, findings), flush=True)
    for kind, path in outputs.items():
        write(kind, path, scene, findings)


def _output_files(arguments: argparse.Namespace) -> dict[str, Path]:
    """Return the path of each kind of file that was asked for."""
    paths = {kind: getattr(arguments, f"{kind}_file", None) for kind in _OUTPUT_KINDS}
    return {kind: path for kind, path in paths.items() if path is not None}


def _check_outputs(outputs: list[Path], others: list[Path | None]) -> None:
    """Raise an error before any run is made, if an output cannot be written or any two files are the same."""
    if repeated := files.same([*outputs, *filter(None, others)]):
        raise SettingError(f"{repeated} is named twice, and one would overwrite the other")
    for path in outputs:
        files.check_writable(path)
