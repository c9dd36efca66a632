"""Explorative Harmony Search: the bandwidth follows the memory’s spread."""

from math import sqrt

from hsgui.variant import adjust_pitch, any_member, challenge, chance, copy_from, draw_at_random, parameter, worst


class Parameters:  # each becomes a slider: parameter(default, low, high, help)
    hms = parameter(50, 1, 100, "Harmony memory size: how many members.")
    hmcr = parameter(0.99, 0, 1, "Harmony memory considering rate: the chance to copy a value from the memory.")
    par = parameter(0.33, 0, 1, "Pitch adjusting rate: chance to adjust a copy.")
    k = parameter(1.17, 0, 6, "Bandwidth = k × the standard deviation.")


def deviation(s, j):
    """Return the standard deviation of the memory's x[j]. Measuring from the first member keeps 0 exact."""
    total = squares = 0.0
    for member in range(1, s.hms):
        offset = s.memory[member, j] - s.memory[0, j]
        total += offset
        squares += offset * offset
    mean = total / s.hms
    return sqrt(abs(squares / s.hms - mean * mean))


def generation(s, p):
    """Make one new harmony x. You can read s.memory[member, j] and s.costs[member]."""
    for j in range(s.dim):
        if chance(s, p.hmcr):  # copy from the memory
            donor = any_member(s)
            if chance(s, p.par):  # pitch adjustment
                adjust_pitch(s, j, donor, p.k * deviation(s, j))
            else:
                copy_from(s, j, donor)
        else:  # random selection
            draw_at_random(s, j)
    challenge(s, worst(s))  # x replaces the worst member, if it is better
