"""The experiment of Gao et al., section 5 A."""

from hsgui.analysis.papers.design import ALL, Case, Design, Range, builtin_problem, preset_configs

# The paper gives these as its equations 6 to 16, and we name the rows so.
_FUNCTIONS: tuple[tuple[str, Range | None], ...] = (
    ("ackley", (-32, 32)),
    ("dixon-price", (-10, 10)),
    ("levy-montalvo", (-10, 10)),
    ("michalewicz", None),  # None: the function's own range, which is the paper's
    ("perm", None),
    ("powell", (-4, 5)),
    ("rastrigin", (-5.12, 5.12)),
    ("rosenbrock", (-10, 10)),
    ("sphere", (-100, 100)),
    ("trid", None),
    ("zakharov", (-5, 10)),
)


def means() -> Design:
    """Return the design of Table 1: the mean results of HS and HS-DE."""
    cases = {
        f"eq. {number}": Case.of(builtin_problem(name, 52 if name == "powell" else 50, bounds))
        for number, (name, bounds) in enumerate(_FUNCTIONS, 6)
    }
    notes = (
        "Mean best value after 10,000 evaluations in 50 variables (52 for Powell).",
        "The paper gives no bandwidth, crossover rate or interleaving. We use bw 0.01, CR 0.8, and one improvisation "
        "before each DE sweep. The last two were chosen for their nearness to this table, so agreement in the HS-DE "
        "column is weak evidence.",
        "Ackley, Dixon–Price, Levy and Powell are misprinted, and run in their standard forms. Perm is run as printed.",
    )
    remarks = {
        ("eq. 8", ALL): "The printed figures match the function that hsgui calls levy, not the paper’s equation 8.",
        ("eq. 10", ALL): "Perm in 50 variables has terms of 50¹⁰⁰, which the printed figures do not reflect.",
    }
    columns = preset_configs("Gao, Table 1", "hs", "hsde")
    return Design(cases, columns, evaluations=10_000, notes=notes, remarks=remarks)
