"""The landscape behind the memory: sampled, ranked, contoured and painted, all off the window's thread."""

import timeit
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from itertools import pairwise
from typing import Any

import contourpy
import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter, QPen

from hsgui.gui.appearance.look import VERMILLION, Look, Theme, rgba, tint
from hsgui.gui.plots.base.gradual import gradual_grid
from hsgui.gui.plots.base.strokes import polygon
from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats

# One level's points, in shares of the width and height from the top left, and where each of its lines starts.
Contour = tuple[Floats, list[int]]
LEVELS = 256
MOST_LATTICE_LINES = 64  # more allowed values than this in view are drawn as if continuous
_CONTOURS = np.linspace(0, 1, 13)[1:-1]
_FAVOUR = 1.6  # gives the better ranks, where the search ends up, more of the colours
_SAMPLING_SECONDS = 0.12
_FINEST, _COARSEST = 420, 16
_QUICK_SIDE = 49
_HALF_A_CELL = 0.55  # with a little to spare, so that a line has no gaps
_MOST_CONTOUR_POINTS = 90_000  # beyond this, lines would only hide the colours


@dataclass(frozen=True)
class Request:
    problem: Problem
    variables: tuple[int, ...]
    through: tuple[float, ...]  # the point that the slice passes through; empty in two dimensions
    ranges: tuple[tuple[float, float], ...]
    pixels: tuple[int, int]
    ratio: float  # device pixels to a logical one
    look: Look


@dataclass(frozen=True, eq=False)
class Backdrop:
    request: Request
    image: QImage  # with the contours in it, unless the look is a vector one
    contours: list[Contour]
    scale: Floats  # the value at each of LEVELS colours, best first; empty if there is none
    remark: str  # on whatever is hatched
    finished: bool = True


def points_in(problem: Problem, variables: tuple[int, ...], through: tuple[float, ...], plane: Floats) -> Floats:
    """Whole points for positions on the map."""
    points = np.empty((len(plane), problem.dim))
    points[:] = through or 0.0
    points[:, variables] = plane[:, : len(variables)]
    return problem.snapped(points) if problem.lattice.counts.any() else points


