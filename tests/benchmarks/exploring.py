"""From a slider's move to what answers it, on the opening scene with its run finished."""

import statistics
import time

from hsgui.scene.other_seeds import SEEDS
from hsgui.scene.presets import opening_scene
from hsgui.scene.survey import STRIP_SEEDS
from tests.benchmarks.bench import full_hd_window, report, show, spin, spin_until


def answered(frame):
    seeds, strips = frame.seeds, frame.responses.values()
    return {
        "the run": True,
        "200 seeds": seeds.current and seeds.count == SEEDS,
        "all strips": len(strips) == 4 and all(each.current and each.seeds == STRIP_SEEDS for each in strips),
    }


with full_hd_window() as window:
    show(window, opening_scene("landscape"))
    session, stage = window.session, window.page.stage
    session.seek_end()
    spin(1)
    slider, chart = window.page.sections[1].fields["par"].slider, stage.panels["convergence"].chart
    draw, first, times = chart.draw, {}, {}

    def paint(painter):
        draw(painter)
        if stage.frame.scene.entrants == session.scene.entrants:
            for name, done in answered(stage.frame).items():
                if done:
                    first.setdefault(name, time.perf_counter())

    chart.draw = paint
    for value in range(105, 900, 20):
        first.clear()
        started = time.perf_counter()
        slider.setValue(value)
        spin_until(lambda: len(first) == 3)
        for name, moment in first.items():
            times.setdefault(name, []).append(1000 * (moment - started))
        spin(0.1)
    for (name, found), goal in zip(times.items(), (16.7, 50, 300), strict=True):
        extent = f"{min(found):.0f} to {max(found):.0f}"
        report(f"Slider moved to {name} painted, median ({extent})", statistics.median(found), "ms", f"at most {goal}")

    shown = set()
    chart.draw = lambda painter: (draw(painter), shown.add(stage.frame.scene.entrants))
    started = time.perf_counter()
    for value in (*range(0, 1000, 10), *range(995, 0, -10)):
        slider.setValue(value)
        spin(0.004)
    report("Settings painted during a drag", len(shown) / (time.perf_counter() - started), "a second")
