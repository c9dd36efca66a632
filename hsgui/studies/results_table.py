"""A study's or a sweep's results as a table for people, with its caption."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hsgui.analysis.batch.measures import SIGNIFICANCE
from hsgui.analysis.batch.statistics import RankSumResult, Summary, is_feasible, leaders, p_as_text
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.views import CompareScene
from hsgui.studies import sheets
from hsgui.studies.study import StudyFindings, SweepFindings
from hsgui.support.numerals import counted, shown
from hsgui.tables.table import BLANK, Column, Entry, Group, NumberFormat, Table

INFEASIBLE = "infeasible"
_RANKED = ("best", "median", "mean", "worst")
_LONGEST_NAME_IN_HEADER = 10
_MEASURES = (
    Column("Best", need=3),
    Column("Median"),
    Column("Mean", need=1),
    Column("Worst", need=5),
    Column("Std", need=2),
    Column("Success"),
    Column("Feasible"),
    Column("Reached at", need=7),
    Column("ERT", need=6),
)


class _Row(NamedTuple):
    keys: list[str]
    summary: Summary
    duel: RankSumResult | None = None


def _rows_by_problem(scene: CompareScene, findings: StudyFindings | SweepFindings) -> list[list[_Row]]:
    if isinstance(findings, StudyFindings):
        return [
            [_Row([label], entry.summary, entry.duel) for label, entry in zip(scene.labels(), row, strict=True)]
            for row in findings.entries
        ]
    return [
        [
            _Row([str(sweep.values[index]) for sweep, index in zip(scene.sweeps, cell, strict=True)], cells[cell])
            for cell in sorted(cells)
        ]
        for cells in findings.cells
    ]


def _offset(problem: ProblemSpec) -> float:
    """Return what is taken off a problem's values. A BBOB function's optimum is arbitrary, and would hide all else."""
    return (problem.build().optimum or 0.0) if "bbob" in problem.function.traits else 0.0


def _value(summary: Summary, statistic: str) -> float | None:
    """Return a statistic as it is shown, or None if infeasible runs that have no value went into it."""
    spec = summary.setting.problem
    value = float(getattr(summary, statistic))
    if spec.build().ranked and summary.runs and not is_feasible(summary, statistic):
        return None
    return value if statistic == "deviation" else value - _offset(spec)


def _shares(values: Sequence[float]) -> list[Entry]:
    """Return percentages, with the highest marked. They round to 0% or 100% only if they are exactly that."""
    highest = max((value for value in values if value > 0), default=math.nan)
    entries = []
    for value in values:
        text = "<1%" if 0 < value < 0.01 else ">99%" if 0.99 < value < 1 else f"{value:.0%}"
        entries.append(Entry(BLANK if math.isnan(value) else text, value == highest))
    return entries


def _counts(values: Sequence[float]) -> list[Entry]:
    """Return numbers of evaluations, with the lowest marked."""
    lowest = min(filter(math.isfinite, values), default=math.nan)
    return [Entry(f"{value:,.0f}" if math.isfinite(value) else BLANK, value == lowest) for value in values]


def _formats(scene: CompareScene, problems: Sequence[Sequence[_Row]]) -> tuple[NumberFormat, NumberFormat]:
    """Return the format of results and that of deviations. Results get the digits that show why the best is bold."""
    values, rivals = [], []
    for problem, rows in zip(scene.problems, problems, strict=True):
        summaries = [row.summary for row in rows]
        for statistic in _RANKED:
            marked = zip(summaries, leaders(summaries, statistic, scene.floor_of(problem)), strict=True)
            known = [(value, leads) for each, leads in marked if (value := _value(each, statistic)) is not None]
            values += [value for value, _ in known]
            best = next((value for value, leads in known if leads), None)
            if best is not None and statistic in ("median", "mean"):
                rivals += [(best, value) for value, leads in known if not leads]
    results = NumberFormat.suiting(values, rivals)
    deviations = [_value(row.summary, "deviation") or 0.0 for rows in problems for row in rows]
    is_plain = not results.has_exponent and all(results(each) != results(0.0) for each in deviations if each)
    return results, results if is_plain else NumberFormat(2, has_exponent=True)


def _measure_columns(
    summaries: Sequence[Summary], floor: float, results: NumberFormat, deviations: NumberFormat
) -> list[list[Entry]]:
    """Return one problem's entries under each of `_MEASURES`."""

    def text(summary: Summary, statistic: str, written: NumberFormat) -> str:
        value = _value(summary, statistic)
        if value is None:
            return BLANK if statistic == "deviation" else INFEASIBLE
        return written(value)

    columns = []
    for statistic in _RANKED:
        marked = zip(summaries, leaders(summaries, statistic, floor), strict=True)
        columns.append([Entry(text(each, statistic, results), leads) for each, leads in marked])
    return [
        *columns,
        [Entry(text(each, "deviation", deviations)) for each in summaries],
        _shares([each.success_rate for each in summaries]),
        _shares([each.feasible_share for each in summaries]),
        _counts([each.evaluations_to_hit for each in summaries]),
        _counts([each.ert for each in summaries]),
    ]


def _p_entry(duel: RankSumResult | None) -> Entry:
    if duel is None:
        return Entry("")
    if duel.bound is not None:
        return Entry(p_as_text(duel).replace(" ", ""))
    return Entry(f"{duel.p:.3f}" if duel.p >= 0.001 else NumberFormat(1, has_exponent=True)(duel.p))


