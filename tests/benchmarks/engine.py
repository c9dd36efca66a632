"""Evaluations a second through hsgui.optimize, on one thread, beside pygmo's C++ IHS."""

import tempfile
from pathlib import Path

import numpy as np

import hsgui
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.commands.templates import write_template
from hsgui.problems.spec import ProblemSpec
from tests.benchmarks.bench import fastest, report, side_by_side

IHS = {"hms": 30, "hmcr": 0.95, "par_min": 0.35, "par_max": 0.99}
HARMONY = (
    "ihs",
    "ehs",
    "ghs",
    "ighs1",
    "ighs2",
    "mhs",
    "sghs",
    "nghs",
    "hstl",
    "hsba",
    "hsde",
    "niching",
    "crowding",
    "archive",
)


def ours(problem, evaluations, method="ihs", options=IHS, bounds=None):
    return lambda: hsgui.optimize(problem, bounds, method, max_evals=evaluations, seed=1, options=options)


def theirs(problem, evaluations):
    def run():
        algorithm = pygmo.ihs(gen=evaluations - 30, phmcr=0.95, ppar_min=0.35, ppar_max=0.99, seed=1)
        return pygmo.algorithm(algorithm).evolve(pygmo.population(problem, 30, seed=1))

    assert run().problem.get_fevals() == evaluations
    return run


def first_squared(x):
    return x[0] * x[0]


class Wrapped:
    def __init__(self, dim):
        self.dim = dim

    def fitness(self, x):
        return (first_squared(x),)

    def get_bounds(self):
        return np.full(self.dim, -5.0), np.full(self.dim, 5.0)


try:
    import pygmo
except ImportError:
    print("pygmo is not installed (pip install pygmo), so the comparison with it is left out.")
else:
    for dim, evaluations in ((2, 1_000_000), (30, 200_000), (100, 60_000)):
        run = ours(hsgui.problem("rastrigin", dim), evaluations)
        report(f"IHS on Rastrigin, {dim}-D", evaluations / fastest(run) / 1e6, "million/s")
        report("  against pygmo", side_by_side(theirs(pygmo.rastrigin(dim), evaluations), run), "times", "at least 2.5")
    for name, rival in (
        ("ackley", pygmo.ackley),
        ("griewank", pygmo.griewank),
        ("rosenbrock", pygmo.rosenbrock),
        ("schwefel-2.26", pygmo.schwefel),
    ):
        run = ours(hsgui.problem(name, 30, bounds=np.transpose(pygmo.problem(rival(30)).get_bounds())), 200_000)
        report(
            f"IHS on {name}, 30-D, against pygmo",
            side_by_side(theirs(rival(30), 200_000), run),
            "times",
            "at least 2.5",
        )
    for dim in (2, 30):
        ratio = side_by_side(theirs(Wrapped(dim), 50_000), ours(first_squared, 50_000, bounds=[(-5, 5)] * dim))
        report(f"With a Python callable, {dim}-D, against pygmo", ratio, "times", "at least 1")

rastrigin = hsgui.problem("rastrigin", 30)
plain = ours(rastrigin, 100_000, "hs", {})
for method in HARMONY:
    report(
        f"Time of {ALGORITHMS[method].label} against HS, 30-D",
        side_by_side(ours(rastrigin, 100_000, method, {}), plain),
        "times",
        "at most 3",
    )
typed = ProblemSpec.read(formula="10n + sum(x_i^2 - 10 cos(2 pi x_i))", dim=30, bounds=(-5.12, 5.12)).build()
report(
    "Speed of the typed Rastrigin against the built-in, 30-D",
    side_by_side(plain, ours(typed, 100_000, "hs", {})),
    "times",
    "at least 0.5",
)

with tempfile.TemporaryDirectory() as folder:
    write_template("variant", path := Path(folder, "mine.py"))
    run = ours(hsgui.problem("rastrigin"), 20_000, hsgui.load_variant(path), {})
    report("The variant template, uncompiled, 2-D", 20_000 / fastest(run), "a second", "at least 20,000")
    path.write_text(path.read_text(encoding="utf-8") + "compiled = True\n", encoding="utf-8")
    ratio = side_by_side(ours(rastrigin, 100_000, hsgui.load_variant(path), {}), plain)
    report("Its time when compiled, against HS, 30-D", ratio, "times", "about 1")
