"""The description of the experiment behind a paper's table. Each paper has a module that makes its designs."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.analysis.batch.runs import Setting, budget_for
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.function import DataSource
from hsgui.problems.spec import Intervals, ProblemSpec

Range = tuple[float, float]
ALL = "*"  # in place of a column, for a remark on a whole function


@dataclass(frozen=True)
class Case:
    """One of a paper's functions, with the conditions under which it is run."""

    problem: ProblemSpec
    optimum: float | None  # on the paper's scale
    bias: float = 0.0  # added to our values to put them on that scale
    start: Intervals | None = None  # the box of the initial memory, if not the whole range
    threshold: float | None = None  # a run succeeds when it comes this near to the optimum
    runnable: bool = True  # if not, its row is shown only as printed

    @classmethod
    def of(cls, problem: ProblemSpec) -> "Case":
        """Return the case of a problem that has its own optimum, and no bias."""
        return cls(problem, problem.build().optimum)


@dataclass(frozen=True)
class Design:
    """The experiment behind one table: which algorithms run on which functions, and for how long."""

    cases: Mapping[str, Case]  # by the paper's number for the function
    configs: Mapping[str, AlgorithmConfig]  # by column; a column that has none is shown only as printed
    evaluations: int
    notes: tuple[str, ...]  # on the whole table
    remarks: Mapping[tuple[str, str], str] = field(default_factory=dict)  # on single cells, by function and column
    generations: int | None = None  # in place of `evaluations`
    stop_at_threshold: bool = False
    normalised: bool = False  # each figure is divided by the least of its row
    is_our_own: bool = False  # the paper ran no such experiment, so its figures are only shown beside ours
    ranked: bool = False  # the paper reports Friedman's test

    def setting(self, case: Case, config: AlgorithmConfig, seed: int) -> Setting:
        """Return the setting whose runs fill the cell of that function and algorithm."""
        return Setting(
            problem=case.problem,
            config=config,
            evaluations=self.evaluations if self.generations is None else budget_for(config, self.generations),
            seed=seed,
            start=case.start,
            threshold=case.threshold,
            stop_at_threshold=self.stop_at_threshold,
            generations=self.generations,
        )

    def remark(self, function: str, column: str) -> str:
        """Return any remark on a cell's function, followed by any on the cell itself."""
        return " ".join(self.remarks[key] for key in ((function, ALL), (function, column)) if key in self.remarks)


def preset_configs(preset: str, *names: str) -> dict[str, AlgorithmConfig]:
    """Return the named algorithms, each with the settings of its preset of that name, by their labels."""
    return {ALGORITHMS[name].label: AlgorithmConfig.read(name, ALGORITHMS[name].presets[preset]) for name in names}


def builtin_problem(name: str, dim: int, bounds: Range | None = None, data_dir: str | None = None) -> ProblemSpec:
    """Return a function of the catalogue, with its official data from `data_dir` if it has any.

    The folder goes only to functions that read it, so that the others keep their saved runs.
    """
    spec = ProblemSpec.read(name, dim, bounds)
    if data_dir is not None and spec.build().instance.data_source is DataSource.STAND_IN:
        return spec.edited(data_dir=data_dir)
    return spec
