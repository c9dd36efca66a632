"""Presenting, as a lecturer with a clicker does."""

import subprocess
from pathlib import Path

import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QGuiApplication, QPainter
from PySide6.QtWidgets import QLabel, QLineEdit

from hsgui import compiling
from hsgui.gui.teaching.guide import Next
from hsgui.gui.widgets.prose import Prose
from hsgui.scene.course import find_lesson, shipped
from tests.gui.displays import passes_under_xvfb

OLD_LESSON = Path(__file__).parents[1] / "release/format-1/lessons/shipped.toml"


def begin(app, lesson, index=0):
    app.window.lessons.open(lesson)
    app.window.lessons.guide.go_to(index)
    app.settle()
    presenter = app.present()
    app.settle()
    return app.window.lessons.guide, presenter


def click(app, key="PageDown"):
    app.press(key)
    if not app.session.playing:
        app.settle()


@pytest.fixture
def type_drawn(monkeypatch):
    """The size in pixels of each text that the app paints for itself."""
    sizes, draw = {}, QPainter.drawText

    def noting(painter, *arguments):
        assert isinstance(arguments[0], QRectF | QPointF)
        sizes[arguments[-1]] = painter.font().pixelSize()
        return draw(painter, *arguments)

    monkeypatch.setattr(QPainter, "drawText", noting)
    return sizes


@pytest.mark.parametrize("name", shipped())
def test_every_slide_reaches_the_back_row_and_none_waits_for_the_compiler(app, name, type_drawn):
    guide, presenter = begin(app, name)
    compiled_beforehand, slide = set(compiling._built), presenter.slide
    for index, step in enumerate(guide.lesson.steps[:-2]):
        while guide.index < index or guide.coming in (Next.PLAY, Next.ANSWER):
            click(app)
        if step.kind != "run":
            continue
        app.until(lambda: app.frame.at_end)
        app.settle()
        type_drawn.clear()
        presenter.grab()
        assert min(type_drawn.values()) >= 15
        assert all(type_drawn[score.headline] >= 32 for score in app.frame.scores)
        assert slide.strip.words.drawn_look.px(17) >= 22
        assert (
            min(
                each.font().pixelSize()
                for each in slide.findChildren(QLabel) + slide.findChildren(QLineEdit)
                if each.isVisible()
            )
            >= 15
        )
        assert slide.strip.words.text() == f"Predict: {step.question}\nAnswer: {step.answer}".replace("$", "")
        for pane in app.stage.maps.panes if "map" in app.stage.panels and len(app.frame.scores) == 2 else ():
            assert pane.map._target(pane.map.domain).width() >= 400, step.title
    assert set(compiling._built) == compiled_beforehand


def test_page_down_runs_on_into_the_next_lesson_and_page_up_comes_back_the_same_way(app):
    guide, presenter = begin(app, "improvisation", 4)

    def state():
        return guide.lesson.title[:4], presenter.slide.hint.text()

    states = [state()]
    for _ in range(6):
        click(app)
        states.append(state())
    assert [(title, hint.replace(" · Page Down:", "")) for title, hint in states] == [
        ("From", "5/7 play"),
        ("From", "5/7 answer"),
        ("From", "5/7 next step"),
        ("From", "6/7 next step"),
        ("From", "7/7 answer"),
        ("From", "7/7 next lesson"),
        ("What", "1/8 next step"),
    ]
    for earlier in states[-2::-1]:
        click(app, "PageUp")
        assert state() == earlier
    assert app.frame.position == 5


def test_the_hour_is_one_sequence():
    titles = [step.title for step in find_lesson("hour").steps]
    assert titles[0] == "From musicians to search"
    assert "A stride that follows the memory" in titles
    assert not {"Exercise", "Ten million-fold"} & set(titles)


def test_names_and_the_tally_wait_for_the_answer(app):
    begin(app, "evolution-strategy", 1)
    app.until(lambda: app.session.frame.seeds.count == 200)
    click(app, "End")

    def shown():
        return [pane.heading.name for pane in app.stage.maps.panes], bool(app.stage.panels["tally"].body.columns)

    assert shown() == (["A", "B"], False)
    click(app)
    assert shown() == (["HS", "ES"], True)


