"""From a slider's move to what answers it, on the opening scene with its run finished."""

import statistics
import time
from functools import partial

from PySide6.QtCore import QEvent, QEventLoop, QObject, Qt, QTimer

from hsgui.playback.seeds.other_seeds import SEEDS
from hsgui.playback.seeds.survey import STRIP_SEEDS
from hsgui.scene.presets import opening_scene
from tests.benchmarks.bench import full_hd_window, report, show, spin


def answered(frame):
    seeds, strips = frame.seeds, frame.responses.values()
    return {
        "the run": True,
        "200 seeds": seeds.current and seeds.count == SEEDS,
        "all strips": len(strips) == 4 and all(each.current and each.seeds == STRIP_SEEDS for each in strips),
    }


class Screen(QObject):
    """Tells `heard` of each frame that the map and the convergence chart have both brought to the screen."""

    def __init__(self, window):
        super().__init__()
        self.heard, self._stage, self._drawn = lambda frame: None, window.page.stage, {}
        for plot in (self._stage.maps.panes[0].map, self._stage.panels["convergence"].chart):
            self._drawn[plot], plot.draw = None, partial(self._draw, plot, plot.draw)
        window.installEventFilter(self)

    def _draw(self, plot, draw, painter):
        draw(painter)
        self._drawn[plot] = self._stage.frame

    def eventFilter(self, window, event):
        if event.type() != QEvent.Type.UpdateRequest:
            return False
        window.event(event)  # paints all that is due, and sends it to the screen
        first, second = self._drawn.values()
        if first is second is not None:
            self.heard(first)
        return True


def report_times(what, seconds, goal):
    extent = f"{1000 * min(seconds):.0f} to {1000 * max(seconds):.0f}"
    report(f"{what}, median ({extent})", 1000 * statistics.median(seconds), "ms", f"at most {goal}")


def single_moves(session, slider, screen):
    first, times, waiting = {}, {}, QEventLoop()  # polling would compete for the interpreter

    def note(frame):
        for name, done in answered(frame).items():
            if done and frame.scene.configs == session.scene.configs:
                first.setdefault(name, time.perf_counter())
        if len(first) == 3:
            waiting.quit()

    screen.heard = note
    for value in range(105, 900, 20):
        first.clear()
        started = time.perf_counter()
        slider.setValue(value)
        waiting.exec()
        for name, moment in first.items():
            times.setdefault(name, []).append(moment - started)
        spin(0.1)
    for (name, found), goal in zip(times.items(), (16.7, 50, 300), strict=True):
        report_times(f"Slider moved to {name} on the screen", found, goal)


def drag(session, slider, screen):
    """A new value at every frame of a 60 Hz screen."""
    values, moved, waits = [*range(10, 1000, 10), *range(995, 0, -10)], {}, []

    def note(frame):
        if frame.scene.configs in moved:
            waits.append(time.perf_counter() - moved.pop(frame.scene.configs))

    def move():
        if values:
            started, before = time.perf_counter(), session.scene.configs
            slider.setValue(values.pop())
            if session.scene.configs != before:
                moved[session.scene.configs] = started

    mouse = QTimer(interval=16, timerType=Qt.TimerType.PreciseTimer)
    mouse.timeout.connect(move)
    slider.setSliderDown(True)
    screen.heard, began = note, time.perf_counter()
    mouse.start()
    while values:
        spin(0.05)
    seconds = time.perf_counter() - began
    slider.setSliderDown(False)
    report_times("In a drag, each setting to the screen", waits, 16.7)
    report("Settings shown during a drag", len(waits) / seconds, "a second")


with full_hd_window() as window:
    show(window, opening_scene("landscape"))
    window.session.seek_end()
    spin(1)
    parts = window.session, window.page.sections[1].fields["par"].slider, Screen(window)
    single_moves(*parts)
    drag(*parts)
