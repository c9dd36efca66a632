"""Finding out whether the user's files have changed, and whether the new versions work."""

import time
from collections.abc import Sequence

from hsgui.algorithms.user.variant_file import Variant, variant_in
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.run import Run
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.user.problem_file import code_of, function_in
from hsgui.scene.model import CodeVersion, Scene
from hsgui.support import user_code
from hsgui.support.user_code import UserCode

_TRIAL_EVALUATIONS = 200  # after those that fill the memory
_TRIAL_SECONDS = 0.1
_LONGEST_SECONDS = 3.0  # after which a generation that has not returned is stopped


def _try_out(variant: Variant, dim: int) -> None:
    """Run the variant for a moment, so that most mistakes in it are raised before they reach the screen."""
    config = AlgorithmConfig.read(variant)
    plan = Plan(config, seed=0, evaluations=config.hms + _TRIAL_EVALUATIONS)
    run = Run(ProblemSpec.read("sphere", dim).build(), plan, compiled=False, quiet=True)
    run.begin()
    deadline = time.perf_counter() + _TRIAL_SECONDS
    with user_code.within(_LONGEST_SECONDS):
        while not run.finished and time.perf_counter() < deadline:
            run.advance(run.nfev + 1)


def code_behind(version: CodeVersion) -> UserCode:
    """Return the code of a variant or of a problem file's function."""
    code = version.code if isinstance(version, Variant) else code_of(version)
    assert code is not None
    return code


def newer_versions(scene: Scene, versions: Sequence[CodeVersion]) -> dict[CodeVersion, CodeVersion]:
    """Load again those `versions` of `scene.code` whose files have changed. Return the new version of each."""
    found: dict[CodeVersion, CodeVersion] = {}
    for old in versions:
        if code_behind(old).is_untouched():
            continue
        path = scene.code[old]
        new = variant_in(path) if isinstance(old, Variant) else function_in(path)
        if new is not old:
            found[old] = new
            if isinstance(new, Variant):
                _try_out(new, scene.chosen_problem.dim)
    return found
