"""The numbers behind the landscape, niching and variance views, as tables."""

from collections.abc import Iterator
from math import nan
from typing import NamedTuple

import numpy as np

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.simulation import BAND
from hsgui.engine.run import Run
from hsgui.playback.frame import Frame
from hsgui.playback.variance import VarianceContent
from hsgui.scene.views import RaceScene, VarianceScene
from hsgui.support.arrays import Floats
from hsgui.tables.sheet import Datum, Sheet

_MARKS = 2048  # evaluations recorded at a time
_SLICE_SECONDS = 0.05


class Rows(NamedTuple):
    """A batch of rows of a long table."""

    rows: list[list[Datum]]
    share: float  # of the whole work, once these rows are made


def _gauges(scene: RaceScene) -> list[str]:
    """Return the names of the quantities that any of the scene's algorithms reports, such as its bandwidth."""
    return list(dict.fromkeys(name for config in scene.configs for name in config.algorithm.gauges))


def generations_header(scene: RaceScene) -> list[str]:
    """Return the column names for `generations`."""
    gauges = [name.lower().replace(" ", "_") for name in _gauges(scene)]
    return ["algorithm", "generation", "evaluations", "best", "worst", "variance", *gauges]


def _samples(run: Run) -> Iterator[np.ndarray]:
    """Run to the end, yielding batches of history with a row for each generation, from the initial memory on.

    A run records a row at each of its marks, so for every batch the marks are moved to the next evaluations.
    """
    run.begin()
    yield run.sample()
    while not run.finished:
        run.marks[:] = run.nfev + 1 + np.arange(_MARKS)
        run.state["samples"] = 0
        run.advance_briefly(int(run.marks[-1]), _SLICE_SECONDS)
        samples = run.history[: run.state["samples"]]
        # A generation of several evaluations passes several marks.
        _, first_of_each = np.unique(samples["nfev"], return_index=True)
        yield samples[first_of_each]


def _measurements(run: Run, samples: np.ndarray, gauges: list[str]) -> list[list[float]]:
    """Return each sample's best and worst f, variance and gauges. A gauge that this algorithm lacks is NaN."""
    own_columns = [gauges.index(name) for name in run.algorithm.gauges]
    readings = np.full((len(samples), len(gauges)), nan)
    readings[:, own_columns] = samples["gauges"][:, : len(own_columns)]
    # Adding 0.0 turns -0.0 into 0.0.
    best = run.problem.readable(run.sign * samples["best"] + 0.0, blank=True)
    worst = run.problem.readable(run.sign * samples["worst"] + 0.0, blank=True)
    return np.column_stack([best, worst, samples["variance"], readings]).tolist()


def generations(scene: RaceScene) -> Iterator[Rows]:
    """Yield a row for every generation of each racer in turn. A batch is quick to make, and none is kept."""
    gauges = _gauges(scene)
    for racer, (label, plan) in enumerate(zip(scene.labels(), scene.plans(), strict=True)):
        run = Run(scene.problem.build(), plan, np.zeros(_MARKS, np.int64))
        generation = 0
        for samples in _samples(run):
            rows: list[list[Datum]] = []
            for nfev, numbers in zip(samples["nfev"].tolist(), _measurements(run, samples, gauges), strict=True):
                rows.append([label, generation, nfev, *numbers])
                generation += 1
            yield Rows(rows, share=(racer + run.nfev / plan.budget) / len(scene.configs))


def memory_sheet(frame: Frame[RaceScene]) -> Sheet:
    """Return a table of each racer's members, numbered as on screen."""
    variables = [f"x{j + 1}" for j in range(frame.scene.problem.dim)]
    header = ["algorithm", "generation", "evaluations", "member", *variables, "f"]
    if frame.snapshots[0].feasible is not None:
        header.append("feasible")
    return Sheet(header, _member_rows(frame))


def _member_rows(frame: Frame[RaceScene]) -> Iterator[list[Datum]]:
    for label, snapshot in zip(frame.scene.labels(), frame.snapshots, strict=True):
        values = snapshot.problem.readable(snapshot.values, blank=True).tolist()
        for member, (point, value) in enumerate(zip(snapshot.memory, values, strict=True)):
            row: list[Datum] = [label, snapshot.generation, snapshot.nfev, member + 1, *point.tolist(), value]
            if snapshot.feasible is not None:
                row.append(int(snapshot.feasible[member]))
            yield row


def variance_sheet(frame: Frame[VarianceScene]) -> Sheet:
    """Return a table of the variance lab's curves, as far as the frame goes."""
    if frame.scene.variance.selection:
        header = ("algorithm", "generation", "runs", "mean_variance", "mean_best")
        return Sheet(header, _rows_with_selection(frame.content))
    curves = _curves_without_selection(frame.scene, frame.content)
    return Sheet(("generation", *curves), _rows_across(curves, len(frame.content.statistics)))


def _rows_with_selection(content: VarianceContent) -> Iterator[list[Datum]]:
    for curve in content.selected:
        for generation, (variance, best) in enumerate(zip(curve.variance.tolist(), curve.best.tolist(), strict=True)):
            yield [curve.label, generation, curve.runs, variance, best]


def _curves_without_selection(scene: VarianceScene, content: VarianceContent) -> dict[str, Floats]:
    """Return the simulated and the theoretical variance at each generation, by column name."""
    simulated = content.statistics
    curves = {name: simulated[name] for name in ("mean", "stderr", "median")}
    for share, name in zip(BAND, ("low", "high"), strict=True):
        curves[f"percentile_{100 * share:.0f}"] = simulated[name]
    curves["exact"], _ = theory.exact(scene.variance)
    if scene.variance.adaptive:
        curves["lemma"] = theory.lemma(scene.variance)
    if scene.display.es_sigma is not None:
        curves["evolution_strategy"] = theory.evolution_strategy(scene.variance, scene.display.es_sigma)
    for number, pin in enumerate(scene.pinned, start=1):
        curves[f"pin{number}_mean"] = content.references[pin]
        curves[f"pin{number}_exact"], _ = theory.exact(pin)
    return curves


def _rows_across(curves: dict[str, Floats], count: int) -> Iterator[list[Datum]]:
    """Yield a row for each of the first `count` generations, with NaN for a curve that has ended."""
    for generation in range(count):
        values = [float(curve[generation]) if generation < len(curve) else nan for curve in curves.values()]
        yield [generation, *values]
