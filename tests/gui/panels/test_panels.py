"""Any panel can be placed by its name."""

from itertools import count

import numpy as np
import pytest
from PIL import Image

from hsgui.gui.export.render_command import render
from hsgui.playback.scheduling.redrawing import RedrawPolicy
from hsgui.scene.views import VIEWS
from hsgui.support.checks import SettingError
from tests.helpers import scene

SCENES = {
    "landscape": "evaluations = 300\nposition = 200",
    "niching": 'view = "niching"\nevaluations = 600\nposition = 400',
    "variance": 'view = "variance"\nposition = 5\nvariance = {runs = 20, generations = 10}',
    "compare": 'runs = 3\nevaluations = 200\nalgorithm = ["hs", "ehs"]',
}
NEEDING_MORE = {
    ("variance", "best"): 'view = "variance"\nvariance = {selection = true, runs = 2, generations = 5}',
    ("compare", "sweep"): 'runs = 2\nevaluations = 100\nsweep = {parameter = "k", steps = 3}',
    ("compare", "table"): 'table = "gao-1"\nruns = 1',
}


@pytest.mark.slow
@pytest.mark.parametrize("view", VIEWS)
def test_each_panel_makes_a_picture_of_its_own(view, tmp_path, qapp):
    pictures = set()
    for name in VIEWS[view]().panels:
        text = NEEDING_MORE.get((view, name), SCENES[view])
        render(scene(f'{text}\ndisplay = {{panels = ["{name}"]}}'), tmp_path / "a.png", {"size": "640x400"})
        pixels = np.asarray(Image.open(tmp_path / "a.png").convert("L"))
        assert (pixels < 160).sum() > 150, name
        pictures.add(pixels.tobytes())
    assert len(pictures) == len(VIEWS[view]().panels)


def test_a_slide_shows_the_panels_that_the_scene_names(app):
    app.open('display = {panels = ["pseudocode", "schedules"]}')
    app.press("F5")
    app.until(lambda: app.window.presenting.presenter.slide)
    assert {name for name, panel in app.stage.panels.items() if panel.isVisible()} == {
        "pseudocode",
        "bandwidth",
        "rates",
    }


def test_a_panel_of_another_view_is_refused():
    with pytest.raises(SettingError, match="panel of this landscape scene 'phase'"):
        scene('display = {panels = ["phase"]}')


def test_the_largest_panel_keeps_up_when_frames_come_late(app):
    app.open("problem = {dim = 30}")
    frames = []
    for position in (100, 200, 300, 400):
        app.window.session.seek(position)
        app.settle()
        frames.append(app.frame)
    app.stage.redraw_policy = RedrawPolicy(clock=count(0, 0.02).__next__)
    for frame in frames:
        app.stage.show_frame(frame, playing=True)
        assert app.stage.panels["convergence"].chart.series[-1].x[-1] == frame.position


@pytest.mark.parametrize(("formula", "log"), [("x^2 + y^2", True), ("500 + x^2 + y^2", False)])
def test_a_cost_that_falls_by_less_than_a_decade_is_drawn_on_a_linear_scale(app, formula, log):
    app.open(f'position = 2000\nproblem = {{formula = "{formula}", bounds = [-5, 5]}}')
    assert app.stage.panels["convergence"].chart.log == log


def test_in_a_drag_the_curve_and_the_table_keep_up_with_the_map_and_the_rest_catch_up(app):
    frames = []
    for par in (0.2, 0.4, 0.6):
        app.open(f"position = 300\nalgorithm = {{par = {par}}}")
        frames.append(app.frame)
    convergence, variance = (app.stage.panels[name].chart for name in ("convergence", "variance"))
    for frame in reversed(frames):
        app.stage.show_frame(frame)
        run = frame.explained
        assert app.stage.maps.panes[0].snapshot is run
        assert np.array_equal(convergence.series[-1].y, run.history["best"])
        assert float(app.stage.panels["memory"].table.row(1)[-1].exact) == run.values.min()
    app.until(lambda: np.array_equal(variance.series[-1].y, run.history["variance"]))
