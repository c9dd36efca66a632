"""The landscape behind the memory: sampled, ranked, contoured and painted, all off the window's thread."""

import timeit
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

import contourpy
import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter, QPen

from hsgui.gui.appearance.look import VERMILLION, Look, Theme, rgba, tint
from hsgui.gui.plots.base.gradual_grid import gradual_grid
from hsgui.gui.plots.base.rank_colours import heat_map, image_of, ranked
from hsgui.gui.plots.base.strokes import polygon
from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats

MOST_LATTICE_LINES = 64  # more allowed values than this in view are drawn as if continuous
_CONTOUR_LEVELS = np.linspace(0, 1, 13)[1:-1]
_SAMPLING_SECONDS = 0.12
_FINEST = 420  # this and the next two are the cells along each side of a grid
_COARSEST = 16
_QUICK_SIDE = 49
_NUMBERS_IN_A_BATCH = 500_000  # coordinates that are held at once while sampling
_HALF_A_CELL = 0.55  # with a little to spare, so that a line has no gaps
_MOST_CONTOUR_POINTS = 90_000  # beyond this, lines would only hide the colours
_POINTS_FOR_A_LINE = 10  # what each separate contour line counts for, beyond its own points
_STRIPE_ALPHA = 135  # of 255, over infeasible cells
_BORDER_ALPHA = 230  # where they meet feasible ones


class Contour(NamedTuple):
    """The contour lines of one level."""

    points: Floats  # in shares of the width and height, from the top left
    offsets: list[int]  # where each line starts among the points, and then where the last one ends


@dataclass(frozen=True)
class Request:
    """Which part of which landscape to paint, and at what size."""

    problem: Problem
    variables: tuple[int, ...]
    through: tuple[float, ...]  # the point that the slice passes through; empty in two dimensions
    ranges: tuple[tuple[float, float], ...]
    pixels: tuple[int, int]
    ratio: float  # device pixels to a logical one
    look: Look


@dataclass(frozen=True, eq=False)
class Backdrop:
    """A painted landscape."""

    request: Request
    image: QImage  # with the contours in it, unless the look is a vector one
    contours: list[Contour]
    scale: Floats  # the value at each of LEVELS colours, best first; empty if there is none
    remark: str  # on whatever is hatched
    finished: bool = True  # otherwise, asking again gives a finer picture


def points_in(problem: Problem, variables: tuple[int, ...], through: tuple[float, ...], plane: Floats) -> Floats:
    """Return points in all the variables for positions on the map. Those off the map come from `through`."""
    points = np.empty((len(plane), problem.dim))
    points[:] = through or 0.0
    points[:, variables] = plane[:, : len(variables)]
    return problem.snapped(points) if problem.lattice.counts.any() else points


