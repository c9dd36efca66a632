"""The results of a finished scene's many runs, as a table for the students' page."""

import math
from typing import NamedTuple

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.plots.tables.tally_table import Column, columns_of
from hsgui.playback.frame import Frame
from hsgui.playback.seeds.other_seeds import OtherSeeds
from hsgui.playback.seeds.tally import Wins
from hsgui.scene.views import VarianceScene
from hsgui.support.numerals import counted, shown


class Outcome(NamedTuple):
    """A table with a row for each algorithm. Without columns there is nothing to show."""

    heading: str = ""
    names: tuple[str, ...] = ()  # of the rows; a single row has none
    columns: tuple[Column, ...] = ()
    remarks: str = ""


def outcome_of(frame: Frame) -> Outcome:
    """Sum up the frame's many runs: its other seeds, or the variance lab's. A single run has nothing to sum up."""
    if frame.seeds is not None and frame.seeds.count:
        return _of_seeds(frame.seeds)
    if isinstance(frame.scene, VarianceScene):
        settings = frame.scene.variance
        return _of_selection(frame) if settings.selection else _of_lab(frame, settings)
    return Outcome()


def _of_seeds(seeds: OtherSeeds) -> Outcome:
    """Return the tallies of a race over its other seeds."""
    labels = seeds.tallies[0].labels
    return Outcome(
        heading=f"Over {counted(seeds.count, 'seed')}",
        names=labels if len(labels) > 1 else (),
        columns=tuple(column for tally in seeds.tallies for column in columns_of(tally)),
        remarks="".join(tally.remarks for tally in seeds.tallies if isinstance(tally, Wins)),
    )


def _variance(value: float) -> str:
    """Write a variance, which may have overflowed."""
    return shown(value) if math.isfinite(value) else "too large to compute"


def _lab_heading(runs: int, generation: int) -> str:
    return f"Over {counted(runs, 'run')}, at generation {generation:,}"


def _of_lab(frame: Frame, settings: VarianceSettings) -> Outcome:
    """Return the variance lab's final variance without selection, beside the theory's."""
    final = frame.content.statistics[-1]
    columns = [
        Column("Mean variance", [_variance(final["mean"])]),
        Column("Median variance", [_variance(final["median"])]),
    ]
    if not settings.clamp:  # the theorem knows no bounds
        expected_variances, _ = theory.exact(settings)
        columns.append(Column("Mean by Theorem 1", [_variance(expected_variances[-1])]))
    columns.append(Column("q", [shown(theory.q_of(settings))]))
    return Outcome(
        heading=_lab_heading(settings.runs, frame.position),
        columns=tuple(columns),
        remarks="" if settings.adaptive else "Here bw is fixed, so q does not include it.",
    )


def _of_selection(frame: Frame) -> Outcome:
    """Return the variance lab's final variance and best value with selection, in a row for each curve."""
    curves = frame.content.selected
    return Outcome(
        heading=_lab_heading(curves[-1].runs, frame.position),
        names=tuple(curve.label for curve in curves),
        columns=(
            Column("Mean variance", [_variance(curve.variance[-1]) for curve in curves]),
            Column("Mean best f", [shown(curve.best[-1]) for curve in curves]),
        ),
    )
