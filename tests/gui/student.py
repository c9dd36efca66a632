"""Using a lesson's web page in Chromium, as a student would."""

import os
import re
import shutil
from contextlib import contextmanager

import pytest
from selenium import webdriver
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import WebDriverWait

PHONE = (375, 667)
LAPTOP = (1280, 720)
_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


@contextmanager
def chromium():
    program = shutil.which("chromium")
    driver = shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    for flag in _FLAGS.split():
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


def visit(browser, path, screen=LAPTOP):
    """Open the page, and return its steps."""
    metrics = {"width": screen[0], "height": screen[1], "deviceScaleFactor": 1, "mobile": screen == PHONE}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    browser.get(path.as_uri())
    return [Section(browser, element) for element in browser.find_elements("css selector", "section")]


def numbers_in(text):
    found = re.findall(r"-?\d[\d,]*(?:\.\d+)?(?:e-?\d+)?", text.replace("−", "-"))
    return [float(each.replace(",", "")) for each in found]


class Section:
    """One step of the page."""

    def __init__(self, browser, element):
        self.browser = browser
        self.element = element

    def __getitem__(self, selector):
        return self.element.find_element("css selector", selector)

    def shows(self, selector):
        return any(each.is_displayed() for each in self.element.find_elements("css selector", selector))

    def press(self, selector, *keys):
        self[selector].send_keys(*keys or [Keys.ENTER])

    def until(self, condition):
        return WebDriverWait(self.browser, 20, 0.02).until(lambda _: condition())

    def picture(self):
        """Return what the canvases hold, once the picture that was asked for is drawn."""
        self.until(lambda: self[".stage"].get_attribute("aria-busy") == "false")
        script = "return [...arguments[0].querySelectorAll('canvas')].map(each => each.toDataURL()).join()"
        return self.browser.execute_script(script, self.element)

    def results(self):
        """Return the table under the slider: for each column's heading, the number in each of its cells."""
        script = """
            const table = arguments[0].querySelector(".outcome table");
            const texts = (row, tag) => [...row.querySelectorAll(tag)].map(cell => cell.innerText);
            return [texts(table.tHead, "th"), [...table.tBodies[0].rows].map(row => texts(row, "td"))];"""
        headings, rows = self.browser.execute_script(script, self.element)
        columns = zip(headings, zip(*rows, strict=True), strict=True)
        return {" ".join(heading.split()): [numbers_in(cell)[0] for cell in cells] for heading, cells in columns}

    def settings(self):
        """Move the slider through all its values with the keyboard, and yield each as it is written."""
        self.press(".setting", Keys.HOME)
        for _ in range(1 + int(self[".setting"].get_attribute("max"))):
            yield self[".value"].text
            self.press(".setting", Keys.RIGHT)

    def download(self, folder):
        """Follow every link of the step, and return the scene's file."""
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)})
        paths = []
        for link in self.element.find_elements("css selector", "a"):
            paths.append(folder / link.get_attribute("download"))
            link.send_keys(Keys.ENTER)
            self.until(lambda: paths[-1].is_file() and paths[-1].stat().st_size)
        return paths[0]
