"""Every result figure of the five papers, as a scene that draws ours. Lin and Xing print none."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from hsgui.analysis.batch.sweep import Sweep
from hsgui.analysis.papers.reproduction import design_of
from hsgui.analysis.papers.tables import PROPOSED, TABLES, Exhibit
from hsgui.scene.model import Scene
from hsgui.scene.presets import presets
from hsgui.scene.views import CompareScene
from hsgui.support import checks

_SEED = 1


@dataclass(frozen=True)
class PaperFigure(Exhibit):
    """A figure of a paper. Its scene is made only when it is opened."""

    make: Callable[[], Scene]


def _study(table: str, functions: list[str], runs: int) -> CompareScene:
    """Return a study of some of a table's functions, with the table's own settings. The paper's algorithm is first."""
    design = design_of(table, False, None)
    first, *others = (design.cases[name] for name in functions)
    algorithms = sorted(design.configs, key=lambda name: name not in PROPOSED)
    return CompareScene(
        seed=_SEED,
        evaluations=design.evaluations,
        generations=design.generations,
        start=first.start,
        problem=first.problem,
        more_problems=tuple(case.problem for case in others),
        configs=tuple(design.configs[name] for name in algorithms),
        runs=runs,
        threshold=first.threshold,
    )


def _success_against_k(function: str) -> Scene:
    """Return a sweep of EHS's k. It is on one function only, as each has its own asymmetric start."""
    scene = _study("das-2", [function], runs=5)
    ehs = scene.configs[0]
    sweep = Sweep.read(ehs.algorithm, {"parameter": "k", "from": 0.5, "to": 3, "steps": 11})
    return replace(scene, configs=(ehs,), sweeps=(sweep,)).with_display(measure="success")


def _two_pairs_of_lambda() -> Scene:
    scene = _study("gao-1", ["eq. 13"], runs=100)
    hs_de = scene.configs[1]
    return replace(scene, configs=(hs_de, hs_de.restarted({"lambda1": 0.9, "lambda2": 0.1})))


def _variance_curves() -> Scene:
    return _study("tuo-5", ["F10", "F7", "F27"], runs=10).with_display(panels=("variance", "results", "caption"))


def _figure(paper: str, number: str, topic: str, make: Callable[[], Scene]) -> PaperFigure:
    return PaperFigure(name=f"{paper}-figure-{number}", label=f"Figure {number}", topic=topic, make=make)


def _preset_of(view: str, name: str) -> Callable[[], Scene]:
    return lambda: presets(view)[name]


def _study_of(table: str, *functions: str, runs: int) -> Callable[[], Scene]:
    return partial(_study, table, list(functions), runs)


_WANG_FUNCTIONS = (  # Figure n shows the function Fn
    *("Ackley", "Fletcher–Powell", "Griewank", "penalty 1", "penalty 2", "quartic", "Rastrigin", "Rosenbrock"),
    *("Schwefel 2.26", "Schwefel 1.2", "Schwefel 2.22", "Schwefel 2.21", "sphere", "step"),
)
_FIGURES = (
    _figure(
        "das",
        "3",
        "with a fixed bw the variance settles",
        _preset_of("variance", "Figure 3: with a fixed bw it settles"),
    ),
    _figure("das", "4", "variance grows", _preset_of("variance", "Figure 4: k = 1.17 and 1.2")),
    _figure("das", "5a", "with selection, sphere", _preset_of("variance", "Figure 5a: HS and EHS, sphere")),
    _figure("das", "5b", "with selection, Rastrigin", _preset_of("variance", "Figure 5b: HS and EHS, rastrigin")),
    _figure("das", "6a", "Rosenbrock", _study_of("das-2", "f2", runs=3)),
    _figure("das", "6b", "step", _study_of("das-2", "f3", runs=3)),
    _figure("das", "6c", "Schwefel 2.26", _study_of("das-2", "f8", runs=3)),
    _figure("das", "6d", "shifted Rastrigin", _study_of("das-2", "f11", runs=3)),
    _figure("das", "6e", "rotated ellipsoid", _study_of("das-2", "f12", runs=3)),
    _figure("das", "6f", "rotated Griewank", _study_of("das-2", "f13", runs=3)),
    _figure("das", "6g", "composite 1", _study_of("das-2", "f14", runs=3)),
    _figure("das", "6h", "composite 2", _study_of("das-2", "f15", runs=3)),
    _figure("das", "7a", "several k, sphere", _preset_of("variance", "Figure 7a: several k, sphere")),
    _figure("das", "7b", "several k, Rastrigin", _preset_of("variance", "Figure 7b: several k, rastrigin")),
    _figure("das", "8a", "success against k, step", partial(_success_against_k, "f3")),
    _figure("das", "8a2", "success against k, sphere", partial(_success_against_k, "f1")),
    _figure("das", "8b", "success against k, Griewank", partial(_success_against_k, "f6")),
    _figure("das", "8b2", "success against k, Ackley", partial(_success_against_k, "f7")),
    _figure("tuo", "2", "sphere", _study_of("tuo-5", "F10", runs=30)),
    _figure("tuo", "3", "Griewank", _study_of("tuo-5", "F3", runs=30)),
    _figure("tuo", "4", "hybrid 15", _study_of("tuo-5", "F27", runs=30)),
    _figure("tuo", "5", "three functions of 100 variables", _study_of("tuo-6", "F7", "F9", "F31", runs=10)),
    _figure("tuo", "6", "three functions of 200 variables", _study_of("tuo-7", "F18", "F19", "F26", runs=5)),
    _figure("tuo", "7", "variance, on three functions that we chose", _variance_curves),
    *(
        _figure("wang", str(number), function, _study_of("wang-3", f"F{number:02}", runs=100))
        for number, function in enumerate(_WANG_FUNCTIONS, start=1)
    ),
    _figure("gao", "4", "Ackley", _study_of("gao-1", "eq. 6", runs=100)),
    _figure("gao", "5", "Rastrigin", _study_of("gao-1", "eq. 12", runs=100)),
    _figure("gao", "6", "Rosenbrock, with two pairs of λ", _two_pairs_of_lambda),
    _figure("gao", "7", "Himmelblau", _preset_of("niching", "Figure 7: Himmelblau")),
    _figure("gao", "8", "sine peaks", _preset_of("niching", "Figure 8: sine peaks")),
    _figure("gao", "9", "needle", _preset_of("niching", "Figure 9: needle")),
    _figure("gao", "10a", "V too small", _preset_of("niching", "Figure 10a: V too small")),
    _figure("gao", "10b", "V too large", _preset_of("niching", "Figure 10b: V too large")),
)
FIGURES = {figure.name: figure for figure in _FIGURES}


def scene_of_figure(name: str) -> Scene:
    """Return the scene of a figure. Both das-figure-6a and das-6a name one, and das-6 names its first part."""
    wanted = name.strip().lower()
    if "figure" not in wanted:
        wanted = wanted.replace("-", "-figure-", 1)
    if f"{wanted}a" in FIGURES:
        wanted += "a"
    figure = FIGURES[checks.choice("figure", wanted, FIGURES)]
    return replace(figure.make(), title=figure.title).checked()


def scene_of_table(name: str, equal_evaluations: bool = False, fitted: bool = False) -> CompareScene:
    """Return the scene of a paper's table, in quick mode."""
    runs = TABLES[name].quick_runs
    return CompareScene(table=name, seed=_SEED, runs=runs, equal_evaluations=equal_evaluations, fitted=fitted)