def results_table(scene: CompareScene, findings: StudyFindings | SweepFindings) -> Table:
    """Return a row for each algorithm or swept setting, grouped by problem, with the best of each column marked."""
    problems = _rows_by_problem(scene, findings)
    formats = _formats(scene, problems)
    is_unfinished = any(row.summary.runs != scene.runs for rows in problems for row in rows)
    groups = []
    for problem, rows in zip(scene.problems, problems, strict=True):
        measures = _measure_columns([row.summary for row in rows], scene.floor_of(problem), *formats)
        entries = [
            [
                *map(Entry, row.keys),
                Entry(f"{row.summary.runs:,}" if is_unfinished else ""),
                *measured,
                Entry(row.duel.verdict if row.duel else ""),
                _p_entry(row.duel),
            ]
            for row, *measured in zip(rows, *measures, strict=True)
        ]
        is_maximised = problem.build().maximize
        remarks = [*(["errors"] if _offset(problem) else []), *(["maximised"] if is_maximised else [])]
        groups.append(Group(", ".join([problem.label, *remarks]), entries))
    swept = [scene.configs[0].algorithm.parameter(sweep.parameter).label for sweep in scene.sweeps]
    keys = [Column(name, is_text=True) for name in swept or ["Algorithm"]]
    first = scene.labels()[0]
    against = Column(f"vs {first if len(first) <= _LONGEST_NAME_IN_HEADER else 'first'}", is_text=True)
    columns = [*keys, Column("Runs"), *_MEASURES, against, Column("p")]
    return Table(columns, groups, len(keys)).without_blank_columns()


def settings_in_words(config: AlgorithmConfig, varied: Sequence[str] = ()) -> str:
    """List an algorithm's settings, but for those that are `varied`, and then any changes during the run."""

    def listed(settings: Sequence[tuple[str, object]]) -> str:
        return ", ".join(
            f"{config.algorithm.parameter(name).label} {str(value).removesuffix('.0')}"
            for name, value in settings
            if name not in varied
        )

    changes = [f"from evaluation {change.at:,}, {listed(change.settings)}" for change in config.changes]
    return "; ".join([listed(config.settings), *changes])


def remark_on_test(scene: CompareScene, findings: StudyFindings | SweepFindings) -> str:
    """Return a sentence that names the test behind the verdicts and their p-values, if there are any."""
    if not isinstance(findings, StudyFindings) or not any(entry.duel for row in findings.entries for entry in row):
        return ""
    return (
        f"Each algorithm is compared with {scene.labels()[0]} by the two-sided Wilcoxon rank-sum test at the "
        f"{SIGNIFICANCE:.0%} level, and p has Holm’s correction within each problem."
    )


def _experiment(scene: CompareScene, findings: StudyFindings | SweepFindings) -> str:
    done = {len(each.finished) for each in findings.results}
    runs = counted(scene.runs, "run") if done == {scene.runs} else f"up to {counted(max(done), 'run')}"
    budget = counted(scene.generations, "generation") if scene.generations else counted(scene.evaluations, "evaluation")
    subject = f"each setting of {scene.configs[0].algorithm.label}" if scene.sweeps else "each algorithm"
    return f"Final results of {runs} of {subject}, with a budget of {budget} and seed {scene.seed}."


def _bold_remark(scene: CompareScene) -> str:
    floors = sorted({scene.floor_of(problem) for problem in scene.problems} - {0.0})
    ties = f", and errors under {' or '.join(map(shown, floors))} tie" if floors else ""
    feasible = " feasible" if any(problem.function.constraints for problem in scene.problems) else ""
    return f"The best{feasible} values, before rounding, are in bold{ties}."


def penalty_remark(findings: StudyFindings | SweepFindings) -> str:
    """Return a warning if some of the figures come from infeasible runs, whose values include a penalty."""
    is_penalised = any(
        not each.setting.problem.build().ranked and not each.finished["feasible"].all() for each in findings.results
    )
    return "The values of infeasible runs include a penalty." if is_penalised else ""


def measures_remark(header: Sequence[str]) -> str:
    """Define those of the columns whose names are not enough."""
    meanings = {
        "Reached at": "Reached at is the mean number of evaluations of the successful runs.",
        "ERT": "ERT is the expected number of evaluations for a success.",
    }
    return " ".join(meaning for name, meaning in meanings.items() if name in header)


def results_caption(scene: CompareScene, findings: StudyFindings | SweepFindings, header: Sequence[str]) -> list[str]:
    """Return sentences that name the runs, the budget, the test and the settings, for a table with that header."""
    varied = [sweep.parameter for sweep in scene.sweeps]
    shown_configs = list(zip(scene.labels(), scene.configs, strict=True))[: 1 if varied else None]
    sentences = [
        f"{scene.title.rstrip('.')}." if scene.title else "",
        _experiment(scene, findings),
        _bold_remark(scene),
        penalty_remark(findings),
        sheets.success_remark(scene),
        measures_remark(header),
        remark_on_test(scene, findings),
        sheets.ranking(scene, findings) if isinstance(findings, StudyFindings) else "",
        tuned_remark(scene),
    ]
    for label, config in shown_configs:
        if settings := settings_in_words(config, varied):
            sentences.append(f"Settings of {label}: {settings}.")
    return list(filter(None, sentences))


def tuned_remark(scene: CompareScene) -> str:
    """Return a sentence that explains the label "tuned", if an algorithm has it."""
    tuned = [scene.is_tuned(config) for config in scene.configs]
    if not any(tuned):
        return ""
    others = "" if all(tuned) else "; those of the others were not"
    problem = "one of these problems" if scene.more_problems else "this problem"
    # Only the race knows the budget of the tuning, since a study keeps the label when the race was extended.
    budget = "" if scene.race is None else f" and a budget of {scene.race.evaluations:,} evaluations"
    return f"Tuned means that the settings were searched for {problem}{budget}{others}."
