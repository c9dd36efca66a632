"""Second readings of the papers: what their authors seem really to have run.

A reading is a guess that some setting differed from the one that the paper states. Each was found by trying settings
until a table fitted, so none is used unless the user asks for them.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from hsgui.analysis.papers.design import Case, builtin_problem
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.spec import ProblemSpec

Change = Callable[[Case, AlgorithmConfig], tuple[Case, AlgorithmConfig]]
WARNING = (
    "As probably run: these readings were fitted after seeing the tables, so agreement under them is weak evidence."
)


@dataclass(frozen=True)
class Reading:
    """One guess at what a paper's authors ran, and the cells that it changes.

    A cell's name is table/function/column, and cells are chosen by shell-style patterns such as "lin-?/f2/*".
    """

    text: str
    cells: tuple[str, ...]  # the cells that it changes
    found_on: tuple[str, ...]  # the cells that were looked at in finding it
    change: Change

    def applies(self, cell: str) -> bool:
        """Return whether it changes the cell with that name."""
        return any(fnmatchcase(cell, pattern) for pattern in self.cells)

    def concerns(self, table: str) -> bool:
        """Return whether it changes any cell of that table."""
        return any(fnmatchcase(table, pattern.partition("/")[0]) for pattern in self.cells)

    def was_fitted_to(self, cell: str) -> bool:
        return any(fnmatchcase(cell, pattern) for pattern in self.found_on)


def _within(limit: float) -> Change:
    """Return a change that searches the function between −limit and limit."""

    def change(case: Case, config: AlgorithmConfig) -> tuple[Case, AlgorithmConfig]:
        return replace(case, problem=case.problem.edited(bounds=(-limit, limit))), config

    return change


def _with_settings(**settings: float) -> Change:
    """Return a change that gives the algorithm these settings."""
    return lambda case, config: (case, config.restarted(settings))


def _inverted_bandwidth(case: Case, config: AlgorithmConfig) -> tuple[Case, AlgorithmConfig]:
    """Set the largest bandwidth to 1/(20(U − L)) for the range [L, U], but no lower than the smallest."""
    low, high = case.problem.build().bounds[0].tolist()
    bw_min = float(dict(config.settings)["bw_min"])
    return case, config.restarted({"bw_max": max(1 / (20 * (high - low)), bw_min)})


def _sum_of_squares(case: Case, config: AlgorithmConfig) -> tuple[Case, AlgorithmConfig]:
    """Put the double sum ΣΣxⱼ², in which xᵢ² appears n − i + 1 times, in place of the function."""
    spec = ProblemSpec.read(formula="sum((n - i + 1) * x_i^2)", dim=case.problem.dim, bounds=case.problem.bounds)
    return replace(case, problem=spec), config


def _sphere_on(share: float) -> Change:
    """Return a change that puts the shifted sphere, on that share of the variables, in place of the function."""

    def change(case: Case, config: AlgorithmConfig) -> tuple[Case, AlgorithmConfig]:
        spec = builtin_problem("cec2008-f1", int(share * case.problem.dim), data_dir=case.problem.data_dir)
        return replace(case, problem=spec, bias=0.0), config

    return change


def _other_levy(case: Case, config: AlgorithmConfig) -> tuple[Case, AlgorithmConfig]:
    return replace(case, problem=builtin_problem("levy", case.problem.dim, (-10, 10))), config


# They are applied in this order: a range comes before a bandwidth that depends on it.
READINGS = (
    Reading(
        "ALEP with a least σ of 3.5e-3",
        cells=("das-[23]/*/ALEP",),
        found_on=("das-?/f1/*", "das-?/f7/*"),
        change=_with_settings(floor=3.5e-3),
    ),
    Reading(
        "RY with Pf = 0.45, not 0.475",
        cells=("das-4/*/RY",),
        found_on=("das-4/f17/*", "das-4/f19/*", "das-4/f20/*"),
        change=_with_settings(pf=0.45),
    ),
    Reading(
        "The sphere in ±5.12, in Table 3",
        cells=("lin-3/f1/*",),
        found_on=("lin-3/f1/HS", "lin-3/f1/[IG]HS"),
        change=_within(5.12),
    ),
    Reading(
        "Schwefel 1.2 in ±100",
        cells=("lin-?/f2/*",),
        found_on=("lin-4/f2/*", "lin-3/f2/IHS"),
        change=_within(100),
    ),
    Reading(
        "Rosenbrock in ±30, for HS, IHS and GHS",
        cells=("lin-?/f3/HS", "lin-?/f3/[IG]HS"),
        found_on=("lin-4/*", "lin-3/*/IHS"),
        change=_within(30),
    ),
    Reading(
        "IHS with bw max = 1/(20(U − L))",
        cells=("lin-?/*/IHS",),
        found_on=("lin-3/*",),
        change=_inverted_bandwidth,
    ),
    Reading(
        "IGHS2 with bw min = 1e-4",
        cells=("lin-?/*/IGHS2",),
        found_on=("lin-3/f[26]/*",),
        change=_with_settings(bw_min=1e-4),
    ),
    Reading(
        "IGHS2’s f2 is ΣΣxⱼ², in Table 3",
        cells=("lin-3/f2/IGHS2",),
        found_on=("*",),
        change=_sum_of_squares,
    ),
    Reading(
        "HSTL’s bandwidth falls with t/T, not its root",
        cells=("tuo-*/HSTL", "tuo-10/*"),
        found_on=("tuo-5/*",),
        change=_with_settings(bw_power=1),
    ),
    Reading(
        "HS with bw = 0",
        cells=("tuo-*/HS",),
        found_on=("tuo-5/*",),
        change=_with_settings(bw=0),
    ),
    Reading(
        "F20 in ±100",
        cells=("tuo-*/F20/*",),
        found_on=("tuo-5/*/NGHS",),
        change=_within(100),
    ),
    Reading(
        "F24 is the sphere alone, on ¾ of the variables",
        cells=("tuo-*/F24/*",),
        found_on=("tuo-[567]/*/NGHS",),
        change=_sphere_on(0.75),
    ),
    Reading(
        "F28 is the sphere alone, on ¼ of the variables",
        cells=("tuo-*/F28/*",),
        found_on=("tuo-[567]/*/NGHS",),
        change=_sphere_on(0.25),
    ),
    Reading(
        "Levy is the function that hsgui calls levy",
        cells=("gao-1/eq. 8/*",),
        found_on=("*",),
        change=_other_levy,
    ),
    Reading(
        "Zakharov in ±10",
        cells=("gao-1/eq. 16/*",),
        found_on=("*/HS",),
        change=_within(10),
    ),
)


def has_readings(table: str) -> bool:
    return any(each.concerns(table) for each in READINGS)
