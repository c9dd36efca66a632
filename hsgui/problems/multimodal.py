"""Two-dimensional functions with several peaks, all maximised."""

from hsgui.compiling import compiled
from hsgui.problems.function import Function, Instance
from hsgui.problems.native import Floats


@compiled
def himmelblau(x: Floats) -> float:
    return 200.0 - (x[0] ** 2 + x[1] - 11.0) ** 2 - (x[0] + x[1] ** 2 - 7.0) ** 2


_HIMMELBLAU_PEAKS = (
    (3.0, 2.0),
    (-2.805118086952745, 3.131312518250573),
    (-3.779310253377747, -3.283185991286170),
    (3.584428340330492, -1.848126526964404),
)

FUNCTIONS = (
    Function(
        "himmelblau",
        "Himmelblau",
        r"200-(x_1^2+x_2-11)^2-(x_1+x_2^2-7)^2",
        himmelblau,
        lambda *_: Instance((-5, 5), 200.0, _HIMMELBLAU_PEAKS),
        ("multimodal", "four equal peaks"),
        maximize=True,
        min_dim=2,
        max_dim=2,
    ),
)
