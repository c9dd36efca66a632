"""The landscape as a surface, in a window of its own so that OpenGL cannot slow or upset the main one."""

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QColor, QOpenGLContext, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import GREEN, LIGHT, VERMILLION, YELLOW, Look, rgba
from hsgui.gui.runtime.job import Job
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up
from hsgui.gui.widgets.windows import keep_on_screen
from hsgui.gui.window import surface_geometry as geometry
from hsgui.playback.frame import Frame
from hsgui.problems.problem import Problem
from hsgui.scene.views import RaceScene
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError
from hsgui.support.numerals import shown

_SIZE = QSize(820, 680)
_GL_DEPTH_TEST = 0x0B71  # OpenGL's own constant
_DOT_SIZE = 11.0
_BEST_DOT_SIZE = 18.0
_NO_POINTS = np.zeros((0, 3))


def open_gl() -> Any:
    """Return pyqtgraph's 3-D module. Raise SettingError, saying what to install, if OpenGL does not work."""
    try:
        import pyqtgraph.opengl
    except Exception:  # PyOpenGL raises all sorts when a system library is missing
        raise SettingError("the 3-D surface needs PyOpenGL: in hsgui’s environment, run pip install PyOpenGL") from None
    if not QOpenGLContext().create():
        raise SettingError("the 3-D surface needs an OpenGL driver: on Debian or Ubuntu, install libgl1-mesa-dri")
    return pyqtgraph.opengl


class SurfaceWindow(QWidget):
    """Shows the objective over two variables in 3-D, with the memory of the run in focus on it.

    Closing only hides it, because pyqtgraph's shaders belong to the first OpenGL context. It has no parent, because
    Qt would make the parent's window anew.
    """

    def __init__(self, session: Session, look: Look) -> None:
        gl = open_gl()  # first, so that no widget is left behind if it fails
        super().__init__()
        self._session = session
        self._requested: object = None  # the arguments of the latest relief that was asked for
        self._frame: Frame | None = None
        self._shape: geometry.Surface | None = None  # the surface that is drawn
        self.setWindowTitle("Surface — hsgui")
        self.resize(_SIZE)
        keep_on_screen(self)
        # On a small screen it keeps its proportions, since a wider view would crop the surface.
        self.resize(_SIZE.scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio))
        self._make_view(gl, look)
        self.note = label("", "help", wrap=True)
        self.note.setMargin(8)
        line_up(QVBoxLayout(self), self.view, self.note, stretching=self.view)
        self._job = Job(self, "python", rest_seconds=0.3)
        self._job.done.connect(self._show_relief)
        session.framed.connect(self.show_frame)

    def _make_view(self, gl: Any, look: Look) -> None:
        """Make the 3-D view and its items, all empty as yet. An item with a higher depth value is drawn later."""
        from hsgui.gui.window.surface_labels import SurfaceLabels

        self.view = gl.GLViewWidget()
        self.view.setAccessibleName("Surface")
        self.view.setBackgroundColor(look.theme.paper)
        self.view.setCameraPosition(distance=4.3, elevation=36, azimuth=-62)
        flat = np.zeros((geometry.POINTS_A_SIDE, geometry.POINTS_A_SIDE))
        self.surface = gl.GLSurfacePlotItem(z=flat, computeNormals=False)
        self.surface.setVisible(False)
        self.members = gl.GLScatterPlotItem(pos=_NO_POINTS, glOptions="translucent")
        self.members.updateGLOptions({"glDisable": (_GL_DEPTH_TEST,)})  # a member in a pit must still be seen
        self.members.setDepthValue(1)
        self.optima = gl.GLLinePlotItem(color=QColor(GREEN), width=3, mode="lines", glOptions="translucent")
        self.optima.updateGLOptions({"glDisable": (_GL_DEPTH_TEST,)})
        self.optima.setDepthValue(2)
        self._axes = gl.GLLinePlotItem(color=QColor(look.theme.muted), mode="lines", glOptions="translucent")
        self.labels = SurfaceLabels(look)
        self.labels.setDepthValue(3)
        for item in (self.surface, self.members, self.optima, self._axes, self.labels):
            self.view.addItem(item)

    def showEvent(self, event: QShowEvent) -> None:
        if self._session.frame is not None:
            self.show_frame(self._session.frame)

    @Slot(object)
    def show_frame(self, frame: Frame) -> None:
        """Put the frame's memory on the surface, and have the surface sampled anew if it has changed."""
        scene = frame.scene
        if self.isHidden():
            return
        if not isinstance(scene, RaceScene) or scene.problem.dim < 2:
            self.note.setText("The surface follows the Landscape and Niching workspaces, with two variables or more.")
            return
        problem = scene.problem.build()
        snapshot = frame.snapshots[scene.focus]
        self._frame = frame
        self._request_relief(problem, scene.variables, snapshot.champion)
        if self._shape is None or self._shape.relief.problem is not problem:  # its relief is still being sampled
            self.members.setData(pos=_NO_POINTS)
            return
        self._show_members(geometry.member_positions(self._shape, scene.variables, snapshot), snapshot)
        self.note.setText(_explanation(self._shape))

    def _request_relief(self, problem: Problem, variables: tuple[int, ...], best_point: Floats) -> None:
        """Start sampling the slice through the best point, unless it is the slice that was last asked for."""
        through = np.array(best_point)
        through[list(variables)] = 0  # a move within the slice leaves it the same slice
        request = (problem, variables, tuple(through.tolist()))
        if request != self._requested:
            self._requested = request
            self._job.ask(partial(geometry.sample_relief, *request))

    def _show_members(self, positions: Floats, snapshot: Snapshot) -> None:
        # The surface is light in both themes, so the members have the light theme's colour.
        tints = np.tile(rgba(LIGHT.accent), (len(positions), 1))
        tints[snapshot.worst] = rgba(VERMILLION)
        tints[snapshot.best] = rgba(YELLOW)
        sizes = np.full(len(positions), _DOT_SIZE)
        sizes[snapshot.best] = _BEST_DOT_SIZE
        self.members.setData(pos=positions, color=tints / 255, size=sizes)

    @Slot(object)
    def _show_relief(self, relief: geometry.Relief) -> None:
        self._shape = geometry.fit_to_view(relief)
        heights = geometry.surface_heights(self._shape)
        grid_lines = np.linspace(-1, 1, geometry.POINTS_A_SIDE)
        self.surface.setData(x=grid_lines, y=grid_lines, z=heights, colors=geometry.surface_colours(relief, heights))
        self.surface.setVisible(True)
        self._show_marks(geometry.marks_of(self._shape))
        if self._frame is not None:
            self.show_frame(self._frame)

    def _show_marks(self, marks: geometry.Marks) -> None:
        self._axes.setData(pos=marks.axis_lines)
        self.optima.setData(pos=marks.pin_lines)
        self.optima.setVisible(len(marks.pin_lines) > 0)
        self.labels.texts = marks.labels
        self.labels.update()


def _explanation(surface: geometry.Surface) -> str:
    """Return the note that stands under the view."""
    function = surface.relief.problem.function
    sentences = [
        f"{function.title}.",
        f"Height is f, from {shown(surface.low)} to about {shown(surface.high, 3)}; "
        "the best is yellow, the worst orange.",
    ]
    if function.constraints:
        sentences.append("The brown part of the surface is infeasible.")
    sentences.append("Drag to turn it, and scroll to zoom.")
    return " ".join(sentences)
