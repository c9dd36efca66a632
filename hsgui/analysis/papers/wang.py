"""The experiment of Wang and Guo, section 4.1."""

from dataclasses import replace
from math import pi

from hsgui.analysis.papers.design import ALL, Case, Design, configs, problem
from hsgui.analysis.papers.tables import WANG_SWEEPS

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
_READINGS = (
    "The paper’s ACO is discrete; ours is the continuous ACOR. The other baselines are our own continuous versions, "
    "with the paper’s settings. It gives no bandwidth, and we use 0.01.",
    "F04 has the factor π/20 for the printed π/30, and F06 adds its noise once, not once for each variable.",
)
_DOUBTS = {
    "mean": {("F04", ALL): "Ratios of 1e31 and more mean that the paper’s ACO averaged almost exactly 0."},
    "best": {
        (function, "PSO"): "Three decimals, unlike the rest of the table: probably a lost exponent."
        for function in ("F04", "F05")
    },
}


def ratios(statistic: str, equal_evaluations: bool) -> Design:
    cases = {
        f"F{number:02}": Case(problem(name, 20, (-reach, reach)), 0.0)
        for number, (name, reach) in enumerate(_FUNCTIONS, 1)
    }
    notes = (
        f"The {statistic} result in 20 variables, divided by the least in its row. Another winner, or a stronger one, "
        "therefore moves the whole row.",
        _BY_EVALUATIONS if equal_evaluations else _BY_GENERATIONS,
        *_READINGS,
    )
    columns = configs("Wang, 4.1", "aco", "ba", "bbo", "de", "es", "ga", "hs", "hsba", "pso", "stud-ga")
    generations = None if equal_evaluations else 50
    remarks = _DOUBTS[statistic]
    return Design(
        cases, columns, 2_550, notes, remarks, generations, normalised=True, is_our_own=equal_evaluations, ranked=True
    )


def sweep(number: int, equal_evaluations: bool) -> Design:
    """Tables 5 to 12."""
    usual = ratios("best" if number % 2 else "mean", equal_evaluations)
    name, label = WANG_SWEEPS[number - 1 + number % 2]
    columns = {
        f"{label} {tenths / 10:g}": usual.configs["HS/BA"].restarted({name: tenths / 10}) for tenths in range(11)
    }
    doubt = (
        "In our copy, the printed rows jump by factors of thousands between neighbouring values, and repeat entries "
        "along their diagonals. Our runs do neither, and we do not know why."
    )
    remarks = {
        (function, ALL): "Our copy has a twelfth entry in this row." for function in ("F01", "F03", "F07", "F08")
    }
    budget = [_BY_EVALUATIONS] if equal_evaluations else []
    notes = (usual.notes[0], *budget, doubt, *_READINGS[1:])
    return replace(usual, configs=columns, notes=notes, remarks=remarks if number == 10 else {}, ranked=False)
