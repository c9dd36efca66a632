"""A design's best known form as a small picture, for the gallery."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPixmap

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.designs.parts import Projection, paint_parts
from hsgui.gui.plots.designs.registry import DesignDrawing
from hsgui.gui.plots.designs.sketch import Design, Sketch, Style
from hsgui.problems.function import Function

_MARGIN = 4
_SCALE = 0.6  # of lines and arrows


def design_thumbnail(look: Look, function: Function, drawing: DesignDrawing, side: int, pixel_ratio: float) -> QPixmap:
    """Draw the parts without labels. The constraints are taken as met, since evaluating them might need compiling."""
    instance = function.instance(function.min_dim, None)
    limits = function.constraints.names if function.constraints else ()
    best = np.array(instance.optimizers, dtype=float)[0].tolist()
    sketch = drawing.sketch(Design(x=tuple(best), names=instance.names, g=(0.0,) * len(limits), limits=limits))
    plain = Sketch([part for part in sketch.parts if part.style is not Style.CENTRE_LINE])

    picture = QPixmap(round(side * pixel_ratio), round(side * pixel_ratio))
    picture.setDevicePixelRatio(pixel_ratio)
    picture.fill(QColor(look.theme.panel))
    room = QRectF(_MARGIN, _MARGIN, side - 2 * _MARGIN, side - 2 * _MARGIN)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_parts(painter, replace(look, scale=_SCALE), plain, Projection.fitting(plain.extent, room))
    return picture
