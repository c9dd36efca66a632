"""One panel as a figure for a paper, measured in the files that are written."""

import io
import math
from contextlib import closing
from dataclasses import replace
from functools import cache
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF, QTransform

from hsgui.cli import main
from hsgui.gui.appearance.look import LIGHT, Look
from hsgui.gui.export.figure_panels import figure_panels, with_only
from hsgui.gui.export.options import PageSize, read_still_size
from hsgui.gui.export.render_command import render
from hsgui.gui.export.renderer import PictureOptions, Renderer
from hsgui.gui.export.steps import carry_out
from hsgui.gui.export.still.still_file import write_still
from hsgui.gui.plots.charts.chart import Chart, Series
from hsgui.playback.registry import frame_at, playback_for
from hsgui.support.checks import SettingError
from tests.helpers import scene

pytestmark = pytest.mark.usefixtures("qapp")
SVG = "{http://www.w3.org/2000/svg}"
SCENES = {
    "race": 'evaluations = 300\nalgorithm = ["hs", "ehs"]',
    "designs": 'evaluations = 300\nalgorithm = ["hs", "ehs"]\nproblem = "spring"',
    "niching": 'view = "niching"\nevaluations = 400',
    "variance": 'view = "variance"\nvariance = {runs = 20, generations = 10}',
    "study": 'runs = 6\nevaluations = 200\nalgorithm = ["hs", "ehs", {name = "hs", hmcr = 0.5}, "random"]',
    "sweep": 'runs = 2\nevaluations = 60\nalgorithm = "hs"\nsweep = [{parameter = "hmcr"}, {parameter = "bw"}]',
}
OWN_PANELS = {"niching": ("map", "held", "peaks", "verdicts"), "designs": ("design", "score", "memory")}
CASES = [
    (name, panel)
    for name, text in SCENES.items()
    for panel in figure_panels(scene(text))
    if panel in OWN_PANELS.get(name, [panel])
]


@cache
def last_frame(name):
    playback = playback_for(scene(SCENES[name]))
    return frame_at(playback, playback.last)


def figure(folder, name, panel, suffix):
    options = PictureOptions.of_still(read_still_size("8.5x6cm"), LIGHT, panel)
    carry_out(write_still(folder / f"a{suffix}", last_frame(name), options))
    return (folder / f"a{suffix}").read_bytes()


def type_sizes(page):
    """The size in points of each piece of text, by its width. A tall bracket is stretched upward."""
    sizes = []

    def visit(text, matrix, text_matrix, font, size):
        if text.strip():
            sizes.append(size * math.hypot(*matrix[:2]) * math.hypot(*text_matrix[:2]))

    page.extract_text(visitor_text=visit)
    return sizes


def texts_in(element, transform=None):
    """Yield each text of an SVG with the box of its ink."""
    kind, _, numbers = element.get("transform", "translate(0 0)").partition("(")
    numbers = list(map(float, numbers.rstrip(")").replace(",", " ").split()))
    transform = (QTransform(*numbers) if kind == "matrix" else QTransform.fromTranslate(*numbers)) * (
        transform or QTransform()
    )
    if element.tag == f"{SVG}text" and (element.text or "").strip():
        font = Look(LIGHT).font(float(element.get("font-size")), bold=element.get("font-weight") == "500")
        ink = QFontMetricsF(font).tightBoundingRect(element.text).adjusted(1, 1, -1, -1)
        yield element.text.strip(), transform.mapRect(ink.translated(float(element.get("x")), float(element.get("y"))))
    for child in element:
        yield from texts_in(child, transform)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "panel"), CASES)
def test_every_panel_fits_a_column_in_type_of_8_to_10_points(name, panel, tmp_path):
    (page,) = PdfReader(io.BytesIO(figure(tmp_path, name, panel, ".pdf")), strict=True).pages
    assert [side / 72 * 2.54 for side in page.mediabox] == pytest.approx([0, 0, 8.5, 6], abs=1e-4)
    sizes = type_sizes(page)
    assert 8 <= min(sizes) <= max(sizes) <= 10
    root = ElementTree.fromstring(figure(tmp_path, name, panel, ".svg"))
    assert (root.get("width"), root.get("height")) == ("85mm", "60mm")
    sheet = QRectF(*map(float, root.get("viewBox").split()))
    texts = list(texts_in(root))
    assert [text for text, box in texts if text.endswith("…") or not (box.isEmpty() or sheet.contains(box))] == []
    assert [(one[0], other[0]) for one, other in combinations(texts, 2) if one[1].intersects(other[1])] == []


