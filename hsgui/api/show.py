"""`hsgui.show`: the window, on a function from Python."""

import sys
import threading
from pathlib import Path

from numpy.typing import ArrayLike

from hsgui.api.argument_types import (
    Bounds,
    Callback,
    Choices,
    Constraints,
    Flag,
    Method,
    Number,
    Objective,
    Options,
    Rng,
    Seed,
    WholeNumber,
)
from hsgui.api.arguments import read_request
from hsgui.api.scipy_habits import explaining_scipy_keywords
from hsgui.engine.optimize import result_of, wants_to_stop
from hsgui.gui.app import Opening, launch
from hsgui.playback.frame import Frame
from hsgui.problems.problem import Problem
from hsgui.scene.views import LandscapeScene
from hsgui.support import files, user_code
from hsgui.support.cautions import warn
from hsgui.support.checks import SettingError
from hsgui.support.rng import fresh_seed


def _protect_sources(fun: Objective) -> None:
    """Stop the window's exports from overwriting the calling script, or the file that defines `fun`."""
    for module_name in ("__main__", getattr(fun, "__module__", "")):
        if source := getattr(sys.modules.get(module_name), "__file__", None):
            files.note_input(Path(source))


@explaining_scipy_keywords
def show(
    fun: Objective | Problem,
    bounds: Bounds | None = None,
    method: Method = "ehs",
    *,
    max_evals: WholeNumber = 10_000,
    seed: Seed | None = None,
    options: Options | None = None,
    maximize: Flag | None = None,
    start: ArrayLike | None = None,
    args: object = (),
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
    choices: Choices | None = None,
    constraints: Constraints | None = (),
    callback: Callback | None = None,
    boundary: str = "clamp",
    rng: Rng | None = None,
    feasibility_tolerance: Number | None = None,
    equality_tolerance: Number | None = None,
) -> None:
    """Open the app on the run that `optimize` would make, and return once the window is closed.

    The values that `fun` gave are remembered, so rewinding calls it no more. An exception that it raises pauses the
    run, and the window shows the line.

    Parameters
    ----------
    fun : callable or Problem
        The objective, ``fun(x, *args) -> float``, or a built-in problem from `hsgui.problem`.
    bounds : sequence of (low, high), or scipy.optimize.Bounds, optional
        A finite range for each variable. A built-in problem has bounds of its own.
    method : str or Variant, default "ehs"
        A name from ``hsgui list algorithms``, or what `load_variant` returns.
    max_evals : int, default 10000
        The number of points to evaluate, the initial memory included.
    seed : int or numpy.random.Generator, optional
        The same whole number gives the same run as in `optimize`. By default it is new, and the window shows it.
    options, maximize, start, args, x0, integrality, choices, constraints : optional
        As in `optimize`.
    callback : callable, optional
        ``callback(intermediate_result)`` or ``callback(xk, convergence)``, called for each frame that is played, which
        may be several generations on from the last. It pauses the run by returning true or raising StopIteration.
    boundary, rng, feasibility_tolerance, equality_tolerance : optional
        As in `optimize`.

    Returns
    -------
    None
        To keep a result, save it in `callback`, or call `optimize` with the same arguments and seed.

    Raises
    ------
    ValueError
        If a setting is bad, or if the call is not on the main thread, or comes from a file that hsgui is loading.

    Examples
    --------
    >>> import hsgui
    >>> def bowl(x):
    ...     return (x[0] - 1) ** 2 + x[1] ** 2
    >>> hsgui.show(bowl, [(-5, 5), (-5, 5)], method="hs", max_evals=500, seed=1)
    """
    if threading.current_thread() is not threading.main_thread() or user_code.is_loading():
        raise SettingError('show() cannot open a window from here: put it under if __name__ == "__main__":')
    spec, plan, on_result = read_request(locals(), new_seed=fresh_seed)  # the locals are just the arguments so far
    warn(spec.build().cautions)
    scene = LandscapeScene(
        seed=plan.seed, evaluations=plan.evaluations, start=plan.start, problem=spec, configs=(plan.config,)
    )

    def should_pause(frame: Frame) -> bool:
        if on_result is None or not frame.snapshots:
            return False
        return wants_to_stop(on_result, result_of(frame.explained))

    _protect_sources(fun)
    launch(Opening(scene.checked(), on_frame=should_pause), may_exit=False)
