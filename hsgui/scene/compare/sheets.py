"""A compare scene's findings, as tables and in words."""

from collections import Counter
from collections.abc import Iterator
from math import nan

import numpy as np

from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.study.statistics import TOO_FEW, Summary
from hsgui.checks import SettingError
from hsgui.engine.optimize import UNDEFINED
from hsgui.numerals import counted, shown
from hsgui.scene.compare.study import Findings, StudyFindings, SweepFindings
from hsgui.scene.model import Scene
from hsgui.scene.sheet import Datum, Sheet

_STATISTICS = ("runs", "best", "median", "mean", "worst", "std", "success_rate", "evaluations_to_threshold", "feasible")


def _statistics(each: Summary) -> list[Datum]:
    spread = [each.best, each.median, each.mean, each.worst, each.deviation]
    return [each.runs, *spread, each.success_rate, each.evaluations_to_hit, each.feasible_share]


def _groups(
    scene: Scene, findings: StudyFindings | SweepFindings
) -> tuple[list[str], list[tuple[list[Datum], Summary]]]:
    """The headings that tell settings apart, and each setting's values for them."""
    names = [problem.label for problem in scene.problems]
    if isinstance(findings, StudyFindings):
        rows = zip(names, findings.entries, strict=True)
        return ["problem", "algorithm"], [([name, each.label], each.summary) for name, row in rows for each in row]
    return ["problem", *(sweep.parameter for sweep in scene.sweeps)], [
        ([name, *(sweep.values[index] for sweep, index in zip(scene.sweeps, cell, strict=True))], cells[cell])
        for name, cells in zip(names, findings.cells, strict=True)
        for cell in sorted(cells)
    ]


def summary_sheet(scene: Scene, findings: Findings) -> Sheet:
    if isinstance(findings, Report):
        return Sheet(
            ("row", "algorithm", "published", "measured", "runs", "verdict", "instance", "remark"),
            [
                (c.row, c.column, c.published, c.measured, c.runs, c.verdict, "our own" * c.own_instance, c.remark)
                for c in findings.cells
            ],
        )
    keys, groups = _groups(scene, findings)
    rows = [[*key, *_statistics(summary)] for key, summary in groups]
    if isinstance(findings, SweepFindings):
        return Sheet((*keys, *_STATISTICS), rows)
    ranks = findings.friedman.ranks if findings.friedman else [nan] * len(scene.entrants)
    tests = [(entry.duel, rank) for row in findings.entries for entry, rank in zip(row, ranks, strict=True)]
    for row, (duel, rank) in zip(rows, tests, strict=True):
        row += [duel.verdict if duel else "", duel.p if duel else nan, rank]
    return Sheet((*keys, *_STATISTICS, "against_first", "p_holm", "friedman_rank"), rows)


def runs_sheet(scene: Scene, findings: Findings) -> Sheet:
    if isinstance(findings, Report):
        raise SettingError("a paper’s table has only its summary to export")
    keys, groups = _groups(scene, findings)

    def rows() -> Iterator[list[Datum]]:
        for key, summary in groups:
            for number, record in zip(summary.numbers.tolist(), summary.records.tolist(), strict=True):
                _, value, feasible, nfev, hit = record
                yield [*key, number + 1, summary.setting.plan(number).seed, value, nfev, hit or nan, int(feasible)]

    return Sheet((*keys, "run", "seed", "best", "evaluations", "evaluations_to_threshold", "feasible"), rows())


def curves_sheet(scene: Scene, findings: Findings) -> Sheet:
    if not isinstance(findings, StudyFindings):
        raise SettingError("only a study keeps curves; a sweep or a paper’s table does not")
    names = [f"{what}_{which}" for what in ("best", "variance") for which in ("q1", "median", "q3")]
    rows: Iterator[list[Datum]] = (
        [problem.label, entry.label, int(mark), *entry.quartiles[:, :, index].T.ravel().tolist()]
        for problem, row in zip(scene.problems, findings.entries, strict=True)
        for entry in row
        for index, mark in enumerate(entry.summary.setting.marks)
    )
    return Sheet(("problem", "algorithm", "evaluations", *names), rows)


def heading(scene: Scene, findings: Findings) -> str:
    if isinstance(findings, Report):
        return findings.table.title
    return scene.title or f"{counted(scene.runs, 'run')} of {scene.evaluations:,} evaluations"


def conclusion(scene: Scene, findings: Findings) -> str:
    if isinstance(findings, Report):
        tally = Counter(cell.verdict for cell in findings.cells)
        counts = [
            f"{tally[verdict]} {verdict}" for verdict in ("agrees", "better", "worse", "not run") if tally[verdict]
        ]
        return ", ".join(counts).replace("agrees", "agree") + "." * bool(counts)
    if not isinstance(findings, StudyFindings):
        return ""
    entries = [entry for row in findings.entries for entry in row]
    remarks = [_ranking(scene, findings)]
    if any(entry.duel and entry.duel.verdict == TOO_FEW and entry.summary.runs == scene.runs for entry in entries):
        remarks.append(f"{counted(scene.runs, 'run')} of each cannot show a difference, however large.")
    if undefined := sum(int(np.isnan(entry.summary.records["value"]).sum()) for entry in entries):
        remarks.append(f"In {counted(undefined, 'run')} {UNDEFINED}.")
    return " ".join(filter(None, remarks))


def _ranking(scene: Scene, findings: StudyFindings) -> str:
    if findings.friedman is None:
        return ""
    ranking = sorted(zip(findings.friedman.ranks, scene.labels(), strict=True))
    significance = f" (p = {shown(findings.friedman.p, 2)})" if len(ranking) > 2 else ""
    listed = "; ".join(f"{label} {rank:.2f}" for rank, label in ranking)
    return f"Friedman mean ranks over {findings.friedman.blocks}{significance}: {listed}."


def duels_in_words(scene: Scene, findings: StudyFindings) -> str:
    """The tests against the first algorithm, on the problem that is plotted."""
    first, *others = findings.entries[scene.display.problem - 1]
    words = {
        "better": "better",
        "worse": "worse",
        "unclear": "not clearly different",
        TOO_FEW: "untested, with so few runs",
    }
    found = [
        f"{each.label} is {words[each.duel.verdict]} (p = {shown(each.duel.p, 2)})" for each in others if each.duel
    ]
    return f"Against {first.label}: {'; '.join(found)}." if found else ""
