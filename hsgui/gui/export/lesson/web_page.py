"""A lesson as one web page, which needs nothing else. The lecturer's notes are left out."""

import base64
import re
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path
from string import Template

from hsgui.gui.appearance.look import Look, Theme
from hsgui.gui.export.lesson.downloads import downloads_for
from hsgui.gui.export.lesson.flipbook import Allowance, Flipbook, cost_of, make_flipbook
from hsgui.gui.export.lesson.player_markup import later_class, player_markup
from hsgui.gui.export.lesson.step_pictures import settings_in_words
from hsgui.gui.export.steps import Slow, Steps
from hsgui.gui.widgets.typeset import SIZE, typeset
from hsgui.lessons.lesson import Lesson, Step
from hsgui.lessons.prose import pieces
from hsgui.scene.model import Scene
from hsgui.support import files
from hsgui.support.checks import SettingError

MOST_BYTES = 12_000_000
_FOR_PICTURES = 11_000_000  # the bytes that the steps share
# Pictures of runs take most of an export's time, so the runs of a long lesson get fewer each.
_MOST_PICTURES_OF_ALL_RUNS = 480
_MOST_PICTURES_OF_A_RUN = 48
_FEWEST_PICTURES_OF_A_RUN = 12
_LONGEST_FILE_STEM = 40
_FORMULA_SCALE = 1.08  # the size of a formula's type, relative to the text around it


def write_page(path: Path, lesson: Lesson, theme: Theme) -> Steps[None]:
    """Write the lesson as an HTML file of at most 12 MB."""
    sections = yield from _sections(lesson, theme)
    page = Template(_resource("html")).substitute(
        title=escape(lesson.title),
        style=Template(_resource("css")).substitute(vars(theme)),
        script=_resource("js"),
        sections="\n".join(sections),
    )
    if len(page.encode()) > MOST_BYTES:
        raise SettingError("the page would be larger than 12 MB: split the lesson in two")
    files.write_text(path, page)


def _most_run_pictures(lesson: Lesson) -> int:
    """Return how many pictures each of the lesson's runs may have."""
    runs = sum(step.kind == "run" for step in lesson.steps)
    equal_share = _MOST_PICTURES_OF_ALL_RUNS // max(1, runs)
    return max(_FEWEST_PICTURES_OF_A_RUN, min(_MOST_PICTURES_OF_A_RUN, equal_share))


def _sections(lesson: Lesson, theme: Theme) -> Steps[list[str]]:
    """Return the HTML of each step. The bytes that are left go to the remaining steps in proportion to their costs."""
    most_run_pictures = _most_run_pictures(lesson)
    costs = yield Slow(lambda: [cost_of(step, most_run_pictures) for step in lesson.steps])
    sections = []
    bytes_left = _FOR_PICTURES
    for index, step in enumerate(lesson.steps):
        book = None
        if step.scene is not None:
            start = sum(costs[:index]) / sum(costs)
            allowance = Allowance(
                budget=round(bytes_left * costs[index] / sum(costs[index:])),
                most_run_pictures=most_run_pictures,
                start=start,
                end=start + costs[index] / sum(costs),
            )
            book = yield from make_flipbook(step, theme, allowance)
        repeats_title = step.kind == "title" and step.title == lesson.title
        shown_step = replace(step, title="") if repeats_title else step
        file_name = f"{_file_stem(lesson)}-step-{index + 1}.toml"
        section = yield Slow(partial(_section, shown_step, book, theme, file_name))
        sections.append(section)
        bytes_left -= len(section.encode())
    return sections


def _resource(suffix: str) -> str:
    return (files.RESOURCES / f"lesson-page.{suffix}").read_text(encoding="utf-8")


def _file_stem(lesson: Lesson) -> str:
    """Return the start of the names of the lesson's downloads: its title's words, joined by hyphens."""
    words = re.findall(r"[^\W_]+", lesson.title.lower())
    return "-".join(words)[:_LONGEST_FILE_STEM].rstrip("-") or "lesson"


# Words


def _data_url(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _formula(latex: str, theme: Theme) -> str:
    """Typeset LaTeX as a picture, in which nothing can run."""
    svg = typeset(latex, theme.ink)
    view_box = re.search(rb'viewBox="([^"]+)"', svg)
    if view_box is None:
        return f"<code>{escape(latex)}</code>"
    _, top, width, height = (_FORMULA_SCALE * float(number) / SIZE for number in view_box[1].split())  # in em
    size = f"width:{width:.2f}em;vertical-align:{-top - height:.2f}em"
    return f'<img class="math" alt="{escape(latex)}" style="{size}" src="{_data_url("image/svg+xml", svg)}">'


def _words(text: str, theme: Theme) -> str:
    """Return a lesson's text as HTML, with any formulas in it typeset."""
    return "".join(_formula(part, theme) if is_math else escape(part) for part, is_math in pieces(text))


def _section(step: Step, book: Flipbook | None, theme: Theme, file_name: str) -> str:
    """Return the HTML of one step. Its scene is downloaded under `file_name`."""
    words = partial(_words, theme=theme)
    hidden = step.hidden(revealed=False)
    parts = []
    if step.title:
        parts.append(f"<h2>{words(step.title)}</h2>")
    if step.text:
        parts.append(f"<p>{words(step.text)}</p>")
    if step.points:
        parts.append(f"<ul>{''.join(f'<li>{words(point)}</li>' for point in step.points)}</ul>")
    if step.math:
        parts.append(f'<p class="formula{later_class("math" in hidden)}">{_formula(step.math, theme)}</p>')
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
        later = later_class("names" in hidden)  # the scene's settings would name the algorithms
        parts.append(f'<div class="scene{later}">{_scene_offer(step.scene, file_name)}</div>')
    return f'<section class="{step.kind}">{"".join(parts)}</section>'


# The scene to download


def _link(text: str, file_name: str, content: bytes) -> str:
    """Return a link that downloads `content`, which the link itself holds."""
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
