"""A compiled variant, which uses every verb, a function of its own and `math`."""

import math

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
    set_value,
    uniform,
    worst,
)

compiled = True


class Parameters:
    hms = parameter(8, 2, 50)
    hmcr = parameter(0.9, 0, 1)
    reach = parameter("5%", length=True)


def bandwidth(s, p, j):
    return p.reach[j] * math.sqrt(1.1 - progress(s))


def generation(s, p):
    for j in range(s.dim):
        if not chance(s, p.hmcr):
            draw_at_random(s, j)
        elif chance(s, 0.2):
            copy_from(s, j, best(s))
        elif chance(s, 0.1):
            set_value(s, j, s.lower[j] + uniform(s) * (s.upper[j] - s.lower[j]))
        else:
            adjust_pitch(s, j, any_member(s), bandwidth(s, p, j))
    challenge(s, worst(s), s.costs[0] > s.costs[s.hms - 1])
