"""Draw every step of a lesson at its start, its middle and its answer, from the real presenter. It needs no display.

Each lesson and size gets one sheet, with a row for each step. A staged step also shows its middle stage.
"""

import argparse
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QEventLoop, QTimer

from hsgui.gui.export.renderer import as_pillow
from hsgui.gui.plots.base.motion import MotionClock
from hsgui.gui.runtime.application import application, dispose, share_the_interpreter
from hsgui.gui.runtime.job import Job
from hsgui.gui.teaching.guide import Next
from hsgui.gui.window.window import Window
from hsgui.lessons.course import find_lesson, shipped
from hsgui.playback.seeds.other_seeds import SEEDS

SIZES = ("1024x768", "1280x720", "1920x1080")
_BORDER = 4
_RUN_UP = 0.45  # the share of a run that is skipped, before it is played on to its middle
_LONGEST_PLAY_SECONDS = 1.0

Pictures = dict[str, Image.Image]  # of one step, by the name of the moment


def wait_until(condition: Callable[[], object]) -> None:
    """Run the event loop until the condition holds."""
    while True:
        loop = QEventLoop()
        QTimer.singleShot(30, loop.quit)
        loop.exec()
        if condition():
            return


def is_at_rest(window: Window) -> bool:
    """Return whether the picture is complete: nothing moves, and every seed is counted."""
    session = window.session
    seeds = session.frame.seeds if session.frame else None
    is_counted = seeds is None or bool(session.hidden) or (seeds.current and seeds.count == SEEDS)
    is_working = any(job.pending for job in window.findChildren(Job))
    is_moving = any(clock.is_moving for clock in window.findChildren(MotionClock))
    return session.settled and is_counted and not (session.playing or is_working or is_moving)


def settle(window: Window) -> None:
    """Wait for the picture to be complete, and for the panels that are drawn last."""
    for _ in range(4):
        wait_until(lambda: is_at_rest(window))


def photograph(window: Window) -> Image.Image:
    """Return the slide as it is now."""
    assert window.presenting.presenter is not None
    return as_pillow(window.presenting.presenter.grab().toImage())


def click_through_stages(window: Window) -> Iterator[Image.Image]:
    """Press Page Down for each stage of the step, and yield its picture."""
    guide = window.lessons.guide
    window.session.set_smooth(False)  # each stage is then at rest at once
    while guide.coming is Next.STAGE:
        guide.advance()
        settle(window)
        yield photograph(window)
    window.session.set_smooth(True)


def play_to_middle(window: Window) -> None:
    """Press Page Down, and return in the middle of the run, while it is still playing."""
    session = window.session
    assert session.frame is not None
    start = session.frame.position
    window.lessons.guide.advance()
    if "film" not in session.scene.exports:  # a study cannot skip ahead
        wait_until(
            lambda: not session.playing or (session.frame and 2 * session.frame.position >= session.frame.last > 0)
        )
        return
    length = session.frame.last - start
    session.seek(start + int(_RUN_UP * length))
    wait_until(lambda: session.settled)
    deadline = time.monotonic() + _LONGEST_PLAY_SECONDS
    wait_until(lambda: session.scene.position >= start + length / 2 or time.monotonic() > deadline)


def pictures_of_step(window: Window, index: int, every_stage: bool) -> Pictures:
    """Present one step with Page Down, and photograph it on the way."""
    guide = window.lessons.guide
    guide.go_to(index)
    settle(window)
    pictures = {"start": photograph(window)}
    stages = list(click_through_stages(window))
    for number, picture in enumerate(stages):
        if every_stage or number == len(stages) // 2:
            pictures[f"stage{number + 1:02}"] = picture
    if guide.coming is Next.PLAY:
        play_to_middle(window)
        pictures["middle"] = photograph(window)
    while guide.coming in (Next.END, Next.ANSWER):
        guide.advance()
    if guide.revealed or len(pictures) > 1:
        settle(window)
        pictures["answer"] = photograph(window)
    return pictures


def sheet(steps: list[Pictures]) -> Image.Image:
    """Paste the pictures together, with a row for each step."""
    width = steps[0]["start"].width + 2 * _BORDER
    height = steps[0]["start"].height + 2 * _BORDER
    whole = Image.new("RGB", (max(map(len, steps)) * width, len(steps) * height), "grey")
    for row, pictures in enumerate(steps):
        for column, picture in enumerate(pictures.values()):
            whole.paste(picture, (column * width + _BORDER, row * height + _BORDER))
    return whole


def draw_lesson(window: Window, name: str, size: str, options: argparse.Namespace) -> None:
    """Write the lesson's sheet, or its separate pictures, at the presenter's present size."""
    lesson = find_lesson(name)
    window.lessons.guide.begin(lesson)
    numbers = [number for number in range(1, len(lesson.steps) + 1) if not options.step or number in options.step]
    steps = {number: pictures_of_step(window, number - 1, options.every_stage) for number in numbers}
    stem = f"{Path(name).stem}-{size}"
    if options.separate:
        for number, pictures in steps.items():
            for moment, picture in pictures.items():
                picture.save(options.folder / f"{stem}-{number:02}-{moment}.png", compress_level=1)
    elif steps:
        sheet(list(steps.values())).save(options.folder / f"{stem}.png", compress_level=1)


def width_and_height(text: str) -> tuple[int, int]:
    """Read a size such as 1280x720."""
    width, height = text.split("x")
    return int(width), int(height)


def read_options() -> argparse.Namespace:
    """Read the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the pictures go")
    parser.add_argument("lessons", nargs="*", help="names, numbers or files (default: every shipped lesson)")
    parser.add_argument(
        "--size", action="append", type=width_and_height, help=f"may be repeated (default: {', '.join(SIZES)})"
    )
    parser.add_argument("--step", action="append", type=int, help="only this step, counted from 1; may be repeated")
    parser.add_argument("--every-stage", action="store_true", help="draw every stage, not only the middle one")
    parser.add_argument("--separate", action="store_true", help="write each picture to a file of its own")
    return parser.parse_intermixed_args()


def main() -> None:
    """Draw the lessons that the command line asks for."""
    options = read_options()
    options.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as settings:
        os.environ["HSGUI_SETTINGS"] = settings
        application(offscreen=True)
        window = Window()
        share_the_interpreter(window)
        window.show()
        window.present()
        presenter = window.presenting.presenter
        assert presenter is not None
        try:
            for width, height in options.size or map(width_and_height, SIZES):
                presenter.showNormal()
                presenter.resize(width, height)
                settle(window)
                for name in options.lessons or shipped():
                    draw_lesson(window, name, f"{width}x{height}", options)
        finally:
            window.close()
            window.session.worker.wait()
            dispose(window)


if __name__ == "__main__":
    main()
