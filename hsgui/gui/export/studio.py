"""A stage out of sight, on which exports are drawn."""

from types import TracebackType

from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QWidget

from hsgui.gui import style
from hsgui.gui.app import dispose
from hsgui.gui.look import Look, Theme
from hsgui.gui.workspaces.registry import WORKSPACES
from hsgui.gui.workspaces.stage import Mode
from hsgui.scene.frame import Frame

_DESIGN_SIZE = (1150, 680)  # a picture of this size has type and lines at their size on screen


class Studio:
    def __init__(self, view: str, size: tuple[int, int], theme: Theme, vector: bool = False) -> None:
        self.size = size
        scale = round(min(size[0] / _DESIGN_SIZE[0], size[1] / _DESIGN_SIZE[1]), 2)
        self.stage = WORKSPACES[view].stage(Look(theme, scale, vector), Mode.FIGURE)
        self.stage.setStyleSheet(style.style_sheet(theme))
        self.stage.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.stage.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.stage.setFixedSize(*size)
        self.stage.show()

    def __enter__(self) -> "Studio":
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        dispose(self.stage)

    def pose(self, frame: Frame) -> None:
        self.stage.show_scene(frame.scene)
        self.stage.show_frame(frame)
        for _ in range(4):  # a layout passes its changes on one level at a time
            QCoreApplication.sendPostedEvents(None, QEvent.Type.MetaCall)
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self.stage.settle()

    def paint(self, painter: QPainter) -> None:
        self.stage.render(painter, QPoint(), renderFlags=QWidget.RenderFlag.DrawChildren)

    def image(self) -> QImage:
        image = QImage(*self.size, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            self.paint(painter)
        return image
