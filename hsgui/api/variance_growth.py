"""`hsgui.variance_growth`: the variance lab, from Python."""

import secrets
from typing import Any

from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.analysis.variance.simulation import VarianceGrowth, simulate_growth
from hsgui.support import checks
from hsgui.support.checks import SettingError


def variance_growth(
    hms: int = 10,
    hmcr: float = 0.99,
    par: float = 0.5,
    k: float | None = None,
    bw: float | str | None = None,
    generations: int = 100,
    runs: int = 2000,
    seed: int | None = None,
    *,
    bounds: tuple[float, float] = (-1.0, 1.0),
    spread: float = 1.0,
    clamp: bool = False,
) -> VarianceGrowth:
    """The population variance when a whole memory is improvised each generation, simulated and in theory.

    Give `k` for EHS's bandwidth (1.17 by default) or `bw` for a fixed one. The theory assumes no clamping.

    >>> growth = variance_growth(hms=10, hmcr=1, par=0.67, k=1.17, runs=10, seed=1)
    >>> f"{growth.lemma[100] / growth.lemma[0]:.4e}"
    '1.0216e+07'
    """
    if k is not None and bw is not None:
        raise SettingError("give either k or bw, not both")
    given: dict[str, Any] = {"hms": hms, "hmcr": hmcr, "par": par, "generations": generations, "runs": runs}
    given |= {name: value for name, value in (("k", k), ("bw", bw)) if value is not None}
    settings = VarianceSettings.read(given | {"bounds": bounds, "spread": spread, "clamp": clamp})
    seed = secrets.randbits(63) if seed is None else checks.count("seed", seed, 0, checks.MAX_SEED)
    return simulate_growth(settings, seed)
