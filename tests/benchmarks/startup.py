"""From starting the process to the window's first paint, with an empty kernel cache and then a full one."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from tests.benchmarks.bench import report


def launch_and_time(started):
    from PySide6.QtCore import QTimer

    from hsgui.cli import main
    from hsgui.gui.window.window import Window

    beats, chosen, waiting = [], [], []

    def painted(window, event):
        if not beats:
            beats.append(time.time())
            timer = QTimer(window, interval=5)
            timer.timeout.connect(lambda: beat(window))
            timer.start()

    def beat(window):
        beats.append(time.time())
        session = window.session
        if not (session.settled and window.isVisible()):
            return
        from hsgui.algorithms.registry import ALGORITHMS  # only now, so that the start's own order is kept
        from hsgui.engine.plan import AlgorithmConfig

        if not chosen:
            print(beats[0] - started, beats[-1] - started, max(map(float.__sub__, beats[1:], beats)), flush=True)
            waiting.extend(reversed(ALGORITHMS))
        chosen.append(time.time())
        if waiting:  # each is chosen and taken 20 evaluations on, before its kernel can be ready
            config = AlgorithmConfig.to_watch(waiting.pop(0))
            session.edit(replace(session.scene, configs=(config,), position=config.hms + 20))
        else:
            print(max(map(float.__sub__, chosen[1:], chosen)), flush=True)
            window.close()

    Window.paintEvent = painted
    main([])


if sys.argv[1:]:
    launch_and_time(float(sys.argv[1]))
else:
    subprocess.run([sys.executable, "-m", "hsgui", "compile"], check=True, capture_output=True)
    for name in ("First", "Warm"):
        with tempfile.TemporaryDirectory() as folder:
            cache = {"HSGUI_CACHE": f"{folder}/window"} if name == "First" else {}
            environment = os.environ | cache | {"HSGUI_SETTINGS": folder}
            output = subprocess.check_output([sys.executable, "-m", __spec__.name, str(time.time())], env=environment)
            window, ready, stall, choice = map(float, output.split())
            report(f"{name} start: window painted", window, "s")
            report("  ready to play", ready, "s", "the first at most twice the warm")
            report("  longest pause of the window until then", 1000 * stall, "ms")
            report("  slowest choice of an algorithm", choice, "s", "at most 1")
            (scene := Path(folder, "scene.toml")).write_text('algorithm = "ehs"')
            environment |= dict.fromkeys(cache, f"{folder}/render")
            command, started = ["-m", "hsgui", "render", scene, "-o", scene.with_suffix(".png")], time.time()
            subprocess.run([sys.executable, *command], env=environment, check=True, capture_output=True)
            report(f"{name} render", time.time() - started, "s", "the first at most twice the warm")
