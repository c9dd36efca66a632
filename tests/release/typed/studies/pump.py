"""A problem file that imports a module from beside it."""

from pump_prices import PIPE, POWER

bounds = [(1, 5), (1, 9)]


def fun(x):
    return PIPE * x[0] + POWER / (x[0] * x[1]) + x[1]
