"""A problem file that defines every optional name."""

from scipy.optimize import LinearConstraint, NonlinearConstraint

names = ["paint", "chairs", "shifts"]
bounds = [(0, 10), (0, 12), (1, 4)]
args = (3.1, 0.27)
integrality = [False, True, False]
choices = {2: [1, 1.5, 4]}
x0 = [1, 2, 1.5]
maximize = True
optimum = 40


def fun(x, price, waste):
    paint, chairs, shifts = x
    return price * chairs + paint * shifts - waste * paint * paint - 1.3 * shifts


constraints = [
    LinearConstraint([[1, 1, 0]], 2, 13.5),
    NonlinearConstraint(lambda x: x[1] * x[2], 0, 30.5),
    lambda x: x[0] - 9,
]
