"""The expected population variance without selection: Theorem 1 and Lemma 1.1 of Das et al.

In Das's letters, m = HMS, H = HMCR, P = PAR, and the range is [-a, a].
"""

import math
from typing import NamedTuple

import numpy as np

from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.support.arrays import Floats

LARGEST = 1e300  # a curve ends here


class Terms(NamedTuple):
    """The four terms in the bracket of eq. 5."""

    inherited: float
    off_centre: float
    pitch: float
    random: float


def terms(settings: VarianceSettings, variance: float, mean_squared: float) -> Terms:
    """Return the terms of eq. 5, for a memory with that variance and that square of its mean."""
    h = settings.hmcr
    a = settings.half_range
    bw_squared = settings.k**2 * variance if settings.adaptive else settings.fixed_bw * settings.fixed_bw
    return Terms(
        inherited=h * variance,
        off_centre=h * (1 - h) * mean_squared,
        pitch=h * settings.par * bw_squared / 3,
        random=(1 - h) * a * a / 3,
    )


def exact(settings: VarianceSettings) -> tuple[Floats, Floats]:
    """Return E[Var] and E[mean²] at each generation, by Theorem 1.

    Eq. 5 is linear in the two, so together they close into a recursion.
    """
    m = settings.hms
    uniform_variance = (settings.spread * settings.half_range) ** 2 / 3  # of each value in the initial memory
    variance = uniform_variance * (m - 1) / m
    mean_squared = uniform_variance / m
    variances = np.full(settings.generations + 1, np.nan)
    means_squared = np.full(settings.generations + 1, np.nan)
    for generation in range(settings.generations + 1):
        if not variance < LARGEST:
            break
        variances[generation] = variance
        means_squared[generation] = mean_squared
        total = sum(terms(settings, variance, mean_squared))
        variance = total * (m - 1) / m
        mean_squared = settings.hmcr**2 * mean_squared + total / m
    return variances, means_squared


class StageFactors(NamedTuple):
    """What each stage of a generation multiplies the expected variance by."""

    copying: float
    adjusting: float
    drawing: float


def stage_factors(settings: VarianceSettings, generation: int) -> StageFactors:
    """Split Theorem 1's step into that generation, counted from 1, into three factors.

    With EHS's bandwidth the first two are those of Lemma 1.1. The third is HMCR, plus the terms that the lemma drops.
    """
    variance, mean_squared = (float(curve[generation - 1]) for curve in exact(settings))
    parts = terms(settings, variance, mean_squared)
    remembered = parts.inherited + parts.pitch
    adjusting = remembered / parts.inherited if parts.inherited > 0 else math.nan
    drawing = settings.hmcr * sum(parts) / remembered if remembered > 0 else math.nan
    return StageFactors((settings.hms - 1) / settings.hms, adjusting, drawing)


def growth_factor(hms: int, hmcr: float, par: float | Floats, k: float | Floats) -> float | Floats:
    """Return Lemma 1.1's q, by which each generation multiplies the expected variance."""
    return (hms - 1) / hms * hmcr * (1 + k**2 * par / 3)


def q_of(settings: VarianceSettings) -> float:
    """Return the growth factor q for these settings.

    With a fixed bandwidth the pitch term adds a constant, and so takes no part in the factor.
    """
    return float(growth_factor(settings.hms, settings.hmcr, settings.par, settings.k if settings.adaptive else 0.0))


def critical_k(hms: int, hmcr: float, par: float) -> float:
    """Return the k at which q = 1, or infinity if no k reaches it."""
    kept = (hms - 1) / hms * hmcr
    return math.sqrt(3 * (1 / kept - 1) / par) if kept > 0 and par > 0 else math.inf


def initial_variance(settings: VarianceSettings) -> float:
    return (settings.hms - 1) / settings.hms * (settings.spread * settings.half_range) ** 2 / 3


def lemma(settings: VarianceSettings) -> Floats:
    """Return the variance at each generation by Lemma 1.1, which is eq. 5 without its (1 - H) terms.

    For an adaptive bandwidth that is v0·q^g.
    """
    q = q_of(settings)
    generations = np.arange(settings.generations + 1)
    added = 0.0 if settings.adaptive else terms(settings, 0, 0).pitch * (settings.hms - 1) / settings.hms
    with np.errstate(over="ignore", invalid="ignore"):
        curve = initial_variance(settings) * q**generations
        if added:
            curve += added * (1 - q**generations) / (1 - q)
    return np.where(curve < LARGEST, curve, np.nan)


def evolution_strategy(settings: VarianceSettings, sigma: float) -> Floats:
    """Return the variance at each generation of an evolution strategy that mutates by `sigma` (eq. 23)."""
    kept = (1 - 1 / settings.hms) ** np.arange(settings.generations + 1)
    return kept * initial_variance(settings) + settings.hms * (1 - kept) * sigma**2


def final_level(settings: VarianceSettings) -> float:
    """Return the variance at which the exact recursion settles, or infinity if it never does."""
    m = settings.hms
    h = settings.hmcr
    constant = sum(terms(settings, 0.0, 0.0))
    # At rest, v = w(m - 1)/m and s = w/(m(1 - H²)), where w is the sum of the terms.
    fed_back = q_of(settings) + (h / (m * (1 + h)) if h < 1 else 0.0)
    return constant / (1 - fed_back) * (m - 1) / m if fed_back < 1 else math.inf
