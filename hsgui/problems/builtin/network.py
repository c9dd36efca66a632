"""Alperovits and Shamir's two-loop water network. Node 0 is the reservoir."""

import numpy as np

from hsgui.problems.builtin.designs import design, feasible_first
from hsgui.problems.function import Instance
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled

PIPES = ((0, 1), (1, 2), (1, 3), (3, 4), (3, 5), (5, 6), (2, 4), (4, 6))
DIAMETERS = (1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 22.0, 24.0)  # inches
LEAST_PRESSURE = 30.0  # metres
_PRICES = (2.0, 5.0, 8.0, 11.0, 16.0, 23.0, 32.0, 50.0, 60.0, 90.0, 130.0, 170.0, 300.0, 550.0)  # for each metre
_GROUND = (150.0, 160.0, 155.0, 150.0, 165.0, 160.0)
_LENGTH, _RESERVOIR = 1000.0, 210.0
# Flows in m³/s that meet every demand without pipes 4 and 8, and the two loops around which more may circulate.
_TREE_FLOWS = np.array([1120, 370, 650, 0, 530, 200, 270, 0]) / 3600
_LOOPS = np.array([(0, -1, 1, 1, 0, 0, -1, 0), (0, 0, 0, 1, -1, -1, 0, 1)], dtype=float)
_RESISTANCE = 10.667 * _LENGTH / 130**1.852  # Hazen and Williams, for C = 130


@compiled
def water_network(x: Floats) -> float:
    cost = 0.0
    for pipe in range(8):
        size = 0
        while size < 13 and DIAMETERS[size] < x[pipe]:
            size += 1
        cost += _LENGTH * _PRICES[size]
    return cost


@compiled
def network_limits(x: Floats, context: Context) -> float:
    """Newton's method on the flows around the two loops, until the losses around each sum to 0."""
    g, resistances, losses = context.work, context.work[6:14], context.work[14:22]
    for pipe in range(8):
        resistances[pipe] = _RESISTANCE / (0.0254 * x[pipe]) ** 4.871
    first = second = 0.0
    for _ in range(100):
        gap_1 = gap_2 = slope_11 = slope_12 = slope_22 = 0.0
        for pipe in range(8):
            a, b = _LOOPS[0, pipe], _LOOPS[1, pipe]
            flow = _TREE_FLOWS[pipe] + a * first + b * second
            drag = resistances[pipe] * (abs(flow) + 1e-12) ** 0.852
            losses[pipe] = drag * flow
            gap_1, gap_2 = gap_1 + a * losses[pipe], gap_2 + b * losses[pipe]
            slope_11, slope_12, slope_22 = slope_11 + a * a * drag, slope_12 + a * b * drag, slope_22 + b * b * drag
        determinant = 1.852 * (slope_11 * slope_22 - slope_12**2)
        step_1, step_2 = (
            (slope_22 * gap_1 - slope_12 * gap_2) / determinant,
            (slope_11 * gap_2 - slope_12 * gap_1) / determinant,
        )
        if abs(step_1) + abs(step_2) < 1e-13:
            break
        first, second = first - step_1, second - step_2
    g[0] = _RESERVOIR - losses[0]
    for pipe in range(1, 6):  # these reach nodes 2 to 6 in turn
        g[pipe] = g[PIPES[pipe][0] - 1] - losses[pipe]
    for node in range(6):
        g[node] = 1 - (g[node] - _GROUND[node]) / LEAST_PRESSURE
    return 0.0


NETWORK = design(
    water_network,
    "Water network",
    r"\sum_i 1000\cdot\text{price}(D_i)",
    Instance(
        (DIAMETERS[0], DIAMETERS[-1]),
        419_000.0,
        [(18, 10, 16, 4, 16, 10, 10, 1)],
        choices=tuple((pipe, DIAMETERS) for pipe in range(8)),
        names=tuple(f"pipe {pipe} (in)" for pipe in range(1, 9)),
    ),
    feasible_first(network_limits, 1e6, *(f"node {node} pressure" for node in range(2, 8))),
)
