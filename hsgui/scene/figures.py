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


@dataclass(frozen=True)
class PaperFigure(Exhibit):
    make: Callable[[], Scene]


def _preset(view: str, beginning: str) -> Scene:
    return next(scene for name, scene in presets(view).items() if name.startswith(beginning))


def _study(table: str, functions: str, runs: int) -> CompareScene:
    """With a table's own settings."""
    design = design_of(table, False, None)
    first, *others = (design.cases[name] for name in functions.split("|"))
    return CompareScene(
        seed=1,
        evaluations=design.evaluations,
        generations=design.generations,
        start=first.start,
        problem=first.problem,
        more_problems=tuple(case.problem for case in others),
        configs=tuple(design.configs[name] for name in sorted(design.configs, key=lambda name: name not in PROPOSED)),
        runs=runs,
        threshold=first.threshold,
    )


def _against_k(function: str) -> Scene:
    """One function at a time, as each has its own asymmetric start."""
    scene = _study("das-2", function, 5)
    ehs = scene.configs[0]
    sweep = Sweep.read(ehs.algorithm, {"parameter": "k", "from": 0.5, "to": 3, "steps": 11})
    return replace(scene, configs=(ehs,), sweeps=(sweep,)).with_display(measure="success")


def _lambdas() -> Scene:
    scene = _study("gao-1", "eq. 13", 100)
    return replace(scene, configs=(scene.configs[1], scene.configs[1].restarted({"lambda1": 0.9, "lambda2": 0.1})))


def _variances() -> Scene:
    return _study("tuo-5", "F10|F7|F27", 10).with_display(panels=("variance", "results", "caption"))


_DAS_6 = {
    "f2": "Rosenbrock",
    "f3": "step",
    "f8": "Schwefel 2.26",
    "f11": "shifted Rastrigin",
    "f12": "rotated ellipsoid",
    "f13": "rotated Griewank",
    "f14": "composite 1",
    "f15": "composite 2",
}
_DAS_8 = {"a": ("f3", "step"), "a2": ("f1", "sphere"), "b": ("f6", "Griewank"), "b2": ("f7", "Ackley")}
_WANG = (
    "Ackley|Fletcher–Powell|Griewank|penalty 1|penalty 2|quartic|Rastrigin|Rosenbrock|Schwefel 2.26|Schwefel 1.2|"
    "Schwefel 2.22|Schwefel 2.21|sphere|step"
)
_FIGURES: dict[str, dict[str, tuple[str, Callable[[], Scene]]]] = {
    "das": {
        "3": ("with a fixed bw the variance settles", partial(_preset, "variance", "Figure 3")),
        "4": ("variance grows", partial(_preset, "variance", "Figure 4:")),
        "5a": ("with selection, sphere", partial(_preset, "variance", "Figure 5a")),
        "5b": ("with selection, Rastrigin", partial(_preset, "variance", "Figure 5b")),
        **{
            f"6{part}": (name, partial(_study, "das-2", f, 3))
            for part, (f, name) in zip("abcdefgh", _DAS_6.items(), strict=True)
        },
        "7a": ("several k, sphere", partial(_preset, "variance", "Figure 7a")),
        "7b": ("several k, Rastrigin", partial(_preset, "variance", "Figure 7b")),
        **{f"8{part}": (f"success against k, {name}", partial(_against_k, f)) for part, (f, name) in _DAS_8.items()},
    },
    "tuo": {
        "2": ("sphere", partial(_study, "tuo-5", "F10", 30)),
        "3": ("Griewank", partial(_study, "tuo-5", "F3", 30)),
        "4": ("hybrid 15", partial(_study, "tuo-5", "F27", 30)),
        "5": ("three functions of 100 variables", partial(_study, "tuo-6", "F7|F9|F31", 10)),
        "6": ("three functions of 200 variables", partial(_study, "tuo-7", "F18|F19|F26", 5)),
        "7": ("variance, on three functions that we chose", _variances),
    },
    "wang": {
        str(number): (name, partial(_study, "wang-3", f"F{number:02}", 100))
        for number, name in enumerate(_WANG.split("|"), 1)
    },
    "gao": {
        "4": ("Ackley", partial(_study, "gao-1", "eq. 6", 100)),
        "5": ("Rastrigin", partial(_study, "gao-1", "eq. 12", 100)),
        "6": ("Rosenbrock, with two pairs of λ", _lambdas),
        "7": ("Himmelblau", partial(_preset, "niching", "Figure 7")),
        "8": ("sine peaks", partial(_preset, "niching", "Figure 8")),
        "9": ("needle", partial(_preset, "niching", "Figure 9")),
        "10a": ("V too small", partial(_preset, "niching", "Figure 10a")),
        "10b": ("V too large", partial(_preset, "niching", "Figure 10b")),
    },
}
FIGURES = {
    f"{paper}-figure-{number}": PaperFigure(f"{paper}-figure-{number}", f"Figure {number}", title, make)
    for paper, figures in _FIGURES.items()
    for number, (title, make) in figures.items()
}


def scene_of_figure(name: str) -> Scene:
    """Both das-figure-6a and das-6a name a figure, and das-6 its first part."""
    wanted = name.strip().lower() if "figure" in name.lower() else name.strip().lower().replace("-", "-figure-", 1)
    figure = FIGURES[checks.choice("figure", f"{wanted}a" if f"{wanted}a" in FIGURES else wanted, FIGURES)]
    return replace(figure.make(), title=figure.title).checked()


def scene_of_table(name: str, equal_evaluations: bool = False, fitted: bool = False) -> CompareScene:
    runs = TABLES[name].quick_runs
    return CompareScene(table=name, seed=1, runs=runs, equal_evaluations=equal_evaluations, fitted=fitted)
