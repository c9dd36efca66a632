"""docs/getting-started.md, followed step by step with real input. The page quotes its figures in bold."""

import re

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableView

from hsgui.playback.seeds.other_seeds import SEEDS
from tests.helpers import CHECKOUT

CONTROL = Qt.KeyboardModifier.ControlModifier
PAGE = (CHECKOUT / "docs/getting-started.md").read_text(encoding="utf-8")


def figures_in(step):
    """Return the bold phrases of a numbered section that hold a number and are not instructions."""
    (section,) = re.findall(rf"^## {step}\. .*?(?=^## )", PAGE, re.DOTALL | re.MULTILINE)
    bold = re.findall(r"\*\*([^*]+)\*\*", section)
    return [phrase for phrase in bold if re.search(r"\d", phrase) and "press" not in phrase.lower()]


def text_of_table(panel):
    model = panel.findChild(QTableView).model()
    cells = [model.index(row, column) for row in range(model.rowCount()) for column in range(model.columnCount())]
    return " ".join(" ".join(str(cell.data()) for cell in cells).split())


def test_each_step_shows_what_the_page_says(app, type_drawn):
    def on_screen():
        app.settle()
        type_drawn.clear()
        app.window.grab()
        return " ".join(" ".join(type_drawn).split())

    def missing(step, text):
        figures = figures_in(step)
        assert figures
        return [figure for figure in figures if not re.search(rf"(?<![\d.]){re.escape(figure)}(?!\d)", text)]

    def tally():
        app.settle()
        app.until(lambda: app.frame.seeds and app.frame.seeds.current and app.frame.seeds.count == SEEDS)
        return app.find("Tally").accessibleDescription()

    def play_to_the_end():
        app.press("Space")
        app.until(lambda: app.session.playing)
        app.press("End")

    play_to_the_end()
    assert missing(2, on_screen()) == []
    tallies = [tally()]

    app.press("Home")
    app.press("M")
    captions = []
    while not any("Is it better" in caption for caption in captions):
        app.press("Right")
        captions.append(on_screen())
        assert len(captions) < 12
    story = " ".join(captions)
    assert re.search(r"x₁: [^:]* do not adjust.*x₂: [^:]* adjust the pitch", story)
    assert missing(3, story) == []
    app.press("M")
    app.press("End")
    app.settle()

    app.type("HMCR", "0.5")
    assert missing(4, on_screen()) == []
    tallies.append(tally())
    app.press("Z", CONTROL)
    app.settle()
    assert app.find("HMCR").text() == "0.92"

    app.click("Race another")
    app.settle()
    play_to_the_end()
    assert missing(5, on_screen()) == []

    tallies.append(tally())
    assert "more than luck" in tallies[-1]
    assert missing(6, " ".join(tallies)) == []

    app.click("Study this race")
    app.until(lambda: app.session.scene.view == "compare" and app.session.settled and app.session.frame.at_end)
    app.settle()
    assert missing(7, text_of_table(app.stage.panels["statistics"])) == []
    assert app.find("Runs of each").text() == "30"
    assert app.find("Add a problem").isEnabled()

    app.type("Evaluations", "1200")
    app.settle()
    assert not app.session.frame.at_end
    app.press("Space")
    app.until(lambda: app.session.settled and app.session.frame.at_end)
