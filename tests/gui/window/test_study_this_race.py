"""From a race to a fair study in the window, and the pins and notes on the way."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import hsgui
from hsgui.engine.plan import AlgorithmConfig
from hsgui.gui.appearance.look import DARK, GREEN, LIGHT, Look
from hsgui.gui.panels.pins import reference_strokes
from hsgui.scene.views import LandscapeScene

CONTROL = Qt.KeyboardModifier.ControlModifier
HS = """
evaluations = 600
threshold = 0.5
display = {seeds = true}
[[algorithm]]
name = "hs"
hms = 10
bw = "4%"
"""


def race_with_de(app):
    app.open(HS)
    app.click("Race another")
    app.choose("Algorithm", "DE")
    app.settle()


def type_without_enter(app, name, text):
    entry = app.find(name)
    entry.setFocus()
    entry.selectAll()
    QTest.keyClicks(entry, text)


def finished_study(app):
    app.until(lambda: app.session.scene.view == "compare" and app.session.settled and app.session.frame.at_end)
    return app.session.frame.content.entries[0]


def notes(app):
    return app.stage.panels["tally"].notes


def reference_rows(app):
    app.settle()
    app.until(lambda: len(app.frame.reference_tallies) == len(app.session.scene.references()))
    app.stage.catch_up()
    return notes(app).references.rows


def test_a_new_racer_says_whose_size_it_took_and_can_have_its_own(app):
    race_with_de(app)
    assert app.find("Evaluations").text() == "600"
    assert notes(app).inheritance.text() == "DE took the size 10 from HS; its paper has 50."
    app.click("Use its paper’s size")
    assert [each.hms for each in app.session.scene.configs] == [10, 50]
    assert not notes(app).inheritance.isVisible()
    app.press("Z", CONTROL)
    assert notes(app).inheritance.isVisible()


def test_the_button_starts_a_study_and_each_step_can_be_undone(app):
    app.press("4", CONTROL)
    earlier_study = app.session.scene
    app.press("1", CONTROL)
    race_with_de(app)
    race = app.session.scene
    app.click("Study this race")
    assert [(each.label, each.summary.runs) for each in finished_study(app)] == [("HS", 30), ("DE", 30)]
    bar = app.window.transport.study.from_race
    assert bar.isVisible()
    assert "DE took the size 10 from HS; its paper has 50." in bar.message.text()

    app.click("Use the papers’ sizes")
    assert [each.summary.setting.config.hms for each in finished_study(app)] == [10, 50]
    assert "took" not in bar.message.text()
    app.click("Use the papers’ settings")
    assert [each.summary.setting.config for each in finished_study(app)] == [
        AlgorithmConfig.read("hs"),
        AlgorithmConfig.read("de"),
    ]

    for _ in range(2):
        app.press("Z", CONTROL)
    assert app.session.scene.configs == race.configs
    assert "took" in bar.message.text()
    app.press("Z", CONTROL)
    assert app.session.scene == earlier_study
    assert not bar.isVisible()
    app.press("1", CONTROL)
    assert app.session.scene == race


def test_a_dismissed_notice_stays_away_until_it_has_news(app):
    race_with_de(app)
    app.press("T", CONTROL)
    finished_study(app)
    bar = app.window.transport.study.from_race
    QTest.mouseClick(app.find("Dismiss", bar), Qt.MouseButton.LeftButton)
    app.press("1", CONTROL)
    app.press("4", CONTROL)
    assert not bar.isVisible()
    app.click("Use its paper’s size")
    assert bar.isVisible()


def test_the_menu_studies_a_value_that_is_still_being_typed(app):
    type_without_enter(app, "PAR", "0.8")
    app.press("T", CONTROL)
    (results,) = finished_study(app)
    assert dict(results.summary.setting.config.settings)["par"] == 0.8
    assert not app.window.menus.named["study"].isEnabled()


def test_a_size_beyond_the_budget_is_refused_and_a_longer_budget_is_only_offered(app):
    field = app.type("HMS", "700")
    assert "600 evaluations cannot fill" in field.error.text()
    app.press("Escape")
    app.choose("Algorithm", "DE")
    assert app.session.scene.evaluations == 600
    app.click("Use 1,200 evaluations")
    assert app.session.scene.evaluations == 1200


def test_a_pin_keeps_the_present_curve_and_its_tally(app):
    def tally(bw):
        text = HS.replace("4%", bw)
        ends = [hsgui.run_scene(f"seed = {seed}{text}")["results"][0]["fun"] for seed in range(1, 201)]
        return f"{np.sum(np.array(ends) <= 0.5)} of 200, median "

    app.open(HS)
    type_without_enter(app, "bw", "10%")
    app.click("Pin")
    pin, previous = reference_rows(app)
    assert (pin[0], previous[0]) == ("pinned: bw 10%", "before: bw 4%")
    assert pin[1].startswith(tally("10%"))
    assert previous[1].startswith(tally("4%"))
    app.choose("Algorithm", "DE")
    assert reference_rows(app) == [("pinned: HS, bw 10%", pin[1])]
    app.type("Success within", "100")
    assert reference_rows(app)[0][1].startswith("200 of 200")


def test_in_a_race_the_previous_setting_keeps_its_wins(app):
    race_with_de(app)
    app.until(lambda: app.frame.seeds.current and app.frame.seeds.count == 200)
    wins = app.frame.seeds.tallies[0].counts[1]
    app.type("Size", "30")
    assert reference_rows(app) == [("before: DE, Size 10", f"wins {wins} of 200 in place of DE")]


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_racers_pins_and_the_previous_curve_all_look_different(theme):
    look = Look(theme)
    pins = tuple(AlgorithmConfig.read("hs", {"hms": size}) for size in (6, 7, 8, 9))
    strokes = reference_strokes(look, LandscapeScene(pinned=pins, ghost=AlgorithmConfig.read("de")))
    others = {*map(look.series, range(LandscapeScene.most_algorithms)), GREEN}
    assert len({stroke.colour for stroke in strokes} - others) == 5
    *of_pins, of_previous = (stroke.style for stroke in strokes)
    assert Qt.PenStyle.SolidLine not in (*of_pins, of_previous)
    assert of_previous not in of_pins
