"""`hsgui.variance_growth`: the variance lab, from Python."""

from numpy.typing import ArrayLike

from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.analysis.variance.simulation import VarianceGrowth, simulate_growth
from hsgui.api.argument_types import Flag, Number, WholeNumber
from hsgui.api.arguments import any_seed
from hsgui.support import checks
from hsgui.support.checks import SettingError


def variance_growth(
    hms: WholeNumber = 10,
    hmcr: Number = 0.99,
    par: Number = 0.5,
    k: Number | None = None,
    bw: Number | str | None = None,
    generations: WholeNumber = 100,
    runs: WholeNumber = 2000,
    seed: WholeNumber | None = None,
    *,
    bounds: ArrayLike = (-1.0, 1.0),
    spread: Number = 1.0,
    clamp: Flag = False,
) -> VarianceGrowth:
    """Simulate how improvisation alone changes the variance of the memory, and give the theory beside it.

    There is one variable, and no objective or selection. Each generation improvises `hms` new harmonies, which
    replace the whole memory.

    Parameters
    ----------
    hms : int, default 10
        The number of harmonies in the memory.
    hmcr : float, default 0.99
        The chance that a value is taken from the memory, rather than drawn at random.
    par : float, default 0.5
        The chance that a value from the memory is then pitch-adjusted.
    k : float, optional
        The bandwidth is `k` times the memory's standard deviation, as in EHS. It is 1.17 unless `bw` is given.
    bw : float or str, optional
        A fixed bandwidth, in place of `k`: a length, or a share of the range such as "5%".
    generations : int, default 100
        The number of generations.
    runs : int, default 2000
        The number of independent runs to simulate.
    seed : int, optional
        The same seed gives the same simulation. By default each one differs.
    bounds : (low, high), default (-1, 1)
        The variable's range, from which random values are drawn.
    spread : float, default 1.0
        The share of the range, about its centre, in which the memory starts.
    clamp : bool, default False
        Whether a value beyond a bound is moved to that bound. The theory assumes that it is not.

    Returns
    -------
    VarianceGrowth
        The arrays ``mean``, ``stderr`` and ``median`` from the simulation, and ``exact`` and ``lemma`` from theory.
        Each has ``generations + 1`` values.

    Raises
    ------
    ValueError
        If both `k` and `bw` are given, or a setting is bad.

    Examples
    --------
    Example 1 of Das et al., in which their lemma has the variance grow about ten million times:

    >>> import hsgui
    >>> growth = hsgui.variance_growth(hms=10, hmcr=1, par=0.67, k=1.17, runs=10, seed=1)
    >>> f"{growth.lemma[100] / growth.lemma[0]:.4e}"
    '1.0216e+07'
    """
    if k is not None and bw is not None:
        raise SettingError("give either k or bw, not both")
    given: dict[str, object] = {"hms": hms, "hmcr": hmcr, "par": par, "generations": generations, "runs": runs}
    if k is not None:
        given["k"] = k
    if bw is not None:
        given["bw"] = bw
    settings = VarianceSettings.read(given | {"bounds": bounds, "spread": spread, "clamp": clamp})
    seed = any_seed() if seed is None else checks.count("seed", seed, 0, checks.MAX_SEED)
    return simulate_growth(settings, seed)
