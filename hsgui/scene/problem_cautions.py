"""Collecting the cautions about a scene's problems."""

from collections.abc import Callable, Iterable

from hsgui.problems.problem import Problem
from hsgui.problems.thresholds import ABSOLUTE_THRESHOLD, default_threshold, optimum_scale
from hsgui.problems.tolerance_check import loose_tolerances
from hsgui.scene.model import Scene
from hsgui.scene.views import CompareScene
from hsgui.support.cautions import Caution
from hsgui.support.numerals import shown


def _for_each_problem(scene: Scene, find: Callable[[Problem], Iterable[Caution]]) -> list[Caution]:
    """Collect what `find` gives for each problem. If there are several, each caution names its own."""
    cautions = []
    for spec in scene.problems:
        for caution in find(spec.build()):
            prefix = f"{spec.label}: " if len(scene.problems) > 1 else ""
            cautions.append(caution._replace(message=prefix + caution.message))
    return cautions


def reading_cautions(scene: Scene) -> list[Caution]:
    """Return the cautions about how the problems were read. None of their functions is called."""
    return _for_each_problem(scene, _reading_cautions_of)


def _reading_cautions_of(problem: Problem) -> Iterable[Caution]:
    yield from problem.cautions
    if (doubt := problem.spec.doubt) is not None:
        yield Caution("formula", f"{doubt.message}. Until you choose, it runs as it did when it was saved")


def threshold_cautions(scene: CompareScene) -> list[Caution]:
    """Return a caution for each problem whose optimum is too small for the default threshold of `compare`."""

    def too_loose(problem: Problem) -> Iterable[Caution]:
        spec = problem.spec
        if spec.threshold is None and scene.threshold == ABSOLUTE_THRESHOLD > default_threshold(spec):
            cause = (
                f"the threshold of {ABSOLUTE_THRESHOLD:g} is wide for an optimum of size {shown(optimum_scale(spec))}"
            )
            yield Caution(
                "threshold", f"{cause}, so poor runs may count as successes: give threshold=None for 1% of it"
            )

    return _for_each_problem(scene, too_loose)


def tolerance_cautions(scene: Scene) -> list[Caution]:
    """Return a caution for each problem with a constraint that a tolerance swallows. This calls the constraints."""
    return _for_each_problem(scene, loose_tolerances)
