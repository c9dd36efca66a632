"""A scene run to its end without a window, for people and for programs."""

import math
from typing import Any, NamedTuple

import numpy as np

from hsgui.analysis.peaks import peaks_of
from hsgui.analysis.variance import remarks, theory
from hsgui.commands.compare import described, findings_of
from hsgui.engine.optimize import UNDEFINED, run_to_end
from hsgui.formula import as_read
from hsgui.playback.registry import frame_at, playback_for
from hsgui.scene.model import Scene
from hsgui.scene.problem_cautions import reading_cautions
from hsgui.scene.views import CompareScene, NichingScene, RaceScene, VarianceScene
from hsgui.studies.sheets import summary_sheet
from hsgui.studies.study import StudyFindings, scene_of_run
from hsgui.support.cautions import warn
from hsgui.support.numerals import shown


class Outcome(NamedTuple):
    text: str
    data: dict[str, Any]


def _runs(scene: RaceScene) -> Outcome:
    problem, lines = scene.problem.build(), []
    results: list[dict[str, Any]] = []
    for label, plan in zip(scene.labels(), scene.plans(), strict=True):
        result = run_to_end(problem, plan)
        results.append({"algorithm": plan.config.name, "x": result.x.tolist(), "fun": result.fun, "nfev": result.nfev})
        point = ", ".join(f"{value:.8g}" for value in result.x[:10]) + (", ..." if len(result.x) > 10 else "")
        lines.append(f"{label}: f = {result.fun:.10g} after {result.nfev:,} evaluations, at x = ({point})")
        if problem.function.constraints is not None:
            results[-1] |= {"feasible": result.feasible, "objective": result.objective, "violation": result.violation}
            broken = f"not feasible: the objective is {result.objective:.10g}, and the violation {result.violation:.3g}"
            lines[-1] += "; feasible" if result.feasible else f"; {broken}"
        if math.isnan(result.fun):
            lines[-1] = f"{label}: no result, as {UNDEFINED}"
        if isinstance(scene, NichingScene):
            peaks, points = peaks_of(problem), result.solutions
            held = peaks.count_held(points)
            ratio = peaks.peak_ratio(points, problem.values(points), scene.display.accuracy)
            results[-1] |= {"peaks_held": held, "peak_ratio": ratio}
            lines[-1] += f"; holds {held} of {len(peaks.points)} peaks"
            accuracy = shown(scene.display.accuracy)
            lines[-1] += f"; peak ratio {ratio:.3g} (the share of the highest peaks climbed to within {accuracy})"
    return Outcome("\n".join(lines), {"results": results})


def _variance(scene: VarianceScene) -> Outcome:
    settings = scene.variance
    content = frame_at(playback_for(scene), settings.generations).content
    if settings.selection:
        lines = [
            f"{c.label}: mean variance {c.variance[-1]:.6g}, mean best f {c.best[-1]:.6g}" for c in content.selected
        ]
        curves = [
            {"label": c.label, "variance": c.variance.tolist(), "best": c.best.tolist()} for c in content.selected
        ]
        return Outcome("\n".join(lines), {"results": [], "selection": curves})
    rows, exact = content.statistics, theory.exact(settings)[0]
    data = {name: rows[name].tolist() for name in ("mean", "stderr", "median")}
    data |= {"exact": exact.tolist(), "lemma": theory.lemma(settings).tolist(), "q": theory.q_of(settings)}
    after = f"Generation {settings.generations:,}: {remarks.comparison(settings, rows[-1], exact[-1])}"
    return Outcome(f"{remarks.verdict(settings)}\n{after}", {"results": [], "variance": data})


def _comparison(scene: CompareScene) -> Outcome:
    findings, results = findings_of(scene), []
    for entry in [entry for row in findings.entries for entry in row] if isinstance(findings, StudyFindings) else []:
        best_run = int(entry.summary.numbers[np.lexsort((entry.summary.costs, ~entry.summary.records["feasible"]))[0]])
        results += _runs(scene_of_run(entry.summary.setting, best_run)).data["results"]
    header, rows = summary_sheet(scene, findings)
    summary = [dict(zip(header, row, strict=True)) for row in rows]
    return Outcome(described(scene, findings), {"results": results, "summary": summary})


def _run_to_end(scene: Scene) -> Outcome:
    if isinstance(scene, RaceScene):
        return _runs(scene)
    if isinstance(scene, VarianceScene):
        return _variance(scene)
    assert isinstance(scene, CompareScene)
    return _comparison(scene)


def outcome_of(scene: Scene) -> Outcome:
    warn(reading_cautions(scene.require_unambiguous()))
    text, data = _run_to_end(scene)
    readings = [as_read(each.formula, each.constraints) for each in scene.problems if each.formula]
    lines = [*(f"The formula is read as {each}" for each in readings), text]
    return Outcome("\n".join(lines), data | ({"read_as": readings} if readings else {}))
