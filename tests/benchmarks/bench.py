import statistics
import time
from contextlib import contextmanager


def report(what, figure, unit, goal=""):
    print(f"{what:<68}{figure:>10.3g} {unit:<10}{goal}", flush=True)


def timed(job):
    started = time.perf_counter()
    job()
    return time.perf_counter() - started


def fastest(job, repeats=3):
    """Seconds for the best of a few calls, after one to warm up."""
    job()
    return min(timed(job) for _ in range(repeats))


def side_by_side(first, second, rounds=15):
    """How many times as long `first` takes as `second`: the median of alternate calls, so that busy spells hit both."""
    return statistics.median([timed(first) / timed(second) for _ in range(1 + rounds)][1:])


def spin(seconds):
    from PySide6.QtCore import QEventLoop, QTimer

    loop = QEventLoop()
    QTimer.singleShot(round(seconds * 1000), loop.quit)
    loop.exec()


def spin_until(condition):
    while not condition():
        spin(0.001)


@contextmanager
def full_hd_window():
    from hsgui.gui.runtime.application import application, dispose, share_the_interpreter

    application()
    from hsgui.gui.window.window import Window

    window = Window()
    share_the_interpreter(window)
    window.resize(1920, 1080)
    window.show()
    yield window
    window.close()
    window.session.worker.wait()
    dispose(window)


def show(window, scene):
    window.session.open(scene)
    spin_until(lambda: window.session.settled)
    spin(1.5)
