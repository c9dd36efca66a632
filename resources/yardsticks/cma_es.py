"""For comparison, with restarts.

It learns the size and the shape of its steps from the ranks of its samples. Once it stalls, it restarts with twice
the population. The memory only holds its latest samples.
"""

import numpy as np
from cmaes import CMA

from hsgui.variant import best, challenge, parameter, set_value, uniform


class Parameters:
    hms = parameter(10, 1, 100)
    sigma = parameter(0.2, 0.001, 1, "The first step size, as a share of the range.")


strategy, judged, samples = None, [], 0


def start(s, p, mean, population):
    """It works in the unit cube."""
    cube = np.tile([0.0, 1.0], (s.dim, 1))
    return CMA(mean, p.sigma, cube, seed=int(uniform(s) * 2**31), population_size=population)


def generation(s, p):
    global strategy, samples
    span = s.upper - s.lower
    if strategy is None:
        strategy = start(s, p, (s.memory[best(s)] - s.lower) / np.where(span > 0, span, 1), None)
    point, slot = strategy.ask(), samples % s.hms
    for j in range(s.dim):
        set_value(s, j, s.lower[j] + span[j] * point[j])
    challenge(s, slot, always=True)
    samples += 1
    judged.append((point, np.nan_to_num(s.costs[slot], nan=np.inf)))
    if len(judged) == strategy.population_size:
        strategy.tell(judged[:])
        judged.clear()
        if strategy.should_stop():
            strategy = start(s, p, np.array([uniform(s) for _ in span]), min(2 * strategy.population_size, 2000))