def _sample_grid(request: Request, side: int, measure: Callable[[Floats], Floats]) -> Floats:
    """Return what `measure` gives at the centres of `side` × `side` cells, top row first."""
    (left, right), (bottom, top) = request.ranges
    centres = (np.arange(side) + 0.5) / side
    xs = left + centres * (right - left)
    ys = top + centres * (bottom - top)
    plane = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    batches = np.array_split(plane, 1 + side * side * request.problem.dim // _NUMBERS_IN_A_BATCH)
    measured = [measure(points_in(request.problem, request.variables, request.through, batch)) for batch in batches]
    return np.concatenate(measured).reshape(side, side)


def sample(request: Request) -> Floats:
    """Return the objective on as fine a grid as there is time for."""
    objectives = request.problem.objectives
    _sample_grid(request, 1, objectives)  # any compiling is done here, and not timed
    # Not thread_time, which on Windows ticks every 16 ms. The quicker of two tries has waited least for other threads.
    tries = timeit.repeat(partial(_sample_grid, request, _COARSEST, objectives), number=1, repeat=2)
    seconds = max(min(tries), 1e-6)
    affordable = _COARSEST * (_SAMPLING_SECONDS / seconds) ** 0.5
    if request.look.vector:  # an exported figure can take longer
        affordable *= 3
    side = int(np.clip(affordable * 2, _COARSEST, _FINEST)) | 1  # odd, so that the centre is sampled
    return _sample_grid(request, side, objectives)


def _contours(ranks: Floats) -> list[Contour]:
    """Return the contour lines of a grid of levels, or none at all if there would be too many."""
    generator = contourpy.contour_generator(z=ranks, line_type="ChunkCombinedOffset")
    contours: list[Contour] = []
    budget = _MOST_CONTOUR_POINTS
    for level in _CONTOUR_LEVELS:
        found: Any = generator.lines(level)
        (points,), (offsets,) = found
        if points is not None:
            budget -= len(points) + _POINTS_FOR_A_LINE * len(offsets)
            if budget < 0:
                return []
            contours.append(Contour((points + 0.5) / len(ranks), offsets.tolist()))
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


def _stripe_infeasible(image: QImage, infeasible: np.ndarray) -> None:
    """Stripe and outline the infeasible cells. An even tint would make the map's colours differ from its bar's."""
    rows, columns = np.indices(infeasible.shape)
    stripe_spacing = max(4, len(infeasible) // 40)
    stripe_width = max(1, len(infeasible) // 200)
    on_stripe = (rows - columns) % stripe_spacing < stripe_width
    differs_from_above = (infeasible != np.roll(infeasible, 1, axis=0)) & (rows > 0)
    differs_from_left = (infeasible != np.roll(infeasible, 1, axis=1)) & (columns > 0)
    pixels = np.empty((*infeasible.shape, 4), np.uint8)
    pixels[:] = rgba(VERMILLION)
    pixels[..., 3] = np.where(infeasible & on_stripe, _STRIPE_ALPHA, 0)
    pixels[differs_from_above | differs_from_left, 3] = _BORDER_ALPHA
    with QPainter(image) as painter:
        painter.drawImage(0, 0, image_of(pixels))


def paint_backdrop(request: Request) -> Backdrop | None:
    """Paint the landscape, or return None if there is nothing to show yet.

    A Python function may be slow, so its picture starts coarse and gets finer at each call.
    """
    if request.problem.function.python is None:
        return _compiled_backdrop(request)
    grid = gradual_grid(request.problem, request.variables, request.through, request.ranges)
    grid.work(_SAMPLING_SECONDS * 2)
    measures = grid.measures()
    if measures is None:
        if not grid.finished:
            return None
        measures = np.full((2, 2, 2), np.nan)  # sampling was given up, so all of it is hatched
    values, violations = np.moveaxis(measures, -1, 0)
    return replace(_painted(request, values, lambda: violations), finished=grid.finished)


@lru_cache(maxsize=4)  # linked panes ask for the same one
def _compiled_backdrop(request: Request) -> Backdrop:
    values = sample(request)
    return _painted(request, values, partial(_sample_grid, request, len(values), request.problem.violations))


@lru_cache(maxsize=8)
def quick_backdrop(request: Request) -> Backdrop:
    """Paint a small part of a compiled landscape from a coarse grid, quickly enough for the window's own thread."""
    values = _sample_grid(request, _QUICK_SIDE, request.problem.objectives)
    return _painted(request, values, partial(_sample_grid, request, _QUICK_SIDE, request.problem.violations))


def _painted(request: Request, values: Floats, violations: Callable[[], Floats]) -> Backdrop:
    """Make a backdrop from a grid of values. `violations` is called only if the problem has constraints."""
    sign = -1 if request.problem.maximize else 1
    ranks, scale = ranked(sign * values)
    image = heat_map(ranks, request.look.theme)
    contours = [] if _shows_lattice(request) else _contours(ranks)
    remark = "in the pale stripes, f is undefined" if np.isnan(ranks).any() else ""
    if request.problem.function.constraints is not None:
        infeasible = infeasible_cells(request.problem, violations())
        _stripe_infeasible(image, infeasible)
        if infeasible.all():
            remark = f"nothing in this {'slice' if request.through else 'view'} is feasible"
    if not request.look.vector:
        image = _at_full_size(request, image, contours)
    return Backdrop(request=request, image=image, contours=contours, scale=sign * scale, remark=remark)


def _shows_lattice(request: Request) -> bool:
    """Whether a variable has so few allowed values in view that the landscape is a set of flat tiles."""
    return any(
        len(request.problem.lattice.within(j, *span, MOST_LATTICE_LINES))
        for j, span in zip(request.variables, request.ranges, strict=True)
    )


def _at_full_size(request: Request, heat: QImage, contours: list[Contour]) -> QImage:
    """Enlarge a heat map to its size on the screen, and draw the contours on it."""
    look = request.look
    width, height = (max(1, round(side * request.ratio)) for side in request.pixels)
    line_width = 1.0 if look.scale < 2 else 0.7 * look.scale  # one pixel is far quicker to draw
    image = QImage(width, height, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.setRenderHints(QPainter.RenderHint.SmoothPixmapTransform | QPainter.RenderHint.Antialiasing)
        painter.drawImage(QRectF(image.rect()), heat)
        draw_contours(painter, contours, QRectF(image.rect()), look.theme, line_width)
    return image
