"""`hsgui.show`: the window, on a function from Python."""

import sys
import threading
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from hsgui.api.arguments import as_plan, as_spec
from hsgui.api.scipy_habits import explaining_scipy_keywords, read_callback, read_seed
from hsgui.engine.optimize import result_of, wants_to_stop
from hsgui.gui.app import Opening, launch
from hsgui.playback.frame import Frame
from hsgui.scene.model import Scene
from hsgui.support import files, user_code
from hsgui.support.cautions import warn
from hsgui.support.checks import SettingError
from hsgui.support.rng import fresh_seed


def _note_sources(fun: Callable[..., Any]) -> None:
    """Keep the window's exports off the calling script, and off the file that defines `fun`."""
    for module_name in ("__main__", getattr(fun, "__module__", "")):
        if source := getattr(sys.modules.get(module_name), "__file__", None):
            files.note_input(Path(source))


@explaining_scipy_keywords
def show(
    fun: Callable[..., Any],
    bounds: Any = None,
    method: Any = "ehs",
    *,
    max_evals: int = 10_000,
    seed: Any = None,
    options: Mapping[str, Any] | None = None,
    maximize: bool | None = None,
    start: Any = None,
    args: Any = (),
    x0: Any = None,
    integrality: Any = None,
    choices: Mapping[int, Any] | None = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    boundary: str = "clamp",
    rng: Any = None,
    feasibility_tolerance: float | None = None,
    equality_tolerance: float | None = None,
) -> None:
    """Open the app on the run that `optimize` would make, and return once it is closed.

    The arguments are those of `optimize`, except that `callback` is called for each frame that is played, and pauses
    the run by returning true.
    """
    on_result = read_callback(callback)
    if threading.current_thread() is not threading.main_thread() or user_code.is_loading():
        raise SettingError('show() cannot open a window from here: put it under if __name__ == "__main__":')
    seed = read_seed(seed, rng)
    plan = as_plan(method, options, fresh_seed() if seed is None else seed, max_evals, start)
    problem = as_spec(
        fun,
        bounds,
        maximize=maximize,
        boundary=boundary,
        args=args,
        constraints=constraints,
        integrality=integrality,
        choices=choices,
        x0=x0,
        feasibility_tolerance=feasibility_tolerance,
        equality_tolerance=equality_tolerance,
    )
    warn(problem.build().cautions)
    scene = Scene(
        seed=plan.seed, evaluations=plan.evaluations, start=plan.start, problem=problem, configs=(plan.config,)
    )

    def on_frame(frame: Frame) -> bool:
        return on_result is not None and bool(frame.snapshots) and wants_to_stop(on_result, result_of(frame.explained))

    _note_sources(fun)
    launch(Opening(scene.checked(), on_frame=on_frame), may_exit=False)
