import numpy as np
import pytest

import hsgui
from hsgui.algorithms.core.narration import Role
from hsgui.lessons.course import find_lesson
from hsgui.scene.presets import presets


@pytest.fixture
def lab(app):
    app.window.menus.named["variance"].trigger()
    app.settle()
    return app


def curve(lab, label):
    return next(series.y for series in lab.stage.panels["variance"].chart.series if series.label == label)


def test_it_opens_on_growth_with_theory_and_simulation_together(lab):
    assert curve(lab, "Lemma 1.1")[-1] > 100
    assert curve(lab, "mean of the runs") == pytest.approx(curve(lab, "Lemma 1.1"), rel=0.35)


def test_theory_follows_the_slider_at_once_and_the_simulation_after(lab):
    lab.click("k slider", 0.1)
    assert curve(lab, "Lemma 1.1")[-1] < 0.2
    assert "shrinks" in lab.stage.panels["caption"].box.text()
    lab.settle()
    k = lab.session.scene.variance.k
    expected = hsgui.variance_growth(hms=30, hmcr=1, k=k, generations=60, seed=7)
    assert np.array_equal(curve(lab, "mean of the runs"), expected.mean)


def test_dragging_on_the_phase_map_sets_k_and_par(lab):
    lab.choose_tab("Phase map")
    lab.settle()
    lab.drag(lab.stage.panels["phase"].map, (1, 0.5), (2.4, 0.8))
    assert (float(lab.find("k").text()), float(lab.find("PAR").text())) == pytest.approx((2.4, 0.8), abs=0.03)


def test_a_pinned_curve_stays_and_the_transport_animates(lab):
    before = curve(lab, "mean of the runs")
    lab.click("Pin")
    lab.type("k", "0.3")
    lab.settle()
    assert np.array_equal(curve(lab, "pinned: k 1.0"), before)
    lab.press("Home")
    lab.press("Right")
    lab.until(lambda: len(curve(lab, "mean of the runs")) == 2)


def test_every_preset_draws(lab):
    for name in presets("variance"):
        lab.choose("Preset", name)
        lab.settle()
        assert lab.find("Preset").currentText() == name
        assert sum(np.isfinite(series.y).sum() for series in lab.stage.panels["variance"].chart.series) > 100


@pytest.mark.parametrize(
    "settings", ["hms = 1", "k = 1000, par = 1", "runs = 1", "spread = 0, hmcr = 1", "generations = 0"]
)
def test_the_edges_draw(lab, settings):
    for linear in ("true", "false"):
        lab.open(f"view = 'variance'\nposition = 100\nvariance = {{{settings}}}\ndisplay = {{linear = {linear}}}")
        lab.window.grab()
        assert np.isfinite(lab.stage.panels["variance"].chart.ranges).all()


def test_a_short_axis_shows_a_scale_without_crowding_its_labels(app):
    app.session.switch_to("variance")
    axis = app.stage.panels["variance"].chart.up
    axis.configure()
    for reach in np.geomspace(1, 1e8, 200):
        assert len(axis.ticks(-reach, reach, 80)[1]) >= 2
        assert axis.ticks(-reach, reach, 30)[0] / (2 * reach) * 30 >= 14


def test_it_opens_on_points_and_says_the_lemma_in_a_sentence(lab):
    growth = hsgui.variance_growth(hms=30, hmcr=1, k=1, generations=60, seed=7)
    (pane,) = lab.stage.panels["cloud"].panes
    assert pane.isVisible()
    assert pane.heading.score.detail == f"the lemma predicts σ = {growth.lemma[-1] ** 0.5:.3g}"
    assert lab.stage.panels["histogram"].legend.accessibleName() == (
        f"2,000 runs, median {growth.median[-1]:.3g}, mean {growth.mean[-1]:.3g}"
    )
    assert lab.stage.panels["histogram"].plot.bars.counts.sum() == 2000
    assert (
        lab.stage.panels["caption"]
        .box.text()
        .startswith("Each generation multiplies the expected variance by q = 1.128.")
    )


