"""What a finished scene came to, as lines of text for the students' page."""

import math
from typing import NamedTuple

from hsgui.analysis.variance import theory
from hsgui.numerals import counted, shown
from hsgui.scene.frame import Frame


class Outcome(NamedTuple):
    heading: str = ""
    lines: tuple[str, ...] = ()


def outcome_of(frame: Frame) -> Outcome:
    """Sum up the frame's many runs: its other seeds, or the variance lab's. A single run has nothing to sum up."""
    if frame.seeds is not None and frame.seeds.count:
        heading = f"Over {counted(frame.seeds.count, 'seed')}"
        return Outcome(heading, tuple(tally.text.strip() for tally in frame.seeds.tallies))
    if "variance" in frame.scene.essential:
        return _of_selection(frame) if frame.scene.variance.selection else _of_lab(frame)
    return Outcome()


def _variance(value: float) -> str:
    return shown(value) if math.isfinite(value) else "too large to compute"


def _of_lab(frame: Frame) -> Outcome:
    settings = frame.scene.variance
    final = frame.content.statistics[-1]
    lines = [
        f"Mean variance: {_variance(final['mean'])}",
        f"Median variance: {_variance(final['median'])}",
    ]
    if not settings.clamp:  # the theorem knows no bounds
        lines.append(f"Mean variance by Theorem 1: {_variance(theory.exact(settings)[0][-1])}")
    remark = "" if settings.adaptive else " (a fixed bw is no part of q)"
    lines.append(f"q = {shown(theory.q_of(settings))}{remark}")
    return Outcome(f"Over {counted(settings.runs, 'run')}, at generation {frame.position:,}", tuple(lines))


def _of_selection(frame: Frame) -> Outcome:
    curves = frame.content.selected
    lines = tuple(
        f"{curve.label}: mean variance {_variance(curve.variance[-1])}; mean best f = {shown(curve.best[-1])}"
        for curve in curves
    )
    return Outcome(f"Over {counted(curves[-1].runs, 'run')}, at generation {frame.position:,}", lines)
