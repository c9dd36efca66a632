"""The shapes and colours of the 3-D surface, as arrays. Nothing here needs OpenGL.

In the view's coordinates, the problem's bounds run from -1 to 1 in x and y, and f runs from 0 to HEIGHT in z.
"""

from typing import NamedTuple

import numpy as np

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import LIGHT, VERMILLION, rgba
from hsgui.gui.plots.base.axis import round_steps
from hsgui.gui.plots.base.backdrop import infeasible_cells, points_in
from hsgui.gui.plots.base.gradual_grid import SIDE, gradual_grid
from hsgui.gui.plots.base.rank_colours import LEVELS, colours, ranked
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

POINTS_A_SIDE = 111  # of the grid on which the objective is sampled
HEIGHT = 0.7
_MEMBER_LIFT = 0.03  # so that a member's dot lies on the surface, not in it
_HIGHEST_MEMBER = 2  # in heights of the surface
_INFEASIBLE_TINT = 0.45  # the share of vermillion in the colour of an infeasible cell
_MOST_TICKS = 5
_PIN_TOP = HEIGHT + 0.65
_PIN_LABEL_OFFSET = (0, 0, 0.06)
# How far from its axis a label stands, in lengths of a tick.
_NUMBER_DISTANCE = 3.2
_TITLE_DISTANCE = 8


class Relief(NamedTuple):
    """The objective on a grid over two variables, without any penalty."""

    problem: Problem
    variables: tuple[int, ...]
    values: Floats  # indexed by x and then by y
    infeasible: np.ndarray  # of booleans, indexed likewise


class Surface(NamedTuple):
    """A relief, with the values of f that stand at the floor and at the top of the view."""

    relief: Relief
    low: float
    high: float


class Label(NamedTuple):
    """A text, and its place in the view."""

    text: str
    place: Floats


class Marks(NamedTuple):
    """The lines and labels around the surface. In each array, every two rows are the ends of one line."""

    axis_lines: Floats
    pin_lines: Floats  # an upright line on each optimum
    labels: list[Label]  # the most important first


class _Axis(NamedTuple):
    """Where an axis lies in the view."""

    start: Floats
    end: Floats
    tick: Floats  # from the axis to the far end of a tick


_AXES = (
    _Axis(start=np.array([-1.0, -1, 0]), end=np.array([1.0, -1, 0]), tick=np.array([0, -0.04, 0])),
    _Axis(start=np.array([1.0, -1, 0]), end=np.array([1.0, 1, 0]), tick=np.array([0.04, 0, 0])),
    _Axis(start=np.array([-1.0, -1, 0]), end=np.array([-1, -1, HEIGHT]), tick=np.array([-0.03, -0.03, 0])),
)


def sample_relief(problem: Problem, variables: tuple[int, ...], through: tuple[float, ...]) -> Relief:
    """Sample the objective over two variables, with the others held as they are in the point `through`."""
    sample = _sample_python if problem.function.python else _sample_compiled
    values, violations = sample(problem, variables, through)
    if problem.function.constraints is None:
        infeasible = np.zeros(values.shape, bool)
    else:
        infeasible = infeasible_cells(problem, violations)
    return Relief(problem, variables, values, infeasible)


def _sample_python(problem: Problem, variables: tuple[int, ...], through: tuple[float, ...]) -> tuple[Floats, Floats]:
    """Return the values and the violations of the user's code. It may be slow, so it shares the map's grid."""
    ranges = tuple(map(tuple, problem.extent[list(variables)].tolist()))
    grid = gradual_grid(problem, variables, through if problem.dim > 2 else (), ranges)
    grid.work(1.0)
    measures = grid.measures()
    if measures is None:
        measures = np.full((SIDE, SIDE, 2), (np.nan, 0.0))
    picked = np.linspace(0, SIDE - 1, POINTS_A_SIDE).round().astype(int)
    from_the_bottom = measures[::-1]  # the map's rows run downwards
    values, violations = from_the_bottom[np.ix_(picked, picked)].T
    return values, violations


def _sample_compiled(problem: Problem, variables: tuple[int, ...], through: tuple[float, ...]) -> tuple[Floats, Floats]:
    """Return the values and the violations of a compiled problem."""
    xs, ys = (np.linspace(low, high, POINTS_A_SIDE) for low, high in problem.extent[list(variables)])
    plane = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1).reshape(-1, 2)
    points = points_in(problem, variables, through, plane)
    shape = (POINTS_A_SIDE, POINTS_A_SIDE)
    return problem.objectives(points).reshape(shape), problem.violations(points).reshape(shape)


