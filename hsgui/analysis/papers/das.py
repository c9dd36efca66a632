"""The experiments of Das et al., sections V and VI."""

from hsgui.analysis.papers.design import ALL, Case, Design, Range, builtin_problem, preset_configs
from hsgui.problems.spec import ProblemSpec

_PRESET = "Das, V-C"
# The runs start beside a bound, where CPSO-H6, DE and ALEP would stick if values were clamped. A value that is drawn
# again depends on neither the bound nor the step that crossed it, so no method can stick, even one with a velocity.
_BOUNDARY = "redraw"
# f1 to f15, with their ranges.
_FUNCTIONS: tuple[tuple[str, Range], ...] = (
    ("sphere", (-100, 100)),
    ("rosenbrock", (-30, 30)),
    ("step", (-100, 100)),
    ("schwefel-1.2", (-100, 100)),
    ("rastrigin", (-5.12, 5.12)),
    ("griewank", (-600, 600)),
    ("ackley", (-32, 32)),
    ("schwefel-2.26", (-500, 500)),
    ("weierstrass", (-0.5, 0.5)),
    ("cec2005-f6", (-100, 100)),
    ("cec2005-f9", (-5, 5)),
    ("cec2005-f3", (-100, 100)),
    ("cec2005-f7", (-600, 600)),
    ("cec2005-f16", (-5, 5)),
    ("cec2005-f18", (-5, 5)),
)
_CONSTRAINED = ("g01", "g10", "g07", "g09", "g13")  # f16 to f20
_NOTES = (
    "The paper starts asymmetrically but gives no ranges. We start in the top quarter of each range, which for f8 "
    "holds the optimum.",
    "The paper does not say what happens at a bound. For every method, we draw a value that leaves its range again at "
    "random, so that none can stick to a bound.",
    "f13 is searched in ±600, because the printed ±100 excludes its optimum.",
    "Every memory holds 50 harmonies, and DE, whose population is not given, has 50 members.",
    "MHS and ALEP are our reconstructions. The paper gives no settings for CPSO-H6, ALEP or G3-PCX, so they have our "
    "readings of their own papers’. No description of LEA could be found, so it is shown as printed and not run.",
    "Our ALEP is probably weaker than the paper’s. Its steps die out unless it is given a least σ, for which we have "
    "no source.",
)
# The cells in which Table III contradicts Table II. If k of 50 runs succeed, and so end near 0, the deviation is at
# least mean·√(k / (50 − k)). Table II prints a smaller one for these.
_CONTRADICTED = {
    "DE": ("f8", "f12"),
    "IHS": ("f4", "f8", "f11", "f14"),
    "GHS": ("f1", "f4", "f6", "f7", "f8", "f9", "f14"),
    "MHS": ("f1", "f4", "f6", "f8", "f9", "f11", "f14"),
    "EHS": ("f2", "f8", "f12", "f14", "f15"),
}


def final_errors(data_dir: str | None) -> Design:
    """Return the design of Table II: the mean final errors."""
    marks = "† marks an algorithm that EHS beats, by the rank-sum test at 5%, and ‡ one that beats EHS."
    notes = ("Mean error after 400,000 evaluations in 50 variables.", marks, *_NOTES)
    remarks = {("f3", ALL): "Our step function has whole values, which could not give most of the printed means."}
    return _unconstrained(data_dir, notes, remarks)


def success(data_dir: str | None) -> Design:
    """Return the design of Table III: how often, and how soon, each algorithm reaches a threshold."""
    notes = (
        "A run succeeds if its error falls to 1e-5 (f1 to f9) or 0.01 (f10 to f15) within 400,000 evaluations, in 50 "
        "variables. Evaluations are the mean over the successful runs.",
        *_NOTES,
    )
    remarks = {
        (function, column): "We cannot reconcile this many successes with Table II’s mean and deviation."
        for column, functions in _CONTRADICTED.items()
        for function in functions
    }
    remarks["f12", "G3-PCX"] = "The printed evaluations exceed the budget."
    return _unconstrained(data_dir, notes, remarks)


def constrained() -> Design:
    """Return the design of Table IV: the results on five constrained problems."""
    cases = {f"f{number}": Case.of(ProblemSpec.read(name)) for number, name in enumerate(_CONSTRAINED, 16)}
    notes = (
        "Each run has 350,000 evaluations, the budget of RY and GA-MGA. The paper stops after 50 generations without "
        "a gain, but does not say how long a generation is, and IHS and GHS need to know their budget in advance. It "
        "reports means of 29,000 to 218,000 evaluations, so ours is the larger allowance.",
        "A run gives its best feasible value, or failing that its best with the static penalty of equation 25. "
        "Feasible means within 1e-8 in all, with 1e-4 allowed on equalities. A value that leaves its range is "
        "clamped, since g01’s optimum lies on the bounds.",
        "RY is our sres; the paper quotes its figures from elsewhere. No description of GA-MGA could be found, so it "
        "is shown as printed and not run.",
    )
    columns = preset_configs(_PRESET, "ehs", "ihs", "ghs") | {"RY": preset_configs("Das, V-D", "sres")["SRES"]}
    return Design(cases, columns, evaluations=350_000, notes=notes)


def _unconstrained(data_dir: str | None, notes: tuple[str, ...], remarks: dict[tuple[str, str], str]) -> Design:
    """Return the experiment that Tables II and III share.

    Runs go on past the threshold, so that one set of them serves both tables.
    """
    cases = {}
    for number, (name, (low, high)) in enumerate(_FUNCTIONS, 1):
        spec = builtin_problem(name, 50, (low, high), data_dir).edited(boundary=_BOUNDARY)
        optimum = spec.build().optimum
        assert optimum is not None
        cases[f"f{number}"] = Case(
            spec,
            optimum=0.0,
            bias=-optimum,  # the paper prints errors, not values
            start=((high / 2, high),),  # the top quarter of the range
            threshold=1e-5 if number < 10 else 1e-2,
        )
    columns = preset_configs(_PRESET, "cpso-h6", "alep", "g3-pcx", "de", "ihs", "ghs", "mhs", "ehs")
    return Design(cases, columns, evaluations=400_000, notes=notes, remarks=remarks)
