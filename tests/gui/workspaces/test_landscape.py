from itertools import combinations

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage, QPainter

from hsgui.gui.appearance.look import DARK, LIGHT, YELLOW
from tests.gui.driver import widget_point


def plot(app):
    return app.stage.maps.panes[0].map


def colour_at(app, point):
    return plot(app).grab().toImage().pixelColor(widget_point(plot(app), point).toPoint())


@pytest.mark.parametrize(("width", "stretch"), [(5, 1), (10, 1), (12, 12 / 5)])
def test_the_best_is_drawn_where_it_is_and_ranges_within_twofold_share_a_scale(app, width, stretch):
    app.open(f'position = 60\n[problem]\nname = "sphere"\nbounds = [[-4, {width - 4}], [-2, 3]]')
    snapshot = app.frame.snapshots[0]
    assert colour_at(app, snapshot.memory[snapshot.values.argmin()]) == QColor(YELLOW)
    (x0, y0), (x1, y1) = plot(app).to_pixels([(0, 0), (1, 1)])
    assert (y0 - y1) / (x1 - x0) == pytest.approx(stretch, rel=0.01)


def test_the_backdrop_is_the_right_way_round(app):
    app.open('problem = {name = "sphere", bounds = [-1, 1], shift = [0.6, -0.4]}\nalgorithm = {hms = 1}')
    lightness = [colour_at(app, point).lightness() for point in [(0.5, -0.3), (0.5, 0.5), (-0.7, 0.7)]]
    assert lightness == sorted(lightness, reverse=True)
    assert plot(app).bar.scale_values[0] == pytest.approx(1.6**2 + 1.4**2, rel=0.03)


def test_zooming_and_panning_sample_the_landscape_afresh(app):
    app.open("")
    app.scroll(plot(app), (1, 1), 12)
    zoomed = plot(app).ranges
    app.drag(plot(app), zoomed.mean(axis=1) + 0.013, zoomed.mean(axis=1) + 0.1)
    app.settle()
    assert np.diff(zoomed).max() < 1
    assert (plot(app).ranges < zoomed).all()
    assert np.allclose(plot(app).backdrop.request.ranges, plot(app).ranges)


def test_a_finished_run_with_other_seeds_shows_the_whole_map_so_that_sliders_do_not_move_the_camera(app):
    app.open('problem = "sphere"\nevaluations = 600\nposition = 599\ndisplay = {follow = true, seeds = true}')
    app.until(lambda: np.diff(plot(app).ranges).max() < 50)
    app.press("Right")
    app.until(lambda: app.frame.at_end and app.frame.seeds.count == 200 and not app.stage.motion.is_moving)
    assert np.allclose(plot(app).ranges, plot(app).home)


def test_the_camera_follows_the_shrinking_memory(app):
    app.open('problem = "sphere"\nposition = 600')
    app.press("F")
    app.until(lambda: np.diff(plot(app).ranges).max() < 5 * np.ptp(app.frame.snapshots[0].memory, axis=0).max())
    memory, (low, high) = app.frame.snapshots[0].memory, plot(app).ranges.T
    assert ((low <= memory) & (memory <= high)).all()
    app.press("0")
    app.until(lambda: np.allclose(plot(app).ranges, plot(app).home))
    assert not app.find("Camera follows the memory").isChecked()


def test_hovering_gives_exact_values(app):
    app.open('problem = "sphere"\nalgorithm = {hms = 2}\nposition = 400')
    app.hover(plot(app), (80, -90))
    x, y, f = (float(line.split("=")[1].replace("−", "-")) for line in plot(app).read_out().splitlines())
    assert (x, y) == pytest.approx((80, -90), abs=1)
    assert f == pytest.approx(x * x + y * y, rel=1e-5)
    chart = app.stage.panels["convergence"].chart
    app.hover(chart, (1500, chart.ranges[1].mean()))
    assert "evaluations: 400" in chart.read_out()


def test_the_table_tints_the_donors_that_the_caption_names(app):
    for position in range(60, 75):
        app.open(f"position = {position}")
        table, origins = app.stage.panels["memory"].table, app.frame.snapshots[0].featured[0].origins
        rows = [table.row(index) for index in range(1, table.count)]
        for j in (0, 1):
            tinted = [row[0].text.removeprefix("old ") for row in rows if row[1 + j].marker]
            assert tinted == ([str(origins[j]["donor"] + 1)] if origins[j]["donor"] >= 0 else [])
            assert all(f"#{number}" in app.stage.panels["caption"].box.caption[0][j].text for number in tinted)