def test_the_labs_theory_and_a_formula_can_wait_too(app):
    _, presenter = begin(app, "variance", 4)

    def shown():
        return max(len(each.y) for each in app.stage.panels["variance"].chart.series), bool(
            presenter.slide.strip.math.latex
        )

    assert shown() == (1, False)
    click(app)
    click(app)
    assert shown() == (41, True)


@pytest.mark.parametrize("key", ["B", "Period"])
def test_blanking_pauses_and_the_next_press_only_brings_the_slide_back(app, key):
    guide, presenter = begin(app, "improvisation", 1)
    click(app)
    click(app, key)
    picture = presenter.grab().toImage()
    assert {picture.pixelColor(x, x // 2).name() for x in range(0, 1280, 7)} == {"#000000"}
    assert not app.session.playing
    click(app)
    assert (presenter.curtain.isVisible(), guide.revealed) == (False, False)


def test_the_pointer_is_large_and_the_text_can_grow(app):
    _, presenter = begin(app, "improvisation", 1)
    assert app.stage.maps.panes[0].map.viewport().cursor().pixmap().width() >= 48
    before = presenter.slide.look.px(17)
    click(app, "Plus")
    assert presenter.slide.look.px(17) > before


def test_an_old_lesson_gets_panels_that_suit_each_step(app):
    guide, _ = begin(app, OLD_LESSON)
    assert set(app.stage.panels) == {"cloud", "variance", "caption"}
    guide.go_to(3)
    assert set(app.stage.panels) == {"map", "convergence"}


def test_notes_go_to_the_laptop_alone_and_unplugging_the_projector_loses_nothing(request):
    if passes_under_xvfb(request, needs="xrandr"):
        return

    def plug(name, area, output="none"):
        subprocess.run(["xrandr", "--setmonitor", name, area, output], check=True)

    plug("laptop", "960/300x720/200+0+0", "screen")
    plug("projector", "960/300x720/200+960+0")
    app = request.getfixturevalue("app")
    presenting, guide = app.window.presenting, app.window.lessons.guide
    app.window.lessons.open("improvisation")
    guide.go_to(2)
    app.press("F5")
    app.until(lambda: presenting.lectern.isActiveWindow() and presenting.presenter.slide)
    assert (presenting.presenter.screen().name(), presenting.lectern.screen().name()) == ("projector", "laptop")
    assert guide.step.notes in presenting.lectern.now.text()
    assert "A landscape with traps" in presenting.lectern.next.text()
    assert "gone" in presenting.lectern.clock.text()
    assert not any(guide.step.notes in each.text() for each in presenting.presenter.findChildren(Prose))
    app.type("PAR", "0.9", within=presenting.lectern)
    click(app)
    click(app)
    before = app.session.scene, guide.index, guide.revealed
    assert (dict(before[0].subject.settings)["par"], guide.revealed) == (0.9, True)

    def displays_change(count):
        # A virtual monitor sends no event of its own, so the size of the whole screen is touched.
        subprocess.run(["xrandr", "--output", "screen", "--primary" if count == 1 else "--noprimary"], check=True)
        app.until(lambda: len(QGuiApplication.screens()) == count and (presenting.lectern is not None) == (count == 2))
        assert presenting.presenter.isVisible()
        assert (app.session.scene, guide.index, guide.revealed) == before
        return presenting.presenter.screen().name()

    subprocess.run(["xrandr", "--delmonitor", "projector"], check=True)
    assert displays_change(1) == "laptop"
    plug("projector", "960/300x720/200+960+0")
    assert displays_change(2) == "projector"


@pytest.mark.parametrize("racers", ['["hs", "ehs"]', '["hs", "ehs", "ihs", "ghs"]'])
def test_racers_maps_are_square_and_whole_on_a_slide(app, racers):
    app.open(f"position = 300\nalgorithm = {racers}\ndisplay = {{seeds = true}}")
    app.present()
    app.settle()
    for plot in (pane.map for pane in app.stage.maps.panes):
        box = plot.box.geometry()
        assert box.width() == pytest.approx(box.height(), abs=1)
        assert plot.rect().contains(box.toRect())
