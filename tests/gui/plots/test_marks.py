"""What a slide draws is in its key, is not hidden, and does not depend on the display."""

from itertools import product

import numpy as np
import pytest
from PySide6.QtCore import QPointF

from hsgui.analysis.variance.theory import critical_k
from hsgui.gui.appearance.look import rgba
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.charts.chart import Series
from hsgui.gui.plots.charts.smoothing import in_blocks, is_spiky
from hsgui.gui.plots.map.end_points import bubbles_of, worth_counting
from hsgui.scene.labels import ConfigLabel, without_shared_name
from hsgui.scene.views import RaceScene
from tests.gui.driver import widget_point

RACE = """
evaluations = 600
position = 600
speed = 90
problem = {name = "rastrigin", shift = [2, -3]}
algorithm = [{name = "hs", hms = 10, hmcr = 0.8}, {name = "sghs", hms = 10}]
display = {panels = ["map", "convergence", "tally"]}
"""
GRID = """
problem = {name = "sphere", bounds = [-5, 5]}
algorithm = {name = "hs", hms = 5, hmcr = 1, par = 0}
display = {panels = ["map", "caption"], landings = true}
"""


def present(app, text, width=1280, height=720):
    app.open(text)
    presenter = app.present(width, height)
    at_rest(app)
    return presenter


def at_rest(app):
    app.settle()
    if isinstance(app.session.scene, RaceScene) and app.session.scene.wants_seeds:
        app.until(lambda: app.frame.seeds.current and app.frame.seeds.count == 200)
        app.settle()


def look_of(marker):
    """A mark's size may vary, as a bubble's does with its count."""
    return marker.shape, marker.fill, marker.edge


@pytest.fixture
def marks_on_maps(app, monkeypatch):
    """Paint the maps, and return the look of each marker that they draw."""
    drawn, stamp = set(), markers.stamp

    def noting(painter, look, marker, points):
        if np.size(points):
            drawn.add(look_of(marker))
        stamp(painter, look, marker, points)

    def paint():
        drawn.clear()
        for pane in app.stage.maps.panes:
            pane.map.grab()
        return set(drawn)

    monkeypatch.setattr(markers, "stamp", noting)
    return paint


@pytest.mark.parametrize("on_slide", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        'speed = 5\nalgorithm = {name = "hs", hms = 5, hmcr = 0.6, par = 0.5}',
        'speed = 5\nalgorithm = {name = "hs", hms = 5, hmcr = 1, par = 0}\ndisplay = {landings = true}',
        'speed = 90\nalgorithm = ["ehs", {name = "ghs", hmcr = 0.6}]\ndisplay = {seeds = true}',
        'speed = 5\nalgorithm = ["de", "pso"]',
        'speed = 90\nview = "niching"\ndisplay = {panels = ["map", "verdicts"]}',
    ],
)
def test_the_key_lists_every_mark_on_the_maps_and_no_others(app, marks_on_maps, text, on_slide):
    app.open(f"evaluations = 400\n{text}")
    if on_slide:
        app.present()
    ever_drawn, ever_listed = set(), set()
    for position in (0, 61, 62, 63, 64, 65, 66, 200, 201, 400):
        app.session.seek(position)
        at_rest(app)
        listed = {look_of(key.marker) for key in app.stage.panels["map"].key.keys if key.marker}
        counted = [bar.counts for bar in getattr(app.stage.panels.get("verdicts"), "bars", [])]
        drawn = marks_on_maps()
        assert drawn <= listed | {look_of(count.marker) for counts in counted for count in counts}, position
        if position in (0, 400):
            assert listed == drawn, position
        ever_drawn |= drawn
        ever_listed |= listed
    # The others come and go with each step, or stand for a line.
    assert {mark for mark in ever_listed if mark[0] in ("star", "diamond", "up", "target")} <= ever_drawn


def test_counts_cover_no_mark_and_do_not_depend_on_the_display(app):
    presenter = present(app, RACE)
    counts = []
    for width, height in ((1024, 768), (1920, 1080)):
        presenter.resize(width, height)
        app.until(lambda width=width: presenter.slide.width() == width)
        at_rest(app)
        presenter.grab()
        counts.append([[len(bubble.seeds) for bubble in pane.ends.bubbles] for pane in app.stage.maps.panes])
        for pane in app.stage.maps.panes:
            centres = [bubble.centre for bubble in pane.ends.bubbles]
            marks = pane.map.locate(np.vstack([centres, pane.snapshot.memory, pane.snapshot.trail]))
            assert pane.map.labels.boxes
            assert not any(box.contains(QPointF(*mark)) for box in pane.map.labels.boxes.values() for mark in marks)
    assert counts[0] == counts[1]
    assert [sum(each) for each in counts[0]] == [200, 200]
    assert "80% of seeds" in app.stage.panels["convergence"].legend.accessibleName()