def test_themes_change_mid_run(app):
    app.press("Space")
    for name, theme in (("dark", DARK), ("light", LIGHT)):
        app.window.menus.named[f"theme-{name}"].trigger()
        app.settle()
        assert app.stage.grab().toImage().pixelColor(2, 2) == QColor(theme.paper)
    assert app.session.playing


def test_it_fits_a_small_projector(app):
    assert (app.window.width(), app.window.height()) == (1280, 720)
    assert app.window.minimumSizeHint().width() <= 1024


def test_every_axis_shows_its_numbers_to_its_ends(app):
    app.open("position = 300")
    for axis in (plot(app).up, app.stage.panels["convergence"].chart.up, app.stage.panels["convergence"].chart.across):
        image = QImage(10, 10, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            _, ticks, labels = axis.generateDrawSpecs(painter)
        assert len(labels) == len(ticks) >= 2


def test_a_small_charts_axis_is_redrawn_when_its_range_changes(app):
    app.window.resize(1090, 620)
    chart = app.stage.panels["convergence"].chart

    def labels_after(text):
        app.open(text)
        return chart.grab().toImage().copy(0, 0, 60, chart.height())

    first = labels_after('problem = "ackley"')
    assert labels_after('problem = "sphere"\nposition = 2000') != first
    assert labels_after('problem = "ackley"') == first


@pytest.mark.parametrize("size", [(940, 700), (1280, 720), (1920, 1080)])
@pytest.mark.parametrize("racers", ['["hs", "niching"]', '["hs", "niching", "ehs", "de"]'])
def test_racers_maps_are_square_and_level_with_or_without_a_colour_bar(app, size, racers):
    app.window.resize(*size)
    app.qtbot.wait(300)
    app.open(f'view = "niching"\nproblem = "sine-peaks"\nalgorithm = {racers}')
    app.qtbot.wait(50)
    panes = app.stage.maps.panes
    for pane in panes:
        assert pane.map.area.width() == pytest.approx(pane.map.area.height(), abs=2)
    assert len({pane.heading.height() for pane in panes}) == 1


def test_four_racers_get_large_maps_and_larger_once_the_sides_fold(app):
    app.open('algorithm = ["hs", "ehs", "de", "pso"]\ndisplay = {seeds = true}')
    widths = [pane.map._pixel_box(pane.map.domain).width() for pane in app.stage.maps.panes]
    assert min(widths) >= 230
    app.click("Controls")
    app.click("Side panels")
    app.settle()
    assert set(app.stage.panels) == {"map", "caption"}
    assert min(pane.map.area.width() for pane in app.stage.maps.panes) > 300


def test_a_finished_run_shows_its_outcome_without_the_last_trial(app):
    app.press("End")
    app.settle()
    snapshot = app.frame.snapshots[0]
    assert (snapshot.featured, len(snapshot.rejected)) == ((), 0)
    assert app.stage.panels["caption"].box.text().startswith("Finished after 600 evaluations")


def test_labels_cover_neither_the_best_nor_each_other(app):
    labelled = 0
    for position in range(60, 90):
        app.open(f"position = {position}\nstart = [-4, 4]")
        plot(app).grab()
        boxes, snapshot = list(plot(app).labels.boxes.values()), app.frame.snapshots[0]
        labelled += len(boxes)
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
        assert not any(box.contains(*spot) for box in boxes for spot in plot(app).locate(snapshot.memory))
    assert labelled > 60


@pytest.mark.parametrize("speed", ["60", '"max"'])
def test_the_table_never_lags_the_map(app, speed):
    app.open(f"evaluations = 1e9\nspeed = {speed}")
    table, pane, alike = app.stage.panels["memory"].table, app.stage.maps.panes[0], []
    app.session.framed.connect(lambda frame: alike.append(table._snapshot is pane.snapshot is frame.snapshots[0]))
    app.press("Space")
    app.until(lambda: len(alike) > 30)
    assert all(alike)


def test_infeasible_ground_keeps_the_colours_of_the_bar(app):
    def picture(constraints):
        app.open(f'problem = {{formula = "x + y", penalty = 0, constraints = [{constraints}]}}')
        return np.frombuffer(plot(app).backdrop.image.constBits(), np.uint32).copy()

    assert 0.5 < (picture('"x > 100"') == picture('"x < 100"')).mean() < 0.9
    picture('"x > 100"')
    assert plot(app).backdrop.remark == "nothing in this view is feasible"
