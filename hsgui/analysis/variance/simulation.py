"""Simulating the population variance with the engine's own improvisation, and no selection.

Coordinates are improvised independently, so each run is one variable of a single search, as in Das's IV-C.
"""

from dataclasses import dataclass

import numpy as np

from hsgui.algorithms.core.operators import improvise, improvise_quickly
from hsgui.algorithms.core.search import CLAMP, ORIGIN, UNBOUNDED, Search, copy_point, new_search
from hsgui.algorithms.core.selection import measure_memory
from hsgui.algorithms.harmony.ehs import follow_spread
from hsgui.analysis.variance import theory
from hsgui.analysis.variance.cloud import CloudRecorder
from hsgui.analysis.variance.histogram import EMPTY_SPAN, Distribution, Histogram
from hsgui.analysis.variance.renewal import Renewal, Tally, new_tally, note_improvisation
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.engine.kernels import scatter
from hsgui.problems.native import Native
from hsgui.support.arrays import Floats
from hsgui.support.compiling import kernel
from hsgui.support.rng import as_threshold, stream

SINGLE_RUNS = 3  # how many runs have their own curves kept
BAND = (0.1, 0.9)  # the quantiles between which a chart shades the runs
# What is kept of the runs' variances at each generation.
STATISTICS = np.dtype(
    [
        ("mean", "f8"),
        ("stderr", "f8"),  # the standard error of the mean
        ("low", "f8"),  # the lower quantile of BAND
        ("median", "f8"),
        ("high", "f8"),  # the upper quantile of BAND
        ("largest_share", "f8"),  # the largest variance, as a share of their sum
        ("singles", "f8", SINGLE_RUNS),  # the variances of the first runs
    ]
)
_NO_TALLY = new_tally(runs=0, members=0, variance=0.0)


def _start(s: Search, box: Floats) -> None:
    """Fill the memory with random points from the box, and measure its variance."""
    scatter(s, box)
    measure_memory(s)


def _renew(s: Search, fresh: Floats, hmcr: float, par: float, adaptive: bool, k: float, tally: Tally) -> None:
    """Make one generation: improvise a whole new memory in `fresh`, and then replace the old one with it."""
    if adaptive:
        follow_spread(s, k)
    for i in range(s.hms):
        if s.state.watched:
            improvise(s, hmcr, par)
            note_improvisation(s, tally, i)
        else:
            improvise_quickly(s, as_threshold(hmcr), as_threshold(par), s.state.boundary == CLAMP)
        copy_point(s.candidate, fresh[i])
    for i in range(s.hms):
        copy_point(fresh[i], s.memory[i])
    s.state.variance_is_stale = True
    measure_memory(s)


def _search_for(settings: VarianceSettings, seed: int) -> Search:
    """Return a search with a variable for each run, and its initial memory."""
    bounds = np.tile(settings.bounds, (settings.runs, 1))
    no_objective = Native(0, np.zeros(0), np.zeros(0))  # without selection, nothing is evaluated
    search = new_search(no_objective, bounds, settings.hms, stream(seed))
    # Of a trace, `step_in_stages` needs only the origins of one candidate.
    search = search._replace(trace=search.trace._replace(origins=np.zeros((1, settings.runs), ORIGIN)))
    search.state.boundary = CLAMP if settings.clamp else UNBOUNDED
    search.bandwidth[:] = settings.fixed_bw
    centres = bounds.mean(axis=1, keepdims=True)
    start_box = centres + settings.spread * settings.half_range * np.array([-1.0, 1.0])
    start = kernel(_start, (search, start_box))
    start(search, start_box)
    return search


def _fill_statistics(row: np.void, ordered: Floats) -> None:
    """Write the statistics of sorted variances into a row of STATISTICS, except for its single runs."""
    runs = len(ordered)
    largest = ordered[-1]
    scaled = ordered / (largest or 1.0)  # so that sums and squares cannot overflow
    total = scaled.sum()
    deviations = scaled - total / runs
    row["mean"] = largest * total / runs
    row["largest_share"] = 1 / total if total else 0.0
    row["stderr"] = largest * (np.square(deviations).sum() / (runs * (runs - 1))) ** 0.5 if runs > 1 else np.nan
    low, high = BAND
    places = np.array([low, 0.5, high]) * (runs - 1)
    row["low"], row["median"], row["high"] = np.interp(places, np.arange(runs), ordered)


