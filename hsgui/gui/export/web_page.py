"""A lesson as one web page, which needs nothing else. The lecturer's notes are left out."""

import base64
import re
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path
from string import Template

from hsgui.gui.appearance.look import Look, Theme
from hsgui.gui.export.downloads import downloads_for
from hsgui.gui.export.flipbook import Allowance, Flipbook, cost_of, flipbook
from hsgui.gui.export.lesson_pictures import settings_in_words
from hsgui.gui.export.player import later, player_markup
from hsgui.gui.export.steps import Slow, Steps
from hsgui.gui.widgets.typeset import SIZE, typeset
from hsgui.lessons.lesson import Lesson, Step
from hsgui.lessons.prose import pieces
from hsgui.scene.model import Scene
from hsgui.support import files
from hsgui.support.checks import SettingError

MOST_BYTES = 12_000_000
_FOR_PICTURES = 11_000_000
# Pictures of runs take most of an export's time, so the runs of a long lesson get fewer each.
_MOST_OF_ALL_RUNS = 480
_MOST_OF_A_RUN = 48
_FEWEST_OF_A_RUN = 12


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


def _section(step: Step, book: Flipbook | None, theme: Theme, file_name: str) -> str:
    """Return the HTML of one step. Its scene is downloaded under `file_name`."""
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
        parts.append(f'<p class="formula{later("math" in hidden)}">{_formula(step.math, theme)}</p>')
    if step.question:
        lead = "<b>Predict:</b> " if step.kind == "run" else ""
        parts.append(f'<p class="question">{lead}{words(step.question)}</p>')
    if book is not None:
        if step.kind == "exercise" and not book.has_slider:
            parts.append(
                '<p class="needs-app"><b>This exercise needs the hsgui app.</b> '
                "Download its scene below, and open it in the app.</p>"
            )
        parts.append(player_markup(step, book, Look(theme)))
    if step.answer:
        # An exercise asks about the slider's whole range, so its answer holds wherever the slider stands.
        stale_note = "" if step.kind == "exercise" else '<p class="stale" hidden></p>'
        parts.append(
            '<button class="reveal">Show the answer</button>'
            f'<div class="answer later" tabindex="-1">{stale_note}<p><b>Answer:</b> {words(step.answer)}</p></div>'
        )
    if step.scene is not None:
        parts.append(f'<div class="scene{later("names" in hidden)}">{_scene_offer(step.scene, file_name)}</div>')
    return f'<section class="{step.kind}">{"".join(parts)}</section>'


# The scene to download


def _link(text: str, file_name: str, content: bytes) -> str:
    address = _data_url("application/octet-stream", content)
    return f'<a download="{escape(file_name)}" href="{address}">{escape(text)}</a>'


def _scene_offer(scene: Scene, file_name: str) -> str:
    """Return the HTML that states the scene's settings and links to its files."""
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
    settings = escape(settings_in_words(scene))
    return f'<p class="settings">Original settings: {settings}</p><p>{" ".join(sentences)}</p>'
