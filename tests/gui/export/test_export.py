"""Exporting from the window."""

import runpy
import sys
import threading
import zipfile

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from hsgui.gui.appearance.look import DARK, rgba
from hsgui.gui.export.film import film_file
from hsgui.gui.export.renderer import as_pillow
from tests.gui.driver import LEFT, answer_dialog, news
from tests.helpers import scene

CONTROL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def app(start):
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    return start(scene("evaluations = 400\nposition = 100"))


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def menu(app, name):
    app.window.menus.named[f"export-{name}"].trigger()


def fill(app, **texts):
    for name, text in texts.items():
        entry = app.find(name.replace("_", " "))
        entry.selectAll()
        QTest.keyClicks(entry, text)
    QTest.keyClick(entry, Qt.Key.Key_Return)
    return entry


def pick(app, name, text):
    QTest.keyClicks(app.find(name), text)


def start_long_film(app, path, kind="GIF"):
    menu(app, "film")
    pick(app, "Format", kind)
    fill(app, Size_in_pixels="400x240", Seconds="600")
    answer_dialog(app, path)
    app.until(lambda: app.window.banner.progress.isVisible() and any(path.parent.glob(".hsgui-*")))


def test_a_picture_has_the_chosen_size_and_theme(app, folder):
    app.press("E", CONTROL)
    assert QApplication.activeModalWidget() is None
    pick(app, "Theme", "Dark")
    assert "between 200 and 8,192" in fill(app, Size_in_pixels="9x9").error.text()
    fill(app, Size_in_pixels="700 x 400")
    answer_dialog(app, folder / "a")
    assert news(app) == f"Wrote {folder / 'a.png'}"
    with Image.open(folder / "a.png") as image:
        assert (image.size, image.getpixel((0, 0))) == ((700, 400), rgba(DARK.paper)[:3])


def centimetres(path):
    box = PdfReader(path).pages[0].mediabox
    return [round(side / 72 * 2.54, 3) for side in (box.width, box.height)]


def test_a_panel_is_exported_from_its_own_menu(app, folder):
    chart = app.stage.panels["convergence"].chart
    spot = chart.mapTo(app.window, chart.rect().center())
    QTest.mouseClick(app.window.windowHandle(), Qt.MouseButton.RightButton, pos=spot)
    app.until(QApplication.activePopupWidget)
    popup = QApplication.activePopupWidget()
    (action,) = popup.actions()
    QTest.mouseClick(popup, LEFT, pos=popup.actionGeometry(action).center())
    assert "such as 8.5cm" in fill(app, Size="ax6cm").error.text()
    fill(app, Size="120 x 70 mm")
    answer_dialog(app, folder / "a")
    assert news(app) == f"Wrote {folder / 'a.pdf'}"
    assert centimetres(folder / "a.pdf") == [12, 7]
    assert "evaluations" in PdfReader(folder / "a.pdf").pages[0].extract_text()


def test_the_file_menu_offers_a_panel_that_is_not_on_show(app, folder):
    menu(app, "figure")
    pick(app, "Panel", "Other seeds")
    fill(app, Size="8.5x3cm")
    answer_dialog(app, folder / "a")
    assert news(app) == f"Wrote {folder / 'a.pdf'}"
    assert "200" in PdfReader(folder / "a.pdf").pages[0].extract_text()


def test_the_picture_of_a_study_is_a_figure_for_a_paper(app, folder):
    app.open('runs = 3\nevaluations = 200\nalgorithm = ["hs", "ehs"]')
    name = app.stage.panels["convergence"].chart.up.labelText
    assert name == "best f", "even before a run"
    app.click("Start or cancel")
    app.until(lambda: app.frame.at_end and not app.session.playing)
    app.press("E", CONTROL)
    QTest.keyClick(app.find("Size"), Qt.Key.Key_Return)
    answer_dialog(app, folder / "a")
    assert news(app) == f"Wrote {folder / 'a.pdf'}"
    assert centimetres(folder / "a.pdf") == [8.5, 6]
    assert "median of 3 runs" in " ".join(PdfReader(folder / "a.pdf").pages[0].extract_text().split())


def test_a_picture_keeps_the_zoom(app, folder):
    app.scroll(app.stage.maps.panes[0].map, (3.5, 3.5), 9)
    menu(app, "picture")
    pick(app, "Format", "SVG")
    app.click("Save…")
    answer_dialog(app, folder / "a.svg")
    assert news(app).startswith("Wrote")
    assert ">3.5<" in (folder / "a.svg").read_text(encoding="utf-8")
    assert ">−4<" not in (folder / "a.svg").read_text(encoding="utf-8")


