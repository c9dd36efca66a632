"""Finding out whether the user's files have changed, and whether the new versions work."""

import time
from collections.abc import Sequence
from typing import Any

from hsgui.algorithms.user.variant_file import Variant, load_variant
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.run import Run
from hsgui.problems.function import Function
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.user.problem_file import code_of, function_in
from hsgui.scene.model import Scene
from hsgui.support import user_code
from hsgui.support.user_code import UserCode

_TRIAL_GENERATIONS, _TRIAL_SECONDS, _LONGEST_SECONDS = 200, 0.1, 3.0


def _try_out(variant: Variant, dim: int) -> None:
    """A moment's run, which raises most mistakes before they reach the screen."""
    config = AlgorithmConfig.read(variant)
    plan = Plan(config, 0, config.hms + _TRIAL_GENERATIONS)
    run = Run(ProblemSpec.read("sphere", dim).build(), plan, compiled=False, quiet=True)
    run.begin()
    deadline = time.perf_counter() + _TRIAL_SECONDS
    with user_code.within(_LONGEST_SECONDS):
        while not run.finished and time.perf_counter() < deadline:
            run.advance(run.nfev + 1)


def code_behind(version: Variant | Function) -> UserCode:
    """Return the code of a variant or of a problem file's function."""
    code = version.code if isinstance(version, Variant) else code_of(version)
    assert code is not None
    return code


def newer_versions(scene: Scene, versions: Sequence[Any]) -> dict[Any, Any]:
    """For those of `scene.code` whose files now say something else."""
    found: dict[Any, Any] = {}
    for old in versions:
        if code_behind(old).is_untouched():
            continue
        new = (load_variant if isinstance(old, Variant) else function_in)(scene.code[old])
        if new is not old:
            found[old] = new
            if isinstance(new, Variant):
                _try_out(new, scene.chosen_problem.dim)
    return found
