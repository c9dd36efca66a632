"""`hsgui.show`: the window, on a function from Python."""

import threading
from collections.abc import Callable, Mapping
from typing import Any

from hsgui import user_code
from hsgui.checks import SettingError
from hsgui.engine.optimize import Result, as_plan, as_spec, check_callback, result_of, wants_to_stop
from hsgui.gui.app import Opening, launch
from hsgui.rng import fresh_seed
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene


def show(
    fun: Callable[..., Any],
    bounds: Any = None,
    method: Any = "ehs",
    *,
    max_evals: int = 10_000,
    seed: int | None = None,
    options: Mapping[str, Any] | None = None,
    maximize: bool | None = None,
    start: Any = None,
    args: tuple[Any, ...] = (),
    x0: Any = None,
    integrality: Any = None,
    choices: Mapping[int, Any] | None = None,
    constraints: Any = (),
    callback: Callable[[Result], Any] | None = None,
    boundary: str = "clamp",
) -> None:
    """Open the app on the run that `optimize` would make, and return once it is closed.

    `callback` is called for each frame that is played, and pauses the run by returning true.
    """
    check_callback(callback)
    if threading.current_thread() is not threading.main_thread() or user_code.is_loading():
        raise SettingError('show() cannot open a window from here: put it under if __name__ == "__main__":')
    plan = as_plan(method, options, fresh_seed() if seed is None else seed, max_evals, start)
    given = {"args": args, "constraints": constraints, "integrality": integrality, "choices": choices, "x0": x0}
    problem = as_spec(fun, bounds, maximize, boundary, **given)
    scene = Scene(
        seed=plan.seed, evaluations=plan.evaluations, start=plan.start, problem=problem, entrants=(plan.entrant,)
    )

    def on_frame(frame: Frame) -> bool:
        return callback is not None and bool(frame.snapshots) and wants_to_stop(callback, result_of(frame.explained))

    launch(Opening(scene.checked(), on_frame=on_frame), may_exit=False)
