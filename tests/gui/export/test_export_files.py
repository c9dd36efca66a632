"""What `hsgui render` writes, read back by other programs than those that wrote it."""

import csv
import re
from xml.etree import ElementTree

import av
import numpy as np
import pytest
from PIL import Image, ImageSequence
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

import hsgui
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.engine.run import Run
from hsgui.gui.export.film import film_file
from hsgui.gui.export.render_command import render
from hsgui.gui.export.renderer import as_pillow, painting
from hsgui.playback import run_sheets
from hsgui.support.checks import SettingError
from tests.helpers import scene

pytestmark = pytest.mark.usefixtures("qapp")
SMALL = {"size": "640x360"}
SVG = "{http://www.w3.org/2000/svg}"
SCENES = {
    "landscape": 'evaluations = 300\ntitle = "<b>x</b> a & b \\u0001"',
    "niching": 'view = "niching"\nevaluations = 400',
    "variance": 'view = "variance"\nvariance = {runs = 20, generations = 10}',
    "compare": 'runs = 3\nevaluations = 200\nalgorithm = ["hs", "ehs"]',
}


def written(folder, text, name, **flags):
    render(scene(text), folder / name, flags)
    return folder / name


def pixels(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB"), dtype=int)


def numbers_in(text):
    return np.array(re.findall(r"-?[\d.]+(?:e-?\d+)?", text), dtype=float)


def rows(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.slow
@pytest.mark.parametrize("view", SCENES)
def test_an_svg_looks_like_the_png_and_holds_text(view, tmp_path):
    path = written(tmp_path, SCENES[view], "a.svg", theme="dark", **SMALL)
    image = QImage(640, 360, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        QSvgRenderer(str(path)).render(painter)
    png = pixels(written(tmp_path, SCENES[view], "a.png", theme="dark", **SMALL))
    assert (np.abs(np.asarray(as_pillow(image)) - png).max(axis=2) > 60).mean() < 0.06
    texts = list(ElementTree.parse(path).iter(f"{SVG}text"))
    assert {"Convergence", "Peaks held", "Population variance", "Median"} & {text.text for text in texts}
    assert {text.get("font-family") for text in texts} == {"Roboto, Helvetica, Arial, sans-serif"}


def test_an_svg_keeps_markup_as_text_and_clips_each_plot_where_it_is(tmp_path):
    root = ElementTree.parse(written(tmp_path, SCENES["landscape"], "a.svg", **SMALL)).getroot()
    assert any(text.text.startswith("<b>x</b> a & b") for text in root.iter(f"{SVG}text") if text.text)
    clips = {f"url(#{clip.get('id')})": clip[0] for clip in root.iter(f"{SVG}clipPath")}
    boxes = set()
    for clipped in root.iterfind(f".//{SVG}g[@clip-path]"):
        for group in clipped.iterfind(f"{SVG}g[{SVG}polyline]"):
            corners = numbers_in(clips[clipped.get("clip-path")].get("d")).reshape(-1, 2)
            offset = numbers_in(group.get("transform"))[4:]
            starts = np.array([numbers_in(line.get("points"))[:2] for line in group.iter(f"{SVG}polyline")]) + offset
            if ((corners.min(axis=0) <= starts) & (starts <= corners.max(axis=0))).all():
                boxes.add(clipped.get("clip-path"))
    assert len(boxes) >= 3, "the map and the two charts"


def test_a_pdf_has_its_size_a_font_and_no_bitmap_but_the_colours(tmp_path):
    content = written(tmp_path, SCENES["landscape"], "a.pdf", **SMALL).read_bytes()
    assert re.search(rb"/MediaBox \[0 0 640(\.0+)? 360(\.0+)?\]", content)
    assert b"Roboto" in content
    assert content.count(b"/Subtype /Image") == 2  # the heat map and its bar
    assert b"DCTDecode" not in content


def test_a_gif_runs_from_one_still_to_the_other(tmp_path):
    flags = {"from": "60", "to": "200", "seconds": "1", "fps": "6"}
    with Image.open(written(tmp_path, SCENES["landscape"], "a.gif", **flags, **SMALL)) as film:
        frames = [(np.asarray(each.convert("RGB")), each.info["duration"]) for each in ImageSequence.Iterator(film)]
        assert film.info["loop"] == 0
    assert (len(frames), sum(duration for _, duration in frames)) == (6, 1000)
    for (frame, _), position in ((frames[0], 60), (frames[-1], 200)):
        still = pixels(written(tmp_path, f"position = {position}\n{SCENES['landscape']}", "a.png", **SMALL))
        assert (np.abs(frame - still).max(axis=2) > 40).mean() < 0.001
    assert (frames[0][0] != frames[-1][0]).any(axis=2).mean() > 0.01


def test_an_mp4_of_an_odd_size_ends_on_the_last_still(tmp_path):
    path = written(tmp_path, SCENES["variance"], "a.mp4", size="641x361", seconds="1", fps="5")
    with av.open(str(path)) as film:
        frames = [frame.to_ndarray(format="rgb24") for frame in film.decode(video=0)]
        assert film.duration == av.time_base
    still = pixels(written(tmp_path, SCENES["variance"], "a.png", **SMALL))
    errors = [np.abs(frame - still).mean() for frame in frames]
    assert len(errors) == 5
    assert errors[-1] < min(3, errors[0])


def test_a_failure_midway_leaves_the_earlier_file_alone(tmp_path, monkeypatch):
    def full_disk(writer, image):
        writer.add(as_pillow(image))
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(film_file, "_encode", full_disk)
    (tmp_path / "a.gif").write_text("earlier")
    with pytest.raises(OSError, match="No space"):
        written(tmp_path, SCENES["landscape"], "a.gif", **SMALL)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.gif", "earlier")]


def test_a_painter_that_cannot_start_is_an_error():
    with pytest.raises(SettingError, match="could not be started"), painting(QImage()):
        pass


@pytest.mark.parametrize("name", ["ihs", "de", "hsba", "mhs"])
def test_the_data_has_every_generation_as_the_engine_made_it(name, tmp_path, monkeypatch):
    monkeypatch.setattr(run_sheets, "_MARKS", 70)
    text = f"""evaluations = 1003
    problem = {{name = "sphere", maximize = true}}
    algorithm = ["pso", {{name = "{name}", move = [{{at = 300, member = 1, to = [1, 1]}}]}}]"""
    found = [row for row in rows(written(tmp_path, text, "a.csv")) if row["algorithm"] == ALGORITHMS[name].label]
    run = Run(scene(text).problem.build(), scene(text).plans()[1])
    run.begin()
    for row in found:
        assert (int(row["generation"]), int(row["evaluations"])) == (run.state["generation"], run.nfev)
        assert (float(row["best"]), float(row["worst"])) == (run.champion_value, run.values.min())
        assert float(row["variance"]) == pytest.approx(run.search.memory.var(axis=0).mean())
        if "PAR" in run.algorithm.gauges and row["par"]:
            assert float(row["par"]) == run.state["gauges"][run.algorithm.gauges.index("PAR")]
        run.advance(run.nfev + 1)
    assert found[-1]["evaluations"] == "1003"
    assert bool(found[-1].get("par")) == ("PAR" in run.algorithm.gauges)


def test_the_memory_is_that_of_the_saved_position(tmp_path):
    found = rows(written(tmp_path, 'position = 90\nalgorithm = "hs"', "a.csv", memory=True))
    result = hsgui.optimize(hsgui.problem("rastrigin"), method="hs", max_evals=90, seed=7)
    numbers = [[float(row[name]) for name in ("x1", "x2", "f")] for row in found]
    assert numbers == np.column_stack([result.memory, result.values]).tolist()


def test_the_variance_labs_data_is_its_curves(tmp_path):
    found = rows(written(tmp_path, SCENES["variance"] + "\npin = [{runs = 5, generations = 4}]", "a.csv"))
    growth = hsgui.variance_growth(runs=20, generations=10, seed=7)
    for name in ("mean", "stderr", "median", "exact", "lemma"):
        assert [float(row[name]) for row in found] == getattr(growth, name).tolist()
    assert [bool(row["pin1_mean"]) for row in found] == [True] * 5 + [False] * 6
