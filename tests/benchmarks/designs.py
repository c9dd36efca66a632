"""How often a method solves the designs, and its share of BBOB's targets."""

import numpy as np

import hsgui
from tests.benchmarks.bench import report

DESIGNS = "pressure-vessel", "welded-beam", "spring", "speed-reducer", "truss-10", "water-network"

for method in ("differential", "de", "ehs", "hs"):
    for problem in map(hsgui.problem, DESIGNS):
        results = [hsgui.optimize(problem, method=method, max_evals=20_000, seed=seed) for seed in range(100)]
        near = sum(each.feasible and each.fun <= 1.01 * problem.optimum for each in results)
        report(f"{method} on {problem.function.name}: within 1%", near, "of 100")
    suite = [hsgui.problem(f"bbob-f{number}-i{instance}", 5) for number in range(1, 25) for instance in range(4, 9)]
    gaps = [hsgui.optimize(each, method=method, seed=seed).fun - each.optimum for seed, each in enumerate(suite)]
    report(f"{method} on BBOB, 5-D: targets", 100 * (np.array(gaps)[:, None] <= np.logspace(2, -8, 51)).mean(), "%")
