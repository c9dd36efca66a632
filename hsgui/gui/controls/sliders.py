"""A parameter's slider, with a green band along it that shows the outcome to expect at each value."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Slot
from PySide6.QtGui import QHelpEvent, QLinearGradient, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from hsgui.algorithms.core.parameters import Kind, Parameter
from hsgui.gui.appearance.look import GREEN, tint
from hsgui.gui.controls.fields import MIDDLE_COLUMN, Commit, Field
from hsgui.gui.widgets.choosers import Slider
from hsgui.gui.widgets.labels import restyle
from hsgui.scene.sliders import PLACES, Response, SliderScale
from hsgui.support.numerals import counted, shown

_OUT_OF_DATE_GREY = "#8A96A6"
_LEAST_HALF_WIDTH = 1.5  # of a band, in pixels
_MOST_STEPS = 1000  # of a slider
_END_MARGIN = 8  # the pixels between a slider's edge and the end of its travel


@lru_cache(maxsize=32)  # a drag repaints the same bands at every move
def _band(packed_heights: bytes, left: int, right: int, middle: float) -> tuple[QPainterPath, QLinearGradient]:
    """Return a band's outline and its shading. The heights come as bytes, since an array cannot be a cache's key."""
    heights = np.frombuffer(packed_heights)
    x = left + PLACES * (right - left)
    half_widths = np.nan_to_num(_LEAST_HALF_WIDTH + heights * (middle - _LEAST_HALF_WIDTH))
    top_edge = zip(x, middle - half_widths, strict=True)
    bottom_edge_backwards = zip(x[::-1], middle + half_widths[::-1], strict=True)
    outline = QPainterPath()
    outline.addPolygon([QPointF(*point) for point in (*top_edge, *bottom_edge_backwards)])
    shading = QLinearGradient(left, 0, right, 0)
    for place, height in zip(PLACES, np.nan_to_num(heights), strict=True):
        shading.setColorAt(place, tint(GREEN, 0.2 + 0.5 * height))
    return outline, shading


def _look_alike(old: Response | None, new: Response | None) -> bool:
    """Return whether two responses are known to have the same band."""
    if old is None or new is None:
        return old is new
    return old.heights is new.heights and old.current == new.current


class ResponseSlider(Slider):
    """A slider over a band that is wider where the outcome is better. The band is grey while it is out of date."""

    def __init__(self, scale: SliderScale) -> None:
        low, high = scale.ends
        has_step_for_each_value = scale.parameter.kind is Kind.COUNT and high - low <= _MOST_STEPS
        steps = int(high - low) if has_step_for_each_value else _MOST_STEPS
        super().__init__(f"{scale.parameter.label} slider", steps)
        self.scale = scale
        self.response: Response | None = None
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

    def show_response(self, response: Response | None) -> None:
        """Show the response as a band. None removes the band."""
        needs_repaint = not _look_alike(self.response, response)
        self.response = response
        if needs_repaint:
            restyle(self, "surveyed", response is not None)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        response = self.response
        if response is not None:
            left = self.pixel_of(0)
            right = self.pixel_of(self.maximum())
            outline, shading = _band(response.heights.tobytes(), left, right, self.height() / 2)
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.fillPath(outline, shading if response.current else tint(_OUT_OF_DATE_GREY, 0.25))
        super().paintEvent(event)

    def read_out(self, x: int) -> str:
        """Return the tooltip for a pointer at `x`: the nearest measured value, and its outcome."""
        response = self.response
        if response is None or not response.current:
            return ""
        pixels = PLACES * (self.width() - 2 * _END_MARGIN) + _END_MARGIN
        nearest = int(np.abs(pixels - x).argmin())
        setting = f"{self.scale.parameter.label} {self.scale.values()[nearest]}"
        outcome = response.outcomes[nearest]
        if np.isnan(outcome):
            return f"{setting}: no result"
        text = f"{setting}: {response.measure} {shown(outcome, 3)}"
        if response.seeds:
            text += f", over {counted(response.seeds, 'seed')}"
        return text

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), self.read_out(event.pos().x()), self)
            return True
        return super().event(event)


class ParameterField(Field):
    """A field for one parameter, with a slider between its name and its box."""

    def __init__(self, parameter: Parameter, commit: Commit) -> None:
        super().__init__(parameter.label, commit, parameter.help, width=62)
        self.parameter = parameter
        self.span = 1.0  # the range of x₁, against which a length such as the bandwidth is placed
        self.slider = ResponseSlider(SliderScale(parameter))
        self.slider.valueChanged.connect(self._submit_step)
        self.name.setMinimumWidth(54)
        self.grid.addWidget(self.slider, 0, MIDDLE_COLUMN)
        QWidget.setTabOrder(self.slider, self.entry)

    def show_value(self, value: object) -> None:
        super().show_value(value)
        assert isinstance(value, int | float | str)
        self.slider.scale = SliderScale(self.parameter, self.span, in_percent=isinstance(value, str))
        place = min(max(self.slider.scale.place_of(value), 0), 1)  # a typed value may lie beyond the slider's ends
        self.slider.show_value(round(place * self.slider.maximum()))

    @Slot(int)
    def _submit_step(self, step: int) -> None:
        self.submit(self.slider.scale.value_at(step / self.slider.maximum()))


def bands_note(responses: Mapping[str, Response]) -> str:
    """Say what the green bands show, and from how many seeds."""
    if not responses:
        return ""
    seeds = min(each.seeds for each in responses.values())
    if not seeds:  # the bands come from the variance lab's theory
        return "The green band is wider where the final variance is larger."
    return f"The green band is wider where this setting does better ({counted(seeds, 'seed')})."