def test_copying_alone_lands_on_a_grid_which_stays_while_stages_are_told(app, marks_on_maps):
    present(app, GRID)
    pane = app.stage.maps.panes[0]
    memory = app.frame.explained.memory
    assert sorted(map(tuple, pane.landings.crossings)) == sorted(product(memory[:, 0], memory[:, 1]))
    dot = look_of(app.stage.panels["map"].key.keys[-1].marker)
    app.press("M")
    app.settle()
    for _ in range(2):
        app.press("Right")
        app.settle()
    assert not app.frame.shows_outcome
    assert dot in marks_on_maps()
    assert len(app.stage.maps.panes[0].landings.crossings) == 25


def test_a_following_camera_ends_magnified_with_the_seeds_in_view(app):
    present(
        app,
        'evaluations = 600\nposition = 600\nproblem = "sphere"\n'
        'algorithm = [{name = "hs", hms = 5, hmcr = 0.8, par = 0}, {name = "hs", hms = 5, hmcr = 0.8, par = 0.5}]\n'
        'display = {panels = ["map", "tally"], follow = true}',
    )
    for pane in app.stage.maps.panes:
        low, high = pane.map.ranges.T
        ends = pane.ends.spread.ends
        assert (high - low).max() < 200 / 3
        assert ((low < ends) & (ends < high)).all(axis=1).sum() >= 180


def test_a_spiky_curve_becomes_medians_within_its_extremes():
    x = np.arange(1.0, 301.0)
    y = np.where(x % 10 == 0, x, 1e-9)
    assert is_spiky(y)
    assert not is_spiky(1 / x)
    smooth = in_blocks(Series("", x, y, "red"), 100)
    assert smooth.y.tolist() == smooth.band[0].tolist() == [1e-9] * 3
    assert smooth.band[1].tolist() == [100, 200, 300]


@pytest.mark.parametrize(
    ("settings", "lines"),
    [
        ("hmcr = 1", ["Lemma 1.1"]),
        ("hmcr = 1, clamp = true", ["Lemma 1.1, with no bounds"]),
        ("hmcr = 0.9", ["Lemma 1.1: leaves out random selection", "Theorem 1: all three rules"]),
        ('bandwidth = "fixed"', ["Theorem 1"]),
    ],
)
def test_the_lemma_has_a_line_of_its_own_only_where_it_differs_from_the_theorem(app, settings, lines):
    app.open(f'view = "variance"\nvariance = {{runs = 5, generations = 9, {settings}}}')
    theory = [each for each in app.stage.panels["variance"].chart.series if each.label.startswith(("Lemma", "Theorem"))]
    assert [each.label for each in theory] == lines
    assert len({each.y[-1] for each in theory}) == len(lines)


def test_the_phase_map_marks_the_present_setting_and_the_pinned_one(app):
    present(
        app,
        'view = "variance"\nvariance = {hms = 10, hmcr = 1, par = 0.6, k = 2, runs = 5, generations = 9}\n'
        "pin = [{hms = 10, hmcr = 1, par = 0.6, k = 0.5, runs = 5, generations = 9}]\n"
        'display = {panels = ["phase", "lemma"]}',
    )
    plot = app.stage.panels["phase"].map
    assert [each.label for each in plot.marked] == ["k = 0.5\nq = 0.945", "k = 2\nq = 1.62"]
    picture = plot.grab().toImage()
    for each in plot.marked:
        spot = widget_point(plot, (each.settings.k, each.settings.par)).toPoint()
        assert picture.pixelColor(spot).getRgb() == pytest.approx(rgba(each.colour), abs=2)


def test_the_lemma_is_larger_as_the_main_panel_and_keeps_its_numbers(app):
    present(app, 'view = "variance"\nvariance = {hms = 10, runs = 5}\ndisplay = {panels = ["lemma", "variance"]}')
    factor = app.stage.panels["lemma"].factor
    assert factor.look.scale > 1.3 * app.stage.look.scale
    assert ("9", "10") in factor.pieces


def test_the_grid_is_still_there_at_the_end_and_the_equal_members_are_counted(app):
    presenter = present(app, f"evaluations = 300\nposition = 300\n{GRID}")
    presenter.grab()
    pane = app.stage.maps.panes[0]
    assert pane.landings.crossings.tolist() == app.frame.explained.memory[:1].tolist()
    assert list(pane.map.labels.boxes) == ["all 5 members"]


def test_only_a_bubble_that_is_a_place_of_its_own_is_counted():
    smear = np.column_stack([np.linspace(0, 3, 120), np.zeros(120)])
    ends = np.vstack([smear, np.full((30, 2), 9.0)])
    reach = np.ones(2)
    bubbles = bubbles_of(ends, np.arange(150.0), reach)
    assert len(bubbles[0].seeds) > 30
    assert [bubble.centre.tolist() for bubble in worth_counting(bubbles, reach)] == [[9, 9]]


