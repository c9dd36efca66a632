"""A compare scene's findings in words: the heading above a table, and the remarks below it."""

from collections.abc import Sequence

import numpy as np

from hsgui.analysis.batch.significance import TOO_FEW, p_in_words
from hsgui.analysis.batch.statistics import errors
from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.papers.tallies import verdicts_in_words
from hsgui.engine.optimize import UNDEFINED
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.thresholds import success_in_words
from hsgui.scene.views import CompareScene
from hsgui.studies.study import AlgorithmResults, Findings, StudyFindings
from hsgui.support.arrays import Floats
from hsgui.support.numerals import counted, shown

_MOST_PROBLEMS_NAMED = 3
_ROUNDED_OPTIMUM = 1e-5  # the share by which an optimum that was typed in may be too high
_VERDICTS_IN_WORDS = {
    "better": "better",
    "worse": "worse",
    "unclear": "not clearly different",
    TOO_FEW: "untested, with so few runs",
}


def heading(scene: CompareScene, findings: Findings) -> str:
    """Return the title of the paper's table or of the scene. A scene without one is named by its runs and budget."""
    if isinstance(findings, Report):
        if scene.equal_evaluations:
            return f"Our own experiment, at equal evaluations, beside {findings.table.title}"
        return f"{findings.table.title}, as probably run (fitted)" if findings.fitted else findings.table.title
    budget = f"{scene.generations:,} generations" if scene.generations else f"{scene.evaluations:,} evaluations"
    return scene.title or f"{counted(scene.runs, 'run')} of {budget}"


def conclusion(scene: CompareScene, findings: Findings) -> str:
    """Sum up the findings, with any reasons to doubt them. A sweep has no conclusion."""
    if isinstance(findings, Report):
        return verdicts_in_words(findings, scene.equal_evaluations)
    if not isinstance(findings, StudyFindings):
        return ""
    entries = findings.all_entries
    remarks = [ranking(scene, findings), _floor_remark(scene, findings), _optimum_remark(scene, findings)]
    if any(
        entry.against_first and entry.against_first.verdict == TOO_FEW and entry.summary.runs == scene.runs
        for entry in entries
    ):
        remarks.append(f"Pair by pair, {counted(scene.runs, 'run')} of each cannot show a difference, however large.")
    undefined_runs = sum(int(np.isnan(entry.summary.records["value"]).sum()) for entry in entries)
    if undefined_runs:
        remarks.append(f"In {counted(undefined_runs, 'run')} {UNDEFINED}.")
    return " ".join(filter(None, remarks))


def success_rule(scene: CompareScene, problems: Sequence[ProblemSpec]) -> str:
    """Return how near a successful run ends, as in "within 1% of the best known f". With no optimum it is empty."""
    by_rule: dict[str, list[ProblemSpec]] = {}
    for problem in problems:
        if problem.build().optimum is not None:
            rule = success_in_words(scene.threshold_of(problem), problem)
            by_rule.setdefault(rule, []).append(problem)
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
    """Count the runs on a problem whose errors are under the floor, and which the tests therefore treat as equal.

    Return 0 unless that hides a difference: the runs must be of several algorithms, and not all have one value.
    """
    costs = [_feasible_costs(entry) for entry in row]
    algorithms = np.repeat(np.arange(len(row)), [len(each) for each in costs])  # whose each run is
    all_costs = np.concatenate(costs)
    tied = errors(spec.build(), all_costs, scene.floor_of(spec)) == 0
    hides_a_difference = len(np.unique(algorithms[tied])) > 1 and len(np.unique(all_costs[tied])) > 1
    return int(tied.sum()) if hides_a_difference and scene.floor_of(spec) > 0 else 0


def _named(specs: Sequence[ProblemSpec]) -> str:
    """Name the problems, or count them if they are many."""
    if len(specs) > _MOST_PROBLEMS_NAMED:
        return counted(len(specs), "problem")
    return " and ".join(spec.label for spec in specs)


def _floor_remark(scene: CompareScene, findings: StudyFindings) -> str:
    """Say where results that differ were counted as ties, because their errors are under the floor."""
    specs = []
    tied_runs = 0
    for spec, row in zip(scene.problems, findings.entries, strict=True):
        if count := tied_by_floor(scene, spec, row):
            specs.append(spec)
            tied_runs += count
    if not specs:
        return ""
    floors = " or ".join(map(shown, sorted({scene.floor_of(spec) for spec in specs})))
    optima_are_known = all(spec.build().optimum is not None for spec in specs)
    reference = "the optimum" if optima_are_known else "the best result"
    where = f" on {_named(specs)}" if scene.more_problems else ""
    return (
        f"The floor decided ties{where}: {counted(tied_runs, 'run')} within {floors} of {reference} count as equal. "
        "Set a lower floor to rank them."
    )


def _optimum_remark(scene: CompareScene, findings: StudyFindings) -> str:
    """Say where runs have clearly beaten an optimum that the user stated, since all such runs tie."""
    beaten = []
    for spec, row in zip(scene.problems, findings.entries, strict=True):
        problem = spec.build()
        is_stated_by_user = spec.optimum is not None or bool(spec.loaded)
        if problem.optimum is None or not is_stated_by_user:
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


def tests_in_words(scene: CompareScene, findings: StudyFindings) -> str:
    """Say how each algorithm tested against the first one, on the problem that is plotted."""
    first, *others = findings.entries[scene.display.problem - 1]
    tests = [(entry.label, entry.against_first) for entry in others if entry.against_first]
    if not tests:
        return ""
    verdicts = [f"{label} is {_VERDICTS_IN_WORDS[test.verdict]} ({p_in_words(test)})" for label, test in tests]
    text = f"Against {first.label}: {'; '.join(verdicts)}."
    is_unclear = any(test.verdict == "unclear" for _, test in tests)
    if is_unclear and tied_by_floor(scene, scene.chosen_problem, [first, *others]):
        text += f" Errors under the floor of {shown(scene.floor_of(scene.chosen_problem))} count as ties."
    return text
