import pytest
from PySide6.QtTest import QTest

from hsgui.analysis.papers.reproduction import recorded_report
from tests.gui.driver import LEFT


def click_cell(table, row, column):
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, column)).center())


def test_a_claim_leads_to_its_table_and_a_row_to_its_curves(app):
    app.window.menus.named["claims"].trigger()
    claims = app.find("Claims")
    row = next(row for row in range(claims.model().rowCount()) if claims.rows.item(row, 1).text == "HS-DE beats HS")
    claims.scrollToBottom()
    click_cell(claims, row, 1)
    app.refocus()
    app.settle()
    assert (app.session.scene.table, app.frame.position) == ("gao-1", 0)
    assert app.find("Start or cancel").text() == "Re-run live"
    table = app.stage.panels["table"].table
    assert table.rows.item(0, 1).text.startswith("agrees  16.")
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
