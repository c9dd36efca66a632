"""One cloud of the `cloud` panel, with its heading and its camera."""

import math

import numpy as np
from PySide6.QtCore import Slot
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.map import camera
from hsgui.gui.plots.map.heading import MapHeading
from hsgui.gui.plots.map.landscape_map import MapPlot
from hsgui.gui.widgets.layouts import line_up
from hsgui.gui.workspaces.variance.cloud import CloudPicture
from hsgui.gui.workspaces.variance.cloud_camera import close_view, view_around
from hsgui.gui.workspaces.variance.plane import Plane
from hsgui.support.arrays import Floats

_CAMERA_SPEED = 0.5  # as a share of a map's, since here the change of scale is itself the lesson


class CloudPane(QWidget):
    """One memory under its heading: on a landscape if there is selection, and otherwise in an empty plane."""

    def __init__(self, look: Look, on_landscape: bool) -> None:
        super().__init__()
        self.picture = CloudPicture()
        self.heading = MapHeading(look)
        self.plot: MapPlot | Plane = MapPlot(look) if on_landscape else Plane(look, self.picture)
        if isinstance(self.plot, MapPlot):
            self.plot.show_surround(bar=False, bare=True)
            self.plot.paint_content = self._draw_on_map
            self.plot.moved_by_hand.connect(self._stop_following)
            self.plot.reset_asked.connect(self._follow_again)
        self._close_view: Floats | None = None  # None while the wide view is enough
        self._goal: Floats | None = None  # the view that the camera is moving to
        self._is_following = True  # until the user moves the map
        line_up(QVBoxLayout(self), self.heading, self.plot, stretching=self.plot)

    def _draw_on_map(self, painter: QPainter) -> None:
        if isinstance(self.plot, MapPlot) and self.plot.problem is not None:
            optima = self.plot.locate(self.plot.problem.optimizers)
            markers.stamp(painter, self.plot.look, markers.optimum(self.plot.look), optima)
        self.picture.draw(painter, self.plot)

    def aim_camera(self, points: Floats, smoothly: bool) -> bool:
        """Look at the points closely if they need it. Returns whether the camera must be moved, by `move_camera`."""
        plot = self.plot
        wide = plot.home
        if isinstance(plot, Plane):  # it has one scale for both axes, whatever the shape of the view
            wide = view_around(wide.mean(axis=1), np.ptp(wide, axis=1).max(keepdims=True) / 2)
        self._close_view = close_view(points, wide, self._close_view if smoothly else None)
        if isinstance(plot, Plane):
            plot.is_close_up = self._close_view is not None
        is_first = self._goal is None
        self._goal = plot.home if self._close_view is None else self._close_view
        if is_first or not smoothly:
            self.move_camera(math.inf)
        return self._is_following and not np.array_equal(self._goal, plot.ranges)

    def move_camera(self, seconds: float) -> bool:
        """Move the camera for so many seconds. Returns whether it has further to go."""
        if self._goal is None or not self._is_following:
            return False
        before = self.plot.ranges
        view = camera.eased(before, self._goal, _CAMERA_SPEED * seconds)
        self.plot.show_ranges(view)
        has_arrived = view is self._goal
        return not has_arrived and not camera.is_held(before, self.plot.ranges, seconds)

    @Slot()
    def _stop_following(self) -> None:
        self._is_following = False

    @Slot()
    def _follow_again(self) -> None:
        self._is_following = True
        self.move_camera(math.inf)
