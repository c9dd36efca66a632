"""The class’s idea: sometimes make a value softer."""

from hsgui.variant import adjust_pitch, any_member, challenge, chance, copy_from, parameter, set_value, uniform, worst


class Parameters:
    hms = parameter(10, 1, 100, "How many harmonies the memory holds.")
    par = parameter(0.4, 0, 1, "Chance that a value is adjusted.")
    bw = parameter(0.1, length=True, help="Largest pitch adjustment.")
    soft = parameter(0.2, 0, 1, "Chance that a value is made softer.")


def generation(s, p):
    for j in range(s.dim):
        donor = any_member(s)
        if chance(s, p.soft):
            value = s.memory[donor, j]
            set_value(s, j, value * uniform(s))
        elif chance(s, p.par):
            adjust_pitch(s, j, donor, p.bw[j])
        else:
            copy_from(s, j, donor)
    challenge(s, worst(s))
