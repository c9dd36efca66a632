"""A lesson as one web page, which needs nothing else. The lecturer's notes are left out."""

import base64
import json
import re
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path
from string import Template
from typing import Any

from hsgui import files
from hsgui.checks import SettingError
from hsgui.gui.appearance.look import Look, Theme
from hsgui.gui.export.downloads import downloads_for
from hsgui.gui.export.flipbook import Allowance, Flipbook, Setting, cost_of, flipbook
from hsgui.gui.export.lesson_pictures import settings_in_words
from hsgui.gui.export.steps import Slow, Steps
from hsgui.gui.widgets.typeset import SIZE, typeset
from hsgui.scene.lesson import Lesson, Step
from hsgui.scene.lesson_slider import first_control
from hsgui.scene.model import Scene
from hsgui.scene.prose import pieces

MOST_BYTES = 12_000_000
_FOR_PICTURES = 11_000_000
# Pictures of runs take most of an export's time, so the runs of a long lesson get fewer each.
_MOST_OF_ALL_RUNS = 480
_MOST_OF_A_RUN = 48
_FEWEST_OF_A_RUN = 12
_SLOW_PACE = 3  # generations a second, below which the page plays more slowly too


def write_page(path: Path, lesson: Lesson, theme: Theme) -> Steps[None]:
    """Write the lesson as an HTML file of at most 12 MB."""
    runs = sum(step.kind == "run" for step in lesson.steps)
    most_of_run = max(_FEWEST_OF_A_RUN, min(_MOST_OF_A_RUN, _MOST_OF_ALL_RUNS // max(1, runs)))
    costs = yield Slow(lambda: [cost_of(step, most_of_run) for step in lesson.steps])
    sections = []
    room = _FOR_PICTURES
    for index, step in enumerate(lesson.steps):
        book = None
        if step.scene is not None:
            budget = round(room * costs[index] / sum(costs[index:]))
            start = sum(costs[:index]) / sum(costs)
            allowance = Allowance(budget, most_of_run, start, start + costs[index] / sum(costs))
            book = yield from flipbook(step, theme, allowance)
        repeats_title = step.kind == "title" and step.title == lesson.title
        titled = replace(step, title="") if repeats_title else step
        file_name = f"{_file_stem(lesson)}-step-{index + 1}.toml"
        sections.append((yield Slow(partial(_section, titled, book, theme, file_name))))
        room -= len(sections[-1].encode())
    page = Template(_resource("html")).substitute(
        title=escape(lesson.title),
        style=Template(_resource("css")).substitute(vars(theme)),
        script=_resource("js"),
        sections="\n".join(sections),
    )
    if len(page.encode()) > MOST_BYTES:
        raise SettingError("the page would be larger than 12 MB: split the lesson in two")
    files.write_text(path, page)


def _resource(suffix: str) -> str:
    return (files.RESOURCES / f"lesson-page.{suffix}").read_text(encoding="utf-8")


def _file_stem(lesson: Lesson) -> str:
    return "-".join(re.findall(r"[^\W_]+", lesson.title.lower()))[:40].rstrip("-") or "lesson"


# Words


def _data_url(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _formula(latex: str, theme: Theme) -> str:
    """Typeset LaTeX as a picture, in which nothing can run."""
    svg = typeset(latex, theme.ink)
    if (box := re.search(rb'viewBox="([^"]+)"', svg)) is None:
        return f"<code>{escape(latex)}</code>"
    _, top, width, height = (1.08 * float(number) / SIZE for number in box[1].split())
    size = f"width:{width:.2f}em;vertical-align:{-top - height:.2f}em"
    return f'<img class="math" alt="{escape(latex)}" style="{size}" src="{_data_url("image/svg+xml", svg)}">'


def _words(text: str, theme: Theme) -> str:
    return "".join(_formula(part, theme) if is_math else escape(part) for part, is_math in pieces(text))


def _later(waits: bool) -> str:
    """Return the class of something that waits for the answer."""
    return " later" if waits else ""


def _section(step: Step, book: Flipbook | None, theme: Theme, file_name: str) -> str:
    words = partial(_words, theme=theme)
    hidden = step.hidden(False)
    parts = []
    if step.title:
        parts.append(f"<h2>{words(step.title)}</h2>")
    if step.text:
        parts.append(f"<p>{words(step.text)}</p>")
    if step.points:
        parts.append(f"<ul>{''.join(f'<li>{words(point)}</li>' for point in step.points)}</ul>")
    if step.math:
        parts.append(f'<p class="formula{_later("math" in hidden)}">{_formula(step.math, theme)}</p>')
    if step.question:
        lead = "<b>Predict:</b> " if step.kind == "run" else ""
        parts.append(f'<p class="question">{lead}{words(step.question)}</p>')
    if book is not None:
        if step.kind == "exercise" and len(book.settings) == 1:
            parts.append(
                '<p class="needs-app"><b>This exercise needs the hsgui app.</b> '
                "Download its scene below, and open it in the app.</p>"
            )
        parts.append(_player(step, book, theme))
    if step.answer:
        parts.append(
            '<button class="reveal">Show the answer</button>'
            '<div class="answer later" tabindex="-1"><p class="stale" hidden></p>'
            f"<p><b>Answer:</b> {words(step.answer)}</p></div>"
        )
    if step.scene is not None:
        parts.append(f'<div class="scene{_later("names" in hidden)}">{_scene_offer(step.scene, file_name)}</div>')
    return f'<section class="{step.kind}">{"".join(parts)}</section>'


# The scene to download


def _link(text: str, file_name: str, content: bytes) -> str:
    address = _data_url("application/octet-stream", content)
    return f'<a download="{escape(file_name)}" href="{address}">{escape(text)}</a>'


def _scene_offer(scene: Scene, file_name: str) -> str:
    downloads = downloads_for(scene)
    sentences = [f"{_link('Download this scene', file_name, downloads.scene)} to open it in the hsgui app."]
    for name, content in downloads.shipped.items():
        sentences.append(f"It also needs {_link(name, name, content)}: save that in the same folder.")
    for name in downloads.withheld:
        sentences.append(
            f"It also needs <code>{escape(name)}</code>, which is not on this page: "
            "ask your lecturer for it, and save it in the same folder."
        )
    if scene.code_files:
        sentences.append("The app will ask before it runs a Python file.")
    return f'<p class="settings">{escape(settings_in_words(scene))}</p><p>{" ".join(sentences)}</p>'


# The player


def _player(step: Step, book: Flipbook, theme: Theme) -> str:
    assert step.scene is not None
    data = json.dumps(_player_data(step.scene, book), ensure_ascii=False).replace("<", "\\u003c")
    waits = _later(bool(step.hidden(False)))
    parts = [f'<script type="application/json">{data}</script><div class="stage" role="img"></div>']
    if len(book.timeline) > 1:
        back = '<button class="back">Back</button>' if book.stage_count else ""
        parts.append(
            f'<div class="transport">{back}<button class="play"></button>'
            f'<input class="timeline" type="range" value="0" max="{len(book.timeline) - 1}" aria-label="Timeline"'
            ' autocomplete="off"></div>'
        )
    if len(book.settings) > 1:
        parts.append(f'<div class="slider{waits}">{_slider(step.scene, book, Look(theme))}</div>')
    parts.append(f'<div class="outcome{waits}" aria-live="polite" aria-atomic="true"></div>')
    parts.append('<p class="caption" aria-live="polite"></p><p class="said"></p>')
    return f'<div class="player">{"".join(parts)}</div>'


def _slider_name(scene: Scene) -> str:
    """Say which parameter the slider sets, and whose it is."""
    parameter = first_control(scene)
    assert parameter is not None
    if not scene.has_algorithms:
        return parameter.label
    if len(scene.entrants) > 1 and parameter.name in scene.shared:
        return f"{parameter.label} of every algorithm"
    algorithm = scene.subject.algorithm
    twins = [index for index, entrant in enumerate(scene.entrants) if entrant.algorithm is algorithm]
    if len(twins) == 1:
        return f"{parameter.label} of {algorithm.label}"
    place = ("first", "second", "third", "fourth")[twins.index(scene.focus)]
    return f"{parameter.label} of the {place} {algorithm.label}"


def _slider(scene: Scene, book: Flipbook, look: Look) -> str:
    parameter = first_control(scene)
    assert parameter is not None
    name = escape(_slider_name(scene))
    is_of_one_racer = scene.has_algorithms and len(scene.entrants) > 1 and parameter.name not in scene.shared
    swatch = f'<i class="swatch" style="background:{look.series(scene.focus)}"></i>' if is_of_one_racer else ""
    original = _value_text(book.settings[book.original])
    return (
        f'<p class="name">{swatch}{name}: <b class="value"></b></p>'
        f'<button class="restore" aria-label="Restore {name} to {original}">Restore {original}</button>'
        f'<input class="setting" type="range" value="{book.original}" max="{len(book.settings) - 1}"'
        f' aria-label="{name}" autocomplete="off">'
    )


def _value_text(setting: Setting) -> str:
    """Write the value in full, as it would be typed in the app."""
    return "" if setting.value is None else str(setting.value).removesuffix(".0").replace("e-0", "e-")


def _player_data(scene: Scene, book: Flipbook) -> dict[str, Any]:
    """Return what lesson-page.js reads."""
    settings = [
        {"value": _value_text(setting), "view": setting.view._asdict(), **setting.outcome._asdict()}
        for setting in book.settings
    ]
    return {
        "layers": [layer._asdict() for layer in book.album.layers],
        "layouts": [{"size": size, "tiles": [tile._asdict() for tile in tiles]} for size, tiles in book.album.layouts],
        "timeline": [view._asdict() for view in book.timeline],
        "stageCount": book.stage_count,
        "settings": settings,
        "original": book.original,
        "sliderName": _slider_name(scene) if len(settings) > 1 else "",
        "secondsEach": 0.5 if scene.pace < _SLOW_PACE else 0.25,
    }
