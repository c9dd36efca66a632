"""A study's finished runs, after undo, a look at something else, and a restart."""

import numpy as np

from hsgui.studies.study_file import seed_in
from tests.gui.workspaces.test_compare import run
from tests.helpers import scene

STUDY = 'view = "compare"\nruns = 3\nevaluations = 300\nalgorithm = ["hs", "ihs"]'


def note(app):
    label = app.window.transport.study.note
    return label.text() if label.isVisible() else ""


def values(app):
    return np.array([each.records["value"] for each in app.frame.content.results])


def test_runs_survive_a_look_at_a_papers_table_and_undo(app):
    app.open(STUDY)
    run(app)
    made = values(app)
    assert note(app) == ""
    app.open('table = "gao-1"\nruns = 1')
    app.session.undo()
    app.settle()
    assert app.frame.position == 6
    np.testing.assert_array_equal(values(app), made)
    assert note(app).startswith("Reused 6 runs, made on")


def test_runs_survive_a_restart_and_can_be_made_again(start):
    first = start()
    first.open(STUDY)
    run(first)
    made = values(first)
    first.window.close()
    app = start()
    app.session.switch_to("compare")
    app.settle()
    assert (app.frame.position, note(app)[:13]) == (6, "Reused 6 runs")
    restored = app.frame.content.results[0]
    app.click("Run again")
    app.until(lambda: app.session.frame and app.frame.at_end and not app.session.playing)
    assert (note(app), app.frame.content.results[0] is restored) == ("", False)
    np.testing.assert_array_equal(values(app), made)


def test_a_lessons_study_opens_unrun_and_the_users_own_comes_back(app):
    app.open(STUDY)
    run(app)
    app.session.open(scene(STUDY), for_lesson=True)
    app.settle()
    assert app.frame.position == 0
    app.session.end_lesson()
    app.settle()
    assert app.frame.position == 6


def test_it_says_when_runs_cannot_be_kept(app, own_settings):
    own_settings.mkdir(exist_ok=True)
    (own_settings / "runs").touch()
    app.open(STUDY)
    run(app)
    assert "These runs cannot be kept" in note(app)


def test_exporting_over_another_study_says_where_that_went(app, tmp_path):
    path = tmp_path / "a.study"
    for seed in (1, 2):
        app.open(f"seed = {seed}\n{STUDY}")
        run(app)
        app.window.exports.write_table("study", path)
    assert "a-earlier-1.study" in app.window.banner.message.text()
    assert (seed_in(tmp_path / "a-earlier-1.study"), seed_in(path)) == (1, 2)
