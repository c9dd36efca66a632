"""A step's player on the students' page: the markup of its controls, and the data that lesson-page.js reads."""

import json
from html import escape
from typing import Any

from hsgui.algorithms.core.parameters import Parameter
from hsgui.gui.appearance.look import Look
from hsgui.gui.export.lesson.flipbook import Flipbook, SliderStop
from hsgui.gui.export.lesson.outcomes import Outcome
from hsgui.lessons.lesson import Step
from hsgui.lessons.slider import first_control
from hsgui.scene.model import Scene
from hsgui.scene.views import AlgorithmScene, RaceScene

_SLOW_PACE = 3  # generations a second, below which the page plays more slowly too
_SECONDS_A_PICTURE = 0.25
_SLOW_SECONDS_A_PICTURE = 0.5
_ORDINALS = ("first", "second", "third", "fourth")


def later_class(waits: bool) -> str:
    """Return what to append to an element's CSS classes: one that hides it until the answer is shown, or nothing."""
    return " later" if waits else ""


def player_markup(step: Step, book: Flipbook, look: Look) -> str:
    """Return the HTML of the step's picture, its timeline, its slider and its table of results."""
    assert step.scene is not None
    parameter = first_control(step.scene) if book.has_slider else None
    data = json.dumps(_data(step.scene, parameter, book, look), ensure_ascii=False)
    data = data.replace("<", "\\u003c")  # so that no text can end the script element
    later = later_class(bool(step.hidden(revealed=False)))
    parts = [f'<script type="application/json">{data}</script>', '<div class="stage" role="img"></div>']
    if len(book.timeline) > 1:
        parts.append(f'<div class="transport">{_transport(book)}</div>')
    if parameter is not None:
        parts.append(f'<div class="slider{later}">{_slider(step.scene, parameter, book, look)}</div>')
    parts.append(f'<div class="outcome{later}" aria-live="polite" aria-atomic="true"></div>')
    parts.append('<p class="caption" aria-live="polite"></p><p class="said"></p>')
    return f'<div class="player">{"".join(parts)}</div>'


def _transport(book: Flipbook) -> str:
    """Return the HTML of the timeline and its buttons."""
    back = '<button class="back">Back</button>' if book.stage_count else ""
    return (
        f'{back}<button class="play"></button>'
        f'<input class="timeline" type="range" value="0" max="{len(book.timeline) - 1}" aria-label="Timeline"'
        ' autocomplete="off">'
    )


def _slider_name(scene: Scene, parameter: Parameter) -> str:
    """Say which parameter the slider sets, and whose it is."""
    if not isinstance(scene, RaceScene):
        return parameter.label
    if len(scene.configs) > 1 and parameter.name in scene.shared_parameters:
        return f"{parameter.label} of every algorithm"
    algorithm = scene.focused_config.algorithm
    namesakes = [index for index, config in enumerate(scene.configs) if config.algorithm is algorithm]
    if len(namesakes) == 1:
        return f"{parameter.label} of {algorithm.label}"
    return f"{parameter.label} of the {_ORDINALS[namesakes.index(scene.focus)]} {algorithm.label}"


def _slider(scene: Scene, parameter: Parameter, book: Flipbook, look: Look) -> str:
    """Return the HTML of the slider, with its name and the button that restores the step's own value."""
    name = escape(_slider_name(scene, parameter))
    swatch = ""  # the colour of the algorithm that it sets, if that is one of several
    if isinstance(scene, RaceScene) and len(scene.configs) > 1 and parameter.name not in scene.shared_parameters:
        swatch = f'<i class="swatch" style="background:{look.series(scene.focus)}"></i>'
    original = escape(_value_text(book.stops[book.original]))
    return (
        f'<p class="name">{swatch}{name}: <b class="value"></b></p>'
        f'<button class="restore" aria-label="Restore {name} to {original}">Restore {original}</button>'
        f'<input class="setting" type="range" value="{book.original}" max="{len(book.stops) - 1}"'
        f' aria-label="{name}" autocomplete="off">'
    )


def _value_text(stop: SliderStop) -> str:
    """Write the value in full, as it would be typed in the app."""
    return "" if stop.value is None else str(stop.value).removesuffix(".0").replace("e-0", "e-")


def _outcome_data(outcome: Outcome) -> dict[str, Any]:
    columns = [{"heading": column.heading, "cells": list(column.cells)} for column in outcome.columns]
    return {"heading": outcome.heading, "names": outcome.names, "columns": columns, "remarks": outcome.remarks}


def _data(scene: Scene, parameter: Parameter | None, book: Flipbook, look: Look) -> dict[str, Any]:
    """Return all that lesson-page.js needs to know of the step."""
    stops = [
        {"value": _value_text(stop), "view": stop.view._asdict(), "outcome": _outcome_data(stop.outcome)}
        for stop in book.stops
    ]
    algorithm_count = len(scene.configs) if isinstance(scene, AlgorithmScene) and scene.has_algorithms else 0
    return {
        "layers": [layer._asdict() for layer in book.album.layers],
        "layouts": [{"size": size, "tiles": [tile._asdict() for tile in tiles]} for size, tiles in book.album.layouts],
        "timeline": [view._asdict() for view in book.timeline],
        "stageCount": book.stage_count,
        "settings": stops,
        "original": book.original,
        "sliderName": "" if parameter is None else _slider_name(scene, parameter),
        "colours": [look.series(index) for index in range(algorithm_count)],
        "secondsEach": _SLOW_SECONDS_A_PICTURE if scene.pace < _SLOW_PACE else _SECONDS_A_PICTURE,
    }
