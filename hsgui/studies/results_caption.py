"""The caption of a table of results, and the remarks that it is made of."""

from collections.abc import Sequence

from hsgui.analysis.batch.measures import SIGNIFICANCE
from hsgui.engine.plan import AlgorithmConfig
from hsgui.scene.views import CompareScene
from hsgui.studies import findings_text
from hsgui.studies.study import StudyFindings, SweepFindings
from hsgui.support.numerals import counted, shown


def settings_in_words(config: AlgorithmConfig, varied: Sequence[str] = ()) -> str:
    """List an algorithm's settings, except those that are `varied`, and then any changes during the run."""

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
    if not isinstance(findings, StudyFindings) or not any(entry.against_first for entry in findings.all_entries):
        return ""
    return (
        f"Each algorithm is compared with {scene.labels()[0]} by the two-sided Wilcoxon rank-sum test at the "
        f"{SIGNIFICANCE:.0%} level, and p has Holm’s correction within each problem."
    )


def _experiment(scene: CompareScene, findings: StudyFindings | SweepFindings) -> str:
    """Return a sentence that states the runs, their budget and the seed."""
    done = {len(each.finished) for each in findings.results}
    runs = counted(scene.runs, "run") if done == {scene.runs} else f"up to {counted(max(done), 'run')}"
    budget = counted(scene.generations, "generation") if scene.generations else counted(scene.evaluations, "evaluation")
    compared = f"each setting of {scene.configs[0].algorithm.label}" if scene.sweeps else "each algorithm"
    return f"Final results of {runs} of {compared}, with a budget of {budget} and seed {scene.seed}."


def _bold_remark(scene: CompareScene) -> str:
    """Return a sentence that says which values are in bold."""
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
    """Return a sentence for each column in the header whose name does not explain it."""
    meanings = {
        "Reached at": "Reached at is the mean number of evaluations of the successful runs.",
        "ERT": "ERT is the expected number of evaluations for a success.",
    }
    return " ".join(meaning for name, meaning in meanings.items() if name in header)


def results_caption(scene: CompareScene, findings: StudyFindings | SweepFindings, header: Sequence[str]) -> list[str]:
    """Return sentences that name the runs, the budget, the test and the settings, for a table with that header."""
    varied = [sweep.parameter for sweep in scene.sweeps]
    shown_configs = list(zip(scene.labels(), scene.configs, strict=True))
    if varied:
        shown_configs = shown_configs[:1]  # a sweep runs only the first algorithm
    sentences = [
        f"{scene.title.rstrip('.')}." if scene.title else "",
        _experiment(scene, findings),
        _bold_remark(scene),
        penalty_remark(findings),
        findings_text.success_remark(scene),
        measures_remark(header),
        remark_on_test(scene, findings),
        findings_text.ranking(scene, findings) if isinstance(findings, StudyFindings) else "",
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
