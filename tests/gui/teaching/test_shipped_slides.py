"""Every shipped lesson, presented once from its title to its exercise with Page Down."""

import numpy as np
import pytest
from PySide6.QtWidgets import QLabel, QLineEdit

from hsgui.gui.plots.base.canvas import Canvas
from hsgui.gui.teaching.guide import Next
from hsgui.gui.teaching.rehearsal import Rehearsal, warning_for
from hsgui.lessons.course import shipped
from hsgui.playback.scheduling.scheduler import Scheduler
from hsgui.support import compiling
from tests.gui.lessons import click

SECONDS_FOR_A_RUN = 0.3
INSTANT = 0.001  # seconds for a stage
CURVES = ("convergence", "variance")  # these get longer for as long as a run goes on
STILL_PANELS = ("phase", "tally")  # these show the settings, not the run


def plots_in(panel):
    """What the panel draws, without its headings, whose numbers change even over a blank plot."""
    plots = [plot for plot in panel.findChildren(Canvas) if plot.isVisible()]
    return [each.grab().toImage() for each in plots or [panel]]


def pictures(app):
    """The plots of the main panel, and of any curves beside it, by the panel's name."""
    app.settle()
    panels = {name: each for name, each in app.stage.panels.items() if each.isVisible() and name not in STILL_PANELS}
    main = max(panels, key=lambda name: panels[name].width() * panels[name].height())
    return {name: plots_in(panel) for name, panel in panels.items() if name == main or name in CURVES}


def unchanged(before, after):
    return {name for name in before if before[name] == after.get(name)}


def play_until(app, position):
    """Let the playing run go on to there, and pause. Only the clock is hurried: the scene and its frames are real."""
    session = app.session
    scene = session.scene
    session.pause_when = lambda frame: (frame.position >= position and frame.shows_outcome) or frame.position > position
    if scene.in_slow_motion:
        session.slow_motion.stage_seconds = INSTANT
    elif "film" in scene.exports:
        session.worker.order(
            Scheduler.play, True, scene.position_range()[1] / scene.generation_length / SECONDS_FOR_A_RUN
        )
    app.until(lambda: not session.playing)
    session.pause_when = lambda frame: False
    session.slow_motion.stage_seconds = INSTANT


def have_members_moved(before, after):
    """Whether some member has moved far enough to be seen on a map of the whole problem."""
    for old, new in zip(before.snapshots, after.snapshots, strict=True):
        on_map = list(before.scene.variables)
        if np.abs(old.memory[:, on_map] - new.memory[:, on_map]).max() > 0.02 * before.scene.span:
            return True
    return False


def faults_of_stages(app, guide):
    seen = [pictures(app)]
    while guide.coming is Next.STAGE:
        app.press("PageDown")
        app.session.slow_motion.stage_seconds = INSTANT  # each press sets the clock back to its usual speed
        app.settle()
        if len(seen) == 1 and (now := pictures(app)) != seen[0]:
            seen.append(now)
    return [] if len(seen) > 1 else ["no stage changes the picture"]


def faults_of_playing(app, guide):
    """Play the step's run to its middle and then to its end, and name the panels that stood still."""
    session = app.session
    if guide.step.staged:  # playing lays the slide out anew, which alone would change every picture
        app.press("PageDown")
        app.press("Space")
    at_start = pictures(app)
    start = app.frame
    app.press("Space" if guide.step.staged else "PageDown")
    assert session.playing
    if "film" in session.scene.exports:
        play_until(app, (start.position + start.last) / 2)
    else:
        play_until(app, start.last)
    at_middle = pictures(app)
    middle = app.frame
    faults = [f"{name} is the same at the start and in the middle" for name in unchanged(at_start, at_middle)]
    if session.at_end:
        return faults
    app.press("Space")
    play_until(app, middle.last)
    still = unchanged(at_middle, pictures(app))
    if middle.snapshots:  # a memory that has settled may rightly look the same
        still &= {*CURVES, "map"} if have_members_moved(middle, app.frame) else set(CURVES)
    return faults + [f"{name} is the same in the middle and at the end" for name in still]


def faults_of_size(app, presenter, type_drawn):
    """Name whatever could not be read from the back row."""
    slide = presenter.slide
    type_drawn.clear()
    presenter.grab()
    labels = [each for kind in (QLabel, QLineEdit) for each in slide.findChildren(kind) if each.isVisible()]
    shows_scores = {"map", "score"} & set(app.stage.panels)
    is_duel = "map" in app.stage.panels and len(app.frame.scores) == 2 and app.frame.scene.problem.dim > 1
    maps = [pane.map for pane in app.stage.maps.panes] if is_duel else []
    sizes = {
        "type in the panels": (type_drawn.values(), 15),
        "a score": ([type_drawn[score.headline] for score in app.frame.scores if shows_scores], 32),
        "the words": ([slide.strip.words.drawn_look.px(17)], 22),
        "a label": ([each.font().pixelSize() for each in labels], 15),
        "a map": ([each._pixel_box(each.domain).width() for each in maps], 400),
    }
    return [
        f"{name} has {min(pixels):g} pixels, under {least}"
        for name, (pixels, least) in sizes.items()
        if min(pixels, default=least) < least
    ]


def faults_of_step(app, guide, presenter, type_drawn):
    step = guide.step
    faults = []
    if guide.coming is Next.STAGE:
        faults += faults_of_stages(app, guide)
    if guide.coming is Next.PLAY:
        faults += faults_of_playing(app, guide)
    if guide.coming is Next.ANSWER:
        click(app)
    if step.kind == "run" and step.answer:
        assert presenter.slide.strip.words.text().endswith(f"Answer: {step.answer}".replace("$", ""))
    if step.kind == "run":
        faults += faults_of_size(app, presenter, type_drawn)
    return faults


@pytest.mark.parametrize("name", shipped())
def test_every_slide_moves_fits_and_reaches_the_back_row_and_none_waits_for_the_compiler(
    app, name, type_drawn, request
):
    guide = app.window.lessons.guide
    app.session.set_smooth(False)
    app.window.lessons.open(name)
    app.settle()
    presenter = app.present()
    rehearsal = Rehearsal(app.window, delay_ms=0)
    request.addfinalizer(rehearsal.close)
    warnings = []
    rehearsal.judged.connect(lambda findings: warnings.append(warning_for(findings)))
    compiled_beforehand = set(compiling.built_kernels)
    faults = []
    for number, step in enumerate(guide.lesson.steps, start=1):
        if number == len(guide.lesson.steps) - 1:  # from here on, the next lesson is being compiled
            assert set(compiling.built_kernels) == compiled_beforehand
        if number > 1:
            click(app)
        assert guide.step is step
        rehearsal.judge(step)
        found = faults_of_step(app, guide, presenter, type_drawn)
        app.until(lambda: warnings)
        faults += [f"step {number}, {step.title}: {fault}" for fault in (*found, warnings.pop()) if fault]
    assert not faults, "\n".join(faults)
