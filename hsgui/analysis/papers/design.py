"""How a paper describes the experiment behind one of its tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.analysis.batch.runs import Setting, budget_for
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.builtin.instances import OWN
from hsgui.problems.spec import Intervals, ProblemSpec

Range = tuple[float, float]
ALL = "*"  # in place of a column, for a remark on a whole function


@dataclass(frozen=True)
class Case:
    """One of a paper's functions."""

    problem: ProblemSpec
    optimum: float | None  # on the paper's scale
    bias: float = 0.0  # added to our values to put them on that scale
    start: Intervals | None = None
    threshold: float | None = None
    runnable: bool = True

    @classmethod
    def of(cls, problem: ProblemSpec) -> "Case":
        return cls(problem, problem.build().optimum)


@dataclass(frozen=True)
class Design:
    cases: Mapping[str, Case]  # by the paper's number for the function
    configs: Mapping[str, AlgorithmConfig]  # by column; the other columns are only cited
    evaluations: int
    notes: tuple[str, ...]
    remarks: Mapping[tuple[str, str], str] = field(default_factory=dict)  # by function and column
    generations: int | None = None  # in place of `evaluations`
    stop_at_threshold: bool = False
    normalised: bool = False
    is_our_own: bool = False  # the paper ran no such experiment, so its figures are only shown beside ours
    ranked: bool = False  # the paper reports Friedman's test

    def setting(self, case: Case, config: AlgorithmConfig, seed: int) -> Setting:
        budget = self.evaluations if self.generations is None else budget_for(config, self.generations)
        return Setting(
            case.problem, config, budget, seed, case.start, case.threshold, self.stop_at_threshold, self.generations
        )

    def remark(self, function: str, column: str) -> str:
        return " ".join(self.remarks[key] for key in ((function, ALL), (function, column)) if key in self.remarks)


def configs(preset: str, *names: str) -> dict[str, AlgorithmConfig]:
    return {ALGORITHMS[name].label: AlgorithmConfig.read(name, ALGORITHMS[name].presets[preset]) for name in names}


def problem(name: str, dim: int, bounds: Range | None = None, data_dir: str | None = None) -> ProblemSpec:
    """The folder goes only to functions that read it, so that the others keep their saved runs."""
    spec = ProblemSpec.read(name, dim, bounds)
    return spec.edited(data_dir=data_dir) if data_dir is not None and spec.build().instance.note == OWN else spec
