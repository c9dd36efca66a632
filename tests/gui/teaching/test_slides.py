"""Presenting, as a lecturer with a clicker does."""

import subprocess

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QScrollBar

import hsgui
from hsgui.gui.teaching.guide import Next
from hsgui.gui.widgets.prose import Prose
from hsgui.lessons.course import find_lesson, shipped
from tests.gui.displays import passes_under_xvfb
from tests.gui.lessons import EXERCISE, LAB, RACE, RECAP, RUN, STUDY, TITLE, TWINS, click, open_step, present_step
from tests.helpers import CHECKOUT

OLD_LESSON = CHECKOUT / "tests/release/format-1/lessons/shipped.toml"
STALE = "Answer for the original settings (press O to restore them):"


def test_page_down_goes_through_play_answer_and_step_and_page_up_comes_back_the_same_way(app):
    _, presenter = present_step(app, RUN)
    hints = [presenter.slide.hint.text()]
    for _ in range(3):
        click(app)
        hints.append(presenter.slide.hint.text())
    assert [hint.replace(" · Page Down:", "") for hint in hints] == [
        "2/8 play",
        "2/8 answer",
        "2/8 next step",
        "3/8 play",
    ]
    for earlier in hints[-2::-1]:
        click(app, "PageUp")
        assert presenter.slide.hint.text() == earlier
    assert app.frame.position == 5


def test_page_down_runs_on_into_the_next_shipped_lesson_and_page_up_comes_back(app):
    first, second = (find_lesson(name) for name in list(shipped())[:2])
    guide = app.window.lessons.guide
    guide.begin(first, len(first.steps) - 1)
    app.present()
    while guide.coming is not Next.LESSON:
        click(app)
    click(app)
    assert guide.step == second.steps[0]
    click(app, "PageUp")
    assert (guide.step, guide.coming) == (first.steps[-1], Next.LESSON)


def test_the_hour_is_one_sequence_without_exercises():
    hour = find_lesson("hour").steps
    assert hour[0].kind == "title"
    assert not any(step.kind == "exercise" for step in hour)


def test_an_exercise_opens_finished_with_a_tally_and_the_slider_that_it_names(app):
    guide, presenter = present_step(app, EXERCISE)
    assert list(presenter.slide.controls.fields) == ["hmcr"]
    assert app.stage.panels["map"].isVisible() and app.stage.panels["tally"].isVisible()
    app.type("HMCR", "0.8")
    app.settle()
    options = dict(guide.step.scene.focused_config.settings) | {"hmcr": 0.8}
    expected = hsgui.optimize(hsgui.problem("rastrigin"), method="hs", max_evals=1000, seed=7, options=options)
    assert np.array_equal(app.frame.snapshots[0].memory, expected.memory)
    app.until(lambda: app.frame.seeds.current and app.frame.seeds.count == 200)
    app.until(lambda: "green band" in presenter.slide.controls.band_key.text())
    app.press("Space")
    app.until(lambda: 5 < app.frame.position < 1000)
    app.press("PageDown")
    assert presenter.slide.strip.words.text().endswith("Answer: At about 0.8.")


def test_an_exercise_keeps_its_authors_choices_and_one_without_a_scene_is_a_page_of_words(app):
    text = """
    [[step]]
    kind = "exercise"
    text = "Think about HMCR."
    scene = { algorithm = "hs", display = { panels = ["convergence"], controls = ["bw"] } }
    [[step]]
    kind = "exercise"
    text = "Use pen and paper."
    """
    _, presenter = present_step(app, 0, text)
    assert (list(app.stage.panels), list(presenter.slide.controls.fields)) == (["convergence"], ["bw"])
    click(app)
    assert "Use pen and paper." in presenter.slide.strip.page.text()
    assert not app.stage.isVisible()


