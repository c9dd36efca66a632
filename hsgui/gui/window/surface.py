"""The landscape as a surface, in a window of its own so that OpenGL cannot slow or upset the main one."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QColor, QOpenGLContext, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import GREEN, LIGHT, VERMILLION, YELLOW, Look, rgba
from hsgui.gui.plots.base.axis import round_steps
from hsgui.gui.plots.base.backdrop import infeasible_cells, points_in
from hsgui.gui.plots.base.gradual_grid import SIDE, gradual_grid
from hsgui.gui.plots.base.rank_colours import LEVELS, colours, ranked
from hsgui.gui.runtime.job import Job
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.basic import label, line_up
from hsgui.gui.widgets.windows import keep_on_screen
from hsgui.playback.frame import Frame
from hsgui.problems.problem import Problem
from hsgui.scene.views import RaceScene
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError
from hsgui.support.numerals import shown

_SIZE = QSize(820, 680)
_SIDE = 111
_HEIGHT = 0.7
_MOST_TICKS = 5
_INFEASIBLE_TINT = 0.45  # the share of vermillion in the colour of an infeasible cell
_DEPTH_TEST = 0x0B71


def open_gl() -> Any:
    """pyqtgraph's 3-D module, or a SettingError that says what to install."""
    try:
        import pyqtgraph.opengl
    except Exception:  # PyOpenGL raises all sorts when a system library is missing
        raise SettingError("the 3-D surface needs PyOpenGL: in hsgui’s environment, run pip install PyOpenGL") from None
    if not QOpenGLContext().create():
        raise SettingError("the 3-D surface needs an OpenGL driver: on Debian or Ubuntu, install libgl1-mesa-dri")
    return pyqtgraph.opengl


def _in_plane(problem: Problem, variables: tuple[int, ...], points: Floats) -> Floats:
    bounds = problem.extent[list(variables)]
    return 2 * (points[:, variables] - bounds[:, 0]) / np.ptp(bounds, axis=1) - 1


class _Relief(NamedTuple):
    """The objective on a grid, without any penalty."""

    problem: Problem
    variables: tuple[int, ...]
    values: Floats
    infeasible: np.ndarray


def _relief(problem: Problem, variables: tuple[int, ...], through: tuple[float, ...]) -> _Relief:
    ranges = problem.extent[list(variables)]
    if problem.function.python:
        grid = gradual_grid(problem, variables, through * (problem.dim > 2), tuple(map(tuple, ranges.tolist())))
        grid.work(1.0)
        measures = grid.measures()
        if measures is None:
            measures = np.full((SIDE, SIDE, 2), (np.nan, 0.0))
        picked = np.linspace(0, SIDE - 1, _SIDE).round().astype(int)
        values, violations = measures[::-1][np.ix_(picked, picked)].T
    else:
        across, up = (np.linspace(low, high, _SIDE) for low, high in ranges)
        plane = np.stack(np.meshgrid(across, up, indexing="ij"), axis=-1).reshape(-1, 2)
        points = points_in(problem, variables, through, plane)
        values = problem.objectives(points).reshape(_SIDE, _SIDE)
        violations = problem.violations(points).reshape(_SIDE, _SIDE)
    if problem.function.constraints is None:
        return _Relief(problem, variables, values, np.zeros(values.shape, bool))
    return _Relief(problem, variables, values, infeasible_cells(problem, violations))


def _member_values(snapshot: Snapshot, plane: Floats, relief: Floats) -> Floats:
    """Return each member's f. An infeasible member's value is a penalty or a rank, so it takes the surface's."""
    if snapshot.feasible is None:
        return snapshot.values
    across, up = ((plane + 1) / 2 * (_SIDE - 1)).round().astype(int).clip(0, _SIDE - 1).T
    return np.where(snapshot.feasible, snapshot.values, relief[across, up])


