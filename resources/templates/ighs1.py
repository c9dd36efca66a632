"""Improved GHS: a pitch adjustment starts from the best."""

from hsgui.variant import adjust_pitch, any_member, best, challenge, chance, copy_from, draw_at_random, parameter, worst


class Parameters:  # each becomes a slider: parameter(default, low, high, help)
    hms = parameter(5, 1, 100, "Harmony memory size: how many members.")
    hmcr = parameter(0.95, 0, 1, "Harmony memory considering rate: the chance to copy a value from the memory.")
    par = parameter(0.3, 0, 1, "Pitch adjusting rate: chance to adjust a copy.")
    bw = parameter(0.01, length=True, help="Bandwidth: largest adjustment, a length or %.")


def generation(s, p):
    """Make one new harmony x. You can read s.memory[member, j] and s.costs[member]."""
    for j in range(s.dim):
        if not chance(s, p.hmcr):
            draw_at_random(s, j)
        elif chance(s, p.par):
            adjust_pitch(s, j, best(s), p.bw[j])
        else:
            copy_from(s, j, any_member(s))
    challenge(s, worst(s))