def _sample(request: Request, side: int, measure: Callable[[Floats], Floats]) -> Floats:
    """Values at the centres of a grid of cells, top row first."""
    (left, right), (bottom, top) = request.ranges
    centres = (np.arange(side) + 0.5) / side
    plane = np.stack(np.meshgrid(left + centres * (right - left), top + centres * (bottom - top)), axis=-1)
    batches = np.array_split(plane.reshape(-1, 2), 1 + side * side * request.problem.dim // 500_000)
    points = (points_in(request.problem, request.variables, request.through, batch) for batch in batches)
    return np.concatenate([measure(batch) for batch in points]).reshape(side, side)


def sample(request: Request) -> Floats:
    """As fine a grid as the function's cost allows."""
    _sample(request, 1, request.problem.objectives)  # any compiling is done here, and not timed
    # Not thread_time, which on Windows ticks every 16 ms. The quicker of two tries has waited least for other threads.
    seconds = max(
        min(timeit.repeat(partial(_sample, request, _COARSEST, request.problem.objectives), number=1, repeat=2)), 1e-6
    )
    affordable = _COARSEST * (_SAMPLING_SECONDS / seconds) ** 0.5 * (1 + 2 * request.look.vector)
    side = int(np.clip(affordable * 2, _COARSEST, _FINEST)) | 1  # odd, so that the centre is sampled
    return _sample(request, side, request.problem.objectives)


def ranked(costs: Floats) -> tuple[Floats, Floats]:
    """Each cost's level, by rank, from 0 (best) to 1, NaN where it is undefined, and the cost at each of the LEVELS."""
    finite = costs[np.isfinite(costs)]
    if not len(finite):
        return np.full(costs.shape, np.nan), finite
    ordered = np.sort(finite)
    scale = ordered[(np.linspace(0, 1, LEVELS) ** _FAVOUR * (len(ordered) - 1)).astype(int)]
    distinct, first, repeats = np.unique(scale, return_index=True, return_counts=True)
    # Interpolating between costs that are all but zero would overflow, so they are magnified first.
    magnified = -min(0, int(np.frexp(np.abs(distinct).max())[1]))
    levels = np.interp(
        np.ldexp(costs, magnified), np.ldexp(distinct, magnified), (first + (repeats - 1) / 2) / (LEVELS - 1)
    )
    return levels.clip(0, 1), scale


@cache
def colours(theme: Theme) -> np.ndarray:
    """LEVELS rows of RGBA, best first."""
    stops = np.array([rgba(stop) for stop in theme.ramp])
    places = np.linspace(0, 1, LEVELS), np.linspace(0, 1, len(stops))
    return np.column_stack([np.interp(*places, channel) for channel in stops.T]).round().astype(np.uint8)


def image_of(channels: np.ndarray) -> QImage:
    pixels = np.ascontiguousarray(channels, dtype=np.uint8)
    return QImage(pixels.data, pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGBA8888).copy()


def heat_map(ranks: Floats, theme: Theme) -> QImage:
    """Undefined regions are hatched."""
    pixels = colours(theme)[(np.nan_to_num(ranks) * (LEVELS - 1)).astype(int)]
    if (undefined := np.isnan(ranks)).any():
        rows, columns = np.nonzero(undefined)
        stripe = (rows + columns) % max(4, len(ranks) // 45) < max(1, len(ranks) // 200)
        pixels[rows, columns] = np.array([rgba(theme.paper), rgba(theme.line)])[stripe.astype(int)]
    return image_of(pixels)


def _contours(ranks: Floats) -> list[Contour]:
    generator = contourpy.contour_generator(z=ranks, line_type="ChunkCombinedOffset")
    contours: list[Contour] = []
    budget = _MOST_CONTOUR_POINTS
    for level in _CONTOURS:
        found: Any = generator.lines(level)
        (points,), (offsets,) = found
        if points is not None:
            budget -= len(points) + 10 * len(offsets)
            if budget < 0:
                return []
            contours.append(((points + 0.5) / len(ranks), offsets.tolist()))
    return contours


def draw_contours(painter: QPainter, contours: list[Contour], target: QRectF, theme: Theme, width: float) -> None:
    painter.setPen(QPen(tint("#C9DCEA" if theme.dark else "#2B3D5C", 0.2), width))
    for points, offsets in contours:
        level = polygon(points * (target.width(), target.height()) + (target.left(), target.top()))
        for start, end in pairwise(offsets):
            painter.drawPolyline(level.mid(start, end - start))


def infeasible_cells(problem: Problem, violations: Floats) -> np.ndarray:
    """Return which cells of a grid to stripe. A feasible set that is too thin to be sampled still gets its cells."""
    infeasible = ~(violations <= FEASIBILITY_TOLERANCE)  # which includes NaN
    limits = problem.function.constraints
    if limits is None or not (limits.equalities or infeasible.all()) or problem.lattice.counts.any():
        return infeasible
    # Such a set is the floor of a valley of violations. It crosses a cell whose slope would reach 0 within that cell.
    slopes = np.zeros(violations.shape)
    with np.errstate(invalid="ignore"):
        for axis in range(violations.ndim):
            before = np.diff(violations, axis=axis, prepend=violations.take([0], axis))
            after = np.diff(violations, axis=axis, append=violations.take([-1], axis))
            slopes = np.fmax(slopes, np.fmax(np.abs(before), np.abs(after)))
    return infeasible & ~(np.isfinite(slopes) & (violations <= _HALF_A_CELL * slopes))


def _shade(image: QImage, infeasible: np.ndarray) -> None:
    rows, columns = np.indices(infeasible.shape)
    pixels = np.empty((*infeasible.shape, 4), np.uint8)
    pixels[:] = rgba(VERMILLION)
    # Stripes alone: a wash would make the map's colours differ from its bar's.
    pixels[..., 3] = (
        135 * infeasible * ((rows - columns) % max(4, len(infeasible) // 40) < max(1, len(infeasible) // 200))
    )
    edge = (infeasible != np.roll(infeasible, 1, 0)) & (rows > 0) | (infeasible != np.roll(infeasible, 1, 1)) & (
        columns > 0
    )
    pixels[edge, 3] = 230
    with QPainter(image) as painter:
        painter.drawImage(0, 0, image_of(pixels))


def paint_backdrop(request: Request) -> Backdrop | None:
    """That of a Python function gets finer at each call. None if there is nothing to show yet."""
    if request.problem.function.python is None:
        return _whole_backdrop(request)
    grid = gradual_grid(request.problem, request.variables, request.through, request.ranges)
    grid.work(_SAMPLING_SECONDS * 2)
    measures = grid.measures()
    if measures is None and not grid.finished:
        return None
    measures = np.full((2, 2, 2), np.nan) if measures is None else measures
    return replace(_painted(request, measures[..., 0], lambda: measures[..., 1]), finished=grid.finished)


@lru_cache(maxsize=4)  # linked panes ask for the same one
def _whole_backdrop(request: Request) -> Backdrop:
    values = sample(request)
    return _painted(request, values, partial(_sample, request, len(values), request.problem.violations))


@lru_cache(maxsize=8)
def quick_backdrop(request: Request) -> Backdrop:
    """Paint a small part of a compiled landscape from a coarse grid, quickly enough for the window's own thread."""
    values = _sample(request, _QUICK_SIDE, request.problem.objectives)
    return _painted(request, values, partial(_sample, request, _QUICK_SIDE, request.problem.violations))


def _painted(request: Request, values: Floats, violations: Callable[[], Floats]) -> Backdrop:
    sign, look = -1 if request.problem.maximize else 1, request.look
    ranks, scale = ranked(sign * values)
    tiled = any(
        len(request.problem.lattice.within(j, *span, MOST_LATTICE_LINES))
        for j, span in zip(request.variables, request.ranges, strict=True)
    )
    image, contours = heat_map(ranks, look.theme), [] if tiled else _contours(ranks)
    remark = "in the pale stripes, f is undefined" * bool(np.isnan(ranks).any())
    if request.problem.function.constraints is not None:
        infeasible = infeasible_cells(request.problem, violations())
        _shade(image, infeasible)
        remark = f"nothing in this {'slice' if request.through else 'view'} is feasible" if infeasible.all() else remark
    if not look.vector:
        width, height = (max(1, round(side * request.ratio)) for side in request.pixels)
        width_of_contours = 1.0 if look.scale < 2 else 0.7 * look.scale  # one pixel is far quicker to draw
        heat, image = image, QImage(width, height, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            painter.setRenderHints(QPainter.RenderHint.SmoothPixmapTransform | QPainter.RenderHint.Antialiasing)
            painter.drawImage(QRectF(image.rect()), heat)
            draw_contours(painter, contours, QRectF(image.rect()), look.theme, width_of_contours)
    return Backdrop(request, image, contours, sign * scale, remark)
