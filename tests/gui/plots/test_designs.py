"""The drawings of the designs: their geometry against the variables, and their labels against the room."""

import itertools
import math

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtTest import QTest

import hsgui
from hsgui.algorithms.harmony.differential import DIFFERENTIAL
from hsgui.gui.appearance.look import DARK, LIGHT, Look, slide_look
from hsgui.gui.plots.designs.picture import DesignPicture, design_at
from hsgui.gui.plots.designs.registry import DRAWINGS
from hsgui.gui.plots.designs.sheet import Sheet
from hsgui.problems.builtin.catalogue import FAMILIES


def sketch_of(name, x):
    return DRAWINGS[name].sketch(design_at(hsgui.problem(name), np.array(x, dtype=float)))


def outlines(sketch, name):
    return [part.points for part in sketch.parts if part.name == name]


def size_of(outline):
    return np.ptp(outline, axis=0)


def labels_of(sketch):
    return [each.label for each in (*sketch.callouts, *sketch.tags)]


def measure_gear(outline, centre):
    """Return the number of teeth, and the radius of their tips."""
    radii = np.hypot(*(outline - centre).T)
    is_tip = np.isclose(radii, radii.max())
    return int((is_tip & ~np.roll(is_tip, 1)).sum()), radii.max()


def awkward_points(problem):
    """The best design, and corners of the bounds."""
    low, high = problem.bounds.T
    patterns = ([0], [1], [0, 1], [1, 0], [0, 0, 1, 1], [1, 1, 0, 0])
    return [problem.optimizers[0], *(np.where(np.resize(pattern, problem.dim), high, low) for pattern in patterns)]


def paint(look, problem, x, width, height):
    picture = DesignPicture(look)
    picture.resize(width, height)
    picture.show_point(problem, np.array(x, dtype=float))
    picture.grab()


def test_every_design_has_a_drawing():
    assert DRAWINGS.keys() == {function.name for function in FAMILIES["Designs"]}


@pytest.mark.parametrize(
    ("wire", "coil", "turns", "halves"), [(0.05, 0.4, 2, 4), (0.1, 1.2, 15, 30), (0.07, 0.5, 6.2, 13)]
)
def test_the_spring_has_its_turns_and_diameters(wire, coil, turns, halves):
    sketch = sketch_of("spring", [wire, coil, turns])
    active = outlines(sketch, "active half turn")
    assert len(active) == halves
    assert size_of(np.concatenate(active))[1] == pytest.approx(coil + wire, rel=0.01)
    assert size_of(outlines(sketch, "wire section")[0]) == pytest.approx([wire, wire])
    # The wire crosses the coil twice in a turn, and the weight counts two more turns than N.
    crossings = sum(size_of(each)[1] - wire for each in active + outlines(sketch, "end half turn")) / coil
    assert crossings == pytest.approx(2 * (turns + 2), rel=0.01)


def test_the_beam_has_its_four_sizes():
    sketch = sketch_of("welded-beam", [0.3, 4, 8, 0.5])
    assert size_of(outlines(sketch, "bar")[0]) == pytest.approx([14 + 4, 8])
    assert size_of(outlines(sketch, "bar's end")[0]) == pytest.approx([0.5, 8])
    assert np.array([size_of(each) for each in outlines(sketch, "weld")]) == pytest.approx(np.array([[4, 0.3]] * 2))


@pytest.mark.parametrize("teeth", [(16, 19, 43, 49), (60, 12, 13, 60)])
def test_the_gears_have_their_teeth_and_mesh_in_pairs(teeth):
    sketch = sketch_of("gear-train", teeth)
    gears = [outlines(sketch, f"gear {letter}")[0] for letter in "ABCD"]
    a, b, c, d = centres = [each.mean(axis=0) for each in gears]
    counts, tips = zip(*map(measure_gear, gears, centres), strict=True)
    pitch_radii = np.array(tips) - 1
    assert counts == teeth
    assert pitch_radii / pitch_radii[0] == pytest.approx(np.array(teeth) / teeth[0])
    assert b == pytest.approx(c, abs=1e-9)
    assert math.dist(a, c) == pytest.approx(pitch_radii[0] + pitch_radii[2])
    assert math.dist(b, d) == pytest.approx(pitch_radii[1] + pitch_radii[3])


