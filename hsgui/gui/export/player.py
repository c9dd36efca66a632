"""A step's player on the students' page: the markup of its controls, and the data that lesson-page.js reads."""

import json
from html import escape
from typing import Any

from hsgui.algorithms.core.parameters import Parameter
from hsgui.gui.appearance.look import Look
from hsgui.gui.export.flipbook import Flipbook, Setting
from hsgui.gui.export.outcomes import Outcome
from hsgui.lessons.lesson import Step
from hsgui.lessons.slider import first_control
from hsgui.scene.model import Scene
from hsgui.scene.views import AlgorithmScene, RaceScene

_SLOW_PACE = 3  # generations a second, below which the page plays more slowly too
_PLACES = ("first", "second", "third", "fourth")


def later(waits: bool) -> str:
    """Return the class to append to an element's others if it waits for the answer, or else nothing."""
    return " later" if waits else ""


def player_markup(step: Step, book: Flipbook, look: Look) -> str:
    """Return the HTML of the step's picture, its timeline, its slider and its table of results."""
    assert step.scene is not None
    parameter = first_control(step.scene) if book.has_slider else None
    data = json.dumps(_data(step.scene, parameter, book, look), ensure_ascii=False)
    data = data.replace("<", "\\u003c")  # so that no text can end the script element
    waits = later(bool(step.hidden(False)))
    parts = [f'<script type="application/json">{data}</script>', '<div class="stage" role="img"></div>']
    if len(book.timeline) > 1:
        parts.append(f'<div class="transport">{_transport(book)}</div>')
    if parameter is not None:
        parts.append(f'<div class="slider{waits}">{_slider(step.scene, parameter, book, look)}</div>')
    parts.append(f'<div class="outcome{waits}" aria-live="polite" aria-atomic="true"></div>')
    parts.append('<p class="caption" aria-live="polite"></p><p class="said"></p>')
    return f'<div class="player">{"".join(parts)}</div>'


def _transport(book: Flipbook) -> str:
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
    twins = [index for index, config in enumerate(scene.configs) if config.algorithm is algorithm]
    if len(twins) == 1:
        return f"{parameter.label} of {algorithm.label}"
    return f"{parameter.label} of the {_PLACES[twins.index(scene.focus)]} {algorithm.label}"


def _slider(scene: Scene, parameter: Parameter, book: Flipbook, look: Look) -> str:
    name = escape(_slider_name(scene, parameter))
    swatch = ""  # the colour of the racer that it sets, if that is one of several
    if isinstance(scene, RaceScene) and len(scene.configs) > 1 and parameter.name not in scene.shared_parameters:
        swatch = f'<i class="swatch" style="background:{look.series(scene.focus)}"></i>'
    original = escape(_value_text(book.settings[book.original]))
    return (
        f'<p class="name">{swatch}{name}: <b class="value"></b></p>'
        f'<button class="restore" aria-label="Restore {name} to {original}">Restore {original}</button>'
        f'<input class="setting" type="range" value="{book.original}" max="{len(book.settings) - 1}"'
        f' aria-label="{name}" autocomplete="off">'
    )


def _value_text(setting: Setting) -> str:
    """Write the value in full, as it would be typed in the app."""
    return "" if setting.value is None else str(setting.value).removesuffix(".0").replace("e-0", "e-")


def _outcome_data(outcome: Outcome) -> dict[str, Any]:
    columns = [{"heading": column.heading, "cells": list(column.cells)} for column in outcome.columns]
    return {"heading": outcome.heading, "names": outcome.names, "columns": columns, "remarks": outcome.remarks}


def _data(scene: Scene, parameter: Parameter | None, book: Flipbook, look: Look) -> dict[str, Any]:
    settings = [
        {"value": _value_text(setting), "view": setting.view._asdict(), "outcome": _outcome_data(setting.outcome)}
        for setting in book.settings
    ]
    racers = len(scene.configs) if isinstance(scene, AlgorithmScene) and scene.has_algorithms else 0
    return {
        "layers": [layer._asdict() for layer in book.album.layers],
        "layouts": [{"size": size, "tiles": [tile._asdict() for tile in tiles]} for size, tiles in book.album.layouts],
        "timeline": [view._asdict() for view in book.timeline],
        "stageCount": book.stage_count,
        "settings": settings,
        "original": book.original,
        "sliderName": "" if parameter is None else _slider_name(scene, parameter),
        "colours": [look.series(racer) for racer in range(racers)],
        "secondsEach": 0.5 if scene.pace < _SLOW_PACE else 0.25,
    }
