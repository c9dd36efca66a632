from dataclasses import replace

import numpy as np
import pytest

from hsgui.commands.outcome import outcome_of
from hsgui.scene.presets import opening_scene, presets


@pytest.fixture
def niching(app):
    app.session.switch_to("niching")
    app.settle()
    return app


def test_both_panes_start_alike_and_end_apart(niching):
    plain, gao = niching.frame.snapshots
    assert np.array_equal(plain.memory, gao.memory)
    niching.choose_tab("Each peak")
    niching.press("End")
    niching.settle()
    plain, gao = niching.frame.content.holdings
    assert (plain.held.sum(), gao.held.sum()) == (1, 4)
    assert "lost" in {niching.stage.panels["peaks"].table.row(index)[2].text for index in range(4)}
    assert [pane.heading.score.headline for pane in niching.stage.maps.panes] == [
        "holds 1 of 4 peaks",
        "holds 4 of 4 peaks",
    ]
    niching.press("Left")
    niching.until(lambda: not niching.frame.at_end)
    phrases = [phrase for line in niching.stage.panels["caption"].box.caption for phrase in line]
    *met, last = [phrase.passed for phrase in phrases if phrase.passed is not None]
    assert all(met)
    assert last == niching.frame.explained.featured[0].kept  # the conditions stop at the first that fails


def test_it_opens_on_collapse_beside_diversity_for_nearly_every_seed():
    opening = opening_scene("niching")
    held = np.array(
        [
            [each["peaks_held"] for each in outcome_of(replace(opening, seed=seed)).data["results"]]
            for seed in range(500, 540)
        ]
    )
    assert (held[:, 0] == 1).sum() >= 38
    assert (held[:, 1] >= 3).sum() >= 38


def test_a_peak_with_members_about_it_is_not_called_empty(app):
    app.open('view = "niching"\nproblem = "sine-peaks"\nposition = 20000')
    app.choose_tab("Each peak")
    memory, peaks = app.frame.snapshots[1].memory, app.frame.content.peaks.points
    nearest = np.linalg.norm(memory[:, None] - peaks, axis=2).min(axis=0)
    states = np.array([app.stage.panels["peaks"].table.row(index)[3].text for index in range(36)])
    assert set(states[(nearest > 0.04) & (nearest < 0.07)]) == {"approached"}
    assert set(states[nearest > 0.25]) <= {"empty", "lost"}


def test_the_panes_are_linked(niching):
    left, right = (pane.map for pane in niching.stage.maps.panes)
    niching.scroll(right, (0.6, 0.6), 5)
    assert np.diff(left.ranges).max() < 5
    assert np.allclose(left.ranges, right.ranges)


def test_v_changes_live_and_then_stays_while_the_papers_other_setting_follows_the_function(niching):
    niching.click("Timeline", 0.2)
    niching.settle()
    niching.type("V", "0.3")
    niching.settle()
    niching.press("C")  # the caption names V only for a point that beats the worst
    niching.until(lambda: "V = 0.3" in niching.stage.panels["caption"].box.text())
    assert niching.frame.position > 2000
    niching.choose_problem("Sine peaks")
    assert (niching.find("V").text(), niching.find("Mᵥ").text()) == ("0.3", "3")


def test_either_pane_can_be_changed_and_they_share_a_memory_size(niching):
    niching.drag(niching.stage.maps.panes[0].map, (0, 0), (0, 0))
    niching.choose("Algorithm", "Crowding")
    niching.type("HMS", "30")
    niching.settle()
    assert [(each.algorithm.name, len(each.memory)) for each in niching.frame.snapshots] == [
        ("crowding", 30),
        ("niching", 30),
    ]


def test_every_preset_draws_to_its_end(niching):
    for name, preset in presets("niching").items():
        niching.choose("Preset", name)
        niching.press("End")
        niching.settle()
        niching.window.grab()
        assert niching.frame.position == preset.evaluations


def test_peaks_of_other_functions_are_found(niching):
    niching.open('view = "niching"\nproblem = {name = "rastrigin", bounds = [-1.4, 1.4]}')
    niching.choose_tab("Each peak")
    assert niching.stage.panels["peaks"].table.count == 9


def test_a_peak_near_the_largest_number_is_listed_with_its_value(app):
    app.open('view = "niching"\nproblem = {formula = "1e300"}')
    app.choose_tab("Each peak")
    app.window.grab()
    assert app.stage.panels["peaks"].table.row(0)[1].text == "1e300"
