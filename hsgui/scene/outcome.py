"""A scene run to its end without a window, for people and for programs."""

from typing import Any, NamedTuple

from hsgui.engine.optimize import run_to_end
from hsgui.scene.model import Scene


class Outcome(NamedTuple):
    text: str
    data: dict[str, Any]


def outcome_of(scene: Scene) -> Outcome:
    lines, results = [], []
    for label, plan in zip(scene.labels(), scene.plans(), strict=True):
        result = run_to_end(scene.problem.build(), plan)
        results.append({"algorithm": plan.entrant.name, "x": result.x.tolist(), "fun": result.fun, "nfev": result.nfev})
        point = ", ".join(f"{value:.8g}" for value in result.x[:10]) + (", ..." if len(result.x) > 10 else "")
        lines.append(f"{label}: f = {result.fun:.10g} after {result.nfev:,} evaluations, at x = ({point})")
    return Outcome("\n".join(lines), {"results": results})