def test_a_narrow_tally_leaves_out_only_a_name_that_all_racers_share():
    twin = ConfigLabel("HS", "PAR 0")
    assert without_shared_name([twin, ConfigLabel("HS", "PAR 1")]) == ("PAR 0", "PAR 1")
    assert without_shared_name([twin, ConfigLabel("GHS", "PAR 0")]) == ("HS, PAR 0", "GHS, PAR 0")
    assert without_shared_name([ConfigLabel("HS"), twin]) == ("HS", "HS, PAR 0")
    assert without_shared_name([twin]) == ("HS, PAR 0",)


def test_a_logarithmic_axis_of_few_decades_marks_two_and_five(app):
    axis = app.stage.panels["convergence"].chart.up
    axis.configure(decades=True)

    def numbers(low, high):
        step, ticks = axis.ticks(low, high, 400)
        return axis.tickStrings(ticks, 1, step)

    assert numbers(0.9, 2.4) == ["10", "20", "50", "100", "200"]
    assert numbers(-5.1, -3.9) == ["1e−5", "2e−5", "5e−5", "1e−4"]
    assert numbers(-20, 0)[:2] == ["1e−20", "1e−18"]


def test_the_key_gives_a_races_rates_no_racers_colour(app):
    present(app, 'evaluations = 99\nposition = 99\nalgorithm = ["ihs", "sghs"]\ndisplay = {panels = ["rates"]}')
    panel = app.stage.panels["rates"]
    assert [(key.text, key.colour) for key in panel.legend.keys] == [
        (name, panel.look.theme.muted) for name in ("HMCR", "PAR", "mean HMCR", "mean PAR")
    ]
    assert {key.style for key in panel.legend.keys} == {series.style for series in panel.chart.series}


@pytest.mark.parametrize(("radius", "is_listed"), [(0.01, False), (1, True)])
def test_the_key_lists_the_circle_of_v_only_if_it_shows_around_a_member(app, radius, is_listed):
    present(
        app, f'view = "niching"\nalgorithm = {{name = "niching", vicinity = {radius}}}\ndisplay = {{panels = ["map"]}}'
    )
    app.session.seek(500)
    app.settle()
    assert ("V around a member" in app.stage.panels["map"].key.accessibleName()) == is_listed


def test_the_lemma_does_not_give_away_a_hidden_answer(app):
    scene = 'view = "variance"\nvariance = {hms = 10, hmcr = 1, par = 0.5, k = 2, runs = 5, generations = 9}\n'
    present(app, f'position = 9\n{scene}display = {{panels = ["histogram", "lemma"]}}')
    assert app.stage.panels["lemma"].factor.pieces[-1] == (" = 1.5",)
    assert app.stage.panels["histogram"].plot.predicted == pytest.approx(0.3 * 1.5**9, rel=0.2)
    app.session.hide(("verdicts",))
    app.settle()
    assert app.stage.panels["lemma"].factor.pieces[-1] == (" = ?",)
    assert app.stage.panels["histogram"].plot.predicted is None


def test_a_label_on_the_phase_map_does_not_cover_the_line(app):
    present(
        app,
        'view = "variance"\nvariance = {hms = 30, hmcr = 1, par = 0.5, k = 0.3, runs = 5, generations = 9}\n'
        'display = {panels = ["variance", "phase"]}',
    )
    plot = app.stage.panels["phase"].map
    picture = plot.grab().toImage()
    for par in np.linspace(0.25, 0.75, 21):
        spot = widget_point(plot, (critical_k(30, 1, par), par)).toPoint()
        assert picture.pixelColor(spot).lightness() < 110, par


def test_a_cloud_takes_the_full_height_of_a_slide(app):
    present(app, 'view = "variance"\nvariance = {runs = 5}\ndisplay = {panels = ["cloud", "caption"]}')
    assert app.stage.panels["cloud"].height() == app.stage.height()


def test_a_chart_beside_two_maps_is_not_flattened_on_a_narrow_slide(app):
    present(app, RACE.replace(', "tally"', ""), 1024, 768)
    assert app.stage.panels["convergence"].height() == app.stage.height()


def test_every_runs_counts_are_arranged_alike(app):
    present(app, 'view = "niching"\ndisplay = {panels = ["map", "verdicts"]}', 1024, 768)
    plain, niching = app.stage.panels["verdicts"].bars[:2]
    assert [count.name for count in niching.counts] == [
        "not better than the worst",
        "too many neighbours",
        "not better than neighbours",
        "kept",
    ]
    assert niching.height() - plain.height() == pytest.approx(2 * plain.look.px(19), abs=2)


def test_a_slow_slide_of_niching_marks_only_the_latest_verdict(app, marks_on_maps):
    present(app, 'view = "niching"\nalgorithm = "niching"\nspeed = 0.1\ndisplay = {panels = ["map", "caption"]}')
    app.session.seek(5000)
    app.settle()
    assert len(app.frame.explained.verdicts.reasons)
    key = app.stage.panels["map"].key
    texts = {each.text for each in key.keys}
    assert {"new, kept", "neighbour"} <= texts
    assert not texts & {"pitch adjustment", "too many neighbours"}
    assert marks_on_maps() <= {look_of(each.marker) for each in key.keys}
