"""The niching competition's peak ratio at accuracy 1e-4, over 50 runs, with each algorithm's default settings."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

import hsgui
from hsgui.analysis.peaks import peaks_of

BUDGETS = {"f4": 50_000, "f5": 50_000, "f6": 200_000, "f7": 200_000, "f10": 200_000}
BUDGETS |= {"f11": 200_000, "f12": 200_000, "f13": 200_000}


def peak_ratio(problem, method, budget, seed):
    solutions = hsgui.optimize(problem, method=method, max_evals=budget, seed=seed).solutions
    return peaks_of(problem).peak_ratio(solutions, problem.values(solutions), 1e-4)


if __name__ == "__main__":
    print("| Algorithm |", " | ".join(name.upper() for name in BUDGETS), "|")
    with ThreadPoolExecutor() as pool:
        for method in ("hs", "niching", "crowding", "archive"):
            jobs = [partial(peak_ratio, hsgui.problem(f"cec2013-{name}"), method, n) for name, n in BUDGETS.items()]
            print(f"| `{method}` |", " | ".join(f"{np.mean(list(pool.map(job, range(50)))):.3f}" for job in jobs), "|")
