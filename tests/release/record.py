"""Record a release in a new folder beside this file: `python tests/release/record.py CHECKOUT FOLDER_NAME`.

hsgui is imported only inside functions, once the checkout is first on the path.
"""

import argparse
import json
import multiprocessing
import os
import shutil
import sys
import traceback
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import stored
import tomli_w
from stored import HERE

LAST_SCENES = ("race", "study", "variance", "niching")  # one of each view; the window is closed on the last
COMMANDS = {
    "run": "run {typed}/formula.toml",
    "png": "render {typed}/race.toml -o {out}/a.png --size 640x400 --theme dark",
    "svg": "render {typed}/variance.toml --output {out}/a.svg",
    "pdf": "render {typed}/variance.toml -o {out}/a.pdf",
    "gif": "render {typed}/formula.toml -o {out}/a.gif --size 480x320 --theme light --from 20 --to 200 --seconds 1 "
    "--fps 3",
    "mp4": "render {typed}/variance.toml -o {out}/a.mp4 --size 480x320 --seconds 1 --fps 2",
    "python": "render {typed}/race.toml -o {out}/a.py",
    "generations": "render {typed}/formula.toml -o {out}/a.csv",
    "variance-csv": "render {typed}/variance.toml -o {out}/a.csv",
    "memory": "render {typed}/race.toml -o {out}/a.csv --memory",
    "compare": "compare {typed}/study.toml --runs 4 --workers 2 --csv {out}/summary.csv --runs-csv {out}/runs.csv "
    "--curves-csv {out}/curves.csv --latex {out}/a.tex",
    "reproduce-lists": "reproduce",
    "reproduce-gao": "reproduce gao-1 --runs 2 --workers 1 --csv {out}/a.csv --latex {out}/a.tex",
    "reproduce-wang": "reproduce wang-3 --runs 1 --seed 5 --csv {out}/a.csv",
    "reproduce-flags": "reproduce wang-4 --quick --runs 1 --equal-evaluations --data-dir {typed}/data "
    "--csv {out}/a.csv",
}
# Unequal shifts: GHS swaps variables, which on a symmetric function makes ties that rounding would decide.
SPHERE = {"name": "sphere", "shift": [7, -20, 3.5, 41]}
RUNS = {
    "shifted": ("optimize", {"problem": SPHERE}),
    "constrained": ("optimize", {"problem": {"name": "g09"}}),
    "callable": ("optimize_callable", {"bounds": [[-5, 5], [-1, 2], [0, 9]]}),
    "maximize-from-start": ("optimize_callable", {"bounds": [[-9, 9]] * 3, "maximize": True, "start": [3, 8]}),
}
GROWTHS = {
    "defaults": {},
    "adaptive": {"hms": 5, "hmcr": 0.9, "par": 0.7, "k": 1.5, "generations": 10, "runs": 50},
    "fixed": {"bw": 0.1, "generations": 10, "runs": 50},
    "clamped": {"bw": "20%", "generations": 10, "runs": 50, "bounds": [0, 4], "spread": 0.5, "clamp": True},
}


def save_files(folder):
    from hsgui.scene.lesson import Lesson, load_lesson
    from hsgui.scene.lesson_writing import save_lesson
    from hsgui.scene.reading import load_scene
    from hsgui.scene.writing import save_scene

    for path in sorted((HERE / "typed").glob("*.toml")):
        save_scene(folder / "scenes" / path.name, load_scene(path))
    shipped = shutil.copyfile(next(Path("resources/lessons").glob("*-ehs.toml")), folder / "lessons/shipped.toml")
    worded = zip(LAST_SCENES, load_lesson(shipped).steps[1:], strict=False)
    steps = tuple(replace(step, scene=load_scene(HERE / "typed" / f"{name}.toml")) for name, step in worded)
    save_lesson(folder / "lessons/built.toml", Lesson("built", steps))


def use_the_window(folder):
    """What a person does, by the names on screen. It yields to let the window catch up."""
    from PySide6.QtGui import QAction
    from PySide6.QtWidgets import QApplication, QFileDialog, QMainWindow, QMenu, QSplitter, QTabWidget

    (window,) = [each for each in QApplication.topLevelWidgets() if isinstance(each, QMainWindow)]

    def choose(text):
        next(each for each in window.findChildren(QAction) if each.text().replace("&", "") == text).trigger()

    def visible(kind):
        return [each for each in window.findChildren(kind) if each.isVisible()]

    window.resize(1280, 720)
    choose("Dark")
    (displays,) = [menu for menu in window.findChildren(QMenu) if menu.title().replace("&", "") == "Present on"]
    displays.aboutToShow.emit()
    displays.actions()[0].trigger()
    for name in LAST_SCENES:
        choose("Open…")
        (dialog,) = visible(QFileDialog)
        dialog.fileSelected.emit(str(folder / "scenes" / f"{name}.toml"))
        dialog.close()
        yield
        for splitter in visible(QSplitter):
            first, *middle, last = splitter.sizes()
            splitter.setSizes([first - 60, *middle, last + 60])
        for tabs in visible(QTabWidget):
            tabs.setCurrentIndex(tabs.count() - 1)
        yield
    choose("Add this scene to a lesson")
    yield
    choose("Quit")