def test_the_gear_train_gives_its_ratio():
    assert sketch_of("gear-train", [12, 20, 30, 60]).remark == "The ratio is 7.5. The aim is 6.931."


def test_the_reducer_has_its_gears_shafts_and_bearings():
    sketch = sketch_of("speed-reducer", [3.0, 0.75, 21, 7.4, 8.2, 3.1, 5.3])
    assert size_of(outlines(sketch, "gear 1 in section")[0]) == pytest.approx([0.75 * 21, 3.0])
    assert size_of(outlines(sketch, "gear 2 in section")[0]) == pytest.approx([0.75 * 63, 3.0])
    for number, span, diameter in ((1, 7.4, 3.1), (2, 8.2, 5.3)):
        assert size_of(outlines(sketch, f"shaft {number}")[0])[0] == pytest.approx(diameter)
        assert math.dist(*(each.mean(axis=0) for each in outlines(sketch, f"bearing {number}"))) == pytest.approx(span)
    (pinion,) = outlines(sketch, "pinion")
    centre = outlines(sketch, "shaft 1")[0][:, 0].mean(), pinion[:, 1].min()
    assert measure_gear(pinion, centre) == (11, pytest.approx(0.75 * 23 / 2))  # the upper half of 21


@pytest.mark.parametrize("name", ["spring", "welded-beam", "speed-reducer", "pressure-vessel"])
def test_a_dimension_line_is_as_long_as_its_label_says(name):
    problem = hsgui.problem(name)
    for x in awkward_points(problem):
        lengths = [each for each in sketch_of(name, x).callouts if each.end and each.label.unit]
        assert len(lengths) >= 2
        for callout in lengths:
            assert math.dist(*callout.line) == pytest.approx(float(callout.label.value), rel=1e-3)


@pytest.mark.parametrize("name", DRAWINGS)
def test_every_variable_is_labelled_and_a_drawing_is_red_only_if_infeasible(name):
    problem = hsgui.problem(name)
    random_points = problem.snapped(np.random.default_rng(1).uniform(*problem.bounds.T, (20, problem.dim)))
    for x in (*awkward_points(problem), *random_points):
        sketch = sketch_of(name, x)
        values = {
            f"{label.name} ({label.unit})" if label.unit else label.name: float(label.value)
            for label in labels_of(sketch)
            if label.is_variable
        }
        assert values == pytest.approx(dict(zip(problem.instance.names, x, strict=True)), rel=1e-3)
        is_marked = any(each.broken for each in (*sketch.parts, *labels_of(sketch)))
        assert is_marked == (problem.constraints(x)[0] > 1e-8).any()


