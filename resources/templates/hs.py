"""Plain Harmony Search. Change a rule and save: the window reloads it."""

from hsgui.variant import adjust_pitch, any_member, challenge, chance, copy_from, draw_at_random, parameter, worst


class Parameters:  # each becomes a slider: parameter(default, low, high, help)
    hms = parameter(5, 1, 100, "Harmony memory size: how many members.")
    hmcr = parameter(0.9, 0, 1, "Harmony memory considering rate: the chance to copy a value from the memory.")
    par = parameter(0.3, 0, 1, "Pitch adjusting rate: chance to adjust a copy.")
    bw = parameter(0.01, length=True, help="Bandwidth: largest adjustment, a length or %.")


def generation(s, p):
    """Make one new harmony x. You can read s.memory[member, j] and s.costs[member]."""
    for j in range(s.dim):
        if chance(s, p.hmcr):  # copy from the memory
            donor = any_member(s)
            if chance(s, p.par):  # pitch adjustment
                adjust_pitch(s, j, donor, p.bw[j])
            else:
                copy_from(s, j, donor)
        else:  # random selection
            draw_at_random(s, j)
    challenge(s, worst(s))  # x replaces the worst member, if it is better
