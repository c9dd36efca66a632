"""The numbers behind the landscape, niching and variance views, as tables."""

from collections.abc import Iterator
from math import nan
from typing import NamedTuple

import numpy as np

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.simulation import BAND
from hsgui.engine.run import Run
from hsgui.playback.frame import Frame
from hsgui.scene.views import RaceScene, VarianceScene
from hsgui.tables.sheet import Datum, Sheet

_MARKS = 2048  # evaluations recorded at a time
_SLICE_SECONDS = 0.05


class Rows(NamedTuple):
    rows: list[list[Datum]]
    share: float  # of the whole work, once these rows are made


def _gauges(scene: RaceScene) -> list[str]:
    return list(dict.fromkeys(name for config in scene.configs for name in config.algorithm.gauges))


def generations_header(scene: RaceScene) -> list[str]:
    gauges = [name.lower().replace(" ", "_") for name in _gauges(scene)]
    return ["algorithm", "generation", "evaluations", "best", "worst", "variance", *gauges]


def _samples(run: Run) -> Iterator[np.ndarray]:
    """One for each generation, from the initial memory on. The run's marks are moved along and used again."""
    run.begin()
    yield run.sample()
    while not run.finished:
        run.marks[:], run.state["samples"] = run.nfev + 1 + np.arange(_MARKS), 0
        run.advance_briefly(int(run.marks[-1]), _SLICE_SECONDS)
        samples = run.history[: run.state["samples"]]
        # A generation of several evaluations passes several marks.
        yield samples[np.unique(samples["nfev"], return_index=True)[1]]


def generations(scene: RaceScene) -> Iterator[Rows]:
    """Every generation of each racer in turn. A batch is quick to make, and none is kept."""
    gauges = _gauges(scene)
    for racer, (label, plan) in enumerate(zip(scene.labels(), scene.plans(), strict=True)):
        run, first = Run(scene.problem.build(), plan, np.zeros(_MARKS, np.int64)), 0
        own = [gauges.index(name) for name in run.algorithm.gauges]
        for samples in _samples(run):
            shown = np.full((len(samples), len(gauges)), nan)
            shown[:, own] = samples["gauges"][:, : len(own)]
            values = [run.problem.readable(run.sign * samples[name] + 0.0, blank=True) for name in ("best", "worst")]
            numbers = np.column_stack([*values, samples["variance"], shown]).tolist()
            counted = enumerate(zip(samples["nfev"].tolist(), numbers, strict=True), start=first)
            rows: list[list[Datum]] = [[label, generation, nfev, *row] for generation, (nfev, row) in counted]
            yield Rows(rows, (racer + run.nfev / plan.budget) / len(scene.configs))
            first += len(samples)


def memory_sheet(frame: Frame[RaceScene]) -> Sheet:
    """Each racer's members, numbered as on screen."""
    constrained = frame.snapshots[0].feasible is not None
    variables = [f"x{j + 1}" for j in range(frame.scene.problem.dim)]

    def rows() -> Iterator[list[Datum]]:
        for label, each in zip(frame.scene.labels(), frame.snapshots, strict=True):
            for member, (point, value) in enumerate(
                zip(each.memory, each.problem.readable(each.values, blank=True).tolist(), strict=True)
            ):
                feasible = [int(each.feasible[member])] if constrained else []
                yield [label, each.generation, each.nfev, member + 1, *point.tolist(), value, *feasible]

    return Sheet(
        ["algorithm", "generation", "evaluations", "member", *variables, "f", *["feasible"] * constrained], rows()
    )


def variance_sheet(frame: Frame[VarianceScene]) -> Sheet:
    """The lab's curves, as far as the frame goes."""
    scene, content = frame.scene, frame.content
    if scene.variance.selection:
        return Sheet(
            ("algorithm", "generation", "runs", "mean_variance", "mean_best"),
            (
                [curve.label, generation, curve.runs, *means]
                for curve in content.selected
                for generation, means in enumerate(zip(curve.variance.tolist(), curve.best.tolist(), strict=True))
            ),
        )
    simulated = content.statistics
    columns = {name: simulated[name] for name in ("mean", "stderr", "median")}
    columns |= {
        f"percentile_{100 * share:.0f}": simulated[name] for share, name in zip(BAND, ("low", "high"), strict=True)
    }
    columns["exact"] = theory.exact(scene.variance)[0]
    if scene.variance.adaptive:
        columns["lemma"] = theory.lemma(scene.variance)
    if scene.display.es_sigma is not None:
        columns["evolution_strategy"] = theory.evolution_strategy(scene.variance, scene.display.es_sigma)
    for number, pin in enumerate(scene.pinned, start=1):
        columns |= {f"pin{number}_mean": content.references[pin], f"pin{number}_exact": theory.exact(pin)[0]}
    return Sheet(
        ("generation", *columns),
        (
            [generation, *(float(curve[generation]) if generation < len(curve) else nan for curve in columns.values())]
            for generation in range(len(simulated))
        ),
    )
