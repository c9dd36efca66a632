"""Slow motion in the real window, on slides and in films."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import Qt

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.gui.appearance.look import LIGHT
from hsgui.gui.export.film.shots import plan_film
from hsgui.gui.export.options import Clip
from hsgui.gui.export.render_command import render
from hsgui.gui.export.renderer import PictureOptions, Renderer
from hsgui.gui.export.steps import carry_out
from hsgui.gui.plots.base.lens import Lens
from hsgui.gui.plots.map.story.focus import focus_of, radii_in_pixels, window_anchor
from hsgui.gui.teaching.guide import Next
from hsgui.lessons.lesson import load_lesson
from hsgui.lessons.writing import save_lesson
from hsgui.playback.registry import frame_at, playback_for
from hsgui.playback.story.model import Act, Moment
from hsgui.scene.presets import opening_scene
from hsgui.support import files
from tests.helpers import scene, told_at

SHIFT = Qt.KeyboardModifier.ShiftModifier
HS = "seed = 66\nproblem = {name = 'sphere', bounds = [-5, 5]}\n"
HS += "algorithm = {name = 'hs', hms = 5, par = 0.5, bw = 0.01}\n"
QUICK = "speed = 0.9\n"  # still slow motion, at a ninth of a second a stage
VARIANT = files.RESOURCES / "templates" / "hs.py"


def caption(app):
    return app.stage.panels["caption"].box.text()


def stage_on(app, key="Right", modifier=Qt.KeyboardModifier.NoModifier):
    app.press(key, modifier)
    app.settle()
    return app.frame.moment


def test_the_button_plays_every_stage_of_every_generation_and_things_travel(app):
    app.open(HS + "evaluations = 7\nspeed = 30")
    seen = []
    app.session.moment_changed.connect(lambda moment: moment and seen.append((app.session.frame.position, moment)))
    app.click("Slow motion")
    assert app.session.playing
    assert app.window.transport.runs.speed_text.text() == "2 s a stage"
    app.session.set_speed(0.25)
    app.until(lambda: not app.session.playing)
    for position in (6, 7):
        moments = [moment for at, moment in seen if at == position]
        assert {moment.number for moment in moments} >= set(range(1, moments[0].story.length - 1))
        assert any(0 < moment.progress < 1 for moment in moments)
    assert (app.frame.position, app.frame.moment) == (7, None)
    app.click("Slow motion")
    assert app.session.scene.speed == 30


def test_keys_go_one_stage_forward_and_back(app):
    app.open(HS + "speed = 30")
    assert stage_on(app, "Right", SHIFT).number == 0
    assert app.window.menus.named["slow-motion"].isChecked()
    app.session.set_speed(0.9)
    captions = [caption(app)]
    while stage_on(app) is not None:
        captions.append(caption(app))
    assert captions == [stage.words for stage in app.frame.story.stages[:-1]]
    assert captions[0].startswith("x₁: random number ")
    assert app.frame.position == 6
    assert (stage_on(app).number, app.frame.position) == (0, 7)
    assert (stage_on(app, "Left"), app.frame.position) == (None, 6)
    for expected in reversed(captions):
        stage_on(app, "Left")
        assert caption(app) == expected


def test_keys_pressed_faster_than_frames_come_are_all_obeyed(app):
    app.open(HS + QUICK)
    for key in ["Right"] * 15 + ["Left"] * 14:
        app.press(key)
    app.settle()
    assert (app.frame.position, app.frame.moment.number) == (6, 0)


def test_the_score_does_not_give_the_outcome_away(app):
    app.open(HS + QUICK)
    heading = app.stage.maps.panes[0].heading
    stage_on(app, "K", SHIFT)
    assert app.frame.moment.stage.act is Act.VERDICT
    assert heading.score == app.frame.earlier.scores[0] != app.frame.scores[0]
    stage_on(app)
    assert heading.score == app.frame.scores[0]


def test_a_slider_moved_during_a_stage_shows_in_that_stage(app):
    app.open(HS + QUICK)
    drawn = stage_on(app).stage.diagram
    app.type("HMCR", "0.001")
    app.settle()
    assert app.frame.moment.stage.diagram[:2] == (drawn.number, 0.001)
    assert caption(app).endswith("so use random selection.")


def test_skipping_goes_to_the_next_kept_harmony_or_says_that_there_is_none(app):
    app.open(HS + "evaluations = 9")
    kept = []
    while not app.window.banner.isVisible():
        if app.frame.position > 5:
            kept.append(app.frame.position)
        stage_on(app, "K")
    playback = playback_for(app.session.scene)
    counts = [frame_at(playback, position).explained.verdicts.kept for position in range(5, 10)]
    assert kept == (6 + np.flatnonzero(np.diff(counts))).tolist() != []
    assert app.window.banner.message.text() == "The rest of this run has no harmony that is kept."
    assert app.frame.position == kept[-1]


def test_a_refusal_by_crowding_is_shown_with_a_radius_large_enough_to_see(app):
    app.session.open(replace(opening_scene("niching").with_display(focus=1), speed=0.9))
    app.settle()
    moment = stage_on(app, "C")
    assert caption(app) == "Rejected: it has too many neighbours."
    plot, trial = app.stage.maps.panes[1].map, moment.stage.record.trial
    assert radii_in_pixels(plot, trial.x, trial.radius).max() < 10
    lens = Lens(plot, focus_of(plot, moment.stage), 1.0, trial.x)
    assert radii_in_pixels(lens, trial.x, trial.radius).min() >= 60
    assert plot.area.contains(lens.box)
    assert not lens.box.intersects(lens.source)
    stage_on(app)
    counts = {count.name: count.number for count in app.stage.panels["verdicts"].bars[1].counts}
    assert counts["too many neighbours"] == 1


def test_a_tiny_pitch_adjustment_is_magnified(app):
    app.open(HS + QUICK)
    while (moment := stage_on(app)) is None or moment.stage.act is not Act.ADJUST:
        pass
    plot, stage = app.stage.maps.panes[0].map, moment.stage
    window = np.array([window_anchor(stage.record, stage.index, end) for end in stage.diagram[:2]])
    assert np.ptp(plot.locate(window), axis=0).max() < 2
    assert np.ptp(Lens(plot, focus_of(plot, stage), 1.0, window).locate(window), axis=0).max() >= 60


def test_members_glide_unless_movement_is_turned_off(start):
    def places_after_a_kept_harmony(app):
        app.open(HS + "speed = 5")
        pane, places = app.stage.maps.panes[0], set()
        draw = pane.map.paint_content
        pane.map.paint_content = lambda painter: (places.add(pane.members.points.tobytes()), draw(painter))
        stage_on(app, "K")
        assert np.array_equal(pane.members.points, app.frame.explained.memory)
        return places - {app.frame.explained.memory.tobytes(), app.frame.explained.previous.tobytes()}

    app = start()
    assert places_after_a_kept_harmony(app)
    app.window.menus.named["smooth"].trigger()
    app.window.close()
    app = start()
    assert not places_after_a_kept_harmony(app)
    shown = []
    app.session.moment_changed.connect(shown.append)
    stage_on(app, "Right", SHIFT)
    stage_on(app)
    assert {moment.progress for moment in shown} == {1}


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        *(f"algorithm = {{name = '{name}', hms = 8}}" for name in ALGORITHMS),
        f"algorithm = {{file = '{VARIANT}'}}",
        "problem = {name = 'rastrigin', dim = 1}",
        "problem = {name = 'rastrigin', dim = 6}\ndisplay = {axes = [5, 2]}",
        "problem = {name = 'sphere', whole = true}",
        "problem = 'spring'",
        "problem = {formula = 'sqrt(x) + y'}",
        "view = 'niching'\nalgorithm = ['archive', 'niching']",
        "view = 'variance'\nvariance = {hmcr = 0.8, runs = 20}",
        "view = 'variance'\nvariance = {hms = 400, runs = 1}\npin = {hms = 1}",
    ],
)
def test_every_stage_can_be_drawn_and_the_last_is_the_ordinary_picture(qapp, text):
    slow = scene("speed = 0.05\n" + text, allow_code=True)
    frame = told_at(playback_for(slow), slow.position_range()[0] + 1)
    renderer, pictures = Renderer(slow, PictureOptions((900, 560), LIGHT)), []

    def picture(frame):
        carry_out(renderer.show(frame))
        return renderer.image()

    ordinary = picture(frame_at(playback_for(slow), frame.position))
    for number in range(frame.story.length):
        pictures.append(picture(replace(frame, moment=Moment(frame.story, number, 0.7))))
    last = picture(replace(frame, moment=Moment(frame.story, frame.story.length - 1, 1.0)))
    renderer.close()
    assert last == ordinary
    assert all(one != other for one, other in pairwise(pictures))


def test_a_lesson_step_is_clicked_through_and_then_played(app, tmp_path):
    path = tmp_path / "lesson.toml"
    path.write_text(f"[[step]]\nstaged = 2\nanswer = 'Yes'\n[step.scene]\nevaluations = 9000\nspeed = 3\n{HS}", "utf-8")
    save_lesson(path, replace(lesson := load_lesson(path), steps=(lesson.steps[0].edited(title="Slowly"),)))
    guide = app.window.lessons.guide
    guide.begin(load_lesson(path))
    app.settle()
    presenter, shown = app.present(), []
    app.window.menus.named["smooth"].trigger()
    app.settle()
    while guide.coming is Next.STAGE:
        assert presenter.slide.hint.text().endswith("next stage")
        app.press("PageDown")
        app.until(lambda: app.session.settled and app.session.frame is not None)
        moment = app.session.frame.moment
        shown.append((app.session.frame.generation, moment and moment.number))
    for generation in (1, 2):
        numbers = [number for made, number in shown if made == generation]
        assert numbers == [*range(len(numbers) - 1), None]
    assert (shown[-1], guide.coming) == ((2, None), Next.PLAY)
    assert stage_on(app, "PageUp").stage.act is Act.VERDICT
    stage_on(app, "PageDown")
    app.press("PageDown")
    assert (app.session.playing, app.session.scene.speed) == (True, 3)


@pytest.mark.parametrize(
    ("text", "end", "seconds", "generations"),
    [
        (HS, 24, 4, 4),
        (HS, 25, 4, 0),
        ("algorithm = {name = 'de', hms = 10}", 50, 3, 3),
        ("view = 'variance'", 22, 2, 2),
    ],
)
def test_a_film_shows_stages_if_it_gives_a_generation_a_second(text, end, seconds, generations):
    clip = Clip.read(scene(text), ".gif", 20, end, seconds, 20)
    shots = carry_out(plan_film(scene(text), clip)).shots
    stages = {(shot.moment.story, shot.moment.number) for shot in shots if shot.moment}
    stories = {story for story, _ in stages}
    assert (len(shots), len(stories)) == (20 * seconds, generations)
    assert len(stages) == sum(story.length for story in stories)
    assert shots[-1] == (end, None)


@pytest.mark.slow
def test_a_film_of_one_generation_takes_long_enough_to_be_read(qapp, tmp_path):
    render(scene(HS), tmp_path / "step.gif", {"from": "20", "to": "21", "fps": "2", "size": "480x300"})
    stages = told_at(playback_for(scene(HS)), 21).story.length
    with Image.open(tmp_path / "step.gif") as film:
        assert film.n_frames == 2 * 2 * stages


def test_undo_and_redo_keep_the_stage_and_the_speed_to_go_back_to(app):
    app.open(HS + "speed = 30")
    app.session.set_slow_motion(True)
    app.session.set_speed(0.9)
    for _ in range(3):
        moment = stage_on(app)
    words = caption(app)
    app.type("HMCR", "0.99")
    app.settle()
    assert stage_on(app, "Z", Qt.KeyboardModifier.ControlModifier).number == moment.number
    assert caption(app) == words
    assert stage_on(app, "Y", Qt.KeyboardModifier.ControlModifier).number == moment.number
    assert dict(app.session.scene.focused_config.settings)["hmcr"] == 0.99
    app.press("M")
    assert app.session.scene.speed == 30
