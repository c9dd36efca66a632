"""Sliders, stages and downloads on a lesson's web page, in a real browser."""

import base64
import io
import re
import statistics
import tomllib
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from selenium.webdriver.common.keys import Keys

import hsgui
from hsgui.analysis.peaks import peaks_of
from hsgui.cli import main
from hsgui.engine.run import Run
from hsgui.gui.appearance.look import LIGHT
from hsgui.gui.export.lesson import web_page
from hsgui.gui.export.lesson.step_pictures import renderer_for
from hsgui.gui.export.render_command import render_lesson
from hsgui.gui.export.renderer import as_pillow
from hsgui.gui.export.steps import carry_out
from hsgui.lessons.course import find_lesson, shipped
from hsgui.lessons.lesson import Lesson, load_lesson
from hsgui.playback.registry import frame_at, playback_for
from hsgui.scene.reading import load_scene, scene_from
from hsgui.support import files
from hsgui.support.checks import SettingError
from tests.gui.student import PHONE, chromium, numbers_in, visit

pytestmark = pytest.mark.slow  # they start a browser

SEEDS = range(1, 201)
RACE, STAGED, ALL_STAGED, OWN_CODE, SHIPPED_CODE = range(5)
LESSON = f"""
[[step]]
question = "Which wins?"
answer = "The second."
hide = ["names"]
slider_values = [0.9, 0.2]
[step.scene]
seed = 4
evaluations = 40
position = 37
problem = "sphere"
algorithm = [{{ name = "ehs", hms = 5 }}, {{ name = "hs", hms = 5, hmcr = 0.5 }}]
display = {{ panels = ["map", "convergence", "tally"], focus = 2, controls = ["hmcr"] }}

[[step]]
staged = 2
[step.scene]
seed = 2
evaluations = 13
position = 8
speed = 50
problem = "sphere"
algorithm = [{{ name = "hs", hms = 5, hmcr = 1, par = 0 }}]

[[step]]
staged = 3
answer = "It is over."
[step.scene]
evaluations = 6
problem = "sphere"
algorithm = [{{ name = "hs", hms = 5, hmcr = 0 }}]

[[step]]
kind = "exercise"
scene = {{ evaluations = 30, problem = {{ file = "private/mine.py" }}, algorithm = "hs" }}

[[step]]
kind = "exercise"
scene = {{ evaluations = 30, algorithm = [{{ file = '{files.RESOURCES / "lessons" / "softer.py"}' }}] }}
"""
PRIVATE_CODE = "bounds = [(-1, 1), (-1, 1)]\n\n\ndef objective(x):\n    return x[0] ** 2 + x[1] ** 2  # unpublished\n"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def lesson(tmp_path_factory, qapp):
    folder = tmp_path_factory.mktemp("lecturer")
    (folder / "private").mkdir()
    (folder / "private" / "mine.py").write_text(PRIVATE_CODE, encoding="utf-8")
    (folder / "week.toml").write_text(LESSON, encoding="utf-8")
    return load_lesson(folder / "week.toml", allow_code=True)


@pytest.fixture(scope="module")
def page(lesson):
    path = lesson.path.with_suffix(".html")
    assert main(["render", "--lesson", str(lesson.path), "--allow-code", "-o", str(path)]) == 0
    return path


def as_shown(numbers):
    """Return something that equals the numbers when they are rounded to the page's four digits."""
    return pytest.approx(numbers, rel=6e-4, abs=0)


def test_a_runs_slider_and_tally_come_with_the_answer(browser, page):
    step = visit(browser, page)[RACE]
    step.press(".timeline", Keys.END)
    assert not any(map(step.shows, (".slider", ".outcome", "a")))
    assert "HS" not in step.element.text  # this step hides the racers' names
    step.press(".reveal")
    assert step[".name"].text == "HMCR of HS: 0.5"
    assert step[".setting"].accessible_name == "HMCR of HS"

    values = []
    for value in step.settings():
        values.append(value)
        options = {"hms": 5, "hmcr": float(value)}
        results = [
            hsgui.optimize(hsgui.problem("sphere"), method="hs", max_evals=40, seed=seed, options=options).fun
            for seed in SEEDS
        ]
        assert numbers_in(step[".said span:nth-of-type(2)"].text)[0] == as_shown(results[4 - 1])
        assert step.results()["Median f"][1] == as_shown(statistics.median_high(results))
    assert values == ["0.2", "0.5", "0.9"]


