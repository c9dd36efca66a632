from itertools import combinations

import numpy as np
import pytest

from tests.gui.displays import passes_under_xvfb


@pytest.mark.slow
def test_the_surface_shows_the_function_and_follows_the_run(request):
    if passes_under_xvfb(request):
        return
    app = request.getfixturevalue("app")
    app.open('problem = {name = "sphere", bounds = [-2, 2]}')
    app.press("3")
    surface = app.window.surface
    app.until(lambda: len(surface.members.pos) == 50)
    memory = app.frame.snapshots[0].memory
    assert np.allclose(surface.members.pos[:, :2], memory / 2)
    assert np.corrcoef(surface.members.pos[:, 2], (memory**2).sum(axis=1))[0, 1] > 0.9999
    assert {"−2", "0", "2", "8", "x₁", "x₂", "f", "optimum"} <= {text for text, _ in surface.labels.texts}
    assert "from 0 to about 8" in surface.note.text()
    picture = surface.view.grabFramebuffer()
    assert len({picture.pixel(x, picture.height() // 2) for x in range(picture.width())}) > 30

    for elevation in (36, 70, 89):  # from above, the axis of f is very short
        surface.view.setCameraPosition(elevation=elevation)
        surface.view.grabFramebuffer()
        drawn = surface.labels.drawn
        assert {"x₁", "x₂", "f", "optimum"} <= {text for text, _ in drawn}
        assert not any(first.intersects(second) for (_, first), (_, second) in combinations(drawn, 2))

    app.refocus()
    app.press("End")
    app.settle()
    assert np.abs(surface.members.pos[:, :2]).max() < 0.1


@pytest.mark.slow
def test_a_penalty_does_not_flatten_the_surface(request):
    if passes_under_xvfb(request):
        return
    app = request.getfixturevalue("app")
    app.open('problem = {formula = "x^2 + 2 y", constraints = ["x >= -2"]}')
    app.press("3")
    surface = app.window.surface
    app.until(lambda: len(surface.members.pos) == 50)
    x, y = app.frame.snapshots[0].memory.T
    assert (x < -2).any()
    assert np.corrcoef(surface.members.pos[:, 2], x**2 + 2 * y)[0, 1] > 0.999
    assert "from −10 to about 35" in surface.note.text()
    assert "brown part of the surface is infeasible" in surface.note.text()