@pytest.mark.parametrize("name", DRAWINGS)
@pytest.mark.parametrize(
    ("look", "width", "height"),
    [
        (Look(LIGHT), 156, 330),
        (Look(LIGHT), 680, 400),
        (slide_look(DARK, 1920, 1080), 1180, 600),
        (slide_look(DARK, 1920, 1080), 290, 600),
    ],
)
def test_labels_are_whole_and_apart(qapp, name, look, width, height):
    room = QRectF(0, 0, width, height)
    for x in awkward_points(hsgui.problem(name)):
        sketch = sketch_of(name, x)
        sheet = Sheet(look, sketch, room)
        boxes = [box for _, box in (*sheet.callouts, *sheet.tags)]
        assert len(boxes) == len(labels_of(sketch))
        assert all(room.adjusted(-0.5, -0.5, 0.5, 0.5).contains(box) for box in boxes)
        assert not any(first.intersects(second) for first, second in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("name", DRAWINGS)
def test_a_small_panel_still_names_every_variable(qapp, type_drawn, name):
    problem = hsgui.problem(name)
    for x in awkward_points(problem):
        type_drawn.clear()
        paint(Look(DARK), problem, x, 320, 174)  # 200 high with its key
        written = {text.rstrip(":") for text in type_drawn}
        assert written >= {label.partition(" (")[0] for label in problem.instance.names}
        assert min(type_drawn.values()) >= 10


def test_the_designs_of_a_race_share_a_scale(qapp):
    sketches = [sketch_of("spring", x) for x in ([0.05, 0.3, 4], [0.2, 1.2, 14])]
    room = QRectF(0, 0, 340, 400)
    alone = [Sheet(Look(LIGHT), each, room).projection.scale for each in sketches]
    together = [Sheet(Look(LIGHT), each, room, sketches).projection.scale for each in sketches]
    assert alone[0] > 2 * alone[1]
    assert together == pytest.approx([alone[1]] * 2)


def test_a_limit_that_is_only_just_broken_does_not_read_as_100_percent(qapp, type_drawn):
    paint(Look(LIGHT), hsgui.problem("welded-beam"), [0.3003, 4, 9, 0.3], 680, 440)
    assert ">100%" in type_drawn


@pytest.mark.parametrize("turns", [-3, 5e6])
def test_a_design_with_no_shape_is_shown_as_bars_with_ranges(qapp, type_drawn, turns):
    problem = hsgui.problem("spring", bounds=[(0.05, 2), (0.25, 1.3), (-7, 9e6)])
    paint(Look(LIGHT), problem, [0.06, 0.5, turns], 680, 440)
    assert type_drawn.keys() >= {"wire (in)", "0.05", "2", "0.25", "1.3", "−7", "9e6"}


def test_bars_say_how_many_variables_are_left_out(qapp, type_drawn):
    paint(Look(LIGHT), hsgui.problem("sphere", dim=100), np.zeros(100), 320, 174)
    named = [text for text in type_drawn if text.startswith("x")]
    assert f"and {100 - len(named)} more" in type_drawn


def test_the_drawing_the_table_and_the_caption_follow_the_run(app):
    app.open('problem = "welded-beam"\nalgorithm = "hs"\nevaluations = 300')
    picture, table = app.find("Design"), app.find("Harmony memory")
    first = picture.design.x
    names = ["weld size", "weld length", "height", "thickness"]
    app.press("Right")
    app.settle()
    assert all(f"{name} (in) = " in app.find("Caption").text() for name in names)
    app.press("End")
    app.settle()
    best = app.frame.snapshots[0].champion
    assert first != picture.design.x == tuple(best)
    assert f"thickness = {best[3]:.4g} in" in app.find("Caption").text().replace("\N{NO-BREAK SPACE}", " ")
    app.window.resize(1500, 800)
    app.until(lambda: [heading for heading, _ in table.columns] == ["#", *names, "f"])
    assert [float(cell.exact) for cell in table.row(1)[1:-1]] == best.tolist()


def test_the_table_says_which_variables_it_has_no_room_for(app):
    app.open('problem = "truss-10"\nalgorithm = "hs"\nposition = 40')
    shown = len(app.find("Harmony memory").columns) - 2
    assert 2 < shown < 7
    assert [key.text for key in app.stage.panels["memory"].legend.keys] == [f"Not shown: bar {shown + 1} to bar 10"]
    assert all(f"bar {bar} " in app.find("Caption").text() for bar in range(1, 11))


def test_the_picker_finds_the_designs_and_suggests_an_algorithm(app):
    app.click("Problem")
    search = app.find("Search problems")
    picker = search.window()

    def found(words):
        search.clear()
        QTest.keyClicks(search, words)
        items = [picker.gallery.item(row) for row in range(picker.gallery.count())]
        return {item.text() for item in items if not item.isHidden()}

    designs = {function.title for function in FAMILIES["Designs"]}
    for words in ("engineering", "design", "Engineering designs", "real-world"):
        assert found(words) == designs
    for words in ("constrained", "constraints"):
        assert found(words) & designs == designs - {"Gear train"}
    assert found("gearbox") == {"Speed reducer"}
    assert DIFFERENTIAL.label in picker.facts.text()
    assert "shaft 2 (cm): 5 to 5.5" in picker.facts.text()
    picker.close()
