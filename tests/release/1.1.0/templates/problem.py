"""The cheapest can that holds a litre. Open this with `hsgui FILE`; saving it reloads it."""

from math import pi

names = ["radius (cm)", "height (cm)"]
bounds = [(2, 10), (2, 30)]  # a (low, high) for each variable


def fun(x):
    """What to minimise: here, the area of metal."""
    radius, height = x
    return 2 * pi * radius * (radius + height)


def constraints(x):
    """Each number must be at most 0. Delete this function if there are no constraints."""
    radius, height = x
    return [1 - pi * radius**2 * height / 1000]


# Any of these may be given too:
# integrality = [False, True]  # the height is a whole number
# choices = {0: [4, 4.5, 5, 6]}  # the radius is one of these
# x0 = [6, 12]  # a point to start from
# optimum = 553.581  # if it is known, curves show the gap to it
# maximize = True
