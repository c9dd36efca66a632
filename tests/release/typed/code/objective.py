"""A short problem file, which calls its function `objective` and gives scipy's Bounds."""

from scipy.optimize import Bounds

bounds = Bounds([-3, -1], [4, 6])


def objective(x):
    return (x[0] - 1.2) ** 2 + 3 * (x[1] - x[0]) ** 2
