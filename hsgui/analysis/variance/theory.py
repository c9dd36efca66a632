"""Theorem 1 and Lemma 1.1. In Das's letters: m = HMS, H = HMCR, P = PAR, and the range is [-a, a]."""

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
    h, a = settings.hmcr, settings.half_range
    bw_squared = settings.k**2 * variance if settings.adaptive else settings.fixed_bw * settings.fixed_bw
    return Terms(h * variance, h * (1 - h) * mean_squared, h * settings.par * bw_squared / 3, (1 - h) * a * a / 3)


def exact(settings: VarianceSettings) -> tuple[Floats, Floats]:
    """E[Var] and E[mean²] at each generation. Eq. 5 is linear in the two, so together they close into a recursion."""
    m, first = settings.hms, (settings.spread * settings.half_range) ** 2 / 3
    variance, mean_squared = first * (m - 1) / m, first / m
    curves = np.full((2, settings.generations + 1), np.nan)
    for generation in range(settings.generations + 1):
        if not variance < LARGEST:
            break
        curves[0, generation], curves[1, generation] = variance, mean_squared
        total = sum(terms(settings, variance, mean_squared))
        variance, mean_squared = total * (m - 1) / m, settings.hmcr**2 * mean_squared + total / m
    return curves[0], curves[1]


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
    """Lemma 1.1's q."""
    return (hms - 1) / hms * hmcr * (1 + k**2 * par / 3)


def q_of(settings: VarianceSettings) -> float:
    """With a fixed bandwidth the pitch term adds a constant, and so takes no part in the factor."""
    return float(growth_factor(settings.hms, settings.hmcr, settings.par, settings.k if settings.adaptive else 0.0))


def critical_k(hms: int, hmcr: float, par: float) -> float:
    """The k at which q = 1; infinite if no k reaches it."""
    kept = (hms - 1) / hms * hmcr
    return math.sqrt(3 * (1 / kept - 1) / par) if kept > 0 and par > 0 else math.inf


def initial_variance(settings: VarianceSettings) -> float:
    return (settings.hms - 1) / settings.hms * (settings.spread * settings.half_range) ** 2 / 3


def lemma(settings: VarianceSettings) -> Floats:
    """Eq. 5 without its (1 - H) terms: v0·q^g for an adaptive bandwidth."""
    q, generations = q_of(settings), np.arange(settings.generations + 1)
    added = 0.0 if settings.adaptive else terms(settings, 0, 0).pitch * (settings.hms - 1) / settings.hms
    with np.errstate(over="ignore", invalid="ignore"):
        curve = initial_variance(settings) * q**generations
        if added:
            curve += added * (1 - q**generations) / (1 - q)
    return np.where(curve < LARGEST, curve, np.nan)


def evolution_strategy(settings: VarianceSettings, sigma: float) -> Floats:
    """Eq. 23."""
    kept = (1 - 1 / settings.hms) ** np.arange(settings.generations + 1)
    return kept * initial_variance(settings) + settings.hms * (1 - kept) * sigma**2


def final_level(settings: VarianceSettings) -> float:
    """Where the exact recursion settles; infinite if it never does."""
    m, h = settings.hms, settings.hmcr
    constant = sum(terms(settings, 0.0, 0.0))
    # At rest, v = w(m - 1)/m and s = w/(m(1 - H²)), where w is the sum of the terms.
    fed_back = q_of(settings) + (h / (m * (1 + h)) if h < 1 else 0.0)
    return constant / (1 - fed_back) * (m - 1) / m if fed_back < 1 else math.inf
