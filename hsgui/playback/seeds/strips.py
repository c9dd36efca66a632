"""The strip behind each slider: how well the scene's algorithm does at each value of that parameter."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.analysis.batch.statistics import errors
from hsgui.analysis.seeds import SeedRuns
from hsgui.problems.function import LEAST_INFEASIBLE
from hsgui.scene.sliders import Response, heights_of
from hsgui.scene.views import RaceScene
from hsgui.support.arrays import Floats

_SMALLEST_FLOOR = 1e-300  # so that an error of 0 has a logarithm

Places = Sequence[SeedRuns | None]  # the runs at each place along a slider, or None where the value is not allowed


class Strip(NamedTuple):
    """One slider's results."""

    response: Response
    merits: Floats  # at each place; higher is better
    luck: float  # a difference in merit that chance alone would often give
    depends_on: object  # from `strip_dependencies`


def strip_dependencies(scene: RaceScene, parameter: Parameter, value: Value) -> object:
    """Return all that the parameter's strip depends on, to compare between scenes. Its own value is no part of it."""
    config = scene.focused_config.with_changes_from_start(scene.position)
    over_time = [config.settings, *(change.settings for change in config.changes)]
    other_settings = [{**dict(settings), parameter.name: None} for settings in over_time]
    event_times = [event.at for event in config.events]
    is_percentage = isinstance(value, str)
    task = (scene.problem, scene.evaluations, scene.extension, scene.start)
    return config.algorithm, other_settings, event_times, config.moves, task, is_percentage


def peaks_held_strip(places: Places, seeds: int, depends_on: object) -> Strip:
    """Return the strip of the mean number of peaks that the first `seeds` runs hold."""
    held = np.array([runs.held[:seeds].mean() if runs else np.nan for runs in places])
    response = Response(outcomes=held, heights=held, measure="mean peaks held", seeds=seeds)
    return Strip(response, merits=held, luck=1.0, depends_on=depends_on)


def median_strip(scene: RaceScene, places: Places, seeds: int, depends_on: object) -> Strip:
    """Return the strip of the median result of the first `seeds` runs."""
    problem = scene.problem.build()
    costs = np.sort([runs.costs[:seeds] if runs else np.full(seeds, np.nan) for runs in places], axis=1)
    badness = _badness(scene, costs)
    middle = seeds // 2
    medians = costs[:, middle]
    merits = np.where(np.isnan(medians), np.nan, -badness[:, middle])
    finite = badness[np.isfinite(badness)]
    luck = float(np.ptp(np.quantile(finite, (0.25, 0.75)))) if len(finite) else 0.0
    outcomes = problem.readable(-medians if problem.maximize else medians)
    response = Response(outcomes=outcomes, heights=merits, measure="median f", seeds=seeds)
    return Strip(response, merits, luck, depends_on)


def _badness(scene: RaceScene, costs: Floats) -> Floats:
    """Return the error of each cost, in decades if the optimum is known."""
    problem = scene.problem.build()
    floor = max(scene.floor_of(scene.problem), _SMALLEST_FLOOR)
    badness = errors(problem, costs, floor)
    if problem.ranked:  # an infeasible end is as bad as the worst feasible one
        badness = np.minimum(badness, badness[costs <= LEAST_INFEASIBLE].max(initial=floor))
    if problem.optimum is not None:
        badness = np.log10(np.maximum(badness, floor))
    return badness


def on_one_scale(strips: dict[str, Strip]) -> dict[str, Strip]:
    """Return the strips, with the current ones on a shared scale so that the slider which matters most stands out."""
    current = {name: strip for name, strip in strips.items() if strip.response.current}
    if not current:
        return strips
    merits = np.array([strip.merits for strip in current.values()])
    luck = float(np.median([strip.luck for strip in current.values()]))
    rescaled = dict(strips)
    for (name, strip), heights in zip(current.items(), heights_of(merits, luck), strict=True):
        rescaled[name] = strip._replace(response=strip.response._replace(heights=heights))
    return rescaled
