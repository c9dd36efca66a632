"""The experiment of Wang and Guo, section 4.1."""

from dataclasses import replace
from math import pi

from hsgui.analysis.papers.design import ALL, Case, Design, builtin_problem, preset_configs
from hsgui.analysis.papers.tables import WANG_SWEEPS

# F01 to F14, each with the limit of its range: it is searched between −limit and limit.
_FUNCTIONS = (
    ("ackley", 32.768),
    ("fletcher-powell", pi),
    ("griewank", 600),
    ("penalized-1", 50),
    ("penalized-2", 50),
    ("quartic-noise", 1.28),
    ("rastrigin", 5.12),
    ("rosenbrock", 2.048),
    ("schwefel-2.26", 512),
    ("schwefel-1.2", 100),
    ("schwefel-2.22", 10),
    ("schwefel-2.21", 100),
    ("sphere", 5.12),
    ("step-floor", 5.12),
)
_BY_GENERATIONS = (
    "Each algorithm has 50 generations, as printed. We take that as 100 evaluations for HS, 550 for ES, about 6,050 "
    "for HS/BA and up to 2,550 for the rest. The paper’s times have HS slower than HS/BA, so its HS may have had more."
)
_BY_EVALUATIONS = (
    "This is our own experiment. Each algorithm has 2,550 evaluations, the cost of 50 members and 50 generations of "
    "50. The paper counts generations and makes no claim about equal evaluations, so the cells have no verdicts."
)
_ON_BASELINES = (
    "The paper’s ACO is discrete; ours is the continuous ACOR. The other baselines are our own continuous versions, "
    "with the paper’s settings. It gives no bandwidth, and we use 0.01."
)
_ON_FUNCTIONS = "F04 has the factor π/20 for the printed π/30, and F06 adds its noise once, not once for each variable."
# Remarks on the cells of Tables 3 and 4, by the table's statistic.
_DOUBTS = {
    "mean": {("F04", ALL): "Ratios of 1e31 and more mean that the paper’s ACO averaged almost exactly 0."},
    "best": {
        (function, "PSO"): "Three decimals, unlike the rest of the table: probably a lost exponent."
        for function in ("F04", "F05")
    },
}


def _on_ratios(statistic: str) -> str:
    """Return the note that says what a table's figures are."""
    return (
        f"The {statistic} result in 20 variables, divided by the least in its row. Another winner, or a stronger one, "
        "therefore moves the whole row."
    )


def ratios(statistic: str, equal_evaluations: bool) -> Design:
    """Return the design of Table 3 or 4: the "mean" or "best" results of ten algorithms, divided by the least."""
    cases = {
        f"F{number:02}": Case(builtin_problem(name, 20, (-limit, limit)), optimum=0.0)
        for number, (name, limit) in enumerate(_FUNCTIONS, 1)
    }
    on_budget = _BY_EVALUATIONS if equal_evaluations else _BY_GENERATIONS
    return Design(
        cases=cases,
        configs=preset_configs("Wang, 4.1", "aco", "ba", "bbo", "de", "es", "ga", "hs", "hsba", "pso", "stud-ga"),
        evaluations=2_550,
        notes=(_on_ratios(statistic), on_budget, _ON_BASELINES, _ON_FUNCTIONS),
        remarks=_DOUBTS[statistic],
        generations=None if equal_evaluations else 50,
        normalised=True,
        is_our_own=equal_evaluations,
        ranked=True,
    )


def sweep(number: int, equal_evaluations: bool) -> Design:
    """Return the design of one of Tables 5 to 12: HS/BA with one of its parameters at 0, 0.1 and so on up to 1."""
    parameter, label, statistic = WANG_SWEEPS[number]
    usual = ratios(statistic, equal_evaluations)
    values = [tenths / 10 for tenths in range(11)]
    columns = {f"{label} {value:g}": usual.configs["HS/BA"].restarted({parameter: value}) for value in values}
    doubt = (
        "In our copy, the printed rows jump by factors of thousands between neighbouring values, and repeat entries "
        "along their diagonals. Our runs do neither, and we do not know why."
    )
    on_budget = [_BY_EVALUATIONS] if equal_evaluations else []
    notes = (_on_ratios(statistic), *on_budget, doubt, _ON_FUNCTIONS)
    overlong_rows = ("F01", "F03", "F07", "F08") if number == 10 else ()
    remarks = {(function, ALL): "Our copy has a twelfth entry in this row." for function in overlong_rows}
    return replace(usual, configs=columns, notes=notes, remarks=remarks, ranked=False)