def test_the_answer_is_marked_until_the_original_value_is_restored(browser, page):
    step = visit(browser, page)[RACE]
    step.press(".reveal")
    original = step.picture(), step[".outcome"].text
    assert not step.shows(".stale")
    step.press(".setting", Keys.RIGHT)
    assert "original settings, where HMCR of HS is 0.5" in step[".answer"].text
    assert step.picture() != original[0]
    assert not step[".play"].is_enabled()
    step.press(".restore")
    assert (step.picture(), step[".outcome"].text) == original
    assert not step.shows(".stale")
    assert step[".play"].is_enabled()


def test_layers_add_up_to_the_picture_that_the_app_draws(browser, page, lesson):
    step = visit(browser, page)[RACE]
    step.press(".reveal")
    step.press(".setting", Keys.END)
    first_map, second_map = (
        Image.open(io.BytesIO(base64.b64decode(each))).convert("RGB")
        for each in re.findall(r"base64,([^,]+)", step.picture())[:2]
    )
    scene = lesson.steps[RACE].scene.with_setting("hmcr", 0.9).with_display(panels=("map", "convergence"), seeds=True)
    renderer = renderer_for(scene, LIGHT)
    carry_out(renderer.show(frame_at(playback_for(scene), 40)))
    drawn = as_pillow(renderer.image())
    renderer.close()
    script = "return JSON.parse(arguments[0].textContent)"
    data = browser.execute_script(script, step["script"])
    tiles = data["layouts"][data["layers"][data["settings"][-1]["view"]["picture"]]["layout"]]["tiles"]
    for tile, shown in zip(tiles, (first_map, second_map), strict=False):
        expected = drawn.crop((tile["left"], tile["top"], tile["left"] + shown.width, tile["top"] + shown.height))
        assert (np.abs(np.asarray(shown, int) - np.asarray(expected)).max(axis=2) > 90).mean() < 0.001


@pytest.mark.parametrize("control", [".timeline", ".setting"])
def test_a_phone_shows_every_picture_of_a_race_wherever_its_control_is_in_view(browser, page, control):
    step = visit(browser, page, PHONE)[RACE]
    step.press(".reveal")
    assert browser.execute_script("return document.documentElement.scrollWidth") <= PHONE[0]
    step.press(control, Keys.HOME)
    step.picture()
    script = """
        const [section, control] = arguments, seen = [];
        for (let top = 0; top < document.body.scrollHeight; top += 20) {
          scrollTo(0, top);
          const box = control.getBoundingClientRect();
          if (document.elementFromPoint(box.left + 20, box.top + box.height / 2) === control)
            seen.push([...section.querySelectorAll("canvas")].map(each => each.getBoundingClientRect().toJSON()));
        }
        return seen;"""
    seen = browser.execute_script(script, step.element, step[control])
    assert len(seen) > 3
    for boxes in seen:
        assert all(box["top"] >= -1 and box["bottom"] <= PHONE[1] and box["right"] <= PHONE[0] for box in boxes)
        assert min(box["width"] for box in boxes[:2]) > 150


def test_a_tap_enlarges_a_small_picture(browser, page):
    step = visit(browser, page, PHONE)[RACE]
    step.picture()
    before = step["[data-panel=convergence]"].size["width"]
    step["[data-panel=convergence]"].click()
    assert step["[data-panel=convergence]"].size["width"] > 1.5 * before


def click_through(step):
    """Return the caption and the picture of each stage."""
    stages = []
    while step[".play"].text == "Next stage":
        step.press(".play")
        stages.append((step[".caption"].text, step.picture()))
    return stages


