import time

import hsgui
from hsgui.scene.presets import opening_scene
from tests.benchmarks.bench import fastest, full_hd_window, report, show, spin, spin_until

seconds = fastest(lambda: hsgui.variance_growth(hms=10, runs=2000, generations=100, seed=1))
report("Variance lab: 2,000 runs of 100 generations", 1000 * seconds, "ms", "at most 100")
with full_hd_window() as window:
    show(window, opening_scene("variance"))
    slider, plot, times = window.page.sections[2].fields["k"].slider, window.page.stage.panels["variance"].chart, []
    painted, draw = [], plot.draw
    plot.draw = lambda painter: (draw(painter), painted.append(time.perf_counter()))
    for value in range(100, 700, 6):
        painted.clear()
        started = time.perf_counter()
        slider.setValue(value)
        spin_until(lambda: painted)
        times.append(painted[0] - started)
        spin(0.016)
    report("Variance lab: slider moved to theory painted, median", 1000 * sorted(times)[50], "ms", "at most 16.7")
