"""A variant with no Parameters, which keeps a global and draws from Python's and numpy's own generators."""

import random

import numpy as np

from hsgui.variant import best, challenge, set_value, worst

scale = 1.0


def generation(s, p):
    global scale
    widths = np.ptp(s.memory, axis=0)
    for j in range(s.dim):
        step = scale * widths[j] * (random.random() - np.random.random())
        set_value(s, j, s.memory[best(s), j] + step)
    scale *= 1.02 if challenge(s, worst(s)) else 0.97
