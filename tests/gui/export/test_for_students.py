"""A lesson's web page, in a real browser, and its handout."""

import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QFileDialog
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import WebDriverWait

import hsgui
from hsgui.cli import main
from hsgui.gui.export.lesson import web_page
from tests.gui.student import chromium

pytestmark = pytest.mark.slow  # they start a browser

TRAP = "</script><script>document.title='run'</script><b>"
LESSON = f"""
title = "{TRAP}"
[[step]]
title = "First {TRAP}"
text = "It costs $5 or $10, and $x_1$ is a formula."
math = '\\frac{{a}}{{b}}'
question = "Which wins?"
answer = "The second, surely."
notes = "Tell the joke."
hide = ["names"]
[step.scene]
title = "{TRAP}"
seed = 31
evaluations = 62
algorithm = ["hs", "ehs"]
display = {{panels = ["map", "tally"]}}
[[step]]
kind = "recap"
points = ["A point"]
"""


@pytest.fixture(scope="module")
def lesson(tmp_path_factory, qapp):
    path = tmp_path_factory.mktemp("lesson") / "own.toml"
    path.write_text(LESSON, encoding="utf-8")
    return path


def rendered(lesson, name, *flags):
    assert main(["render", "--lesson", str(lesson), "-o", str(lesson.with_name(name)), *flags]) == 0
    return lesson.with_name(name)


@pytest.fixture(scope="module")
def page(lesson):
    return rendered(lesson, "own.html")


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.mark.parametrize("width", [1200, 375])
def test_the_page_plays_scrubs_and_keeps_its_answer_back(browser, page, width):
    metrics = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width < 500}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    browser.get(page.as_uri())
    wait = WebDriverWait(browser, 20, 0.05)

    def find(selector):
        return browser.find_element("css selector", selector)

    def picture():
        return browser.execute_script("return document.querySelectorAll('canvas')[1].toDataURL()")

    wait.until(lambda _: "A: best f" in find(".said").text)
    before, opening = find("body").text, picture()
    assert (browser.title, find("h2").text) == (TRAP, f"First {TRAP}")
    assert "It costs $5 or $10" in before
    assert not any(words in before for words in ("surely", "EHS"))
    assert browser.execute_script("return [...document.images].map(image => image.naturalWidth > 0)") == [True, True]
    assert browser.execute_script("return document.documentElement.scrollWidth") <= width
    assert min(each.size["width"] for each in browser.find_elements("css selector", "[data-panel=map]")) > 160

    find(".play").click()
    wait.until(lambda _: "evaluation 5 of" not in find(".said").text)
    find("input").send_keys(Keys.END)
    best = hsgui.optimize(hsgui.problem("rastrigin"), max_evals=62, seed=31).fun
    wait.until(lambda _: "62 of 62" in find(".said").text and f"B: best f = {best:.4g}" in find(".said").text)
    assert picture() != opening
    find("input").send_keys(Keys.HOME)
    wait.until(lambda _: picture() == opening)

    find(".reveal").click()
    wait.until(lambda _: "EHS: best f" in find(".said").text)
    assert all(words in find("body").text for words in ("The second, surely.", "seed 31", "HMCR 0.99"))
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0


def test_notes_are_left_out_of_the_page(page):
    assert "joke" not in page.read_text(encoding="utf-8")


def test_a_page_with_less_room_has_fewer_pictures(lesson, page, monkeypatch):
    monkeypatch.setattr(web_page, "_FOR_PICTURES", page.stat().st_size // 3)
    assert rendered(lesson, "small.html").stat().st_size < page.stat().st_size / 2.5


@pytest.mark.parametrize("answers", [False, True])
def test_the_handout(lesson, answers):
    (sheet,) = PdfReader(rendered(lesson, "own.pdf", *["--answers"] * answers)).pages
    text = " ".join(sheet.extract_text().split())
    assert all(words in text for words in (TRAP, "Which wins?", "seed 31"))
    assert ["surely" in text, "EHS" in text, "joke" in text] == [answers, answers, False]
    assert max(each.image.width for each in sheet.images) == 1200


def test_the_menu_writes_the_open_lesson(app, lesson, tmp_path):
    app.window.lessons.open(lesson)
    app.window.menus.named["lesson-as-answers"].trigger()
    app.window.findChild(QFileDialog).fileSelected.emit(str(tmp_path / "a.pdf"))
    app.window.findChild(QFileDialog).close()
    app.until(lambda: not app.window.exports.busy)
    assert "surely" in PdfReader(tmp_path / "a.pdf").pages[0].extract_text()


@pytest.mark.parametrize(
    ("words", "cause"), [("-o a.png", ".html or .pdf"), ("-o a.html --answers", "--answers is not")]
)
def test_a_wrong_request_is_refused(words, cause, capsys):
    assert main(["render", "--lesson", "1", *words.split()]) == 2
    assert cause in capsys.readouterr().err
