"""Regenerate every picture that the project ships: `.venv/bin/python packaging/pictures.py`. It needs no display."""

import os
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtCore import QEventLoop, QTimer

from hsgui.gui.controls import thumbnails
from hsgui.gui.export.command import render
from hsgui.gui.plots.base.backdrop import LEVELS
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
SHOTS = {"landscape": ("light", 46), "niching": ("dark", 15_002), "variance": ("light", 60), "compare": ("dark", 0)}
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
    while True:
        loop = QEventLoop()
        QTimer.singleShot(400, loop.quit)
        loop.exec()
        if condition():
            return


def is_surveyed(session: Session) -> bool:
    frame = session.frame
    assert frame is not None
    done = [each for each in frame.responses.values() if each.current and each.seeds == STRIP_SEEDS]
    return frame.seeds is None or (frame.seeds.count == SEEDS and len(done) == len(session.scene.settings()))


def screenshots() -> None:
    window = Window()
    share_the_interpreter(window)
    window.resize(1440, 860)
    window.show()
    session = window.session
    for view, (theme, position) in SHOTS.items():
        window.choose_theme(theme)
        session.open(replace(opening_scene(view), position=position))
        if view == "compare":
            session.play()
        wait_for(lambda: session.settled and not session.playing)
        wait_for(lambda: is_surveyed(session))
        wait_for(lambda: not any(job.pending for job in window.findChildren(Job)))
        window.grab().save(str(IMAGES / f"{view}.png"))
    window.close()
    session.worker.wait()
    dispose(window)


def main() -> None:
    mapped = [name for name in FUNCTIONS if name not in DRAWINGS]  # the gallery draws the designs itself
    for name in (*mapped, *bbob.NAMES):
        levels = np.nan_to_num(thumbnails.sampled(name), nan=1) * (LEVELS - 1)
        Image.fromarray(levels.astype(np.uint8)).save(thumbnails.shipped(name), optimize=True)
    with tempfile.TemporaryDirectory() as settings:
        os.environ["HSGUI_SETTINGS"] = settings
        application(offscreen=True)
        screenshots()
        render(scene_from(IMPROVISATION), IMAGES / "improvisation.gif", {"size": "1000x620", "to": "8"})
        render(scene_from(RACE), IMAGES / "race.gif", {"size": "1100x500", "seconds": "10", "fps": "10"})


if __name__ == "__main__":
    main()
