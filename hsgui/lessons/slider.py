"""The slider that a step has on the students' page: its parameter, and the values that it offers."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from hsgui.algorithms.core.parameters import Kind, Parameter, Value
from hsgui.scene.model import Scene
from hsgui.scene.sliders import SliderScale
from hsgui.scene.views import RaceScene, TimelineScene
from hsgui.support import checks
from hsgui.support.checks import SettingError

_PLACES = (0.0, 0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 1.0)  # along the app's slider; tenths give round numbers


def first_control(scene: Scene | None) -> Parameter | None:
    """Return the parameter of the first slider on the scene's slide, or None if the slide has no slider."""
    if not isinstance(scene, TimelineScene):
        return None
    adjustable = {parameter.name: parameter for parameter in scene.settings()}
    return next((adjustable[name] for name in scene.display.controls if name in adjustable), None)


def read_slider_values(scene: Scene | None, values: Sequence[Any]) -> tuple[Value, ...]:
    """Return the values as the scene's first control reads them. Raise SettingError if it cannot take them all."""
    if not values:
        return ()
    parameter = first_control(scene)
    if scene is None or parameter is None:
        raise SettingError(
            "slider_values needs a slider: in the scene's display, let controls name a parameter of the algorithm "
            "in focus or of the variance lab"
        )
    by_number: dict[float, Value] = {}
    with checks.naming("slider_values"):
        for given in values:
            value = parameter.read(given)
            with_slider_at(scene, parameter, value)  # raises if the scene cannot take it
            number = _as_number(scene, value)
            if number in by_number:
                raise SettingError(f"{parameter.name} = {given} is listed twice")
            by_number[number] = value
        if set(by_number) == {_as_number(scene, scene.settings()[parameter])}:
            raise SettingError(f"give at least one value of {parameter.name} other than the scene's own")
    return tuple(by_number.values())


def with_slider_at(scene: Scene, parameter: Parameter, value: Value) -> Scene:
    """Return the scene with that value, or raise SettingError. A memory too large for the budget gets a larger one."""
    changed = scene.with_setting(parameter.name, value)
    if isinstance(changed, RaceScene) and changed.focused_config.hms > changed.evaluations:
        changed = changed.with_room_for_memory()
    return changed.checked()


def offered_values(scene: Scene, listed: Sequence[Value] = ()) -> list[Value]:
    """Return the slider's values in rising order, with the scene's own among them. Without a slider there are none.

    If none are `listed`, about nine are chosen.
    """
    parameter = first_control(scene)
    if parameter is None:
        return []
    own = scene.settings()[parameter]
    by_number = {}
    for value in listed or _usual_values(scene, parameter, own):
        with suppress(SettingError):
            with_slider_at(scene, parameter, value)  # raises if the scene cannot take it
            by_number[_as_number(scene, value)] = parameter.read(value)
    by_number[_as_number(scene, own)] = own
    return [by_number[number] for number in sorted(by_number)] if len(by_number) > 1 else []


def _as_number(scene: Scene, value: Value) -> float:
    """Return the value as a plain number, so that a length and a share of the range can be compared."""
    number = float(value[:-1]) / 100 * scene.span if isinstance(value, str) else value
    return float(f"{number:.12g}")  # so that rounding errors cannot tell two equal values apart


def _usual_values(scene: Scene, parameter: Parameter, own: Value) -> list[Value]:
    """Return round values from along the parameter's slider, for a step that lists none."""
    scale = SliderScale(parameter, scene.span, isinstance(own, str))
    if parameter.kind is Kind.WIDTH:
        return _usual_widths(own, largest=scale.value_at(1.0))
    values = [scale.value_at(place) for place in _PLACES]
    if parameter.kind is Kind.COUNT:
        return [round(float(f"{value:.1g}")) for value in values]
    return values


def _usual_widths(own: Value, largest: Value) -> list[Value]:
    """Return widths around the scene's own, from the series 0.1, 0.3, 1, 3: what matters in a width is its scale."""
    top = float(str(largest).removesuffix("%"))
    centre = float(str(own).removesuffix("%")) or top / 1000  # a width of 0 has no scale
    # These count half powers of ten.
    highest_allowed = math.floor(2 * math.log10(top))
    highest = min(round(2 * math.log10(centre)) + len(_PLACES) // 2, highest_allowed)
    widths = [float(f"{10 ** ((highest - below) / 2):.1g}") for below in range(len(_PLACES))]
    return [f"{width}%" if isinstance(own, str) else width for width in widths]
