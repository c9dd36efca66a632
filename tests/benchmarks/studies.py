import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QTimer

import hsgui
from hsgui.commands.compare import findings_of
from hsgui.scene.presets import presets
from tests.benchmarks.bench import fastest, full_hd_window, report, show, spin
from tests.helpers import scene

STUDY = scene('runs = 30\nevaluations = 50000\nproblem = {dim = 30}\nalgorithm = ["hs", "ihs", "ehs", "ghs", "sghs"]')
SWEEP = presets("compare")["HMCR and PAR, as a heat map"]

one, two = (fastest(lambda workers=workers: findings_of(STUDY, workers), 2) for workers in (1, 2))
report("Study: two workers against one", one / two, "times", "at least 1.7")
slow = (lambda x: sum(float(x[0] - step / 1000) ** 2 for step in range(1000)), [(-1, 1)])
with ThreadPoolExecutor(1) as alone:
    one, two = (
        fastest(lambda pool=pool: hsgui.compare(slow, "hs", 40, 3000, seed=1, executor=pool), 1)
        for pool in (alone, None)
    )
report(f"A Python function, {one:.0f} s on one core: all cores against one", one / two, "times", "at least 1.7")
small = replace(STUDY, evaluations=2000, runs=100)
few, many = (fastest(lambda runs=runs: findings_of(replace(small, runs=runs)), 1) for runs in (100, 1000))
report("Study: ten times the runs", many / few, "times", "about 10")
tracemalloc.start()
findings_of(replace(small, runs=1000))
report("Study: peak memory for each run", tracemalloc.get_traced_memory()[1] / 5000 / 1000, "kB")
tracemalloc.stop()

with full_hd_window() as window:
    for name, described, goal in (("5 x 30 runs of 50,000 in 30-D", STUDY, 6), ("20 x 20 sweep of 10 runs", SWEEP, 2)):
        show(window, described)
        beats, timer = [time.perf_counter()], QTimer(interval=5)
        timer.timeout.connect(lambda beats=beats: beats.append(time.perf_counter()))
        timer.start()
        window.session.play()
        while window.session.playing:
            spin(0.02)
        timer.stop()
        report(f"In the window: {name}", beats[-1] - beats[0], "s", f"at most {goal}")
        report("  longest pause of the window meanwhile", 1000 * max(b - a for a, b in pairwise(beats)), "ms")
