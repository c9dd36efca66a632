"""Running a scene to its end without a window, for `hsgui run` and `hsgui.run_scene`."""

import math
from typing import Any, NamedTuple

import numpy as np

from hsgui.analysis.batch.statistics import Summary
from hsgui.analysis.peaks import peaks_of
from hsgui.analysis.variance import remarks, theory
from hsgui.commands.compare import described, findings_of
from hsgui.engine.optimize import UNDEFINED, Result, run_to_end
from hsgui.formula import as_read
from hsgui.playback.registry import frame_at, playback_for
from hsgui.problems.problem import Problem
from hsgui.scene.model import Scene
from hsgui.scene.problem_cautions import reading_cautions
from hsgui.scene.views import CompareScene, NichingScene, RaceScene, VarianceScene
from hsgui.studies.sheets import summary_sheet
from hsgui.studies.study import StudyFindings, scene_of_run
from hsgui.support.cautions import warn
from hsgui.support.numerals import shown

_MOST_COORDINATES_PRINTED = 10


class Outcome(NamedTuple):
    """What a scene came to, as text for people and as data for programs."""

    text: str
    data: dict[str, Any]  # what `hsgui run --json` prints


def outcome_of(scene: Scene) -> Outcome:
    """Run any kind of scene to its end. The outcome begins by saying how any typed formula was read."""
    warn(reading_cautions(scene.require_unambiguous()))
    outcome = _outcome_of_view(scene)
    readings = [as_read(problem.formula, problem.constraints) for problem in scene.problems if problem.formula]
    if not readings:
        return outcome
    lines = [f"The formula is read as {reading}" for reading in readings]
    return Outcome("\n".join([*lines, outcome.text]), outcome.data | {"read_as": readings})


def _outcome_of_view(scene: Scene) -> Outcome:
    if isinstance(scene, RaceScene):
        return _race_outcome(scene)
    if isinstance(scene, VarianceScene):
        return _variance_outcome(scene)
    assert isinstance(scene, CompareScene)
    return _study_outcome(scene)


def _race_outcome(scene: RaceScene) -> Outcome:
    """Run each algorithm once. Each gets a line of the text and an entry of the results."""
    problem = scene.problem.build()
    has_constraints = problem.function.constraints is not None
    lines = []
    entries = []
    for label, plan in zip(scene.labels(), scene.plans(), strict=True):
        result = run_to_end(problem, plan)
        line = f"{label}: {_result_in_words(result, has_constraints)}"
        entry = {"algorithm": plan.config.name, "x": result.x.tolist(), "fun": result.fun, "nfev": result.nfev}
        if has_constraints:
            entry |= {"feasible": result.feasible, "objective": result.objective, "violation": result.violation}
        if isinstance(scene, NichingScene):
            peaks = _peaks_outcome(problem, result, scene.display.accuracy)
            line += f"; {peaks.text}"
            entry |= peaks.data
        lines.append(line)
        entries.append(entry)
    return Outcome("\n".join(lines), {"results": entries})


def _result_in_words(result: Result, has_constraints: bool) -> str:
    if math.isnan(result.fun):
        return f"no result, as {UNDEFINED}"
    point = ", ".join(f"{value:.8g}" for value in result.x[:_MOST_COORDINATES_PRINTED])
    if len(result.x) > _MOST_COORDINATES_PRINTED:
        point += ", ..."
    found = f"f = {result.fun:.10g} after {result.nfev:,} evaluations, at x = ({point})"
    if not has_constraints:
        return found
    if result.feasible:
        return f"{found}; feasible"
    return f"{found}; not feasible: the objective is {result.objective:.10g}, and the violation {result.violation:.3g}"


def _peaks_outcome(problem: Problem, result: Result, accuracy: float) -> Outcome:
    """Say how many of the problem's peaks a niching run has found."""
    peaks = peaks_of(problem)
    points = result.solutions
    held = peaks.count_held(points)
    ratio = peaks.peak_ratio(points, problem.values(points), accuracy)
    text = (
        f"holds {held} of {len(peaks.points)} peaks; "
        f"peak ratio {ratio:.3g} (the share of the highest peaks climbed to within {shown(accuracy)})"
    )
    return Outcome(text, {"peaks_held": held, "peak_ratio": ratio})


def _variance_outcome(scene: VarianceScene) -> Outcome:
    """Simulate all the generations. Without selection, compare the measured variance with the theory."""
    settings = scene.variance
    content = frame_at(playback_for(scene), settings.generations).content
    if settings.selection:
        lines = []
        curves = []
        for curve in content.selected:
            lines.append(f"{curve.label}: mean variance {curve.variance[-1]:.6g}, mean best f {curve.best[-1]:.6g}")
            curves.append({"label": curve.label, "variance": curve.variance.tolist(), "best": curve.best.tolist()})
        return Outcome("\n".join(lines), {"results": [], "selection": curves})
    measured = content.statistics  # a row for each generation
    exact, _ = theory.exact(settings)
    data = {name: measured[name].tolist() for name in ("mean", "stderr", "median")}
    data |= {"exact": exact.tolist(), "lemma": theory.lemma(settings).tolist(), "q": theory.q_of(settings)}
    at_end = f"Generation {settings.generations:,}: {remarks.comparison(settings, measured[-1], exact[-1])}"
    return Outcome(f"{remarks.verdict(settings)}\n{at_end}", {"results": [], "variance": data})


def _study_outcome(scene: CompareScene) -> Outcome:
    """Make all the runs. The results are those of each algorithm's best run on each problem."""
    findings = findings_of(scene)
    results = []
    if isinstance(findings, StudyFindings):
        for entry in findings.all_entries:
            # A study keeps no points, so the run is made again.
            replay = scene_of_run(entry.summary.setting, _best_run(entry.summary))
            results += _race_outcome(replay).data["results"]
    sheet = summary_sheet(scene, findings)
    summary = [dict(zip(sheet.header, row, strict=True)) for row in sheet.rows]
    return Outcome(described(scene, findings), {"results": results, "summary": summary})


def _best_run(summary: Summary) -> int:
    """Return the number of the run with the lowest cost. Any feasible run beats every infeasible one."""
    is_infeasible = ~summary.records["feasible"]
    best_first = np.lexsort((summary.costs, is_infeasible))  # the last key decides first
    return int(summary.numbers[best_first[0]])
