"""The experiments of Tuo et al., section 4."""

from dataclasses import replace
from math import pi
from typing import NamedTuple

from hsgui.analysis.papers.design import ALL, Case, Design, Range, builtin_problem, preset_configs


class _Function(NamedTuple):
    """A function of the paper's Table 1, under its name in our catalogue."""

    name: str
    threshold: float | None  # Table 11's, at D = 100
    bounds: Range | None = None  # where they are not the function's own
    bias: float = 0.0  # what the paper adds to our function's values


_FUNCTIONS = {
    "F1": _Function("ackley", 1e-5, (-15, 30)),
    "F2": _Function("dixon-price", 1),
    "F3": _Function("griewank", 1e-5),
    "F4": _Function("levy", 1e-5),
    "F5": _Function("michalewicz", 5, (-10, pi)),
    "F6": _Function("powell", 1e-2),
    "F7": _Function("rastrigin", 1e-10),
    "F8": _Function("rosenbrock", 200, (-10, 10)),
    "F9": _Function("schwefel-2.26", 1, (-512, 512)),
    "F10": _Function("sphere", 1e-10),
    "F11": _Function("trid", 2e6),
    "F12": _Function("zakharov", 100),
    "F13": _Function("cec2008-f1", 1e-4),
    "F14": _Function("cec2008-f2", 0.1),
    "F15": _Function("cec2008-f3", 5000),
    "F16": _Function("cec2008-f4", 1, (-5.12, 5.12)),
    "F17": _Function("cec2008-f5", 1e-4),
    "F18": _Function("cec2008-f6", 1e-2),
    "F19": _Function("cec2008-f7", 1),
    "F20": _Function("schwefel-2.22", None),
    "F21": _Function("soco-f9", 10),
    "F22": _Function("soco-f10", 1e-3),
    "F23": _Function("soco-f11", 10),
    "F24": _Function("soco-f12", 1e-4, bias=-450),
    "F25": _Function("soco-f13", 200, bias=390),
    "F26": _Function("soco-f14", 200, bias=-330),
    "F27": _Function("soco-f15", 1e-2),
    "F28": _Function("soco-f16", 1e-5, bias=-450),
    "F29": _Function("soco-f17", 100, bias=390),
    "F30": _Function("soco-f18", 1, bias=-330),
    "F31": _Function("soco-f19", 1e-2),
}
_ALGORITHMS = preset_configs("Tuo, Table 4", "hs", "sghs", "nghs", "hstl")
_NOTES = (
    "F16 is Rastrigin and F17 Griewank, as in the results; Table 1 swaps them. Misprinted functions run in their "
    "standard forms, and F21 to F31 as the SOCO suite defines them.",
    "SGHS starts from the means of section 2.2 (HMCR 0.98, PAR 0.9), which Table 4 contradicts.",
)
# Remarks on cells, by the number of variables.
_MISPRINTS: dict[int, dict[tuple[str, str], str]] = {
    50: {("F17", "HSTL"): "The printed mean is one digit short."},
    100: {("F20", ALL): "The paper repeats one number as best, mean, worst, deviation and time."},
    200: {
        ("F2", "HSTL"): "The printed mean is above the printed worst, 50.7.",
        ("F17", "HSTL"): "The printed mean repeats the printed best.",
    },
}


def means(dim: int, data_dir: str | None) -> Design:
    """Return the design of Table 5, 6 or 7: the mean results in 50, 100 or 200 variables."""
    cases = {label: _case(function, dim, data_dir) for label, function in _FUNCTIONS.items()}
    # On these wider ranges the problems state no optimum. Schwefel's is still 0, and no Michalewicz term is below −1.
    cases["F5"] = replace(cases["F5"], optimum=-dim)
    cases["F9"] = replace(cases["F9"], optimum=0.0)
    evaluations = 500 * dim
    notes = [
        f"Mean best value after {evaluations:,} evaluations in {dim} variables, with the paper’s biases.",
        *_NOTES,
        f"F5 is searched in the printed [−10, π], and its gap is taken to the bound −{dim}. F19 has no known optimum.",
    ]
    if _powell_dim(dim) != dim:
        notes.append(f"Powell (F6) takes its variables in fours, so it has {_powell_dim(dim)}.")
    return Design(cases, _ALGORITHMS, evaluations, notes=tuple(notes), remarks=_MISPRINTS[dim])


def memory_sizes(data_dir: str | None) -> Design:
    """Return the design of Table 10: HSTL with memories of 5 to 40, in 50 variables."""
    usual = means(50, data_dir)
    columns = {f"HMS {size}": _ALGORITHMS["HSTL"].restarted({"hms": size}) for size in range(5, 45, 5)}
    notes = (
        *usual.notes,
        "The table numbers 30 functions. Its biases show that it leaves out F20, so we number them as Table 1 does.",
        "Its row for HMS 35 should repeat Table 5’s HSTL, and does not: 2.85e-4 against 1.78e-3 on F1.",
    )
    return replace(usual, configs=columns, notes=notes, remarks={})


def averages(data_dir: str | None) -> Design:
    """Return the design of Table 9, which averages Table 8 over its functions."""
    usual = success(data_dir)
    note = "Table 8, averaged over its functions: 29 here, as F19 is not run. The paper divides by 31."
    return replace(usual, notes=(note, *usual.notes), remarks={})


def success(data_dir: str | None) -> Design:
    """Return the design of Table 8: how often, and how soon, each algorithm reaches a threshold."""
    functions = _FUNCTIONS | {label: _FUNCTIONS[label]._replace(bounds=None) for label in ("F5", "F9")}
    cases = {}
    for label, function in functions.items():
        case = _case(function, 100, data_dir)
        cases[label] = replace(case, threshold=function.threshold, runnable=case.optimum is not None)
    notes = (
        "A run in 100 variables stops when its error falls to the threshold of Table 11, or after 500,000 "
        "evaluations. The text gives no such budget, but the table shows it. Evaluations are the mean over all runs.",
        "Table 11 numbers its thresholds 1 to 30, and Table 8 skips F20. We pair them in order, and read F11’s as 2e6.",
        "An error needs a known optimum, so F5 is searched in [0, π] and F9 in ±500, not the printed wider ranges.",
        "Every printed rate is a multiple of 5%, which suggests 20 runs and not the stated 30.",
        *_NOTES,
    )
    remarks = {
        ("F19", ALL): "The optimum is unknown, and the paper does not say what it measured the error from.",
        ("F27", "HSTL"): "The paper has every run succeed, yet use the whole budget.",
    }
    return Design(cases, _ALGORITHMS, evaluations=500_000, notes=notes, remarks=remarks, stop_at_threshold=True)


def _powell_dim(dim: int) -> int:
    """Round a number of variables down to a multiple of four, which Powell's function needs."""
    return dim - dim % 4


def _case(function: _Function, dim: int, data_dir: str | None) -> Case:
    if function.name == "powell":
        dim = _powell_dim(dim)
    spec = builtin_problem(function.name, dim, function.bounds, data_dir)
    optimum = spec.build().optimum
    return Case(spec, optimum=None if optimum is None else optimum + function.bias, bias=function.bias)