class SurfaceWindow(QWidget):
    """Closing only hides it, as pyqtgraph's shaders belong to its first context. A parent would be made anew by Qt."""

    def __init__(self, session: Session, look: Look) -> None:
        gl = open_gl()
        from hsgui.gui.window.surface_labels import SurfaceLabels

        super().__init__()
        self._session = session
        self.setWindowTitle("Surface — hsgui")
        self.resize(_SIZE)
        keep_on_screen(self)
        self.resize(
            _SIZE.scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio)
        )  # a wider view would crop the surface
        self._asked: object = None
        self._frame: Frame | None = None
        self._scale: tuple[Problem, float, float] | None = None  # the values at the floor and at the top
        self._values: Floats = np.zeros((_SIDE, _SIDE))
        self.view = gl.GLViewWidget()
        self.view.setAccessibleName("Surface")
        self.view.setBackgroundColor(look.theme.paper)
        self.view.setCameraPosition(distance=4.3, elevation=36, azimuth=-62)
        self.surface = gl.GLSurfacePlotItem(z=np.zeros((_SIDE, _SIDE)), computeNormals=False)
        self.surface.setVisible(False)
        self.members = gl.GLScatterPlotItem(pos=np.zeros((0, 3)), glOptions="translucent")
        self.members.updateGLOptions({"glDisable": (_DEPTH_TEST,)})  # a member in a pit must still be seen
        self.members.setDepthValue(1)
        self.optima = gl.GLLinePlotItem(color=QColor(GREEN), width=3, mode="lines", glOptions="translucent")
        self.optima.updateGLOptions({"glDisable": (_DEPTH_TEST,)})
        self.optima.setDepthValue(2)
        self._axes = gl.GLLinePlotItem(color=QColor(look.theme.muted), mode="lines", glOptions="translucent")
        self.labels = SurfaceLabels(look)
        self.labels.setDepthValue(3)
        for item in (self.surface, self.members, self.optima, self._axes, self.labels):
            self.view.addItem(item)
        self.note = label("", "help", wrap=True)
        self.note.setMargin(8)
        line_up(QVBoxLayout(self), self.view, self.note, stretching=self.view)
        self._job = Job(self, "python", rest_seconds=0.3)
        self._job.done.connect(self._show_heights)
        session.framed.connect(self.show_frame)

    def showEvent(self, event: QShowEvent) -> None:
        if self._session.frame is not None:
            self.show_frame(self._session.frame)

    @Slot(object)
    def show_frame(self, frame: Frame) -> None:
        scene = frame.scene
        if self.isHidden():
            return
        if not isinstance(scene, RaceScene) or scene.problem.dim < 2:
            self.note.setText("The surface follows the Landscape and Niching workspaces, with two variables or more.")
            return
        self._frame, problem, snapshot = frame, scene.problem.build(), frame.snapshots[scene.focus]
        through = np.array(snapshot.champion)
        through[list(scene.variables)] = 0
        if (wanted := (problem, scene.variables, tuple(through.tolist()))) != self._asked:
            self._asked = wanted
            self._job.ask(partial(_relief, *wanted))
        if self._scale is None or self._scale[0] is not problem:
            self.members.setData(pos=np.zeros((0, 3)))
            return
        _, low, high = self._scale
        plane = _in_plane(problem, scene.variables, snapshot.memory)
        values = _member_values(snapshot, plane, self._values)
        heights = np.clip(np.nan_to_num((values - low) / (high - low)), 0, 2) * _HEIGHT + 0.03
        # The surface is light in both themes, so the members have the light theme's colour.
        tints, sizes = np.tile(rgba(LIGHT.accent), (len(plane), 1)), np.full(len(plane), 11.0)
        tints[snapshot.worst], tints[snapshot.best] = rgba(VERMILLION), rgba(YELLOW)
        sizes[snapshot.best] = 18
        self.members.setData(pos=np.column_stack([plane, heights]), color=tints / 255, size=sizes)
        heights_are = f"Height is f, from {shown(low)} to about {shown(high, 3)}; the best is yellow, the worst orange."
        if problem.function.constraints:
            heights_are += " The brown part of the surface is infeasible."
        self.note.setText(f"{problem.function.title}. {heights_are} Drag to turn it, and scroll to zoom.")

    @Slot(object)
    def _show_heights(self, relief: _Relief) -> None:
        problem, variables, values, infeasible = relief
        self._values = values
        finite = values[np.isfinite(values)]
        if problem.optimum is not None:  # a grid seldom lands on it
            finite = np.append(finite, problem.optimum)
        low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
        self._scale = problem, low, high if high > low else low + max(1.0, abs(low))
        heights = np.nan_to_num((values - low) / (self._scale[2] - low), posinf=1, neginf=0) * _HEIGHT
        levels = (np.nan_to_num(ranked(-values if problem.maximize else values)[0], nan=1) * (LEVELS - 1)).astype(int)
        tints = colours(LIGHT)[levels] / 255
        tints[infeasible] += _INFEASIBLE_TINT * (np.divide(rgba(VERMILLION), 255) - tints[infeasible])
        slope_x, slope_y = np.gradient(heights, 2 / _SIDE)
        tints[..., :3] *= (0.8 + 0.2 * np.tanh(0.6 * (slope_x + slope_y)))[..., None]  # light from one corner
        ticks = np.linspace(-1, 1, _SIDE)
        self.surface.setData(x=ticks, y=ticks, z=heights, colors=tints.reshape(-1, 4))
        self.surface.setVisible(True)
        self._mark(problem, variables, low, self._scale[2])
        if self._frame is not None:
            self.show_frame(self._frame)

    def _mark(self, problem: Problem, variables: tuple[int, ...], low: float, high: float) -> None:
        """Three axes with ticks, and a pin on each optimum."""
        corners = np.array(
            [[(-1, -1, 0), (1, -1, 0)], [(1, -1, 0), (1, 1, 0)], [(-1, -1, 0), (-1, -1, _HEIGHT)]], float
        )
        outward = np.array([(0, -0.04, 0), (0.04, 0, 0), (-0.03, -0.03, 0)])
        spans, names = [*problem.extent[list(variables)], (low, high)], [*map(problem.name_of, variables), "f"]
        lines = [*corners.reshape(-1, 3)]
        titles = []
        numbers = []
        for (start, end), out, (first, last), name in zip(corners, outward, spans, names, strict=True):
            titles.append((name, (start + end) / 2 + 8 * out))
            for tick in round_steps(first, last, _MOST_TICKS)[1]:
                spot = start + (end - start) * (tick - first) / (last - first)
                lines += [spot, spot + out]
                numbers.append((shown(tick, 6), spot + 3.2 * out))
        level = _HEIGHT * ((problem.optimum or 0) - low) / (high - low)
        pins = [
            (x, y, z) for x, y in _in_plane(problem, variables, problem.optimizers) for z in (level, _HEIGHT + 0.65)
        ]
        titles += [("optimum", np.add(top, (0, 0, 0.06))) for top in pins[1:2]]
        self._axes.setData(pos=np.array(lines))
        self.optima.setData(pos=np.array(pins).reshape(-1, 3))
        self.optima.setVisible(bool(pins))
        self.labels.texts = titles + numbers
        self.labels.update()