def save_settings(folder):
    """Run in a process of its own, which the app may end."""
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from hsgui.cli import main

    def go_on():
        try:
            next(steps, None)
        except Exception:
            traceback.print_exc()
            os._exit(1)

    os.environ["HSGUI_SETTINGS"] = str(folder / "settings")
    steps, timer = use_the_window(folder), QTimer(QApplication(["hsgui"]), interval=3000)
    timer.timeout.connect(go_on)
    timer.start()
    sys.exit(main([]))


def changed_mid_run(method):
    """A scene that changes every option that the method lets change."""
    import calls

    def scene(change):
        algorithm = {"name": method, "change": [{"at": 200, **change}]}
        return tomli_w.dumps({"evaluations": 500, "problem": SPHERE, "algorithm": algorithm})

    change = {}
    for name, value in calls.options(method).items():
        if name != "name":
            other = "3%" if isinstance(value, str) else value + 1 if isinstance(value, int) else round(0.8 * value, 9)
            with suppress(ValueError):
                calls.run_scene(scene(change | {name: other}))
                change[name] = other
    return scene(change)


def cases(folder):
    """(topic, label, name in calls.py, arguments) for everything that is recorded."""
    import calls

    import hsgui

    for name in (*hsgui.__all__, "problem.__call__", "problem.objective", "problem.constraints"):
        yield "signatures", name, "signature", {"name": name}
    for what in ("algorithms", "problems", "lessons", "tables"):
        yield "names", what, "names", {"what": what}
    for words in ([], ["run"], ["render"], ["compare"], ["reproduce"], ["list"], ["compile"]):
        yield "names", "-".join(["flags", *words]), "flags", {"words": words}
    for method in calls.names("algorithms"):
        yield "options", method, "options", {"method": method}
        for seed, (label, (call, arguments)) in enumerate(RUNS.items(), start=1):
            yield "methods", f"{method}-{label}", call, arguments | {"method": method, "max_evals": 400, "seed": seed}
        yield "methods", f"{method}-mid-run", "run_scene", {"text": changed_mid_run(method)}
    overridden = {"bounds": [-1, 3], "maximize": True, "max_evals": 100, "options": {"hms": 7, "k": 2}}
    yield "methods", "overridden", "optimize", {"problem": {"name": "rosenbrock"}, "seed": 2**63 - 1, **overridden}
    for name in calls.names("problems"):
        yield "problems", name, "problem", {"name": name}
        with suppress(ValueError):  # some have a fixed number of variables
            hsgui.problem(name, dim=12)
            yield "problems", f"{name}-12", "problem", {"name": name, "dim": 12}
    yield "problems", "adjusted", "problem", {"name": "ackley", "bounds": [[-3, 4], [0, 9]], "shift": [1, 2]}
    yield "problems", "data-folder", "problem", {"name": "cec2008-f1", "dim": 4, "data_dir": str(HERE / "typed/data")}
    for label, arguments in GROWTHS.items():
        yield "variance", label, "variance_growth", arguments | {"seed": 3}
    yield "lessons", "shipped", "lesson", {"path": str(folder / "lessons/shipped.toml")}
    for path in sorted((folder / "scenes").glob("*.toml")):
        if not path.name.startswith("default-"):  # these run long enough to meet a near tie
            yield "commands", f"run-{path.stem}", "command", {"line": ["run", str(path), "--json"]}
    for label, line in COMMANDS.items():
        yield "commands", label, "command", {"line": [w.replace("{typed}", str(HERE / "typed")) for w in line.split()]}


def save_records(folder):
    import calls

    for topic, label, call, arguments in cases(folder):
        text = json.dumps(getattr(calls, call)(**arguments))
        # Defaults are compared exactly; results only to eight digits.
        result = json.loads(
            text, parse_float=float if topic in ("options", "lessons") else lambda n: float(f"{float(n):.11g}")
        )
        with (folder / "records" / f"{topic}.jsonl").open("a", encoding="utf-8", newline="") as file:
            print(json.dumps([label, call, arguments, result], separators=(",", ":")), file=file)


def record(folder):
    for part in ("scenes", "lessons", "records"):
        (folder / part).mkdir()
    save_files(folder)
    save_records(folder)
    window = multiprocessing.get_context("spawn").Process(target=save_settings, args=(folder,))
    window.start()
    window.join()
    if window.exitcode:
        sys.exit("the window could not be recorded")
    for path in folder.glob("*/*"):
        path.write_bytes(path.read_bytes().replace(str(HERE).encode(), stored.PLACEHOLDER.encode()))


def main():
    parser = argparse.ArgumentParser(description="Record what a release saves and computes.")
    parser.add_argument("checkout", type=Path, help="an untouched checkout of the release")
    parser.add_argument("name", help="the new folder's name")
    arguments = parser.parse_args()
    checkout, folder = arguments.checkout.resolve(), HERE / arguments.name
    if not (checkout / "hsgui/__init__.py").is_file():
        parser.error(f"{checkout} is not a checkout of hsgui")
    if folder.exists():
        parser.error(f"{folder.name} exists, and a release's records are never replaced")
    sys.path.insert(0, str(checkout))
    os.chdir(checkout)
    folder.mkdir()
    try:
        with TemporaryDirectory() as scratch:
            os.environ["HSGUI_CACHE"] = stored.cache_without_runs(Path(scratch, "cache"))
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
            record(folder)
    except BaseException:
        shutil.rmtree(folder)
        raise


if __name__ == "__main__":
    main()