def test_a_slider_says_whose_it_is_but_gives_no_hidden_name_away(app):
    _, presenter = present_step(app, RACE)
    owner = presenter.slide.controls.owner
    assert not owner.isVisible() and not presenter.slide.controls.fields["sigma"].isVisible()
    click(app, "Return")
    assert (owner.isVisible(), owner.name.text()) == (True, "ES:")
    open_step(app, TWINS)
    left, right = app.stage.maps.panes
    assert left.x() < right.x()
    assert (owner.name.text(), owner.colour) == ("HS (left):", left.heading.colour)
    QTest.mouseClick(right.map.viewport(), Qt.MouseButton.LeftButton)
    app.settle()
    assert (owner.name.text(), owner.colour) == ("HS (right):", right.heading.colour)
    app.type("bw", "0.5")
    assert [dict(each.settings)["bw"] for each in app.session.scene.configs] == [0.01, 0.5]


def test_a_change_marks_the_answer_and_one_key_restores_the_run_where_it_stands(app):
    guide, presenter = present_step(app, RUN)
    app.session.seek(105)
    click(app, "Return")
    memory = app.frame.snapshots[0].memory.copy()

    def marked():
        return [STALE in strip.words.text() for strip in (presenter.slide.strip, app.window.strip)]

    for key in ("Right", "Left", "F", "BracketRight", "G"):  # these only change how the run is watched
        click(app, key)
        assert marked() == [False, False], key
    for change in (lambda: app.click("HMCR slider", 0.3), lambda: app.type("HMS", "12"), lambda: app.press("E")):
        change()
        app.session.pause()
        app.settle()
        assert marked() == [True, True]
        generation = app.frame.generation
        click(app, "O")
        assert (marked(), guide.revealed, app.frame.generation) == ([False, False], True, generation)
        app.session.seek(105)
        app.settle()
        assert np.array_equal(app.frame.snapshots[0].memory, memory)
    app.type("HMCR", "0.5")
    app.type("HMCR", "0.9")
    assert marked() == [False, False]
    click(app, "N")
    assert marked() == [True, True]


def test_restoring_a_study_brings_its_results_back(app):
    guide = open_step(app, STUDY)
    guide.reveal()
    app.press("1", Qt.KeyboardModifier.ControlModifier)
    assert STALE in app.window.strip.words.text()
    app.click("Restore")
    app.until(lambda: app.session.scene.view == "compare" and app.frame and app.frame.at_end)
    assert STALE not in app.window.strip.words.text()


@pytest.mark.parametrize("control", ["HMCR", "HMCR slider", "Play or pause"])
def test_the_clickers_keys_work_the_first_time_whichever_control_has_the_keyboard(app, control):
    guide, _ = present_step(app, RUN)
    app.find(control).setFocus()
    click(app)
    assert app.session.playing and not guide.settings_changed
    app.find(control).setFocus()
    app.press("Escape")
    assert app.window.presenting.presenter is None


def test_escape_first_takes_back_typing_and_leaves_even_a_black_screen(app):
    guide, presenter = present_step(app, RUN)
    app.click("HMCR")
    QTest.keyClicks(QApplication.focusWidget(), "1")
    app.press("Escape")
    assert (presenter.isVisible(), app.find("HMCR").text(), guide.settings_changed) == (True, "0.9", False)
    app.press("B")
    app.press("Escape")
    assert app.window.presenting.presenter is None


@pytest.mark.parametrize(("shown", "words", "expected"), [(None, TITLE, RUN), (RACE, RECAP, RACE)])
def test_escape_from_a_page_of_words_leaves_the_last_scene_or_the_nearest_to_try(app, shown, words, expected):
    guide, _ = present_step(app, words if shown is None else shown)
    guide.go_to(words)
    assert not app.window.pages.isVisible()
    app.press("Escape")
    app.refocus()
    assert app.session.scene.configs == guide.lesson.steps[expected].scene.configs
    assert app.window.pages.isVisible() and app.window.transport.isVisible() and not app.session.hidden
    app.press("Space")
    app.until(lambda: app.frame and app.frame.generation > 1)
    assert app.present().slide.strip.page.isVisible()
    assert guide.index == words


