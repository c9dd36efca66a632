"""A parameter's slider, with the outcome to expect along it."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Slot
from PySide6.QtGui import QHelpEvent, QLinearGradient, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from hsgui.algorithms.core.parameters import Kind, Parameter
from hsgui.gui.appearance.look import GREEN, tint
from hsgui.gui.controls.fields import Commit, Field
from hsgui.gui.widgets.basic import Slider, restyle
from hsgui.scene.sliders import PLACES, Response, SliderScale
from hsgui.support.numerals import counted, shown

_STALE = "#8A96A6"


@lru_cache(maxsize=32)  # a drag repaints the same strips at every move
def _strip(packed_heights: bytes, left: int, right: int, middle: float) -> tuple[QPainterPath, QLinearGradient]:
    heights, x = np.frombuffer(packed_heights), left + PLACES * (right - left)
    reach = np.nan_to_num(1.5 + heights * (middle - 1.5))
    edges = [*zip(x, middle - reach, strict=True), *zip(x[::-1], middle + reach[::-1], strict=True)]
    outline, shade = QPainterPath(), QLinearGradient(left, 0, right, 0)
    outline.addPolygon([QPointF(*point) for point in edges])
    for place, height in zip(PLACES, np.nan_to_num(heights), strict=True):
        shade.setColorAt(place, tint(GREEN, 0.2 + 0.5 * height))
    return outline, shade


class ResponseSlider(Slider):
    """Its groove swells where the outcome is better. That of an earlier setting is grey."""

    def __init__(self, scale: SliderScale) -> None:
        low, high = scale.ends
        whole = scale.parameter.kind is Kind.COUNT and high - low <= 1000
        super().__init__(f"{scale.parameter.label} slider", int(high - low) if whole else 1000)
        self.scale = scale
        self.response: Response | None = None
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

    def show_response(self, response: Response | None) -> None:
        old, self.response = self.response, response
        same = old and response and old.heights is response.heights and old.current == response.current
        if old is not response and not same:
            restyle(self, "surveyed", response is not None)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (response := self.response) is not None:
            left, right = self.pixel_of(0), self.pixel_of(self.maximum())
            outline, shade = _strip(response.heights.tobytes(), left, right, self.height() / 2)
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.fillPath(outline, shade if response.current else tint(_STALE, 0.25))
        super().paintEvent(event)

    def read_out(self, x: int) -> str:
        response = self.response
        if response is None or not response.current:
            return ""
        place = int(np.abs(PLACES * (self.width() - 16) + 8 - x).argmin())
        setting = f"{self.scale.parameter.label} {self.scale.values()[place]}"
        if np.isnan(response.outcomes[place]):
            return f"{setting}: no result"
        basis = f", over {counted(response.seeds, 'seed')}" * bool(response.seeds)
        return f"{setting}: {response.measure} {shown(response.outcomes[place], 3)}{basis}"

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), self.read_out(event.pos().x()), self)
            return True
        return super().event(event)


class ParameterField(Field):
    """A declared parameter, with a slider."""

    def __init__(self, parameter: Parameter, commit: Commit) -> None:
        super().__init__(parameter.label, commit, parameter.help, width=62)
        self.parameter, self.span = parameter, 1.0
        self.slider = ResponseSlider(SliderScale(parameter))
        self.slider.valueChanged.connect(self._slid)
        self.name.setMinimumWidth(54)
        self.grid.addWidget(self.slider, 0, 1)
        QWidget.setTabOrder(self.slider, self.entry)

    def add_button(self, button: QWidget) -> None:
        """Put a small button at the end of the row. The lines of text below reach under it."""
        self.grid.addWidget(button, 0, 3)
        self.grid.addWidget(self.help, 1, 0, 1, 4)
        self.grid.addWidget(self.error, 2, 0, 1, 4)
        self.grid.setHorizontalSpacing(5)
        QWidget.setTabOrder(self.entry, button)

    def show_value(self, value: object) -> None:
        super().show_value(value)
        assert isinstance(value, int | float | str)
        self.slider.scale = SliderScale(self.parameter, self.span, isinstance(value, str))
        self.slider.show_value(round(min(max(self.slider.scale.place_of(value), 0), 1) * self.slider.maximum()))

    @Slot(int)
    def _slid(self, step: int) -> None:
        self.submit(self.slider.scale.value_at(step / self.slider.maximum()))


def strips_note(responses: Mapping[str, Response]) -> str:
    """Say what the green bands show, and from how many seeds."""
    if not responses:
        return ""
    seeds = min(each.seeds for each in responses.values())
    if not seeds:
        return "The green band is wider where the final variance is larger."
    return f"The green band is wider where this setting does better ({counted(seeds, 'seed')})."