def test_a_study_figure_names_its_problem_its_axes_and_its_curves(tmp_path):
    texts = {text for text, _ in texts_in(ElementTree.fromstring(figure(tmp_path, "study", "convergence", ".svg")))}
    assert {"Rastrigin, 2-D: median of 6 runs", "evaluations", "best f", "EHS", "HS, HMCR 0.5"} <= texts


def test_as_many_curves_as_a_study_can_have_all_differ_without_colour(qtbot):
    look = Look(LIGHT, vector=True, printed=True)
    chart = Chart(look, "", "", "")
    qtbot.addWidget(chart)
    x = np.arange(1.0, 4.0)
    chart.plot([Series(str(index), x, x, look.series(index)) for index in range(32)], (0, 3))
    assert len({(each.style, each.marker.shape, each.marker.fill == LIGHT.paper) for each in chart.series}) == 32


@pytest.mark.parametrize("text", ["2.54x5.08cm", "25.4 × 50.8 MM", "1x2in", "2.54cmx2in", "72x144pt"])
def test_a_size_may_be_in_any_unit(text):
    assert read_still_size(text) == pytest.approx(PageSize(72, 144))


def test_a_png_has_its_dpi_and_a_size_with_no_unit_stays_in_pixels(tmp_path):
    (tmp_path / "a.toml").write_text(SCENES["race"])
    command = ["render", str(tmp_path / "a.toml"), "--panel", "convergence", "-o", str(tmp_path / "a.png")]
    for flags, size, dpi in [("", (1004, 709), 300), ("--size 3x2in --dpi 100", (300, 200), 100)]:
        assert main([*command, *flags.split()]) == 0
        with Image.open(tmp_path / "a.png") as image:
            assert (image.size, round(image.info["dpi"][0])) == (size, dpi)
    assert main([*command, "--size", "640x480"]) == 0
    with Image.open(tmp_path / "a.png") as image:
        assert image.size == (640, 480)


@pytest.mark.parametrize(
    ("file", "flags", "message"),
    [
        ("a.pdf", {"panel": "sweep"}, "choose one of convergence, variance, results, statistics"),
        ("a.pdf", {"panel": "results", "size": "8.5x6"}, "ending in cm, mm or in"),
        ("a.pdf", {"panel": "results", "size": "8,5x6cm"}, "width must be a length"),
        ("a.pdf", {"panel": "results", "size": "850x600cm"}, "from 2 to 100 cm"),
        ("a.pdf", {"panel": "results", "size": "8.5x2cm"}, r"this panel needs at least 8.5x\d"),
        ("a.pdf", {"size": "5x4cm"}, "or one panel"),
        ("a.pdf", {"dpi": "300"}, "--dpi is for .png"),
        ("a.png", {"dpi": "300"}, "needs a size on paper"),
        ("a.png", {"size": "90x90cm"}, "choose a lower dpi"),
    ],
)
def test_a_bad_request_names_its_cause_and_writes_nothing(file, flags, message, tmp_path):
    with pytest.raises(SettingError, match=message):
        render(scene(SCENES["study"]), tmp_path / file, flags)
    assert not (tmp_path / file).exists()


def test_racers_have_the_same_markers_on_their_rates_as_in_the_key():
    frame = last_frame("race")
    frame = replace(frame, scene=with_only(frame.scene, "rates"))
    with closing(Renderer(frame.scene, PictureOptions.of_still(PageSize(240, 170), LIGHT, "rates"))) as renderer:
        carry_out(renderer.show(frame))
        panel = renderer.stage.panels["rates"]
        in_key = {key.colour: key.marker for key in panel.legend.keys if key.text in ("HS", "EHS")}
        assert len({marker.shape for marker in in_key.values()}) == 2
        assert all(each.marker == in_key[each.colour] for each in panel.chart.series)
