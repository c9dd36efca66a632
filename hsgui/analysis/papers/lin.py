"""The experiment of Lin and Xing, section V."""

from hsgui.analysis.papers.design import ALL, Case, Design, builtin_problem, preset_configs

# f1 to f6, each with the limit of its range: it is searched between −limit and limit.
_FUNCTIONS = (
    ("sphere", 100),
    ("schwefel-1.2", 65),
    ("rosenbrock", 2.048),
    ("rastrigin", 5.12),
    ("griewank", 600),
    ("ackley", 32),
)
_DOUBTS_AT_100 = {
    (function, column): remark
    for column in ("HS", "IHS", "GHS")
    for function, remark in (
        ("f1", "The paper takes this figure from another paper."),
        ("f3", "Within ±2.048 the function never exceeds 386,687, so this figure comes from another range."),
    )
}


def means(dim: int) -> Design:
    """Return the design of Table 3 or 4: the mean results in 30 or 100 variables."""
    cases = {
        f"f{number}": Case.of(builtin_problem(name, dim, (-limit, limit)))
        for number, (name, limit) in enumerate(_FUNCTIONS, 1)
    }
    notes = (
        f"Mean best value after 50,000 evaluations in {dim} variables.",
        "Equation 2 is garbled. We let bw fall geometrically from its largest value to its smallest.",
        "The paper sets significant bests in bold, without naming a test. Our copy lacks the bold, so † is ours alone: "
        "a best mean that differs from the next by the rank-sum test at 5%.",
    )
    columns = preset_configs("Lin, Table 2", "hs", "ihs", "ghs", "ighs1", "ighs2")
    remarks = {("f2", ALL): "Most printed figures fit a range of ±100, not the stated ±65."}
    if dim == 100:
        remarks |= _DOUBTS_AT_100
    return Design(cases, columns, evaluations=50_000, notes=notes, remarks=remarks)
