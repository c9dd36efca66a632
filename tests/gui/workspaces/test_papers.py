import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from hsgui.analysis.papers.claims.catalogue import CLAIMS
from hsgui.analysis.papers.reproduction import recorded_report
from tests.gui.driver import LEFT


def click_cell(table, row, column):
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, column)).center())


def texts_of(table, row):
    return [table.rows.item(row, column).text for column in range(table.model().columnCount())]


def open_claim(app, beginning):
    """Click the claim that begins so, and return the dialog."""
    app.window.menus.named["claims"].trigger()
    claims = app.find("Claims")
    row = next(row for row in range(claims.model().rowCount()) if claims.rows.item(row, 1).text.startswith(beginning))
    claims.scrollTo(claims.model().index(row, 1))
    click_cell(claims, row, 1)
    return claims.window()


def words_on(dialog):
    return " ".join(each.text() for each in dialog.findChildren(QLabel) if each.isVisible())


def test_a_claim_is_restated_with_only_its_own_rows_and_columns(app):
    before = app.session.scene
    dialog = open_claim(app, "EHS beats GHS on all five")
    words = words_on(dialog)
    assert "Das et al. (2011), section VI-B" in words
    assert "EHS beats GHS on all five constrained problems" in words
    assert "30 runs, not 100" in words

    evidence = app.find("Evidence")
    assert evidence.rows.header[1:] == [
        f"{side}\n{heading}" for side in ("Paper", "Ours") for heading in ("EHS", "GHS", "As claimed?")
    ]
    assert evidence.model().rowCount() == 5  # of Table IV's twenty rows, only the means
    assert texts_of(evidence, 1)[:4] == ["f17 g10", "7265", "7635", "yes"]
    assert texts_of(evidence, 0)[1:3] == ["−15", "−14.996"]  # with enough digits to see which wins
    assert app.session.scene == before


def test_escape_returns_to_the_list_and_the_keyboard_opens_the_next_claim(app):
    dialog = open_claim(app, "EHS is more accurate than IHS")
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    claims = app.find("Claims")
    QTest.keyClick(claims, Qt.Key.Key_Down)
    QTest.keyClick(claims, Qt.Key.Key_Return)
    assert "EHS is more accurate than GHS" in words_on(dialog)
    QTest.keyClick(app.find("‹ All claims"), Qt.Key.Key_Return)
    assert claims.isVisible()
    assert dialog.page is None


def test_a_claims_other_test_has_its_own_rows_and_opens_its_own_table(app):
    dialog = open_claim(app, "On Rosenbrock")
    evidence = app.find("Evidence")
    assert texts_of(evidence, 0)[-1] == "no"
    tabs = app.find("Test of the claim")
    QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(1).center())
    assert texts_of(evidence, 0)[-1] == "yes"
    assert "fitted after seeing" in words_on(dialog)
    app.click("Open Table 4")
    app.refocus()
    app.settle()
    assert (app.session.scene.table, app.session.scene.fitted) == ("lin-4", True)


def test_our_own_experiment_is_shown_as_ours_with_no_figure_of_the_papers(app):
    dialog = open_claim(app, "If Wang and Guo’s ten methods")
    assert "Our own experiment" in words_on(dialog)
    assert "reproduced" not in words_on(dialog)
    assert not any("Paper" in heading for heading in app.find("Evidence").rows.header)
    app.click("Open Table 3")
    app.refocus()
    app.settle()
    assert app.stage.panels["table"].legend.title.startswith("Our own experiment")
    lines = app.stage.panels["table"].table.rows.item(0, 1).text.split("\n")
    assert [line.split()[0] for line in lines] == ["ours", "paper"]


def test_a_claim_about_two_tables_opens_either(app):
    open_claim(app, "In 100 and 200 variables")
    assert app.find("Open Table 7").isEnabled()
    app.click("Open Table 6")
    app.refocus()
    app.settle()
    assert app.session.scene.table == "tuo-6"


def test_a_claim_about_a_figure_plays_that_figure(app):
    open_claim(app, "Without selection")
    app.click("Open Figure 4")
    app.refocus()
    app.until(lambda: app.frame and app.frame.scene.view == "variance" and app.frame.at_end)


def test_every_claim_is_whole_in_the_list_and_on_its_page(app):
    app.window.menus.named["claims"].trigger()
    claims = app.find("Claims")
    dialog = claims.window()
    dialog.resize(900, 470)  # as on the smallest screen that we support
    pages = 0
    for row in range(claims.model().rowCount()):
        claims.scrollTo(claims.model().index(row, 1))
        click_cell(claims, row, 1)
        if dialog.page is not None:  # a heading leads nowhere
            pages += 1
            assert claims.rowHeight(row) >= claims.sizeHintForRow(row)
            assert claims.rows.item(row, 1).text in words_on(dialog)
            assert app.find("Evidence").horizontalScrollBar().maximum() == 0
            app.click("‹ All claims")
    assert pages == len(CLAIMS)


@pytest.mark.parametrize(
    ("table", "row", "column", "sentence"),
    [
        ("gao-1", 0, 1, "ours 16.21 agrees with paper 16.3"),
        ("gao-1", 0, 2, "ours 2.455e−6 better than paper 1.123"),
        ("das-2", 1, 1, "ours 111.1 ± 37 worse than paper 0.001209 ± 0.00038"),
        ("das-2", 0, 1, "ours 1.761e−22 ± 5.6e−22 under 1e−8, like paper 3.061e−12 ± 4.3e−12"),
        ("das-2", 1, 9, "not run by us paper 0.4927 ± 0.87†"),
    ],
)
def test_a_cell_says_that_it_compares_ours_with_the_papers(app, table, row, column, sentence):
    app.open(f'table = "{table}"')
    grid = app.stage.panels["table"].table
    text = grid.rows.item(row, column).text
    assert " ".join(text.split()) == sentence
    assert grid.rowHeight(row) >= len(text.split("\n")) * QFontMetrics(grid.look.font(12)).height()


def test_a_claim_leads_to_its_table_and_a_row_to_its_curves(app):
    open_claim(app, "HS-DE does much better than HS")
    app.click("Open Table 1")
    app.refocus()
    app.settle()
    assert (app.session.scene.table, app.frame.position) == ("gao-1", 0)
    assert app.find("Start or cancel").text() == "Re-run live"
    table = app.stage.panels["table"].table
    click_cell(table, 0, 0)
    app.until(lambda: app.frame and not app.frame.scene.table and app.frame.at_end and app.frame.position)
    hs = app.frame.content.entries[0][0].summary
    assert hs.setting.problem.name == "ackley"
    assert hs.mean == pytest.approx(recorded_report("gao-1").cells[0].measured, rel=0.02)


def test_the_second_reading_is_a_switch(app):
    app.open('table = "lin-3"')
    sphere = app.frame.content.cells[0]
    reading = app.find("Reading")
    QTest.mouseClick(reading, LEFT, pos=reading.tabRect(1).center())
    app.settle()
    assert (sphere.verdict, app.frame.content.cells[0].verdict) == ("worse", "agrees")
    assert "fitted after seeing" in app.stage.panels["table"].notes.toPlainText()


def test_a_table_on_a_slide_settles_at_every_height(app):
    app.open('table = "gao-1"')
    presenter = app.present()
    app.settle()
    scales = []
    for height in range(600, 1000, 8):
        presenter.resize(1280, height)
        app.settle()
        table = app.stage.panels["table"].table
        scales.append(table.look.scale)
        assert table.horizontalScrollBar().maximum() == 0
    assert scales[-1] > scales[0]