def fit_to_view(relief: Relief) -> Surface:
    """Choose the range of f so that it holds every finite value, and the optimum."""
    finite = relief.values[np.isfinite(relief.values)]
    if relief.problem.optimum is not None:  # a grid seldom lands on it
        finite = np.append(finite, relief.problem.optimum)
    if len(finite) == 0:
        return Surface(relief, low=0.0, high=1.0)
    low = float(finite.min())
    high = float(finite.max())
    if not high > low:  # the surface is flat
        high = low + max(1.0, abs(low))
    return Surface(relief, low, high)


def surface_heights(surface: Surface) -> Floats:
    """Return z at each point of the grid."""
    shares = (surface.relief.values - surface.low) / (surface.high - surface.low)
    return np.nan_to_num(shares, posinf=1, neginf=0) * HEIGHT


def surface_colours(relief: Relief, heights: Floats) -> Floats:
    """Return an RGBA row for each point of the grid: the map's colour, tinted where infeasible, and shaded."""
    costs = -relief.values if relief.problem.maximize else relief.values
    ranks, _ = ranked(costs)
    levels = (np.nan_to_num(ranks, nan=1) * (LEVELS - 1)).astype(int)
    tints = colours(LIGHT)[levels] / 255
    infeasible = relief.infeasible
    tints[infeasible] += _INFEASIBLE_TINT * (np.divide(rgba(VERMILLION), 255) - tints[infeasible])
    slope_x, slope_y = np.gradient(heights, 2 / POINTS_A_SIDE)
    brightness = 0.8 + 0.2 * np.tanh(0.6 * (slope_x + slope_y))  # from 0.6 to 1, as if lit from one corner
    tints[..., :3] *= brightness[..., None]
    return tints.reshape(-1, 4)


def _in_plane(problem: Problem, variables: tuple[int, ...], points: Floats) -> Floats:
    """Return the view's x and y of each point."""
    bounds = problem.extent[list(variables)]
    return 2 * (points[:, variables] - bounds[:, 0]) / np.ptp(bounds, axis=1) - 1


def member_positions(surface: Surface, variables: tuple[int, ...], snapshot: Snapshot) -> Floats:
    """Return the view's x, y and z of each member of the memory."""
    plane = _in_plane(surface.relief.problem, variables, snapshot.memory)
    values = _member_values(snapshot, plane, surface.relief)
    shares = np.nan_to_num((values - surface.low) / (surface.high - surface.low))
    heights = np.clip(shares, 0, _HIGHEST_MEMBER) * HEIGHT + _MEMBER_LIFT
    return np.column_stack([plane, heights])


def _member_values(snapshot: Snapshot, plane: Floats, relief: Relief) -> Floats:
    """Return each member's f. An infeasible member's value is a penalty or a rank, so it takes the surface's."""
    if snapshot.feasible is None:
        return snapshot.values
    last = POINTS_A_SIDE - 1
    nearest_x, nearest_y = ((plane + 1) / 2 * last).round().astype(int).clip(0, last).T
    return np.where(snapshot.feasible, snapshot.values, relief.values[nearest_x, nearest_y])


def marks_of(surface: Surface) -> Marks:
    """Return three axes with their ticks and labels, and a pin on each optimum."""
    problem = surface.relief.problem
    variables = surface.relief.variables
    names = [*map(problem.name_of, variables), "f"]
    spans = [*problem.extent[list(variables)], (surface.low, surface.high)]
    lines = [point for axis in _AXES for point in (axis.start, axis.end)]
    titles = []
    numbers = []
    for axis, name, (first, last) in zip(_AXES, names, spans, strict=True):
        titles.append(Label(name, (axis.start + axis.end) / 2 + _TITLE_DISTANCE * axis.tick))
        _, tick_values = round_steps(first, last, _MOST_TICKS)
        for value in tick_values:
            place = axis.start + (axis.end - axis.start) * (value - first) / (last - first)
            lines += [place, place + axis.tick]
            numbers.append(Label(shown(value, 6), place + _NUMBER_DISTANCE * axis.tick))
    pin_lines = _pin_lines(surface)
    if len(pin_lines):
        top_of_first_pin = pin_lines[1]
        titles.append(Label("optimum", top_of_first_pin + _PIN_LABEL_OFFSET))
    return Marks(axis_lines=np.array(lines), pin_lines=pin_lines, labels=titles + numbers)


def _pin_lines(surface: Surface) -> Floats:
    """Return the foot and the top of an upright line on each known optimum."""
    problem = surface.relief.problem
    foot = HEIGHT * ((problem.optimum or 0) - surface.low) / (surface.high - surface.low)
    ends = []
    for x, y in _in_plane(problem, surface.relief.variables, problem.optimizers):
        ends += [(x, y, foot), (x, y, _PIN_TOP)]
    return np.array(ends).reshape(-1, 3)
