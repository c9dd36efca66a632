import numpy as np
import pytest

from hsgui.scene.presets import presets


@pytest.fixture
def niching(app):
    app.session.switch_to("niching")
    app.settle()
    return app


def test_both_panes_start_alike_and_end_apart(niching):
    plain, gao = niching.frame.snapshots
    assert np.array_equal(plain.memory, gao.memory)
    niching.press("End")
    niching.settle()
    plain, gao = niching.frame.content.holdings
    assert plain.held.sum() < 4 < 9 < gao.held.sum()
    assert (plain.ever_held & ~plain.held).any()
    assert {"lost", "never"} <= {niching.stage.panels["peaks"].table.row(index)[2].text for index in range(36)}
    assert [phrase.passed is not None for phrase in niching.stage.panels["caption"].box.caption[1]] == [True] * 3


def test_the_panes_are_linked(niching):
    left, right = (pane.map for pane in niching.stage.maps.panes)
    niching.scroll(right, (0.6, 0.6), 5)
    assert np.diff(left.ranges).max() < 1
    assert np.allclose(left.ranges, right.ranges)


def test_v_changes_live_and_follows_the_function(niching):
    niching.click("Timeline", 0.2)
    niching.settle()
    niching.type("V", "0.3")
    niching.settle()
    niching.press("Right")
    niching.until(lambda: "V = 0.3:" in niching.stage.panels["caption"].box.text())
    assert niching.frame.position > 3000
    niching.choose_problem("Himmelblau")
    assert (niching.find("V").text(), niching.find("Mᵥ").text()) == ("0.15", "2")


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
    assert niching.stage.panels["peaks"].table.count == 9


def test_a_peak_near_the_largest_number_is_listed_with_its_value(app):
    app.open('view = "niching"\nproblem = {formula = "1e300"}')
    app.window.grab()
    assert app.stage.panels["peaks"].table.row(0)[1].text == "1e300"