def test_stages_are_clicked_through_and_then_the_rest_plays(browser, page):
    step = visit(browser, page, PHONE)[STAGED]
    assert "generation 3 of 8" in step[".said"].text
    stages = click_through(step)
    first_generation = [caption for caption, _ in stages[: len(stages) // 2]]
    for variable in ("x₁", "x₂"):
        assert any(caption.startswith(f"{variable}:") for caption in first_generation)
    assert "generation 5 of 8" in step[".said"].text
    step.press(".back")
    assert (step[".caption"].text, step.picture()) == stages[-2]
    assert "generation 4 of 8" in step[".said"].text  # the outcome is not told yet
    step.press(".play")
    step.press(".play")
    step.until(lambda: "generation 8 of 8" in step[".said"].text)
    assert step[".play"].text == "Start again"
    assert browser.get_log("browser") == []


def test_a_step_may_end_with_its_stages(browser, page):
    step = visit(browser, page, PHONE)[ALL_STAGED]
    stages = click_through(step)
    assert len(set(stages)) == len(stages) > 4
    assert "generation 1 of 1" in step[".said"].text
    step.press(".play")
    assert "generation 0 of 1" in step[".said"].text


@pytest.mark.parametrize("index", [RACE, STAGED, SHIPPED_CODE])
def test_a_downloaded_scene_gives_the_same_run(browser, page, lesson, tmp_path, index):
    step = visit(browser, page)[index]
    if step.shows(".reveal"):
        step.press(".reveal")
    downloaded = load_scene(step.download(tmp_path), allow_code=True)
    assert all(path.parent == tmp_path.resolve() for path in downloaded.code_files)
    theirs, ours = (frame_at(playback_for(each), each.evaluations) for each in (downloaded, lesson.steps[index].scene))
    assert [each.memory.tolist() for each in theirs.snapshots] == [each.memory.tolist() for each in ours.snapshots]


def test_the_lecturers_own_code_is_named_and_not_published(browser, page, tmp_path):
    step = visit(browser, page)[OWN_CODE]
    assert "needs the hsgui app" in step.element.text
    assert "mine.py, which is not on this page" in step.element.text
    scene = step.download(tmp_path)
    assert list(tmp_path.iterdir()) == [scene]
    (tmp_path / "mine.py").write_text(PRIVATE_CODE, encoding="utf-8")
    assert load_scene(scene, allow_code=True).code_files == {tmp_path.resolve() / "mine.py"}


def test_no_folder_of_the_lecturers_is_on_the_page_or_the_handout(page, lesson):
    html = page.read_text(encoding="utf-8")
    downloads = [base64.b64decode(each).decode() for each in re.findall(r'octet-stream;base64,([^"]+)', html)]
    render_lesson(lesson, page.with_suffix(".pdf"), {})
    sheets = PdfReader(page.with_suffix(".pdf")).pages
    assert sum(len(sheet.images) for sheet in sheets) == len(lesson.steps)  # the exercises have theirs too
    printed = " ".join(word for sheet in sheets for word in sheet.extract_text().split())
    assert printed.count("Do this exercise in the hsgui app.") == 2
    everything = "".join([html, *downloads, printed])
    for secret in (lesson.path.parent.name, "private/", files.RESOURCES.as_posix(), "unpublished"):
        assert secret not in everything


def test_a_page_with_little_room_keeps_its_slider_and_its_first_stages(browser, lesson, tmp_path, monkeypatch):
    monkeypatch.setattr(web_page, "_FOR_PICTURES", 100_000)
    render_lesson(replace(lesson, steps=lesson.steps[:2]), tmp_path / "small.html", {})
    assert (tmp_path / "small.html").stat().st_size < 150_000
    race, staged = visit(browser, tmp_path / "small.html")
    race.press(".reveal")
    assert len({race.picture() for _ in race.settings()}) == 3
    assert len(click_through(staged)) > 4


def test_a_page_that_cannot_fit_is_refused(lesson, tmp_path, monkeypatch):
    monkeypatch.setattr(web_page, "MOST_BYTES", 20_000)
    with pytest.raises(SettingError, match="split the lesson"):
        render_lesson(replace(lesson, steps=(lesson.steps[OWN_CODE],)), tmp_path / "large.html", {})
    assert not any(tmp_path.iterdir())


# The shipped exercises


@pytest.fixture(scope="module")
def exercises(tmp_path_factory, qapp):
    """A page of them all, and each lesson's exercises by their numbers on it."""
    found = [(name, step) for name in shipped() for step in find_lesson(name).steps if step.kind == "exercise"]
    path = tmp_path_factory.mktemp("exercises") / "exercises.html"
    render_lesson(Lesson("Exercises", tuple(step for _, step in found)), path, {})
    return path, found


def scene_with(table, name, value):
    """Return the scene of a file in which the student has typed another value."""
    typed = value if value.endswith("%") else tomllib.loads(f"value = {value}")["value"]
    if table["view"] == "variance":
        return scene_from({**table, "variance": {**table["variance"], name: typed}})
    algorithms = [dict(each) for each in table["algorithm"]]
    is_shared = table["view"] == "niching" and name == "hms"
    for algorithm in algorithms if is_shared else [algorithms[table.get("display", {}).get("focus", 1) - 1]]:
        algorithm[name] = typed
    return scene_from({**table, "algorithm": algorithms})


def results_of_lab(scene):
    """Return columns that the page's table should have for a scene of the variance lab."""
    lab = scene.variance
    width = {"k": lab.k} if lab.adaptive else {"bw": lab.bw}
    extent = {"generations": lab.generations, "runs": lab.runs, "bounds": lab.bounds, "spread": lab.spread}
    growth = hsgui.variance_growth(lab.hms, lab.hmcr, lab.par, seed=scene.seed, clamp=lab.clamp, **width, **extent)
    q = (lab.hms - 1) / lab.hms * lab.hmcr * (1 + width.get("k", 0) ** 2 * lab.par / 3)
    return {"Mean variance": [growth.mean[-1]], "Median variance": [growth.median[-1]], "q": [q]}


def finished_runs(problem, plan):
    for seed in SEEDS:
        run = Run(problem, replace(plan, seed=seed))
        run.begin()
        run.finish()
        yield run


def results_of_niching(scene):
    """Return the columns of the tally of peaks, counted from one run after another."""
    problem = scene.problem.build()
    peaks = peaks_of(problem)
    held = [[peaks.count_held(run.solutions()[0]) for run in finished_runs(problem, plan)] for plan in scene.plans()]
    return {
        "Average held": [round(statistics.fmean(each), 1) for each in held],
        "Runs that hold every peak": [each.count(len(peaks.points)) for each in held],
    }


def results_of_landscape(scene):
    """Return the columns of the tally of wins, successes and medians, counted from one run after another."""
    problem = scene.problem.build()
    results = np.array(
        [[run.objective if run.feasible else np.inf for run in finished_runs(problem, plan)] for plan in scene.plans()]
    )
    columns = {"Median f": [statistics.median_high(each) for each in results]}
    if problem.optimum is not None:
        errors = results - problem.optimum
        columns["Runs with"] = (errors <= scene.threshold_of(scene.problem)).sum(axis=1).tolist()
        results = np.where(errors < scene.floor_of(scene.problem), 0, errors)
    if len(results) == 2:
        columns["Wins"] = [(results[0] < results[1]).sum(), (results[1] < results[0]).sum()]
    return columns


RESULTS_OF = {"variance": results_of_lab, "niching": results_of_niching, "landscape": results_of_landscape}


def check_slider(step, section, scene_table):
    """Check that the slider offers the value that the exercise is about, and that its results are the engine's."""
    original = section[".value"].text
    results = {}
    for value in section.settings():
        results[value] = section.results()
    assert len(results) >= 5
    assert len({str(each) for each in results.values()}) >= 3

    mentioned = numbers_in(f"{step.question} {step.answer}")
    asked_about = [value for value in results if value != original and numbers_in(value)[0] in mentioned]
    assert asked_about
    for value in (original, asked_about[-1]):
        scene = scene_with(scene_table, step.scene.display.controls[0], value)
        for start, expected in RESULTS_OF[scene.view](scene).items():
            (column,) = (cells for heading, cells in results[value].items() if heading.startswith(start))
            assert column == as_shown(expected), (value, start)


@pytest.mark.parametrize("name", shipped())
def test_a_shipped_exercise_can_be_done_on_the_page_or_says_that_it_needs_the_app(browser, exercises, name, tmp_path):
    path, found = exercises
    steps = [(step, section) for (its, step), section in zip(found, visit(browser, path), strict=True) if its == name]
    assert steps
    for step, section in steps:
        scene_table = tomllib.loads(section.download(tmp_path).read_text(encoding="utf-8"))
        has_slider = section.shows(".setting")
        assert has_slider == bool(step.scene.display.controls)
        assert section.shows(".needs-app") != has_slider
        if has_slider:
            check_slider(step, section, scene_table)
        assert not section.shows(".answer")
        section.press(".reveal")
        assert section.shows(".answer")
        assert "original settings" not in section[".answer"].text