def test_the_shortcut_copies_the_picture(app):
    app.press("C", CONTROL | SHIFT)
    assert news(app) == "Copied the picture."
    copied = np.asarray(as_pillow(QApplication.clipboard().image()))
    QApplication.clipboard().clear()
    assert copied.shape == (900, 1600, 3)
    assert (copied == (0xF0, 0xE4, 0x42)).all(axis=2).any(), "the best member's yellow star"


def test_a_film_is_encoded_off_the_windows_thread_and_leaves_the_timeline_alone(app, folder, monkeypatch):
    threads, encode = set(), film_file._encode
    monkeypatch.setattr(film_file, "_encode", lambda *given: (threads.add(threading.current_thread()), encode(*given)))
    app.press("E", CONTROL | SHIFT)
    app.click("From here")
    assert "from 100 to 80" in fill(app, To="80").error.text()
    fill(app, To="300", Seconds="0,5", Frames_a_second="8", Size_in_pixels="400x240")
    answer_dialog(app, folder / "a.gif")
    assert news(app).startswith("Wrote")
    with Image.open(folder / "a.gif") as film:
        assert (film.n_frames, film.size) == (4, (400, 240))
    assert threading.main_thread() not in threads
    assert app.frame.position == 100


@pytest.mark.parametrize("kind", ["GIF", "MP4"])
def test_the_window_works_during_a_film_and_cancel_keeps_the_earlier_file(app, folder, kind):
    path = folder / f"a.{kind.lower()}"
    start_long_film(app, path, kind)
    path.write_text("earlier")
    app.press("Right")
    app.until(lambda: app.frame.position == 101)
    menu(app, "memory")
    assert "Another export" in app.window.banner.message.text()
    QTest.mouseClick(app.find("Cancel", app.window.banner), LEFT)
    assert [(each, each.read_text()) for each in folder.iterdir()] == [(path, "earlier")]
    assert "cancelled" in news(app)


def test_closing_the_window_ends_a_film_and_leaves_no_draft(app, folder):
    start_long_film(app, folder / "a.gif")
    app.window.close()
    assert not list(folder.iterdir())


def test_long_data_can_be_cancelled(app, folder):
    app.open("evaluations = 1e9")
    menu(app, "generations")
    answer_dialog(app, folder / "a.csv")
    app.until(lambda: any(path.stat().st_size for path in folder.iterdir()))
    app.click("Cancel")
    assert not list(folder.iterdir())


def test_without_av_the_dialog_says_how_to_get_it(app, monkeypatch):
    monkeypatch.setitem(sys.modules, "av", None)
    menu(app, "film")
    pick(app, "Format", "MP4")
    app.click("Save…")
    assert "pip install av" in app.window.exports.film_dialog.note.text()
    assert not app.window.findChildren(QFileDialog)


def test_the_memory_and_the_program_are_those_on_screen(app, folder):
    app.press("End")
    app.settle()
    for name, path in (("memory", folder / "a.csv"), ("python", folder / "a.py")):
        menu(app, name)
        answer_dialog(app, path)
        assert news(app) == f"Wrote {path}"
    memory = app.frame.snapshots[0].memory
    assert np.array_equal(np.loadtxt(folder / "a.csv", delimiter=",", skiprows=1, usecols=(4, 5)), memory)
    assert np.array_equal(runpy.run_path(str(folder / "a.py"))["results"][0].memory, memory)


def test_what_cannot_be_written_is_said(app, folder):
    menu(app, "picture")
    app.click("Save…")
    answer_dialog(app, folder / "a.jpg")
    assert "must end in .png" in news(app)
    assert not list(folder.iterdir())
    app.open("runs = 3")
    assert not app.window.menus.named["export-film"].isEnabled()
    menu(app, "copy")
    assert "no results" in news(app)


def test_a_study_is_saved_from_the_menu_and_opens_with_its_runs(app, tmp_path):
    app.open('runs = 4\nevaluations = 300\nalgorithm = ["hs", "de"]')
    app.press("Space")
    app.until(lambda: app.frame.at_end and not app.session.playing)
    values = app.frame.content.entries[0][1].summary.records["value"].tolist()
    for kind, name in (("study", "a.study"), ("ioh", "a.zip")):
        menu(app, kind)
        answer_dialog(app, tmp_path / name)
        assert name in news(app)
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        assert any(name.endswith(".dat") for name in archive.namelist())
    app.open("runs = 2\nseed = 99")
    app.window.files.open(tmp_path / "a.study")
    app.settle()
    assert app.frame.content.entries[0][1].summary.records["value"].tolist() == values
