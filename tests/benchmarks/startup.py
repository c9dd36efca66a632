"""From starting the process to the window's first paint, with an empty kernel cache and then a full one."""

import os
import subprocess
import sys
import tempfile
import time

from tests.benchmarks.bench import report


def launch_and_time(started):
    from PySide6.QtCore import QTimer

    from hsgui.cli import main
    from hsgui.gui.window.window import Window

    beats = []

    def painted(window, event):
        if not beats:
            beats.append(time.time())
            timer = QTimer(window, interval=5)
            timer.timeout.connect(lambda: beat(window))
            timer.start()

    def beat(window):
        beats.append(time.time())
        if window.session.settled and window.isVisible():
            print(beats[0] - started, beats[-1] - started, max(map(float.__sub__, beats[1:], beats)), flush=True)
            window.close()

    Window.paintEvent = painted
    main([])


if sys.argv[1:]:
    launch_and_time(float(sys.argv[1]))
else:
    with tempfile.TemporaryDirectory() as cache:
        for name, goal in (("First start", 3), ("Warm start", 2)):
            command = [sys.executable, "-m", __spec__.name, str(time.time())]
            output = subprocess.check_output(command, env=os.environ | {"HSGUI_CACHE": cache})
            window, ready, stall = map(float, output.split())
            report(f"{name}: window painted", window, "s", f"at most {goal}")
            report(f"{name}: ready to play", ready, "s")
            report(f"{name}: longest pause of the window until then", 1000 * stall, "ms")
