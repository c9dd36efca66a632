"""Improved GHS: a nudge starts from the best."""

from hsgui.variant import adjust_pitch, any_member, best, challenge, chance, copy_from, draw_at_random, parameter, worst


class Parameters:  # each becomes a slider: parameter(default, low, high, help)
    hms = parameter(5, 1, 100, "How many harmonies the memory holds.")
    hmcr = parameter(0.95, 0, 1, "Chance that a value is taken from memory.")
    par = parameter(0.3, 0, 1, "Chance that a remembered value is nudged.")
    bw = parameter(0.01, length=True, help="Largest nudge: a length, or % of the range.")


def generation(s, p):
    """Make one new harmony x. s.memory[member, j] and s.costs[member] are there to be read."""
    for j in range(s.dim):
        if not chance(s, p.hmcr):
            draw_at_random(s, j)
        elif chance(s, p.par):
            adjust_pitch(s, j, best(s), p.bw[j])
        else:
            copy_from(s, j, any_member(s))
    challenge(s, worst(s))
