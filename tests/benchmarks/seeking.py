"""From asking for a position to its frame being painted, in a run that has been played."""

import random
import time

from tests.benchmarks.bench import full_hd_window, report, show, spin, spin_until
from tests.helpers import scene

with full_hd_window() as window:
    session = window.session
    for generations, dim, goal in ((10**6, 2, 100), (10**6, 30, 100), (10**7, 2, 200), (10**7, 30, 200)):
        show(window, scene(f"evaluations = {generations}\nposition = {generations}\nproblem = {{dim = {dim}}}"))
        times = []
        for position in random.Random(1).sample(range(generations), 40):
            started = time.perf_counter()
            session.seek(position)
            spin_until(lambda: session.settled)
            spin(0)
            times.append(time.perf_counter() - started)
        report(f"Slowest of 40 seeks, {generations:,} generations, {dim}-D", 1000 * max(times), "ms", f"at most {goal}")
