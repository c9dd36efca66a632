"""A variant that searches near the best member."""

from hsgui.variant import adjust_pitch, best, challenge, parameter, worst


class Parameters:
    hms = parameter(5, 1, 50)
    reach = parameter("5%", length=True)


def generation(s, p):
    for j in range(s.dim):
        adjust_pitch(s, j, best(s), p.reach[j])
    challenge(s, worst(s))
