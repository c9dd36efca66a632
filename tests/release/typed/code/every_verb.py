"""A variant that uses every verb, every attribute of `s` and every kind of parameter."""

from hsgui import variant


class Parameters:
    hms = variant.parameter(8, 2, 50, "A whole number.")
    leap = variant.parameter(0.2, low=0, high=1, help="A real number.")
    reach = variant.parameter("5%", length=True)
    trials = 2


def improvise(s, p):
    for j in range(s.dim):
        donor = variant.any_member(s)
        if variant.chance(s, 0.1):
            variant.draw_at_random(s, j)
        elif variant.chance(s, p.leap):
            step = (variant.uniform(s) - 0.5) * (s.upper[j] - s.lower[j])
            variant.set_value(s, j, s.memory[donor, j] + step)
        elif variant.chance(s, variant.progress(s) / 2):
            variant.copy_from(s, j, variant.best(s))
        else:
            variant.adjust_pitch(s, j, donor, p.reach[j])


def generation(s, p):
    for _ in range(p.trials):
        improvise(s, p)
        if variant.challenge(s, variant.worst(s)):
            return
    improvise(s, p)
    last = s.hms - 1
    variant.challenge(s, last, always=s.costs[last] > s.costs[0])
