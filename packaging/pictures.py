"""Regenerate the pictures that the project ships: `.venv/bin/python packaging/pictures.py [SET ...]`.

The sets are `thumbnails`, `readme` and `getting-started`; by default it makes them all. It needs no display.
"""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from hsgui.gui.controls import thumbnails
from hsgui.gui.export.render_command import render
from hsgui.gui.export.renderer import as_pillow
from hsgui.gui.plots.base.rank_colours import LEVELS
from hsgui.gui.plots.designs.registry import DRAWINGS
from hsgui.gui.runtime.application import application, dispose, share_the_interpreter
from hsgui.gui.runtime.job import Job
from hsgui.gui.session.session import Session
from hsgui.gui.window.window import Window
from hsgui.playback.seeds.other_seeds import SEEDS
from hsgui.playback.seeds.survey import STRIP_SEEDS
from hsgui.problems.builtin import bbob
from hsgui.problems.builtin.catalogue import FUNCTIONS
from hsgui.scene.presets import opening_scene
from hsgui.scene.reading import scene_from

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
POLL_MS = 400


class Screenshot(NamedTuple):
    """One of the README's pictures: a workspace's opening scene, at a position on its timeline."""

    view: str
    theme: str
    position: int


SCREENSHOTS = (
    Screenshot(view="landscape", theme="light", position=46),
    Screenshot(view="niching", theme="dark", position=15_002),
    Screenshot(view="variance", theme="light", position=60),
    Screenshot(view="compare", theme="dark", position=0),
)
EARLY_IN_THE_RUN = 46  # evaluations
STEPS_TO_PITCH_ADJUSTMENT = 8  # in slow motion, from the start of the opening scene
# The seed is one whose first two generations show every rule, and a point that is kept and one that is not.
IMPROVISATION = {
    "seed": 162,
    "problem": {"name": "sphere", "bounds": [-5, 5]},
    "algorithm": {"name": "hs", "hms": 6, "hmcr": 0.7, "par": 0.5, "bw": 1.5},
}
RACE = {
    "evaluations": 520,
    "problem": "himmelblau",
    "algorithm": [{"name": "ehs", "hms": 20, "hmcr": 0.92, "par": 0.5}, {"name": "crowding", "hms": 20, "bw": "6%"}],
}


def wait_for(condition: Callable[[], bool]) -> None:
    """Let the window work until the condition holds."""
    while True:
        loop = QEventLoop()
        QTimer.singleShot(POLL_MS, loop.quit)
        loop.exec()
        if condition():
            return


def has_all_seeds(session: Session) -> bool:
    """Return whether the tally and every slider's green band are complete, or the scene has none."""
    frame = session.frame
    assert frame is not None
    if frame.seeds is None:
        return True
    bands = [each for each in frame.responses.values() if each.current and each.seeds == STRIP_SEEDS]
    return frame.seeds.count == SEEDS and len(bands) == len(session.scene.settings())


def wait_until_still(window: Window) -> None:
    """Wait until nothing in the window is moving or being computed."""
    session = window.session
    wait_for(lambda: session.settled and not session.playing and not session.slow_motion.is_moving)
    wait_for(lambda: has_all_seeds(session))
    wait_for(lambda: not any(job.pending for job in window.findChildren(Job)))


@contextmanager
def open_window(width: int, height: int) -> Iterator[Window]:
    window = Window()
    share_the_interpreter(window)
    window.resize(width, height)
    window.show()
    try:
        yield window
    finally:
        window.close()
        window.session.worker.wait()
        dispose(window)


def make_thumbnails() -> None:
    """Write the gallery's small map of each function."""
    mapped = [name for name in FUNCTIONS if name not in DRAWINGS]  # the gallery draws the designs itself
    for name in (*mapped, *bbob.NAMES):
        levels = np.nan_to_num(thumbnails.sampled(name), nan=1) * (LEVELS - 1)
        Image.fromarray(levels.astype(np.uint8)).save(thumbnails.shipped(name), optimize=True)


def make_readme_pictures() -> None:
    """Write a screenshot of each workspace, and the two films."""
    with open_window(1440, 860) as window:
        for shot in SCREENSHOTS:
            window.choose_theme(shot.theme)
            window.session.open(replace(opening_scene(shot.view), position=shot.position))
            if shot.view == "compare":
                window.session.play()
            wait_until_still(window)
            window.grab().save(str(IMAGES / f"{shot.view}.png"))
    render(scene_from(IMPROVISATION), IMAGES / "improvisation.gif", {"size": "1000x620", "to": "8"})
    render(scene_from(RACE), IMAGES / "race.gif", {"size": "1100x500", "seconds": "10", "fps": "10"})


def use_menu(window: Window, *actions: str) -> None:
    """Trigger the menus' actions of those names in turn."""
    for name in actions:
        window.menus.named[name].trigger()
        wait_for(lambda: window.session.settled)


def type_into(window: Window, field_name: str, text: str) -> None:
    (field,) = [
        each for each in window.findChildren(QLineEdit) if each.accessibleName() == field_name and each.isVisible()
    ]
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


def save_small_screenshot(window: Window, name: str) -> None:
    """Save the window in 256 colours, which keeps the file small."""
    wait_until_still(window)
    picture = as_pillow(window.grab().toImage()).convert("RGB")
    picture = picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=3, dither=Image.Dither.NONE)
    picture.save(IMAGES / f"{name}.png", optimize=True)


def make_getting_started_pictures() -> None:
    """Follow the steps of docs/getting-started.md, and save the window after each."""
    with open_window(1280, 760) as window:
        window.choose_theme("light")
        window.session.open(replace(opening_scene("landscape"), position=EARLY_IN_THE_RUN))
        save_small_screenshot(window, "start-run")

        use_menu(window, "rewind")
        window.session.set_slow_motion(True)
        for _ in range(STEPS_TO_PITCH_ADJUSTMENT):
            use_menu(window, "forward")
            wait_for(lambda: not window.session.slow_motion.is_moving)
        save_small_screenshot(window, "start-slow-motion")

        use_menu(window, "slow-motion", "end")
        type_into(window, "HMCR", "0.5")
        save_small_screenshot(window, "start-parameter")

        use_menu(window, "undo", "race", "end")
        save_small_screenshot(window, "start-race")

        use_menu(window, "study")
        save_small_screenshot(window, "start-study")


SETS = {"thumbnails": make_thumbnails, "readme": make_readme_pictures, "getting-started": make_getting_started_pictures}


def main() -> None:
    names = sys.argv[1:] or list(SETS)
    if not set(names) <= set(SETS):
        sys.exit(f"The sets of pictures are {', '.join(SETS)}.")
    application(offscreen=True)
    for name in names:
        with tempfile.TemporaryDirectory() as settings:
            os.environ["HSGUI_SETTINGS"] = settings
            SETS[name]()


if __name__ == "__main__":
    main()
