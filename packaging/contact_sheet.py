"""Every slide at its start and its end: `.venv/bin/python packaging/contact_sheet.py FOLDER [LESSON ...]`.

It presents each lesson with Page Down alone, at each size, and writes one sheet for each. It needs no display.
"""

import os
import sys
import tempfile
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QEventLoop, QTimer

from hsgui.gui.export.renderer import as_pillow
from hsgui.gui.plots.motion import MotionClock
from hsgui.gui.runtime.application import application, dispose, share_the_interpreter
from hsgui.gui.runtime.job import Job
from hsgui.gui.teaching.guide import Next
from hsgui.gui.window.window import Window
from hsgui.scene.course import find_lesson, shipped
from hsgui.scene.other_seeds import SEEDS

SIZES = ((1024, 768), (1920, 1080))


def settle(window: Window) -> None:
    session, calm = window.session, 0
    while calm < 3:
        loop = QEventLoop()
        QTimer.singleShot(40, loop.quit)
        loop.exec()
        seeds = session.frame.seeds if session.frame else None
        counted = seeds is None or bool(session.hidden) or (seeds.current and seeds.count == SEEDS)
        busy = any(job.pending for job in window.findChildren(Job)) or any(
            each.is_moving for each in window.findChildren(MotionClock)
        )
        calm = calm + 1 if session.settled and counted and not session.playing and not busy else 0


def sheet(window: Window, name: str) -> Image.Image:
    guide, presenter, lesson = window.lessons.guide, window.presenting.presenter, find_lesson(name)
    assert presenter is not None
    width, height = presenter.width() + 8, presenter.height() + 8
    whole = Image.new("RGB", (2 * width, len(lesson.steps) * height), "grey")
    guide.begin(lesson)
    for index in range(len(lesson.steps)):
        guide.go_to(index)
        for column in range(2):
            while column and guide.coming in (Next.PLAY, Next.END, Next.ANSWER):
                guide.advance()
            settle(window)
            whole.paste(as_pillow(presenter.grab().toImage()), (column * width + 4, index * height + 4))
    return whole


def main(folder: str, *names: str) -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as settings:
        os.environ["HSGUI_SETTINGS"] = settings
        application(offscreen=True)
        window = Window()
        share_the_interpreter(window)
        window.show()
        window.present()
        presenter = window.presenting.presenter
        assert presenter is not None
        for width, height in SIZES:
            presenter.showNormal()
            presenter.resize(width, height)
            settle(window)
            for name in names or shipped():
                sheet(window, name).save(Path(folder, f"{Path(name).stem}-{width}x{height}.png"), compress_level=1)
        window.close()
        window.session.worker.wait()
        dispose(window)


if __name__ == "__main__":
    main(*sys.argv[1:] or sys.exit(__doc__))
