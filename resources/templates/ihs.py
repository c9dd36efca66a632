"""Improved Harmony Search: PAR rises and the bandwidth shrinks."""

from math import exp, log

from hsgui.variant import (
    adjust_pitch,
    any_member,
    challenge,
    chance,
    copy_from,
    draw_at_random,
    parameter,
    progress,
    worst,
)


class Parameters:  # each becomes a slider: parameter(default, low, high, help)
    hms = parameter(30, 1, 100, "Harmony memory size: how many members.")
    hmcr = parameter(0.95, 0, 1, "Harmony memory considering rate: the chance to copy a value from the memory.")
    par_min = parameter(0.35, 0, 1, "The pitch adjusting rate at the start.")
    par_max = parameter(0.99, 0, 1, "The pitch adjusting rate at the end.")
    bw_max = parameter("5%", 1e-150, length=True, help="The bandwidth at the start.")
    bw_min = parameter(1e-6, 1e-150, length=True, help="The bandwidth at the end.")


def shrinking(s, p, j):
    return p.bw_max[j] * exp(progress(s) * log(p.bw_min[j] / p.bw_max[j]))


def generation(s, p):
    """Make one new harmony x. You can read s.memory[member, j] and s.costs[member]."""
    par = p.par_min + (p.par_max - p.par_min) * progress(s)
    for j in range(s.dim):
        if chance(s, p.hmcr):  # copy from the memory
            donor = any_member(s)
            if chance(s, par):  # pitch adjustment
                adjust_pitch(s, j, donor, shrinking(s, p, j))
            else:
                copy_from(s, j, donor)
        else:  # random selection
            draw_at_random(s, j)
    challenge(s, worst(s))  # x replaces the worst member, if it is better
