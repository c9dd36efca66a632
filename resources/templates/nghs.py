"""Novel global HS: the worst moves toward its mirror image on the other side of the best."""

from hsgui.variant import best, challenge, chance, draw_at_random, parameter, set_value, uniform, worst


class Parameters:  # each becomes a slider: parameter(default, low, high, help)
    hms = parameter(35, 2, 100, "Harmony memory size: how many members.")
    pm = parameter(0.01, 0, 1, "Mutation: the chance of a random value.")


def generation(s, p):
    """Make one new harmony x. You can read s.memory[member, j] and s.costs[member]."""
    good, bad = s.memory[best(s)], s.memory[worst(s)]
    for j in range(s.dim):
        reflection = min(max(2 * good[j] - bad[j], s.lower[j]), s.upper[j])
        set_value(s, j, bad[j] + uniform(s) * (reflection - bad[j]))
        if chance(s, p.pm):
            draw_at_random(s, j)
    challenge(s, worst(s), always=True)
