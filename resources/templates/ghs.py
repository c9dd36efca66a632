"""Global-best Harmony Search: with chance PAR, copy the value of any variable of the best."""

from hsgui.variant import (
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


class Parameters:  # each becomes a slider: parameter(default, low, high, help)
    hms = parameter(5, 1, 100, "Harmony memory size: how many members.")
    hmcr = parameter(0.9, 0, 1, "Harmony memory considering rate: the chance to copy a value from the memory.")
    par_min = parameter(0.01, 0, 1, "The pitch adjusting rate at the start.")
    par_max = parameter(0.99, 0, 1, "The pitch adjusting rate at the end.")


def generation(s, p):
    """Make one new harmony x. You can read s.memory[member, j] and s.costs[member]."""
    par = p.par_min + (p.par_max - p.par_min) * progress(s)
    for j in range(s.dim):
        if not chance(s, p.hmcr):
            draw_at_random(s, j)
        elif chance(s, par):
            set_value(s, j, s.memory[best(s), int(uniform(s) * s.dim)])
        else:
            copy_from(s, j, any_member(s))
    challenge(s, worst(s))
