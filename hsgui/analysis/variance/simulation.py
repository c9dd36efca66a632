"""The engine's own improvisation with selection off.

Coordinates are improvised independently, so each run is one variable of a single search, as in Das's IV-C.
"""

import math
from dataclasses import dataclass

import numpy as np

from hsgui.algorithms.core.operators import improvise, improvise_quickly
from hsgui.algorithms.core.search import CLAMP, ORIGIN, UNBOUNDED, Search, copy_point, new_search
from hsgui.algorithms.core.selection import measure_memory
from hsgui.algorithms.harmony.ehs import follow_spread
from hsgui.analysis.variance import theory
from hsgui.analysis.variance.cloud import CloudRecorder
from hsgui.analysis.variance.histogram import Distribution, Histogram
from hsgui.analysis.variance.renewal import Renewal, Tally, new_tally, note_improvisation
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.engine.kernels import scatter
from hsgui.problems.native import Native
from hsgui.support.arrays import Floats
from hsgui.support.compiling import kernel
from hsgui.support.rng import as_bits, stream

SINGLE_RUNS = 3
BAND = (0.1, 0.9)
STATISTICS = np.dtype(
    [
        *((name, "f8") for name in ("mean", "stderr", "low", "median", "high", "largest_share")),
        ("singles", "f8", SINGLE_RUNS),
    ]
)
_NO_TALLY = new_tally(0, 0, 0.0)


def _start(s: Search, box: Floats) -> None:
    scatter(s, box)
    measure_memory(s)


def _renew(s: Search, fresh: Floats, hmcr: float, par: float, adaptive: bool, k: float, tally: Tally) -> None:
    if adaptive:
        follow_spread(s, k)
    for i in range(s.hms):
        if s.state.watched:
            improvise(s, hmcr, par)
            note_improvisation(s, tally, i)
        else:
            improvise_quickly(s, as_bits(hmcr), as_bits(par), s.state.boundary == CLAMP)
        copy_point(s.candidate, fresh[i])
    for i in range(s.hms):
        copy_point(fresh[i], s.memory[i])
    s.state.variance_is_stale = True
    measure_memory(s)


class Simulation:
    """Only the present populations are held; of past generations, a row of statistics each.

    One that is `watched` also keeps each generation's cloud and histogram.
    """

    def __init__(self, settings: VarianceSettings, seed: int, watched: bool = False) -> None:
        self._watched = watched
        self.clouds = CloudRecorder(settings.hms, settings.generations if watched else 0)
        self._distributions: list[Distribution] = []
        self.settings, self.generation, self.overflowed = settings, 0, False
        self.statistics = np.full(settings.generations + 1, np.nan, STATISTICS)
        bounds = np.tile(settings.bounds, (settings.runs, 1))
        search = new_search(Native(0, np.zeros(0), np.zeros(0)), bounds, settings.hms, stream(seed))
        # Of a trace, `step_in_stages` needs only the origins of one candidate.
        self.search = search._replace(trace=search.trace._replace(origins=np.zeros((1, settings.runs), ORIGIN)))
        self.search.state.boundary = CLAMP if settings.clamp else UNBOUNDED
        self.search.bandwidth[:] = settings.fixed_bw
        box = bounds.mean(axis=1, keepdims=True) + settings.spread * settings.half_range * np.array([-1.0, 1.0])
        kernel(_start, (self.search, box))(self.search, box)
        fresh = np.empty_like(self.search.memory)
        self._arguments = (self.search, fresh, settings.hmcr, settings.par, settings.adaptive, settings.k)
        self._renew = kernel(_renew, (*self._arguments, _NO_TALLY))
        self._record()

    def step(self, tally: Tally = _NO_TALLY) -> None:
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
        return Renewal.of(self.search, tally, cloud, before, float(self.statistics["mean"][self.generation]))

    def distribution_at(self, generation: int) -> Distribution | None:
        """Return the runs' variances at a generation that has been made, or None if they had overflowed by then."""
        return self._distributions[generation] if generation < len(self._distributions) else None

    def _record(self) -> None:
        variances = np.sort(self.search.variance)
        runs, largest = len(variances), variances[-1]
        if not largest < theory.LARGEST:
            self.overflowed = True
            return
        row, scaled = self.statistics[self.generation], variances / (largest or 1.0)
        total = scaled.sum()
        deviations = scaled - total / runs
        row["mean"], row["largest_share"] = largest * total / runs, 1 / total if total else 0.0
        row["stderr"] = largest * (np.square(deviations).sum() / (runs * (runs - 1))) ** 0.5 if runs > 1 else np.nan
        places = np.array([BAND[0], 0.5, BAND[1]]) * (runs - 1)
        row["low"], row["median"], row["high"] = np.interp(places, np.arange(runs), variances)
        row["singles"][:runs] = self.search.variance[:SINGLE_RUNS]
        if self._watched:
            self.clouds.note(self.generation, self.search)
            span = self._distributions[-1].span if self._distributions else (math.inf, -math.inf)
            histogram = Histogram.of(variances)
            median, mean = float(row["median"]), float(row["mean"])
            self._distributions.append(Distribution(histogram, median, mean, histogram.span_with(span)))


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
