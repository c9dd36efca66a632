"""A compare scene's findings, as tables and in words."""

from collections.abc import Iterator, Sequence
from math import nan

import numpy as np

from hsgui.analysis.batch.statistics import TOO_FEW, Summary, errors, p_in_words
from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.papers.rows import Cell
from hsgui.analysis.papers.tallies import summing_up
from hsgui.engine.optimize import UNDEFINED
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.thresholds import success_in_words
from hsgui.scene.views import CompareScene
from hsgui.studies.study import AlgorithmResults, Findings, StudyFindings, SweepFindings
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError
from hsgui.support.numerals import counted, shown
from hsgui.tables.sheet import Datum, Sheet

_MOST_PROBLEMS_NAMED = 3
_ROUNDED_OPTIMUM = 1e-5  # the share by which an optimum that was typed in may be too high
_STATISTICS = ("runs", "best", "median", "mean", "worst", "std", "success_rate", "evaluations_to_threshold", "feasible")


def _statistics(each: Summary) -> list[Datum]:
    spread = [each.best, each.median, each.mean, each.worst, each.deviation]
    return [each.runs, *spread, each.success_rate, each.evaluations_to_hit, each.feasible_share]


def _groups(
    scene: CompareScene, findings: StudyFindings | SweepFindings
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


def _report_sheet(report: Report) -> Sheet:
    extras = list(dict.fromkeys(extra.name for cell in report.cells for extra in cell.extras))
    paired = [f"{side}_{name.replace(' ', '_')}" for name in (*extras, "mark") for side in ("published", "measured")]
    header = "row", "algorithm", "published", "measured", "runs", "verdict", "instance", "remark", *paired, "fitted"

    def row(c: Cell) -> list[Datum]:
        known = {extra.name: extra[1:] for extra in c.extras}
        beside = [value for name in extras for value in known.get(name, (nan, nan))]
        instance = "our own" if c.own_instance else ""
        judged: list[Datum] = [c.row, c.column, c.published, c.measured, c.runs, c.verdict_by_rule, instance]
        return [*judged, c.remark, *beside, *c.marks, "; ".join(each.text for each in c.readings)]

    return Sheet(header, list(map(row, report.cells)))


def summary_sheet(scene: CompareScene, findings: Findings) -> Sheet:
    if isinstance(findings, Report):
        return _report_sheet(findings)
    keys, groups = _groups(scene, findings)
    rows = [[*key, *_statistics(summary)] for key, summary in groups]
    if isinstance(findings, SweepFindings):
        return Sheet(
            (*keys, *_STATISTICS, "ert"), [[*row, each.ert] for row, (_, each) in zip(rows, groups, strict=True)]
        )
    ranks = findings.friedman.ranks if findings.friedman else [nan] * len(scene.configs)
    tests = [(entry.duel, rank) for row in findings.entries for entry, rank in zip(row, ranks, strict=True)]
    for row, (duel, rank), (_, each) in zip(rows, tests, groups, strict=True):
        row += [duel.verdict if duel else "", duel.p if duel else nan, rank, each.ert]
    return Sheet((*keys, *_STATISTICS, "against_first", "p_holm", "friedman_rank", "ert"), rows)


def runs_sheet(scene: CompareScene, findings: Findings) -> Sheet:
    if isinstance(findings, Report):
        raise SettingError("a paper’s table has only its summary to export")
    keys, groups = _groups(scene, findings)

    def rows() -> Iterator[list[Datum]]:
        for key, summary in groups:
            for number, record in zip(summary.numbers.tolist(), summary.records.tolist(), strict=True):
                _, value, feasible, nfev, hit = record
                yield [*key, number + 1, summary.setting.plan(number).seed, value, nfev, hit or nan, int(feasible)]

    return Sheet((*keys, "run", "seed", "best", "evaluations", "evaluations_to_threshold", "feasible"), rows())


def curves_sheet(scene: CompareScene, findings: Findings) -> Sheet:
    if not isinstance(findings, StudyFindings):
        raise SettingError("only a study keeps curves; a sweep or a paper’s table does not")
    names = [f"{what}_{which}" for what in ("best", "variance") for which in ("q1", "median", "q3")]
    rows: Iterator[list[Datum]] = (
        [problem.label, entry.label, int(mark), *entry.quartiles[:, :, index].T.ravel().tolist()]
        for problem, row in zip(scene.problems, findings.entries, strict=True)
        for entry in row
        for index, mark in enumerate(entry.summary.setting.marks)
    )
    return Sheet(("problem", "algorithm", "generation" if scene.generations else "evaluations", *names), rows)


def heading(scene: CompareScene, findings: Findings) -> str:
    if isinstance(findings, Report):
        if scene.equal_evaluations:
            return f"Our own experiment, at equal evaluations, beside {findings.table.title}"
        return f"{findings.table.title}, as probably run (fitted)" if findings.fitted else findings.table.title
    budget = f"{scene.generations:,} generations" if scene.generations else f"{scene.evaluations:,} evaluations"
    return scene.title or f"{counted(scene.runs, 'run')} of {budget}"


def conclusion(scene: CompareScene, findings: Findings) -> str:
    if isinstance(findings, Report):
        return summing_up(findings, scene.equal_evaluations)
    if not isinstance(findings, StudyFindings):
        return ""
    entries = [entry for row in findings.entries for entry in row]
    remarks = [ranking(scene, findings), _floor_remark(scene, findings), _optimum_remark(scene, findings)]
    if any(entry.duel and entry.duel.verdict == TOO_FEW and entry.summary.runs == scene.runs for entry in entries):
        remarks.append(f"Pair by pair, {counted(scene.runs, 'run')} of each cannot show a difference, however large.")
    if undefined := sum(int(np.isnan(entry.summary.records["value"]).sum()) for entry in entries):
        remarks.append(f"In {counted(undefined, 'run')} {UNDEFINED}.")
    return " ".join(filter(None, remarks))


def success_rule(scene: CompareScene, problems: Sequence[ProblemSpec]) -> str:
    """Return how near a successful run ends, as in "within 1% of the best known f". With no optimum it is empty."""
    by_rule: dict[str, list[ProblemSpec]] = {}
    for problem in problems:
        if problem.build().optimum is not None:
            by_rule.setdefault(success_in_words(scene.threshold_of(problem), problem), []).append(problem)
    if len(by_rule) == 1:
        return next(iter(by_rule))
    return "; ".join(f"{rule} on {_named(specs)}" for rule, specs in by_rule.items())


def success_remark(scene: CompareScene) -> str:
    """Return a sentence that defines success, if any problem has an optimum to come near."""
    rule = success_rule(scene, scene.problems)
    feasible = "feasible and " if any(problem.function.constraints for problem in scene.problems) else ""
    return f"A success ends {feasible}{rule}." if rule else ""


def _feasible_costs(entry: AlgorithmResults) -> Floats:
    return entry.summary.costs[entry.summary.records["feasible"]]


def tied_by_floor(scene: CompareScene, spec: ProblemSpec, row: Sequence[AlgorithmResults]) -> int:
    """Count the runs that tie under the floor, if it hides any difference between algorithms. Otherwise return 0."""
    costs = [_feasible_costs(entry) for entry in row]
    algorithms = np.repeat(np.arange(len(row)), [len(each) for each in costs])
    all_costs = np.concatenate(costs)
    tied = errors(spec.build(), all_costs, scene.floor_of(spec)) == 0
    hides_a_difference = len(np.unique(algorithms[tied])) > 1 and len(np.unique(all_costs[tied])) > 1
    return int(tied.sum()) if hides_a_difference and scene.floor_of(spec) > 0 else 0


def _named(specs: Sequence[ProblemSpec]) -> str:
    if len(specs) > _MOST_PROBLEMS_NAMED:
        return counted(len(specs), "problem")
    return " and ".join(spec.label for spec in specs)


def _floor_remark(scene: CompareScene, findings: StudyFindings) -> str:
    """Say where results that differ were counted as ties, because their errors are under the floor."""
    rows = zip(scene.problems, findings.entries, strict=True)
    ties = [(spec, count) for spec, row in rows if (count := tied_by_floor(scene, spec, row))]
    if not ties:
        return ""
    specs = [spec for spec, _ in ties]
    floors = " or ".join(map(shown, sorted({scene.floor_of(spec) for spec in specs})))
    known = all(spec.build().optimum is not None for spec in specs)
    reference = "the optimum" if known else "the best result"
    where = f" on {_named(specs)}" if scene.more_problems else ""
    runs = counted(sum(count for _, count in ties), "run")
    remedy = "Set a lower floor to rank them."
    return f"The floor decided ties{where}: {runs} within {floors} of {reference} count as equal. {remedy}"


def _optimum_remark(scene: CompareScene, findings: StudyFindings) -> str:
    """Say where runs have clearly beaten an optimum that the user stated, since all such runs tie."""
    beaten = []
    for spec, row in zip(scene.problems, findings.entries, strict=True):
        problem = spec.build()
        if problem.optimum is None or (spec.optimum is None and not spec.loaded):
            continue
        optimal_cost = -problem.optimum if problem.maximize else problem.optimum
        margin = max(scene.floor_of(spec), _ROUNDED_OPTIMUM * abs(optimal_cost))
        if any((_feasible_costs(entry) < optimal_cost - margin).any() for entry in row):
            beaten.append(spec)
    return f"Some runs beat the optimum that was given for {_named(beaten)}, and they all tie." if beaten else ""


def ranking(scene: CompareScene, findings: StudyFindings) -> str:
    """Return Friedman's mean ranks and his test, in words."""
    if findings.friedman is None:
        return ""
    ranked = sorted(zip(findings.friedman.ranks, scene.labels(), strict=True))
    significance = f" ({p_in_words(findings.friedman)})" if len(ranked) > 2 else ""
    listed = "; ".join(f"{label} {rank:.2f}" for rank, label in ranked)
    critical = f"Critical difference {findings.friedman.critical_difference:.2f}."
    return f"Friedman mean ranks over {findings.friedman.blocks}{significance}: {listed}. {critical}"


def duels_in_words(scene: CompareScene, findings: StudyFindings) -> str:
    """The tests against the first algorithm, on the problem that is plotted."""
    first, *others = findings.entries[scene.display.problem - 1]
    words = {
        "better": "better",
        "worse": "worse",
        "unclear": "not clearly different",
        TOO_FEW: "untested, with so few runs",
    }
    found = [f"{each.label} is {words[each.duel.verdict]} ({p_in_words(each.duel)})" for each in others if each.duel]
    if not found:
        return ""
    words_of_tests = f"Against {first.label}: {'; '.join(found)}."
    is_unclear = any(each.duel and each.duel.verdict == "unclear" for each in others)
    if is_unclear and tied_by_floor(scene, scene.chosen_problem, [first, *others]):
        return (
            f"{words_of_tests} Errors under the floor of {shown(scene.floor_of(scene.chosen_problem))} count as ties."
        )
    return words_of_tests
