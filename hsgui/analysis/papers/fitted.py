"""Second readings: what the authors seem really to have run. Each was found by trying settings until a table fitted."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from hsgui.analysis.papers.design import Case, problem
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.spec import ProblemSpec

Change = Callable[[Case, AlgorithmConfig], tuple[Case, AlgorithmConfig]]
WARNING = (
    "As probably run: these readings were fitted after seeing the tables, so agreement under them is weak evidence."
)


@dataclass(frozen=True)
class Reading:
    """Cells are named by patterns of table/function/column."""

    text: str
    cells: tuple[str, ...]
    found_on: tuple[str, ...]  # the cells that were looked at in finding it
    change: Change

    def applies(self, cell: str) -> bool:
        return any(fnmatchcase(cell, pattern) for pattern in self.cells)

    def concerns(self, table: str) -> bool:
        return any(fnmatchcase(table, pattern.partition("/")[0]) for pattern in self.cells)

    def was_fitted_to(self, cell: str) -> bool:
        return any(fnmatchcase(cell, pattern) for pattern in self.found_on)


def _within(reach: float) -> Change:
    return lambda case, config: (replace(case, problem=case.problem.edited(bounds=(-reach, reach))), config)


def _with(**options: float) -> Change:
    return lambda case, config: (case, config.restarted(options))


def _inverted_bandwidth(case: Case, config: AlgorithmConfig) -> tuple[Case, AlgorithmConfig]:
    low, high = case.problem.build().bounds[0].tolist()
    return case, config.restarted({"bw_max": max(1 / (20 * (high - low)), float(dict(config.settings)["bw_min"]))})


def _sum_of_squares(case: Case, config: AlgorithmConfig) -> tuple[Case, AlgorithmConfig]:
    spec = ProblemSpec.read(formula="sum((n - i + 1) * x_i^2)", dim=case.problem.dim, bounds=case.problem.bounds)
    return replace(case, problem=spec), config


def _sphere_on(share: float) -> Change:
    def change(case: Case, config: AlgorithmConfig) -> tuple[Case, AlgorithmConfig]:
        spec = problem("cec2008-f1", int(share * case.problem.dim), data_dir=case.problem.data_dir)
        return replace(case, problem=spec, bias=0.0), config

    return change


def _other_levy(case: Case, config: AlgorithmConfig) -> tuple[Case, AlgorithmConfig]:
    return replace(case, problem=problem("levy", case.problem.dim, (-10, 10))), config


# They are applied in this order: a range comes before a bandwidth that depends on it.
READINGS = (
    Reading(
        "ALEP with a least σ of 3.5e-3",
        ("das-[23]/*/ALEP",),
        ("das-?/f1/*", "das-?/f7/*"),
        _with(floor=3.5e-3),
    ),
    Reading(
        "RY with Pf = 0.45, not 0.475", ("das-4/*/RY",), ("das-4/f17/*", "das-4/f19/*", "das-4/f20/*"), _with(pf=0.45)
    ),
    Reading("The sphere in ±5.12, in Table 3", ("lin-3/f1/*",), ("lin-3/f1/HS", "lin-3/f1/[IG]HS"), _within(5.12)),
    Reading("Schwefel 1.2 in ±100", ("lin-?/f2/*",), ("lin-4/f2/*", "lin-3/f2/IHS"), _within(100)),
    Reading(
        "Rosenbrock in ±30, for HS, IHS and GHS",
        ("lin-?/f3/HS", "lin-?/f3/[IG]HS"),
        ("lin-4/*", "lin-3/*/IHS"),
        _within(30),
    ),
    Reading("IHS with bw max = 1/(20(U − L))", ("lin-?/*/IHS",), ("lin-3/*",), _inverted_bandwidth),
    Reading("IGHS2 with bw min = 1e-4", ("lin-?/*/IGHS2",), ("lin-3/f[26]/*",), _with(bw_min=1e-4)),
    Reading("IGHS2’s f2 is ΣΣxⱼ², in Table 3", ("lin-3/f2/IGHS2",), ("*",), _sum_of_squares),
    Reading(
        "HSTL’s bandwidth falls with t/T, not its root", ("tuo-*/HSTL", "tuo-10/*"), ("tuo-5/*",), _with(bw_power=1)
    ),
    Reading("HS with bw = 0", ("tuo-*/HS",), ("tuo-5/*",), _with(bw=0)),
    Reading("F20 in ±100", ("tuo-*/F20/*",), ("tuo-5/*/NGHS",), _within(100)),
    Reading(
        "F24 is the sphere alone, on ¾ of the variables", ("tuo-*/F24/*",), ("tuo-[567]/*/NGHS",), _sphere_on(0.75)
    ),
    Reading(
        "F28 is the sphere alone, on ¼ of the variables", ("tuo-*/F28/*",), ("tuo-[567]/*/NGHS",), _sphere_on(0.25)
    ),
    Reading("Levy is the function that hsgui calls levy", ("gao-1/eq. 8/*",), ("*",), _other_levy),
    Reading("Zakharov in ±10", ("gao-1/eq. 16/*",), ("*/HS",), _within(10)),
)


def has_readings(table: str) -> bool:
    return any(each.concerns(table) for each in READINGS)
