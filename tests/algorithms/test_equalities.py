"""The docs' advice on which method to use for equality constraints."""

import numpy as np
import pytest

from hsgui.api.arguments import as_plan
from hsgui.engine.optimize import run_to_end
from hsgui.problems.spec import ProblemSpec

DISPATCH = {
    "formula": "561 + 7.92x + 0.001562x^2 + 310 + 7.85y + 0.00194y^2 + 78 + 7.97z + 0.00482z^2",
    "constraints": "x + y + z = 850",
    "bounds": [(150, 600), (100, 400), (50, 200)],
}


def cheapest_dispatch():
    """At the optimum, each generator's marginal cost b + 2cP is the same."""
    b = np.array([7.92, 7.85, 7.97])
    c = np.array([0.001562, 0.00194, 0.00482])
    marginal_cost = (850 + (b / (2 * c)).sum()) / (1 / (2 * c)).sum()
    power = (marginal_cost - b) / (2 * c)
    return 561 + 310 + 78 + b @ power + c @ power**2


def successes(problem, optimum, method, evaluations):
    built = ProblemSpec.read(**problem, handling="feasible-first").build()
    results = [run_to_end(built, as_plan(method, None, seed, evaluations, None)) for seed in range(20)]
    return sum(each.feasible and abs(each.fun - optimum) <= 0.01 for each in results)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "optimum", "evaluations", "better", "worse", "lead"),
    [
        (DISPATCH, cheapest_dispatch(), 10_000, "differential", "sres", 18),
        ({"name": "g13"}, 0.0539415, 50_000, "sres", "differential", 5),
    ],
)
def test_each_method_wins_where_the_docs_recommend_it(problem, optimum, evaluations, better, worse, lead):
    """The docs' leads are 20 and 11. Another processor's rounding may change some runs."""
    assert successes(problem, optimum, better, evaluations) >= successes(problem, optimum, worse, evaluations) + lead
