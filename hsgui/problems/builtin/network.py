"""Alperovits and Shamir's two-loop water network.

Node 0 is the reservoir. The names that the user sees count nodes and pipes from 1.
"""

import numpy as np

from hsgui.problems.builtin.designs import design, feasible_first
from hsgui.problems.function import Instance
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled

PIPES = ((0, 1), (1, 2), (1, 3), (3, 4), (3, 5), (5, 6), (2, 4), (4, 6))  # the nodes at the ends of each
DIAMETERS = (1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 22.0, 24.0)  # inches
LEAST_PRESSURE = 30.0  # metres
_PRICES = (2.0, 5.0, 8.0, 11.0, 16.0, 23.0, 32.0, 50.0, 60.0, 90.0, 130.0, 170.0, 300.0, 550.0)  # for each metre
_GROUND = (150.0, 160.0, 155.0, 150.0, 165.0, 160.0)  # the heights of nodes 1 to 6, in metres
_LENGTH = 1000.0  # of every pipe, in metres
_RESERVOIR = 210.0  # its head, in metres
_PIPE_COUNT = len(PIPES)
_NODE_COUNT = len(_GROUND)  # besides the reservoir
_METRES_PER_INCH = 0.0254
_MOST_NEWTON_STEPS = 100
# Flows in m³/s that meet every demand without PIPES[3] and PIPES[7].
_TREE_FLOWS = np.array([1120, 370, 650, 0, 530, 200, 270, 0]) / 3600
# The two loops around which more may circulate: 1 where a pipe runs with the loop, -1 against it, 0 outside it.
_LOOPS = np.array([(0, -1, 1, 1, 0, 0, -1, 0), (0, 0, 0, 1, -1, -1, 0, 1)], dtype=float)
# Hazen and Williams, for C = 130: a pipe loses a head of _RESISTANCE * flow**1.852 / diameter**4.871.
_RESISTANCE = 10.667 * _LENGTH / 130**1.852


@compiled
def water_network(x: Floats) -> float:
    """Return the cost of the pipes. A diameter between two sizes costs as much as the larger."""
    cost = 0.0
    for pipe in range(_PIPE_COUNT):
        size = 0
        while size < len(DIAMETERS) - 1 and DIAMETERS[size] < x[pipe]:
            size += 1
        cost += _LENGTH * _PRICES[size]
    return cost


@compiled
def _solve_losses(resistances: Floats, losses: Floats) -> None:
    """Write each pipe's loss of head to `losses`.

    Newton's method finds the flows around the two loops at which the losses around each sum to 0.
    """
    loop_flow_1 = loop_flow_2 = 0.0
    for _ in range(_MOST_NEWTON_STEPS):
        gap_1 = gap_2 = 0.0  # the sums of the losses around the loops
        slope_11 = slope_12 = slope_22 = 0.0  # their symmetric Jacobian, without its factor of 1.852
        for pipe in range(_PIPE_COUNT):
            a = _LOOPS[0, pipe]
            b = _LOOPS[1, pipe]
            flow = _TREE_FLOWS[pipe] + a * loop_flow_1 + b * loop_flow_2
            drag = resistances[pipe] * (abs(flow) + 1e-12) ** 0.852
            losses[pipe] = drag * flow
            gap_1 += a * losses[pipe]
            gap_2 += b * losses[pipe]
            slope_11 += a * a * drag
            slope_12 += a * b * drag
            slope_22 += b * b * drag
        determinant = 1.852 * (slope_11 * slope_22 - slope_12**2)
        step_1 = (slope_22 * gap_1 - slope_12 * gap_2) / determinant
        step_2 = (slope_11 * gap_2 - slope_12 * gap_1) / determinant
        if abs(step_1) + abs(step_2) < 1e-13:
            break
        loop_flow_1 -= step_1
        loop_flow_2 -= step_2


@compiled
def network_limits(x: Floats, context: Context) -> float:
    """Write how far each node's pressure falls short of the least allowed, as a share of that.

    As for any `Constraints.fill`, the values go to the start of `context.work`, and the result is not used.
    """
    g = context.work
    scratch = context.work[_NODE_COUNT:]
    resistances = scratch[:_PIPE_COUNT]
    losses = scratch[_PIPE_COUNT : 2 * _PIPE_COUNT]
    for pipe in range(_PIPE_COUNT):
        resistances[pipe] = _RESISTANCE / (_METRES_PER_INCH * x[pipe]) ** 4.871
    _solve_losses(resistances, losses)
    heads = g  # of nodes 1 to 6, which the first six pipes reach in turn; the constraints then overwrite them
    heads[0] = _RESERVOIR - losses[0]
    for pipe in range(1, _NODE_COUNT):
        upstream, _ = PIPES[pipe]
        heads[pipe] = heads[upstream - 1] - losses[pipe]
    for node in range(_NODE_COUNT):
        g[node] = 1 - (heads[node] - _GROUND[node]) / LEAST_PRESSURE
    return 0.0


NETWORK = design(
    water_network,
    title="Water network",
    latex=r"\sum_i 1000\cdot\text{price}(D_i)",
    instance=Instance(
        bounds=(DIAMETERS[0], DIAMETERS[-1]),
        optimum=419_000.0,
        optimizers=[(18, 10, 16, 4, 16, 10, 10, 1)],
        choices=tuple((pipe, DIAMETERS) for pipe in range(_PIPE_COUNT)),
        names=tuple(f"pipe {pipe} (in)" for pipe in range(1, 9)),
    ),
    limits=feasible_first(network_limits, penalty=1e6, names=[f"node {node} pressure" for node in range(2, 8)]),
)
