"""Closing at awkward moments, memory in long runs, and the largest settings."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.bench import full_hd_window, report, show, spin_until

MOMENTS = ("compiling", "playing", "study", "export", "presenting")
LAUNCHES = 50


def close_during(moment, delay):
    """Run the real app, and print the time at which its window is closed."""
    from PySide6.QtCore import QTimer

    from hsgui.cli import main
    from hsgui.gui.window.window import Window
    from tests.helpers import scene

    def act(window):
        window.session.open(
            scene("runs = 1000\nevaluations = 1e7" if moment == "study" else 'evaluations = 1e9\nspeed = "max"')
        )
        if moment == "export":
            start_export(window, Path(os.environ["HSGUI_SETTINGS"]) / "film.gif")
        if moment == "presenting":
            window.present()
        window.session.play()
        QTimer.singleShot(delay, lambda: (print(time.time(), flush=True), window.close()))

    real_show = Window.show
    Window.show = lambda window: (real_show(window), QTimer.singleShot(900, lambda: act(window)))
    sys.exit(main([]))


def start_export(window, path):
    from PySide6.QtWidgets import QFileDialog

    spin_until(lambda: window.session.settled)
    window.exports.begin("film")
    window.exports.film_dialog._confirm()
    window.findChild(QFileDialog).fileSelected.emit(str(path))
    assert window.exports.busy


def play_to_the_end(generations):
    from tests.helpers import scene

    with full_hd_window() as window:
        show(window, scene(f'evaluations = {generations}\nspeed = "max"'))
        window.session.play()
        spin_until(lambda: not window.session.playing)
        print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)


def child(*arguments, **variables):
    command = [sys.executable, "-m", __spec__.name, *map(str, arguments)]
    return subprocess.run(command, env=os.environ | variables, capture_output=True, text=True, timeout=60)


def launches():
    clean, slowest = 0, 0.0
    for number in range(LAUNCHES):
        moment = MOMENTS[number % len(MOMENTS)]
        with tempfile.TemporaryDirectory() as folder:
            cache = {"HSGUI_CACHE": f"{folder}/cache"} if moment == "compiling" else {}
            ended = child("close", moment, 20 + 23 * number, HSGUI_SETTINGS=folder, **cache)
            slowest = max(slowest, time.time() - float(ended.stdout or "nan"))
            if ended.returncode or "Traceback" in ended.stderr or list(Path(folder).glob(".hsgui-*")):
                print(moment, ended.returncode, ended.stderr[-600:])
            else:
                clean += 1
    report(f"Clean exits, of {LAUNCHES} closes at awkward moments", clean, "", f"all {LAUNCHES}")
    report("Slowest exit after closing", slowest, "s", "at most 2")


def largest_settings():
    from tests.benchmarks.frames import FLAT_OUT, frame_rate
    from tests.helpers import scene

    with full_hd_window() as window:
        for name, text in (
            ("1,000 variables", "problem = {dim = 1000}"),
            ("A memory of 10,000", "algorithm = {hms = 10000}"),
            ("Both at once", "problem = {dim = 1000}\nalgorithm = {hms = 10000}"),
        ):
            show(window, scene(FLAT_OUT + text))
            report(f"{name}, flat out", frame_rate(window.session, window.page.stage), "frames/s")


if sys.argv[1:2] == ["close"]:
    close_during(sys.argv[2], int(sys.argv[3]))
elif sys.argv[1:]:
    play_to_the_end(int(sys.argv[1]))
else:
    short, long = (float(child(generations).stdout) for generations in (10**6, 10**7))
    report("Extra peak memory, ten million generations against one", long - short, "MB", "at most 100")
    largest_settings()
    launches()
