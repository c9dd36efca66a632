"""A lesson as one web page, which needs nothing else. The lecturer's notes are left out."""

import base64
import json
import re
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path
from string import Template

import tomli_w

from hsgui import files
from hsgui.checks import SettingError
from hsgui.gui.appearance.look import Theme
from hsgui.gui.export.flipbook import Flipbook, flipbook
from hsgui.gui.export.lesson_pictures import settings_in_words
from hsgui.gui.export.steps import Slow, Steps
from hsgui.gui.widgets.typeset import SIZE, typeset
from hsgui.scene.lesson import Lesson, Step
from hsgui.scene.prose import pieces
from hsgui.scene.writing import table_from

MOST_BYTES = 12_000_000
_FOR_PICTURES = 11_000_000


def _formula(latex: str, theme: Theme) -> str:
    """As a picture, in which nothing can run."""
    svg = typeset(latex, theme.ink)
    if (box := re.search(rb'viewBox="([^"]+)"', svg)) is None:
        return f"<code>{escape(latex)}</code>"
    _, top, width, height = (1.08 * float(number) / SIZE for number in box[1].split())
    size = f"width:{width:.2f}em;vertical-align:{-top - height:.2f}em"
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
    return f'<img class="math" alt="{escape(latex)}" style="{size}" src="{source}">'


def _words(text: str, theme: Theme) -> str:
    return "".join(_formula(part, theme) if is_math else escape(part) for part, is_math in pieces(text))


def _player(book: Flipbook) -> str:
    data = json.dumps(book._asdict()).replace("<", "\\u003c")
    return (
        f'<div class="player"><script type="application/json">{data}</script><div class="stage"></div>'
        '<div class="transport"><button class="play">Play</button>'
        '<input type="range" value="0" aria-label="Timeline"></div><p class="said"></p></div>'
    )


def _section(step: Step, book: Flipbook | None, theme: Theme) -> str:
    words, hidden = partial(_words, theme=theme), step.hidden(False)
    parts = [f"<h2>{words(step.title)}</h2>" * bool(step.title), f"<p>{words(step.text)}</p>" * bool(step.text)]
    if step.points:
        parts.append(f"<ul>{''.join(f'<li>{words(point)}</li>' for point in step.points)}</ul>")
    if step.math:
        parts.append(f'<p class="formula{" later" * ("math" in hidden)}">{_formula(step.math, theme)}</p>')
    if step.question:
        parts.append(f'<p class="question"><b>{"Predict:" * (step.kind == "run")}</b> {words(step.question)}</p>')
    if book is not None:
        parts.append(_player(book))
    if step.answer:
        parts.append(f'<button class="reveal">Show the answer</button><p class="answer later">{words(step.answer)}</p>')
    if step.scene is not None:
        later, file = " later" * ("names" in hidden), escape(tomli_w.dumps(table_from(step.scene)))
        parts.append(f'<p class="settings{later}">{escape(settings_in_words(step.scene))}</p>')
        parts.append(
            f'<details class="settings{later}"><summary>As a scene file for hsgui</summary><pre>{file}</pre></details>'
        )
    return f'<section class="{step.kind}">{"".join(parts)}</section>'


def write_page(path: Path, lesson: Lesson, theme: Theme) -> Steps[None]:
    sections, room = [], _FOR_PICTURES
    runs_left = sum(step.kind == "run" for step in lesson.steps)
    for index, step in enumerate(lesson.steps):
        book = None
        if step.kind == "run":
            book = yield from flipbook(step, theme, room // runs_left, index / len(lesson.steps))
            runs_left -= 1
        repeated = step.kind == "title" and step.title == lesson.title
        sections.append((yield Slow(partial(_section, replace(step, title="") if repeated else step, book, theme))))
        room -= len(sections[-1].encode())
    template = Template((files.RESOURCES / "lesson-page.html").read_text(encoding="utf-8"))
    page = template.substitute(vars(theme), title=escape(lesson.title), sections="\n".join(sections))
    if len(page.encode()) > MOST_BYTES:
        raise SettingError("the page would be larger than 12 MB: split the lesson in two")
    files.write_text(path, page)