class Simulation:
    """Many runs without selection, which advance together, a generation at each `step`.

    Only the present memories are held. Of each past generation there is a row of `statistics` and, if the simulation
    is `watched`, its cloud and its histogram.
    """

    def __init__(self, settings: VarianceSettings, seed: int, watched: bool = False) -> None:
        self.settings = settings
        self.generation = 0
        self.overflowed = False  # a variance has grown too large, so the later statistics stay NaN
        self.statistics = np.full(settings.generations + 1, np.nan, STATISTICS)
        self.clouds = CloudRecorder(settings.hms, settings.generations if watched else 0)
        self.search = _search_for(settings, seed)
        self._watched = watched
        self._distributions: list[Distribution] = []
        fresh = np.empty_like(self.search.memory)
        self._arguments = (self.search, fresh, settings.hmcr, settings.par, settings.adaptive, settings.k)
        self._renew = kernel(_renew, (*self._arguments, _NO_TALLY))
        self._record()

    def step(self, tally: Tally = _NO_TALLY) -> None:
        """Make the next generation of every run. Only `step_in_stages` gives a tally."""
        self.generation += 1
        if not self.overflowed:
            self._renew(*self._arguments, tally)
            self._record()

    def step_in_stages(self, cloud: Floats) -> Renewal:
        """Make the same next generation as `step`, and say how. `cloud` holds the members on show, as they are now."""
        before = float(self.statistics["mean"][self.generation])
        tally = new_tally(self.settings.runs, len(cloud), before)
        self.search.state.watched = True
        self.step(tally)
        self.search.state.watched = False
        after = float(self.statistics["mean"][self.generation])
        return Renewal.of(self.search, tally, old=cloud, before=before, after=after)

    def distribution_at(self, generation: int) -> Distribution | None:
        """Return the runs' variances at a generation that has been made, or None if they had overflowed by then."""
        return self._distributions[generation] if generation < len(self._distributions) else None

    def _record(self) -> None:
        """Keep what is wanted of the generation that has just been made."""
        variances = np.sort(self.search.variance)
        if not variances[-1] < theory.LARGEST:  # NaN counts as too large
            self.overflowed = True
            return
        row = self.statistics[self.generation]
        _fill_statistics(row, variances)
        row["singles"][: len(variances)] = self.search.variance[:SINGLE_RUNS]
        if self._watched:
            self.clouds.note(self.generation, self.search)
            histogram = Histogram.of(variances)
            span_so_far = self._distributions[-1].span if self._distributions else EMPTY_SPAN
            distribution = Distribution(
                histogram, median=float(row["median"]), mean=float(row["mean"]), span=histogram.span_with(span_so_far)
            )
            self._distributions.append(distribution)


@dataclass(frozen=True, eq=False)
class VarianceGrowth:
    """The variance of the memory in each generation, as `hsgui.variance_growth` returns it.

    Each array has a value for generations 0 to `generations`, and is NaN from wherever it passes 1e300.

    Attributes
    ----------
    mean : ndarray
        The mean of the simulated runs' variances.
    stderr : ndarray
        The standard error of that mean. It is NaN if there is only one run.
    median : ndarray
        The median of the runs' variances.
    exact : ndarray
        The expected variance, by the exact theory. It assumes no clamping.
    lemma : ndarray
        The expected variance, by the lemma of Das et al.

    Examples
    --------
    >>> import hsgui
    >>> growth = hsgui.variance_growth(generations=20, runs=100, seed=1)
    >>> growth.mean.shape
    (21,)
    """

    mean: Floats
    stderr: Floats
    median: Floats
    exact: Floats
    lemma: Floats


def simulate_growth(settings: VarianceSettings, seed: int) -> VarianceGrowth:
    """Simulate every generation, and return the variances beside those that theory predicts."""
    simulation = Simulation(settings, seed)
    for _ in range(settings.generations):
        simulation.step()
    statistics = simulation.statistics
    return VarianceGrowth(
        mean=statistics["mean"].copy(),
        stderr=statistics["stderr"].copy(),
        median=statistics["median"].copy(),
        exact=theory.exact(settings)[0],
        lemma=theory.lemma(settings),
    )
