"""Novel global HS: the worst moves toward its reflection in the best."""

from hsgui.variant import best, challenge, chance, draw_at_random, parameter, set_value, uniform, worst


class Parameters:  # each becomes a slider: parameter(default, low, high, help)
    hms = parameter(35, 2, 100, "How many harmonies the memory holds.")
    pm = parameter(0.01, 0, 1, "Chance that a value is drawn at random.")


def generation(s, p):
    """Make one new harmony x. s.memory[member, j] and s.costs[member] are there to be read."""
    good, bad = s.memory[best(s)], s.memory[worst(s)]
    for j in range(s.dim):
        reflection = min(max(2 * good[j] - bad[j], s.lower[j]), s.upper[j])
        set_value(s, j, bad[j] + uniform(s) * (reflection - bad[j]))
        if chance(s, p.pm):
            draw_at_random(s, j)
    challenge(s, worst(s), always=True)
