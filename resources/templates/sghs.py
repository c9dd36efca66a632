"""Self-adaptive GHS: HMCR and PAR are learned from the draws that succeeded."""

from math import cos, log, pi, sqrt

import numpy as np

from hsgui.variant import (
    adjust_pitch,
    any_member,
    best,
    challenge,
    chance,
    copy_from,
    draw_at_random,
    parameter,
    progress,
    uniform,
    worst,
)


class Parameters:  # each becomes a slider: parameter(default, low, high, help)
    hms = parameter(35, 1, 100, "Harmony memory size: how many members.")
    lp = parameter(100, 1, 1000, "Improvisations between updates of the means.")
    bw_max = parameter("10%", 1e-150, length=True, help="The bandwidth at the start.")
    bw_min = parameter(0.0005, 1e-150, length=True, help="The bandwidth at the end.")


# Each run has its own copy of these, and rewinding restores them.
means = {"hmcr": 0.98, "par": 0.9}
successes = []
count = 0


def normal(s):
    return sqrt(-2 * log(1 - uniform(s))) * cos(2 * pi * uniform(s))


def generation(s, p):
    """Make one new harmony x. You can read s.memory[member, j] and s.costs[member]."""
    global count
    hmcr = min(max(means["hmcr"] + 0.01 * normal(s), 0.9), 1)
    par = min(max(means["par"] + 0.05 * normal(s), 0), 1)
    fallen = min(1, 2 * progress(s))
    for j in range(s.dim):
        if not chance(s, hmcr):
            draw_at_random(s, j)
        elif chance(s, par):
            copy_from(s, j, best(s))
        else:
            adjust_pitch(s, j, any_member(s), (1 - fallen) * p.bw_max[j] + fallen * p.bw_min[j])
    if challenge(s, worst(s)):
        successes.append(np.array([hmcr, par]))
    count += 1
    if count % p.lp == 0 and successes:
        means["hmcr"], means["par"] = sum(successes) / len(successes)
        successes.clear()