def test_the_camera_pulls_back_until_the_starting_range_is_a_speck(lab):
    (pane,) = lab.stage.panels["cloud"].panes
    widths = []
    for generation in (0, 20, 60):
        lab.session.seek(generation)
        lab.settle()
        assert all(pane.plot.area.contains(*spot) for spot in pane.plot.locate(pane.picture.cloud.members))
        widths.append(np.ptp(pane.plot.locate(np.array([(-1, 0), (1, 0)]))[:, 0]))
    assert widths[0] > 250 > widths[1] > 10 > widths[2]


def test_each_factor_of_q_lights_up_with_its_stage(lab):
    lab.open("view = 'variance'\nspeed = 0.9\nvariance = {hms = 10, hmcr = 0.9, runs = 50}")
    lit = []
    for _ in range(4):
        lab.press("Right")
        lab.settle()
        lit.append((lab.stage.panels["caption"].box.text().split()[0], lab.stage.panels["lemma"].factor.lit))
    assert lit == [("Copy:", Role.MEMORY), ("Adjust:", Role.PITCH), ("Random", Role.RANDOM), ("By", None)]


@pytest.mark.parametrize("name", ["variance", "ehs"])
def test_slides_of_the_lab_draw_their_curves_while_they_play(app, name):
    guide = app.window.lessons.guide
    guide.begin(find_lesson(name))
    app.present()
    waiting = {index: step for index, step in enumerate(guide.lesson.steps) if "verdicts" in step.hide}
    indices = [index for index, step in waiting.items() if "variance" in step.scene.slide_panels]
    assert indices
    for index in indices:
        guide.go_to(index)
        app.settle()
        for generation in (0, 9):
            app.session.seek(generation)
            app.settle()
            assert {len(series.y) for series in app.stage.panels["variance"].chart.series} == {generation + 1}


def size_on_screen(pane):
    """The cloud's longer side, as a share of the plot's shorter one. Every member must be in view."""
    area = pane.plot.area
    spots = pane.plot.locate(pane.picture.cloud.members)
    assert all(area.contains(*spot) for spot in spots)
    return np.ptp(spots, axis=0).max() / min(area.width(), area.height())


@pytest.mark.parametrize(
    "settings",
    [
        "variance = {hms = 30, hmcr = 1, par = 0.5, k = 0.2, runs = 5, generations = 200}",
        "problem = 'sphere'\nvariance = {selection = true, hms = 20, runs = 2, generations = 30}",
        "problem = {name = 'sphere', dim = 1}\nvariance = {selection = true, hms = 20, runs = 2, generations = 12}",
    ],
)
def test_the_camera_closes_in_on_a_cloud_that_has_shrunk_and_goes_back(lab, settings):
    lab.open(f"view = 'variance'\n{settings}")
    panes = lab.stage.panels["cloud"].panes
    lab.session.seek(lab.frame.last)
    lab.settle()
    assert all(pane.plot.magnification > 10 and size_on_screen(pane) > 0.15 for pane in panes)
    lab.session.seek(0)
    lab.settle()
    assert [pane.plot.magnification for pane in panes] == pytest.approx([1] * len(panes), abs=0.05)


def test_a_shrinking_cloud_is_magnified_beside_a_pin_that_grows(lab):
    settings = "hms = 10, hmcr = 1, par = 0.5, runs = 5, generations = 60"
    lab.open(f"view = 'variance'\nposition = 60\nvariance = {{{settings}, k = 0.5}}\npin = [{{{settings}, k = 2}}]")
    shrinking, growing = lab.stage.panels["cloud"].panes
    assert shrinking.plot.is_close_up
    assert size_on_screen(shrinking) > 0.15
    assert growing.plot.magnification == 1


def test_the_clouds_key_lists_the_marks_of_the_stage_on_show(lab):
    lab.open("view = 'variance'\nspeed = 0.9\nvariance = {hms = 10, hmcr = 0.9, runs = 50}")
    last_keys = []
    for _ in range(4):
        lab.press("Right")
        lab.settle()
        last_keys.append(lab.stage.panels["cloud"].key.keys[-1].text)
    assert last_keys == ["old value lost", "±bw", "member with a random value", "starting range"]
