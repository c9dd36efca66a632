"""Plots ask for their own repainting, so none may forget a part of itself."""

import pytest

from tests.gui.driver import stale_on_screen

JOURNEYS = {
    "ranges": ['problem = "ackley"', 'problem = "sphere"\nposition = 2000', 'problem = "sphere"\nevaluations = 50'],
    "colour bar": ['problem = "rastrigin"', 'problem = "sphere"', 'problem = "sphere"\ndisplay = {backdrop = false}'],
}


@pytest.mark.parametrize("scenes", JOURNEYS.values(), ids=JOURNEYS)
def test_the_screen_keeps_up_with_a_change_of_scene(app, scenes):
    for text in scenes:
        app.open(text)
        app.until(lambda: not stale_on_screen(app))


def test_the_screen_keeps_up_with_zooming_and_a_slider(app):
    app.press("End")
    app.settle()
    plot = app.stage.maps.panes[0].map
    for act in (lambda: app.scroll(plot, (1, 1), 3), lambda: app.click("PAR slider", 0.9)):
        act()
        app.settle()
        app.until(lambda: not stale_on_screen(app))


def test_a_step_that_repaints_only_the_plotting_area_gives_the_same_picture(app):
    app.open("position = 40\ndisplay = {follow = false}")
    for _ in range(3):
        app.until(lambda: not stale_on_screen(app))
        app.press("Right")
        app.settle()


def test_the_screen_keeps_up_with_an_axis_whose_range_stays(app):
    axis = app.stage.panels["convergence"].chart.up
    for change in (lambda: None, lambda: axis.name("another name"), lambda: axis.configure(decades=False)):
        change()
        app.until(lambda: not stale_on_screen(app))
