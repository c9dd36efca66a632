import warnings

import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

from hsgui.gui.appearance.look import LIGHT, Look
from hsgui.gui.plots.base import strokes


@pytest.mark.parametrize(("height", "is_drawn"), [(20.0, True), (np.inf, False), (-np.inf, False), (np.nan, False)])
def test_an_arrow_at_no_finite_height_is_left_out_without_a_warning(qapp, height, is_drawn):
    image = QImage(40, 40, QImage.Format.Format_RGB32)
    image.fill("white")
    blank = image.copy()
    with QPainter(image) as painter, warnings.catch_warnings():
        warnings.simplefilter("error")
        strokes.arrow(painter, Look(LIGHT), "black", np.array([5, height]), np.array([35, height]))
    assert (image != blank) == is_drawn
