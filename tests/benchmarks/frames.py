"""Frames a second, counting only paints of the main plot that show a new position."""

from hsgui.gui.plots.base.canvas import Canvas
from hsgui.playback.story.model import MOVING_SHARE
from tests.benchmarks.bench import full_hd_window, report, show, spin
from tests.helpers import scene

SECONDS = 4
FLAT_OUT = 'evaluations = 1e9\nspeed = "max"\n'
CASES = [
    ("Four-way race, flat out", FLAT_OUT + 'algorithm = ["hs", "ehs", "nghs", "hsba"]', 50),
    ("Four-way race, every step explained", 'speed = 60\nalgorithm = ["hs", "ehs", "nghs", "hstl"]', 50),
    ("Niching, two panes of 100 members, flat out", FLAT_OUT + 'view = "niching"\nproblem = "sine-peaks"', 55),
    ("Landscape, flat out", FLAT_OUT + "algorithm = {hms = 20}", 55),
    ("Landscape, camera following", "evaluations = 2000\nspeed = 300\ndisplay = {follow = true}", 55),
]
SLOW = "speed = 0.1\nposition = 400\n"
LAB = 'view = "variance"\nvariance = {hms = 30, hmcr = 1, k = 1, generations = 600}\n'
MOVING_CASES = [
    ("Slow motion, Landscape", SLOW + "algorithm = {hms = 20}"),
    ("Slow motion, Niching", SLOW + 'view = "niching"'),
    ("Slow motion, the cloud", "speed = 0.1\n" + LAB),
    ("The cloud, at 4 generations a second", "speed = 4\n" + LAB),
    ("The cloud, at 60 generations a second", "speed = 60\n" + LAB),
]


def rate_while_moving(session, stage):
    """Paints a second of the main plot. In slow motion, the rest at the end of each stage does not count."""
    is_lab, paints = "cloud" in stage.panels, []
    pane = stage.panels["cloud"].panes[0] if is_lab else stage.maps.panes[session.scene.focus]
    painter = pane.picture if is_lab else pane.map
    draw = painter.draw
    painter.draw = lambda *arguments: (paints.append(stage.frame.moment), draw(*arguments))
    session.play()
    spin(2 * SECONDS)
    session.pause()
    del painter.draw
    if not session.scene.in_slow_motion:
        return len(paints) / (2 * SECONDS)
    moving = {moment for moment in paints if moment and moment.progress < 1}
    return len(moving) / (2 * SECONDS * MOVING_SHARE)


def frame_rate(session, stage):
    on_show, positions = [each for each in stage.findChildren(Canvas) if each.isVisible()], set()
    plot = max(on_show, key=lambda each: (each.accessibleName() == "Landscape", each.width() * each.height()))
    draw = plot.draw
    plot.draw = lambda painter: (positions.add(stage.frame.position), draw(painter))
    session.play()
    spin(SECONDS)
    session.pause()
    del plot.draw
    return len(positions) / SECONDS


if __name__ == "__main__":
    with full_hd_window() as window:
        for name, text, goal in CASES:
            show(window, scene(text))
            report(name, frame_rate(window.session, window.page.stage), "frames/s", f"at least {goal}")
        for name, text in MOVING_CASES:
            show(window, scene(text))
            report(name, rate_while_moving(window.session, window.page.stage), "frames/s", "at least 55")
        show(window, scene(FLAT_OUT + "algorithm = {hms = 20}"))
        window.present()
        window.presenting.presenter.showNormal()
        window.presenting.presenter.resize(1920, 1080)
        for name, text in (("flat out", FLAT_OUT), ("every step explained", "speed = 60\n")):
            show(window, scene(text + "algorithm = {hms = 20}"))
            rate = frame_rate(window.session, window.presenting.presenter.slide.page.stage)
            report(f"Presenter mode, {name}", rate, "frames/s", "at least 50")
