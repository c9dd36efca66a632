import time
from contextlib import contextmanager


def report(what, figure, unit, goal=""):
    print(f"{what:<68}{figure:>10.3g} {unit:<10}{goal}", flush=True)


def fastest(job, repeats=3):
    """Seconds for the best of a few calls, after one to warm up."""
    job()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        job()
        times.append(time.perf_counter() - started)
    return min(times)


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
    from hsgui.gui.app import application, dispose, share_the_interpreter

    application()
    from hsgui.gui.window import Window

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