@pytest.mark.parametrize("size", [(1280, 720), (1024, 768)])
def test_larger_text_enlarges_keys_and_ticks_and_leaves_the_maps_their_room(app, type_drawn, size):
    _, presenter = present_step(app, TWINS, size=size)

    def measure():
        app.settle()
        type_drawn.clear()
        for name in ("map", "convergence"):
            app.stage.panels[name].grab()
        words = presenter.slide.strip.words.drawn_look.scale
        return np.array([min(type_drawn.values()), words, app.stage.maps.panes[0].map.area.height()])

    before = measure()
    for _ in range(4):
        click(app, "Plus")
    smallest_type, words, maps = measure() / before
    assert smallest_type > 1.25 and words > 1.05 and maps > 0.75


def test_a_crowded_slide_has_no_scroll_bars_and_its_pseudocode_has_only_whole_lines(app, type_drawn):
    app.open('algorithm = "hstl"\ndisplay = {panels = ["map", "caption", "memory", "variance", "pseudocode"]}')
    presenter = app.present()
    app.settle()
    assert not [bar for bar in presenter.findChildren(QScrollBar) if bar.isVisible()]
    code = app.stage.panels["pseudocode"].card.pseudocode
    type_drawn.clear()
    code.grab()
    *lines, remark = type_drawn
    assert remark == f"… and {len(code.lines) - len(lines)} more lines"
    assert sum(type_drawn.values()) < code.visibleRegion().boundingRect().height()


def test_names_and_the_tally_wait_for_the_answer(app):
    present_step(app, RACE)
    app.until(lambda: app.session.frame.seeds.count == 200)
    click(app, "End")

    def shown():
        return [pane.heading.name for pane in app.stage.maps.panes], bool(app.stage.panels["tally"].body.columns)

    assert shown() == (["A", "B"], False)
    click(app)
    assert shown() == (["HS", "ES"], True)


def test_the_labs_theory_and_a_formula_can_wait_too(app):
    _, presenter = present_step(app, LAB)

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
    guide, presenter = present_step(app, RUN)
    click(app)
    click(app, key)
    picture = presenter.grab().toImage()
    assert {picture.pixelColor(x, x // 2).name() for x in range(0, 1280, 7)} == {"#000000"}
    assert not app.session.playing
    click(app)
    assert (presenter.curtain.isVisible(), guide.revealed) == (False, False)


def test_the_pointer_is_large(app):
    present_step(app, RUN)
    assert app.stage.maps.panes[0].map.viewport().cursor().pixmap().width() >= 48


def test_an_old_lesson_gets_panels_that_suit_each_step(app):
    guide = app.window.lessons.guide
    app.window.lessons.open(OLD_LESSON)
    app.present()
    assert set(app.stage.panels) == {"cloud", "variance", "caption"}
    guide.go_to(3)
    assert set(app.stage.panels) == {"map", "convergence"}


@pytest.mark.slow
def test_notes_go_to_the_laptop_alone_and_unplugging_the_projector_loses_nothing(request):
    if passes_under_xvfb(request, needs="xrandr"):
        return

    def plug(name, area, output="none"):
        subprocess.run(["xrandr", "--setmonitor", name, area, output], check=True)

    plug("laptop", "960/300x720/200+0+0", "screen")
    plug("projector", "960/300x720/200+960+0")
    app = request.getfixturevalue("app")
    presenting, guide = app.window.presenting, app.window.lessons.guide
    open_step(app, RUN)
    app.press("F5")
    app.until(lambda: presenting.lectern.isActiveWindow() and presenting.presenter.slide)
    assert (presenting.presenter.screen().name(), presenting.lectern.screen().name()) == ("projector", "laptop")
    assert guide.step.notes in presenting.lectern.now.text()
    assert "A race" in presenting.lectern.next.text()
    assert "so far" in presenting.lectern.clock.text()
    assert not any(guide.step.notes in each.text() for each in presenting.presenter.findChildren(Prose))
    app.type("PAR", "0.9", within=presenting.lectern)
    app.find("PAR", presenting.lectern).setFocus()  # its scroll area must not take Page Down
    assert STALE in presenting.lectern.now.text()
    click(app)
    click(app)
    before = app.session.scene, guide.index, guide.revealed
    assert (dict(before[0].focused_config.settings)["par"], guide.revealed) == (0.9, True)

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
